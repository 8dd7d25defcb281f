"""How far the total can go under the γ of a what-if."""

from datetime import date, timedelta

import numpy as np

from analysis.series import Series
from analysis.what_ifs import DAYS_AHEAD, HitWhatIf, projected_from, totals_ending_as_reported
from models.dynamics import total_bounds
from models.hit import project
from models.limits import MOST_CASES


def total_range(
    series: Series, delay: int, raw: bool, what_if: HitWhatIf
) -> tuple[date, float, float]:
    """The day four weeks after the chosen γ shows in cases, and the least and most T by then."""
    last_report = what_if.cases.start - timedelta(days=1)
    last = series.dataset.day_of(last_report)
    totals = totals_ending_as_reported(series, projected_from(series, raw)[: last + 1], last)
    waiting = (what_if.starts_on - what_if.daily_rate.start).days
    meanwhile = project(totals, [min(what_if.current_rate, 100)] * waiting, delay)
    totals = np.concatenate([totals, np.minimum(meanwhile, MOST_CASES)])
    least, most = total_bounds(totals, min(what_if.chosen_rate, MOST_CASES), delay, DAYS_AHEAD)
    return last_report + timedelta(days=waiting + DAYS_AHEAD), float(least[-1]), float(most[-1])
