import json
from datetime import date

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.forecast.tables import forecast_table, hub_table, hubverse_table
from analysis.tables import Selection
from data_cache.reader import read_file
from tests.forecast_series import by_period

FLU = {"target": "wk inc flu hosp"}


def chosen(dataset, told=None, **query):
    return Selection.of(dataset, [], query, ([] if told is None else told).append)


def test_a_hubverse_submission_meets_flusights_tasks(shared):
    folder = shared / "data" / "flusight"
    dataset = read_file(folder / "flu-2024-25" / "known-on" / "2025-01-05.csv.gz")[0]
    table = hubverse_table(chosen(dataset, as_of="2025-01-05", **FLU))
    tasks = json.loads((folder / "tasks.json").read_text())["rounds"][0]["model_tasks"]
    (task,) = (task for task in tasks if task["task_ids"]["target"]["optional"] == [FLU["target"]])
    assert set(table) == {*task["task_ids"], "output_type", "output_type_id", "value"}
    for column, allowed in task["task_ids"].items():
        assert set(table[column]) <= set(allowed["optional"])
    assert set(table["reference_date"]) == {"2025-01-11"}
    ends = np.datetime64("2025-01-11") + 7 * table["horizon"].to_numpy()
    assert (ends.astype(str) == table["target_end_date"]).all()
    groups = table.groupby(["location", "horizon"])
    assert len(groups) == 53 * 4
    for _, rows in groups:
        levels = task["output_type"]["quantile"]["output_type_id"]["required"]
        assert rows["output_type_id"].tolist() == levels
        assert rows["value"].is_monotonic_increasing
    assert table["value"].dtype.kind == "i"
    assert table["value"].min() >= 0


def test_hub_and_hubverse_differ_in_their_terms_alone():
    dataset = by_period(np.arange(100, 160) * 1.01, "daily")
    hub, hubverse = hub_table(chosen(dataset)), hubverse_table(chosen(dataset, **FLU))
    assert hub.iloc[0, :4].tolist() == ["2021-03-02", "inc case", 1, "2021-03-06"]
    assert hubverse.iloc[0, :4].tolist() == ["2021-03-06", FLU["target"], 0, "2021-03-06"]
    assert hubverse["value"].to_numpy() == pytest.approx(hub["value"].to_numpy(), abs=0.51)
    with pytest.raises(InputError, match="target"):
        hubverse_table(chosen(dataset))


@pytest.mark.parametrize("codes", [("AT", "DE"), ("AUT", "DEU"), ("01", "US")])
def test_locations_keep_the_files_own_codes(tmp_path, codes):
    rows = (f"2024-01-{day:02},{code},{50 + day}" for code in codes for day in range(1, 29))
    (tmp_path / "cases.csv").write_text("\n".join(["date,location,new_cases", *rows]))
    assert set(hub_table(chosen(read_file(tmp_path / "cases.csv")[0]))["location"]) == set(codes)


def test_the_table_is_in_the_series_own_weeks_and_the_hubs_say_that_theirs_differ():
    dataset, told = by_period([700] * 9, first=date(2024, 1, 7)), []
    medians = forecast_table(chosen(dataset)).query("quantile == 0.5")
    assert medians["date"].tolist() == ["2024-03-10", "2024-03-17", "2024-03-24", "2024-03-31"]
    assert set(zip(medians["value"], medians["period"], strict=True)) == {(700, "week")}
    hub_table(chosen(dataset, told))
    assert any("Sunday to Saturday" in remark for remark in told)


def test_a_small_rate_is_not_rounded_away():
    table = hubverse_table(chosen(by_period([0.00123] * 9, unit="share"), **FLU))
    assert set(table.query("output_type_id == 0.5")["value"]) == {0.00123}
