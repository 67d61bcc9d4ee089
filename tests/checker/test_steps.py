"""Read, recognize, judge: what each step hands on, and what it may not know."""

import ast
import copy
import json
import re
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from charts import ORANGE_GREEN, figure, findings, grid_lines, plot, scene_of, svg
from matplotlib.figure import Figure
from pdfs import pdf
from support import ROOT

import perceptdocs
from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.doubt import Cause
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.source import Place, ReadOptions, Source
from perceptdocs.checker.readers.formats import read
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.checker.reports.findings import result_of
from perceptdocs.checker.run.graphics import NativeGraphics
from perceptdocs.rules.viewing import viewing_for

CHECKER = ROOT / "perceptdocs/checker"
SETUPS = [("lecture-hall", None), ("phone", 320), ("print", None), ("desktop", None)]
LINE = '<polyline points="30,170 100,60 180,110 370,30" fill="none" stroke="#0072b2" stroke-width="2"/>'


def only_scene(path):
    source = Source(str(path), path.parent, path, place=Place("page", int(path.suffix == ".pdf")))
    (scene,) = recognize(read(source, ReadOptions(), NativeGraphics()))
    return source, scene


def state_of(scene):
    """Every field of every element and layer. What a reader made is taken by its identity."""
    elements = [
        [copy.copy(getattr(e, name)) for name in e.__slots__ if name not in ("item", "layer")] for e in scene.elements()
    ]
    layers = [
        (layer.name, set(layer.channels), layer.scale and [*layer.scale.colors], len(layer.elements))
        for layer in scene.layers
    ]
    return scene.width, scene.height, dict(scene.unknown), elements, layers


@pytest.mark.parametrize("ending", ["svg", "pdf", "png", "json"])
def test_one_reading_serves_several_setups(tmp_path, ending):
    path = tmp_path / f"chart.{ending}"
    if ending == "json":
        path.write_text(json.dumps(plot("point", ORANGE_GREEN)))
    else:
        figure(ORANGE_GREEN, size=(10, 7.5)).savefig(path, dpi=110)
    source, scene = only_scene(path)
    before, reports = state_of(scene), []
    for display, width in SETUPS:
        reports.append(result_of(source, judge(scene, Options(viewing_for(display), tmp_path, width))).report)
        assert reports[-1] == perceptdocs.check(path, display, width_css_px=width)["charts"][0]
    assert state_of(scene) == before
    assert len({json.dumps(report["findings"]) for report in reports}) == len(SETUPS)


@pytest.mark.parametrize("display", ["desktop", "phone"])
def test_a_hairline_is_one_pixel_of_each_display(tmp_path, display):
    _, scene = only_scene(
        pdf(tmp_path / "a.pdf", "0 w 0 0 1 RG 20 20 m 90 150 l 200 60 l S 1 0 0 rg 220 20 30 90 re f")
    )
    viewing = viewing_for(display)
    ((line,),) = (layer.elements for layer in judge(scene, Options(viewing, Path(), 900)).case.scene.data("line"))
    assert line.thickness == pytest.approx(1 / viewing.display.device_pixel_ratio)


def test_each_element_knows_where_it_is_in_an_svg():
    marker = (
        '<defs><circle id="dot" r="4"/></defs><use href="#dot" x="90" y="90"/><use id="b" href="#dot" x="190" y="70"/>'
    )
    scene = scene_of(svg(grid_lines() + LINE + marker + '<text x="9" y="20">Rain</text>'))
    assert [str(element.origin) for element in sorted(scene.elements(), key=lambda element: element.index)] == [
        *(f"<line> no. {number}" for number in range(1, 6)),
        *("<polyline> no. 1", "<use> no. 1", "<use> no. 2, id “b”", "<text> no. 1"),
    ]


def test_each_element_knows_where_it_is_in_a_pdf(tmp_path):
    _, scene = only_scene(pdf(tmp_path / "a.pdf", "0 0 1 RG 20 20 m 90 150 l 200 60 l S 1 0 0 rg 220 20 30 90 re f"))
    origins = {element.role + " " + element.kind: str(element.origin) for element in scene.elements()}
    assert origins == {
        "background area": "the paper",
        "data line": "path object no. 1",
        "data area": "path object no. 2",
    }


@pytest.mark.parametrize("ending", ["svg", "pdf", "png"])
def test_each_reason_names_a_function_that_exists(tmp_path, ending):
    figure(kind="scatter").savefig(path := tmp_path / f"chart.{ending}")
    elements = list(only_scene(path)[1].elements())
    assert {"data", "grid", "legend"} <= {element.role for element in elements}
    for reason in {reason for element in elements for reason in (element.reason, element.kind_reason)}:
        file, function = reason.place.split(": ")
        assert re.search(rf"def {function.rpartition('.')[2]}\(", (CHECKER / file).read_text(encoding="utf-8"))
        assert re.fullmatch(r"[A-Z].{15,}\.", reason.why)
    assert all(element.origin.kind for element in elements)


