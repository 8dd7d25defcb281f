import pytest

from tests.data_cache.reader.files import (
    BOTH,
    LONG,
    NORTH,
    SOUTH,
    read,
    refusal,
    running,
    table,
    totals,
)

WHOLE = running(north + south for north, south in zip(NORTH, SOUTH, strict=True))


def test_parts_add_up():
    text = table("date,state,sex,cases", "{d},Utah,F,{n}", "{d},Utah,M,{s}")
    assert totals(text) == {"Utah": WHOLE}
    assert "Rows that differ in “sex” are added up." in read(text)[1].sentences()


@pytest.mark.parametrize("labels", [("Total", "9", "19"), ("0", "9", "19"), ("", "0-9", "10-19")])
def test_a_total_is_not_added_to_its_parts(labels):
    rows = [f"{{d}},Ain,{label},{{{n}}}" for label, n in zip(labels, ["ns", "n", "s"], strict=True)]
    dataset, reading = read(table("jour,dep,cl_age90,cases", *rows))
    assert dataset.totals[0].tolist() == WHOLE
    assert reading.left_out[0].count == 16


def test_totals_in_two_breakdowns():
    rows = ("all,all,{ns}", "all,F,{n}", "all,M,{s}", "old,all,{ns}", "old,F,{n}", "old,M,{s}")
    assert totals(table("date,age,sex,cases", *(f"{{d}},{row}" for row in rows))) == {"All": WHOLE}


def test_parts_stand_in_for_a_missing_total():
    text = "date,state,city,total_cases\n2020-03-01,A,x,1\n2020-03-01,A,y,2\n"
    text += "2020-03-02,A,x,2\n2020-03-02,A,y,2\n2020-03-02,A,Total,5\n"
    assert totals(text, region_column="state") == {"A": [3, 5]}


def test_a_county_called_grand_is_no_total():
    text = table("date,state,county,cases", "{d},Utah,Grand,{S}", "{d},Utah,Salt Lake,{N}")
    assert totals(text, region_column="state") == {"Utah": WHOLE}


def test_a_part_that_skips_a_day_keeps_its_total():
    text = "date,state,county,total_cases\n2020-03-01,A,x,10\n2020-03-01,A,y,5\n2020-03-02,A,x,12\n"
    assert totals(text, region_column="state") == {"A": [15, 17]}


def test_namesakes_stay_apart():
    rows = ("{d},Ohio,Lake,{N}", "{d},Utah,Lake,{S}", "{d},Utah,Iron,{E}", "{d},Utah,Kane,{E}")
    found = totals(table("date,state,county,cases", *rows), region_column="county")
    assert (found["Lake, Ohio"], found["Lake, Utah"]) == tuple(BOTH.values())
    assert "Iron" in found


def test_diseases_stay_apart():
    text = table("date,country,disease,cases", "{d},Chad,cholera,{n}", "{d},Chad,measles,{s}")
    assert totals(text) == {"Chad, cholera": BOTH["North"], "Chad, measles": BOTH["South"]}


def test_an_area_at_two_levels_counts_once():
    rows = ("{d},North,upper,{n}", "{d},North,lower,{n}", "{d},South,lower,{s}")
    assert totals(table("date,area name,area type,cases", *rows)) == BOTH


def test_the_latest_version_counts():
    rows = ("{d},2020-04-01,{s}", "{d},2020-04-08,{n}")
    assert totals(table("date,as_of,cases", *rows))["All"][:8] == BOTH["North"]


def test_overlapping_ages_are_refused():
    rows = ("{d},0-4,{s}", "{d},0-59,{n}", "{d},60+,{e}")
    assert "overlap" in str(refusal(table("date,age,cases", *rows)))


def test_a_copied_row_counts_once():
    text = LONG + LONG.splitlines()[3] + "\n"
    assert totals(text) == BOTH
    assert read(text)[1].left_out[0].reason == "a copy of another row"


def test_rows_that_nothing_tells_apart_need_a_choice():
    text = table("date,new_cases", "{d},{n}", "{d},{s}")
    assert "Lines 2 and 3" in str(refusal(text))
    assert totals(text, counts="daily") == {"All": WHOLE}


def test_national_rows_cover_regional_ones():
    rows = (
        "{d},Chad,national,Chad,{n}",
        "{d},Chad,subnational,Lac,{s}",
        "{d},Mali,national,Mali,{s}",
    )
    found = totals(table("date,country,level,region,cases", *rows))
    assert found == {"Chad": BOTH["North"], "Mali": BOTH["South"]}


def test_each_region_may_have_its_own_label_for_the_total():
    rows = [
        f"{{d}},{state},{state}{unit},{{{count}}}"
        for state in ("Ohio", "Utah")
        for unit, count in (("", "ns"), (" north", "n"), (" south", "s"))
    ]
    assert totals(table("date,state,district,cases", *rows)) == {"Ohio": WHOLE, "Utah": WHOLE}


def test_the_populations_of_age_groups_are_no_regions():
    text = table("date,age,Bevoelkerung,cases", "{d},0-14,5000,{n}", "{d},15+,7000,{s}")
    assert totals(text) == {"All": WHOLE}
