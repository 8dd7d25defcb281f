"""Every accuracy figure in docs/nowcast.md, which also says how to lay out the data."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.nowcast.table import LEVELS, nowcast_table
from analysis.replay import replay_all
from analysis.status import Status
from benchmarks.measure import SHARED, report
from data_cache.dataset import Dataset
from data_cache.reader import read_file
from data_cache.subject.diseases import disease_of
from models.arrays import Floats
from models.nowcast.triangle import FINAL_AFTER_DAYS

DATA = SHARED / "data"
KEY = ["source_name", "as_of", "date"]
# No constant was chosen on counts after this day.
TUNED_UNTIL = "2025-06-30"


@dataclass(frozen=True)
class Score:
    """Mean weighted interval scores, on counts and on log(1 + count), and the bands' coverage."""

    wis: float
    log_wis: float
    cover_50: float
    cover_95: float


def main() -> None:
    _daily("germany-hospital", "Epiforecasts", "≤ 0.80", ("≥ 80", "≤ 3", "≤ 12"))
    _daily("england-cases", "no correction", "≤ 0.45", ("≥ 87", "", "≤ 5"))
    for disease in ("covid19", "rsv"):
        hub = DATA / "mirror" / "CDCgov" / f"{disease}-forecast-hub" / "main" / "target-data"
        dataset = read_file(hub / "time-series.parquet")[0]
        print(f"\nUS admissions, {disease}")
        table = nowcast_table(dataset, range(len(dataset.regions)), history=True)
        _against_no_correction("To June 2025", dataset, table[table["as_of"] <= TUNED_UNTIL])
        _against_no_correction("Later, not tuned on", dataset, table[table["as_of"] > TUNED_UNTIL])
        _rises_shown_as_falls(dataset, table, "≤ 20" if disease == "covid19" else "")
    print("\nSources that are hardly revised")
    for folder in ("flusight/flu-2023-24", "flusight/flu-2024-25", "hub"):
        dataset = _from_snapshots(DATA / folder / "known-on")
        table = nowcast_table(dataset, range(len(dataset.regions)), history=True)
        _against_no_correction(folder, dataset, table)


def score(quantiles: Floats, truth: Floats) -> Score:
    """WIS is twice the mean quantile loss (Bracher et al. 2021). Negative totals are not scored."""
    scored = truth >= 0
    quantiles, truth = np.maximum(quantiles[scored], 0), truth[scored, None]

    def wis(miss: Floats) -> float:
        return float(2 * np.maximum(LEVELS * miss, (LEVELS - 1) * miss).mean())

    inside = ((quantiles <= truth) & (truth <= quantiles[:, ::-1])).mean(axis=0)
    logged = np.log1p(truth) - np.log1p(quantiles)
    return Score(wis(truth - quantiles), wis(logged), inside[2], inside[0])


def _daily(name: str, peer: str, target: str, verdict_targets: tuple[str, str, str]) -> None:
    folder = DATA / "late" / name
    dataset = read_file(folder / "vintages.csv.gz")[0]
    ours = _by_level(nowcast_table(dataset, range(len(dataset.regions)), history=True))
    peers = pd.read_csv(folder / "peers.csv.gz").rename(columns={"location": "source_name"})
    final = pd.read_csv(folder / "final.csv.gz").set_index(["location", "date"])["value"]
    print(f"\n{name}")
    for model, rows in peers.groupby("model"):
        theirs = _by_level(rows)
        truth = final.reindex(
            pd.MultiIndex.from_frame(theirs.reset_index()[["source_name", "date"]])
        ).to_numpy(float)
        own = score(ours.reindex(theirs.index).to_numpy(), truth)
        other = score(theirs.to_numpy(), truth)
        report(f"WIS ÷ {model}", own.wis / other.wis, "", target=target if model == peer else "")
        report(f"Log-scale WIS ÷ {model}", own.log_wis / other.log_wis, "")
    report("50% coverage", 100 * own.cover_50, "%")
    report("95% coverage", 100 * own.cover_95, "%", target="90–98")

    days = [date.fromisoformat(day) for day in peers["as_of"].unique()]
    settled = _statuses(read_file(folder / "settled.csv.gz")[0], days)
    for label, said, targets in (
        ("With the nowcast", _statuses(dataset, days), verdict_targets),
        ("As published", pd.concat(_uncorrected(dataset, days), axis=1), ("", "", "")),
    ):
        found = said.loc[settled.index].to_numpy()
        grew, growing = settled.to_numpy() == Status.GROWING, found == Status.GROWING
        declining = np.isin(found, (Status.DECLINING, Status.LIKELY_DECLINING))
        shares = {"caught": growing[grew], "reversed": declining[grew], "false": growing[~grew]}
        for (what, cases), aim in zip(shares.items(), targets, strict=True):
            report(f"{label}, {what}", 100 * cases.mean(), "%", target=aim)


