import re
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.driving import redrawn, settle, slide, thumb, time_axis, traces

CHARTS = ("total-rate", "holders", "daily-rate", "cases", "isps")
MOVES = [
    ("delta", "total-rate", "Γ"),
    ("gamma", "cases", "HIT what-if"),
    ("q", "cases", "Recurrence what-if"),
    ("a", "cases", "Recurrence what-if"),
    ("b", "cases", "Recurrence what-if"),
]
# Keeps back the frame and the timer that end a chart's turn, so that the other charts wait.
HOLD_DRAWING = """() => {
  const { requestAnimationFrame, setTimeout } = window;
  const held = [];
  window.requestAnimationFrame = (call) => held.push(call);
  window.setTimeout = (call, ms) => (ms === 100 ? held.push(call) : setTimeout(call, ms));
  window.releaseDrawing = () => {
    Object.assign(window, { requestAnimationFrame, setTimeout });
    held.forEach((call) => requestAnimationFrame(call));
  };
}"""


def query_of(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def view_of(page):
    settle(page)
    sliders = {name: thumb(page, name).get_attribute("aria-valuenow") for name, _, _ in MOVES}
    return sliders, {name: traces(page, name) for name in CHARTS}


@pytest.fixture
def belgium(page, jhu_site):
    page.goto(f"{jhu_site}/region/Belgium?as_of=2020-10-15")
    view_of(page)
    return page


def test_each_slider_moves_its_own_curve_and_the_url_restores_the_view(belgium):
    page, entries = belgium, belgium.evaluate("history.length")
    assert query_of(page) == {"as_of": "2020-10-15"}
    for slider, chart, curve in MOVES:
        before = traces(page, chart), traces(page, "isps"), traces(page, "cases")["Forecast"]
        with redrawn(page, chart):
            slide(page, slider, 0.15 if slider != "b" else 0.7)
        assert traces(page, chart)[curve] != before[0][curve], slider
        assert (traces(page, "isps"), traces(page, "cases")["Forecast"]) == before[1:]
    assert set(query_of(page)) == {"as_of", "delta", "gamma", "a", "b", "q"}
    assert page.evaluate("history.length") == entries
    moved = view_of(page)
    page.reload()
    assert view_of(page) == moved


def test_reset_returns_to_the_fitted_values(belgium):
    fitted = view_of(belgium)
    for slider, label in (("a", "Reset to the best fit"), ("gamma", "Reset to the estimate")):
        with redrawn(belgium, "cases"):
            thumb(belgium, slider).press("End")
        with redrawn(belgium, "cases"):
            belgium.get_by_role("button", name=label).click()
        expect(thumb(belgium, slider)).to_have_attribute("aria-valuenow", fitted[0][slider])
    assert view_of(belgium) == fitted
    assert query_of(belgium) == {"as_of": "2020-10-15"}


def test_zoom_is_shared_and_survives_a_slider(belgium):
    page, whole = belgium, time_axis(belgium, "isps")
    area = page.locator("#total-rate-chart .nsewdrag")
    with redrawn(page, "isps"):
        area.hover(position={"x": 200, "y": 60})
        page.mouse.down()
        box = area.bounding_box()
        page.mouse.move(box["x"] + 500, box["y"] + 60, steps=5)
        page.mouse.up()
    with redrawn(page, "holders"):
        slide(page, "delta", 0.3)
    zoomed = [query_of(page)["from"], query_of(page)["to"]]
    assert zoomed != whole
    assert [time_axis(page, name) for name in CHARTS] == [zoomed] * 5
    # Plotly times a double click by the page's clock, so on a busy machine it sees two single ones.
    page.clock.set_fixed_time(page.evaluate("Date.now() / 1000"))
    with redrawn(page, "isps"):
        area.dblclick(delay=30)
    assert time_axis(page, "isps") == whole


def test_raw_counts_on_the_papers_date_download_as_csv(belgium):
    page = belgium
    page.get_by_text("Go to").click()
    with redrawn(page, "total-rate"):
        page.get_by_role("button", name="The total rate paper").click()
    expect(page.get_by_label("As of")).to_have_value("2020-07-18")
    with redrawn(page, "total-rate"):
        page.get_by_role("button", name="Raw counts").click()
    with page.expect_download() as download:
        page.locator("[data-csv=total-rate]").click()
    rate = pd.read_csv(download.value.path()).set_index("date")["Γ"].dropna()
    assert (rate.index[-1], rate.iloc[-1]) == ("2020-07-08", pytest.approx(1.611, abs=5e-4))


def test_what_happened_can_be_revealed_without_moving_the_forecast(belgium):
    before = traces(belgium, "cases")
    with redrawn(belgium, "cases"):
        belgium.get_by_role("button", name="Reveal what happened").click()
    after = traces(belgium, "cases")
    assert len(after.pop("What happened")) == 28
    assert after == before and {"50%", "80%", "95%"} < set(after)


def test_search_keeps_the_date_and_back_returns(belgium):
    page = belgium
    page.locator("#search").click()
    page.keyboard.type("turk")
    page.get_by_role("option", name="Turkey").click()
    expect(page.locator("h1")).to_have_text("Turkey")
    assert query_of(page) == {"as_of": "2020-10-15"}
    with redrawn(page, "cases"):
        page.get_by_label("As of").fill("2020-12-22")
    page.get_by_role("button", name="Data notes").click()
    expect(page.locator("#notes")).to_contain_text("backlog of 791,")
    page.go_back()
    expect(page.locator("h1")).to_have_text("Belgium")
    expect(page.get_by_label("As of")).to_have_value("2020-10-15")


def test_the_source_can_be_switched(belgium):
    belgium.get_by_label("Source").select_option("sample")
    expect(belgium.locator("#freshness")).to_contain_text("Sample data")
    assert query_of(belgium) == {"data": "sample"}
    belgium.get_by_label("Source").select_option("owid")
    expect(belgium.locator("main")).to_contain_text("has not been downloaded yet")


def test_leaving_while_charts_wait_their_turn_raises_nothing(belgium, problems):
    page = belgium
    page.evaluate(HOLD_DRAWING)
    for day, shown in (("2020-10-01", "1 Oct 2020"), ("2020-09-01", "1 Sep 2020")):
        page.evaluate("as_of => hitwatch.set({ as_of })", day)
        expect(page.locator("main")).to_contain_text(shown)
        expect(page.locator("[data-dash-is-loading=true]")).to_have_count(0)
    expect(page.locator(".js-plotly-plot[data-waiting]").first).to_be_attached()
    page.get_by_role("link", name="Watchboard").first.click()
    expect(page.locator("h1")).to_have_text("Watchboard")
    page.evaluate("releaseDrawing()")
    assert traces(page, "map")
    settle(page)
    assert problems == []


def test_a_panel_that_declines_says_why_while_the_others_draw(page, jhu_site):
    page.goto(f"{jhu_site}/region/Belgium?as_of=2020-03-20")
    expect(page.locator("#isps-note")).to_contain_text("ISPS needs")
    assert traces(page, "total-rate")["Γ"]


@pytest.mark.parametrize(
    ("path", "way_on"), [("region/Belgum", "Belgium"), ("x/y", "Go to the overview")]
)
def test_not_found_offers_a_way_on(page, problems, sample_site, path, way_on):
    assert page.goto(f"{sample_site}/{path}").status == 404
    page.get_by_role("link", name=way_on).click()
    expect(page).to_have_url(re.compile("Belgium|now"))
    settle(page)
    assert "404" in problems.pop(0)


def test_a_server_that_stops_answering_is_reported(belgium, problems):
    belgium.route("**/_dash-update-component*", lambda route: route.abort())
    belgium.get_by_role("button", name="1 year").click()
    expect(belgium.get_by_role("alert")).to_contain_text("did not answer")
    settle(belgium)
    belgium.unroute("**/_dash-update-component*")
    belgium.get_by_role("button", name="Try again").click()
    expect(belgium.locator("#trouble")).to_be_hidden()
    problems.clear()


def test_a_choice_in_the_legend_outlasts_a_slider(belgium):
    entry = belgium.get_by_role("switch", name="Its random band")
    fills = belgium.locator("#cases-chart .js-fill")
    hidden = fills.count()
    entry.press("Enter")
    expect(fills).to_have_count(hidden + 1)
    with redrawn(belgium, "cases"):
        slide(belgium, "a", 0.1)
    expect(fills).to_have_count(hidden + 1)
    expect(entry).to_be_checked()


def test_a_region_that_went_silent_shows_its_last_reports(page, jhu_site):
    page.goto(f"{jhu_site}/region/Tanzania?as_of=2021-01-01")
    assert any(traces(page, "total-rate")["Γ"])
    expect(page.locator("#verdict")).to_contain_text("no recent data")


@pytest.mark.parametrize("pause", [0, 25, 70])
def test_a_burst_of_steps_ends_on_the_last_one(belgium, pause):
    thumb(belgium, "delta").focus()
    for _ in range(8):
        belgium.keyboard.press("ArrowRight", delay=pause)
    expect(belgium).to_have_url(re.compile("delta=18"))
    stepped = view_of(belgium)
    belgium.reload()
    assert view_of(belgium) == stepped
