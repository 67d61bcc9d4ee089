"""Links and storage as the first release's site wrote them, with what its form then held."""

import json

import pytest
from playwright.sync_api import expect
from support import ROOT

SETUPS = json.loads((ROOT / "tests/released/1.0.0/setups.json").read_text())
FIELDS = "Object.fromEntries([...document.getElementById('setup').elements].map(({ name, value }) => [name, value]))"


def with_storage(visit, stored):
    page = visit("glossary/")
    page.evaluate("(items) => Object.assign(localStorage, items)", stored["storage"])
    return page


def assert_whole(page, stored):
    page.wait_for_selector("html[data-ready]", state="attached")
    assert stored["fields"].items() <= page.evaluate(FIELDS).items()
    expect(page.locator("#setup-note")).to_be_empty()


@pytest.mark.parametrize("stored", SETUPS, ids=lambda stored: stored["link"][:20])
def test_a_link_and_a_saved_setup_open_whole(visit, base_url, stored):
    assert_whole(visit("guidelines/mark-size/" + stored["link"]), stored)
    page = with_storage(visit, stored)
    page.goto(base_url + "tools/true-size/")
    assert_whole(page, stored)
    expect(page.locator(".stimuli")).to_be_visible()
    expect(page.get_by_label("Length of the box")).to_have_value("342")
    expect(page.get_by_label("From your eyes")).to_have_value("70")


def test_a_look_at_another_job_loses_no_setup(visit, base_url):
    page = with_storage(visit, SETUPS[-1])
    page.goto(base_url + "for/talk/")
    expect(page.locator(".setup-now")).to_have_text("Lecture hall, 15 m away, readers up to 75; a slide")
    page.goto(base_url + "for/web/")
    assert_whole(page, SETUPS[-1])
