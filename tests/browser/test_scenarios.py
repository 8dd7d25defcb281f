import pytest
from playwright.sync_api import expect

from tests.browser.driving import redrawn, settle, slide, traces


def press(page, name):
    with redrawn(page, "active"):
        page.get_by_role("button", name=name, exact=True).click()


def test_a_preset_is_edited_copied_and_restored(page, sample_site):
    page.goto(f"{sample_site}/scenarios")
    assert list(traces(page, "active")) == ["No action", "Distancing", "Vaccination"]
    with redrawn(page, "active"):
        page.get_by_role("link", name="Paper: containment").click()
    expect(page.locator("#scenario-table")).to_contain_text("9,158,122")
    page.get_by_role("button", name="Containment", exact=True).click()
    expect(page.get_by_role("group", name="Intervention 1")).to_be_visible()
    settle(page)
    assert max(traces(page, "active")["Containment"]) == 18161

    press(page, "Duplicate")
    name = '<b>%{y}</b> & "=co"'
    with redrawn(page, "active"):
        page.get_by_role("textbox", name="Name").fill(name)
    with redrawn(page, "active"):
        slide(page, "c_change1_day", 0.1)
    _, contained, later = traces(page, "active").values()
    assert max(contained) == 18161 < max(later)
    expect(page.locator("#scenario-table tbody tr").last).to_contain_text(name)
    expect(page.locator("#active-panel .chart-legend button").last).to_contain_text("<b>")

    shown = {chart: traces(page, chart) for chart in ("active", "infections", "scenario-rt")}
    page.goto(page.url)
    assert {chart: traces(page, chart) for chart in shown} == shown
    expect(page.get_by_role("textbox", name="Name")).to_have_value(name)
    press(page, "Remove")
    assert list(traces(page, "active")) == ["Free epidemic", "Containment"]
    assert "c_" not in page.url


def test_a_second_scenario_follows_the_baseline(page, sample_site):
    page.goto(f"{sample_site}/scenarios?preset=fixed")
    press(page, "Add a scenario")
    press(page, "Drop the last")
    expect(page.locator(".scenario-editor :focus")).to_have_count(1)
    page.get_by_role("button", name="Fixed duration").click()
    with redrawn(page, "active"):
        slide(page, "contacts", 0.5)
    first, second = traces(page, "active").values()
    assert first == second and max(first) > 5e6
    page.get_by_role("button", name="Log", exact=True).click()
    page.wait_for_function(
        "() => document.querySelector('#active-chart .js-plotly-plot').layout.yaxis.type == 'log'"
    )


def test_a_start_from_a_region(page, jhu_site):
    page.goto(f"{jhu_site}/region/Belgium?as_of=2020-10-15")
    page.get_by_role("link", name="Try scenarios").click()
    expect(page.locator("#active-chart")).to_contain_text("Days after 15 Oct 2020")
    assert traces(page, "infections")["No action"][1] == pytest.approx(10_000, rel=0.3)
    expect(page.locator("[data-control=probability]")).to_have_count(0)
    with redrawn(page, "active"):
        page.locator("[data-control=region] .dash-dropdown").click()
        page.get_by_role("searchbox").fill("Germany")
        page.get_by_role("option", name="Start from a region Germany").click()
    expect(page.locator("#active-note")).to_contain_text("Germany's last report")
    assert "region=Germany" in page.url


def test_it_needs_no_data(page, sample_site):
    page.goto(f"{sample_site}/scenarios?data=owid")
    assert len(traces(page, "active")) == 3
    page.goto(f"{sample_site}/scenarios?region=Atlantis")
    expect(page.locator("#active-note")).to_contain_text("has no region “Atlantis”")
    page.locator("[data-control=region] .dash-dropdown-clear").click()
    assert len(traces(page, "active")) == 3
