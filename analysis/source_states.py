"""The state of every public source, whether or not it has data."""

import pandas as pd

from analysis.sources import Sources, SourceState
from data_cache.subject.diseases import disease_of

__all__ = ["SourceState", "source_states", "sources_table"]


def source_states(sources: Sources) -> list[SourceState]:
    return sources.listing()


def sources_table(sources: Sources) -> pd.DataFrame:
    """A row for every source that has a name. `last_day` is empty until it has been downloaded."""
    return pd.DataFrame([_row(state) for state in sources.listing(with_withheld=True)])


def _row(state: SourceState) -> dict[str, str | None]:
    served, subject = state.served, state.subject
    # Only its file can tell the cadence of one of the operator's sources.
    is_cadence_known = served or not state.is_own
    return {
        "source": state.name,
        "title": state.title,
        "disease": disease_of(subject).name or None,
        "measure": subject.measure,
        "cadence": subject.cadence if is_cadence_known else None,
        "last_day": served.last_day.isoformat() if served else None,
        "credit": state.credit or None,
        "licence": state.licence or None,
        "checked_at": state.checked_at.isoformat(timespec="seconds") if state.checked_at else None,
        "problem": state.failure,
    }
