import json

import altair as alt
import pytest
import vl_convert
from charts import OKABE_ITO, ORANGE_GREEN, RAMP, failures, findings, heatmap, plot, verdict
from oracle import line_multiple
from support import RULE_IDS, decode_srgb

import perceptdocs
from perceptdocs.figures.colors import DARK_BACKGROUND, ON_DARK


@pytest.fixture(params=["vega-lite", "vega", "svg"])
def form(request):
    """The same chart must get the same verdict in each form."""
    return {"vega-lite": dict, "vega": vl_convert.vegalite_to_vega, "svg": vl_convert.vegalite_to_svg}[request.param]


def with_grid(color, **spec):
    return plot(config={"axis": {"gridColor": color}}, **spec)


@pytest.mark.parametrize(
    ("color", "expected", "meets_wcag"),
    [
        ("#ddd", "pass", False),
        ("#949494", "pass", True),
        ("#cccccc", "pass", False),
        ("black", "warning", True),
        ("#fafafa", "error", False),
    ],
)
def test_grids(form, color, expected, meets_wcag):
    (finding,) = findings(form(with_grid(color)), "grid-strength")
    assert (finding["severity"] or finding["outcome"], finding["wcag"]["met"]) == (expected, meets_wcag)
    assert ("too strong" in finding["message"]) == (color == "black")
    assert verdict(form(with_grid(color)), "detail-visible") == "pass"


def test_dense_data_needs_a_stronger_grid():
    rows = [{"x": i * 0.618 % 1, "y": i * 0.7549 % 1} for i in range(3000)]
    (finding,) = findings(plot("circle", data={"values": rows}), "grid-strength")
    assert (finding["severity"], finding["required"]) == ("warning", 0.2)


def test_a_baseline_or_a_grid_cut_through_bars_is_no_fault():
    baseline = {"condition": {"test": "datum.value == 0", "value": "black"}, "value": "#ccc"}
    assert verdict(with_grid(baseline), "grid-strength") == "pass"
    y = {"field": "y", "type": "quantitative", "axis": {"gridColor": "white", "gridOpacity": 0.3, "zindex": 1}}
    bars = plot("bar", encoding={"x": {"field": "x"}, "y": y})
    assert verdict(bars, "grid-strength") == "pass"


def test_default_labels_in_a_lecture_hall(form):
    finding = findings(form(plot()), "text-legible", display="lecture-hall")[0]
    assert (finding["severity"], finding["measured"]) == ("error", 10)
    assert finding["required"] == pytest.approx(151.4 * 5 / 60 * 36.3 / 24.7 / 0.7, rel=0.005)
    assert "53 px" in finding["fix"]
    assert finding["help_url"] == "guidelines/text-legible/"
    assert finding["affects"] == "readers of 80 at 15 m"


@pytest.mark.parametrize(("ink", "expected"), [("white", "pass"), ("#777", "warning"), ("#333", "error")])
def test_text_is_judged_on_what_lies_beneath_it(form, ink, expected):
    spec = heatmap({"range": ["#111", "#000"]}, cell=40) | {
        "config": {"axis": {"labelFontSize": 14, "titleFontSize": 14}}
    }
    spec["layer"][0]["encoding"]["color"]["legend"] = None
    spec["layer"].append({"mark": {"type": "text", "color": ink, "fontSize": 14}, "encoding": {"text": {"field": "v"}}})
    assert verdict(form(spec), "text-legible") == expected


@pytest.mark.parametrize("kind", ["quantitative", "ordinal"])
def test_a_ramp_is_judged_by_what_it_must_tell_apart(form, kind):
    assert verdict(form(heatmap({"range": RAMP}, kind)), "color-distinct") == "pass"
    assert verdict(form(heatmap({"scheme": "redyellowgreen"}, kind)), "color-distinct") == "error"
    assert verdict(form(heatmap({"scheme": "redblue"}, kind)), "color-distinct") == "pass"


def test_a_ramp_fails_as_categories():
    assert verdict(plot("point", RAMP), "color-distinct") == "error"


@pytest.mark.parametrize("mark", ["point", "line", "bar"])
@pytest.mark.parametrize("colors", [["#ececec", "#f9eaea"], ["#00429f", "#00429e"]])
def test_twins_fail_for_everyone(form, colors, mark):
    finding = findings(form(plot(mark, colors)), "color-distinct")[0]
    assert (finding["severity"], finding["affects"]) == ("error", "all readers")


