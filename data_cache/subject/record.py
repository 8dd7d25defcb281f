"""The record that wording, axes and models read in place of a source's name."""

from dataclasses import dataclass
from typing import Literal, get_args

Measure = Literal["cases", "admissions", "detections", "deaths"]
Cadence = Literal["daily", "weekly", "monthly", "yearly"]
DatedBy = Literal["report", "onset", "specimen", "admission"]

MEASURES: tuple[Measure, ...] = get_args(Measure)
# The longest that a period of each cadence can be.
PERIOD_DAYS: dict[Cadence, int] = {"daily": 1, "weekly": 7, "monthly": 31, "yearly": 366}


@dataclass(frozen=True, kw_only=True)
class Subject:
    """What every region of a dataset reports. The defaults are daily cases of any disease."""

    # A key of `diseases.DISEASES`, or the operator's own name for one without a preset.
    disease: str | None = None
    # These override the preset's Δ and serial interval, in days.
    delta: int | None = None
    serial_mean: float | None = None
    serial_sd: float | None = None

    measure: Measure = "cases"
    # Set for a rate or an index, whose values are not counts of people.
    unit: str | None = None
    # False where regions test so differently that figures per head would mislead.
    per_head: bool = True

    cadence: Cadence = "daily"
    # The last day of a weekly series' weeks: 0 is Monday, 6 is Sunday.
    week_ends_on: int | None = None
    dated_by: DatedBy = "report"

    # The share of its final count that the newest period has when first published: the 10th, 50th
    # and 90th percentiles, for a total and for its parts.
    completeness_of_total: tuple[float, ...] | None = None
    completeness_of_parts: tuple[float, ...] | None = None
    # So many of the last days are known to be incomplete, by an unknown amount.
    incomplete_days: int = 0

    # The source writes zeros where it got no report.
    zero_filled: bool = False
    # The source will publish nothing more.
    archived: bool = False

    @property
    def is_rate(self) -> bool:
        return self.unit is not None

    @property
    def period_days(self) -> int:
        return PERIOD_DAYS[self.cadence]
