"""Rates and indices in the guise of counts, so that a forecast does not depend on their unit."""

from dataclasses import replace

import numpy as np

from models.arrays import Floats, divide
from models.artefacts import Adjusted
from models.calendar import WEEK
from models.gaps import joined

# A rate's highest week or period is taken for this count. Its noise is judged from the series.
RECORD_AS_COUNT = 1000


def as_counts(counts: Adjusted) -> tuple[Adjusted, Floats]:
    """`counts` with each rate scaled, and each region's factor. True counts stay as they are."""
    if not counts.is_rate:
        return counts, np.ones(len(counts.new))
    daily = counts.period_days == 1
    record = np.fmax.reduce(counts.period_total, axis=-1, initial=0) * (WEEK if daily else 1)
    scale = divide(RECORD_AS_COUNT, record, otherwise=RECORD_AS_COUNT)
    factor = scale[:, None]
    # A day without a sample has a rate all the same.
    new = factor * (joined(counts.new, 2 * WEEK) if daily else counts.new)
    scaled = replace(
        counts,
        new=new,
        reported=new if daily else factor * counts.reported,
        period_total=new if daily else factor * counts.period_total,
        shortfall=factor * counts.shortfall,
    )
    return scaled, scale