def _statuses(dataset: Dataset, days: list[date]) -> pd.DataFrame:
    status = replay_all(dataset, disease_of(dataset.subject).delta, 1).status
    names = [region.source_name for region in dataset.regions]
    return pd.DataFrame(status[:, [dataset.day_of(day) for day in days]], names, days)


def _uncorrected(dataset: Dataset, days: list[date]) -> Iterator[pd.DataFrame]:
    """Each day's status from that day's file alone."""
    for day in days:
        yield _statuses(replace(dataset.until(day), releases=None), [day])


def _against_no_correction(label: str, dataset: Dataset, table: pd.DataFrame) -> None:
    totals = table.drop_duplicates(KEY)
    truth = np.full(len(totals), np.nan)
    rows = totals["source_name"].map({r.source_name: i for i, r in enumerate(dataset.regions)})
    for text, places in totals.groupby("date").indices.items():
        day = dataset.day_of(date.fromisoformat(str(text)))
        if day + FINAL_AFTER_DAYS < dataset.days:
            truth[places] = _week(dataset, day, day + FINAL_AFTER_DAYS)[rows.iloc[places]]
    own = score(table["value"].to_numpy().reshape(-1, len(LEVELS)), truth)
    plain = score(table["reported"].to_numpy().reshape(-1, len(LEVELS)), truth)
    report(f"{label}, WIS ÷ no correction", own.wis / plain.wis, "", target="≤ 1")
    report(f"{label}, on the log scale", own.log_wis / plain.log_wis, "", target="≤ 1")
    report(f"{label}, 95% coverage", 100 * own.cover_95, "%")


def _week(dataset: Dataset, day: int, known_on: int) -> Floats:
    """Each region's total of the seven days to `day`, as known on a later day."""
    assert dataset.releases is not None
    counts = dataset.releases.counts(dataset.totals.shape, known_on)
    return np.asarray(counts[:, day] + np.nansum(counts[:, max(day - 6, 0) : day], axis=1))


def _rises_shown_as_falls(dataset: Dataset, table: pd.DataFrame, target: str) -> None:
    """Each week beside the one before it, in the release that first had it and in the last."""
    row = [region.source_name for region in dataset.regions].index("US")
    national = table[(table["source_name"] == "US") & (table["level"] == 0.5)]
    first = national.groupby("as_of").tail(2).set_index(["as_of", "date"])[["reported", "value"]]
    change = first.groupby("as_of").diff().dropna().droplevel("as_of")
    change = change[~change.index.duplicated()]
    days = [dataset.day_of(date.fromisoformat(text)) for text in change.index]
    weeks = [[_week(dataset, day - back, dataset.days)[row] for day in days] for back in (0, 7)]
    rose = np.greater(weeks[0], weeks[1])
    for label, column in (("with the nowcast", "value"), ("as published", "reported")):
        fell = change[column].to_numpy() < 0
        aim = target if column == "value" else ""
        report(
            f"Of {rose.sum()} rises, falls at first {label}",
            100 * fell[rose].mean(),
            "%",
            target=aim,
        )
        report(
            f"Of {(~rose).sum()} falls, rises at first {label}", 100 * (~fell)[~rose].mean(), "%"
        )


def _by_level(table: pd.DataFrame) -> pd.DataFrame:
    return table.set_index([*KEY, "level"])["value"].unstack()


def _from_snapshots(folder: Path) -> Dataset:
    """Files named by their day of publication, as one file with an `as_of` column."""
    files = sorted(folder.glob("*.csv.gz"))
    table = pd.concat(pd.read_csv(file, dtype=str).assign(as_of=file.name[:10]) for file in files)
    with tempfile.TemporaryDirectory() as scratch:
        table.to_csv(Path(scratch) / "releases.csv", index=False)
        return read_file(Path(scratch) / "releases.csv")[0]


if __name__ == "__main__":
    main()
