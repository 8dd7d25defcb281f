"""Counts as they were known on each date."""
