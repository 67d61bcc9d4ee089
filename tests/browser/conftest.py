import os
from functools import partial

import chromium
import pytest
from playwright.sync_api import Error, sync_playwright
from support import loopback_server

from perceptdocs.site.serve import QuietHandler

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="package")
def browser():
    give_up = pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip
    with sync_playwright() as playwright:
        if not (path := chromium.find(playwright)):
            give_up("No Chromium was found, and none could be installed")
        try:
            launched = playwright.chromium.launch(executable_path=path, args=QUIET)
        except Error as error:
            give_up(f"Chromium at {path} does not start: {error}")
        yield launched
        launched.close()


@pytest.fixture(scope="package")
def base_url(site):
    with loopback_server(partial(QuietHandler, directory=site.parents[1])) as origin:
        yield f"{origin}/docs/perception/"


@pytest.fixture
def visit(browser, base_url):
    """Opens a page. Afterwards, any console error or request outside the site fails the test."""
    contexts, problems = [], []

    def watch(request):
        if not request.url.startswith((base_url, "data:", "blob:", "file:")):
            problems.append(f"outside request: {request.url}")

    def open_page(path="", width=1280, script=None, **options):
        context = browser.new_context(viewport={"width": width, "height": 900}, **options)
        contexts.append(context)
        context.on("request", watch)
        if script:
            context.add_init_script(script)
        page = context.new_page()
        page.on("console", lambda message: message.type in ("error", "warning") and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.goto(path if "://" in path else base_url + path)
        if options.get("java_script_enabled", True) and "://" not in path:
            page.wait_for_selector("html[data-ready]", state="attached")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []
