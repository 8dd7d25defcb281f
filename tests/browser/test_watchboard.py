import io

import pypdf
import pytest
from playwright.sync_api import expect

from benchmarks.server import serving
from tests.application import HOSTILE_NAMES, write_hostile_file
from tests.browser.driving import redrawn, settle, thumb, traces


def listed(page):
    return page.locator("#board-table tbody a")


@pytest.fixture
def board(page, jhu_site):
    page.goto(f"{jhu_site}/?as_of=2020-10-15")
    expect(listed(page)).to_have_count(25)
    return page


def test_old_data_is_announced_and_the_map_draws_offline(page, jhu_site):
    page.goto(jhu_site)
    expect(page.locator("#freshness")).to_contain_text("says nothing about today")
    expect(page.locator("#map-chart .land path")).to_have_count(1)
    assert page.locator("#map-chart .geo .point").count() > 150


def test_the_table_sorts_filters_and_watches_through_the_url(board, browser):
    board.get_by_role("button", name="Weekly cases").click()
    expect(listed(board).first).to_have_text("India")
    board.get_by_label("Filter by name").fill("belg")
    expect(listed(board)).to_have_text(["Belgium"])
    board.get_by_role("button", name="Watch Belgium").click()
    board.get_by_role("button", name="Clear the filters").click()
    expect(board.get_by_label("Filter by name")).to_have_value("")
    expect(listed(board).nth(1)).to_have_text("India")
    board.get_by_role("button", name="Only my watch list").click()
    expect(listed(board)).to_have_text(["Belgium"])
    with browser.new_context() as stranger:
        theirs = stranger.new_page()
        theirs.goto(board.url)
        expect(listed(theirs)).to_have_text(["Belgium"])
    listed(board).click()
    expect(board.locator("#verdict")).to_contain_text("The epidemic is growing")
    board.get_by_role("link", name="Watchboard").click()
    expect(listed(board).first).to_have_text("Belgium")


def test_stepping_replays_and_the_threshold_is_the_readers(board):
    headline = board.locator(".headline")
    board.get_by_role("button", name="A week later").click()
    expect(headline).to_contain_text("22 Oct 2020")
    expect(board.get_by_label("As of")).to_have_value("2020-10-22")
    alerts = int(headline.inner_text().split()[0])
    thumb(board, "threshold").press("End")
    expect(board.locator("#board-summary")).to_contain_text("above 2")
    assert int(board.locator(".tile strong").first.inner_text()) < alerts / 4


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_brief_prints_on_one_page(page, jhu_site, paper):
    page.goto(f"{jhu_site}/brief/Switzerland?as_of=2022-01-23")
    traces(page, "brief-cases")
    settle(page)
    pages = pypdf.PdfReader(io.BytesIO(page.pdf(format=paper))).pages
    assert len(pages) == 1
    text = "".join(pages[0].extract_text().split())
    assert all(words in text for words in ("isgrowing", "Outlook", "23Jan2022", "JHU"))


def test_regions_are_compared_per_head_or_absolute(page, jhu_site):
    page.goto(f"{jhu_site}/compare?regions=BE|Netherlands&as_of=2021-07-10")
    per_head = traces(page, "compare-cases")["Netherlands"][-1]
    with redrawn(page, "compare-cases"):
        page.get_by_role("button", name="Absolute").click()
    assert traces(page, "compare-cases")["Netherlands"][-1] / per_head == pytest.approx(
        175, rel=0.03
    )
    page.get_by_role("button", name="3 months").press("Shift+Tab")
    page.locator("[data-control=regions] :focus").press("Enter")
    expect(page.locator(".dash-dropdown-search")).to_be_focused()
    page.keyboard.type("Portug")
    with redrawn(page, "compare-rate"):
        page.get_by_role("option", name="Portugal").click()
    page.reload()
    assert list(traces(page, "compare-rate")) == ["Belgium", "Netherlands", "Portugal"]


def test_names_stay_text_on_every_page(page, tmp_path):
    with serving(tmp_path, "--workers", "1", HITWATCH_DATA=write_hostile_file(tmp_path)) as site:
        for name in HOSTILE_NAMES:
            page.goto(site.url)
            listed(page).get_by_text(name, exact=True).click()
            expect(page.locator("h1")).to_have_text(name)
            assert traces(page, "total-rate")
        page.goto(f"{site.url}/compare")
        legend = page.locator("#compare-rate-panel .chart-legend button")
        expect(legend).to_have_count(len(HOSTILE_NAMES))
        assert set(legend.all_text_contents()) == set(HOSTILE_NAMES)
        with page.expect_download() as download:
            page.locator("[data-csv=compare-rate]").click()
        assert "\"'=SUM(" in download.value.path().read_text()
        page.close()
