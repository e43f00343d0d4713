"""Opening a run's report in Chromium, which may reach nothing but that file."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from zenith.analysis.weights import addends
from zenith.report.html import write_report
from zenith.runs.trained import TrainedModel

PHONE = {"width": 340, "height": 700}


@contextmanager
def opened(run, folder):
    """The page. Any message on its console, and any request, fails the test."""
    path, complaints = folder / "report.html", []
    write_report(TrainedModel(run), path, force=False)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_context(offline=True).new_page()
        page.set_default_timeout(20_000)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda happening: complaints.append(happening))
        page.on("request", lambda asked: asked.url == path.as_uri() or complaints.append(asked))
        page.goto(path.as_uri())
        yield page
    assert complaints == []


def assert_every_part_works(page, function):
    names = addends(function)
    assert page.locator("#charts svg").count() == 3
    assert page.locator("#table tbody .name").all_text_contents() == names
    assert sorted(page.locator("#tree .name.active").all_text_contents()) == sorted(function.names)
    assert page.evaluate(_OPEN_EACH) == names
    assert page.evaluate(_STEP_THROUGH) == int(page.get_attribute("#ply", "max"))
    page.keyboard.press("Escape")
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.locator("#table .name").first.click()
    assert page.locator("dialog").evaluate("dialog => dialog.scrollWidth <= dialog.clientWidth")
    assert not {"undefined", "NaN", "null", "false"} & set(page.inner_text("body").split())


_OPEN_EACH = """[...document.querySelectorAll("#table .name")].map((button) => {
    button.click();
    return document.getElementById("subject").textContent;
})"""
_STEP_THROUGH = """() => {
    const seen = new Set();
    for (let i = 0; i < document.getElementById("ply").max; i++) {
        seen.add(document.getElementById("move").textContent);
        document.getElementById("forth").click();
    }
    return seen.size;
}"""
