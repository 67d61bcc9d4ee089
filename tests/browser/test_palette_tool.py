import json
import random

import numpy as np
import pytest
from playwright.sync_api import expect
from support import evaluate_json, run, violations, wait_for_text

import perceptdocs
from perceptdocs.data.displays import presets
from perceptdocs.models import color
from perceptdocs.rules.palette_repair.review import read_colors, review
from perceptdocs.rules.palette_repair.scorer import MARKS, PaletteScorer
from perceptdocs.rules.viewing import viewing_for

REVIEWS = """async ([base, cases]) => {
    const { review } = await import(base + "js/palette/review.js");
    const { PaletteScorer } = await import(base + "js/palette/scorer.js");
    const bundle = await (await fetch(base + "js/rules.json")).json();
    return cases.map(([setup, mark, given, repair]) => review(new PaletteScorer(bundle, setup, mark), given, repair));
}"""


def roughly(record):
    if isinstance(record, dict):
        return {key: roughly(item) for key, item in record.items()}
    if isinstance(record, list):
        return [roughly(item) for item in record]
    return pytest.approx(record, rel=1e-6) if isinstance(record, float) else record


def test_the_browser_and_the_command_give_the_same_answers(visit, base_url):
    chance, cases, expected = random.Random(3), [], []
    for number in range(60):
        setup = {"display": chance.choice(list(presets())), "age": chance.randint(15, 95), "grayscale": number % 9 == 0}
        ground = chance.choice(["#ffffff", "#1e1e1e", "#000000", f"#{chance.randrange(2**24):06x}"])
        paints = [f"#{chance.randrange(2**24):06x}" for _ in range(chance.choice([1, 2, 3, 4, 5, 6, 8]))]
        given, mark = read_colors(paints + [ground] * (number % 7 == 0), color.WHITE), chance.choice([None, *MARKS])
        cases.append([setup | {"background": ground}, mark, given, number % 3 > 0])
        expected.append(review(PaletteScorer(viewing_for(**setup), color.parse(ground), mark), given, number % 3 > 0))
    assert evaluate_json(visit(text_only=True), REVIEWS, [base_url, cases]) == roughly(expected)
    assert {found["grade"] for found in expected} == {"error", "warning", "pass"}


@pytest.mark.parametrize(("width", "scheme"), [(1280, "dark"), (320, "light")])
def test_paste_a_brands_colours_and_take_the_mended_ones(visit, width, scheme):
    pasted = '["4285F4", "#ea4335"]\nrgb(251, 188, 5); seagreen'
    page = visit("tools/palette/?display=lecture-hall", width, color_scheme=scheme)
    page.get_by_role("textbox", name="Your colours").fill(pasted)
    expect(page.locator("[data-part=given] li")).to_have_text(["#4285f4", "#ea4335", "#fbbc05", "#2e8b57"])
    mended = json.loads(run("palette", pasted, "--display", "lecture-hall", "--repair", "--format", "json").stdout)
    wait_for_text(page, "[data-part=code]", code := ", ".join(mended["colors"]))
    expect(page.locator("[data-part=code]")).to_have_text(code)
    expect(page.locator(".faults li").first).to_contain_text("#ea4335 and #2e8b57")
    expect(page.locator(".visions figure")).to_have_count(10)
    codes = np.array([read_colors(mended["colors"], color.WHITE)], dtype=np.uint8)
    for shape in ("polyline", "circle", "path"):
        grays = page.locator(f".visions figure:last-child {shape}")
        paints = set(grays.evaluate_all("all => all.map((e) => e.getAttribute('stroke') ?? e.getAttribute('fill'))"))
        assert paints == {color.to_hex(gray / 255) for gray in perceptdocs.simulate_cvd(codes, "monochromacy")[0]}
    assert violations(page) == ""
    assert page.evaluate("document.documentElement.scrollWidth") <= width

    shared = visit(page.url)
    wait_for_text(shared, "[data-part=code]", code)
    expect(shared.locator("[data-part=code]")).to_have_text(code)
    shared.get_by_role("textbox", name="Your colours").fill(" ".join(mended["colors"]))
    expect(shared.locator("[data-part=status]")).to_have_text("These colours pass")
    expect(shared.locator("[data-part=repair]")).to_be_hidden()


@pytest.mark.parametrize(
    ("text", "cause"),
    [("red <b>x</b>", "Colour 2, “<b>x</b>”, is not"), ("red " * 13, "at most 12"), ("", "Paste some")],
)
def test_what_is_no_palette_gets_its_cause(visit, text, cause):
    page = visit("tools/palette/")
    page.get_by_role("textbox", name="Your colours").fill(text)
    expect(page.locator("[data-part=status]")).to_contain_text(cause)
    expect(page.locator("[data-part=results]")).to_be_hidden()