@pytest.mark.parametrize("mark", ["point", "line"])
def test_orange_and_green(form, mark):
    (finding,) = findings(form(plot(mark, ORANGE_GREEN)), "color-distinct")
    assert finding["severity"] == "error"
    assert all(word in finding["message"] for word in [*ORANGE_GREEN, "protanopia"])


def test_a_second_channel_is_credited(form):
    dashed = plot("line", ORANGE_GREEN, encoding={"strokeDash": {"field": "g"}})
    shaped = plot("point", ORANGE_GREEN, encoding={"shape": {"field": "g"}})
    marked = plot({"type": "line", "point": True}, ORANGE_GREEN, encoding={"shape": {"field": "g"}})
    labelled = plot("line", ORANGE_GREEN)
    label = {"mark": {"type": "text", "align": "left", "dx": 4}, "encoding": {"text": {"field": "g"}}}
    labelled["layer"] = [{"mark": labelled.pop("mark")}, label | {"transform": [{"filter": "datum.x >= 5"}]}]
    assert [verdict(form(spec), "color-distinct") for spec in (dashed, shaped, marked, labelled)] == ["pass"] * 4


def test_position_is_credited_and_separate_plots_are_not_compared():
    assert verdict(plot("bar", ORANGE_GREEN, encoding={"x": {"field": "g"}}), "color-distinct") == "pass"
    views = [plot({"type": "line", "color": paint}) for paint in ORANGE_GREEN]
    assert verdict({"hconcat": views}, "color-distinct") == "not-applicable"
    assert verdict({"layer": views}, "color-distinct") == "error"


def test_a_palette_that_starts_again():
    assert (
        "two uses of #0072b2" in findings(plot("line", ["#0072b2", "#e69f00"], count=3), "color-distinct")[0]["message"]
    )


@pytest.mark.parametrize(("mark", "has_errors"), [("point", False), ("circle", False), ("line", True)])
def test_okabe_ito_is_too_close_only_as_thin_lines(form, mark, has_errors):
    assert bool(failures(form(plot(mark, OKABE_ITO)), "error")) == has_errors


@pytest.mark.parametrize("mark", ["point", "circle"])
def test_mark_sizes(form, mark):
    assert failures(form(plot(mark, count=3)), "error") == []
    two_px = {"size": 4} if mark == "circle" else {"size": 1, "strokeWidth": 1}
    assert verdict(form(plot({"type": mark, **two_px}, count=3)), "mark-size") == "error"
    usual = form(plot(mark, count=3))
    assert [verdict(usual, "mark-size", age=age) for age in (20, 80)] == ["pass", "warning"]
    assert findings(usual, "mark-size")[0]["extrapolated"]
    assert verdict(form(plot({"type": mark, "size": 196}, count=3)), "mark-size") == "pass"
    assert verdict(form(plot({"type": mark, "size": 4})), "mark-size") == "not-applicable"


def test_thousands_of_points_are_one_finding():
    rows = [{"x": i * 0.618 % 1, "y": i * 0.7549 % 1, "g": i % 3} for i in range(5000)]
    (finding,) = findings(plot({"type": "circle", "size": 4}, count=3, data={"values": rows}), "mark-size")
    assert (finding["count"], finding["outcome"]) == (5000, "pass")
    assert "read as a cloud" in finding["message"]


@pytest.mark.parametrize(("alpha", "expected"), [(0.03, "error"), (0.06, "warning"), (0.2, "pass")])
def test_thin_lines(form, alpha, expected):
    line = plot({"type": "line", "color": "black", "opacity": alpha, "strokeWidth": 1})
    assert verdict(form(line), "detail-visible") == expected
    measured = findings(form(line), "detail-visible")[0]["measured"]
    assert measured == pytest.approx(line_multiple(1, decode_srgb(255 * (1 - alpha)), "desktop", 80), rel=0.03)


def test_a_filled_outline_is_judged_by_its_fill():
    assert (
        verdict(plot({"type": "line", "fill": "pink", "stroke": "pink", "strokeWidth": 0.1}), "detail-visible")
        == "pass"
    )


