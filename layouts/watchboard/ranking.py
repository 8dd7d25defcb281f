"""The rows of the watchboard's table. The browser sorts, filters and draws them."""

from typing import Any

import numpy as np

from analysis import wording
from analysis.board import Board
from analysis.status import Status
from layouts.components import SYMBOLS, region_path

# These columns are left out where no region has a value.
_OPTIONAL = ("level", "surge", "incidence")


def ranking(board: Board) -> dict[str, Any]:
    """A cell that can be sorted is a pair of its value and its text. Totals go by name."""
    trends = np.round([standing.trend[::-3][::-1] for standing in board.standings], 2).tolist()
    rows: list[dict[str, Any]] = [
        {
            "name": s.region.name,
            "code": s.region.code,
            "path": region_path(s.region.name),
            "status": s.status.value,
            "unusual": s.unusual,
            "level": _cell(s.level.value or None, wording.level_name(s) or wording.UNKNOWN),
            "surge": _cell(s.surge_chance, wording.chance(s.surge_chance)),
            "rate": _cell(s.total_rate, wording.total_rate(s)),
            "interval": f"{s.low:.2f}–{s.high:.2f}" if s.low is not None else "",
            "chance": _cell(s.chance_growing, wording.chance(s.chance_growing)),
            "cases": _cell(s.period_count, wording.quantity(s.period_count, s.subject)),
            "change": _cell(wording.telling_change(s), wording.change(s)),
            "incidence": _cell(per_head := wording.per_100k(s), wording.incidence(per_head)),
            "days": _cell(days := board.days_in_status(s), wording.count(days)),
            "trend": trend,
        }
        for s, trend in zip(board.standings, trends, strict=True)
    ]
    empty = [name for name in _OPTIONAL if all(row[name][0] is None for row in rows)]
    if wording.period_word(board.subject) != "week":
        empty.append("trend")
    by_concern = "status" if "surge" in empty else "-surge"
    return {
        "statuses": [[SYMBOLS[status], status.label] for status in Status],
        "columns": [(name, title) for name, title in _titles(board).items() if name not in empty],
        "sort": "name" if board.group == "aggregate" else by_concern,
        "rows": rows,
    }


def _titles(board: Board) -> dict[str, str]:
    return {
        "name": "Region",
        "status": "Status",
        "surge": "Chance of a surge",
        "level": "Level",
        "cases": wording.count_label(board.subject),
        "change": f"In a {wording.period_word(board.subject)}",
        "incidence": "Per 100,000",
        "rate": "Γ (95% interval)",
        "trend": "Γ, last 8 weeks",
        "chance": "Chance that Γ\xa0>\xa01",
        "days": "Days in status",
    }


def _cell(value: float | None, text: str) -> tuple[float | None, str]:
    return None if value is None else round(value, 4), text
