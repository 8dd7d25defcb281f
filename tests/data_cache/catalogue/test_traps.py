"""Each publisher's habits, and changes of layout, on small made-up files."""

import io
from datetime import UTC, date, datetime, timedelta

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.regions import find, groups
from data_cache.errors import DataError
from tests.data_cache.catalogue.feeds import counts, erviss, flusight, read, rki
from tests.source_server import as_csv

FLUNET = (
    *("COUNTRY_CODE", "COUNTRY_AREA_TERRITORY", "ISO_WEEKSTARTDATE", "ORIGIN_SOURCE"),
    *("SPEC_PROCESSED_NB", "INF_ALL", "RSV_PROCESSED", "RSV", "WCR_COMMENT"),
)


def flunet(*rows, code="FRA", name="France"):
    """From the week's number, the origin, and specimens and detections of influenza and of RSV."""
    return [
        (code, name, date(2024, 1, 1) + timedelta(weeks=week), origin, *[*rest, "", ""][:4], "a\nb")
        for week, origin, *rest in rows
    ]


def test_flunet_blanks_are_zeros_only_where_specimens_were_tested(tmp_path):
    rows = flunet(
        (3, "NOTDEFINED", 90, 7, "", 2),
        (-800, "NOTDEFINED", 90, 7, "", 2),
        (0, "NOTDEFINED", 50, 4, 40, 3),
        (1, "NOTDEFINED", 50, "", 40, ""),
        (2, "NOTDEFINED", 0, "", "", ""),
    )
    content = as_csv([FLUNET, *rows])
    assert counts(read("world-flu", content, tmp_path), "France") == [4, 0, None, 7]
    rsv = read("world-rsv", content, tmp_path)
    assert counts(rsv, "France") == [3, 0, None, 2]
    assert rsv.start == date(2024, 1, 7)


def test_flunet_origins_add_up_without_their_repeat(tmp_path):
    rows = flunet(
        *((0, "SENTINEL", 99, 10), (0, "NONSENTINEL", 99, 20), (0, "NOTDEFINED", 99, 30)),
        *((1, "SENTINEL", 99, 10), (1, "NONSENTINEL", 99, 25), (1, "NONSENTINEL", 99, 25)),
        *((2, "SENTINEL", 0, ""), (2, "NOTDEFINED", 99, 40)),
    )
    assert counts(read("world-flu", as_csv([FLUNET, *rows]), tmp_path), "France") == [30, 35, 40]


def test_flunet_sums_count_each_nation_once_and_wait_for_the_large_ones(tmp_path):
    def place(code, name, *weeks):
        rows = [(week, "NOTDEFINED", 999, n) for week, n in enumerate(weeks) if n]
        return flunet(*rows, code=code, name=name)

    rows = place("X09", "United Kingdom, England", 500, 600, None)
    rows += place("X11", "United Kingdom, Scotland", 50, None, 70)
    rows += place("HKG", "China, Hong Kong SAR", 100, 100, 100)
    dataset = read("world-flu", as_csv([FLUNET, *rows]), tmp_path)
    assert counts(dataset, "Scotland") == [50, None, 70]
    assert counts(dataset, "United Kingdom") == [550, 600, None]
    assert counts(dataset, "World") == [650, 700, None]
    countries = [dataset.regions[row].name for row in groups(dataset)["country"]]
    assert countries == ["Hong Kong", "United Kingdom"]


def test_erviss_adds_the_subtypes_of_one_pathogen_outside_sentinel_care(tmp_path):
    content = erviss(
        ("Malta", "2024-W01", "Influenza", 30, "A(H3)"),
        ("Malta", "2024-W01", "Influenza", 30, "B/Vic"),
        ("Malta", "2024-W01", "Influenza", 9, "A(H3)", "primary care sentinel"),
        ("Malta", "2024-W01", "RSV", 12),
    )
    assert counts(read("europe-flu", content, tmp_path), "Malta") == [60]
    assert counts(read("europe-rsv", content, tmp_path), "Malta") == [12]


def weeks_of(name, given):
    days = (date(2024, 1, 1) + timedelta(weeks=week) for week in range(len(given)))
    return [(name, f"{d:%G-W%V}", "RSV", n) for d, n in zip(days, given, strict=True) if n]


def test_erviss_omits_zeros_and_missed_weeks_alike(tmp_path):
    rows = weeks_of("Malta", [None, 10, None, None, 11, None, 2]) + weeks_of("EU/EEA", [99] * 60)
    malta = counts(read("europe-rsv", erviss(*rows), tmp_path), "Malta")
    assert malta == [None, 10, 0, 0, 11, None, 2, *[0] * 52, None]


