"""Every change made to a region's counts, with its reason."""

from urllib.parse import quote

from dash import html

from analysis import wording
from analysis.cases import Cases
from analysis.period import Period
from analysis.subject import Subject, words
from layouts.components import Children, attributes, card, explained, table
from layouts.region.meanings import DAILY_CASES

_MOST_SPREADS = 60


def data_notes(name: str, cases: Cases, period: Period, subject: Subject = DAILY_CASES) -> Children:
    spreads = [
        c for c in cases.changes if c.kind == "spread" and period.first <= c.day <= period.last
    ]
    others = [change for change in cases.changes if change.kind != "spread"]
    listed = sorted(others[-200:] + spreads[-_MOST_SPREADS:], key=lambda c: c.day, reverse=True)
    rows = [(wording.day(change.day), change.kind.title(), change.reason) for change in listed]
    titles = {"cases": words(subject).noun}
    downloads = [
        html.A(
            f"{titles.get(result, result).title()} CSV",
            href=f"api/v1/regions/{quote(name, safe='')}/{result}?format=csv",
            className="button",
            **attributes(data_carry=""),
        )
        for result in ("cases", "indicators", "rt", "forecast")
    ]
    return card(
        "What was changed in the counts",
        explained(
            f"{_principles(subject)} Of the spread reports, the last {_MOST_SPREADS} in the period "
            "shown are listed; the counts' file has every change."
        ),
        table("Changes", ("Report of", "Kind", "What was done"), rows, text_columns=3)
        if rows
        else html.P("Nothing needed changing: the adjusted counts are the reported ones."),
        html.Div(downloads, className="actions"),
    )


def _principles(subject: Subject) -> str:
    period = words(subject).period
    if subject.cadence == "daily" and not subject.is_rate:
        return (
            "Spreading a report over the days that it covers keeps its sum. Revisions and backlogs "
            "are set aside."
        )
    return f"A missed {period} stays unknown unless the next report makes up for it."
