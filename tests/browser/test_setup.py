import json
import re

import pytest
from playwright.sync_api import expect
from support import assert_same_limits

import perceptdocs
from perceptdocs.data.catalog import rules
from perceptdocs.rules import wording
from perceptdocs.rules.bundle import make_cases

LIMITS = """async ([base, bundle, setups]) => {
    const { limits } = await import(base + "js/perceptdocs.js");
    return setups.map((setup) => limits(bundle, setup));
}"""


@pytest.fixture
def bundle(site):
    return json.loads((site / "rules.json").read_text())


def test_javascript_gives_pythons_limits(visit, base_url, bundle):
    cases = make_cases(400, seed=1)["cases"]
    found = visit().evaluate(LIMITS, [base_url, bundle, [case["input"] for case in cases]])
    for case, ours in zip(cases, found, strict=True):
        assert_same_limits(ours, case["expected"])


def test_javascript_takes_its_thresholds_from_the_bundle(visit, base_url, bundle):
    page = visit()
    parameters = bundle["rules"][list(rules()).index("text-legible")]["parameters"]
    parameters["size_margin"]["value"] = 5
    bundle["tables"]["mark_limits"]["floor"]["hue"]["size_deg"] = 1
    (found,) = page.evaluate(LIMITS, [base_url, bundle, [{}]])
    assert found["text"]["font_css_px"] == pytest.approx(5 * found["text"]["min_font_css_px"])
    assert found["min_mark_css_px"]["hue"] == pytest.approx(37.8425, rel=1e-5)


def test_numbers_code_charts_and_address_follow_the_control(visit):
    page = visit("guidelines/text-legible/")
    page.locator(".setup summary").press("Enter")
    page.get_by_label("Their screen").select_option("meeting-room")
    page.get_by_role("spinbutton", name="Oldest reader").fill("45")
    text = perceptdocs.limits("meeting-room", age=45)["text"]
    expect(page.locator(".rule")).to_contain_text(f"labels at {wording.up(text['font_css_px'])}")
    expect(page.locator(".snippet").first).to_contain_text(f'"labelFontSize": {wording.up(text["font_css_px"], 0)},')
    on_phone = wording.up(perceptdocs.limits("phone", age=45)["text"]["font_css_px"])
    expect(page.locator("tr[data-display=phone] strong")).to_contain_text(on_phone)
    expect(page.locator("#setup-announcement")).to_contain_text("Meeting room, 4 m away, readers up to 45")
    expect(page.locator("[data-when-shrunk]")).to_be_visible()
    chart = page.locator("[data-chart=label-sizes]")
    chart.scroll_into_view_if_needed()
    expect(chart.locator(".live")).to_contain_text("50", timeout=20_000)  # the axis now reaches 50 px
    assert page.url.endswith("?display=meeting-room&distance=4m&age=45")

    shared = visit(page.url)
    expect(shared.locator(".setup-now")).to_have_text("Meeting room, 4 m away, readers up to 45")
    page.get_by_role("link", name="Cheat sheet").click()
    expect(page.locator(".sheet")).to_contain_text(f"Labels {wording.up(text['font_css_px'])}")
    assert "age=45" in page.url


def test_calculator_with_own_screen_in_feet(visit):
    page = visit()
    page.get_by_label("Their screen").select_option("")
    page.get_by_label("Diagonal").fill("48")
    page.get_by_label("Unit").select_option("ft")
    expect(page.get_by_label("Distance")).to_have_value("1.97")
    page.get_by_label("Distance").fill("7.874")  # 240 cm at 48 in: twice the desktop's pixels per degree
    for _ in range(2):
        expect(page.locator(".answers")).to_contain_text(re.compile(r"hue\s*18\.6"))
        expect(page.locator(".sample polyline")).to_have_css("stroke-width", re.compile(r"2\.4|2\.39"))
        page.reload()
    page.get_by_role("spinbutton", name="Oldest reader").fill("500")
    expect(page.locator("#setup-note")).to_contain_text("Oldest reader must be a number from 1 to 120")
    page.get_by_role("spinbutton", name="Oldest reader").fill("95")
    expect(page.locator("#setup-note")).to_contain_text("Extrapolated")
    page.get_by_role("button", name="Reset").click()
    expect(page.locator(".answers")).to_contain_text(re.compile(r"hue\s*9\.3"))
    assert "?" not in page.url


@pytest.mark.parametrize(
    "query",
    ["display=<img src=x>", "age=old", "age=", "distance=-3m", "distance=9", "width_px=800", "display=constructor"],
)
@pytest.mark.parametrize("where", ["link", "storage"])
def test_a_damaged_setup_falls_back_with_a_note(visit, query, where):
    page = (
        visit(f"?{query}")
        if where == "link"
        else visit(script=f"localStorage['perceptdocs.setup'] = {json.dumps(query)}")
    )
    expect(page.locator("#setup-note")).to_contain_text("could not be read")
    expect(page.locator(".setup-now")).to_have_text("Desktop monitor, 60 cm away, readers up to 80")


def test_grid_for_any_background(visit):
    page = visit("guidelines/grid-strength/?display=lecture-hall")
    page.get_by_label("Chart background").fill("#203040")
    grid = perceptdocs.limits("lecture-hall", background="#203040")["grid"]
    expect(page.locator(".snippet").last).to_contain_text(f"stroke: {grid['color']}; stroke-width: 4px")
    expect(page.locator(".rule")).to_contain_text("#cccccc")
