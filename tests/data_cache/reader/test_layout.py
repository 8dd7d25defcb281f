"""Made-up counts under headers of the kinds that agencies use."""

import pytest

from data_cache.reader import TEMPLATE_CSV
from tests.data_cache.reader.files import (
    BOTH,
    DAYS,
    EAST,
    LONG,
    NORTH,
    SOUTH,
    by_region,
    read,
    refusal,
    running,
    table,
    totals,
)

LONG_FILES = {
    "index column": (",date,region,n", "{i}0,{d},@,$"),
    "row names": ('"date" "region" "cases"', '"{i}{n}$" "{d}" "@" $'),
    "parts of a date": ("year,month,day,area,cases", "{d.year},{d:%b},{d.day},@,$"),
    "total that is daily": (
        "Date_of_report;Date_of_publication;Province;Total_reported;Hospital_admission;Deceased",
        "2020-04-01 10:00:00;{d};@;$;{e};0",
    ),
    "confirmed and probable": (
        "submission_date,state,tot_cases,conf_cases,prob_cases,new_case,tot_death,created_at",
        "{d:%m/%d/%Y},@,#,{E},{e},$,0,{d:%m/%d/%Y} 02:41:00 PM",
    ),
    "run-together words": (
        "pruid,prname,prnameFR,date,numprob,numdeaths,numtotal,numtested,numtoday,ratetotal",
        "3$,@,@e,{d:%d-%m-%Y},0,0,#,{E},$,1.5",
    ),
    "Spanish": ("fecha,provincia,num_casos_prueba_pcr,num_casos,num_def", "{d},@,{e},$,0"),
    "French": ("dep;jour;P;T;pop", "@;{d};$;{E};650000"),
    "Swiss": ("geoRegion,datum,entries,sumTotal,mean7d,inz_entries", "@,{d},$,#,1.5,0.2"),
    "Swiss cantons": ("date,time,canton,ncumul_tested,ncumul_conf", "{d},10:00,@,{E},#"),
    "Portuguese": ("estado;data;semanaEpi;casosAcumulado;casosNovos", "@;{d};11;#;$"),
    "German": ("Bundesland,Refdatum,Meldedatum,NeuerFall,AnzahlFall", "@,2020/03/01,{d},0,$"),
    "Japanese": ("日付,都道府県,新規陽性者数", "{d.year}年{d.month}月{d.day}日,@,$"),
    "Russian": ("Дата;Регион;Заражений", "{d:%d.%m.%Y};@;#"),
    "unknown language": ("päivä,alue,määrä", "{d},@,$"),
    "active cases first": ("Date,State,Active cases,Confirmed,Tested", "{d},@,{e},#,{E}"),
    "hashtag row": ("date,country,cases\n#date,#country,#affected", "{d},@,$"),
    "numbered serials": ("date,region,cases", "439{i:02},@,$"),
}


@pytest.mark.parametrize("kind", LONG_FILES)
def test_long_files(kind):
    header, row = LONG_FILES[kind]
    north = row.replace("@", "North").replace("$", "{n}").replace("#", "{N}")
    south = row.replace("@", "South").replace("$", "{s}").replace("#", "{S}")
    assert totals(table(header, north, south)) == BOTH


def test_a_file_without_a_header():
    assert totals(LONG.split("\n", 1)[1]) == BOTH


@pytest.mark.parametrize("spelling", ["{:%m/%d/%y}", "X{0.month}.{0.day}.20", "{:%Y%m%d}"])
def test_dates_as_columns(spelling):
    header = ",".join(spelling.format(day) for day in DAYS)
    rows = "".join(f"{name},{','.join(map(str, row))}\n" for name, row in BOTH.items())
    dataset, reading = read(f"Cases by place\n\nplace,{header}\n{rows}")
    assert (by_region(dataset), dataset.start, reading.layout) == (BOTH, DAYS[0], "wide by date")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("date,North,South", "{d},{n},{s}"),
        ("Unnamed: 0,date,week,North,South", "{i},{d},11,{N},{S}"),
        ("Date,Day,Cases_North,Cases_South,Deaths_North,Deaths_South", "{d},{i},{N},{S},0,1"),
        (",North,,South,\ndate,cases,deaths,cases,deaths", "{d},{n},0,{s},1"),
    ],
)
def test_regions_as_columns(header, row):
    assert totals(table(header, row)) == BOTH


