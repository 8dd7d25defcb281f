"""Homem's three runs, which are also examples on the scenarios page."""

from analysis.papers.check import Check, Paper
from analysis.scenarios.board import PRESET, Board
from analysis.scenarios.comparison import compare
from analysis.scenarios.run import Run


def _runs(preset: str) -> list[Run]:
    return [entry.run for entry in compare(Board({PRESET.name: preset})).entries]


def _gaussian(name: str, run: Run, peak_day: int, *printed: float) -> list[Check]:
    peak, transmissions, recoveries, deaths = printed
    outcome = run.outcome
    counted = "The printed figure includes the 4 initial cases."
    return [
        Check(f"{name}: peak day", peak_day, outcome.peak_day),
        Check(f"{name}: peak of active cases", peak, outcome.peak),
        Check(f"{name}: transmissions", transmissions, outcome.transmissions, counted),
        Check(f"{name}: recoveries", recoveries, outcome.recoveries),
        Check(f"{name}: deaths", deaths, float(outcome.deaths[-1])),
    ]


def _checks() -> list[Check]:
    (free, contained), (fixed,) = _runs("containment"), _runs("fixed")
    threshold = 100 * fixed.scenario.immunity_threshold
    return [
        *_gaussian("free epidemic", free, 49, 9158122.132, 10270507.201, 9962389.118, 308115.127),
        *_gaussian("containment", contained, 33, 18161.207, 34881.887, 33642.307, 1040.484),
        Check("fixed duration: R0", 1.353, fixed.scenario.reproduction),
        Check(
            "fixed duration: immunity threshold, in %",
            26.09,
            threshold,
            "The printed figure follows from R0 rounded to 1.353.",
        ),
        Check("fixed duration: transmissions", 4758850, fixed.outcome.transmissions),
        Check(
            "fixed duration: deaths",
            2372,
            float(fixed.outcome.deaths[-1]),
            "Does not follow from the printed death rate of 0.05%.",
        ),
    ]


PAPER = Paper("Homem", _checks)
