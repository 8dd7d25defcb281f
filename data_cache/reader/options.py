"""What a user can tell the reader, and how the reader asks for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

from data_cache.errors import DataError
from data_cache.reader.text import quoted

Counting = Literal["daily", "cumulative"]
# What the cells of a file are: counts of either kind, single cases, or a rate or index.
Content = Literal["daily", "cumulative", "rows", "rate"]
Mark = Literal[".", ","]

MAX_OPTION_LENGTH = 300
MAX_POPULATION = 1e11
MAX_CONDITIONS = 20

_WHOLE_NUMBERS = {"year": (1801, 2199), "incomplete_days": (0, 366)}


@dataclass(frozen=True)
class RowChoice:
    """A column by whose `values` `--where` can pick rows. `chosen` is empty if all are in use."""

    column: str
    values: tuple[str, ...]
    chosen: tuple[str, ...] = ()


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
        choices: tuple[RowChoice, ...] = (),
    ) -> None:
        super().__init__(message)
        self.option = option
        self.columns = columns
        self.sheets = sheets
        self.sheet = sheet
        self.choices = choices


class EmptyError(ReadError):
    """There are no rows."""


class NoCountsError(ReadError):
    """The table holds something other than counts, so another sheet may still hold those."""


class RateError(NoCountsError):
    """The values are rates."""

    def __init__(self, finding: str, other_way: str) -> None:
        super().__init__(
            f"{finding} Follow them in their own unit with --counts rate, or {other_way}.", "counts"
        )


@dataclass(frozen=True)
class ReadOptions:
    """Each field overrides one guess, and has the flag of the same name.

    `counts="daily"` means new cases since the previous row, be it a day or a week earlier.
    `date_format` is a `strptime` pattern, `day-first` or `month-first`.
    `where` keeps the rows that meet its conditions, each `COLUMN=VALUE`: any of those on one
    column, and all columns. `year` is that of the earliest date, where dates have none.
    `incomplete_days` says how many of the newest days still wait for late reports.
    """

    date_column: str | None = None
    region_column: str | None = None
    cases_column: str | None = None
    counts: Content | None = None
    date_format: str | None = None
    sheet: str | None = None
    decimal: Mark | None = None
    encoding: str | None = None
    population: float | None = None
    where: tuple[str, ...] = ()
    year: int | None = None
    incomplete_days: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "where", _conditions(self.where))
        for name, value in vars(self).items():
            flag = f"--{name.replace('_', '-')}"
            if value is None or name in ("population", "where"):
                continue
            if name in _WHOLE_NUMBERS:
                low, high = _WHOLE_NUMBERS[name]
                if (
                    isinstance(value, bool)
                    or not isinstance(value, int)
                    or not low <= value <= high
                ):
                    raise ReadError(f"{flag} must be a whole number from {low} to {high}.", name)
            elif not _is_short_text(value):
                raise ReadError(
                    f"{flag} must be text of at most {MAX_OPTION_LENGTH} characters.", name
                )
        if self.counts not in (None, *get_args(Content)):
            raise ReadError(
                f"--counts must be daily or cumulative, rows or rate, not {quoted(self.counts)}.",
                "counts",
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


def _conditions(where: object) -> tuple[str, ...]:
    """Also from one condition, a list or a mapping, as JSON, TOML and Python callers give them."""
    if isinstance(where, dict):
        where = [f"{column}={value}" for column, value in where.items()]
    given: Sequence[Any] = where if isinstance(where, list | tuple) else [where] if where else []
    if len(given) > MAX_CONDITIONS:
        raise ReadError(f"--where takes at most {MAX_CONDITIONS} conditions.", "where")
    for condition in given:
        if not _is_short_text(condition) or "=" not in condition[1:]:
            raise ReadError(
                f"--where must be COLUMN=VALUE, in at most {MAX_OPTION_LENGTH} characters, not "
                f"{quoted(condition)}.",
                "where",
            )
    return tuple(given)


def _is_short_text(value: object) -> bool:
    return (
        isinstance(value, str)
        and len(value) <= MAX_OPTION_LENGTH
        and value.encode(errors="ignore").decode() == value
    )
