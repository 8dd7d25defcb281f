import csv
import io
from contextlib import suppress
from datetime import date, timedelta

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from data_cache.reader import ReadError
from tests.data_cache.reader.files import DAYS, LONG, NORTH, by_region, read, workbook

NAMES = ["Alpha", "Bëta, Upper", 'The "Gamma"', "<i>Delta</i>"]
DATE_FORMATS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d %b %Y", "%Y%m%d"]


@st.composite
def files(draw):
    """A file, the options that describe it, and the totals that it holds."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))

    def any_of(*choices):
        return choices[random.integers(len(choices))]

    step, names = any_of(1, 7), NAMES[: any_of(2, 3, 4)]
    start = date(2019, 1, 1) + timedelta(int(random.integers(2000)))
    days = [start + timedelta(step * day) for day in range(random.integers(5, 40))]
    new = random.poisson(any_of(3, 100, 1000, 50_000), (len(names), len(days)))
    options = {"counts": any_of("daily", "cumulative"), "date_format": any_of(*DATE_FORMATS)}
    group = any_of("", ",", ".", " ")
    options["decimal"] = "," if group == "." else "."
    values = new if options["counts"] == "daily" else new.cumsum(axis=1)
    cells = [[f"{value:,}".replace(",", group) for value in row] for row in values]
    dates = [day.strftime(options["date_format"]) for day in days]

    layout = any_of("long", "by date", "by region")
    if layout == "long":
        header = any_of(["date", "region", "cases"], ["FECHA", "PROVINCIA", "CASOS"])
        rows = [[d, name, cells[r][c]] for r, name in enumerate(names) for c, d in enumerate(dates)]
    elif layout == "by date":
        header, rows = ["region", *dates], [[n, *row] for n, row in zip(names, cells, strict=True)]
    else:
        header, rows = ["date", *names], list(zip(dates, *cells, strict=True))
    text = io.StringIO()
    writer = csv.writer(text, delimiter=any_of(*",;\t|"), lineterminator=any_of("\n", "\r\n", "\r"))
    writer.writerows([*any_of([], [["Weekly bulletin"], []]), header])
    writer.writerows(rows[at] for at in random.permutation(len(rows)))
    writer.writerows(any_of([], [[], ["Source: ministry"]]))

    totals = {name: [None] * ((days[-1] - start).days + 1) for name in names}
    for name, row in zip(names, new.cumsum(axis=1), strict=True):
        totals[name][::step] = row.tolist()
    return text.getvalue().encode(any_of("utf-8", "utf-16", "cp1252")), options, (start, totals)


@settings(max_examples=150)
@given(files())
def test_a_file_gives_its_series_or_names_the_option_that_does(file):
    content, truth, expected = file
    options = {}
    while True:
        try:
            dataset, _ = read(content, **options)
            break
        except ReadError as error:
            assert error.option in truth.keys() - options.keys(), str(error)
            assert f"--{error.option.replace('_', '-')}" in str(error)
            options[error.option] = truth[error.option]
    assert (dataset.start, by_region(dataset)) == expected


@settings(max_examples=200)
@given(
    st.sampled_from(
        [LONG.encode(), workbook(Cases=[["date", "cases"], *zip(DAYS, NORTH, strict=True)])]
    ),
    st.lists(
        st.tuples(
            st.floats(0, 1),
            st.integers(0, 40),
            st.binary(max_size=4) | st.text('",;\n-./09e ', max_size=6).map(str.encode),
        ),
        max_size=5,
    ),
)
def test_damage_gives_a_dataset_or_a_refusal_and_never_a_crash(content, edits):
    for place, length, insert in edits:
        at = int(place * len(content))
        content = content[:at] + insert + content[at + length :]
    with suppress(ReadError):
        dataset, reading = read(content)
        assert not np.isinf(dataset.totals).any()
        assert f"to {dataset.end}" in " ".join(reading.sentences())


@given(
    st.lists(st.sampled_from([None, None, 0, 1, 1, 2, 3, 50]), min_size=4, max_size=60), st.data()
)
def test_later_rows_never_change_earlier_totals(counts, data):
    rows = [
        f"{DAYS[0] + timedelta(at // 2)},{'AB'[at % 2]},{count}\n"
        for at, count in enumerate([1, 1, *counts])
        if count is not None
    ]
    last = data.draw(st.sampled_from(rows))[:10]
    header = "date,region,new_cases\n"
    whole, _ = read(header + "".join(rows))
    cut, _ = read(header + "".join(row for row in rows if row[:10] <= last))
    assert by_region(cut) == by_region(whole.until(cut.end))
