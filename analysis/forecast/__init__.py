"""Dated forecasts of a dataset's regions. The dataset's last day is the as-of date."""

from analysis.forecast.regions import forecast_region, forecast_regions
from analysis.forecast.result import (
    LEVELS,
    MODELS,
    Forecast,
    band,
    days_ahead,
    has_bands,
    last_saturday,
    median,
    week_ends,
)

__all__ = [
    "LEVELS",
    "MODELS",
    "Forecast",
    "band",
    "days_ahead",
    "forecast_region",
    "forecast_regions",
    "has_bands",
    "last_saturday",
    "median",
    "week_ends",
]
