"""What earlier years say of each period: the usual curve, and the turn of the year."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, divide, shift
from models.forecast.periodic.averages import (
    Neighbours,
    earlier_years,
    fading_sum,
    known_or_zero,
    smoothed,
)
from models.forecast.periodic.counts import PeriodCounts

STEEPEST_GROWTH = 1.5
# The weeks on either side of the turn of the year, through which a parabola is laid.
FLANK_WEEKS = 4
# The share of earlier years' turn that is expected again, and of a region's own departure from it.
TURN_KEPT, OWN_TURN_KEPT = 0.9, 0.4
# Seasonality starts at this, worth so many weeks of evidence, which fades with this half-life.
PRIOR_SEASONALITY, PRIOR_WEEKS, EVIDENCE_WEEKS = 0.5, 20, 150
# In seasons a region's own past counts as much as a fairly close neighbour's.
OWN_SEASONS = 0.5


@dataclass(frozen=True)
class UsualSeason:
    """Log counts and their growth in earlier years, up to a year after the last period.

    `growth` is that of a region and its neighbours, `broad_growth` the same smoothed over months,
    and `own_growth` the region's departure from it. All three shrink where `experience`, from 0 to
    1, is low. `seasonality`, which ends with the counts, is the correlation so far between the
    usual growth and the growth that came.
    """

    level: Floats
    growth: Floats
    broad_growth: Floats
    own_growth: Floats
    experience: Floats
    seasonality: Floats


def year_end_bumps(
    logs: Floats, counts: PeriodCounts, neighbours: Neighbours, precision: Floats
) -> Floats:
    """How far log counts at each turn of the year lay from the curve around it.

    Gatherings lift admissions and closed offices lower reports, on the same dates each year, while
    the season around them comes early or late. It is 0 at other times, and NaN until known.
    """
    marked = counts.year_end
    bumps = np.tile(np.where(marked, np.nan, 0), (len(logs), 1))
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    for first, after in edges.reshape(-1, 2):
        if first >= FLANK_WEEKS and after + FLANK_WEEKS <= len(marked):
            inside = np.arange(after - first)
            flanks = np.r_[-FLANK_WEEKS:0, len(inside) : len(inside) + FLANK_WEEKS]
            through = np.vander(inside, 3) @ np.linalg.pinv(np.vander(flanks, 3))
            bumps[:, first:after] = logs[:, first:after] - logs[:, first + flanks] @ through.T
    bumps = np.clip(bumps, -1, 1)
    shared = neighbours.mean(bumps, precision, OWN_SEASONS)
    return shared + OWN_TURN_KEPT * precision * (bumps - shared)


def expected_bumps(bumps: Floats, counts: PeriodCounts) -> Floats:
    """The bump that earlier years predict, up to a year ahead; NaN where they say nothing."""
    return TURN_KEPT * earlier_years(bumps, counts.per_year)[0]


def usual_season(
    logs: Floats, counts: PeriodCounts, neighbours: Neighbours, precision: Floats, size: Floats
) -> UsualSeason:
    """The seasons of `logs`, which are free of bumps. Regions lend in proportion to `size`."""
    growth = np.clip(logs - shift(logs, 1), -STEEPEST_GROWTH, STEEPEST_GROWTH)
    # A year's count has no time of year.
    hidden = 0 if counts.per_year > 1 else np.nan
    own, years = earlier_years(growth + hidden, counts.per_year)
    experience = neighbours.mean(years, size, OWN_SEASONS)
    experience = experience / (experience + 0.5)
    shared = neighbours.mean(own, size, OWN_SEASONS)
    close, broad = (smoothed(shared, counts.weeks(weeks)) for weeks in (4, 9))
    # Fourth roots let a large season count for more than logarithms would, but not for all.
    roots = earlier_years(np.exp(logs / 4) + hidden, counts.per_year)[0]
    seen = np.where(experience > 0.2, broad, np.nan)[:, : logs.shape[-1]]
    return UsualSeason(
        level=4 * np.log(smoothed(roots, counts.weeks(4))),
        growth=close * experience,
        broad_growth=broad * experience,
        own_growth=known_or_zero(smoothed(own, counts.weeks(4)) - close) * experience * (years > 0),
        experience=experience,
        seasonality=_seasonality(logs, seen, counts, neighbours, precision, size),
    )


def _seasonality(
    logs: Floats,
    usual_growth: Floats,
    counts: PeriodCounts,
    neighbours: Neighbours,
    precision: Floats,
    size: Floats,
) -> Floats:
    month = round(counts.weeks(4))
    came = np.clip(logs - shift(logs, month), -3, 3)
    usual = sum((shift(usual_growth, lag) for lag in range(1, month)), usual_growth)
    weights = np.where(np.isnan(came + usual), np.nan, precision)

    def so_far(values: Floats | float) -> Floats:
        total = fading_sum(values * weights, counts.weeks(EVIDENCE_WEEKS))
        return neighbours.mean(total, size, OWN_SEASONS)

    correlation = divide(so_far(came * usual), np.sqrt(so_far(came**2) * so_far(usual**2)), 0)
    evidence, prior = so_far(1), counts.weeks(PRIOR_WEEKS)
    return np.clip((correlation * evidence + PRIOR_SEASONALITY * prior) / (evidence + prior), 0, 1)
