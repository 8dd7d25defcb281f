"""What a user can tell the reader, and how the reader asks for it."""

from dataclasses import dataclass
from typing import Literal

from data_cache.errors import DataError
from data_cache.reader.text import quoted

Counting = Literal["daily", "cumulative"]
Mark = Literal[".", ","]

MAX_OPTION_LENGTH = 300
MAX_POPULATION = 1e11


class ReadError(DataError):
    """A refusal, with what had been seen of the file so that a page can still offer its controls.

    `option` is the field of `ReadOptions` that settles it, if one does.
    """

    def __init__(
        self,
        message: str,
        option: str | None = None,
        columns: tuple[str, ...] = (),
        sheets: tuple[str, ...] = (),
        sheet: str | None = None,
    ) -> None:
        super().__init__(message)
        self.option = option
        self.columns = columns
        self.sheets = sheets
        self.sheet = sheet


@dataclass(frozen=True)
class ReadOptions:
    """Each field overrides one guess, and has the flag of the same name.

    `counts="daily"` means new cases since the previous row, be it a day or a week earlier.
    `date_format` is a `strptime` pattern, `day-first` or `month-first`.
    """

    date_column: str | None = None
    region_column: str | None = None
    cases_column: str | None = None
    counts: Counting | None = None
    date_format: str | None = None
    sheet: str | None = None
    decimal: Mark | None = None
    encoding: str | None = None
    population: float | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name != "population" and value is not None and not _is_short_text(value):
                raise ReadError(
                    f"--{name.replace('_', '-')} must be text of at most {MAX_OPTION_LENGTH} "
                    "characters.",
                    name,
                )
        if self.counts not in (None, "daily", "cumulative"):
            raise ReadError(
                f"--counts must be daily or cumulative, not {quoted(self.counts)}.", "counts"
            )
        if self.decimal not in (None, ".", ","):
            raise ReadError(f"--decimal must be . or , but is {quoted(self.decimal)}.", "decimal")
        people = self.population
        if people is not None and not (
            isinstance(people, int | float) and 1 <= people <= MAX_POPULATION
        ):
            raise ReadError(
                f"--population must be a number from 1 to {MAX_POPULATION:,.0f}.", "population"
            )


def _is_short_text(value: object) -> bool:
    return (
        isinstance(value, str)
        and len(value) <= MAX_OPTION_LENGTH
        and value.encode(errors="ignore").decode() == value
    )
