"""Where an epidemic curve turns."""

from dataclasses import dataclass

from models.arrays import Floats

FALL = 0.25
RISE = 0.5


@dataclass(frozen=True)
class Turns:
    """The days of confirmed peaks and troughs. They alternate, and a peak comes first."""

    peaks: tuple[int, ...]
    troughs: tuple[int, ...]


def turning_points(level: Floats) -> Turns:
    """A peak is confirmed by a fall of 25% from it, and a trough by a rise of 50%."""
    peaks: list[int] = []
    troughs: list[int] = []
    values = level.tolist()
    extreme = 0
    for day, value in enumerate(values):
        if len(peaks) == len(troughs):
            if value >= values[extreme]:
                extreme = day
            elif value < (1 - FALL) * values[extreme]:
                peaks.append(extreme)
                extreme = day
        elif value <= values[extreme]:
            extreme = day
        elif value > (1 + RISE) * values[extreme]:
            troughs.append(extreme)
            extreme = day
    return Turns(tuple(peaks), tuple(troughs))
