"""How high a seasonal series stands against its earlier seasons.

`year` finds where seasons start, `thresholds` judges the earlier ones, and `level` puts each day
between those thresholds. Nothing on a day rests on a later report.
"""

from models.seasons.level import Outset, SeasonLevel, levels, newest_outset, standing_level
from models.seasons.thresholds import FEWEST_SEASONS, MEM_SEASONS, Thresholds

__all__ = [
    "FEWEST_SEASONS",
    "MEM_SEASONS",
    "Outset",
    "SeasonLevel",
    "Thresholds",
    "levels",
    "newest_outset",
    "standing_level",
]
