"""Errors whose message is meant for the user."""

from collections.abc import Callable
from typing import TypeVar

from data_cache.errors import DataError
from models.errors import ModelError

T = TypeVar("T")


class InputError(ValueError):
    """A value that the user gave is not allowed."""


class UnknownRegionError(InputError):
    def __init__(self, message: str, suggestions: tuple[str, ...]) -> None:
        super().__init__(message)
        self.suggestions = suggestions


USER_ERRORS = (InputError, DataError, ModelError)


def or_reason(compute: Callable[[], T]) -> tuple[T | None, str]:
    """A model's result, or else None and the reason why it declined."""
    try:
        return compute(), ""
    except ModelError as error:
        return None, str(error)
