import pytest
from playwright.sync_api import expect

from benchmarks.measure import ROOT
from callbacks.region.page import VIEWS
from tests.browser.driving import redrawn, settle, thumb

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
PAGES = ["", "brief/Belgium", "compare", "scenarios", "data", "methods"]
PAGES += [f"region/Belgium?view={view.name}" for view in VIEWS]


def assert_accessible(page, address):
    """No serious violation and no sideways scroll, when wide and light or narrow and dark."""
    if not AXE.exists():
        pytest.skip("needs axe-core: run `npm install --no-save --no-package-lock axe-core`")
    page.goto(address)
    settle(page)
    page.wait_for_load_state("networkidle")
    page.evaluate(AXE.read_text())
    for scheme, width in (("light", 1360), ("dark", 390)):
        page.emulate_media(color_scheme=scheme)
        expect(page.locator("html")).to_have_attribute("data-theme", scheme)
        page.set_viewport_size({"width": width, "height": 900})
        page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth")
        found = page.evaluate(
            "axe.run({exclude: '.js-plotly-plot'}, {resultTypes: ['violations']})"
        )
        serious = [
            (violation["id"], violation["nodes"][0]["html"])
            for violation in found["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
        assert serious == []


@pytest.mark.parametrize("path", PAGES)
def test_no_serious_violation_and_no_sideways_scroll(page, jhu_site, path):
    assert_accessible(page, f"{jhu_site}/{path}{'&' if '?' in path else '?'}as_of=2020-10-15")


@pytest.mark.parametrize("path", ["now", "?data=sample-seasonal"])
def test_the_overview_and_a_weekly_watchboard_are_accessible(page, sample_site, path):
    assert_accessible(page, f"{sample_site}/{path}")


def test_a_region_is_reached_and_a_slider_moved_by_keyboard_alone(page, sample_site):
    page.goto(sample_site)
    settle(page)

    def tab_to(target):
        for _ in range(40):
            page.keyboard.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                return
        raise AssertionError(f"{target} is not in the tab order")

    tab_to(page.locator("#search"))
    page.keyboard.type("bel")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Belgium")
    settle(page)
    tab_to(thumb(page, "delta"))
    with redrawn(page, "total-rate"):
        page.keyboard.press("ArrowLeft")
    assert "delta=9" in page.url


def test_the_chosen_theme_outlasts_a_reload(page, sample_site):
    page.goto(f"{sample_site}/methods")
    page.get_by_role("button", name="Switch between light and dark").click()
    page.reload()
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
