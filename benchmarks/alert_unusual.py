"""How soon `unusual` flags a small outbreak, beside farringtonFlexible and earsC, and in Texas.

The peers need R with the package surveillance (Debian's r-cran-surveillance). They see weekly
counts, at their default settings but for what is named in PEER.
"""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from datetime import date
from pathlib import Path

import numpy as np

from analysis.replay import replay_all
from analysis.status import Status, recent_excesses
from benchmarks import alert_data as data
from benchmarks.measure import report, seconds
from models.arrays import Bools, Floats
from models.calendar import WEEK
from models.signs import read_signs

DOUBLING_DAYS = 12
BY_CASE = 25
PAST_WEEKS, WATCHED_WEEKS = 4 * 52, 14
SERIES, PEER_SERIES = 300, 20
BACKGROUNDS = ("steady", "clustered", "seasonal", "in batches")
# Farrington's is Noufaily's improved form, with the peers' usual one-sided level of 1%.
PEER = """
suppressMessages(library(surveillance))
cases <- t(as.matrix(read.table("cases.txt")))
series <- sts(cases, frequency = 52)
watched <- (nrow(cases) - WATCHED + 1):nrow(cases)
started <- proc.time()
farrington <- suppressWarnings(farringtonFlexible(series, control = list(
  range = watched, b = 3, w = 3, noPeriods = 10, pastWeeksNotIncluded = 26, weightsThreshold = 2.58,
  pThresholdTrend = 1, thresholdMethod = "nbPlugin", alpha = 0.01, glmWarnings = FALSE
)))
cat((proc.time() - started)[["elapsed"]])
ears <- lapply(seq_len(ncol(cases)), function(i) alarms(earsC(
  series[, i], control = list(range = watched, method = "C2", alpha = 0.001, minSigma = 0.5)
)))
flags <- rbind(t(alarms(farrington)), t(do.call(cbind, ears)))
write.table(1 * (flags & !is.na(flags)), "flags.txt", row.names = FALSE, col.names = FALSE)
"""


def simulate(
    background: str, series: int, past_weeks: int = PAST_WEEKS
) -> tuple[Floats, Floats, Bools]:
    """Daily reports of about one case a week, the same with an outbreak, and its days in time.

    The outbreak starts at one case a week on the first watched day. A flag is in time up to the
    report of its 25th case.
    """
    random = np.random.default_rng(BACKGROUNDS.index(background))
    days = np.arange(-past_weeks * WEEK, WATCHED_WEEKS * WEEK)
    mean = np.full((series, len(days)), 1 / WEEK)
    if background == "clustered":
        # Twice Poisson's variance, as when households fall ill together.
        mean = random.gamma(mean, 1)
    if background == "seasonal":
        mean *= 1 + 0.8 * np.sin(2 * np.pi * (days / 365.25 + random.random((series, 1))))
    quiet = random.poisson(mean).cumsum(axis=1)
    growing = np.where(days >= 0, 2 ** (days.clip(0) / DOUBLING_DAYS) / WEEK, 0)
    outbreak = random.poisson(growing, mean.shape).cumsum(axis=1)
    if background == "in batches":
        published = random.random(mean.shape) < 1 / 14
        quiet, outbreak = (np.maximum.accumulate(v * published, axis=1) for v in (quiet, outbreak))
    reached = np.diff(outbreak >= BY_CASE, prepend=False).cumsum(axis=1).astype(bool)
    in_time = (days >= 0) & ~np.pad(reached, ((0, 0), (1, 0)))[:, :-1]
    return np.diff(quiet, prepend=0), np.diff(quiet + outbreak, prepend=0), in_time


def daily_flags(daily: Floats) -> Bools:
    return read_signs(data.made_up(daily).counts).unusual[:, -WATCHED_WEEKS * WEEK :]


def weekly_flags(daily: Floats) -> Bools:
    unusual = read_signs(data.by_week(data.made_up(daily)).counts).unusual
    return unusual[:, WEEK - 1 :: WEEK][:, -WATCHED_WEEKS:]


def peer_flags(daily: Floats) -> tuple[float, Bools, Bools]:
    """Farrington's seconds, and the flags of the watched weeks by Farrington and by EARS C2."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        np.savetxt(folder / "cases.txt", daily.reshape(len(daily), -1, WEEK).sum(axis=2), fmt="%d")
        (folder / "peer.R").write_text(PEER.replace("WATCHED", str(WATCHED_WEEKS)))
        done = subprocess.run(["Rscript", "peer.R"], cwd=folder, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"surveillance failed:\n{done.stderr}")
        farrington, ears = np.split(np.loadtxt(folder / "flags.txt") > 0, 2)
        return float(done.stdout.split()[-1]), farrington, ears


def caught(flags: Bools, in_time: Bools) -> float:
    """The share of outbreaks flagged in time; by weekly flags, in the week of the 25th case."""
    step = WATCHED_WEEKS * WEEK // flags.shape[1]
    return float((flags & in_time[:, -WATCHED_WEEKS * WEEK :: step]).any(axis=1).mean())


def _say(method: str, quiet: Bools, outbreaks: Bools, in_time: Bools) -> None:
    print(
        f"  {method}, {len(quiet)} series: {caught(outbreaks, in_time):.0%} by the 25th case, "
        f"{quiet.mean():.2%} of quiet time",
        flush=True,
    )


def _texas() -> None:
    measles = data.download("us-measles")
    row = next(row for row, region in enumerate(measles.regions) if region.name == "Texas")
    replay = replay_all(measles, 22, 1, date(2025, 6, 30))
    spell = recent_excesses(replay, [row])[0]
    alert = int((replay.status[row] == Status.GROWING).argmax())
    print(
        f"Measles in Texas, in a file from {measles.start}: growing from {measles.date_of(alert)}, "
        f"at {measles.totals[row, alert]:.0f} cases; unusual from {spell.since}, "
        f"at {measles.totals[row, measles.day_of(spell.since)]:.0f}"
    )


def main() -> None:
    print("[target: 90% by the 25th case, 1% of quiet time]")
    own: dict[str, Callable[[Floats], Bools]] = {"daily": daily_flags, "weekly": weekly_flags}
    peer_seconds = []
    for background in BACKGROUNDS:
        print(f"One case a week, {background}")
        quiet, outbreaks, in_time = simulate(background, SERIES)
        for cadence, flags in own.items():
            _say(f"hitwatch, {cadence}", flags(quiet), flags(outbreaks), in_time)
        if shutil.which("Rscript"):
            took, *peers = peer_flags(np.vstack([quiet[:PEER_SERIES], outbreaks[:PEER_SERIES]]))
            peer_seconds.append(took / (2 * PEER_SERIES))
            for method, found in zip(("farringtonFlexible", "earsC"), peers, strict=True):
                _say(method, found[:PEER_SERIES], found[PEER_SERIES:], in_time[:PEER_SERIES])
    for weeks in (10, 26, 52):
        quiet, outbreaks, in_time = simulate("steady", SERIES, weeks)
        _say(f"steady, {weeks} weeks of past", daily_flags(quiet), daily_flags(outbreaks), in_time)
    if peer_seconds:
        quiet = simulate("steady", SERIES)[0]
        peer = "farringtonFlexible on its last 14", 1000 * float(np.mean(peer_seconds))
        took = 1000 * seconds(lambda: weekly_flags(quiet)) / SERIES
        report("All signs of a series' 222 weeks", took, "ms", beside=peer)
    else:
        print("Rscript was not found, so the peers were not run.")
    _texas()


if __name__ == "__main__":
    main()
