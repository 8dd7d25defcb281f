"""The public sources that hitwatch knows."""

from collections.abc import Mapping
from typing import Any

from data_cache import jhu, owid
from data_cache.catalogue import traps
from data_cache.catalogue.declaration import Declaration
from data_cache.catalogue.feed import Feed, read_feed
from data_cache.place_states import GERMANY, UNITED_STATES
from data_cache.subject import Subject

_RAW = "https://raw.githubusercontent.com"
JHU_URL = f"{_RAW}/CSSEGISandData/COVID-19/master/csse_covid_19_data"
OWID_URL = "https://catalog.ourworldindata.org/garden/covid/latest/compact/compact.csv"
_FLUSIGHT = f"{_RAW}/cdcepi/FluSight-forecast-hub/main"
_RKI = f"{_RAW}/robert-koch-institut"
_SATURDAY, _SUNDAY = 5, 6


def _source(
    *,
    url: str,
    feed: Feed,
    subject: Subject,
    file: str = "",
    optional_urls: Mapping[str, str] | None = None,
    **described: Any,
) -> Declaration:
    file = file or url.rpartition("/")[2]
    return Declaration(
        urls={file: url, **(optional_urls or {})},
        optional=tuple(optional_urls or ()),
        subject=subject,
        read=lambda folder: read_feed(folder / file, feed, subject),
        **described,
    )


def _weekly(last_day: int, **subject: Any) -> Subject:
    return Subject(cadence="weekly", week_ends_on=last_day, **subject)


def _detections(disease: str, **subject: Any) -> Subject:
    return _weekly(_SUNDAY, disease=disease, measure="detections", per_head=False, **subject)


def _admissions(disease: str, **subject: Any) -> Subject:
    return _weekly(_SATURDAY, disease=disease, measure="admissions", **subject)


def _flunet(count: str, tested: str) -> dict[str, Any]:
    return {
        "area": "World",
        "about": "Positive specimens that national laboratories report to WHO. Countries test "
        "very differently, and the last two or three weeks are incomplete.",
        "credit": "World Health Organization, FluNet",
        "url": "https://xmart-api-public.who.int/FLUMART/VIW_FNT?$format=csv",
        "file": "VIW_FNT.csv",
        "megabytes": 30,
        "max_bytes": 150_000_000,
        "feed": Feed(
            date="ISO_WEEKSTARTDATE",
            dating="week-start",
            region="COUNTRY_AREA_TERRITORY",
            code="COUNTRY_CODE",
            count=count,
            # Few countries reported before, and those years would nearly double every table.
            first_year=2009,
            other_columns=("ORIGIN_SOURCE", tested),
            mend_rows=traps.flunet_weeks(tested),
            mend_grid=(traps.united_kingdom_from_its_nations, traps.world_total),
        ),
    }


def _erviss(pathogen: str) -> dict[str, Any]:
    return {
        "area": "Europe",
        "about": "Positive specimens from hospitals and other non-sentinel sources. Countries "
        "test very differently, and EU/EEA sums those that reported.",
        "credit": "European Centre for Disease Prevention and Control, ERVISS",
        "licence": "EUPL 1.2",
        "url": f"{_RAW}/EU-ECDC/Respiratory_viruses_weekly_data/main/data"
        "/activityFluTypeSubtype.csv",
        "megabytes": 2.6,
        "feed": Feed(
            date="yearweek",
            dating="iso-week",
            region="countryname",
            count="value",
            where={
                "survtype": "non-sentinel",
                "pathogen": pathogen,
                "indicator": "detections",
                "age": "total",
            },
            adds_up=True,
            totals=("EU/EEA",),
            mend_grid=(traps.zeros_after_small_counts,),
        ),
    }


_IN_US: dict[str, Any] = {
    "area": "United States",
    "optional_urls": {traps.US_LOCATIONS: f"{_FLUSIGHT}/auxiliary-data/locations.csv"},
}
_NHSN = "New hospital admissions by state. Publication has paused for months at a time."


