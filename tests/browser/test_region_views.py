from urllib.parse import quote

from playwright.sync_api import expect

from analysis.sources import seasonal_sample
from analysis.subject import disease_of
from tests.browser.driving import redrawn, settle, slide, thumb, traces


def open_view(page, site, region, as_of, title):
    page.goto(f"{site}/region/{region}?as_of={as_of}")
    page.get_by_role("button", name=title, exact=True).click()
    expect(page.locator("#view .card").first).to_be_visible()
    settle(page)


def in_url(page):
    return page.evaluate("hitwatch.query()")


def test_regimes_and_a_delay_that_can_be_adopted(page, sample_site):
    page.goto(f"{sample_site}/region/Belgium?view=regimes&raw=1&delta=7")
    with redrawn(page, "regimes"):
        slide(page, "tolerance", 0.8)
    expect(page.locator("#regimes-tables")).to_contain_text("not a forecast")
    page.get_by_label("Switch day").fill("2020-05-10")
    expect(page.locator("#delay-found")).to_contain_text("No clear step")
    page.get_by_label("Switch day").fill("2020-03-19")
    with redrawn(page, "total-rate"):
        page.get_by_role("button", name="Use Δ = 10").click()
    expect(page.locator("#long-run")).to_contain_text("1/Δ = 0.100")


def test_recurrence_fits(page, jhu_site):
    open_view(page, jhu_site, "Germany", "2020-06-01", "Recurrence fits")
    kinds = {"Moving average", "Basic", "Periodic", "Two-phase periodic"}
    assert kinds <= traces(page, "fits-daily").keys() & traces(page, "fits-cumulative").keys()
    assert "fit_start" not in in_url(page)
    with redrawn(page, "random-band"):
        slide(page, "noise", 0.6)
    with redrawn(page, "roots"):
        page.get_by_label("First day", exact=True).fill("2020-04-20")
    expect(page.locator("#fits-errors")).to_contain_text("from 20 Apr 2020 to 1 Jun 2020")
    first_day = page.get_by_role("slider", name="First day of the window")
    expect(first_day).to_have_attribute("aria-valuetext", "20 Apr 2020")


def test_the_isps_window_is_moved_restored_and_reset(page, jhu_site):
    open_view(page, jhu_site, "Germany", "2020-08-15", "ISPS calibration")
    automatic = traces(page, "regression")
    assert in_url(page).keys() == {"as_of", "view"}
    last_day = page.get_by_role("slider", name="Last day of the window")
    with redrawn(page, "regression"):
        last_day.hover()
        page.mouse.down()
        place = last_day.bounding_box()
        page.mouse.move(place["x"] - 120, place["y"], steps=3)
        page.mouse.up()
    dragged = traces(page, "regression")
    assert len(dragged["Days"]) < len(automatic["Days"])
    with redrawn(page, "regression"):
        last_day.press("ArrowLeft")
    page.reload()
    assert len(traces(page, "regression")["Days"]) == len(dragged["Days"]) - 1
    with redrawn(page, "regression"):
        page.get_by_role("button", name="Reset the window").click()
    assert traces(page, "regression") == automatic
    with redrawn(page, "infected"):
        slide(page, "removal_rate", 0.4)
    assert in_url(page).keys() == {"as_of", "view", "removal_rate"}
    page.get_by_role("button", name="Paper mode").click()
    expect(page.locator("#paper-mode")).to_contain_text("Most back-shifts")


def test_rt(page, jhu_site):
    open_view(page, jhu_site, "Belgium", "2020-11-15", "Rt")
    total_rate = traces(page, "cori")["Γ"]
    with redrawn(page, "cori"):
        slide(page, "serial_mean", 0.4)
    assert traces(page, "cori")["Γ"] == total_rate
    with redrawn(page, "lambert"):
        slide(page, "duration", 0.7)


def test_forecast_record(page, sample_site):
    open_view(page, sample_site, "Belgium", "2020-05-31", "Forecast record")
    expect(page.locator("#next-weeks tbody tr")).to_have_count(4)
    expect(page.locator("#scores tbody tr", has_text="No change")).to_contain_text("1.00")
    assert "95%" in traces(page, "past-forecasts")
    with redrawn(page, "past-forecasts"):
        page.get_by_role("button", name="HIT what-if").click()
    curves = {name for name in traces(page, "past-forecasts") if not name.endswith(" the axis")}
    assert curves == {"HIT what-if", "Reported"}
    with redrawn(page, "past-forecasts"):
        page.get_by_role("button", name="4 weeks ahead").click()


def test_weekly_admissions_have_their_own_span_delay_and_seasons(page, sample_site):
    sample = seasonal_sample()
    region = sample.regions[0].name
    page.goto(f"{sample_site}/region/{quote(region)}?data=sample-seasonal")
    expect(page.get_by_role("button", name="6 months")).to_have_attribute("aria-pressed", "true")
    expect(thumb(page, "delta")).to_have_attribute(
        "aria-valuenow", str(disease_of(sample.subject).delta)
    )
    expect(page.locator("#holders-panel")).to_contain_text("will be admitted")
    page.get_by_role("button", name="Seasons", exact=True).click()
    page.locator("#seasons-panel").scroll_into_view_if_needed()
    assert len(traces(page, "seasons")) > 5
    expect(page.locator("#seasons-note")).to_contain_text("Moving Epidemic Method")
