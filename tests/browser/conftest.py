import time
from contextlib import ExitStack
from functools import partial

import chromium
import pytest
from support import loopback_server

from perceptdocs.site.serve import QuietHandler

FOLDER = "/docs/perception/"


class Handler(QuietHandler):
    """Serves the site under a sub-path, and a team's own site under that."""

    def translate_path(self, path):
        return super().translate_path(path.replace(f"{FOLDER}ours/", "/edited/site/", 1))

    def copyfile(self, source, target):
        """A test may ask for a pause before some text, as on a slow line."""
        content = source.read()
        if (text := self.headers["Pause-Before"]) and (place := content.find(text.encode())) > 0:
            target.write(content[:place])
            time.sleep(0.5)
            content = content[place:]
        target.write(content)

    def send_header(self, name, value):
        super().send_header(name, "max-age=3600" if name == "Cache-Control" else value)


@pytest.fixture(scope="session")
def browser():
    return chromium.browser()


@pytest.fixture(scope="session")
def base_url(site):
    with loopback_server(partial(Handler, directory=site.parents[1])) as origin:
        yield origin + FOLDER


@pytest.fixture(scope="session")
def spare_tabs():
    """With scripts and without. A tab that has been used opens a page in less than half the time."""
    return {True: [], False: []}


class Tab:
    """A page in a profile of its own, which notes console errors and outside requests."""

    def __init__(self, browser, base_url, **options):
        self.page, self.base_url, self.problems = browser.new_context(**options).new_page(), base_url, []
        self.runs_scripts = options.get("java_script_enabled", True)
        self.page.context.on("request", self._note_request)
        self.page.on("console", lambda said: said.type in ("error", "warning") and self.problems.append(said.text))
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))

    def _note_request(self, request):
        if not request.url.startswith((self.base_url, "data:", "blob:", "file:")):
            self.problems.append(f"outside request: {request.url}")

    def forget(self):
        """Leaves the page, so that nothing of it runs on, and empties all that it stored."""
        if self.runs_scripts:
            self.page.goto(self.base_url + "icon.svg")
            self.page.evaluate("localStorage.clear(), sessionStorage.clear()")


@pytest.fixture
def visit(browser, base_url, spare_tabs):
    """Opens a page as a new reader. Afterwards, any console error or request outside the site fails the test."""
    borrowed, own, scripts = [], [], ExitStack()

    def open_page(path="", width=1280, script=None, color_scheme="light", fresh=False, short=False, **options):
        if fresh or options.keys() - {"java_script_enabled"} or path.startswith("file:"):
            own.append(tab := Tab(browser, base_url, **options))
        else:
            spare = spare_tabs[options.get("java_script_enabled", True)]
            borrowed.append(tab := spare.pop() if spare else Tab(browser, base_url, **options))
        page = tab.page
        if script:
            scripts.enter_context(page.add_init_script(script))
        # A short window is for reading text: no chart is in view, so Vega draws none.
        page.set_viewport_size({"width": width, "height": 250 if short else 900})
        page.emulate_media(media="null", color_scheme=color_scheme)
        page.goto(path if "://" in path else base_url + path)
        if tab.runs_scripts and "://" not in path:
            page.evaluate(READY)
        return page

    yield open_page
    scripts.close()
    for tab in own:
        tab.page.context.close()
    for tab in borrowed:
        tab.forget()
    assert [problem for tab in own + borrowed for problem in tab.problems] == []
    for tab in reversed(borrowed):
        spare_tabs[tab.runs_scripts].append(tab)


READY = """new Promise((done, fail) => {
    const look = () => "ready" in document.documentElement.dataset && done();
    new MutationObserver(look).observe(document.documentElement, { attributes: true });
    setTimeout(() => fail("the page never got ready"), 30000);
    look();
})"""
