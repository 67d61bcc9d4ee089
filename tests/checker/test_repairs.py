"""--fix and the Vega-Lite theme do no harm, as measured in the renderer's own SVG."""

import copy
import json
import random
import re
from itertools import pairwise
from pathlib import Path

import pytest
from charts import ORANGE_GREEN, failures, plot, verdicts
from harm import harms, picture, unclear

import perceptdocs
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.source import ReadOptions
from perceptdocs.checker.readers.vega.reader import read_vega
from perceptdocs.checker.repairs.fix import fix
from perceptdocs.checker.run.graphics import NativeGraphics
from perceptdocs.checker.run.sources import file_source
from perceptdocs.rules.viewing import viewing_for

COUNTRIES = ["United Kingdom", "United States", "South Africa", "New Zealand", "Netherlands"]
LONG = "The Democratic Republic of Congo"
BIG = {"expr": "big"}


def bars(names=COUNTRIES, along="x", axis=None, **spec):
    rows = [{"name": name, "value": 1 + index % 4} for index, name in enumerate(names)]
    category = {"field": "name", "type": "nominal"} | ({"axis": axis} if axis else {})
    encoding = {along: category, "xy"[along == "x"]: {"field": "value", "type": "quantitative"}}
    return {"data": {"values": rows}, "mark": "bar", "encoding": encoding} | spec


def fixed(tmp_path, spec, display="desktop"):
    """The corrected spec, and what the command said of it."""
    (tmp_path / "in.json").write_text(json.dumps(spec))
    text, _, account = fix(
        file_source(tmp_path / "in.json"), tmp_path / "out.json", Options(viewing_for(display), tmp_path)
    )
    return json.loads(text), "\n".join(account)


def new_failures(before, after, display):
    old, new = (verdicts(perceptdocs.check(spec, display)["charts"][0]) for spec in (before, after))
    grades = {"warning": 1, "error": 2}
    return {rule for rule in new if grades.get(new[rule], 0) > grades.get(old[rule], 0)}


def any_chart(seed, sized=True):
    """With `sized`, it sets sizes of its own, in each of the ways that Vega-Lite allows."""
    choose = random.Random(seed).choice
    names = choose([COUNTRIES, [*COUNTRIES[:2], LONG], list("ABCDEFG"), [f"Week {n}" for n in range(1, 31)]])
    rows = [
        {
            "name": name,
            "month": f"2020-{1 + i % 12:02}-15",
            "x": i + g / 3,
            "y": 1 + (i * 7 + g * 3) % 5 + 5 * g,
            "g": f"g{g}",
        }
        for i, name in enumerate(names)
        for g in range(2)
    ]
    number, name = {"type": "quantitative"}, {"field": "name", "type": "nominal"}
    x, y, month = (
        {"field": "x"} | number,
        {"field": "y"} | number,
        {"field": "month", "timeUnit": "month", "type": "ordinal"},
    )
    mark, encoding = choose(
        [
            ("bar", {"x": name, "y": y}),
            ("bar", {"y": name, "x": y}),
            ("bar", {"x": month, "y": y}),
            ("line", {"x": x, "y": y}),
            ("tick", {"x": y, "y": name}),
            ("point", {"x": x, "y": y}),
            (
                "circle",
                {"x": x | {"bin": {"maxbins": 3}}, "y": y | {"bin": {"maxbins": 3}}, "size": {"aggregate": "count"}},
            ),
            ("text", {"x": {"field": "g"}, "y": name, "text": y}),
        ]
    )
    spec = {"data": {"values": rows}, "title": {"text": "Title", "subtitle": "Subtitle"}, "mark": {"type": mark}}
    spec["encoding"] = encoding | choose([{}, {"color": {"field": "g"}}])
    if not sized:
        return spec
    spec["params"] = [{"name": "big", "value": 30}]
    spec["title"] |= choose([{}, {"fontSize": BIG}, {"fontSize": 40, "color": "#ccc"}])
    spec["mark"] |= choose([{}, {"opacity": 0.3}, {"color": "#eee"}, {"strokeWidth": {"expr": "big / 6"}}])
    condition = {"condition": {"test": "datum.index == 0", "value": 18}, "value": 8}
    axis = choose(
        [{}, {"labelFontSize": condition}, {"titleFontSize": BIG}, {"labelOverlap": True}, {"labelLimit": 80}]
    )
    spec["encoding"]["y"] = spec["encoding"]["y"] | {"axis": axis}
    config = choose(
        [
            {"style": {"guide-title": {"fontSize": 25}, "group-subtitle": {"fontSize": 22}}},
            {"legend": {"symbolSize": 900, "labelFontSize": 20}, "axis": {"gridWidth": 3, "gridColor": "#333"}},
            {"mark": {"strokeWidth": 6, "fontSize": 18}, "point": {"size": 400}, "tick": {"thickness": 7}},
            {"axisX": {"labelAngle": 0, "labelOverlap": True}, "view": {"step": 80}},
        ]
    )
    spec |= choose([{"config": config}, {"usermeta": {"embedOptions": {"config": config}}}])
    return spec | choose([{}, {"width": 420, "height": 330}, {"width": 500, "height": 400, "autosize": "fit"}])


