"""What is new to a subscriber: how things stand now, less what they have been told."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from analysis.board import priority
from analysis.notify.sent import Told
from analysis.status import Crossing, Standing, Status


@dataclass(frozen=True)
class Situation:
    """A watched source as it stands. Without any copy of it there are no standings.

    `source` is its name in URLs, and `topic` says what it counts. `failure` says why its last
    refresh failed, and `stale_since` is the day of its last report, if that is too long ago.
    """

    source: str
    title: str
    topic: str = ""
    known_on: date | None = None
    standings: Sequence[Standing] = ()
    crossings: Sequence[Crossing] = ()
    failure: str | None = None
    stale_since: date | None = None


@dataclass(frozen=True)
class RegionNews:
    standing: Standing
    alert_started: bool
    alert_ended: bool
    became_unusual: bool


@dataclass(frozen=True)
class News:
    """`regions` has the most pressing first. `told` is what the subscriber knows after it."""

    regions: list[RegionNews]
    failed: bool
    went_stale: bool
    recovered: bool
    told: Told

    def __bool__(self) -> bool:
        return bool(self.regions) or self.failed or self.went_stale or self.recovered


def news_of(now: Situation, told: Told) -> News:
    """An alert that came and went between two runs is no news, and neither is an earlier date."""
    if now.known_on and told.known_on and now.known_on < told.known_on:
        return News([], failed=False, went_stale=False, recovered=False, told=told)
    alerts, unusual, regions = dict(told.alerts), dict(told.unusual), []
    last_end = {c.region.name: c.known_on for c in now.crossings if c.direction == "down"}
    for standing in now.standings:
        name, excess = standing.region.name, standing.excess
        alert_seen, unusual_seen = alerts.pop(name, None), unusual.pop(name, None)
        alert = standing.status is Status.GROWING
        item = RegionNews(
            standing,
            alert_started=alert and (not alert_seen or last_end.get(name, date.min) > alert_seen),
            alert_ended=bool(alert_seen) and not alert,
            became_unusual=excess is not None and (not unusual_seen or excess.since > unusual_seen),
        )
        if item.alert_started or item.alert_ended or item.became_unusual:
            regions.append(item)
        if alert:
            alerts[name] = standing.known_on
        if excess:
            unusual[name] = standing.known_on
    regions.sort(key=_urgency, reverse=True)
    failing, stale = now.failure is not None, now.stale_since is not None
    after = Told(now.known_on or told.known_on, alerts, unusual, failing, stale)
    return News(
        regions,
        failed=failing and not told.failing,
        went_stale=stale and not told.stale,
        recovered=(told.failing or told.stale) and not (failing or stale),
        told=after if now.known_on else replace(after, stale=told.stale),
    )


def _urgency(item: RegionNews) -> tuple[bool, float]:
    return item.alert_started or item.became_unusual, priority(item.standing)
