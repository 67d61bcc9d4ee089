"""Generated documents, as the SVG reader and Chromium each lay them out."""

import random

import numpy as np
import pytest
from charts import svg
from support import evaluate_json

from perceptdocs.checker.model.drawing import Text
from perceptdocs.checker.model.source import ReadOptions
from perceptdocs.checker.readers.svg.reader import read_svg
from perceptdocs.checker.run.graphics import NativeGraphics

COLORS = ["#c33", "#1e90ff80", "teal", "rgb(10 120 200 / 60%)", "hsl(40, 80%, 50%)", "currentColor", "nonsense"]
COLORS += ["var(--a)", "var(--b)", "var(--none, purple)", "var(--none, var(--a))", "var(--none)", "inherit"]
SIZES = ["9px", "14pt", "1.25em", "80%", ".9rem", "small", "larger", "4mm", "var(--size)", "calc(1em + 2px)"]
SIZES += ["calc((10px + 2pt) * 1.5)", "min(12px, 2em)", "clamp(8px, 150%, 20px)", "calc(var(--size) / 2 + 4px)"]
TRANSFORMS = ["translate(20 -5)", "scale(1.3)", "rotate(30 40 50)", "matrix(.8 .1 -.1 .8 9 4)", "scale(.9,1.2)"]
TRANSFORMS += ["skewX(10)", "translate(5,5)rotate(-90)"]
CSS_MOVES = ["transform: translate(10%, 1em) rotate(.05turn)", "scale: .8", "rotate: 20deg", "translate: 10px 5%"]
CSS_MOVES += ["transform: scaleY(1.2); transform-origin: center", "rotate: 15deg; transform-origin: 20px bottom"]
WRAPPERS = ["{}", "{}", "@layer low {{ {} }}", "@layer high {{ {} }}", "@media print {{ {} }}", "svg {{ {} }}"]
WRAPPERS += ["@media screen and (min-width: 300px) {{ {} }}", "@media (prefers-color-scheme: dark) {{ {} }}"]
WRAPPERS += ["@media not print {{ {} }}", "@media (width < 200px) {{ {} }}", "@supports (fill: red) {{ {} }}"]
SELECTORS = ["text", ".p", "g > .q", ".p .q", "rect, circle", ":is(g, svg) text", ".q:not(text)", "g:first-of-type"]
BASELINES = ["auto", "middle", "central", "hanging", "text-before-edge", "text-after-edge"]
SHAPES = [
    'rect x="10%" y="15" width="25%" height="2em"',
    'circle cx="50%" cy="40" r="5%"',
    'ellipse cx="60" cy="30%" rx="20" ry="3mm"',
    'polygon points="10,10 80,20 40,70"',
    'path d="M10 60q30-50 60 0t60 0\nl-20 30z"',
    'path d="m20 20h50a25 25 0 0 1 0 50\nH20z"',
]
# Chromium's own answers. Text is measured from its first letter's baseline, in the page's coordinates.
MEASURE = """() => [...document.querySelectorAll('[id^=n]')].map(node => {
  const css = getComputedStyle(node), m = node.getScreenCTM();
  const context = new OffscreenCanvas(1, 1).getContext('2d');
  context.fillStyle = css.fill;
  let opacity = Number(css.fillOpacity);
  for (let up = node; up instanceof Element; up = up.parentNode) opacity *= getComputedStyle(up).opacity;
  const found = {id: node.id, fill: css.fill, opacity, zoom: Math.sqrt(Math.abs(m.a * m.d - m.b * m.c))};
  found.matrix = [[m.a, m.c], [m.b, m.d]];
  let points;
  if (node.tagName === 'text') {
    const box = node.getBBox(), size = parseFloat(css.fontSize), baseline = box.y + box.height * .905 / 1.117;
    points = [{x: box.x, y: baseline}, {x: box.x + box.width, y: baseline}];
    // Letters squeezed to under 60% of their width count as smaller ones.
    found.size = size * Math.min(found.zoom ** 2 / Math.hypot(m.a, m.b), Math.hypot(m.a, m.b) / 0.6);
  } else {
    const total = node.getTotalLength(), count = Math.ceil(total);
    // Chromium is slow to walk along a shape, and the same few come again and again.
    const box = node.getBBox(), key = [node.tagName, total, box.x, box.y, box.width, box.height];
    const walk = () => Array.from({length: count}, (_, n) => node.getPointAtLength(total * n / count));
    points = JSON.parse(sessionStorage[key] ??= JSON.stringify(walk(), ['x', 'y']));
    found.strokeWidth = css.strokeWidth;
  }
  found.points = points.map(p => [m.a * p.x + m.c * p.y + m.e, m.b * p.x + m.d * p.y + m.f]);
  return found;
})"""