def _hub(repository: str, target: str) -> dict[str, Any]:
    return _IN_US | {
        "about": f"{_NHSN} Every release is kept, and the newest week is about a tenth short.",
        "licence": "Public domain",
        "url": f"{_RAW}/CDCgov/{repository}/main/target-data/time-series.parquet",
        "megabytes": 0.9,
        "feed": Feed(
            date=("target_end_date", "date"),
            region="location",
            code="location",
            states_of=UNITED_STATES,
            count="observation",
            release="as_of",
            where={"target": target},
            mend_grid=(traps.us_populations,),
        ),
    }


_BY_RKI: dict[str, Any] = {
    "area": "Germany",
    "credit": "Robert Koch-Institut",
    "licence": "CC BY 4.0",
}
_RKI_WEEKS = Feed(
    date="Meldewoche",
    dating="iso-week",
    region="Region",
    code="Region_Id",
    states_of=GERMANY,
    count="Fallzahl",
    incidence=("Inzidenz", 100_000),
    where={"Altersgruppe": "00+"},
    mend_grid=(traps.zeros_where_the_total_is_met,),
)
_RKI_CASES = "Notified cases by state. Christmas week dips by over a third, and rebounds."

_ALL = (
    Declaration(
        name="jhu",
        title="JHU CSSE",
        subject=jhu.SUBJECT,
        area="World",
        about="Daily COVID-19 counts by country. The archive is closed and gets no new reports.",
        credit="JHU CSSE COVID-19 Data Repository",
        licence="CC BY 4.0",
        urls={
            **{
                name: f"{JHU_URL}/csse_covid_19_time_series/{name}"
                for name in (jhu.CONFIRMED, jhu.DEATHS, jhu.RECOVERED)
            },
            jhu.LOOKUP: f"{JHU_URL}/{jhu.LOOKUP}",
        },
        megabytes=4,
        max_bytes=20_000_000,
        read=jhu.read_jhu,
    ),
    Declaration(
        name="owid",
        title="Our World in Data",
        subject=owid.SUBJECT,
        area="World",
        about="COVID-19 counts by country, as reported to WHO. Most are weekly, and many "
        "countries have stopped reporting.",
        credit="Our World in Data, from the World Health Organization",
        licence="CC BY 4.0",
        urls={"compact.csv": OWID_URL},
        megabytes=180,
        max_bytes=600_000_000,
        read=lambda folder: owid.read_owid(folder / "compact.csv"),
    ),
    _source(
        name="world-flu",
        title="Influenza detections, world",
        subject=_detections("influenza", incomplete_days=14),
        **_flunet("INF_ALL", tested="SPEC_PROCESSED_NB"),
    ),
    _source(
        name="world-rsv",
        title="RSV detections, world",
        subject=_detections("rsv", incomplete_days=14),
        **_flunet("RSV", tested="RSV_PROCESSED"),
    ),
    _source(
        name="europe-flu",
        title="Influenza detections, Europe",
        subject=_detections(
            "influenza",
            completeness_of_total=(0.61, 0.71, 0.80),
            completeness_of_parts=(0.37, 0.96, 1.00),
        ),
        **_erviss("Influenza"),
    ),
    _source(
        name="europe-rsv",
        title="RSV detections, Europe",
        subject=_detections("rsv"),
        **_erviss("RSV"),
    ),
    _source(
        name="us-flu",
        title="Influenza admissions, United States",
        subject=_admissions("influenza"),
        about=_NHSN,
        credit="CDC FluSight, from the National Healthcare Safety Network",
        licence="MIT",
        url=f"{_FLUSIGHT}/target-data/target-hospital-admissions.csv",
        megabytes=0.6,
        feed=Feed(
            date="date",
            region="location_name",
            code="location",
            states_of=UNITED_STATES,
            count="value",
            mend_grid=(traps.us_populations,),
        ),
        **_IN_US,
    ),
    _source(
        name="us-covid",
        title="COVID-19 admissions, United States",
        subject=_admissions(
            "omicron",
            completeness_of_total=(0.85, 0.89, 0.93),
            completeness_of_parts=(0.72, 0.91, 1.00),
        ),
        credit="CDC COVID-19 Forecast Hub, from the National Healthcare Safety Network",
        **_hub("covid19-forecast-hub", "wk inc covid hosp"),
    ),
    _source(
        name="us-rsv",
        title="RSV admissions, United States",
        subject=_admissions(
            "rsv",
            completeness_of_total=(0.81, 0.88, 0.92),
            completeness_of_parts=(0.72, 0.93, 1.00),
        ),
        credit="CDC RSV Forecast Hub, from the National Healthcare Safety Network",
        **_hub("rsv-forecast-hub", "wk inc rsv hosp"),
    ),
    _source(
        name="us-measles",
        title="Measles cases, United States",
        subject=Subject(disease="measles", completeness_of_total=(0.85, 0.96, 1.14)),
        about="Confirmed cases by state and day of report. States report in batches.",
        credit="JHU Measles Tracking Team",
        licence="CC BY 4.0",
        url=f"{_RAW}/CSSEGISandData/measles_data/main/measles_county_all_updates.csv",
        megabytes=0.1,
        renewed_days=7,
        feed=Feed(
            date="date",
            region="location_name",
            states_of=UNITED_STATES,
            count="value",
            where={"outcome_type": "case_lab-confirmed"},
            adds_up=True,
            mend_rows=traps.counties_by_state,
            mend_grid=(traps.every_us_state_and_day, traps.us_populations),
        ),
        **_IN_US,
    ),
    _source(
        name="germany-flu",
        title="Influenza cases, Germany",
        subject=_weekly(
            _SUNDAY,
            disease="influenza",
            completeness_of_total=(0.96, 0.98, 0.99),
            completeness_of_parts=(0.95, 0.99, 1.00),
        ),
        about=_RKI_CASES,
        url=f"{_RKI}/Influenzafaelle_in_Deutschland/main/IfSG_Influenzafaelle.tsv",
        megabytes=0.7,
        feed=_RKI_WEEKS,
        **_BY_RKI,
    ),
    _source(
        name="germany-rsv",
        title="RSV cases, Germany",
        subject=_weekly(_SUNDAY, disease="rsv"),
        about=f"{_RKI_CASES} Its releases were once far too low for months.",
        url=f"{_RKI}/Respiratorische_Synzytialvirusfaelle_in_Deutschland/main/IfSG_RSVfaelle.tsv",
        megabytes=0.2,
        feed=_RKI_WEEKS,
        **_BY_RKI,
    ),
    _source(
        name="germany-covid",
        title="COVID-19 cases, Germany",
        subject=Subject(disease="omicron"),
        about="Notified cases by day, for the whole country.",
        url=f"{_RKI}/COVID-19_7-Tage-Inzidenz_in_Deutschland/main"
        "/COVID-19-Faelle_7-Tage-Inzidenz_Deutschland.csv",
        megabytes=0.8,
        feed=Feed(
            date="Meldedatum",
            only_region="Germany",
            count="Faelle_neu",
            population="Bevoelkerung",
            where={"Altersgruppe": "00+"},
        ),
        **_BY_RKI,
    ),
    _source(
        name="mpox",
        title="Mpox cases, world",
        subject=Subject(disease="mpox"),
        area="World",
        about="Cases and deaths by country, as reported to WHO. Renewed about monthly.",
        credit="Our World in Data, from the World Health Organization",
        licence="CC BY 4.0",
        url="https://catalog.ourworldindata.org/explorers/who/latest/monkeypox/monkeypox.csv",
        megabytes=12,
        max_bytes=100_000_000,
        renewed_days=31,
        feed=Feed(
            date="date",
            region="location",
            code="iso_code",
            count="total_cases",
            deaths="total_deaths",
            running_totals=True,
            incidence=("total_cases_per_million", 1_000_000),
        ),
    ),
)
PUBLISHED: dict[str, Declaration] = {source.name: source for source in _ALL}
