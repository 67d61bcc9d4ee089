"""Scale, offset and the order of unrelated items change no role and no verdict."""

import json
import random
import re
from collections import Counter
from functools import cache
from pathlib import Path

import pypdfium2
import pytest
import vl_convert
from charts import ORANGE_GREEN, figure, heatmap, plot, scene_of, svg, svg_of
from hypothesis import example, given, settings
from hypothesis import strategies as st

import perceptdocs
from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.options import Options
from perceptdocs.rules.viewing import viewing_for

MARGIN = 20
PAINTS = ["#0072b2", *ORANGE_GREEN]


def parts_of_a_chart(seed):
    """A chart that names nothing, as parts of which none hides another, each with the role that it is drawn for."""
    chance = random.Random(seed)
    mark, font, rows = chance.choice(["line", "point", "bar"]), chance.choice([7, 11, 14]), chance.choice([4, 5, 6])
    grid, tick = chance.choice(["#ccc", "#000"]), chance.choice([4, 6, 9])
    parts = [("axis", '<path d="M50 270H380" stroke="#222"/>')]
    for row in range(rows):
        y = 30 + 240 * row / rows
        parts += [("grid", f'<path d="M50 {y}H380" stroke="{grid}"/>')]
        parts += [("data", f'<text x="42" y="{y + 4}" font-size="{font}" text-anchor="end">{10 * row}</text>')]
    for x in range(80, 380, 70):
        parts += [("axis", f'<path d="M{x} 270v{tick}" stroke="#222"/>')]
        parts += [("data", f'<text x="{x}" y="298" font-size="{font}" text-anchor="middle">{x}</text>')]
    for index, (paint, name) in enumerate(zip(PAINTS, ("North", "South", "East"), strict=True)):
        places = [(x + 17 * index, 40 + 70 * index + chance.uniform(0, 50)) for x in range(70, 340, 65)]
        y = 60 + 22 * index
        if mark == "line":
            points = " ".join(f"{u},{v}" for u, v in places)
            marks = [f'<polyline points="{points}" fill="none" stroke="{paint}" stroke-width="2"/>']
            key = f'<path d="M395 {y}h20" stroke="{paint}" stroke-width="2"/>'
        elif mark == "point":
            marks = [f'<circle cx="{u}" cy="{v}" r="4" fill="{paint}"/>' for u, v in places]
            key = f'<circle cx="411" cy="{y}" r="4" fill="{paint}"/>'
        else:
            marks = [f'<rect x="{u}" y="{v}" width="14" height="{268 - v}" fill="{paint}"/>' for u, v in places]
            key = f'<rect x="403" y="{y - 6}" width="12" height="12" fill="{paint}"/>'
        label = f'<text x="420" y="{y + font / 3}" font-size="{font}">{name}</text>'
        parts += [*(("data", each) for each in marks), ("legend", key), ("legend", label)]
    return [(role, re.sub(r"^<\w+", rf'\g<0> id="n{number}"', part)) for number, (role, part) in enumerate(parts)]


def assembled(parts):
    """The grid stays beneath the rest, since that order is not unrelated."""
    return svg(
        "".join(part for _, part in sorted(parts, key=lambda pair: pair[0] != "grid")), 'width="480" height="310"'
    )


@cache
def real_chart(name):
    if name in ("line", "scatter", "bar"):
        return svg_of(figure(ORANGE_GREEN, name))
    spec = heatmap({"scheme": "turbo"}) if name == "heatmap" else plot("point", PAINTS)
    return re.sub(r' class="[^"]*"', "", vl_convert.vegalite_to_svg(json.dumps(spec)))


def placed(chart, scale=1, x=MARGIN / 2, y=MARGIN / 2):
    """The chart on a page with a margin, and that page's width at a scale of 1."""
    chart = chart[chart.index("<svg") :]
    sides = re.findall(r' (?:width|height)="([\d.]+)(pt)?"', chart)[:2]
    width, height = (float(number) * (4 / 3 if unit else 1) + MARGIN for number, unit in sides)
    body = f'<g transform="scale({scale}) translate({x} {y})">{chart}</g>'
    return svg(body, f'width="{width * scale}" height="{height * scale}"'), width


def roles_and_verdicts(chart, width):
    scene = scene_of(chart)
    roles = Counter((e.origin.name or e.origin, e.role, e.kind) for e in scene.elements())
    verdicts = judge(scene, Options(viewing_for(), Path(), width)).verdicts
    return roles, sorted((rule, v.status, v.fails and len(v.elements)) for rule, v in verdicts)


@cache
def as_drawn(chart):
    return roles_and_verdicts(*placed(chart))


scales, offsets = st.floats(-2.5, 3).map(lambda power: 2**power), st.floats(0, MARGIN)


@settings(max_examples=40)
@given(st.integers(0, 500), scales, offsets, offsets, st.randoms())
def test_a_chart_without_names(seed, scale, x, y, chance):
    parts = parts_of_a_chart(seed)
    roles, verdicts = roles_and_verdicts(*placed(assembled(chance.sample(parts, len(parts))), scale, x, y))
    assert {name: role for name, role, _ in roles} == {f"n{number}": role for number, (role, _) in enumerate(parts)}
    assert (roles, verdicts) == as_drawn(assembled(parts))


@pytest.mark.parametrize("name", ["line", "scatter", "bar", "heatmap", "points"])
@settings(max_examples=4)
@given(scales, offsets, offsets)
@example(4, 0, 0)
def test_the_charts_of_real_libraries(name, scale, x, y):
    assert roles_and_verdicts(*placed(real_chart(name), scale, x, y)) == as_drawn(real_chart(name))


def test_four_times_the_scale_and_shown_as_wide_gets_the_same_report():
    chart = assembled(parts_of_a_chart(1))
    small, large = (perceptdocs.check(placed(chart, scale)[0], width="600px")["charts"][0] for scale in (1, 4))
    assert [f["message"] for f in large["findings"]] == [f["message"] for f in small["findings"]]
    assert "legend labels" in " ".join(finding["element"] for finding in large["findings"])


@pytest.mark.parametrize("kind", ["line", "scatter", "bar"])
def test_a_pdf_at_another_scale(tmp_path, kind):
    figure(ORANGE_GREEN, kind).savefig(tmp_path / "1.pdf")
    reports = [perceptdocs.check(tmp_path / "1.pdf", width="600px")]
    for scale in (0.4, 2.5):
        document = pypdfium2.PdfDocument.new()
        page = document.new_page(432 * scale, 288 * scale)
        drawn = pypdfium2.PdfDocument(tmp_path / "1.pdf").page_as_xobject(0, document).as_pageobject()
        drawn.transform(pypdfium2.PdfMatrix().scale(scale, scale))
        page.insert_obj(drawn)
        page.gen_content()
        document.save(tmp_path / "scaled.pdf")
        reports.append(perceptdocs.check(tmp_path / "scaled.pdf", width="600px"))
    said = [
        [(f["rule"], f["severity"], f["outcome"], f["element"]) for f in r["charts"][0]["findings"]] for r in reports
    ]
    assert said[1:] == [said[0]] * 2
    assert ("color-distinct", "error", "fail") in [finding[:3] for finding in said[0]]