@pytest.mark.parametrize(("cell", "expected"), [(20, "pass"), (7, "warning"), (3, "error")])
def test_rotated_lines_are_credited_and_measured(form, cell, expected):
    spec = heatmap({"scheme": "redyellowgreen"}, cell=cell)
    angle = {"field": "v", "type": "quantitative", "scale": {"range": [0, -90]}}
    mark = {"type": "point", "shape": "stroke", "color": "black", "size": (0.7 * cell) ** 2, "strokeWidth": 1}
    spec["layer"].append({"mark": mark, "encoding": {"angle": angle}})
    assert verdict(form(spec), "rotated-line-cell") == expected
    if cell == 20:
        assert [verdict(form(spec), rule) for rule in ("color-distinct", "orientation-levels")] == ["pass", "pass"]
        spec["transform"], angle["field"] = [{"calculate": "(datum.x * 7 + datum.y * 4) % 9", "as": "other"}], "other"
        assert [verdict(form(spec), rule) for rule in ("color-distinct", "orientation-levels")] == ["error", "warning"]


def test_salience_applies_only_on_request():
    bubbles = plot(
        "circle", count=3, encoding={"size": {"field": "y", "type": "quantitative", "scale": {"range": [100, 300]}}}
    )
    assert verdict(bubbles, "salience-balance") == "not-applicable"
    assert verdict(bubbles, "salience-balance", equal_weight=True) == "warning"


def test_unedited_altair_with_layers_facets_and_datasets():
    base = alt.Chart().encode(x="x:Q", y="y:Q", color=alt.Color("g:N").scale(range=ORANGE_GREEN))
    rows = [row | {"half": row["x"] > 2} for row in plot(count=2)["data"]["values"]]
    chart = alt.layer(base.mark_line(), base.mark_point(), data=alt.InlineData(rows)).interactive().facet("half:N")
    assert "datasets" in chart.to_dict()
    assert verdict(chart, "color-distinct") == "error"
    assert findings(chart, "text-legible")[0]["count"] > 20


@pytest.mark.parametrize(
    "change", [{"data": {"values": []}}, {"transform": [{"filter": "false"}]}, {"data": {"name": "later"}}]
)
def test_no_data_is_never_a_pass(change):
    (report,) = perceptdocs.check(plot(**change))["charts"]
    assert {finding["outcome"] for finding in report["findings"]} == {"cannot-tell", "not-applicable"}


@pytest.mark.parametrize("rule", RULE_IDS)
def test_each_guidelines_examples_get_their_verdicts(site, rule):
    failing, passing = (site / "charts" / f"{rule}-{outcome}.vl.json" for outcome in ("fail", "pass"))
    assert verdict(failing, rule, equal_weight=True) in ("error", "warning")
    assert verdict(passing, rule, equal_weight=True) == "pass"


@pytest.mark.parametrize("dark", [False, True])
@pytest.mark.parametrize(("display", "width"), [("desktop", 640), ("phone", 320)])
def test_the_sites_own_charts_pass(site, display, width, dark):
    texts = [path.read_text() for path in sorted(site.glob("charts/*.vl.json"))]
    for light, darker in ON_DARK.items() if dark else ():
        texts = [text.replace(light, darker) for text in texts]
    specs = [spec | {"width": width} for spec in map(json.loads, texts) if not spec["usermeta"]["stimulus"]]
    assert len(specs) >= 7
    for spec in specs:
        assert failures(spec, display=display, background=DARK_BACKGROUND if dark else "white") == [], spec[
            "description"
        ]


def test_dimmed_labels_and_one_off_colours_only_warn():
    dimmed = plot({"type": "text", "fontSize": 14}, encoding={"text": {"field": "g"}})
    dimmed["encoding"]["opacity"] = {"condition": {"param": "hover", "value": 1, "empty": False}, "value": 0.1}
    assert verdict(dimmed | {"params": [{"name": "hover", "select": "point"}]}, "text-legible") == "warning"
    rows = [{"x": n, "y": n, "c": paint} for n, paint in enumerate(RAMP)]
    literal = plot("circle", data={"values": rows}, encoding={"color": {"field": "c", "scale": None}})
    assert verdict(literal, "color-distinct") == "warning"
