import time
from collections import defaultdict
from contextlib import ExitStack
from functools import partial
from urllib.parse import urldefrag
from uuid import uuid4

import chromium
import pytest
from support import loopback_server

from perceptdocs.site.serve import QuietHandler

FOLDER = "/docs/perception/"
outside_requests = []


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

    def end_headers(self):
        """Pages and their workers report any request outside the site. Listening to all of them costs much more."""
        allowed = f"http://{self.headers['Host']}{FOLDER} data: blob: 'unsafe-inline' 'unsafe-eval'"
        self.send_header("Content-Security-Policy", f"default-src {allowed}; form-action 'none'; report-uri /outside")
        super().end_headers()

    def do_POST(self):
        outside_requests.append(self.rfile.read(int(self.headers["Content-Length"])).decode())
        self.send_response(204)
        self.end_headers()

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
    """By their options. A tab that has been used opens a page in less than half the time."""
    return defaultdict(list)


class Tab:
    """A page in a profile of its own, which notes console errors, and its requests if it is asked to."""

    def __init__(self, browser, base_url, notes_requests=False, **options):
        self.page, self.base_url, self.problems = browser.new_context(**options).new_page(), base_url, []
        if notes_requests:
            self.page.requested = []
            self.page.context.on("request", self._note_request)
        self.page.on("console", lambda said: said.type in ("error", "warning") and self._note_problem(said.text))
        self.page.on("pageerror", lambda error: self._note_problem(str(error)))

    def _note_problem(self, text):
        # Leaving a page cuts off its fetches. Of one that really fails, Chromium itself says "Failed to load".
        if not text.removeprefix("TypeError: ").startswith("Failed to fetch"):
            self.problems.append(text)

    def _note_request(self, request):
        self.page.requested.append((request.method, request.url))
        if not request.url.startswith((self.base_url, "data:", "blob:", "file:")):
            self.problems.append(f"outside request: {request.url}")

    def open(self, url):
        if urldefrag(self.page.url).url == urldefrag(url).url:  # a reload would restore its form and its place
            self.page.goto("about:blank" if url.startswith("file:") else self.base_url + "icon.svg")
        self.page.goto(url)


@pytest.fixture
def reported():
    yield outside_requests
    outside_requests.clear()


@pytest.fixture
def new_tab(browser, base_url):
    return partial(Tab, browser, base_url)


@pytest.fixture
def visit(new_tab, base_url, spare_tabs):
    """Opens a page as a new reader. Afterwards, any console error or request outside the site fails the test."""
    used, scripts = [], ExitStack()

    def open_page(path="", width=1280, script="", color_scheme="light", fresh=False, text_only=False, **options):
        """A `fresh` page has an empty cache, and lists what it `requested`. With `text_only`, nothing is drawn."""
        runs_scripts = options.pop("java_script_enabled", True)
        options["notes_requests"] = fresh or path.startswith("file:")
        spare = None if fresh else spare_tabs[runs_scripts, repr(options)]
        tab = spare.pop() if spare else new_tab(java_script_enabled=runs_scripts, **options)
        used.append((tab, spare))
        page = tab.page
        if runs_scripts:
            scripts.enter_context(page.add_init_script(f"({FORGET})('{uuid4()}');\n{HIDE * text_only}\n{script}"))
        if page.viewport_size != (window := {"width": width, "height": 900}):
            page.set_viewport_size(window)
        page.emulate_media(media="null", color_scheme=color_scheme)
        tab.open(path if "://" in path else base_url + path)
        if runs_scripts and "://" not in path:
            page.evaluate(READY)
        return page

    yield open_page
    scripts.close()
    problems = [problem for tab, _ in used for problem in tab.problems] + outside_requests
    outside_requests.clear()
    for tab, spare in reversed(used):
        if spare is None or problems:
            tab.page.context.close()
        else:
            spare.append(tab)
    assert problems == []


# Before the first page of a visit runs, and so after the last one of the visit before it.
FORGET = """(reader) => {
    if (window !== top || location.href === "about:blank" || sessionStorage.reader === reader) return;
    for (const storage of [localStorage, sessionStorage]) storage.clear();
    sessionStorage.reader = reader;
}"""
HIDE = """document.adoptedStyleSheets = [new CSSStyleSheet()];
document.adoptedStyleSheets[0].replaceSync("html { display: none }");"""
READY = """new Promise((done, fail) => {
    const look = () => "ready" in document.documentElement.dataset && done();
    new MutationObserver(look).observe(document.documentElement, { attributes: true });
    setTimeout(() => fail("the page never got ready"), 30000);
    look();
})"""
