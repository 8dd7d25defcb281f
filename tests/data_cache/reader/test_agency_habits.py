"""Made-up counts, in the layouts of agencies' public files."""

from datetime import date, timedelta

import pytest

from tests.data_cache.reader.files import BOTH, DAYS, NORTH, read, refusal, running, table, totals

SUNDAYS = [date(2021, 1, 10) + timedelta(weeks=week) for week in range(len(DAYS))]
TOGETHER = [north + south for north, south in zip(*BOTH.values(), strict=True)]


def test_a_state_total_beside_unassigned_cases_counts_once():
    text = table(
        "estado,municipio,codmun,data,casosAcumulado",
        "RO,,,{d},{N}",
        "RO,,110000,{d},1",
        "RO,Cabixi,110003,{d},{N}",
        "PR,,,{d},{S}",
    )
    assert totals(text)["RO"] == BOTH["North"]


def test_a_column_of_levels_is_not_the_regions():
    text = table(
        "date,County,new cases,Geography",
        "{d},North,{n},COUNTY",
        "{d},South,{s},COUNTY",
        "{d},All,{ns},STATEWIDE",
    )
    assert totals(text) == BOTH | {"All": TOGETHER}


def test_a_national_total_goes_before_its_states():
    text = table(
        "CountryName,RegionName,Jurisdiction,Date,new cases",
        "North,,NAT_TOTAL,{d},{n}",
        "North,Lake,STATE_TOTAL,{d},1",
        "South,,NAT_TOTAL,{d},{s}",
    )
    assert totals(text) == BOTH


def test_the_column_named_indicator_says_what_rows_count():
    text = table(
        "Population,Indicator,Time,Value",
        "All cases,Reported cases,{d},{n}",
        "All cases,Notification rate,{d},0.25",
    )
    assert totals(text) == {"All": BOTH["North"]}


def test_places_may_be_named_like_levels():
    text = table("date,area,new cases", "{d},City,{n}", "{d},County,{s}")
    assert totals(text) == {"City": BOTH["North"], "County": BOTH["South"]}


def test_parts_by_day_of_onset_are_judged_by_their_sums():
    rows = [f"{d},{d - timedelta(1)},1\n{d},{d},{new}" for d, new in zip(DAYS, NORTH, strict=True)]
    text = "\n".join(["Meldedatum,Refdatum,AnzahlFall", *rows])
    assert totals(text) == {"All": running(new + 1 for new in NORTH)}


def test_a_column_named_date_may_hold_the_day_of_the_month():
    text = table("year,month,date,cases", "{d.year},{d.month},{d.day},{n}")
    assert totals(text) == {"All": BOTH["North"]}


def test_a_second_spelling_of_the_date_is_no_region():
    assert totals(table("date,YYYYMMDD,North,South", "{d},{d:%Y%m%d},{n},{s}")) == BOTH


def test_a_missing_plural_loses_no_region():
    text = table("Date,Cases_North,Cases_East,Case_South", "{d},{N},{E},{S}")
    assert totals(text)["South"] == BOTH["South"]


def test_all_deaths_go_before_confirmed_ones():
    text = table("date,tot_cases,conf_death,tot_death", "{d},{N},{S},{E}")
    assert read(text)[1].deaths_column == "tot_death"


@pytest.mark.parametrize(
    "week",
    [
        "{monday} to {sunday}",
        "{monday}/{sunday}",
        "{monday:%d/%m/%Y} - {sunday:%d/%m/%Y}",
        "{monday:%Y/%m/%d}~{sunday:%Y/%m/%d}",
        "{monday:%d %b %Y} – {sunday:%d %b %Y}",
        "Year {sunday:%G} Week {sunday:%V}",
        "Week {sunday:%V} of {sunday:%G}",
        "{sunday:%G}U{sunday:%V}",
    ],
)
def test_a_week_is_dated_on_its_last_day(week):
    names = [week.format(monday=sunday - timedelta(6), sunday=sunday) for sunday in SUNDAYS]
    dataset, reading = read(table("week,cases", "{d},{n}", days=names))
    assert (dataset.start, dataset.end, reading.cadence) == (SUNDAYS[0], SUNDAYS[-1], "weekly")


@pytest.mark.parametrize(
    ("column", "options", "warned"),
    [("cases", {}, True), ("total cases", {}, False), ("cases", {"counts": "cumulative"}, False)],
)
def test_a_short_rise_under_a_neutral_name_gets_a_warning(column, options, warned):
    _, reading = read(table(f"date,{column}", "{d},{N}"), **options)
    assert any("--counts daily" in note for note in reading.notes) == warned


def test_rising_cases_beside_new_deaths_are_not_taken_for_totals():
    assert refusal(table("date,cases,deaths", "{d},{N},{s}")).option == "counts"
    assert read(table("date,cases,deaths", "{d},{N},{S}"))[1].counts == "cumulative"


def test_the_report_lists_what_rows_can_count():
    text = table("date,indicator,value", "{d},cases,{n}", "{d},deaths,{s}")
    assert set(read(text)[1].indicators) == {"cases", "deaths"}
