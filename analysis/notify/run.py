"""One round of messages: a digest to each address that has not yet been told."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import date

from analysis.errors import USER_ERRORS, InputError
from analysis.notify.delivery import Recipient
from analysis.notify.digest import Digest, digest_of
from analysis.notify.news import Situation, news_of
from analysis.notify.sent import SentRecord, sole_sender
from analysis.notify.situation import is_downloaded, situation_of, watched
from analysis.notify.subscriptions import Subscription, read_subscriptions
from data_cache import cache
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.remotes import Source
from data_cache.settings import Settings

_LOCAL_DASHBOARD = "http://127.0.0.1:8050"


@dataclass(frozen=True)
class Delivery:
    """What became of one address, or of a whole subscription that could not be served.

    `place` says which, by its position in the file. `digest` is None where nothing was new.
    """

    place: str
    digest: Digest | None = None
    failure: str | None = None

    @property
    def outcome(self) -> str:
        return self.failure or (f"sent “{self.digest.title}”." if self.digest else "nothing new.")


def subscriptions_of(settings: Settings) -> list[Subscription]:
    if settings.subscriptions is None:
        raise InputError("There is nobody to tell. Set HITWATCH_SUBSCRIPTIONS to a TOML file.")
    return read_subscriptions(settings.subscriptions)


def watched_sources(settings: Settings) -> list[Source]:
    """The names of the sources that must be kept current for the subscriptions, if any."""
    subscriptions = subscriptions_of(settings) if settings.subscriptions else []
    names = dict.fromkeys(watched(subscription, settings) for subscription in subscriptions)
    return [name for name in names if is_downloaded(name, settings)]


def notify(
    settings: Settings,
    as_of: date | None = None,
    *,
    dry_run: bool = False,
    download: Callable[[Source], Dataset] | None = None,
) -> list[Delivery]:
    """Send what is new. One address or subscription that fails holds up no other.

    A dry run sends and records nothing. Without `download`, the cache is used as it stands.
    """

    def last_copy(source: Source) -> Dataset:
        raise DataError(cache.state(source, settings).failure or "It has not been downloaded yet.")

    subscriptions = subscriptions_of(settings)
    deliveries: list[Delivery] = []
    with nullcontext() if dry_run else sole_sender(settings.cache_dir):
        for subscription in subscriptions:
            try:
                now = situation_of(subscription, settings, as_of, download or last_copy)
            except USER_ERRORS as error:
                deliveries.append(Delivery(f"Subscription {subscription.number}", None, str(error)))
            else:
                deliveries += _deliver(subscription, now, settings, dry_run)
    return deliveries


def _deliver(
    subscription: Subscription, now: Situation, settings: Settings, dry_run: bool
) -> Iterator[Delivery]:
    dashboard = (settings.public_url or _LOCAL_DASHBOARD + settings.base_path).rstrip("/") + "/"
    view = subscription.query
    watch = repr((watched(subscription, settings), sorted(view.items())))
    for number, address in enumerate(subscription.addresses, 1):
        place = f"Subscription {subscription.number}, address {number}"
        record = SentRecord(settings.cache_dir, address, watch)
        told = record.read()
        news = news_of(now, told)
        digest = digest_of(news, now, dashboard, view) if news else None
        try:
            recipient = Recipient(address)
            if digest and not dry_run:
                # On a disk that cannot take the record, the digest would be sent on every run.
                record.write(told)
                recipient.send(digest.title, digest.body)
            if news.told != told and not dry_run:
                record.write(news.told)
        except USER_ERRORS as error:
            yield Delivery(place, digest, str(error))
        else:
            yield Delivery(place, digest)
