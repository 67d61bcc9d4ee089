import io
import json
import random
import re
import zipfile
from urllib.parse import unquote

import pptx
import pytest
from playwright.sync_api import expect
from support import evaluate_json

import perceptdocs
from perceptdocs.data.displays import presets
from perceptdocs.models import color
from perceptdocs.rules.canvas import canvas_for
from perceptdocs.rules.themes import FORMATS, design_for, theme_file
from perceptdocs.rules.viewing import viewing_for

FILES = """async ([base, setups]) => {
    const { themeFiles } = await import(base + "js/themes/files.js");
    const bundle = await (await fetch(base + "js/rules.json")).json();
    return Promise.all(setups.map(async (setup) => {
        const { files } = themeFiles(bundle, setup);
        const bytes = new Uint8Array(await files.powerpoint.arrayBuffer());
        return { ...files, powerpoint: Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("") };
    }));
}"""
CANVASES = [
    (None, None),
    ("slide", None),
    ("slide", "60 %"),
    ("6.4 in", "85 mm"),
    ("600 px", "400 px"),
    ("85 mm", None),
    (None, "50 %"),
]


def same_numbers(text):
    """Python writes 6.0 where JavaScript writes 6, and a tuple's dashes may be whole or not."""
    return re.sub(r"(?<![\w#'.])\d+\.\d+(?![\w.])", lambda number: f"{float(number[0]):.9g}", text)


def parts(deck):
    with zipfile.ZipFile(io.BytesIO(deck)) as archive:
        assert archive.testzip() is None
        return {name: archive.read(name) for name in archive.namelist()}


def test_the_browser_and_the_command_write_the_same_files(visit, base_url):
    chance, setups = random.Random(5), []
    for number in range(42):
        display = list(presets().values())[number % len(presets())]
        canvas, width = CANVASES[number % len(CANVASES)]
        setup = {"display": display.id, "distance_cm": round(display.distance_cm * chance.uniform(0.5, 2.2))}
        setup |= {"age": chance.randint(15, 95), "grayscale": chance.random() < 0.25, "canvas": canvas, "width": width}
        setups.append(setup | {"background": chance.choice(["#ffffff", "#1e1e1e", f"#{chance.randrange(2**24):06x}"])})
    for setup, files in zip(setups, evaluate_json(visit(text_only=True), FILES, [base_url, setups]), strict=True):
        viewing = viewing_for(setup["display"], setup["distance_cm"], setup["age"], grayscale=setup["grayscale"])
        ground = color.parse(setup["background"])
        design = design_for(viewing, ground, canvas_for(viewing, setup["canvas"], setup["width"]))
        for target in FORMATS.keys() - {"powerpoint"}:
            ours, theirs = same_numbers(files[target]), same_numbers(theme_file(target, design))
            read = json.loads if ours.startswith("{") else str.splitlines
            assert read(ours) == read(theirs), (target, setup)
        slide = canvas_for(viewing, "slide", setup["width"] if setup["canvas"] == "slide" else None)
        ours, theirs = (
            parts(bytes.fromhex(files["powerpoint"])),
            parts(theme_file("powerpoint", design_for(viewing, ground, slide))),
        )
        assert [name for name in ours | theirs if ours.get(name) != theirs.get(name)] == [], setup


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    return started.value.suggested_filename, started.value.path().read_bytes()


def test_choose_a_tool_see_the_chart_and_download_for_your_own_setup(visit):
    page = visit("tools/themes/?display=tv&distance=4m&age=65")
    page.get_by_role("button", name="Dark", exact=True).click()
    expected = perceptdocs.theme("vega-lite", "tv", 400, 65, background="#1e1e1e")
    assert json.loads(page.locator("[data-theme-text=vega-lite]").text_content()) == expected
    picture = page.locator(".theme-sample img")
    expect(picture).to_have_attribute("src", re.compile("%231e1e1e"), timeout=20_000)
    assert f'font-size="{expected["config"]["axis"]["labelFontSize"]}px"' in unquote(picture.get_attribute("src"))
    page.get_by_role("tab", name="CSS").click()
    css = perceptdocs.theme("css", "tv", 400, 65, background="#1e1e1e")
    assert download(page, "Download the style sheet") == ("perceptdocs.css", css.encode())


@pytest.mark.parametrize(("query", "points"), [("", 27), ("?display=lecture-hall&distance=22m&canvas=slide", 39)])
def test_a_speakers_deck_is_for_their_room(visit, query, points):
    name, deck = download(visit(f"for/talk/{query}"), "PowerPoint")
    (chart,) = [shape.chart for shape in pptx.Presentation(io.BytesIO(deck)).slides[0].shapes if shape.has_chart]
    assert (name, chart.font.size.pt) == ("perceptdocs.pptx", points)
