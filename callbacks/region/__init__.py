"""Wiring of the region page."""
