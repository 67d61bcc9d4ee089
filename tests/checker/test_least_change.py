"""Each fix is right for all that it names, and changes as little as will do."""

import json
import random
import re

import matplotlib
import numpy as np
import pytest
from charts import ORANGE_GREEN, figure, findings, heatmap, plot, svg, verdict
from coloraide import Color
from support import run

HEX = r"#[0-9a-f]{6}"


def labels(*pairs):
    cells = (
        f'<rect x="{n % 4 * 100}" y="{n // 4 * 60}" width="100" height="60" fill="{ground}"/>'
        f'<text x="{n % 4 * 100 + 20}" y="{n // 4 * 60 + 35}" font-size="15" fill="{ink}">Q{n}</text>'
        for n, (ink, ground) in enumerate(pairs)
    )
    return svg("".join(cells))


def pale(chart):
    return [found for found in findings(chart, "text-legible") if found["severity"] and found["unit"] != "CSS px"]


def is_within(box, number):
    return box[0] <= number % 4 * 100 + 25 <= box[2] and box[1] <= number // 4 * 60 + 30 <= box[3]


def hue_gap(first, second):
    return abs((Color(first).get("lch-d65.h") - Color(second).get("lch-d65.h") + 180) % 360 - 180)


def test_one_text_on_four_backgrounds_gets_a_colour_for_each():
    grounds = ["#003366", "#00a3ad", "#f2a900", "#6ca644"]
    found = pale(labels(*(("#5a7fb0", ground) for ground in grounds)))
    advised = dict(re.match(rf"Use ({HEX}) on ({HEX})", each["fix"]).groups()[::-1] for each in found)
    assert sorted(advised) == sorted(grounds)
    assert pale(labels(*((advised[ground], ground) for ground in grounds))) == []
    for ground, ink in advised.items():
        assert 4.5 <= Color(ink).contrast(ground) < 4.6  # WCAG 1.4.3, and no further
        assert hue_gap(ink, "#5a7fb0") < 8


@pytest.mark.parametrize("seed", range(4))
def test_the_colour_advised_for_text_on_many_backgrounds_passes_on_each(seed):
    chance = random.Random(seed)
    grounds = [f"#{chance.randrange(2**24):06x}" for _ in range(16)]
    found = pale(labels(*(("#888888", ground) for ground in grounds)))
    assert sum(each["count"] for each in found) == sum(Color("#888").contrast(ground) < 4.5 for ground in grounds)
    inks = [re.match(rf"Use ({HEX})", each["fix"])[1] for each in found]
    for number, ground in enumerate(grounds):
        own = [ink for ink, each in zip(inks, found, strict=True) if is_within(each["box"], number)]
        assert max(Color(ink).contrast(ground) for ink in ["#888", *own]) >= 4.5
    assert len(found) <= 12


def moves(fix):
    return dict(re.findall(rf"({HEX}) to ({HEX})", fix))


def test_only_the_colour_that_clashes_moves_and_it_keeps_its_hue():
    (found,) = findings(figure(["#1f77b4", *ORANGE_GREEN], "bar"), "color-distinct")
    ((old, new),) = moves(found["fix"]).items()
    assert old in ORANGE_GREEN
    assert hue_gap(old, new) < 15
    assert Color(old).delta_e(new) < 25


@pytest.mark.parametrize("display", ["desktop", "meeting-room", "e-reader"])
@pytest.mark.parametrize("mark", ["line", {"type": "circle", "size": 200}], ids=["lines", "translucent-points"])
def test_advised_colours_pass_once_they_are_put_in(display, mark):
    chance, advised = random.Random(f"{display}{mark}"), 0
    for _ in range(8):
        colors = ["#" + bytes(chance.randrange(30, 190) for _ in "rgb").hex() for _ in range(chance.choice([2, 3, 4]))]
        found = findings(plot(mark, colors), "color-distinct", display=display)[0]
        if changed := moves(found["fix"] or ""):
            advised += 1
            assert len(changed) <= (len(colors) + 1) // 2
            better = plot(mark, [changed.get(paint, paint) for paint in colors])
            assert verdict(better, "color-distinct", display=display) == "pass", (colors, changed)
        elif mark == "line" and str(found["fix"]).startswith("Use #"):
            advised += 1
            assert verdict(plot(mark, re.findall(HEX, found["fix"])), "color-distinct", display=display) == "pass"
    assert advised


def fixed(tmp_path, spec):
    (tmp_path / "in.json").write_text(json.dumps(spec))
    run("check", "in.json", "--fix", "-o", "out.json", cwd=tmp_path)
    return json.loads((tmp_path / "out.json").read_text())


def test_fix_leaves_the_other_colours_alone(tmp_path):
    colors = ["#1f77b4", *ORANGE_GREEN]
    after = fixed(tmp_path, plot("line", colors))["encoding"]["color"]["scale"]["range"]
    assert sum(old != new for old, new in zip(colors, after, strict=True)) == 1


@pytest.mark.parametrize(
    "colors",
    [
        ["#d62728", "#ffffff", "#2ca02c"],
        ["#d62728", "#ffffff", "#a0d09a", "#5cb85c", "#2ca02c"],
        ["#e5594d", "#8f8f8f", "#2ca02c"],
    ],
    ids=["centred", "off-centre", "flat"],
)
def test_a_diverging_scale_stays_diverging(colors):
    chart = heatmap({"range": colors, "interpolate": "lab"})
    fixes = [found["fix"] for rule in ("color-distinct", "color-order") for found in findings(chart, rule)]
    assert any(fixes)
    assert all("between red and blue" in fix for fix in fixes if fix)


def test_a_cyclic_scale_stays_cyclic(tmp_path):
    wheel = heatmap({"scheme": "sinebow"})
    stops = re.findall(HEX, findings(wheel, "color-order")[0]["fix"])
    assert stops[0] == stops[-1]
    assert fixed(tmp_path, wheel)["layer"][0]["encoding"]["color"]["scale"]["range"] == stops
    assert {verdict(heatmap({"range": stops}), rule) for rule in ("color-order", "color-distinct")} == {"pass"}


def test_the_ends_of_a_cyclic_scale_may_meet_but_not_its_arms():
    twilight = [matplotlib.colors.to_hex(paint) for paint in matplotlib.colormaps["twilight"](np.linspace(0, 1, 11))]
    assert verdict(heatmap({"range": twilight}), "color-distinct") == "pass"
    assert verdict(heatmap({"range": ["#fff", "#000", "#fff"]}), "color-distinct") == "error"
