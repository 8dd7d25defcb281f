from datetime import date

import numpy as np
import pytest

from data_cache.reader import ReadError, ReadOptions, read_file


@pytest.mark.parametrize(
    ("name", "options", "region", "day", "total"),
    [
        ("owid_legacy_2020-06_excel_resaved", {}, "Belgium", "2020-06-01", 58381),
        ("owid_legacy_2024-08_truncated", {}, "Albania", "2022-01-30", 255741),
        ("owid_mpox", {}, "Spain", "2022-09-30", 7188),
        ("who_daily_2020-07", {}, "Namibia", "2020-06-25", 76),
        ("ecdc_daterep_2020-04", {}, "United Kingdom", "2020-04-24", 138078),
        ("nyt_us-states_2020-03", {}, "New York", "2020-03-28", 53363),
        ("jhu_confirmed_US_2020-06", {}, "Texas", "2020-06-20", 109581),
        ("italy_dpc_regioni", {}, "Lombardia", "2020-05-01", 76469),
        (
            "belgium_COVID19BE_CASES_AGESEX",
            {"region_column": "REGION"},
            "Flanders",
            "2020-10-31",
            177639,
        ),
        ("uk_coronavirus-cases_latest", {}, "Leeds", "2020-05-20", 1771),
        (
            "germany_rki_Nowcasting_Zahlen",
            {"cases_column": "Schätzer_Neuerkrankungen"},
            "All",
            "2020-03-31",
            101293,
        ),
    ],
)
def test_agency_files_give_their_published_totals(shared, name, options, region, day, total):
    dataset, _ = read_file(shared / f"data/files/{name}.csv", ReadOptions(**options))
    row = [known.name for known in dataset.regions].index(region)
    assert dataset.totals[row, dataset.day_of(date.fromisoformat(day))] == total


@pytest.mark.parametrize(
    ("name", "options", "region", "day", "total"),
    [
        ("files/opendengue_national.zip", {}, "Bangladesh", "2025-03-31", 669994),
        (
            "files/who_measles_monthly.csv.gz",
            {"cases_column": "measles_total"},
            "Romania",
            "2025-04-30",
            65680,
        ),
        ("files/ecdc_2020-03-16.xls", {}, "Italy", "2020-03-16", 23980),
        ("files/who_mpox.json.gz", {}, "Spain", "2023-02-03", 7528),
        (
            "mirror/CDCgov/rsv-forecast-hub/main/target-data/time-series.parquet",
            {},
            "United States",
            "2026-08-15",
            322817,
        ),
    ],
)
def test_other_formats_give_their_published_totals(shared, name, options, region, day, total):
    dataset, _ = read_file(shared / "data" / name, ReadOptions(**options))
    row = [known.name for known in dataset.regions].index(region)
    assert dataset.totals[row, dataset.day_of(date.fromisoformat(day))] == total


def test_rates_are_refused_as_not_being_counts(shared):
    with pytest.raises(ReadError, match="not counts") as caught:
        read_file(shared / "data/files/owid_grapher_2025-11.csv")
    assert caught.value.columns[:3] == ("Entity", "Code", "Day")


def test_states_and_counties_hold_the_same_cases(shared):
    path = shared / "data/files/jhu_confirmed_US_2020-06.csv"
    states, reading = read_file(path)
    counties, _ = read_file(path, ReadOptions(region_column="Combined_Key"))
    assert (len(counties.regions), reading.left_out) == (3261, ())
    assert np.array_equal(states.totals.sum(axis=0), counties.totals.sum(axis=0))
    assert {region.kind for region in states.regions if region.name == "Georgia"} == {"area"}


def test_the_global_file_gives_the_countries_of_the_strict_reader(shared, jhu):
    dataset, _ = read_file(shared / "data/jhu/time_series_covid19_confirmed_global.csv")
    rows = [[known.name for known in jhu.regions].index(r.name) for r in dataset.regions]
    assert len(rows) == 201
    assert np.array_equal(dataset.totals, jhu.totals[rows])


def test_hub_files_give_names_and_codes(shared):
    dataset, _ = read_file(shared / "data/hub/known-on/2021-03-07.csv.gz")
    assert dataset.summed
    assert len(dataset.regions) == 32
    assert {region.name: region.code for region in dataset.regions}["Greece"] == "GR"


def test_deaths_and_recoveries_come_along(shared):
    dataset, _ = read_file(shared / "data/jhu-2020-08-15/countries-aggregated.csv")
    last = (dataset.totals[-1, -1], dataset.recovered[-1, -1], dataset.deaths[-1, -1])
    assert (dataset.regions[-1].name, last) == ("Zimbabwe", (5176, 2047, 130))
