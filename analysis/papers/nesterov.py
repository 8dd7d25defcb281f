"""Nesterov's Belgian case study, and its sequel on the total infection rate."""

from datetime import date

import numpy as np

from analysis.indicators import indicators
from analysis.papers.check import Check, Paper, Study
from analysis.series import Dated, Series
from data_cache import belgium
from models.delay import fit_delay
from models.hit import project, reconstruct
from models.regimes import fit_regimes

_DELAY = 10
_LOCKDOWN = date(2020, 3, 19)
_LAST_REPORT, _LAST_KNOWN = date(2020, 7, 18), date(2020, 7, 8)


def _belgium() -> list[Check]:
    totals = np.array(belgium.TOTALS, float)
    new, lockdown = np.diff(totals, prepend=0), (_LOCKDOWN - belgium.START).days
    rates = Dated(belgium.START, reconstruct(new, _DELAY).daily_rate)
    printed_rates = {
        _LOCKDOWN: 0.223,
        date(2020, 4, 1): 0.097,
        date(2020, 4, 26): 0.052,
        date(2020, 5, 21): 0.089,
    }
    # The paper's first projection keeps γ = 0.11 from the reports up to 29 March.
    projected = Dated(date(2020, 3, 30), project(totals[:29], [0.11] * 9, _DELAY))
    fit = fit_regimes(totals, _DELAY, start=lockdown + 1)
    return [
        Check("Δ from the lockdown of 2020-03-19", 10, fit_delay(new, lockdown).delay),
        Check("mean γ of 1 to 18 March", 0.243, float(rates.values[:lockdown].mean())),
        *(Check(f"γ on {day}", rate, rates.on(day)) for day, rate in printed_rates.items()),
        *(
            Check(f"projected total on {day} at γ = 0.11", total, projected.on(day))
            for day, total in ((date(2020, 4, 1), 13991), (date(2020, 4, 7), 22040))
        ),
        Check(
            "typical error of the projected total, in %",
            0.5,
            100 * fit.median_error,
            "Printed as an upper limit. Ours is the median under automatic regimes; "
            "both are fits with hindsight.",
        ),
    ]


def _holders(region: str, *printed: tuple[date | None, float, str]) -> Study:
    """H on each day, where None stands for the day of its peak in the spring."""

    def checks(series: Series, _: bool) -> list[Check]:
        holders = indicators(series, _DELAY, True).holders.value
        peak = float(np.nanmax(holders.between(holders.start, date(2020, 5, 1)).values))
        return [
            Check(f"{region}: H on {day}", value, holders.on(day), remark)
            if day
            else Check(f"{region}: highest H of the spring", value, peak, remark)
            for day, value, remark in printed
        ]

    return Study(region, _LAST_REPORT, checks)


_ROUND = "Printed as a round figure."

BELGIUM = Paper("Nesterov, Belgium", _belgium)
TOTAL_RATE = Paper(
    "Nesterov, total rate",
    studies=(
        _holders("Germany", (_LAST_KNOWN, 4000, _ROUND)),
        _holders("Italy", (None, 55_000, _ROUND), (_LAST_KNOWN, 2000, _ROUND)),
        _holders("Israel", (None, 5800, _ROUND), (_LAST_KNOWN, 15_000, _ROUND)),
        _holders("Japan", (_LAST_KNOWN, 4000, _ROUND)),
        _holders("Spain", (None, 78_000, _ROUND), (_LAST_KNOWN, 8000, _ROUND)),
        _holders("Brazil", (_LAST_KNOWN, 375_000, "Printed as 350 to 400 thousand.")),
        _holders("United States", (_LAST_KNOWN, 600_000, "Printed as over 600 thousand.")),
        _holders("World", (_LAST_KNOWN, 2_100_000, _ROUND)),
    ),
)
