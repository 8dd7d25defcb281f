"""One source in a few figures: its total, its curve and the regions that most need a look."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from analysis import regions
from analysis.board import leading
from analysis.memo import memoised
from analysis.nowcast.remarks import cautions
from analysis.overview.curve import YearCurve, year_curve
from analysis.parameters import THRESHOLD
from analysis.replay import replay_recent, replay_region
from analysis.series import Series, cut
from analysis.status import Standing, Status, standings
from analysis.subject import disease_of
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
def glance(whole: Dataset, as_of: date, with_regions: bool = True) -> Glance:
    """The watchboard's own figures for that date, under the source's own disease.

    Without `with_regions`, a source that has a total is judged by that alone, which is far quicker.
    """
    settings = disease_of(whole.subject).delta, THRESHOLD.default, as_of
    row, (group, rows) = regions.whole(whole), next(iter(regions.groups(whole).items()))
    total: Standing | None
    if row is not None and (rows == [row] or not with_regions):
        parts, total = list[Standing](), standings(replay_region(Series(whole, row), *settings))[0]
    else:
        # Only the present is shown, so no release is replayed that it does not depend on.
        replay = replay_recent(whole, *settings, days=0)
        parts, total = standings(replay, rows), None if row is None else standings(replay, [row])[0]
    statuses = [each.status for each in parts]
    if row is None:
        row = rows[int(np.argmax([each.period_count or 0 for each in parts]))]
    reports = [each.last_report for each in (total, *parts) if each and each.last_report]
    known = cut(whole, as_of)
    return Glance(
        total=total,
        curve=year_curve(Series(known, row)),
        group=group,
        reporting=len(statuses) - statuses.count(Status.NO_RECENT_DATA),
        alerts=statuses.count(Status.GROWING),
        leading=tuple(leading(parts, MOST_LEADING)),
        last_report=max(reports, default=None),
        revised=known.revised,
        cautions=tuple(cautions(known, regions.reporting(known))),
    )
