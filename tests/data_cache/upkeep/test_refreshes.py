"""What refreshes keep, share and skip."""

import os
import shutil
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest

from analysis.source_states import sources_table
from analysis.sources import Sources
from benchmarks.measure import ROOT
from data_cache import cache, download, uploads
from data_cache.catalogue import catalogue
from data_cache.errors import DataError
from data_cache.local import read_local
from data_cache.shelf import Shelf
from data_cache.upkeep import keeper, next_copy, rounds
from data_cache.upkeep.schedule import is_due
from tests import source_server as source
from tests.data_cache.catalogue.feeds import counts, erviss, flusight, rki
from tests.deployment.processes import eventually

FLU, EUROPE, RSV = map(source.mirror_path, ("us-flu", "europe-flu", "germany-rsv"))


@pytest.fixture
def server():
    files = {
        FLU: flusight([100, 110, 90]),
        EUROPE: erviss(("Malta", "2024-W01", "Influenza", 30), ("Malta", "2024-W01", "RSV", 12)),
        RSV: rki(("2024-W01", "Bayern", "09", 5)),
    }
    with source.SourceServer(files | source.jhu_files(), mirror=True) as server:
        yield server


@pytest.fixture
def settings(server, tmp_path):
    return server.settings(tmp_path / "cache", timeout=60)


def asked(server, path):
    """For each request for the file, whether it was for a whole download."""
    return ["If-None-Match" not in headers for name, headers in server.requests if name == path]


def age(settings, name, **elapsed):
    """Move the source's last check and failure into the past."""
    shelf = Shelf(settings.cache_dir, name)
    journal = shelf.read_journal()
    times = {key: getattr(journal, key) for key in ("checked_at", "failed_at")}
    earlier = {key: when and when - timedelta(**elapsed) for key, when in times.items()}
    shelf.write_journal(replace(journal, **earlier))


def test_each_change_becomes_a_release_and_nothing_else_does(server, settings):
    cache.fetch("us-flu", settings)
    server.files[FLU] = flusight([100, 110, 120, 95])
    second = cache.fetch("us-flu", settings).dataset
    assert counts(second, "California") == [100, 110, 120, 95]
    assert counts(second.until(date(2024, 1, 20)), "California") == [100, 110, 90]

    server.files[FLU] += b"\n"
    assert not cache.fetch("us-flu", settings).changed
    server.files[FLU] = flusight([100, 110, 120, 130, 99])
    third = cache.fetch("us-flu", settings).dataset
    assert len(third.releases.published) == 3
    assert counts(third.until(date(2024, 1, 27)), "California") == [100, 110, 120, 95]


@pytest.mark.parametrize("mishap", ["damage", "no journal", 1, 3, 5])
def test_no_mishap_loses_a_release(server, settings, mishap):
    """A number is the flush at which the refresher is killed: of the copy, spare or journal."""
    cache.fetch("us-flu", settings)
    server.files[FLU] = flusight([100, 110, 120, 95])
    cache.fetch("us-flu", settings)
    server.files[FLU] = flusight([100, 110, 120, 130, 99])
    shelf = Shelf(settings.cache_dir, "us-flu")
    if mishap == "damage":
        shelf.copy.write_bytes(b"rubbish")
    elif mishap == "no journal":
        shelf.journal.unlink()
    else:
        program = (
            "import itertools, os; from data_cache import cache, settings; n = itertools.count(1);"
            f"os.fsync = lambda _: next(n) == {mishap} and os.kill(os.getpid(), 9);"
            "cache.fetch('us-flu', settings.Settings.from_environment())"
        )
        variables = os.environ | server.environment(settings.cache_dir)
        killed = subprocess.run([sys.executable, "-c", program], cwd=ROOT, env=variables)
        assert killed.returncode == -signal.SIGKILL
    dataset = cache.fetch("us-flu", settings).dataset
    assert len(dataset.releases.published) == 3
    assert counts(dataset.until(date(2024, 1, 20)), "California") == [100, 110, 90]
    assert shelf.read_spare().identity == shelf.read_copy().identity


def test_a_large_file_is_read_apart_with_the_same_result(server, settings, monkeypatch):
    cache.fetch("us-flu", settings)
    monkeypatch.setattr(next_copy, "MOST_BYTES_IN_PROCESS", 0)
    monkeypatch.setattr(next_copy, "check_losses", None)  # Only another process still has it.
    server.files[FLU] = flusight([100, 110, 120, 95])
    dataset = cache.fetch("us-flu", settings).dataset
    assert counts(dataset.until(date(2024, 1, 20)), "California") == [100, 110, 90]
    server.files[FLU] = flusight([100])
    with pytest.raises(DataError, match="1 days where the last copy has 22"):
        cache.fetch("us-flu", settings)


def test_two_sources_on_one_file_download_it_once(server, settings):
    cache.fetch("europe-flu", settings)
    assert counts(cache.cached("europe-rsv", settings), "Malta") == [12]
    assert not cache.fetch("europe-rsv", settings).changed
    assert asked(server, EUROPE) == [True, False]


def test_one_of_them_fails_alone(server, settings):
    cache.fetch("europe-flu", settings)
    server.files[EUROPE] = erviss(("Malta", "2024-W01", "Influenza", 31))
    assert counts(cache.fetch("europe-flu", settings).dataset, "Malta")[0] == 31
    assert "no rows with" in cache.state("europe-rsv", settings).failure
    assert counts(cache.cached("europe-rsv", settings), "Malta") == [12]
    assert cache.state("europe-flu", settings).failure is None


