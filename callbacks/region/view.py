"""A deeper view of the region page, which is computed only while it is open."""

from collections.abc import Callable
from dataclasses import dataclass

from callbacks.parts import Part
from callbacks.visit import Visit
from layouts.components import Children


@dataclass(frozen=True)
class View:
    """`draw` gives the view's controls and the empty places that its `parts` then fill.

    `needs_waves` is what to call the view when it declines a rate or yearly counts as a whole.
    """

    name: str
    title: str
    draw: Callable[[Visit], Children]
    parts: tuple[Part, ...]
    needs_waves: str = ""
