import pytest

from tests.data_cache.reader.files import read, said, totals, weekly


def new_counts(*cells, name="new_cases"):
    return f"date,{name}\n" + "".join(
        f"2024-03-{at + 1:02},{cell}\n" for at, cell in enumerate(cells)
    )


@pytest.mark.parametrize(
    ("cell", "value"),
    [("<5", 2), ("< 10", 5), ("≤5", 3), ("<=2", 1), ("<1", 0), ("1-4", 2), ("10 to 20", 15)],
)
def test_a_range_gets_its_middle(cell, value):
    text = new_counts(cell, cell, cell, cell, cell, 30)
    assert totals(text)["All"][-1] == 5 * value + 30
    assert f"in 5 cells, and its middle is taken: “{cell}” as {value}" in said(text)


@pytest.mark.parametrize("cell", ["*", "ND", "suppressed", "-99", "-999999", "-88", "999999"])
def test_other_signs_are_unknown(cell):
    text = new_counts(12, cell, cell, 15, cell, cell, 9)
    assert totals(text)["All"] == [12, None, None, 27, None, None, 36]
    assert f"unknown in 4 cells with “{cell}”" in said(text)


@pytest.mark.parametrize(
    "counts",
    [
        (900, -99, 1200),
        (12, -7, 15, -3, 9),
        (3, -1, 2, -1, 1, -1, 4),
        (200, -99, 150, -42, -17, 130),
    ],
)
def test_a_downward_revision_stays_one(counts):
    assert totals(new_counts(*counts))["All"][-1] == sum(counts)


def test_a_lone_code_is_known_by_its_size_or_as_a_negative_total():
    assert totals(new_counts(12, -99, 15))["All"] == [12, None, 27]
    assert totals(new_counts(900, -99, 1200, name="cumulative cases"))["All"] == [900, None, 1200]
    assert (
        totals(
            new_counts(900, -99, 1200, 1300, 1350, 1400, 1500, 1600, 1700, 1800, 1900, name="cases")
        )["All"][1]
        is None
    )


def test_regions_whose_counts_are_mostly_withheld_are_kept():
    text = weekly("date,North,South", "{d},{n},<5") + "2024-03-30,20,6\n"
    assert totals(text)["South"][-1] == 12 * 2 + 6


def test_weeks_stay_weeks_when_every_other_is_withheld():
    text = weekly("date,new_cases", "{d},{n}").splitlines()
    text[2::2] = [line[:11] + "*" for line in text[2::2]]
    assert read("\n".join(text))[0].subject.cadence == "weekly"


def test_a_code_among_large_counts_is_known_as_it_repeats():
    assert totals(new_counts(900, -99, 1200, -99, 5))["All"] == [900, None, 2100, None, 2105]
