"""News as one message in plain text."""

from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import quote, urlencode

from analysis import wording
from analysis.notify.news import News, RegionNews, Situation
from analysis.status import Status

# Chat services cut a long message short, so further regions are only named.
MOST_DESCRIBED = 10


@dataclass(frozen=True)
class Digest:
    title: str
    body: str


def digest_of(news: News, now: Situation, dashboard: str, view: Mapping[str, str]) -> Digest:
    """Links lead to the `dashboard`'s address, with the parameters of `view`."""
    query = urlencode({"data": now.source, **view})
    paragraphs = []
    if now.known_on:
        paragraphs.append([f"{now.title}: {now.topic}, as known on {wording.day(now.known_on)}."])
    paragraphs += [[sentence] for sentence in _about_the_source(news, now)]
    for item in news.regions[:MOST_DESCRIBED]:
        standing = item.standing
        said = [f"{wording.headline(standing)}.", wording.reason(standing)]
        if standing.unusual and standing.concern != "unusual":
            said.append(wording.unusual_detail(standing))
        link = f"{dashboard}region/{quote(standing.region.name, safe='')}?{query}"
        paragraphs.append([_heading(item), " ".join(said), wording.explanation(standing), link])
    if rest := news.regions[MOST_DESCRIBED:]:
        paragraphs.append(["Also:", *map(_heading, rest)])
    paragraphs.append([f"All regions: {dashboard}?{query}"])
    body = "\n\n".join("\n".join(map(_one_line, lines)) for lines in paragraphs)
    return Digest(_one_line(f"hitwatch, {now.title}: {_gist(news)}"), body)


def _heading(item: RegionNews) -> str:
    unjudged = item.standing.status >= Status.TOO_FEW_CASES
    events = {
        "alert started": item.alert_started,
        "alert lapsed" if unjudged else "alert ended": item.alert_ended,
        "unusually high": item.became_unusual,
    }
    happened = [event for event, is_new in events.items() if is_new]
    return f"{item.standing.region.name}: {', '.join(happened)}"


def _about_the_source(news: News, now: Situation) -> list[str]:
    sentences = []
    if news.failed:
        kept = " The last good copy stays in use." if now.known_on else ""
        sentences.append(f"The source has failed. {now.failure}{kept}")
    if now.stale_since:
        sentences.append(
            f"The source has gone stale: its last report is from {wording.day(now.stale_since)}."
        )
    if news.recovered:
        sentences.append("The source is up to date again.")
    return sentences


def _gist(news: News) -> str:
    started = sum(item.alert_started for item in news.regions)
    ended = sum(item.alert_ended for item in news.regions)
    unusual = sum(item.became_unusual for item in news.regions)
    parts = {
        f"{started} new alert{'s' * (started != 1)}": started,
        f"{unusual} unusually high": unusual,
        f"{ended} alert{'s' * (ended != 1)} ended": ended,
        "source failed": news.failed,
        "source stale": news.went_stale,
        "source up to date again": news.recovered,
    }
    return ", ".join(part for part, applies in parts.items() if applies)


def _one_line(text: str) -> str:
    """A line break in a name must not start a header or a line of its own."""
    return " ".join(text.split())
