"""Every size and colour that we print passes our own check. Where none can, we say so."""

import json
import random
import re

import pytest
from charts import failures, findings, plot
from support import run

import perceptdocs
from perceptdocs.data.displays import presets
from perceptdocs.rules import wording

HEADER = "id,width_px,height_px,diagonal_in,distance_cm,peak_cd_m2,ambient_lux,reflectance\n"
# A projector, with more and more daylight on its screen.
ROOMS = {f"lux-{lux}": lux for lux in (300, 1500, 6000, 20_000, 200_000)}


@pytest.fixture
def table(tmp_path):
    rows = "".join(f"{name},1920,1080,100,500,200,{lux},0.8\n" for name, lux in ROOMS.items())
    (tmp_path / "rooms.csv").write_text(HEADER + rows)
    return tmp_path / "rooms.csv"


def setups():
    rng = random.Random(5)
    grounds = ["#ffffff", "#000000", "#777777", "#0000ff", "#ff0000"]
    for display in [*ROOMS, *ROOMS, *presets(), "lecture-hall", "e-reader"]:
        yield display, rng.choice([20, 55, 80]), rng.choice([*grounds, f"#{rng.randrange(2**24):06x}"])


@pytest.mark.parametrize(("display", "age", "background"), list(setups()))
def test_a_limit_is_unmet_exactly_where_its_numbers_fail(table, display, age, background):
    setup = {"display": display, "age": age, "displays": table}
    limits = perceptdocs.limits(background=background, **setup)
    line, grid, text, series = (limits[key] for key in ("line", "grid", "text", "series"))
    font = float(wording.up(text["font_css_px"]))
    axis = {"gridColor": grid["color"], "gridWidth": grid["width_css_px"], "title": None}
    config = {"axis": axis | {"labelFontSize": font, "labelColor": text["faintest_color"]}, "legend": {"disable": True}}

    def failing(mark, colors=None):
        return dict(failures(plot(mark, colors, background=background, config=config, width=900, height=600), **setup))

    found = failing({"type": "line", "color": limits["ink"], "strokeWidth": line["width_css_px"]})
    owners = {"text": "text-legible", "grid": "grid-strength", "line": "detail-visible"}
    assert set(found) == {rule for key, rule in owners.items() if key in limits["unmet"]}
    opacity = float(wording.up(100 * (line["min_alpha"] or 1))) / 100
    found = failing({"type": "line", "color": limits["ink"], "strokeWidth": line["thin_css_px"], "opacity": opacity})
    assert ("detail-visible" in found) == ("hairline" in limits["unmet"])
    size = float(wording.up(max(limits["min_mark_css_px"].values()))) ** 2
    for kind, mark in (("line", {"strokeWidth": line["width_css_px"]}), ("point", {"filled": True, "size": size})):
        if colors := series["colors"][: series["by_color_alone"][kind]]:
            found = failing({"type": kind, "opacity": 1, "color": colors[0]} | mark, colors)
            assert not {"color-distinct", "detail-visible", "mark-size"} & set(found), found


def test_in_daylight_nothing_is_advised_and_the_cure_is_named(table):
    setup = ["--displays", table, "--display", "lux-200000"]
    printed = run("limits", *setup).stdout
    assert not re.search(r"#[0-9a-f]{6}", printed.split("\n\n", 1)[1])
    assert "Lines            None is safe here" in printed
    assert "Cannot be met    No line is safely visible here, at any width. Dim the room" in printed
    theme = run("theme", "--for", "vega-lite", *setup)
    assert "cannot pass every rule" in theme.stderr
    assert json.loads(theme.stdout)["config"]["axis"]["grid"] is False
    (report,) = perceptdocs.check(plot(count=2), "lux-200000", displays=table)["charts"]
    fixes = [f["fix"] for f in report["findings"] if f["severity"] and f["unit"] != "CSS px"]
    assert len(fixes) == 4
    assert all("the room" in fix and "#" not in fix for fix in fixes)


def test_a_grid_too_faint_at_any_alpha_gets_wider(table):
    usual, widened = (perceptdocs.limits(name, displays=table)["grid"] for name in ("lux-300", "lux-6000"))
    assert widened["width_css_px"] > usual["width_css_px"]
    assert widened["threshold_multiple"] >= 2


@pytest.mark.parametrize("display", ["desktop", "lecture-hall", "lux-1500"])
@pytest.mark.parametrize(("background", "paint"), [("#ffffff", "#f4f4f4"), ("#000000", "#0c0c0c")])
@pytest.mark.parametrize("kind", ["line", "circle"])
def test_each_width_and_colour_in_a_fix_passes(table, display, background, paint, kind):
    def finding(css, px):
        size = {"strokeWidth": px} if kind == "line" else {"size": px**2}
        chart = plot({"type": kind, "color": css, "opacity": 1} | size, background=background)
        return findings(chart, "detail-visible", display=display, displays=table)[0]

    fix = finding(paint, 0.5)["fix"]
    strong, px = re.search(r"as strong as (#\w+), ([\d.]+) px", fix).groups()
    assert finding(strong, float(px))["outcome"] == "pass"
    if wider := re.search(r"at least ([\d.]+) px", fix):
        assert finding(paint, float(wider[1]))["outcome"] == "pass"
