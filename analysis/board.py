"""One group of regions on the as-of date, for the watchboard."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from analysis import parameters as p
from analysis.parameter_kinds import Choice, Query
from analysis.regions import GROUPS, groups
from analysis.replay import replay_recent
from analysis.status import Crossing, Standing, Status, recent_crossings, standings
from data_cache.dataset import Dataset
from data_cache.subject import Subject

RECENT_DAYS = 14
MOST_LEADING = 5
# The chances of a surge that unusual counts, and an alert without such a chance, are ranked as.
UNUSUAL_URGENCY = 0.5
ALERT_URGENCY = 0.4
GROUP = Choice(
    name="group",
    label="Kind of region",
    help="Regions are ranked only among their own kind.",
    default="",
    choices=tuple(GROUPS.items()),
)


@dataclass(frozen=True)
class Board:
    """`started` pairs each recent alert that still stands with its region's standing now.

    `leading` has the few regions that most need a look, the most pressing first.
    """

    group: str
    as_of: date
    threshold: float
    standings: list[Standing]
    started: list[tuple[Crossing, Standing]]
    ended: list[Crossing]
    leading: list[Standing] = field(default_factory=list)
    subject: Subject = field(default_factory=Subject)
    has_releases: bool = False

    def days_in_status(self, standing: Standing) -> int | None:
        """None for a region that is not judged, whose run is not followed back through releases."""
        unfollowed = self.has_releases and standing.status >= Status.TOO_FEW_CASES
        return None if unfollowed else standing.days_in_status


def board(whole: Dataset, query: Query) -> Board:
    delay, threshold = p.DELTA.read(query), p.THRESHOLD.read(query)
    replay = replay_recent(whole, delay, threshold, p.AS_OF.read(query), RECENT_DAYS)
    available = groups(whole)
    group = GROUP.read(query)
    group = group if group in available else next(iter(available))
    now = {standing.region.name: standing for standing in standings(replay, available[group])}
    latest = {c.region.name: c for c in recent_crossings(replay, available[group], RECENT_DAYS)}
    recent = sorted(
        ((crossing, now[name]) for name, crossing in latest.items()),
        key=lambda pair: (pair[0].known_on, pair[1].weekly_cases or 0),
        reverse=True,
    )
    return Board(
        group=group,
        as_of=next(iter(now.values())).known_on,
        threshold=replay.threshold,
        standings=list(now.values()),
        started=[pair for pair in recent if pair[1].status is Status.GROWING],
        ended=[crossing for crossing, _ in recent if crossing.direction == "down"],
        leading=leading(now.values()),
        subject=replay.subject,
        has_releases=bool(whole.releases),
    )


def leading(among: Iterable[Standing], most: int = MOST_LEADING) -> list[Standing]:
    """The regions that most need a look, of those with a `concern`; the most pressing first."""
    return sorted((each for each in among if each.concern), key=priority, reverse=True)[:most]


def priority(standing: Standing) -> float:
    """How much a region needs a look: the chance of a surge, weighed by the size of the count."""
    urgency = standing.surge_chance or 0.0
    if standing.surge_chance is None and standing.status is Status.GROWING:
        urgency = ALERT_URGENCY
    count = standing.period_count or 0.0
    if standing.excess:
        rising = standing.status <= Status.LIKELY_GROWING
        urgency = max(urgency, UNUSUAL_URGENCY if rising or standing.small else ALERT_URGENCY / 2)
        # A small outbreak can have an empty week.
        count = max(count, standing.excess.observed / 4)
    return urgency * math.log(2 + count)
