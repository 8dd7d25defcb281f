"""Meilijson's Table 1, with its own removal rates and windows, and from the counts alone."""

from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from analysis.errors import or_reason
from analysis.papers.check import Check, Paper, Study
from analysis.series import Series
from models.isps import Isps, fit_isps_as_published

_WRITTEN = date(2020, 8, 15)


@dataclass(frozen=True)
class _Row:
    """α, its printed error, Kβ, the removal rate g, K, (M1, M2) and the report delay."""

    region: str
    exponent: float
    error: float
    force: float
    removal_rate: float
    size: float
    window: tuple[int, int]
    delay: int
    most_shifts: int = 10


_TABLE = (
    _Row("Brazil", 0.8323, 0.0737, 0.8282, 0.0643, 9_600_000, (42, 170), 3),
    _Row("Israel", 0.9141, 0.1019, 0.4675, 0.0555, 17_100, (40, 122), 11),
    _Row("United States", 0.7516, 0.0775, 2.2773, 0.0099, 2_240_000, (40, 136), 10),
    _Row("Germany", 0.7680, 0.0768, 2.1045, 0.0841, 218_300, (40, 143), 5),
    _Row("Italy", 0.6984, 0.0605, 5.0417, 0.0370, 255_000, (40, 170), 5),
    _Row("Switzerland", 0.8058, 0.0860, 1.4178, 0.1242, 35_500, (40, 140), 8, most_shifts=1),
)
_MISPRINTS = {("Italy", "α"): "A misprint: 0.6584 fits the rest of the row."}
_REVISED = "The paper used the counts as they stood on 2020-08-15; later revisions differ."


def _parameters(row: _Row, fit: Isps) -> list[Check]:
    return [
        Check("α", row.exponent, fit.regression.exponent),
        Check("Kβ", row.force, fit.regression.force),
        Check("K", row.size, fit.regression.size),
    ]


def _as_printed(row: _Row, series: Series) -> list[Check]:
    fit = fit_isps_as_published(series.totals, removal_rate=row.removal_rate, window=row.window)
    remark = "This is α/(r·√(N − 1)), not the least-squares error."
    return [
        *_parameters(row, fit),
        Check("SE α", row.error, fit.regression.published_error, remark),
    ]


def _automatic(row: _Row, series: Series) -> list[Check]:
    data = series.dataset
    deaths, recovered = (c if c is None else c[series.row] for c in (data.deaths, data.recovered))
    fit = fit_isps_as_published(series.totals, deaths, recovered, most_shifts=row.most_shifts)
    checks = [*_parameters(row, fit), Check("g", row.removal_rate, fit.removal.rate)]
    if row.region == "Israel":
        checks = [replace(check, remark="This row does not reproduce.") for check in checks]
    delay = fit.removal.calibration.delay if fit.removal.calibration else None
    remark = "" if delay == row.delay else "Does not reproduce."
    return [*checks, Check("report delay", row.delay, delay, remark)]


def _checks(row: _Row, series: Series, revised: bool) -> list[Check]:
    found = []
    for way, compute in (("printed g and window", _as_printed), ("counts alone", _automatic)):
        checks, reason = or_reason(partial(compute, row, series))
        for check in checks or [Check("α", row.exponent, None, reason)]:
            misprint = _MISPRINTS.get((row.region, check.quantity))
            remark = " ".join(filter(None, (misprint, check.remark, _REVISED if revised else "")))
            quantity = f"{row.region}: {check.quantity} from the {way}"
            found.append(replace(check, quantity=quantity, remark=remark))
    return found


PAPER = Paper(
    "Meilijson", studies=tuple(Study(row.region, _WRITTEN, partial(_checks, row)) for row in _TABLE)
)
