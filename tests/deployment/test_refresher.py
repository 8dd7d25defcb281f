from dataclasses import replace
from types import SimpleNamespace

import pytest

from cli import refresh
from data_cache import uploads
from data_cache.cache import cached
from tests.data_cache.catalogue.feeds import flusight
from tests.deployment.processes import eventually, last_day, run, started
from tests.source_server import SourceServer, hang, jhu_files, mirror_path, status


def test_the_schedule_outlives_a_failure(source, environment, tmp_path):
    settings = source.settings(tmp_path / "cache")
    source.faults = [status(403)]
    with started("refresh", "jhu", "--every", 0.0001, **environment) as refresher:
        eventually(lambda: cached("jhu", settings))
        source.files = jhu_files(61)
        eventually(lambda: str(cached("jhu", settings).end) == last_day(61))
        refresher.terminate()
        log = refresher.communicate(timeout=60)[0]
    assert refresher.returncode == 0
    assert "HTTP 403" in log
    assert "Traceback" not in log


def test_sigterm_ends_a_download_and_leaves_nothing(source, environment, tmp_path):
    source.always = hang
    patient = environment | {"HITWATCH_FETCH_TIMEOUT_SECONDS": 600}
    with started("refresh", "--every", 6, **patient) as refresher:
        eventually(lambda: source.requests)
        assert list((tmp_path / "cache").glob(".*.tmp"))
        refresher.terminate()
        assert refresher.wait(60) == 0
    assert not list((tmp_path / "cache").glob(".*.tmp"))


def test_one_round_goes_on_after_a_failure_and_sweeps_uploads(source, environment, tmp_path):
    settings = source.settings(tmp_path / "cache")
    content = b"date,cases\n2024-01-01,3\n2024-01-02,5\n"
    kept = uploads.save(content, "kept.csv", settings)
    uploads.save(content, "expired.csv", replace(settings, upload_days=0))
    source.faults = [status(403)]
    done = run("refresh", **environment)
    assert done.returncode == 1
    assert "uploads: 1 expired" in done.stdout
    assert uploads.describe(kept.token, settings)
    assert cached("jhu", settings) is None
    assert str(cached("owid", settings).end) == last_day(60)


def test_a_round_fetches_what_subscribers_watch_and_tries_to_tell_them(tmp_path):
    file = tmp_path / "subscriptions.toml"
    file.write_text('[[subscription]]\nto = ["json://127.0.0.1:9/hook"]\ndata = "us-flu"\n')
    rising = flusight([round(100 * 1.5**week) for week in range(8)])
    with SourceServer(jhu_files() | {mirror_path("us-flu"): rising}, mirror=True) as server:
        done = run("refresh", "jhu", HITWATCH_SUBSCRIPTIONS=file, **server.environment(tmp_path))
    assert "us-flu: updated" in done.stdout
    assert "[ERROR] Subscription 1, address 1" in done.stdout
    assert done.returncode == 1


def test_between_rounds_only_what_failed_is_tried_and_ever_less_often(
    source, tmp_path, monkeypatch
):
    settings, clock = source.settings(tmp_path), [0.0]
    pretend = SimpleNamespace(
        monotonic=lambda: clock[-1], sleep=lambda s: clock.append(clock[-1] + s)
    )
    monkeypatch.setattr(refresh, "time", pretend)
    source.always = status(403)
    refresh._retry_until(6 * 3600, {"owid"}, refresh._chosen(["jhu", "owid"], settings), settings)
    assert [seconds / 3600 for seconds in clock] == [0, 0.25, 0.75, 1.75, 3.75, 6]
    assert [name for name, _ in source.requests] == ["compact.csv"] * 4


def test_an_unknown_source_stops_the_start():
    done = run("refresh", "us-flue", "--every", 1)
    assert done.returncode == 1
    assert "no source “us-flue”" in done.stdout


@pytest.mark.parametrize("hours", ["0", "nan"])
def test_a_bad_interval_is_refused(hours):
    done = run("refresh", "--every", hours)
    assert done.returncode == 2
    assert "Invalid value for '--every'" in done.stdout
