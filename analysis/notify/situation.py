"""How the regions of a subscription stand, and how its source is doing."""

from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

from analysis.notify.news import Situation
from analysis.notify.subscriptions import Subscription
from analysis.sources import LOCAL, SAMPLES, open_data, stale_after_days
from analysis.sources.names import names_a_path
from analysis.status import recent_crossings, standings
from analysis.subject import words
from analysis.tables import Selection
from data_cache import cache
from data_cache.catalogue import declaration_of
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.reader import ReadOptions
from data_cache.remotes import Source
from data_cache.settings import Settings
from data_cache.upkeep.losses import last_report


def watched(subscription: Subscription, settings: Settings) -> str:
    """The name of its source, or the path of its file."""
    return subscription.data or settings.data or "jhu"


def is_downloaded(data: str, settings: Settings) -> bool:
    return data not in SAMPLES and not names_a_path(replace(settings, data=data))


def situation_of(
    subscription: Subscription,
    settings: Settings,
    as_of: date | None,
    download: Callable[[Source], Dataset],
) -> Situation:
    """A source that cannot be had is part of the situation. A mistaken name raises an error."""
    data = watched(subscription, settings)
    declared = declaration_of(data, settings) if is_downloaded(data, settings) else None
    name = data if declared or data in SAMPLES else LOCAL
    try:
        dataset = open_data(replace(settings, data=data), ReadOptions(), download, lambda _: None)
    except DataError as error:
        return Situation(name, declared.title if declared else Path(data).name, failure=str(error))

    query = subscription.query | ({"as_of": str(as_of)} if as_of else {})
    selection = Selection.of(dataset, subscription.regions, query, lambda _: None)
    replay, subject = selection.replay(), selection.dataset.subject
    last_day, today = last_report(selection.dataset), as_of or datetime.now(UTC).date()
    oldest_days = stale_after_days(subject, declared.renewed_days if declared else 0)
    stale = (today - last_day).days > oldest_days and data not in SAMPLES
    return Situation(
        source=name,
        title=declared.title if declared else dataset.title,
        topic=words(subject).topic,
        known_on=selection.dataset.end,
        standings=standings(replay, selection.rows),
        crossings=recent_crossings(replay, selection.rows),
        failure=cache.state(declared, settings).failure if declared else None,
        stale_since=last_day if stale else None,
    )
