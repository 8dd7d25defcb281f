import pandas as pd

from tests.browser.driving import redrawn, settle, traces

Y_AXIS = "document.querySelector('#cases-chart .js-plotly-plot').layout.yaxis"


def test_detail_scale_and_earlier_forecasts_are_a_click_away(page, jhu_site):
    page.goto(f"{jhu_site}/region/Brazil?as_of=2022-01-20")
    settle(page)
    panel = page.locator("#cases-panel")
    assert "95%, above the axis" in traces(page, "cases")
    assert page.evaluate(Y_AXIS)["title"]["text"] == "cases a week"
    with page.expect_download() as download:
        panel.get_by_role("button", name="as CSV").click()
    assert not [name for name in pd.read_csv(download.value.path()) if "axis" in name]

    for name in ("Daily", "Log", "Earlier forecasts"):
        with redrawn(page, "cases"):
            panel.get_by_role("button", name=name, exact=True).click()
    page.reload()
    assert "Forecast of 19 Dec 2021" in traces(page, "cases")
    axis = page.evaluate(Y_AXIS)
    assert (axis["title"]["text"], axis["type"]) == ("cases a day", "log")
