"""A region's level against its earlier seasons, and those seasons side by side."""

from analysis.seasons.overlay import Season, Seasons, season_start, seasons_of, wave_start
from models.seasons import SeasonLevel

__all__ = ["Season", "SeasonLevel", "Seasons", "season_start", "seasons_of", "wave_start"]