@pytest.mark.parametrize("seed", range(18))
def test_fix_does_no_harm(tmp_path, seed):
    spec, display = any_chart(seed), ("desktop", "meeting-room", "e-reader")[seed % 3]
    after, _ = fixed(tmp_path, spec, display)
    assert after != spec
    assert harms(spec, after) == []
    assert new_failures(spec, after, display) == set()


@pytest.mark.parametrize("seed", range(24))
def test_the_theme_does_no_harm(seed):
    spec = any_chart(seed, sized=False)
    display, age = [("desktop", 80), ("lecture-hall", 80), ("print", 20)][seed % 3]
    after = spec | perceptdocs.theme("vega-lite", display, age=age)
    # On paper our text and marks are smaller than Vega-Lite's own. The plot and its bars must not be.
    may_shrink = r"smaller: (?!plot|bars)|.*smaller ones" if display == "print" else "$^"
    assert [harm for harm in harms(spec, after) if not re.match(may_shrink, harm)] == []
    assert {rule for rule, _ in failures(after, display=display, age=age)} <= {
        rule for rule, _ in failures(spec, display=display, age=age)
    }


@pytest.mark.parametrize("display", ["watch", "phone", "desktop", "lecture-hall"])
def test_the_theme_shows_every_name(display):
    found = picture(bars() | perceptdocs.theme("vega-lite", display))
    assert all(found.sizes[f"text {name}"] for name in COUNTRIES)
    assert not +unclear(found)


@pytest.mark.parametrize(
    ("change", "harm"),
    [
        ({"config": {"axisX": {"labelAngle": 0, "labelOverlap": True}}}, "dropped: text New Zealand"),
        ({"config": {"axisX": {"labelAngle": 0}}}, "more colliding labels"),
        ({"config": {"axisX": {"labelLimit": 40}}}, "more shortened labels"),
        ({"config": {"axis": {"titleFontSize": 9}}}, "smaller: text value"),
        ({"autosize": "none"}, "more cut labels"),
        ({"height": 200}, "smaller: plot height"),
        ({"mark": {"type": "bar", "size": 5}}, "smaller: bars"),
    ],
)
def test_the_measure_sees_harm(change, harm):
    assert harm in harms(bars(), bars() | change)


@pytest.mark.parametrize(
    "large",
    [
        {"params": [{"name": "big", "value": 30}], "title": {"text": "Title", "fontSize": BIG}},
        {"config": {"style": {"group-title": {"fontSize": 30}}}},
        {"usermeta": {"embedOptions": {"config": {"title": {"fontSize": 30}}}}},
    ],
)
def test_a_large_title_stays_while_small_labels_grow(tmp_path, large):
    spec = plot(title="Title") | large
    after, said = fixed(tmp_path, spec)
    assert "Fixed: text-legible." in said
    assert (picture(after).sizes["text Title"], picture(after).sizes["text x"]) == ([30], [14])
    assert after.get("usermeta") == spec.get("usermeta")


def test_an_embedded_theme_is_respected_and_not_copied(tmp_path):
    spec = plot(title="Title", usermeta={"embedOptions": {"theme": "fivethirtyeight"}})
    after, _ = fixed(tmp_path, spec)
    assert harms(spec, after) == []
    assert "range" not in after["config"]


