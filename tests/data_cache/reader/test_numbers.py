import pytest

from tests.data_cache.reader.files import read, refusal


def column(*cells):
    return "date\tcumulative cases\n" + "".join(
        f"2020-03-{day:02}\t{cell}\n" for day, cell in enumerate(cells, start=1)
    )


@pytest.mark.parametrize(
    "cell",
    [
        *("1,234,567", "1.234.567", "1 234 567", "1\u202f234\u202f567", "1'234'567", "12,34,567"),
        *("1234567.0", "1.234.567,00", "1.234567E+06", "１２３４５６７", "1234567*", "1234567²"),
    ],
)
def test_spellings_of_one_number(cell):
    assert read(column("7", cell))[0].totals[0].tolist() == [7, 1234567]


def test_points_group_thousands_among_whole_counts():
    assert read(column("987", "1.234"))[0].totals[0].tolist() == [987, 1234]


@pytest.mark.parametrize("cells", [("1.234", "2.345"), ("1.000", "2.000"), ("1,5", "2.5")])
def test_a_doubtful_mark_names_the_flag(cells):
    assert "--decimal" in str(refusal(column(*cells)))


def test_the_flag_settles_it():
    assert read(column("1.000", "2.000"), decimal=".")[0].totals[0].tolist() == [1, 2]
    assert read(column("1.000", "2.000"), decimal=",")[0].totals[0].tolist() == [1000, 2000]


def test_groups_that_lost_their_zeros_are_refused():
    assert "--decimal" in str(refusal(column("987", "1.234", "1.3", "1.45")))


@pytest.mark.parametrize("cell", ["5a", "inf", "1e400", "9" * 40, "15 to 12"])
def test_what_is_no_number_is_reported(cell):
    left_out = read(column("1", cell, "3"))[1].left_out
    assert [(rows.reason, rows.lines) for rows in left_out] == [
        ("a count that is not a number", (3,))
    ]


def test_many_such_cells_are_refused():
    assert "“5a”" in str(refusal(column("1", "2", "3", *["5a"] * 5)))
