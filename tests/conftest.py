import os

import pytest
from hypothesis import settings

from benchmarks.measure import SHARED
from benchmarks.server import NOWHERE
from data_cache.jhu import read_jhu
from tests.source_server import keep_to_loopback

settings.register_profile("quick", max_examples=40, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session", autouse=True)
def closed_world(tmp_path_factory):
    """No test sees the user's settings or cache, and the sources point at a closed local port."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("HITWATCH_")]:
            if name not in ("HITWATCH_SHARED", "HITWATCH_CHROMIUM"):
                patch.delenv(name)
        patch.setenv("HITWATCH_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("HITWATCH_JHU_URL", NOWHERE)
        patch.setenv("HITWATCH_OWID_URL", f"{NOWHERE}/compact.csv")
        patch.setenv("HITWATCH_MIRROR_URL", NOWHERE)
        keep_to_loopback(patch)
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of real public data, which is not part of the repository."""
    if not (SHARED / "data").is_dir():
        pytest.skip(f"needs the reference data in {SHARED}")
    return SHARED


@pytest.fixture(scope="session")
def jhu(shared):
    return read_jhu(shared / "data" / "jhu")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"A skip fails in CI: {report.longrepr}"
    return report
