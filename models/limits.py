"""What every model refuses, and how far any of them counts."""

from models.errors import ModelError

# More than the people alive. An exponential what-if stops here instead of overflowing.
MOST_CASES = 1e10


def require_between(what: str, value: float, low: float, high: float) -> None:
    """Decline a value outside [low, high], NaN included."""
    if not low <= value <= high:
        raise ModelError(f"{what} must be between {low:,.12g} and {high:,.12g}, not {value:,.12g}.")