def test_inherited_signals_and_legend_layout_are_not_copied(tmp_path):
    own, inherited = (
        {"signals": [{"name": side, "value": 30}], "legend": {"layout": {side: {"offset": 30}}}}
        for side in ("left", "right")
    )
    after, said = fixed(tmp_path, plot(config=own, usermeta={"embedOptions": {"config": inherited}}))
    assert "Fixed: text-legible." in said
    assert after["config"]["signals"] == own["signals"]
    assert after["config"]["legend"]["layout"] == own["legend"]["layout"]


@pytest.mark.parametrize(
    "spec",
    [
        bars(axis={"labelAngle": 0, "labelOverlap": True}, width=400),
        bars([LONG, "Peru"], "y"),
        bars(width=300, height=300, autosize="fit"),
        bars(width="container"),
    ],
)
def test_larger_labels_get_the_room_they_need(tmp_path, spec):
    after, said = fixed(tmp_path, spec)
    assert "Could not" not in said
    # A container cannot grow, so there the labels take their room from the plot.
    assert set(harms(spec, after)) <= (
        {"smaller: plot width", "smaller: bars"} if spec.get("width") == "container" else set()
    )


def test_a_harmful_remedy_is_left_out_and_the_others_are_kept(tmp_path):
    rows = {"values": [{"a": 0, "b": 9, "c": 4, "d": 5}]}
    ends = [{"x": {"field": a, "type": "quantitative"}, "x2": {"field": b}} for a, b in ("cd", "ab")]
    veil = {"type": "rect", "color": "#000000", "opacity": 0.004}
    spec = {"data": rows, "layer": [{"mark": "rect", "encoding": ends[0]}, {"mark": veil, "encoding": ends[1]}]}
    after, said = fixed(tmp_path, spec)
    assert "Fixed: text-legible." in said
    assert "cover marks" in said
    assert after["layer"] == spec["layer"]


def test_colours_that_carry_meaning_stay(tmp_path):
    zero = {"condition": {"test": "datum.value == 0", "value": "#d00000"}, "value": "#000000"}
    y = {
        "field": "y",
        "type": "quantitative",
        "axis": {"gridColor": zero, "titleColor": "#0000c0", "labelColor": "#ddd"},
    }
    after, said = fixed(tmp_path, plot("line", ORANGE_GREEN, encoding={"y": y}))
    axis = after["encoding"]["y"]["axis"]
    assert "text-legible" in said.split("Fixed:")[1].split("\n")[0]
    assert (axis["gridColor"]["condition"], axis["titleColor"]) == (zero["condition"], "#0000c0")
    assert axis["gridColor"]["value"] != "#000000"


def test_points_grow_with_the_line_they_sit_on(tmp_path):
    after, said = fixed(tmp_path, plot({"type": "line", "point": True}, ORANGE_GREEN), "lecture-hall")
    sizes = picture(after).sizes
    assert "Could not" not in said
    assert min(sizes["points"]) > 1.5 * max(sizes["mark-line role-mark stroke"]) > 3


def words(places, **mark):
    rows = [{"x": x, "y": y, "name": name} for (x, y), name in zip(places, COUNTRIES, strict=False)]
    position = {axis: {"field": axis, "type": "quantitative", "scale": {"domain": [0, 10]}} for axis in "xy"}
    return {
        "data": {"values": rows},
        "mark": {"type": "text"} | mark,
        "encoding": position | {"text": {"field": "name"}},
    }


UNCLEAR = {
    "side by side": bars(axis={"labelAngle": 0}, width=380),
    "narrow": bars(axis={"labelAngle": 0}),
    "container": bars(
        [f"{name} {n}" for name in COUNTRIES for n in range(3)], axis={"labelAngle": 0}, width="container"
    ),
    "above each other": bars(along="y", height={"step": 7}),
    "two of different lengths": bars(["Sleeping by day", "TV"], "y", height={"step": 9}),
    "ticks": plot(
        encoding={"x": {"field": "x", "type": "quantitative", "axis": {"labelOverlap": False, "format": ".6f"}}}
    ),
    "headers": bars(encoding={"column": {"field": "name"}, "y": {"field": "value", "type": "quantitative"}}, width=60),
    "text marks": words([(3, 5), (5, 5.1)]),
    "over the axis": words([(0.2, 5), (5, 8)]),
    "clip": words([(0.2, 5.5), (5, 8)], clip=True),
    "edge": bars(along="y", autosize="none", width=300, height=200, padding=40),
    "ellipsis": bars([LONG + " and its neighbours", "Peru"], "y"),
    "own limit": bars(along="y", axis={"labelLimit": 50}),
    "legend": bars(
        [LONG, "Peru"], encoding={"color": {"field": "name"}, "y": {"field": "value", "type": "quantitative"}}
    ),
}


