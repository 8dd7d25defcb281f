import threading

from playwright.sync_api import expect

from benchmarks.server import serving
from tests.browser.driving import settle, traces
from tests.source_server import SourceServer, mirror_files, mirror_path, serve


def card(page, source):
    return page.locator(f"[data-card='{source}']")


def test_offline_the_first_screen_has_the_samples_and_leads_on(page, sample_site):
    page.goto(sample_site)
    expect(page.locator("h1")).to_have_text("Overview")
    seasonal = card(page, "sample-seasonal")
    expect(seasonal.locator(".sentence")).to_contain_text("in the week to")
    assert seasonal.get_by_role("img").evaluate("image => image.naturalWidth") > 0
    expect(card(page, "jhu")).to_contain_text("No data yet. Cannot download")
    seasonal.get_by_role("link").first.click()
    expect(page.locator("h1")).to_have_text("Watchboard")
    expect(page.locator("#board-table thead")).to_contain_text("Weekly admissions")
    expect(page.locator("#freshness")).to_contain_text("simulated")
    page.reload()
    expect(page.locator("#source")).to_have_value("sample-seasonal")


def test_cards_fill_in_as_downloads_end_and_open_their_own_source(page, shared, tmp_path):
    files, held = mirror_files(shared), threading.Event()
    wanted = ("locations.csv", mirror_path("us-flu"), mirror_path("germany-flu"))
    files = {name: content for name, content in files.items() if name.endswith(wanted)}

    def hold_germany(request):
        if request.path.endswith(mirror_path("germany-flu")):
            held.wait(60)
        serve(request)

    with SourceServer(files, mirror=True) as mirror:
        mirror.always = hold_germany
        with serving(tmp_path, "--workers", "1", **mirror.environment(tmp_path / "cache")) as site:
            page.goto(f"{site.url}/now?as_of=2023-12-31")
            expect(card(page, "germany-flu")).to_contain_text("Downloading")
            held.set()
            expect(card(page, "germany-flu")).to_contain_text("in the week to 31 Dec 2023")
            expect(card(page, "us-flu")).to_contain_text("Influenza admissions are growing")
            expect(card(page, "us-flu")).to_contain_text("(MIT)")
            expect(card(page, "us-rsv")).to_contain_text("HTTP 404")
            expect(card(page, "sample")).to_have_count(0)

            page.locator("#search").fill("Califor")
            page.get_by_role("option", name="California").click()
            expect(page.locator("#verdict")).to_contain_text("Admissions, week to 30 Dec1,810")
            page.get_by_role("link", name="Watchboard").click()
            expect(page.locator(".total")).to_contain_text("United States")
            expect(page.locator("#board-table")).not_to_contain_text("United States")
            expect(page.locator("#map-chart .geo .point")).to_have_count(52)
            expect(page.locator("#map-chart .countries path")).to_have_count(1)
            page.close()


def test_deaths_are_chosen_in_the_header_and_stay_chosen(page, jhu_site):
    page.goto(f"{jhu_site}/brief/Belgium?as_of=2020-11-01")
    traces(page, "brief-cases")
    page.get_by_label("Measure").select_option("deaths")
    expect(page.locator("#brief-verdict")).to_contain_text("COVID-19 deaths are growing")
    page.get_by_role("link", name="Watchboard").click()
    expect(page.locator("#board-table thead")).to_contain_text("Weekly deaths")
    page.get_by_label("Disease").select_option("measles")
    expect(page.locator(".page-heading")).to_contain_text("measles deaths")
    settle(page)


def test_a_region_page_gives_one_doubling_time(page, jhu_site):
    for view in ("rt", "regimes"):
        page.goto(f"{jhu_site}/region/Belgium?as_of=2020-10-10&view={view}")
        expect(page.locator("#verdict")).to_contain_text("Doubling time7 days")
        settle(page)
        said = page.locator("main").inner_text().lower()
        assert said.count("doubling time") + said.count("double in") == 1
