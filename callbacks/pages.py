"""Every page of the dashboard."""

from callbacks import brief, compare, data, methods, overview, scenarios, watchboard
from callbacks.region import page as region

PAGES = (
    overview.PAGE,
    watchboard.PAGE,
    region.PAGE,
    brief.PAGE,
    compare.PAGE,
    scenarios.PAGE,
    data.PAGE,
    methods.PAGE,
)
