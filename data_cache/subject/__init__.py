"""What a series is: its disease, what it counts, and how often."""

from data_cache.subject.record import MEASURES, PERIOD_DAYS, Cadence, DatedBy, Measure, Subject

__all__ = ["MEASURES", "PERIOD_DAYS", "Cadence", "DatedBy", "Measure", "Subject"]
