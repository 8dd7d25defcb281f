"""What a user does on a page, and what can be read off its charts."""

from contextlib import contextmanager

from playwright.sync_api import expect

_UNSETTLED = (
    ".part-body:empty:not(#freshness), "
    "[data-dash-is-loading=true], [data-waiting], [data-repeating]"
)
_PLOT = "document.querySelector(`#${name}-chart .js-plotly-plot`)"


def traces(page, name):
    """The values of a chart's traces by their names, once it has some."""
    page.wait_for_function(f"name => {_PLOT}?.data?.length > 0", arg=name)
    return page.evaluate(f"name => Object.fromEntries({_PLOT}.data.map(t => [t.name, t.y]))", name)


def time_axis(page, name):
    return page.evaluate(f"name => {_PLOT}.layout.xaxis.range", name)


@contextmanager
def redrawn(page, name):
    """Waits, after the block, until the chart shows other data."""
    traces(page, name)
    before = page.evaluate(f"name => JSON.stringify({_PLOT}.data)", name)
    yield
    page.wait_for_function(
        f"([name, before]) => {_PLOT}?.data && JSON.stringify({_PLOT}.data) !== before",
        arg=[name, before],
    )
    settle(page)


def settle(page):
    """Waits until no part is loading and none is empty."""
    expect(page.locator("main")).to_be_visible()
    expect(page.locator(_UNSETTLED)).to_have_count(0)


def thumb(page, name):
    return page.locator(f"[data-control='{name}'] [role=slider]").first


def slide(page, name, share):
    """Drags a slider to this share of its length."""
    thumb(page, name).hover()
    track = page.locator(f"[data-control='{name}'] .dash-slider-track").bounding_box()
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], track["y"], steps=3)
    page.mouse.up()
