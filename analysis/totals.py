"""Cumulative counts, for the models that work on totals."""

import numpy as np

from analysis.series import Series
from models.arrays import Floats


def running_total(series: Series, raw: bool) -> Floats:
    """The totals as published, or else the sum of the adjusted counts; NaN where unknown."""
    if raw:
        return series.totals
    daily = series.curve(raw)
    return np.where(np.isnan(daily), np.nan, series.opening + np.nancumsum(daily))
