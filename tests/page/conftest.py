import shutil

import pytest
from playwright.sync_api import sync_playwright

from csci.common import store
from csci.common.numbers import Numbers
from csci.exhibits.catalogue import EXHIBITS
from csci.report.facts import Facts
from csci.report.page import render_page
from csci.settings.scope import restore
from tests.running import require

OFFLINE = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"),
    *("--disable-gpu", "--no-first-run", "--host-resolver-rules=MAP * ~NOTFOUND"),
]


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    require(program, "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def visit(browser, results):
    """Open a report, by default the pipeline's. It must ask for nothing else, and raise no error."""
    pages, faults = [], []

    def visit(path=results / "report.html", size=(1280, 800), **options):
        page = browser.new_page(viewport={"width": size[0], "height": size[1]}, offline=True, **options)
        page.set_default_timeout(10_000)
        page.on("pageerror", lambda error: faults.append(error))
        own = (path.as_uri(), "data:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield visit
    for page in pages:
        page.close()
    assert not faults


@pytest.fixture
def stored(results):
    notes = store.read_notes(results / "numbers.parquet")
    return Numbers.from_long(store.read(results / "numbers.parquet"), notes)


@pytest.fixture
def rewrite(results, tmp_path):
    """Write the report of other numbers, with the pipeline's figures."""

    def rewrite(numbers):
        images = {name: results / each.files[-1] for name, each in EXHIBITS.items() if each.figure}
        page = render_page(Facts(numbers, restore(numbers.notes.settings)), images, {"only": []})
        (tmp_path / "report.html").write_text(page, "utf-8")
        return tmp_path / "report.html"

    return rewrite
