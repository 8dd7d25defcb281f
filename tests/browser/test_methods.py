from playwright.sync_api import expect


def test_the_contents_stay_on_the_page(page, sample_site):
    page.goto(f"{sample_site}/methods?delta=7")
    expect(page.locator("[data-section=status] .badge")).to_have_count(7)
    page.get_by_role("navigation", name="Contents").get_by_text("Limits").click()
    expect(page.get_by_role("heading", name="Limits")).to_be_in_viewport()
    expect(page.locator("[data-section=limits]")).to_be_focused()
    assert page.url == f"{sample_site}/methods?delta=7#limits"


def test_a_link_arrives_at_its_section(page, sample_site):
    page.goto(f"{sample_site}/scenarios")
    page.get_by_role("link", name="How the models work").click()
    expect(page.locator("[data-section=scenarios] h2")).to_be_in_viewport()
