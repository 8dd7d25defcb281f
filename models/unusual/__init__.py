"""Counts that are higher than a region's own past makes plausible.

The count of the last one, two and four weeks (or the last month or year) is set against a negative
binomial with the mean and scatter of reference periods: those of the last two years, and those at
the same time of earlier years. It follows Farrington et al. (1996) in that, but takes moments
where they fit a regression, so that every day of every region can be judged at once.
"""

from models.unusual.spells import Aberrations, find_unusual

__all__ = ["Aberrations", "find_unusual"]
