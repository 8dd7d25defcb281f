"""The few regions that most need a look, each with its reason. The overview shows them too."""

from collections.abc import Sequence

from dash import html

from analysis import wording
from analysis.status import Standing, Status
from layouts.components import Children, badge, link, region_path, tag


def leading_list(leading: Sequence[Standing], **query: str) -> html.Ol:
    """`query` goes into each link, for a page that is not of the regions' own source."""
    items = [
        html.Li(
            [
                html.P(
                    [link(one.region.name, region_path(one.region.name), **query), *marks(one)],
                    className="marks",
                ),
                html.P(wording.reason(one), className="reason"),
            ]
        )
        for one in leading
    ]
    return html.Ol(items, className="leading")


def none_leading(alerts: int) -> str:
    """Why no region is listed, though so many may be under alert."""
    if alerts:
        return "Wherever an alert still stands, the newest figures have fallen."
    return "No region with enough to judge is likely to surge, and none is unusually high."


def marks(standing: Standing, *, in_full: bool = True) -> list[Children]:
    """The status and whether counts are unusual; `in_full`, the level and their size too."""
    level = wording.level_name(standing)
    few = standing.small and standing.status < Status.TOO_FEW_CASES
    return [
        badge(standing.status),
        tag(f"{level} level") if level and in_full else None,
        tag("unusual", "unusual") if standing.unusual else None,
        tag("small numbers") if few and in_full else None,
    ]
