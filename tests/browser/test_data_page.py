import csv
import io
import json
import re
import zipfile
from datetime import date, timedelta

import requests
from playwright.sync_api import expect

from benchmarks.server import serving
from data_cache.reader import TEMPLATE_CSV
from data_cache.uploads import MAX_UPLOAD_BYTES
from tests.browser.driving import redrawn, settle, thumb, traces
from tests.line_list import PERSONAL, as_csv, line_list

AMBIGUOUS = "date,new_cases\n01/02/2020,3\n02/02/2020,4\n03/02/2020,9\n"


def choose(page, text, name="cases.csv"):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("#case-file").set_input_files(file)


def upload(page, site, text=TEMPLATE_CSV, name="cases.csv"):
    page.goto(f"{site}/data")
    choose(page, text, name)
    expect(page.locator("#review-title")).to_have_text(name)


def post(site):
    named = {"X-File-Name": "cases.csv"}
    return requests.post(f"{site}/api/uploads", TEMPLATE_CSV, headers=named, timeout=30)


def forgive(problems, status):
    """The browser logs each refused request as an error."""
    problems.remove(next(problem for problem in problems if str(status) in problem))


def test_the_mpox_file_leads_to_spains_panels(page, sample_site, shared):
    # Playwright intercepts the dialog from some moment after its first listener is added.
    # Were that the one below, the key could come first and open the browser's own dialog.
    page.on("filechooser", lambda chooser: None)
    page.goto(f"{sample_site}/data")
    page.locator("#case-file").focus()
    with page.expect_file_chooser() as chooser:
        page.keyboard.press("Space")
    chooser.value.set_files(shared / "data" / "files" / "owid_mpox.csv")
    expect(page.locator("#review-title")).to_be_focused()
    expect(page.locator("#review .key-figures")).to_contain_text("Cumulative")

    with redrawn(page, "upload-preview"):
        page.locator("[data-control=preview] button.dash-dropdown").click()
        page.get_by_role("searchbox").fill("Spain")
        page.get_by_role("option", name="Spain").click()
    to_october = (date(2022, 10, 1) - date(2022, 5, 1)).days
    assert sum(filter(None, traces(page, "upload-preview")["Spain"][:to_october])) == 7188

    page.get_by_role("link", name="Open Spain").click()
    expect(page.locator("h1")).to_have_text("Spain")
    assert traces(page, "cases") and traces(page, "total-rate")
    expect(page.locator("#source option:checked")).to_have_text("owid_mpox.csv")


def test_a_control_settles_an_ambiguous_file(page, sample_site):
    upload(page, sample_site, AMBIGUOUS)
    expect(page.locator("#review .notice")).to_contain_text("Set “Date format” to day-first")
    page.locator("[data-settles] select").select_option("day-first")
    page.get_by_label("Population").fill("50 000")
    page.get_by_role("button", name="Read it again").click()
    expect(page.locator("#review .key-figures")).to_contain_text("1 Feb 2020 to 3 Feb 2020")
    expect(page.locator("#upload-preview-facts")).to_contain_text("50,000")
    assert traces(page, "upload-preview") == {"All": [3, 4, 9]}

    page.get_by_role("button", name="Undo my corrections").click()
    expect(page.locator("[data-settles] select")).to_have_value("")
    expect(page.get_by_label("Population")).to_have_value("")


def test_a_dropped_file_replaces_the_one_on_show(page, sample_site):
    upload(page, sample_site, AMBIGUOUS)
    dragged = page.evaluate_handle(
        """text => {
            const dragged = new DataTransfer();
            dragged.items.add(new File([text], "dropped.csv"));
            return dragged;
        }""",
        TEMPLATE_CSV,
    )
    page.dispatch_event("#drop-zone", "drop", {"dataTransfer": dragged})
    assert traces(page, "upload-preview") == {"North": [12, 15, 11]}
    expect(page.locator("#own-uploads a")).to_have_text(["dropped.csv", "cases.csv"])


def test_a_large_file_is_refused_unsent(page, sample_site, tmp_path):
    upload(page, sample_site)
    with (tmp_path / "large.csv").open("wb") as large:
        large.truncate(MAX_UPLOAD_BYTES + 1)
    sent = []
    page.on("request", lambda request: sent.append(request.url))
    page.locator("#case-file").set_input_files(large.name)
    expect(page.locator("#upload-status")).to_contain_text("limit of 50 MB")
    expect(page.locator("#review")).to_be_hidden()
    assert not [url for url in sent if "api/uploads" in url]


def test_a_proxys_refusal_is_explained(page, sample_site, problems):
    upload(page, sample_site)
    page.route("**/api/uploads", lambda route: route.fulfill(status=413, body="<h1>413</h1>"))
    choose(page, TEMPLATE_CSV)
    expect(page.locator("#upload-status")).to_contain_text("proxy allows")
    expect(page.locator("#review")).to_be_hidden()
    forgive(problems, 413)


