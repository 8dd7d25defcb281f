"""Alerts and unusual counts as an Atom feed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from urllib.parse import quote, urlencode
from uuid import NAMESPACE_URL, uuid5
from xml.etree.ElementTree import Element, SubElement, tostring

from analysis import wording
from analysis.parameters import DISEASE, MEASURE
from analysis.regions import groups
from analysis.replay import Replay
from analysis.status import recent_crossings, recent_excesses
from analysis.subject import words
from analysis.tables import Selection
from data_cache.dataset import Region

MOST_ENTRIES = 100
# Without named regions the feed is of the watchboard's first group, over this many days.
RECENT_DAYS = 90


@dataclass(frozen=True)
class _Entry:
    """`kind` is up or down for an alert, or unusual."""

    region: Region
    known_on: date
    kind: str
    title: str
    summary: str


def atom_feed(selection: Selection, named: bool, source: str, root: str, address: str) -> bytes:
    """Each entry is what was known on its day, so a later release leaves it as it was."""
    replay, dataset = selection.replay(), selection.dataset
    rows = selection.rows if named else next(iter(groups(dataset).values()))
    entries = _entries(replay, rows, None if named else RECENT_DAYS)[-MOST_ENTRIES:]
    settings = {"data": source, "delta": replay.delay, "threshold": f"{replay.threshold:g}"}
    settings |= {p.name: chosen for p in (MEASURE, DISEASE) if (chosen := p.read(selection.query))}

    def identity(*facts: object) -> str:
        """The same on every server and after every refresh, so that no entry is news twice."""
        return uuid5(NAMESPACE_URL, repr(("hitwatch", *settings.values(), *facts))).urn

    names = sorted(dataset.regions[row].name for row in rows) if named else []
    topic = words(dataset.subject).topic
    feed = Element("feed", xmlns="http://www.w3.org/2005/Atom")
    title = f"hitwatch alerts: {', '.join(names) or dataset.title}"
    _describe(feed, identity(*names), title, entries[-1].known_on if entries else dataset.end)
    SubElement(feed, "subtitle").text = f"{dataset.title}: {topic}, as known on {dataset.end}."
    SubElement(SubElement(feed, "author"), "name").text = "hitwatch"
    SubElement(feed, "link", rel="self", href=address)
    SubElement(feed, "link", rel="alternate", href=f"{root}?{urlencode(settings)}")
    for entry in reversed(entries):
        element, region = SubElement(feed, "entry"), entry.region
        key = identity(region.source_name, str(entry.known_on), entry.kind)
        _describe(element, key, entry.title, entry.known_on)
        SubElement(element, "summary", type="text").text = entry.summary
        view = urlencode(settings | {"as_of": entry.known_on})
        SubElement(element, "link", href=f"{root}region/{quote(region.name, safe='')}?{view}")
    body: bytes = tostring(feed, encoding="utf-8", xml_declaration=True)
    return body


def _entries(replay: Replay, rows: Sequence[int], days: int | None) -> list[_Entry]:
    """The oldest first."""
    alerts = [
        _Entry(
            c.region, c.known_on, c.direction, wording.crossing_title(c), wording.crossing_detail(c)
        )
        for c in recent_crossings(replay, rows, days)[-MOST_ENTRIES:]
    ]
    unusual = [
        _Entry(e.region, e.known_on, "unusual", wording.unusual_title(e), wording.unusual_detail(e))
        for e in recent_excesses(replay, rows, days)[-MOST_ENTRIES:]
    ]
    return sorted(alerts + unusual, key=lambda entry: entry.known_on)


def _describe(element: Element, identity: str, title: str, updated: date) -> None:
    SubElement(element, "id").text = identity
    SubElement(element, "title", type="text").text = title
    SubElement(element, "updated").text = f"{updated}T00:00:00Z"