def photograph():
    axes = Figure().subplots()
    axes.imshow(np.random.default_rng(0).random((30, 30, 3)))
    return axes.figure


PATTERN = (
    '<pattern id="p" width="40" height="40" patternUnits="userSpaceOnUse"><path d="M0 1H40" stroke="#000"/></pattern>'
)
DOUBTS = {
    "blank": (svg('<rect width="400" height="300" fill="#fff"/>'), "detail-visible"),
    "no-text": (svg(LINE), "text-legible"),
    "no-data": (svg('<text x="9" y="20">Rain</text>'), "detail-visible"),
    "unread-style": (svg('<style>@import "a.css";</style>' + LINE), "detail-visible"),
    "unread-effect": (svg(f'<g style="filter: invert(1)">{LINE}</g>'), "detail-visible"),
    "unread-html": (svg(LINE + "<foreignObject><p>Rain</p></foreignObject>"), "text-legible"),
    "unread-embed-option": (plot(usermeta={"embedOptions": {"config": "a.json"}}), "text-legible"),
    "linked-file": (svg(LINE + '<use href="a.svg#b"/>'), "detail-visible"),
    "missing-image": (svg('<image href="a.png" width="300" height="200"/>' + LINE), "detail-visible"),
    "image-in-chart": (photograph, "color-distinct"),
    "pattern-background": (svg(f'{PATTERN}<rect width="400" height="300" fill="url(#p)"/>{LINE}'), "grid-strength"),
}


@pytest.mark.parametrize("cause", DOUBTS)
def test_a_cannot_tell_has_the_key_of_its_cause(cause):
    chart, rule = DOUBTS[cause]
    found = findings(chart() if callable(chart) else chart, rule)
    assert [finding["cause"] for finding in found if finding["outcome"] == "cannot-tell"] == [cause]


def test_only_a_cannot_tell_has_a_cause_and_pictures_have_theirs(tmp_path):
    figure().savefig(path := tmp_path / "chart.jpg")
    found = perceptdocs.check(path)["charts"][0]["findings"]
    assert all(("cause" in finding) == (finding["outcome"] == "cannot-tell") for finding in found)
    assert {finding.get("cause") for finding in found} == {None, "pixels-only", "compressed-picture"}


def test_the_manual_lists_every_cause():
    page = (ROOT / "site_src/manual/accuracy.md").read_text(encoding="utf-8")
    assert re.findall(r"(?m)^\| `([a-z-]+)` \|", page.partition("## When it cannot tell")[2]) == [*get_args(Cause)]


# Halves, counts of sides and channels, angles, and levels of eight bits.
PLAIN_NUMBERS = {0, 1, 2, 3, 4, 0.5, 45, 90, 180, 360, 255, 100}


def bare_numbers(path):
    """Numbers that a function compares with or multiplies by, and constants that do not say what they are."""
    text = path.read_text(encoding="utf-8")
    lines, tree = text.splitlines(), ast.parse(text)
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        digits = {
            a
            for n in ast.walk(function)
            if isinstance(n, ast.Call) and "round" in ast.unparse(n.func)
            for a in n.args[1:]
        }
        for node in (node for statement in function.body for node in ast.walk(statement)):
            is_number = isinstance(node, ast.Constant) and type(node.value) in (int, float)
            if is_number and node.value not in PLAIN_NUMBERS and node not in digits:
                yield f"{path.name}:{node.lineno}: {node.value}"
    for node in tree.body:
        if isinstance(node, ast.Assign) and re.fullmatch(r"[-\d_.,e() ]+", ast.unparse(node.value)):
            around = lines[node.lineno - 2].startswith("#") or lines[node.end_lineno].startswith('"""')
            if not (around or "#" in lines[node.end_lineno - 1]):
                yield f"{path.name}:{node.lineno}: no comment"


def test_tolerances_have_names_and_say_what_they_separate(tmp_path):
    (tmp_path / "a.py").write_text("_GAP = 7\n\ndef near(gap):\n    return gap < 0.3\n")
    assert sorted(bare_numbers(tmp_path / "a.py")) == ["a.py:1: no comment", "a.py:4: 0.3"]
    paths = [path for folder in ("recognize", "checks", "repairs") for path in (CHECKER / folder).rglob("*.py")]
    assert sorted({found for path in paths for found in bare_numbers(path)}) == []
