import gzip
import re

import pytest
from playwright.sync_api import expect
from support import ROOT, RULE_IDS, texts, violations

PROSE = ROOT / "site_src"
PAGES = sorted(re.sub(r"(index)?\.md$", "/", p.relative_to(PROSE).as_posix()).lstrip("/") for p in PROSE.rglob("*.md"))
BACKGROUNDS = {"light": "rgb(255, 255, 255)", "dark": "rgb(30, 33, 41)"}


# In the page: while it waits for an element, Playwright describes the whole page again and again, in case it fails.
WAKE = """async () => {
    const found = [];
    for (const canvas of document.querySelectorAll("[data-chart] .canvas")) {
        const boxOf = (node) => ["x", "y", "width", "height"].map((key) => node.getBoundingClientRect()[key]);
        canvas.scrollIntoView({ block: "center", behavior: "instant" });
        // As it would be in this window, had it not woken in another.
        const live = canvas.querySelector(".live");
        live?.remove();
        canvas.classList.remove("awake");
        const before = boxOf(canvas);
        if (live) canvas.append(live);
        canvas.classList.toggle("awake", !!live);
        const width = Number(getComputedStyle(canvas).getPropertyValue("--width"));
        for (const end = Date.now() + 20000; !canvas.querySelector(`.live svg[width="${width}"]`); ) {
            if (Date.now() > end) throw new Error(`${canvas.ariaLabel} was never drawn ${width} wide`);
            await new Promise((done) => setTimeout(done, 20));
        }
        const drawn = canvas.querySelector(".live svg");
        const marks = drawn.querySelectorAll(".role-mark > *").length;
        found.push([drawn.checkVisibility({ visibilityProperty: true }), marks, before, boxOf(canvas), boxOf(drawn)]);
    }
    return found;
}"""


def wake_all(page):
    page.mouse.move(2, 2)
    for is_visible, marks, before, *boxes in page.evaluate(WAKE):
        assert is_visible and marks > 0 and min(before[2:]) > 0
        assert boxes == [pytest.approx(before, abs=1)] * 2


def in_each_window(visit, path, *windows):
    """Yields the page and its width. It opens in the first, and is resized for the others."""
    page = visit(path, windows[0][0], color_scheme=windows[0][1])
    for width, scheme in windows:
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(color_scheme=scheme)
        assert page.evaluate("getComputedStyle(document.body).backgroundColor") == BACKGROUNDS[scheme]
        yield page, width


@pytest.mark.parametrize("path", PAGES)
def test_page_draws_its_charts_fits_and_is_accessible(visit, path):
    for page, width in in_each_window(visit, path, (320, "dark"), (1440, "light")):
        wake_all(page)
        page.evaluate("document.querySelectorAll('details').forEach((fold) => fold.open = true); scrollTo(0, 0)")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        text = page.evaluate("document.querySelector('article').innerText")
        assert not re.search(r"undefined|NaN px|\{\{|\{%", text.replace("undefined name", ""))
        assert violations(page) == "", width


@pytest.mark.parametrize("path", ["", "cheat-sheet/", "guidelines/text-legible/"])
def test_page_with_a_canvas_fits_and_is_accessible(visit, path):
    address = f"{path}?display=print&canvas=6.4in&width=85mm&grayscale=1"
    for page, width in in_each_window(visit, address, (320, "light"), (1440, "dark")):
        page.evaluate("document.querySelector('.setup details').open = true")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert violations(page) == "", width


@pytest.mark.parametrize("rule", RULE_IDS)
def test_charts_and_numbers_show_without_javascript(visit, rule):
    plain = visit(f"guidelines/{rule}/", java_script_enabled=False)
    figures = plain.locator("[data-chart]").all()
    assert len(figures) >= 2
    for figure in figures:
        expect(figure.locator(".still:visible > *")).to_have_count(1)
        assert len(figure.locator(".canvas").get_attribute("aria-label")) > 20
        data = figure.get_by_role("link", name="Data").get_attribute("href")
        assert plain.request.get(plain.url + data).text().count("\n") > 2
    # The browser's formulas and wording give the same text as the build's.
    numbers = "[data-live], [data-line]"
    assert texts(visit(f"guidelines/{rule}/?age=80", text_only=True), numbers) == texts(plain, numbers)


WATCH_SHIFTS = """window.shift = 0;
new PerformanceObserver((list) => list.getEntries().forEach(({ value }) => (shift += value)))
    .observe({ type: "layout-shift", buffered: true });"""


@pytest.mark.parametrize("path", ["", *(f"guidelines/{rule}/" for rule in RULE_IDS)])
def test_page_is_light_before_vega_and_nothing_moves(visit, site, base_url, path):
    page = visit(path, 375, script=WATCH_SHIFTS + "localStorage['perceptdocs.code'] = 'plotly'", fresh=True)
    page.wait_for_load_state("networkidle")
    # On a slow line, a browser fetches lazy pictures this far ahead.
    page.evaluate("""() => Promise.all([...document.images]
        .filter((image) => image.checkVisibility() && image.getBoundingClientRect().top < innerHeight + 3000)
        .map((image) => Object.assign(image, { loading: "eager" }).decode()))""")
    paths = {site / re.sub(r"(^|/)$", r"\1index.html", url.removeprefix(base_url)) for _, url in page.requested}
    assert site / "js/rules.json" in paths
    assert sum(len(gzip.compress(path.read_bytes())) for path in paths) <= 150_000
    assert page.evaluate("shift") == 0