@pytest.mark.parametrize("total", ["Totalt_antal_fall", "ALL"])
def test_a_column_of_totals_among_regions_is_an_aggregate(total):
    dataset, _ = read(table(f"Statistikdatum,{total},North,South", "{d},{ns},{n},{s}"))
    assert by_region(dataset).items() >= BOTH.items()
    assert sorted(region.kind for region in dataset.regions) == ["aggregate", "area", "area"]


def test_other_measures_are_not_taken_for_regions():
    text = table("date,cases,tests,icu,masks,visits", "{d},{n},{E},{s},{e},{S}")
    assert totals(text) == {"All": running(NORTH)}


def test_an_indicator_column_parts_cases_from_deaths():
    rows = ("North,cases,{n},{d},1.5", "North,deaths,{s},{d},0.1")
    dataset, _ = read(table("country,indicator,count,date,rate_14_day", *rows))
    assert by_region(dataset) == {"North": running(NORTH)}
    assert dataset.deaths[0].tolist() == running(SOUTH)


def test_an_indicator_column_beside_regions_as_columns():
    rows = ("{d:%d-%b-%y},Confirmed,{n},{s}", "{d:%d-%b-%y},Recovered,{e},{e}")
    dataset, _ = read(table("Date,Status,AP,DL", *rows))
    assert list(by_region(dataset).values()) == list(BOTH.values())
    assert dataset.recovered[0].tolist() == running(EAST)


def test_an_indicator_can_be_chosen_as_the_cases():
    rows = ("Cumulative confirmed cases,{d},{N}", "Cumulative suspected cases,{d},{S}")
    text = table("Indicator,Date,value", *rows)
    assert totals(text) == {"All": running(NORTH)}
    assert totals(text, cases_column="Cumulative suspected cases") == {"All": running(SOUTH)}


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("date,region,cases_male,cases_female", "{d},North,{n},{s}", "Any of"),
        ("date,deaths", "{d},{n}", "None of"),
    ],
)
def test_what_is_not_a_count_of_cases_is_refused(header, row, words):
    error = refusal(table(header, row))
    assert words in str(error)
    assert (error.option, error.columns) == ("cases_column", tuple(header.split(",")))


def test_options_name_columns_in_any_case():
    text = table("When,Where,Foo,Bar", "{d},North,{e},{n}", "{d},South,{e},{s}")
    assert totals(text, date_column="when", region_column="WHERE", cases_column="bar") == BOTH
    assert "“Foo”" in str(refusal(text, cases_column="baz"))


def test_codes_populations_and_positions_are_picked_up():
    rows = ("{d},North,N1,850000,60.5,10.25,{n}", "{d},South,S1,,,,{s}")
    north, south = read(table("date,region,code,population,lat,lon,cases", *rows))[0].regions
    assert (north.code, north.population, north.latitude) == ("N1", 850000, 60.5)
    assert (south.code, south.population, south.latitude) == ("S1", None, None)


def test_a_population_can_be_given_for_one_region_only():
    assert read(table("date,cases", "{d},{n}"), population=5e5)[0].regions[0].population == 5e5
    assert refusal(LONG, population=5e5).option == "population"


def test_names_stay_text():
    names = ["<b>%{y}</b>", "=1+1", "a/b\\c", 'it\'s "so"', "bell\a\u202e", "x" * 500]
    cells = ['"' + name.replace('"', '""') + '"' for name in names]
    text = "date,region,new_cases\n" + "".join(f"2020-03-01,{cell},1\n" for cell in cells)
    assert set(totals(text)) == {*names[:4], "bell", "x" * 120}


def test_the_template_is_read():
    dataset, reading = read(TEMPLATE_CSV)
    assert by_region(dataset) == {"North": [12, 27, 38], "South": [4, 4, 11]}
    assert (reading.deaths_column, dataset.regions[0].population) == ("new_deaths", 850000)


def test_the_key_follows_content_and_options():
    keys = [read(LONG), read(LONG), read(LONG + "\n"), read(LONG, counts="daily")]
    assert len({dataset.key for dataset, _ in keys}) == 3


def test_places_that_resemble_known_words_are_regions():
    names = ["Georgia", "New York", "Fall River", "Washington DC", "Upper Austria"]
    assert set(totals(table(f"date,{','.join(names)}", "{d},{n},{s},{e},{s},{e}"))) == set(names)


def test_states_are_not_countries():
    rows = ("{d},Georgia,{n}", "{d},RO,{s}")
    for header, kind in (("date,state,cases", "area"), ("date,country,cases", "country")):
        assert {region.kind for region in read(table(header, *rows))[0].regions} == {kind}
