"""What a reader keeps from page to page, and loses with the source or the disease."""

from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from tests.browser.driving import settle, thumb


def query_of(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def test_measure_and_disease_go_from_page_to_page_but_not_to_another_source(page, jhu_site):
    chosen = {"measure": "deaths", "disease": "influenza", "delta": "10", "threshold": "1.1"}
    page.goto(f"{jhu_site}/brief/Belgium?" + "&".join(map("=".join, chosen.items())))
    page.get_by_role("link", name="Methods").first.click()
    expect(page.locator("h1")).to_have_text("Methods")
    assert query_of(page) == chosen
    page.locator("#source").select_option("sample")
    expect(page.locator("#freshness")).to_contain_text("Sample data")
    assert query_of(page) == {"data": "sample", "threshold": "1.1"}


def test_another_disease_brings_its_own_delay(page, jhu_site):
    page.goto(f"{jhu_site}/region/Belgium?delta=7&as_of=2020-10-15")
    settle(page)
    page.locator("[data-reloads=disease]").select_option("measles")
    expect(thumb(page, "delta")).to_have_attribute("aria-valuenow", "22")
    assert query_of(page) == {"as_of": "2020-10-15", "disease": "measles"}


def test_the_watchboard_keeps_an_address_of_its_own(page, sample_site):
    page.goto(f"{sample_site}/?as_of=2020-04-20")
    page.get_by_role("button", name="Back to the latest").click()
    settle(page)
    assert query_of(page) == {"data": "sample"}