@pytest.mark.parametrize("name", UNCLEAR)
def test_fix_clears_labels(tmp_path, name):
    large = {part: {"labelFontSize": 14, "titleFontSize": 14} for part in ("axis", "legend", "header")}
    spec = UNCLEAR[name] | {"config": large | {"text": {"fontSize": 14}}}
    after, said = fixed(tmp_path, spec)
    assert said == "Fixed: text-clear."
    assert not +unclear(picture(after))
    assert picture(after).shortened == 0
    assert harms(spec, after) == []
    assert name != "clip" or after["mark"]["clip"] is False


def test_too_many_labels_are_left_to_the_author(tmp_path):
    spec = bars([f"Name {n}" for n in range(400)], width=400)
    after, said = fixed(tmp_path, spec)
    assert "text-clear" in said.split("Could not fix:")[1]
    assert picture(after).size[0] < 1920


def test_small_keys_grow(tmp_path):
    color = {"field": "name", "legend": {"symbolSize": 4}}
    spec = bars(COUNTRIES[:2], config={"header": None})
    spec["encoding"]["color"] = color
    after, said = fixed(tmp_path, spec)
    assert "mark-size" in said.split("\n")[0]
    assert "Could not" not in said
    assert (
        after["encoding"]["color"]["legend"]["symbolSize"] >= 4**2
    )  # the disc for colours that differ in lightness is 3.9 px


def test_a_clip_that_keeps_labels_out_stays(tmp_path):
    spec = words([(0.2, 5.5), (5, 8), (40, 5)], clip=True) | {"config": {"text": {"fontSize": 14}}}
    after, said = fixed(tmp_path, spec)
    assert "text-clear" in said.split("Could not fix:")[1]
    assert after["mark"]["clip"] is True


def test_a_chart_that_is_shown_at_a_set_width_is_mended_in_its_own_px(tmp_path):
    (tmp_path / "in.json").write_text(json.dumps(spec := plot(width=600, height=300)))
    options = Options(viewing_for(), tmp_path, width_css_px=500)
    text, _, account = fix(file_source(tmp_path / "in.json"), tmp_path / "out.json", options)
    assert "text-legible" in account[0].split("Fixed:")[1]
    assert harms(spec, json.loads(text)) == []


def test_a_sample_of_the_rows_is_the_same_each_time_and_reaches_them_all():
    rows = {"sequence": {"start": 0, "stop": 1000, "as": "x"}}
    x = {"field": "x", "type": "quantitative", "scale": {"domain": [0, 1000]}}
    spec = {"data": rows, "transform": [{"sample": 40}], "mark": "point", "encoding": {"x": x}, "width": 1000}
    first, second = (
        [i.box for i in drawn(spec).items if i.group.stated and i.group.stated.role == "data"] for _ in "12"
    )
    assert first == second
    assert len(first) == 40
    assert max(right[0] - left[0] for left, right in pairwise(sorted(first))) < 2 * 1000 / 40


def drawn(spec):
    return read_vega(copy.deepcopy(spec), Path(), ReadOptions(), NativeGraphics())


def test_the_reader_states_the_plots_and_the_labels_of_each_axis():
    spec = bars(axis={"labelAngle": 0, "labelOverlap": True}, width=200, height=120)
    drawing = drawn({"hconcat": [spec, spec | {"height": 90}]})
    assert [(right - left, bottom - top) for left, top, right, bottom in drawing.plots] == [(200, 120), (200, 90)]
    assert [(each.axis, each.are_names) for each in drawing.label_sets] == [("x", True), ("y", False)] * 2
    names = drawing.label_sets[0]
    assert [label.place for label in names.labels] == pytest.approx([20, 60, 100, 140, 180], abs=0.5)
    shown = [item.words for item in drawing.items if getattr(item, "label_set", None) is names]
    assert shown == [name for name, label in zip(sorted(COUNTRIES), names.labels, strict=True) if not label.is_hidden]
    assert len(shown) < len(COUNTRIES)
