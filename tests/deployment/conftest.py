import pytest

from tests.source_server import SourceServer, jhu_files, owid_files


@pytest.fixture
def source():
    with SourceServer(jhu_files() | owid_files()) as server:
        yield server


@pytest.fixture
def environment(source, tmp_path):
    """Variables for processes that share one cache and download from `source`."""
    return source.environment(tmp_path / "cache")
