"""How large a file may be. Each limit is checked before the memory that it guards is taken."""

from dataclasses import dataclass

from data_cache.reader.options import ReadError

MAX_BYTES = 250_000_000


class LimitError(ReadError):
    """The file is too large, so no other sheet or guess is worth trying."""


@dataclass(frozen=True)
class Limit:
    most: int
    unit: str
    remedy: str
    option: str | None = None

    def check(self, amount: int) -> None:
        if amount > self.most:
            raise LimitError(
                f"The file is over the limit of {self.most:,} {self.unit}. {self.remedy}",
                self.option,
            )


_LESS = "Keep only the columns, regions and dates that you need."

BYTES = Limit(MAX_BYTES, "bytes (250 MB), packed or unpacked", _LESS)
ROWS = Limit(5_000_000, "rows", _LESS)
COLUMNS = Limit(12_000, "columns", _LESS)
CELLS = Limit(60_000_000, "cells", _LESS)
UNEVEN_ROWS = Limit(200_000, "rows of uneven length", "Save it again from a spreadsheet.")
SPELLINGS = Limit(200_000, "different values in a column of dates, names or marked numbers", _LESS)
SHEET_CELLS = Limit(10_000_000, "cells in a workbook", "Save the sheet that you need as CSV.")
JSON_VALUES = Limit(15_000_000, "values in JSON", "Save it as CSV or Parquet.")
NESTING = Limit(16, "levels of nesting", "Save its table as plain records, or as CSV.")
REGIONS = Limit(
    10_000, "regions", "Choose a column of larger regions with --region-column.", "region_column"
)
DAYS = Limit(
    54_787,
    "days (150 years) from first date to last",
    "Look for a mistyped year, or set --date-format.",
    "date_format",
)
REGION_DAYS = Limit(12_000_000, "regions × days", f"Look for a mistyped year. {_LESS}")
