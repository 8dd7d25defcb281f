"""Alerts as an Atom feed."""

from datetime import date
from urllib.parse import quote, urlencode
from uuid import NAMESPACE_URL, uuid5
from xml.etree.ElementTree import Element, SubElement, tostring

from analysis import wording
from analysis.regions import groups
from analysis.status import recent_crossings
from analysis.tables import Selection

MOST_ENTRIES = 100
# Without named regions the feed is of the watchboard's first group, over this many days.
RECENT_DAYS = 90


def atom_feed(selection: Selection, named: bool, source: str, root: str, address: str) -> bytes:
    replay, dataset = selection.replay(), selection.dataset
    rows = selection.rows if named else next(iter(groups(dataset).values()))
    crossings = recent_crossings(replay, rows, None if named else RECENT_DAYS)[-MOST_ENTRIES:]
    settings = {"data": source, "delta": replay.delay, "threshold": f"{replay.threshold:g}"}

    def identity(*facts: object) -> str:
        """The same on every server and after every refresh, so that no entry is news twice."""
        return uuid5(NAMESPACE_URL, repr(("hitwatch", *settings.values(), *facts))).urn

    names = sorted(dataset.regions[row].name for row in rows) if named else []
    feed = Element("feed", xmlns="http://www.w3.org/2005/Atom")
    title = f"hitwatch alerts: {', '.join(names) or dataset.title}"
    _describe(feed, identity(*names), title, crossings[-1].known_on if crossings else dataset.end)
    SubElement(feed, "subtitle").text = f"{dataset.title}, with reports up to {dataset.end}."
    SubElement(SubElement(feed, "author"), "name").text = "hitwatch"
    SubElement(feed, "link", rel="self", href=address)
    SubElement(feed, "link", rel="alternate", href=f"{root}?{urlencode(settings)}")
    for crossing in reversed(crossings):
        entry, region = SubElement(feed, "entry"), crossing.region
        key = identity(region.source_name, str(crossing.known_on), crossing.direction)
        _describe(entry, key, wording.crossing_title(crossing), crossing.known_on)
        SubElement(entry, "summary", type="text").text = wording.crossing_detail(crossing)
        view = urlencode(settings | {"as_of": crossing.known_on})
        SubElement(entry, "link", href=f"{root}region/{quote(region.name, safe='')}?{view}")
    body: bytes = tostring(feed, encoding="utf-8", xml_declaration=True)
    return body


def _describe(element: Element, identity: str, title: str, updated: date) -> None:
    SubElement(element, "id").text = identity
    SubElement(element, "title", type="text").text = title
    SubElement(element, "updated").text = f"{updated}T00:00:00Z"
