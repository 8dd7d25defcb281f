"""One source in a few figures: its total, its curve and the regions that most need a look."""

from dataclasses import dataclass
from datetime import date

from analysis import regions
from analysis.board import board
from analysis.memo import memoised
from analysis.nowcast.remarks import cautions
from analysis.overview.curve import YearCurve, year_curve
from analysis.overview.total import total_standing
from analysis.parameters import AS_OF
from analysis.series import Series, cut
from analysis.status import Standing, Status
from analysis.subject import with_defaults
from data_cache.dataset import Dataset

MOST_LEADING = 3


@dataclass(frozen=True)
class Glance:
    """`total` is None for a source without one; the curve is then that of its largest region.

    Of the regions in the watchboard's first `group`, `reporting` have recent data, and `alerts` of
    those are under alert. `revised` says that no release is as old as the date, and `cautions` are
    warnings about the newest reports.
    """

    total: Standing | None
    curve: YearCurve | None
    group: str
    reporting: int
    alerts: int
    leading: tuple[Standing, ...]
    last_report: date | None
    revised: bool
    cautions: tuple[str, ...]


@memoised(4)
def glance(whole: Dataset, as_of: date) -> Glance:
    """The watchboard's own figures for that date, under the source's own disease."""
    query = with_defaults(whole, {AS_OF.name: as_of.isoformat()})
    shown, total = board(whole, query), total_standing(whole, query)
    parts = [each for each in shown.standings if total is None or each.region != total.region]
    statuses = [each.status for each in parts]
    if (row := regions.whole(whole)) is None:
        row = regions.find(whole, max(parts, key=lambda each: each.period_count or 0).region.name)
    reports = [each.last_report for each in (total, *parts) if each and each.last_report]
    known = cut(whole, as_of)
    return Glance(
        total=total,
        curve=year_curve(Series(known, row)),
        group=shown.group,
        reporting=len(statuses) - statuses.count(Status.NO_RECENT_DATA),
        alerts=statuses.count(Status.GROWING),
        leading=tuple(shown.leading[:MOST_LEADING]) if parts else (),
        last_report=max(reports, default=None),
        revised=known.revised,
        cautions=tuple(cautions(known, regions.reporting(known))),
    )