def test_nothing_moves_when_a_page_arrives_in_parts(visit, site):
    button = '<button type="button" class="icon"'
    assert button in (site / "glossary/index.html").read_text("utf-8")
    page = visit("glossary/", 375, script=WATCH_SHIFTS, extra_http_headers={"Pause-Before": button})
    page.wait_for_load_state("networkidle")
    assert page.evaluate("shift") == 0


def test_a_control_redraws_its_chart(visit):
    figure = visit("guidelines/detail-visible/").locator("[data-chart=sensitivity-curves]")
    figure.get_by_role("slider").focus()
    figure.page.keyboard.press("ArrowRight")
    figure.locator(".live").wait_for()
    expect(figure.locator(".live")).to_contain_text("2.1% contrast", timeout=20_000)


def test_glyph_map_drops_and_restores_channels(visit):
    figure = visit("guidelines/mark-size/").locator("[data-chart=glyph-map]")
    for size, channels in (
        ("3", "nothing"),
        ("7", "luminance, orientation"),
        ("14", "luminance, hue, size, orientation"),
    ):
        figure.get_by_role("slider").fill(size)
        text = "Under every limit: zoom in" if channels == "nothing" else f"Showing {channels}"
        figure.locator(".live text").wait_for()
        expect(figure.locator(".live text")).to_have_text(text, timeout=20_000)
        fills = figure.locator(".live .mark-symbol path").evaluate_all("all => all.map(p => p.getAttribute('fill'))")
        assert (len(set(fills)) == 1) == (channels == "nothing")
        assert any(len(set(re.findall(r"\d+", fill))) > 1 for fill in fills) == ("hue" in channels)


def test_dark_theme_restyles_charts_but_not_stimuli(visit):
    page = visit("guidelines/text-legible/", color_scheme="dark")
    wake_all(page)
    expect(page.locator("[data-chart=label-sizes] .live text").first).to_have_css("fill", "rgb(232, 234, 237)")
    stimulus = page.locator("[data-chart=text-legible-pass] .live")
    expect(stimulus.locator("text").first).to_have_css("fill", "rgb(31, 41, 51)")
    expect(stimulus.locator("svg")).to_have_css("background-color", "rgb(255, 255, 255)")


@pytest.mark.parametrize("touch", [False, True])
def test_console_output_keeps_its_lines_and_scrolls_by_keyboard(visit, touch):
    code = visit("manual/check/", 375, has_touch=touch, is_mobile=touch).locator(".highlight pre").first
    line = code.evaluate("code => parseFloat(getComputedStyle(code).lineHeight)")
    assert code.bounding_box()["height"] < line * (code.text_content().count("\n") + 3)
    expect(code).to_have_attribute("tabindex", "0")
    code.press("ArrowRight")
    expect(code).not_to_have_js_property("scrollLeft", 0)


@pytest.mark.parametrize("query", ["", "?display=print&canvas=6.4in&width=85mm&grayscale=1"])
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_cheat_sheet_prints_on_one_page(visit, paper, query):
    page = visit(f"cheat-sheet/{query}")
    assert page.locator(".sheet li").count() == len(RULE_IDS)
    assert page.locator(".sheet img").evaluate_all("all => all.filter((img) => img.naturalWidth).length") == 2 * len(
        RULE_IDS
    )
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1


def test_the_measure_sees_a_violation(visit):
    page = visit("glossary/")
    page.evaluate("document.querySelector('h1').style.color = '#eee'")
    assert violations(page).startswith("color-contrast: <h1")


@pytest.mark.parametrize("fault", ["abort", "missing", "throws"])
def test_the_watch_on_the_console_sees_a_fault(base_url, new_tab, fault):
    tab = new_tab()
    with tab.page.context:
        if fault == "abort":
            tab.page.route("**/js/rules.json", lambda route: route.abort())
        tab.open(base_url + "glossary/")
        action = {"abort": "0", "missing": "fetch('nothing')", "throws": "setTimeout(() => nothing)"}[fault]
        tab.page.evaluate(action)
        tab.page.wait_for_load_state("networkidle")
    assert tab.problems


def test_the_watch_on_requests_sees_one_from_a_page_or_its_worker(base_url, new_tab, reported):
    tab, outside = new_tab(), base_url.partition("docs/")[0] + "elsewhere"
    with tab.page.context:
        tab.open(base_url + "glossary/")
        with tab.page.expect_worker() as started:
            tab.page.evaluate(f"void new Worker('{base_url}js/vision-worker.js', {{ type: 'module' }})")
        for name, place in (("page", tab.page), ("worker", started.value)):
            place.evaluate(f"fetch('{outside}/{name}').catch(() => 0)")
        for _ in range(200):
            if len(reported) < 2:
                tab.page.wait_for_timeout(50)
    assert sorted(re.search(r"elsewhere/(\w+)", report)[1] for report in reported) == ["page", "worker"]