def declaration(rng):
    return rng.choice(
        [
            f"fill: {rng.choice(COLORS)}",
            f"fill: {rng.choice(COLORS)}",
            f"color: {rng.choice(COLORS[:5])}",
            f"--a: {rng.choice(COLORS[:5])}",
            f"font-size: {rng.choice(SIZES)}",
            f"font: italic {rng.choice(SIZES[:6])}/2 Arial",
            f"opacity: {rng.choice(['.8', '90%'])}",
            "fill-opacity: .7",
            f"stroke-width: {rng.choice(['2', '3pt', '.2em', 'calc(1px + 2px)'])}",
        ]
    ) + rng.choice(["", "", "", " !important"])


def attributes(rng):
    style = [declaration(rng) for _ in range(rng.randrange(3))] + rng.choices(CSS_MOVES, k=rng.random() < 0.2)
    given = [f'class="{rng.choice(["p", "q", "p q", ""])}"', f'style="{"; ".join(style)}"']
    given += [f'transform="{rng.choice(TRANSFORMS)}"'] * (rng.random() < 0.3)
    return " ".join(given + [f'fill="{rng.choice(COLORS[:7])}"'] * (rng.random() < 0.3))


def content(rng, ids, depth):
    kind = rng.choice(["shape", "text", *["g", "g", "svg"] * (depth < 3)]) if depth else "g"
    if kind == "shape":
        return f'<{rng.choice(SHAPES)} id="n{next(ids)}" {attributes(rng)}/>'
    if kind == "text":
        placing = f'text-anchor="{rng.choice(["start", "middle", "end"])}" dominant-baseline="{rng.choice(BASELINES)}"'
        words = rng.choice(["Sales 2024", "  Wide  Mill ", "1 250 km"])
        return f'<text id="n{next(ids)}" x="30%" y="50" dy=".5em" {placing} {attributes(rng)}>{words}</text>'
    inner = "".join(content(rng, ids, depth + 1) for _ in range(3))
    if kind == "g":
        return f"<g {attributes(rng)}>{inner}</g>"
    fit = rng.choice(["xMidYMid", "xMinYMax", "xMaxYMin slice", "none"])
    place = f'x="10" y="5%" width="80%" height="220" viewBox="-10 0 300 200" preserveAspectRatio="{fit}"'
    return f'<svg {place} overflow="visible">{inner}</svg>'


def document(seed):
    rng = random.Random(seed)
    rules = [rng.choice(WRAPPERS).format(f"{rng.choice(SELECTORS)} {{ {declaration(rng)} }}") for _ in range(8)]
    sheet = ":root { --b: var(--a); --a: navy; --size: 18px; font: 12px Arial } @layer low, high; " + " ".join(rules)
    size = rng.choice(['width="600" height="400"', 'width="450pt" height="300pt" viewBox="0 0 500 300"'])
    style = 'style="overflow: visible; text-rendering: geometricPrecision; font-kerning: none" stroke="red"'
    body = content(rng, iter(range(999)), 0)
    return svg(f"<style>{sheet.replace('<', '&lt;')}</style>{body}", f"{size} {style}")


def test_sizes_places_and_colours_are_chromiums(browser, tmp_path, monkeypatch):
    # Text that chance puts right beside larger text would be its script, and take its size.
    monkeypatch.setattr("perceptdocs.checker.readers.svg.walk.join_labels", lambda _: None)
    page, compared = browser.new_page(viewport={"width": 600, "height": 400}), 0
    for seed in range(60):
        (path := tmp_path / f"{seed}.svg").write_text(text := document(seed))
        page.goto(path.as_uri())
        drawing = read_svg(text, ReadOptions(), NativeGraphics())
        ours = {item.names.split()[0]: item for item in drawing.items}
        assert drawing.unread == []
        for theirs in evaluate_json(page, MEASURE):
            item, where = ours[theirs["id"]], f"seed {seed}, {theirs['id']}"
            red, green, blue, alpha = [*map(float, theirs["fill"].partition("(")[2][:-1].split(",")), 1][:4]
            expected = (red / 255, green / 255, blue / 255, alpha * theirs["opacity"])
            assert item.fill == pytest.approx(expected, abs=0.005), where
            if isinstance(item, Text):
                assert item.size == pytest.approx(theirs["size"], rel=0.002), where
                ends = [*item.letters[0][3], *item.letters[-1][2]]
                slack = 0.1 * item.size + theirs["zoom"]  # Chromium rounds a font's ascent to whole pixels
                assert ends == pytest.approx([*theirs["points"][0], *theirs["points"][1]], abs=slack), where
            else:
                xs, ys = zip(*theirs["points"], strict=True)
                assert item.box == pytest.approx((min(xs), min(ys), max(xs), max(ys)), abs=theirs["zoom"]), where
                # Unequal scaling widens a stroke by its direction, between the matrix's two singular values.
                most, least = np.linalg.svd(theirs["matrix"], compute_uv=False) * float(theirs["strokeWidth"][:-2])
                assert least * 0.998 <= item.stroke_width <= most * 1.002, where
            compared += 1
    page.close()
    assert compared > 400
