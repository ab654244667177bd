"""The HTML report in headless Chromium."""

import shutil

import pytest

from helpers import REPORTED, run

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="install Chromium")]


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    from playwright.sync_api import sync_playwright

    path = tmp_path_factory.mktemp("page") / "report.html"
    run(REPORTED).write_html(path)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)

        def open_at(width=1100):
            page = browser.new_page(viewport={"width": width, "height": 800})
            requests = []
            errors = []
            page.on("request", lambda request: requests.append(request.url))
            page.on("console", lambda message: errors.append(message.text))
            page.goto(path.as_uri())
            assert (requests, errors) == ([path.as_uri()], [])
            return page

        yield open_at
        browser.close()


def test_a_requirement_opens_to_its_workings_whose_values_lead_to_their_sources(opened):
    page = opened()
    row = page.locator("#requirements tbody", has_text="2.2.1b").first
    assert not row.locator(".working").first.is_visible()
    row.locator("summary").click()
    row.locator(".working").first.locator(".value a").first.click()
    assert "flooding angle" in page.locator(":target").inner_text()
    page.locator(":target .place a").click()
    assert page.locator(":target").is_visible() and "let upper" in page.locator(":target").inner_text()


def test_failures_can_be_shown_alone(opened):
    page = opened()
    page.check("#failures-only")
    assert set(page.locator("#requirements tbody .verdict:visible").all_inner_texts()) == {"✗ Fail", "? Incomplete"}
    assert not page.locator("#analyses").is_visible()


def test_nothing_sticks_out_on_a_phone_or_on_paper(opened):
    phone = opened(360)
    paper = opened(680)
    phone.locator("#requirements summary").first.click()
    paper.emulate_media(media="print")
    assert [page.evaluate("document.documentElement.scrollWidth") for page in (phone, paper)] == [360, 680]
    assert not paper.locator("nav").is_visible()
