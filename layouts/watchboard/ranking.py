"""The rows of the watchboard's table. The browser sorts, filters and draws them."""

from typing import Any

import numpy as np

from analysis import wording
from analysis.board import Board
from analysis.status import Status
from layouts.components import SYMBOLS, region_path


def ranking(board: Board) -> dict[str, Any]:
    """A cell that can be sorted is a pair of its value and its text."""
    trends = np.round([standing.trend[::-3][::-1] for standing in board.standings], 2).tolist()
    rows = [
        {
            "name": s.region.name,
            "code": s.region.code,
            "path": region_path(s.region.name),
            "status": s.status.value,
            "rate": _cell(s.total_rate, wording.total_rate(s)),
            "interval": f"{s.low:.2f}–{s.high:.2f}" if s.low is not None else "",
            "chance": _cell(s.chance_growing, wording.chance(s.chance_growing)),
            "cases": _cell(s.weekly_cases, wording.count(s.weekly_cases)),
            "incidence": _cell(s.weekly_per_100k, wording.decimal(s.weekly_per_100k, 1)),
            "days": _cell(s.days_in_status, f"{s.days_in_status:,}"),
            "trend": trend,
        }
        for s, trend in zip(board.standings, trends, strict=True)
    ]
    return {"statuses": [[SYMBOLS[status], status.label] for status in Status], "rows": rows}


def _cell(value: float | None, text: str) -> tuple[float | None, str]:
    return None if value is None else round(value, 4), text