def test_only_the_owner_sees_and_deletes_an_upload(page, browser, sample_site):
    sent = []
    page.on("request", lambda request: sent.append(request.url))
    upload(page, sample_site)
    link = page.locator("#share-link")
    expect(link).to_have_text(page.url.replace("/data?", "/?"))
    kept = page.evaluate("Object.values(localStorage).find(item => item.includes('secret'))")

    with browser.new_context() as elsewhere:
        visitor = elsewhere.new_page()
        visitor.goto(page.url)
        expect(visitor.get_by_text("Only the browser that uploaded")).to_be_visible()
        expect(visitor.get_by_role("button", name="Delete")).to_have_count(0)
        expect(visitor.locator("#corrections")).to_be_hidden()
        expect(visitor.locator("#own-uploads")).to_be_empty()

        page.once("dialog", lambda dialog: dialog.accept())
        page.get_by_role("button", name="Delete this upload").click()
        expect(page.locator("#review")).to_have_count(0)
        expect(page.locator("#upload-status")).to_have_text("cases.csv was deleted.")
        expect(page.locator("#own-uploads")).to_be_empty()
        visitor.reload()
        expect(visitor.get_by_text("has expired or was deleted")).to_be_visible()
    assert not [url for url in sent if json.loads(kept)["secret"] in url]


def test_an_upload_reaches_other_workers_and_outlasts_a_restart(browser, tmp_path):
    def shown(address):
        with browser.new_context() as context:
            (visitor := context.new_page()).goto(address)
            return traces(visitor, "upload-preview")

    # Two servers of one worker each, so that it is certain which worker answers.
    with serving(tmp_path, "--workers", "1") as first, serving(tmp_path, "--workers", "1") as other:
        view = f"/data?data={post(first.url).json()['data']}"
        assert shown(other.url + view) == {"North": [12, 15, 11]}
    with serving(tmp_path, "--workers", "2") as restarted:
        assert shown(restarted.url + view) == {"North": [12, 15, 11]}


def test_the_page_opens_with_no_source_and_uploads_off(page, tmp_path):
    with serving(tmp_path, HITWATCH_UPLOADS="off", HITWATCH_DATA="owid") as running:
        page.goto(f"{running.url}/data")
        expect(page.get_by_text("Uploads are turned off")).to_be_visible()
        expect(page.locator("#case-file")).to_have_count(0)
        expect(page.get_by_role("group", name="Our World in Data")).to_contain_text("Failed on")
        sample = page.get_by_role("group", name="Built-in sample")
        expect(sample.get_by_role("link", name="Use this source")).to_be_visible()
        assert post(running.url).status_code == 403
        page.context.close()


def test_names_stay_text(page, sample_site):
    region = """=1+1 <img src=x onerror=alert(1)> <b>%{y}</b> a/../b "c" 'd' &amp; %2F?#"""
    name = """=<b>"bold"</b> %{y} <img src=x>'s.csv"""
    days = [date(2024, 1, 1) + timedelta(day) for day in range(60)]
    csv.writer(file := io.StringIO()).writerows(
        [("date", "region", "new_cases"), *((day, region, 100 + day.day % 7) for day in days)]
    )
    upload(page, sample_site, file.getvalue(), name)
    expect(page.locator("#own-uploads a")).to_have_text(name)
    legend = page.locator("#upload-preview-panel .chart-legend button")
    assert legend.text_content() == region
    expect(page.locator("main img, main b, #upload-preview-chart tspan[style]")).to_have_count(0)

    with page.expect_download() as download:
        page.locator("[data-csv=upload-preview]").click()
    with download.value.path().open(encoding="utf-8-sig") as saved:
        assert next(csv.reader(saved)) == ["date", f"'{region}"]

    page.locator("#upload-preview-facts a").click()
    expect(page.locator("h1")).to_have_text(region)
    page.reload()
    expect(page.locator("h1")).to_have_text(region)
    assert traces(page, "cases")
    settle(page)
    expect(page.locator("main img, main b")).to_have_count(0)
    expect(page.locator("#source option:checked")).to_have_text(name)


def test_a_line_list_is_kept_as_counts_and_can_be_filtered(page, sample_site):
    upload(page, sample_site, as_csv(line_list()).decode())
    expect(page.locator("#review .notice")).to_contain_text("only its counts are stored")
    assert sum(traces(page, "upload-preview")["North"]) == 200
    page.get_by_label("sex").select_option(label="female")
    page.locator("#correct-disease").select_option("influenza")
    page.get_by_role("button", name="Read it again").click()
    expect(page.locator("#review .origins")).to_contain_text("sex: female")
    assert sum(traces(page, "upload-preview")["North"]) == 100
    assert not PERSONAL.search(page.content())

    # The disease stays with the upload, and the papers' Δ can still be chosen.
    page.get_by_role("link", name="Open North").click()
    expect(thumb(page, "delta")).to_have_attribute("aria-valuenow", "4")
    assert "delta" not in page.url
    thumb(page, "delta").focus()
    for _ in range(6):
        page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("delta=10"))
    page.reload()
    expect(thumb(page, "delta")).to_have_attribute("aria-valuenow", "10")


def test_a_file_that_was_not_kept_is_sent_again(page, sample_site, tmp_path):
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.writestr("list.csv", as_csv(line_list()))
        archive.writestr("totals.csv", TEMPLATE_CSV)
    page.goto(f"{sample_site}/data")
    page.locator("#case-file").set_input_files(archive.filename)
    expect(page.locator("#review")).to_contain_text("The file itself is not stored")
    page.get_by_label("Sheet").select_option("totals.csv")
    page.get_by_role("button", name="Read it again").click()
    assert traces(page, "upload-preview") == {"North": [12, 15, 11]}
    expect(page.locator("#own-uploads a")).to_have_text(["both.zip"])
