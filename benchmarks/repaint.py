"""In Chromium: a slider's release to its repainted chart, a repeat visit, and 3,300 regions."""

import shutil
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import Page, sync_playwright

from benchmarks.analyst import site
from benchmarks.measure import report
from benchmarks.watchboard import write_many_regions

CHART_OF = {"delta": "total-rate", "gamma": "daily-rate", "a": "cases", "b": "cases", "q": "cases"}

# A message posted from an animation frame arrives just after that frame is painted.
_PAINTED = """() => requestAnimationFrame(() => {
  const {port1, port2} = new MessageChannel();
  port1.onmessage = () => done(performance.now() - from);
  port2.postMessage(null);
})"""
_WATCH = f"""name => {{
  const plot = document.querySelector(`#${{name}}-chart .js-plotly-plot`);
  let from;
  addEventListener("pointerup", (event) => (from = event.timeStamp), {{capture: true, once: true}});
  window.repainted = new Promise((done) => plot.once("plotly_afterplot", {_PAINTED}));
}}"""
_FLOOR = f"""() => new Promise((done) => {{
  const plot = document.querySelector("#cases-chart .js-plotly-plot"), from = performance.now();
  Plotly.react(plot, structuredClone(plot.data), {{...plot.layout}}).then({_PAINTED});
}})"""


def shown_at(page: Page, selector: str) -> float:
    """The page's own clock, in milliseconds from navigation, when `selector` first matches."""
    script = "selector => document.querySelector(selector) && performance.now()"
    return float(page.wait_for_function(script, arg=selector).json_value())


def release(page: Page, slider: str, share: float) -> float:
    page.locator(f"[data-control={slider}] [role=slider]").hover()
    track = page.locator(f"[data-control={slider}] .dash-slider-track").bounding_box()
    assert track
    page.evaluate(_WATCH, CHART_OF[slider])
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], track["y"], steps=2)
    page.wait_for_timeout(100)
    page.mouse.up()
    took = float(page.evaluate("window.repainted"))
    page.wait_for_timeout(400)
    return took


def measure_region(page: Page, url: str) -> None:
    visits = []
    for _ in range(7):
        page.goto(f"{url}/region/Belgium?as_of=2020-10-15", wait_until="commit")
        marks = ("#frame", ".verdict", "#total-rate-chart .trace", "#isps-chart .trace")
        visits.append([shown_at(page, selector) for selector in marks])
        page.wait_for_timeout(700)
    # Chromium keeps compiled scripts from the third visit on.
    empty, verdict, first, last = np.median(visits[2:], axis=0)
    floor = "Dash's empty frame", empty
    report("Repeat visit, verdict and controls", verdict, "ms", target="1,000 ms", beside=floor)
    report("Repeat visit, first chart", first, "ms", beside=floor)
    report("Repeat visit, all five charts", last, "ms", beside=floor)
    floor = "Plotly's own redraw", float(np.median([page.evaluate(_FLOOR) for _ in range(9)]))
    random = Random(0)
    for slider in CHART_OF:
        shares = [(0.15, 0.6)[move % 2] + random.uniform(0, 0.25) for move in range(15)]
        took = float(np.median([release(page, slider, share) for share in shares]))
        report(f"{slider}, release to repaint, median", took, "ms", target="150 ms", beside=floor)


def measure_many(page: Page, url: str) -> None:
    for _ in range(3):
        page.goto(url, wait_until="commit")
        took = shown_at(page, "#board-table tbody tr")
    report("3,300 regions, repeat visit to the table", took, "ms")
    for what, box, found in (
        ("table filter", "[data-control=find] input", "[data-watch='District 3210']"),
        ("region search", "#search", "#search-0:only-child"),
    ):
        page.locator(box).click()
        page.wait_for_timeout(500)
        before = page.evaluate("performance.now()")
        page.keyboard.insert_text("District 3210")
        report(f"3,300 regions, {what}", shown_at(page, found) - before, "ms")


def main() -> None:
    with sync_playwright() as playwright, TemporaryDirectory() as folder:
        # A profile on disk has the caches that a returning visitor's browser has.
        page = playwright.chromium.launch_persistent_context(
            Path(folder) / "profile",
            executable_path=shutil.which("chromium"),
            viewport={"width": 1360, "height": 900},
        ).new_page()
        with site() as running:
            measure_region(page, running.url)
        with site(write_many_regions(Path(folder)), "--workers", "1") as running:
            measure_many(page, running.url)
        page.context.close()


if __name__ == "__main__":
    main()
