"""Where a source stands as a whole, apart from the regions that make it up."""

from analysis import parameters as p
from analysis import regions
from analysis.board import RECENT_DAYS
from analysis.parameter_kinds import Query
from analysis.replay import replay_recent
from analysis.status import Standing, standings
from data_cache.dataset import Dataset


def total_standing(whole: Dataset, query: Query) -> Standing | None:
    """From the replay that the watchboard uses; None for a source that has no total."""
    if (row := regions.whole(whole)) is None:
        return None
    settings = p.DELTA.read(query), p.THRESHOLD.read(query), p.AS_OF.read(query)
    return standings(replay_recent(whole, *settings, RECENT_DAYS), [row])[0]
