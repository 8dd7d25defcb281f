"""The application in this process."""

from dataclasses import replace

import pandas as pd

from app import create_app
from data_cache.settings import Settings

HOSTILE_NAMES = ("<b>bold</b> & %{y}", "a/b/c", '=SUM(1,"x")', "<img src=x onerror=alert(1)>")


def client_of(**settings):
    return create_app(replace(Settings.from_environment(), **settings)).server.test_client()


def write_hostile_file(folder):
    """A wave in each of some regions whose names would do harm if they were not kept as text."""
    days = pd.date_range("2021-01-01", periods=60)
    rows = [
        (f"{day:%Y-%m-%d}", name, round(200 * 1.06 ** max(0, i - 45)))
        for name in HOSTILE_NAMES
        for i, day in enumerate(days)
    ]
    path = folder / "<i>odd.csv"
    pd.DataFrame(rows, columns=["date", "region", "new_cases"]).to_csv(path, index=False)
    return path