def test_a_source_that_hangs_or_breaks_holds_up_no_other(server, settings, monkeypatch):
    monkeypatch.setattr(rounds, "HEAD_START_SECONDS", 0.01)
    others_done, outcomes = threading.Event(), {}
    server.always = lambda r: (RSV in r.path and others_done.wait(60), source.serve(r))

    def report(name, outcome):
        outcomes[name] = outcome
        if len(outcomes) == 2:
            others_done.set()

    known = catalogue(settings)
    broken = replace(known["europe-flu"], read=lambda _: 1 / 0)
    rounds.refresh_all([broken, known["us-flu"], known["germany-rsv"]], settings, report)
    assert list(outcomes)[-1] == "germany-rsv"
    assert outcomes["us-flu"].changed
    assert "ZeroDivisionError" in cache.state("europe-flu", settings).failure


def test_small_sources_go_first(server, settings, monkeypatch):
    monkeypatch.setattr(rounds, "HEAD_START_SECONDS", 60)
    names, done = ["europe-flu", "jhu", "germany-rsv", "us-flu"], []
    rounds.refresh_all(map(catalogue(settings).get, names), settings, lambda n, _: done.append(n))
    assert done == ["germany-rsv", "us-flu", "europe-flu", "jhu"]


def test_what_is_due(server, settings):
    flu, jhu, mpox = (catalogue(settings)[name] for name in ("us-flu", "jhu", "mpox"))
    assert is_due(flu, settings)
    for name in ("us-flu", "jhu"):
        cache.fetch(name, settings)
        age(settings, name, hours=11)
    assert not is_due(flu, settings)
    assert is_due(replace(flu, subject=replace(flu.subject, delta=3)), settings)
    for name in ("us-flu", "jhu"):
        age(settings, name, hours=2)
    assert (is_due(flu, settings), is_due(jhu, settings)) == (True, False)

    for minutes in (5, 10, 20):
        with pytest.raises(DataError):
            cache.fetch("mpox", settings)
        age(settings, "mpox", minutes=minutes - 2)
        assert not is_due(mpox, settings)
        assert is_due(replace(mpox, urls={"other.csv": server.url}), settings)
        age(settings, "mpox", minutes=2)
        assert is_due(mpox, settings)


def settled(sources):
    return eventually(lambda: not any(state.downloading for state in sources.listing()))


def test_a_server_fills_its_cache_and_keeps_it_current(server, settings, monkeypatch):
    sources = Sources(settings)
    assert sources_table(sources).set_index("source").last_day.isna()["us-flu"]
    assert server.requests == []

    monkeypatch.setattr(keeper, "LOOK_EVERY_SECONDS", 0.2)
    sources.open()
    settled(sources)
    table = sources_table(sources).set_index("source")
    assert list(table.loc["us-flu"][1:5]) == ["influenza", "admissions", "weekly", "2024-01-20"]
    assert "HTTP 404" in table.problem["mpox"]
    assert sources.open().name == "jhu"
    assert asked(server, EUROPE) == asked(server, FLU) == [True]
    assert asked(server, "compact.csv") == []

    server.files[FLU] = flusight([100, 110, 120, 95])
    age(settings, "us-flu", hours=13)
    eventually(lambda: sources.open("us-flu").last_day == date(2024, 1, 27))


def test_an_older_installation_starts_no_other_download(settings, monkeypatch):
    begun = []
    monkeypatch.setattr(keeper.Keeper, "_begin", lambda _, chosen, *__: begun.extend(chosen))
    monkeypatch.setattr(keeper, "_watch", lambda _: None)
    sources = Sources(replace(settings, mirror_url=None))
    sources.open()
    sources.download("us-flu")
    assert {declared.name for declared in begun} == {"jhu"}
    assert list(sources.choices()) == ["jhu", "owid", "sample-seasonal", "sample"]
    assert "us-flu" in set(sources_table(sources).source)


def test_a_server_on_owid_does_not_fetch_jhu_over_it(server, settings):
    server.files |= source.owid_files()
    cache.fetch("owid", settings)
    automatic = {state.name: state.automatic for state in Sources(settings).listing()}
    assert (automatic["jhu"], automatic["owid"], automatic["us-flu"]) == (False, True, True)


def test_connecting_may_take_the_whole_timeout(server, settings, monkeypatch):
    timeouts, get = [], download.requests.get

    def timed(url, **given):
        timeouts.append(given["timeout"])
        return get(url, **given)

    monkeypatch.setattr(download.requests, "get", timed)
    cache.fetch("germany-rsv", settings)
    assert 60 in timeouts


def test_a_released_cache_opens_whole_and_says_what_it_is(shared, settings):
    shutil.copytree(
        shared / "releases/86fcbe8-cache", settings.cache_dir, copy_function=shutil.copyfile
    )
    jhu, owid = cache.cached("jhu", settings), cache.cached("owid", settings)
    assert (jhu.subject.disease, jhu.subject.archived, jhu.subject.zero_filled) == (
        "covid-19",
        True,
        False,
    )
    assert (owid.subject.archived, owid.subject.zero_filled) == (False, True)
    assert jhu.deaths.shape == jhu.totals.shape
    assert cache.state("jhu", settings).checked_at < datetime.now(UTC)
    assert not is_due(catalogue(settings)["jhu"], settings)
    assert uploads.load("c5485c59f3ea3a4f4f0fa2ae981ae56f", settings).days > 0


def test_local_copies_of_jhu_and_owid_say_what_they_are(tmp_path):
    jhu = read_local(source.write_files(tmp_path / "jhu", source.jhu_files()))[0]
    owid = read_local(source.write_files(tmp_path / "owid", source.owid_files()))[0]
    assert (jhu.subject.archived, owid.subject.zero_filled) == (True, True)
    assert jhu.subject.disease == owid.subject.disease == "covid-19"
