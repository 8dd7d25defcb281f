import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from benchmarks.measure import ROOT
from data_cache import jhu
from data_cache.cache import cached, fetch, state
from data_cache.errors import DataError
from tests import source_server as source

FETCH = """
import os, resource, signal
import filelock, pycountry, data_cache.refresh
from data_cache.cache import cached, fetch, state
from data_cache.errors import DataError
from data_cache.settings import Settings
settings = Settings.from_environment()
{prepare}
try:
    print(fetch("jhu", settings).changed)
except DataError:
    print(state("jhu", settings).failure)
print(cached("jhu", settings).key)
"""


@pytest.fixture
def server():
    with source.SourceServer(source.jhu_files() | source.owid_files()) as server:
        yield server


@pytest.fixture
def settings(server):
    # Not tmp_path, which only its owner may enter.
    with tempfile.TemporaryDirectory() as folder:
        yield server.settings(Path(folder))


@pytest.fixture
def good(settings):
    return fetch("jhu", settings).dataset


@pytest.fixture
def refresher(server, settings):
    def start(prepare=""):
        command = [sys.executable, "-c", FETCH.format(prepare=prepare)]
        environment = os.environ | server.environment(settings.cache_dir)
        return subprocess.Popen(
            command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True
        )

    return start


def output(process):
    return process.communicate(timeout=60)[0].splitlines()


@pytest.mark.parametrize("name", ["jhu", "owid"])
def test_a_copy_is_fetched_kept_and_replaced(server, settings, name):
    assert cached(name, settings) is None
    first = fetch(name, settings)
    assert first.changed
    assert cached(name, settings) is cached(name, settings)

    server.requests.clear()
    assert not fetch(name, settings).changed
    assert all("If-None-Match" in headers for _, headers in server.requests)
    assert state(name, settings).checked_at > state(name, settings).fetched_at

    server.files = source.jhu_files(61) | source.owid_files(61)
    assert fetch(name, settings).dataset.key != first.dataset.key
    assert cached(name, settings).days == 61


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<html></html>\n", "web page"),
        (source.jhu_files()[jhu.CONFIRMED].replace(b"Country/", b""), "header"),
        (source.jhu_files()[jhu.CONFIRMED][:-100], "cut off"),
        (b"".join(source.jhu_files()[jhu.CONFIRMED].splitlines(True)[:4]), "regions"),
        (source.jhu_files(10)[jhu.CONFIRMED], "10 days"),
        (None, "HTTP 404"),
    ],
    ids=["html", "header", "cut", "lost rows", "lost days", "missing"],
)
def test_a_bad_download_leaves_the_good_copy(server, settings, good, content, cause):
    server.files[jhu.CONFIRMED] = content
    with pytest.raises(DataError, match=cause):
        fetch("jhu", settings)
    assert cached("jhu", settings) == good
    assert cause in state("jhu", settings).failure

    server.files = source.jhu_files()
    fetch("jhu", settings)
    assert state("jhu", settings).failure is None


@pytest.mark.parametrize("in_memory", [True, False])
def test_a_corrupt_copy_is_survived_and_mended(settings, good, in_memory, caplog):
    if in_memory:
        cached("jhu", settings)
        (settings.cache_dir / "jhu.spare.dataset").unlink()
    (settings.cache_dir / "jhu.dataset").write_bytes(b"rubbish")
    assert cached("jhu", settings) == good
    assert "damaged" in caplog.text
    assert fetch("jhu", settings).changed
    assert not fetch("jhu", settings).changed


def test_a_refresher_killed_mid_write(server, settings, good, refresher):
    server.files = source.jhu_files(61)
    process = refresher("os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)")
    output(process)
    assert process.returncode == -signal.SIGKILL
    assert list(settings.cache_dir.glob(".*.tmp"))
    assert cached("jhu", settings) == good
    assert fetch("jhu", settings).changed
    assert not list(settings.cache_dir.glob(".*.tmp"))


def test_two_refreshers_download_once(server, settings, refresher):
    def slowly(request):
        server.closing.wait(1)
        source.serve(request)

    server.faults = [slowly]
    outputs = sorted(map(output, [refresher(), refresher()]))
    key = cached("jhu", settings).key
    assert outputs == [["False", key], ["True", key]]
    assert sum("If-None-Match" not in headers for _, headers in server.requests) == 4


def test_a_full_disk(server, settings, good, refresher):
    server.files = source.jhu_files(61)
    failure, key = output(refresher("resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"))
    assert "Cannot write to the cache folder" in failure
    assert key == good.key
    assert not list(settings.cache_dir.glob(".*.tmp"))


def test_a_read_only_folder(settings, good, refresher):
    settings.cache_dir.chmod(0o555)
    # Permissions do not bind root.
    failure, key = output(refresher("os.getuid() or os.setuid(65534)"))
    settings.cache_dir.chmod(0o755)
    assert "Cannot write to the cache folder" in failure
    assert key == good.key
