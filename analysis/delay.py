"""The delay Δ of a region, from a day on which its behaviour is known to have changed."""

from dataclasses import dataclass
from datetime import date

from analysis.memo import memoised
from analysis.parameter_kinds import Day
from analysis.parameters import DELTA
from analysis.series import Dated, Series
from analysis.subject import disease_of
from models.delay import DELAYS, REACH, fit_delay
from models.errors import ModelError

SWITCH_DAY = Day(
    name="switch_day",
    label="Switch day",
    help="The last day of the old behaviour, such as the day on which a lockdown began.",
)


@dataclass(frozen=True)
class Candidate:
    """The best single step in γ under one Δ, and the share of γ's variance that it explains."""

    delay: int
    rates: Dated
    last_old_day: date
    before: float
    after: float
    explained: float


@dataclass(frozen=True)
class Delay:
    """`delay` is None where there is no clear step; `reason` says what was found."""

    delay: int | None
    reason: str
    switch_day: date
    candidates: tuple[Candidate, ...]

    @property
    def closest(self) -> Candidate | None:
        """The clearest of the steps that lie nearest to the switch day."""
        return min(
            self.candidates,
            key=lambda step: (abs(step.last_old_day - self.switch_day), -step.explained),
            default=None,
        )


def require_daily_counts(series: Series) -> None:
    """Decline a series in which a change on one day cannot be seen."""
    series.require_counts("Finding Δ from a switch day")
    if (cadence := series.subject.cadence) != "daily":
        raise ModelError(f"Δ cannot be found this way: {cadence} counts show no switch on one day.")


@memoised(1)
def delay_from_switch(series: Series, raw: bool, switch_day: date) -> Delay:
    require_daily_counts(series)
    day = series.dataset.day_of(switch_day)
    longest = min(max(DELAYS[-1], 2 * disease_of(series.subject).delta), int(DELTA.high))
    fit = fit_delay(
        series.daily(raw),
        day,
        from_zero=bool(series.counts.from_zero),
        delays=range(1, longest + 1),
    )
    candidates = tuple(
        Candidate(
            delay=step.delay,
            rates=series.dated(step.rates.copy(), day - REACH),
            last_old_day=series.dataset.date_of(step.last_old_day),
            before=step.before,
            after=step.after,
            explained=step.explained,
        )
        for step in fit.candidates
    )
    return Delay(fit.delay, fit.reason, switch_day, candidates)
