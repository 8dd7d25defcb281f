"""What a file says of its series, and rates in place of counts."""

import pytest

from tests.data_cache.reader.files import ALL_WEEKS, last_totals, read, refusal, weekly


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("date,cases", ["{d},{n}"], (None, "cases", "report")),
        ("onset_date,measles_cases", ["{d},{n}"], ("measles", "cases", "onset")),
        ("admission date,new_admissions", ["{d},{n}"], (None, "admissions", "admission")),
        ("specimen_date,pathogen,detections", ["{d},RSV,{n}"], ("rsv", "detections", "specimen")),
        ("date,disease,cases", ["{d},Cholera,{n}"], ("Cholera", "cases", "report")),
        ("date,disease,cases", ["{d},Flu,{n}", "{d},RSV,{n}"], (None, "cases", "report")),
        (
            "target_end_date,target,observation",
            ["{d},wk inc flu prop ed visits,0.0{n}", "{d},wk inc flu hosp,{n}"],
            ("influenza", "admissions", "report"),
        ),
    ],
)
def test_what_a_file_plainly_says(header, rows, expected):
    subject = read(weekly(header, *rows))[0].subject
    assert (subject.disease, subject.measure, subject.dated_by) == expected
    assert (subject.cadence, subject.week_ends_on, subject.unit) == ("weekly", 5, None)


def test_deaths_that_are_asked_for_are_called_deaths():
    assert (
        read(weekly("date,deaths", "{d},{n}"), cases_column="deaths")[0].subject.measure == "deaths"
    )


@pytest.mark.parametrize(
    ("header", "row", "unit", "scale"),
    [
        ("date,ili_per_100k", "{d},{n}", "per 100,000", 1),
        ("date,tests,percent_positive", "{d},500,{n}%", "%", 1),
        ("date,value", "{d},0.{n}", "index", 0.01),
        ("date,cases per million,deaths per million", "{d},0.0{n},0.1", "per million", 0.001),
        ("date,concentration,unit", "{d},{n}e12,gc/day", "gc/day", 1e12),
        ("date;Inzidenz", "{d};0,{n}", "Inzidenz", 0.01),
    ],
)
def test_rates_are_refused_with_the_flag_that_reads_them(header, row, unit, scale):
    text = weekly(header, row)
    error = refusal(text)
    assert (error.option, "--counts rate" in str(error)) == ("counts", True)
    assert read(text, counts="rate")[0].subject.unit == unit
    assert last_totals(text, counts="rate") == {"All": pytest.approx(scale * ALL_WEEKS)}


def test_three_decimals_of_a_rate_are_no_thousands():
    assert last_totals(weekly("date,rate", "{d},1.234"), counts="rate") == {
        "All": pytest.approx(14.808)
    }


def test_rates_are_never_added_up():
    parts = ["{d},0-14,1.5", "{d},15+,2.5"]
    assert last_totals(weekly("date,age,rate", *parts), counts="rate") == {"0-14": 18, "15+": 30}
    assert last_totals(weekly("date,age,rate", *parts, "{d},00+,2"), counts="rate") == {"All": 24}
    assert "cannot be added" in str(
        refusal(weekly("date,rate", "{d},1.5", "{d},2.5"), counts="rate")
    )


def test_the_rate_is_taken_where_counts_stand_beside_it():
    text = weekly("date,cases,weekly_rate", "{d},{n},0.5")
    assert (last_totals(text), last_totals(text, counts="rate")) == ({"All": ALL_WEEKS}, {"All": 6})
