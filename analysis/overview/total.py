"""Where a source stands as a whole, apart from the regions that make it up."""

from analysis import parameters as p
from analysis import regions
from analysis.parameter_kinds import Query
from analysis.replay import replay_all
from analysis.status import Standing, standings
from data_cache.dataset import Dataset


def total_standing(whole: Dataset, query: Query) -> Standing | None:
    """From the replay that the watchboard uses; None for a source that has no total."""
    if (row := regions.whole(whole)) is None:
        return None
    replay = replay_all(whole, p.DELTA.read(query), p.THRESHOLD.read(query), p.AS_OF.read(query))
    return standings(replay, [row])[0]
