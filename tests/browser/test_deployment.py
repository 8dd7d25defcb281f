"""The dashboard behind a proxy, and while its source comes and goes."""

import threading

import pytest
from playwright.sync_api import expect

from benchmarks.server import serving
from data_cache.cache import fetch
from tests.browser.driving import redrawn, settle, slide, traces
from tests.deployment.nginx import proxying
from tests.deployment.processes import get, run
from tests.source_server import SourceServer, jhu_files, serve, status


@pytest.fixture(scope="module")
def upstream(tmp_path_factory):
    behind_proxy = {"HITWATCH_URL_PREFIX": "/hitwatch", "HITWATCH_PROXIES": 1}
    with serving(tmp_path_factory.mktemp("upstream"), "--data", "sample", **behind_proxy) as server:
        yield server.url


@pytest.fixture(params=["", "/"], ids=["prefix kept", "prefix stripped"])
def site(request, upstream, tmp_path):
    with proxying(tmp_path, upstream + request.param) as address:
        yield f"{address}/hitwatch"


def links_outside(page, site):
    links = page.locator("a[href]").evaluate_all("links => links.map(link => link.href)")
    assert links
    own = [link for link in links if link.startswith("http://127.0.0.1")]
    return [link for link in own if not link.startswith(f"{site}/")]


def test_the_dashboard_works_under_a_prefix(page, site):
    page.goto(f"{site}/region/Belgium")
    with redrawn(page, "total-rate"):
        slide(page, "delta", 0.2)
    assert page.url.startswith(f"{site}/region/Belgium?delta=")
    assert links_outside(page, site) == []

    page.get_by_role("link", name="Watchboard", exact=True).click()
    expect(page.locator("table a[href*='region/']").first).to_be_visible()
    settle(page)
    assert page.url.partition("?")[0] == f"{site}/"
    assert links_outside(page, site) == []


def test_the_feed_links_to_the_proxy(site):
    assert f'href="{site}/' in get(site, "feed.atom").text
    assert get(site, "api/v1/regions/Belgium/cases").ok


def test_an_open_page_moves_from_the_sample_to_the_download(page, tmp_path):
    release = threading.Event()
    with SourceServer(jhu_files()) as source:
        source.faults = [lambda request: release.wait(60) and serve(request)]
        with serving(tmp_path, **source.environment(tmp_path / "cache")) as server:
            page.goto(f"{server.url}/region/Belgium")
            expect(page.locator("#freshness")).to_contain_text("is being downloaded")
            release.set()
            expect(page.locator("#source")).to_have_value("jhu")
            expect(page.locator("#freshness")).not_to_contain_text("Sample data")
            settle(page)
            page.close()


def test_the_page_says_how_old_the_last_good_copy_is(page, tmp_path):
    with SourceServer(jhu_files()) as source:
        fetch("jhu", source.settings(tmp_path / "cache"))
        environment = source.environment(tmp_path / "cache")
        with serving(tmp_path, **environment) as server:
            source.always = status(403)
            assert run("refresh", "jhu", **environment).returncode == 1
            page.goto(f"{server.url}/region/Belgium")
            for said in ("The last refresh failed", "HTTP 403", "years old", "29 Apr 2020"):
                expect(page.locator("#freshness")).to_contain_text(said)
            assert traces(page, "total-rate")
            page.close()
