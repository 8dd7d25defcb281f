"""The words that agencies use in column names, lower-cased and without accents."""

import re
from functools import lru_cache

from data_cache.reader.text import unaccented, words


class Terms:
    """Whole words, in which `*` stands for any letters and `_` for a break between words."""

    def __init__(self, terms: str) -> None:
        patterns = [
            re.escape(term).replace(r"\*", r"\S*").replace("_", " ?")
            for term in sorted(unaccented(terms).split(), key=len, reverse=True)
        ]
        self._pattern = re.compile(rf"(?<!\S)(?:{'|'.join(patterns)})(?!\S)")

    def within(self, name: str) -> bool:
        return self._pattern.search(_spaced(name)) is not None

    def is_all_of(self, name: str) -> bool:
        return bool(_spaced(name)) and not other_words(name, self)

    def blanked(self, spaced: str) -> str:
        return self._pattern.sub(" ", spaced)


def other_words(name: str, *known: Terms) -> list[str]:
    rest = _spaced(name)
    for terms in known:
        rest = terms.blanked(rest)
    return rest.split()


@lru_cache(maxsize=4096)
def _spaced(name: str) -> str:
    return " ".join(words(name))


CASES = Terms("""
    *cases case casecount* confirm* conf numconf numtotal numtoday infections
    infected infectados total_reported cas casos* casi contagi contagios
    contagiados conferm* *falle *faelle antal_fall fallzahl* anzahlfall
    *infektionen infizierte *erkrankungen bestatigt* *gevallen besmettingen
    bevestigd* tilfaelde tilfælde tilfeller smittede tapau* przypadk* zakaz*
    pripad* nakazen* cazuri vaka* kasus esetek случа* заболев* зараж* випадк*
    κρουσμ* *确诊* *確診* *病例* *感染者* *陽性者* *확진* *حالات* *اصابات* मामले
""")
POSITIVES = Terms("positiv* positif* positie* pos *陽性* incidence incident inc detections")
DEATHS = Terms("""
    *death* dead died deceas* fatal* mortal* morts morti mortes muert* fallec*
    defunc* def deces* deced* dchosp obito* *todes* tote *storben* overled* sterf*
    avlid* dode doda kuol* zgon* umrti olum* vefat* meninggal смерт* умер* *死亡*
    *死者* *사망* *وفيات*
""")
RECOVERED = Terms("""
    *recover* cured discharg* released gueri* guarit* recuperad* curad* *genesen*
    hersteld* sembuh выздоров* *治愈* *退院* *回復*
""")
TESTS = Terms("""
    *tests test tested testing getestet* teste testes testati tamponi pruebas samples
    *检测* *検査*
""")
OTHER_MEASURES = Terms("""
    negativ* *hosp* ospedal* ricover* admi* icu uci rea intensiv* terapia vent
    ventil* beds severe serious critical *active activ* actif* attual* aktiv*
    current* totale_positivi isol* quarant* vaccin* vacun* impf* doses previous*
    change* variaz* diff* age edad alter r rt reproduction stringency temp
    temperature days tage gdp median rank contacts excess *入院* *重症*
""")
ADMISSIONS = Terms("""
    hosp hospitalisation* hospitalization* hospitalisierung* *admissions admitted ingresos
""")
DETECTIONS = Terms("detections")
BOUNDS = Terms("lower upper low high ug og ci")
_RATES = """
    rate* ratio* % percent* pct perc prop proportion share prevalence positivity
    inzidenz* incidencia* incidenza taux tx tasa taxa tasso capita million*
    thousand 100 100000 1000 100_k 1_m habitantes inhabitants einwohner *万人*
    concentration* copies viral_load
"""
_AVERAGES = """
    smooth* avg* average* mean rolling moving ma media moyenne mittel* *mittelwert *schnitt*
    glissant* last_7 last_14 7_day* 14_day* 7_d 14_d 7_tage*
"""
RATES = Terms(_RATES)
NOT_COUNTS = Terms(_RATES + _AVERAGES)
CUMULATIVE = Terms("""
    cum* kum ncumul* *kumul* acum* accum* running sum_total to_date ytd *累计* *累計* *累積*
    *누적*
""")
TOTALLED = Terms("tot total* numtotal numconf *gesamt* totaal toplam summe всего")
NEW = Terms("""
    new newly newcases daily dailyconfirmed weekly today numtoday inc incident
    incidence neu neue* neuinf* neuerk* taglich* nuev* diari* nouve* quotidien*
    nuov* novo* novas nieuw* nya nye nowe nove yeni baru нов* *新增* *新規* *신규*
    *単日*
""")
AMOUNTS = Terms("""
    value* count counts number n num numero nombre nb anzahl aantal antal antall
    valor valeur valore fall wert waarde entries p i y obs observation liczba pocet jumlah
    количество число
""")
FILLERS = Terms("""
    of de di del des du der the in on by per all and lab laboratory covid 19 sars cov 2 reported
    report date day dag tag week publish specimen estimated schatzer pcr oracle
    wk year mmwr current_week current_year current_mmwr_year
""")

