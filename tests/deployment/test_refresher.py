from dataclasses import replace

import pytest

from data_cache import uploads
from data_cache.cache import cached
from tests.deployment.processes import eventually, last_day, run, started
from tests.source_server import hang, jhu_files, status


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


@pytest.mark.parametrize("hours", ["0", "nan"])
def test_a_bad_interval_is_refused(hours):
    done = run("refresh", "--every", hours)
    assert done.returncode == 2
    assert "Invalid value for '--every'" in done.stdout