@given(st.lists(st.sampled_from([None, None, 1, 8, 300]), min_size=2, max_size=12), st.data())
def test_later_rows_change_no_earlier_zero(tmp_path_factory, malta, data):
    def read_weeks(given):
        rows = weeks_of("Malta", [5, *given]) + weeks_of("EU/EEA", [99] * (len(given) + 1))
        return counts(read("europe-rsv", erviss(*rows), tmp_path_factory.getbasetemp()), "Malta")

    known = data.draw(st.integers(1, len(malta) - 1))
    assert read_weeks(malta)[: known + 1] == read_weeks(malta[:known])


def test_rki_states_without_a_row_had_no_cases_if_the_others_make_the_total(tmp_path):
    content = rki(
        *(("2020-W52", "Deutschland", "00", 9), ("2020-W52", "Bayern", "09", 5)),
        *(("2020-W52", "Bremen", "04", 4), ("2020-W53", "Bayern", "09", 6)),
        *(("2020-W53", "Deutschland", "00", 6), ("2021-W01", "Deutschland", "00", 8)),
        ("2021-W01", "Bayern", "09", 7),
    )
    dataset = read("germany-flu", content, tmp_path)
    assert counts(dataset, "Bremen") == [4, 0, None]
    assert (dataset.start, dataset.end) == (date(2020, 12, 27), date(2021, 1, 10))


def test_the_running_week_is_left_out(tmp_path):
    before = datetime.now(UTC).date()
    days = [before - timedelta(weeks=back) for back in (2, 1, 0)]
    dataset = read(
        "germany-rsv", rki(*((f"{d:%G-W%V}", "Bayern", "09", 50) for d in days)), tmp_path
    )
    assert counts(dataset, "Bayern") == [50, 50] or datetime.now(UTC).date() != before


def test_measles_has_every_state_and_day(tmp_path):
    header = ("location_name", "location_id", "date", "outcome_type", "value")
    content = as_csv(
        [
            header,
            ("Gaines, Texas", 35025, "2025-02-01", "case_lab-confirmed", 5),
            ("Unknown County, Texas", "", "2025-02-01", "case_lab-confirmed", 2),
            ("Gaines, Texas", 48165, "2025-02-01", "case_imported", 1),
            ("Fulton, Georgia", 13121, "2025-02-03", "case_lab-confirmed", 1),
        ]
    )
    dataset = read("us-measles", content, tmp_path)
    found = {name: counts(dataset, name) for name in ("Texas", "Georgia", "New Mexico", "US")}
    assert found == {
        "Texas": [7, 0, 0],
        "Georgia": [0, 0, 1],
        "New Mexico": [0] * 3,
        "US": [7, 0, 1],
    }


@pytest.mark.parametrize("date_column", ["date", "target_end_date"])
def test_the_hubs_have_two_targets_and_two_names_for_the_date(tmp_path, date_column):
    rows = [
        (date(2025, 1, 4), "06", date(2025, 1, 8), "wk inc covid hosp", 90),
        (date(2025, 1, 4), "06", date(2025, 1, 15), "wk inc covid hosp", 100),
        (date(2025, 1, 11), "06", date(2025, 1, 15), "wk inc covid hosp", 80),
        (date(2025, 1, 4), "06", date(2025, 1, 15), "wk inc covid prop ed visits", 0.01),
    ]
    columns, file = [date_column, "location", "as_of", "target", "observation"], io.BytesIO()
    pd.DataFrame(rows, columns=columns).to_parquet(file)
    dataset = read("us-covid", file.getvalue(), tmp_path)
    assert counts(dataset, "California") == [100, 80]
    assert counts(dataset.until(date(2025, 1, 14)), "California") == [90, None]
    assert dataset.regions[find(dataset, "06")].population == pytest.approx(39.5e6, rel=0.01)
    with pytest.raises(DataError, match="cut off or damaged"):
        read("us-covid", file.getvalue()[:-20], tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"value", b"admissions", "has no column value"),
        (b"2024-01-13", b"13/01/2024", "“13/01/2024” in place of a date"),
        (b"2024-01-13", b"2024-01-14", "ends on 2024-01-14, a Sunday"),
        (b"2024-01-13", b"2024-01-06", "two counts for one date"),
        (b"2024-01-13", b"9024-01-10", "2 regions over 2,556,"),
        (b"2024-01-13", b"", "2 rows without a date"),
        (b",200\n", b",many\n", "“many” in place of a number"),
        (b",200\n", b",inf\n", "“inf” in place of a number"),
        (b",US,300\n", b"", "cut off or damaged"),
    ],
)
def test_a_changed_layout_is_named(tmp_path, old, new, cause):
    with pytest.raises(DataError, match=cause):
        read("us-flu", flusight([10, 20, 30]).replace(old, new), tmp_path)


def test_a_renamed_value_is_named(tmp_path):
    with pytest.raises(DataError, match=r"no rows with .*pathogen “Influenza”"):
        read("europe-flu", erviss(("Malta", "2024-W01", "Flu", 3)), tmp_path)