DATES = Terms("""
    date* *datum* fecha* data* dato dia jour giorno tarih tanggal дата *日期* *日付*
    *年月日* 날짜
""")
DAYS = Terms("day dd tag dag dia jour giorno den dzien день 日")
MONTHS = Terms("month mm mon monat mes mois mese maand manad месяц 月")
YEARS = Terms("*year yr yyyy *jahr ano anio annee anno jaar ar rok год 年 *年份*")
WEEKS = Terms("""
    *week weeknum* weeknr weekof* wk *woche kw semaine semana* settimana veck*
    uke uge ukenr ugenr viikko неделя 週 周 *週別*
""")
US_WEEKS = Terms("mmwr* epiweek* epiwk epi_week semana_epi*")
QUARTERS = Terms("quarter qtr quartal trimestre")
TIMES = Terms("time timestamp period* zeit* epoch ds dt")
CALENDAR_FILLERS = Terms("epi* iso mmwr calendar number num no nr start end ending rep current")
REPORTED = Terms("""
    report* rep melde* gemeldet declar* publi* notif* submission end ending fin
    *通報* *報告* *报告* *公表*
""")
VERSIONS = Terms("""
    as_of issue* version* vintage update* created retrieved download* extract* datenstand
    snapshot date_of_report release* modified
""")
DELAYS = Terms("delay lag *verzug retard retraso")
REFERENCE = Terms("reference")
STARTS = Terms("*start* begin* commenc* debut inicio ini")
ONSET = Terms("onset symptom* *erkrankung* sintom* sin_pri *発症* *发病* *發病*")
SPECIMEN = Terms("specimen sampl* collect* swab* test probe* muestra coleta prelev*")
ADMISSION = Terms("admi* hosp* aufnahme* ingreso interna*")
OUTCOMES = Terms("outcome discharge* exit evolu*")
BIRTH = Terms("""
    *birth* dob born geburt* *naissance naci* nasc* geboorte* urodz* рожд* *生年* *出生*
""")
PERSONAL = Terms("""
    *name names nom prenom nome nombre* apellido* *naam имя фамилия *氏名* *姓名* patient* initials
    *phone* tel telef* mobile *mail addr* adres* direccion endereco anschrift street *strasse
    doctor physician clinician investigator reporter employer
""")
ATTRIBUTES = Terms("""
    status statut outcome result* class* clasif* type typ tipo occupation ocupa* beruf profession
    symptom* sintoma* evolu* variant*
""")
POSTCODES = Terms("zip zipcode postcode postal* plz")
AREA_CODES = Terms("fips nuts* ags iso*")
CONFIRMED = Terms("confirm* conferm* bestatigt* bevestigd* diagnos*")
PROVISIONAL = Terms("""
    provision* provisoire provisori* prelim* incomplete partial vorlaufig* delay_period
""")
FINAL = Terms("complete final")
YES = Terms("1 true t yes y ja oui si sim x")

# From the largest kind of place to the smallest.
COUNTRIES = Terms("""
    countr* nation pais* pays paese nazione land kraj ulke negara страна *国家* 国 국가
""")
STATES = Terms("""
    state* provin* prname estado uf bundesland *kanton* canton prefecture ccaa
    comunidad* dep depart* lan oblast wojewodztwo область *都道府県* 省* *縣市* 시도
""")
REGIONS = Terms("*region* reg regio regiao регион *地区* *地域* 지역")
PLACES = Terms("""
    location* area* entity place geo geograph* georegion jurisdiction territor* zone gebiet ort
    lugar lieu maille residence wohnort
""")
TOWNS = Terms("""
    county counties admin* district* city town municip* commune comun* *kreis
    gemeente* gemeinde kommun* borough ward parish ville stadt ciudad cidade
    bezirk город village camp distrito
""")
NATIONAL = Terms("nat national nationwide nationale nacional")
SUBNATIONAL = Terms("sub_national regional")
CONTINENTS = Terms("continent* who_region")
NAMES = Terms("name* nom nome nombre naam denominazione")
CODES = Terms("*code* cod* id uid pruid iso* fips abbr* sigla key nuts* ags zip")
LEVELS = Terms("level type tier granularite nivel niveau ebene")
BREAKDOWNS = Terms("""
    *age age* alter* edad idade eta leeftijd* sex* gender geschlecht race ethnic*
""")
INDICATORS = Terms("indicator* indicateur metric* measure* variable series target")
_DISEASES = "disease* pathogen* virus organism illness krankheit erreger maladie enfermedad doenca"
DISEASES = Terms(_DISEASES)
SEPARATE_SERIES = Terms(f"{_DISEASES} condition source* scenario* model unit units")
# By the key of each disease's preset.
DISEASE_NAMES = {
    "covid-19": Terms("covid sars_cov_2"),
    "influenza": Terms("influenza influenzafalle flu grippe gripe"),
    "rsv": Terms("rsv vrs respiratory_syncytial"),
    "measles": Terms("measles masern rougeole sarampion sarampo morbillo"),
    "pertussis": Terms("pertussis whooping_cough keuchhusten coqueluche"),
    "mpox": Terms("mpox monkeypox"),
    "ebola": Terms("ebola evd"),
    "dengue": Terms("dengue"),
}
REMARKS = Terms("note* comment* remark* bemerkung* url link")
TOTALS = Terms("""
    total totals totale totalt totaal tot all alle both overall tous toutes todos
    todas tutti ambos gesamt insgesamt summe sum grand_total all_ages all_persons
    all_regions both_sexes tous_ages 合計 合计 总计 всего итого
""")
INDEX = Terms("unnamed column index row x no nr id objectid fid 0 1")
POPULATION = Terms("""
    pop popul* poblacion popolazione bevolkerung* einwohner* bevolking inwoners
    befolkning население 人口
""")
POPULATION_FILLERS = Terms("data total estimated estimate size tcu")
LATITUDE = Terms("lat latitud* breitengrad")
LONGITUDE = Terms("lon long lng longitud* langengrad")
