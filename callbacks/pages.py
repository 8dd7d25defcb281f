"""Every page of the dashboard."""

from callbacks.region import page as region

PAGES = (region.PAGE,)
