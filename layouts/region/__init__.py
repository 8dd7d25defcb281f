"""The region page."""
