"""Python values as the text that parameters read, and tables as a notebook wants them."""

import difflib
import logging
from collections.abc import Iterable, Sequence
from datetime import date, datetime

import pandas as pd

DateLike = date | str | None
Regions = str | Sequence[str] | None

_DATE_COLUMNS = {
    *("date", "as_of", "since", "known_on", "infection_day"),
    *("reference_date", "target_end_date", "last_day"),
}

log = logging.getLogger("hitwatch")


def query_of(**values: object) -> dict[str, str]:
    """None leaves a parameter at its default."""
    return {
        name: str(value.date() if isinstance(value, datetime) else value)
        for name, value in values.items()
        if value is not None
    }


def names_of(given: str | Sequence[str] | None) -> list[str]:
    """One name, several or none, as a list."""
    return [] if given is None else [given] if isinstance(given, str) else list(map(str, given))


def check_names(function: str, given: Iterable[str], known: Sequence[str]) -> None:
    """Raise TypeError for a misspelt keyword, as Python does where it can see the signature."""
    for name in given:
        if name not in known:
            near = difflib.get_close_matches(name, known, n=1)
            remedy = f"Did you mean {near[0]!r}?" if near else f"It takes {', '.join(known)}."
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}. {remedy}")


def with_dates(table: pd.DataFrame) -> pd.DataFrame:
    """`table` with its ISO dates as datetimes, and a plain index."""
    dates = {name: pd.to_datetime(table[name]) for name in _DATE_COLUMNS.intersection(table)}
    return table.assign(**dates).reset_index(drop=True)
