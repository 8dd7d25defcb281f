"""Late reports: what the newest counts will become, and what to tell the reader about them.

`completed` stands in front of every model; `result`, `table` and `remarks` serve readers.
"""

from analysis.nowcast.completion import Completion, completed

__all__ = ["Completion", "completed"]
