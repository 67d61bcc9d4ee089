"""The theme: menus, search, the colour scheme, tabs and copying; served, from disk, and without scripts."""

import re

import pytest
from playwright.sync_api import expect
from support import violations

DARK, LIGHT = "rgb(30, 33, 41)", "rgb(255, 255, 255)"


FOUND = {
    "fence": "grid-strength",
    "color palette": "palette",
    "Font size talk": "for/talk",
    "rainbows": "color-order",
    "colorblind": "color-distinct|palette",
    "brand colours": "palette",
    "powerpoint": "for/talk|themes",
}
STAY = """navigation.onnavigate = (event) => {
    document.body.dataset.wouldOpen = event.destination.url;
    event.preventDefault();
}; 0"""


@pytest.mark.parametrize("width", [320, 1280])
def test_search_finds_a_page_by_keyboard(visit, width):
    page = visit("manual/tables/", width)

    def search(words, place):
        page.get_by_role("searchbox", name="Search").fill(words)
        page.locator(".found a").first.wait_for()
        expect(page.locator(".found a").first).to_have_attribute("href", re.compile(place))
        assert violations(page, ".masthead") == "", words
        page.keyboard.press("ArrowDown")
        page.keyboard.press("Enter")

    page.evaluate(STAY)
    for words, place in FOUND.items():
        search(words, place)
        expect(page.locator("body")).to_have_attribute("data-would-open", re.compile(place))
        page.evaluate("delete document.body.dataset.wouldOpen, document.querySelector('.found ul').replaceChildren()")
    page.evaluate("navigation.onnavigate = null")
    search("fence", FOUND["fence"])
    expect(page).to_have_url(re.compile(FOUND["fence"]))


def test_search_takes_any_text_and_leaves_out_tables_of_numbers(visit):
    page = visit()
    for words in ("<img src=x onerror=alert(1)> (", "Powerwall of Healey and Sawant 2780"):
        page.get_by_role("searchbox").fill(words)
        expect(page.locator(".found")).to_have_text("Nothing has all of those words.")
    page.keyboard.press("Escape")
    expect(page.locator(".found")).to_be_hidden()


@pytest.mark.parametrize("scripts", [True, False])
def test_phone_menu_works_by_keyboard(visit, scripts):
    page = visit("glossary/", 375, java_script_enabled=scripts)
    link = page.locator("#menu").get_by_role("link", name="For a talk")
    expect(link).to_be_hidden()
    page.get_by_role("button", name="Menu").press("Enter")
    expect(link).to_be_in_viewport()
    assert not scripts or violations(page) == ""
    page.keyboard.press("Escape")
    expect(link).to_be_hidden()


def test_the_first_stop_skips_to_the_content(visit):
    page = visit("glossary/", fresh=True)
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_in_viewport()
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    expect(page.locator(".setup summary")).to_be_focused()


def test_the_scheme_is_remembered_and_paper_stays_white(visit, base_url):
    page = visit(color_scheme="light")
    page.get_by_role("button", name="Dark colours").click()
    page.goto(base_url + "glossary/")
    expect(page.locator("body")).to_have_css("background-color", DARK)
    expect(page.get_by_role("button", name="Dark colours")).to_have_attribute("aria-pressed", "true")
    page.emulate_media(media="print")
    expect(page.locator("body")).to_have_css("background-color", LIGHT)


def test_the_tool_is_remembered_and_its_code_is_copied(visit, base_url):
    page = visit("guidelines/text-legible/", permissions=["clipboard-read", "clipboard-write"])
    expect(page.get_by_role("tabpanel")).to_contain_text("labelFontSize")
    page.get_by_role("tab", name="Vega-Lite").press("ArrowRight")
    expect(page.get_by_role("tab", selected=True)).to_have_text("matplotlib")
    page.goto(base_url + "guidelines/detail-visible/?display=lecture-hall&canvas=slide")
    expect(page.get_by_role("tabpanel")).to_contain_text("linewidth=4,")
    page.get_by_role("button", name="Copy").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == "ax.plot(df.x, df.y, linewidth=4, alpha=1)  # points"


def test_a_damaged_choice_and_no_scripts_both_leave_code_to_read(visit):
    page = visit("guidelines/mark-size/", script="localStorage['perceptdocs.code'] = 'excel'")
    expect(page.get_by_role("tabpanel")).to_have_count(1)
    plain = visit("guidelines/mark-size/", java_script_enabled=False)
    expect(plain.locator(".tool-name:visible")).to_have_count(6)
    expect(plain.get_by_text("Changing this chart needs JavaScript.").first).to_be_visible()


def test_links_are_short_on_a_server(visit, base_url):
    page = visit("guidelines/mark-size/")
    page.get_by_role("link", name="Cheat sheet").first.click()
    expect(page).to_have_url(base_url + "cheat-sheet/")


def test_it_reads_from_disk_and_says_what_needs_a_server(visit, site):
    page = visit((site / "index.html").as_uri())
    expect(page.get_by_text("Moving the reader needs a server")).to_be_visible()
    expect(page.locator(".jobs li").first).to_have_css("background-color", "rgb(224, 238, 248)")
    page.get_by_role("link", name="A talk").click()
    expect(page.locator(".answers dd").first).to_have_text("26.5 pt")
    page.get_by_role("link", name="Labels").click()
    page.get_by_role("tab", name="ggplot2").click()
    expect(page.get_by_role("tabpanel")).to_contain_text("element_text")
    expect(page.locator(".examples img").first).to_have_js_property("naturalWidth", 320)
    page.get_by_role("searchbox").fill("grid")
    expect(page.locator(".found")).to_contain_text("Search needs a server")
    for tool in ("palette", "preview", "themes", "true-size"):
        page.goto((site / "tools" / tool / "index.html").as_uri())
        expect(page.locator(".needs-server:visible")).to_have_count(1)
