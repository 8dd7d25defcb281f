import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.server import serving

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    names = (
        os.environ.get("HITWATCH_CHROMIUM", ""),
        "chromium",
        "chromium-browser",
        "google-chrome",
    )
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("needs Chromium on the PATH, or named in HITWATCH_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def jhu_site(shared, tmp_path_factory):
    """The address of a server of the real JHU archive."""
    with serving(tmp_path_factory.mktemp("jhu"), HITWATCH_DATA=shared / "data" / "jhu") as running:
        yield running.url


@pytest.fixture(scope="session")
def sample_site(tmp_path_factory):
    """The address of a server with no cache and no network."""
    with serving(tmp_path_factory.mktemp("sample")) as running:
        yield running.url


@pytest.fixture
def problems():
    """Console errors, exceptions and requests to other hosts. Any left fails the test."""
    seen = []
    yield seen
    assert seen == []


@pytest.fixture
def page(browser, problems):
    context = browser.new_context(viewport={"width": 1360, "height": 900})
    tab = context.new_page()
    tab.on("console", lambda note: note.type == "error" and problems.append(note.text))
    tab.on("pageerror", lambda error: problems.append(str(error)))
    own = ("http://127.0.0.1:", "blob:", "data:")
    tab.on("request", lambda sent: sent.url.startswith(own) or problems.append(sent.url))
    yield tab
    context.close()
