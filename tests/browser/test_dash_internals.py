"""The short cuts through Dash are taken where they fit, and left where they do not."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.driving import redrawn, settle, slide, traces

CALLBACKS = "**/_dash-update-component*"
# Each makes Dash look to the scripts as another release might.
OTHER_REQUESTS = """addEventListener("DOMContentLoaded", () => {
    const send = window.fetch;
    const asBlob = (given) => (given?.body ? { ...given, body: new Blob([given.body]) } : given);
    window.fetch = (resource, options) => send(resource, asBlob(options));
})"""
FIXED_PLOTLY = """document.addEventListener("load", () => {
    if (window.Plotly) Object.defineProperty(window.Plotly, "react", { writable: false });
}, true)"""


def rates_requests(page):
    """The trigger's value in each request for the rates. A repeated request keeps the old one."""
    values = []

    def note(request):
        if request.method == "POST" and "rates-refresh" in request.post_data:
            values.append(request.post_data_json["inputs"][0].get("value"))

    page.on("request", note)
    return values


def move_delta(page, share):
    with redrawn(page, "total-rate"):
        slide(page, "delta", share)
    return traces(page, "total-rate")["Γ"]


def open_belgium(page, site):
    page.goto(f"{site}/region/Belgium?data=sample")
    traces(page, "total-rate")
    settle(page)


def after_reload(page):
    page.reload()
    return traces(page, "total-rate")["Γ"]


def test_with_this_dash_a_slider_takes_the_short_cut(page, sample_site):
    values = rates_requests(page)
    open_belgium(page, sample_site)
    moved = move_delta(page, 0.2)
    assert values[:2] == [None, None]
    assert moved == after_reload(page)


@pytest.mark.parametrize("script", [OTHER_REQUESTS, FIXED_PLOTLY], ids=["requests", "drawing"])
def test_where_dash_differs_it_runs_the_callback_itself(page, sample_site, script):
    page.add_init_script(script)
    open_belgium(page, sample_site)
    moved = move_delta(page, 0.2)
    assert page.evaluate("hitwatch.dashInternals.replay('rates-refresh', {})") is None
    assert moved == after_reload(page)


def test_after_an_answer_that_does_not_fit_no_request_is_repeated(page, sample_site):
    open_belgium(page, sample_site)
    values = rates_requests(page)
    page.route(CALLBACKS, lambda route: route.fulfill(body=json.dumps({"other": 1})), times=1)
    move_delta(page, 0.2)
    moved = move_delta(page, 0.8)
    assert values[0] is None and None not in values[1:]
    assert moved == after_reload(page)


def test_a_busy_server_is_shown_as_loading(page, sample_site):
    held = []
    page.route("**/async-slider*", lambda route: held.append(route))
    page.route(
        CALLBACKS,
        lambda route: (
            route.continue_() if "page-refresh" in route.request.post_data else held.append(route)
        ),
    )
    page.goto(f"{sample_site}/region/Belgium?data=sample")
    expect(page.locator("#loading")).to_have_text("Loading…")
    places = ["#verdict", "#total-rate-panel .plot", "[data-control=delta] .slider"]
    saying = """([places, text]) => places.every((place) =>
        getComputedStyle(document.querySelector(place), "::before").content === text)"""
    page.wait_for_function(saying, arg=[places, '"Loading…"'])

    for route in held:
        route.continue_()
    page.unroute_all()
    page.wait_for_function(saying, arg=[places, "none"])
    expect(page.locator("#loading")).to_be_empty()
