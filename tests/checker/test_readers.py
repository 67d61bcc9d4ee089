from pathlib import Path

import numpy as np
import pytest
from charts import ORANGE_GREEN, RAMP, failures, findings, font_size, grid_lines, plot, svg, verdict
from matplotlib import rc_context
from matplotlib.figure import Figure
from oracle import line_multiple
from support import decode_srgb

import perceptdocs

SAMPLES = Path(__file__).parent / "samples"


def test_nested_opacity_multiplies():
    chart = svg('<g opacity="0.2">' + grid_lines('stroke="black" stroke-opacity="0.15"') + "</g>")
    (finding,) = findings(chart, "grid-strength")
    assert (finding["severity"], finding["count"]) == ("error", 5)
    assert finding["measured"] == pytest.approx(line_multiple(1, decode_srgb(255 * 0.97), "desktop", 80), rel=0.03)


def test_a_translucent_grid_is_composited_on_each_background():
    chart = svg(grid_lines('stroke="rgba(255, 255, 255, 0.2)"'))
    assert [verdict(chart, "grid-strength", background=page) for page in ("#ffffff", "#1e1e1e")] == ["error", "pass"]


def test_a_transparent_chart_says_which_page_it_assumed():
    label = '<text x="20" y="40" font-size="16">Sales</text>'
    assert "white" in perceptdocs.check(svg(label))["charts"][0]["notes"][0]
    assert verdict(svg(label), "text-legible") == "pass"
    assert verdict(svg(label), "text-legible", background="#1e1e1e") == "error"
    opaque = svg('<rect width="100%" height="100%" fill="white"/>' + label)
    assert verdict(opaque, "text-legible", background="#1e1e1e") == "pass"
    assert perceptdocs.check(opaque)["charts"][0]["notes"] == []


def test_the_shown_width_scales_everything():
    chart = svg('<text x="20" y="40" font-size="12">Sales</text>', 'viewBox="0 0 960 500"')
    finding = findings(chart, "text-legible", width_css_px=360)[0]
    assert (finding["severity"], finding["measured"]) == ("error", 4.5)
    assert "35.3 SVG units" in finding["fix"]


@pytest.mark.parametrize(
    ("body", "attributes"),
    [
        ('<text y="20" font-size="4.5pt">a</text>', ""),
        ('<g style="font: bold 12px/2 serif"><text y="20" font-size="50%">a</text></g>', ""),
        ('<g font-size="3"><text y="20" font-size="20">a<tspan font-size=".3em">b</tspan></text></g>', ""),
        (
            '<style>.a text{font-size:6px} text{font-size:9px}</style><g class="a"><text y="9">a</text></g>',
            "",
        ),
        ('<style>text{font-size:6px!important}</style><text y="20" style="font-size:30px">a</text>', ""),
        ('<style>:root{--s:6px}</style><text y="20" style="font-size:var(--s, 30px)">a</text>', ""),
        ('<g transform="translate(50 50) rotate(90) scale(.5)"><text font-size="12">a</text></g>', ""),
        ('<g style="transform: scale(0.25)"><text y="80" font-size="24">a</text></g>', ""),
        ('<svg width="100" height="100" viewBox="0 0 400 400"><text y="80" font-size="24">a</text></svg>', ""),
        ('<defs><text id="t" y="20">a</text></defs><use xlink:href="#t" font-size="6"/>', ""),
        (
            '<symbol id="s" viewBox="0 0 80 80"><text y="40" font-size="12">a</text></symbol>'
            '<use href="#s" width="40" height="40"/>',
            "",
        ),
        ('<text y="20" font-size="25">a&nbsp;b</text>', 'width="2.54cm" height="1in" viewBox="0 0 400 400"'),
    ],
)
def test_every_way_to_say_six_pixels(body, attributes):
    assert font_size(svg(body, attributes or 'width="400" height="300"')) == pytest.approx(6)


@pytest.mark.parametrize(
    "wrapper",
    [
        '<g display="none">{}</g>',
        '<g style="visibility:hidden">{}</g>',
        '<g opacity="0">{}</g>',
        '<g fill="none">{}</g>',
        "<defs>{}</defs>",
        "<symbol>{}</symbol>",
        "<marker>{}</marker>",
        '<g transform="translate(-900)">{}</g>',
        '<clipPath id="c"><rect x="200" width="9" height="9"/></clipPath><g clip-path="url(#c)">{}</g>',
    ],
)
def test_only_what_is_drawn_is_judged(wrapper):
    visible = '<path/><path d="M0 0L"/><text y="99" font-size="20">a</text>'
    assert font_size(svg(visible + wrapper.format('<text y="20" font-size="2">b</text>'))) == 20


def test_patterns_cannot_be_told():
    bars = "".join(f'<rect x="{x}" y="50" width="50" height="90" fill="url(#p{x})"/>' for x in (50, 150))
    assert verdict(svg(bars), "color-distinct") == "cannot-tell"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_and_plain_entities(tmp_path, encoding):
    prolog = '<?xml version="1.0" encoding="UTF-8"?>\r\n<!DOCTYPE svg [<!ENTITY size "6">]>\r\n'
    (tmp_path / "a.svg").write_bytes((prolog + svg('<text y="20" font-size="&size;">Café</text>')).encode(encoding))
    assert "6 px, such as “Café”" in findings(tmp_path / "a.svg", "text-legible")[0]["message"]


@pytest.mark.parametrize("fonttype", ["path", "none"])
def test_matplotlib_text_markers_and_grid(fonttype):
    figure = Figure()
    axes = figure.subplots()
    for index, paint in enumerate(ORANGE_GREEN):
        axes.scatter([1, 2, 3.3], np.array([1, 3, 2]) + index / 3, s=2.25, c=paint, linewidths=0, label="series")
    axes.grid()
    axes.legend()
    axes.tick_params(labelsize=4)
    with rc_context({"svg.fonttype": fonttype}):
        assert font_size(figure) == pytest.approx(4 * 4 / 3)
        assert "10 pt" in findings(figure, "text-legible")[0]["fix"]
        (marks,) = findings(figure, "mark-size")
        assert (marks["severity"], marks["count"], marks["measured"]) == ("error", 6, pytest.approx(2))
        assert [verdict(figure, rule) for rule in ("grid-strength", "color-distinct")] == ["pass", "error"]


def test_matplotlib_spines_dashes_and_colour_maps():
    figure = Figure()
    top, middle, bottom = figure.subplots(3)
    for paint, dash in zip(ORANGE_GREEN, ("-", "--"), strict=True):
        top.plot([1, 3, 2], c=paint, ls=dash)
    middle.scatter(range(9), np.arange(9) % 4, c=range(9), s=90)
    bottom.bar(["a", "b"], [1, 2], color=ORANGE_GREEN)
    assert failures(figure) == []
    assert verdict(figure, "grid-strength") == "not-applicable"


@pytest.mark.parametrize(
    ("name", "font_px", "colors"),
    [
        ("gg_line", 8.8 * 4 / 3, "error"),
        ("gg_cairo", 8 * 4 / 3, "error"),  # R rounds cairo's font sizes down
        ("gg_tile", 8.8 * 4 / 3, "pass"),
        ("plotly_line", 12, "warning"),  # its red and green, on thin lines
        ("plotly_scatter", 12, "pass"),
        ("d3_line", 10, "error"),
        ("sns_line", 11 * 4 / 3, "pass"),
        ("sns_heat", 11 * 4 / 3, "pass"),
    ],
)
def test_real_output(name, font_px, colors):
    path = SAMPLES / f"{name}.svg"
    if name != "sns_heat":  # whose pale cells have labels that fail on contrast
        assert font_size(path, display="tv") == pytest.approx(font_px, rel=0.06 if "cairo" in name else 1e-3)
    assert verdict(path, "color-distinct") == colors
    assert verdict(path, "detail-visible") == "pass"
    grids = findings(path, "grid-strength")
    if name == "sns_heat":  # its cells cover the whole grid
        assert [grid["outcome"] for grid in grids] == ["not-applicable"]
    for grid in grids if name != "sns_heat" else ():
        assert grid["count"] >= 5
        assert grid["severity"] != "error"
        assert "too strong" not in grid["message"]


def series(paint, y, more=""):
    return f'<polyline points="20,{y} 90,{y + 30} 200,{y} 300,{y + 9}" fill="none" stroke="{paint}" {more}/>'


def legend(paints, labels):
    entries = enumerate(zip(paints, labels, strict=True))
    return "".join(
        f'<rect x="320" y="{20 * n}" width="12" height="12" fill="{paint}"/>'
        f'<text x="338" y="{20 * n + 11}">{label}</text>'
        for n, (paint, label) in entries
    )


def test_an_unnamed_legend_is_neither_data_nor_a_label():
    key, first = legend(ORANGE_GREEN, ["North", "South"]), series(ORANGE_GREEN[0], 100)
    assert len(findings(svg(first + series(ORANGE_GREEN[1], 200) + key), "color-distinct")) == 1
    assert verdict(svg(first + series(ORANGE_GREEN[1], 200) + key), "color-distinct") == "error"
    # The keys are plain squares, so a dash cannot be looked up in them.
    dashed = series(ORANGE_GREEN[1], 200, 'stroke-dasharray="6 4"')
    assert [verdict(svg(first + dashed + keys), "color-distinct") for keys in (key, "")] == ["error", "pass"]


@pytest.mark.parametrize(("labels", "expected"), [("abcdefghi", "error"), ("123456789", "warning")])
def test_a_legend_says_whether_a_ramp_is_ordered(labels, expected):
    points = "".join(
        f'<circle cx="{20 + 30 * n}" cy="{250 - n * n}" r="3" fill="{paint}"/>' for n, paint in enumerate(RAMP)
    )
    assert verdict(svg(points + legend(RAMP, labels)), "color-distinct") == expected
    color = {"field": "g", "type": "nominal" if labels.isalpha() else "ordinal", "scale": {"range": RAMP}}
    stated = plot({"type": "circle", "size": 36, "opacity": 1}, count=9, encoding={"color": color})
    assert verdict(stated, "color-distinct") == expected


@pytest.mark.parametrize("name", ["tickets", "taxis", "foreground", "chart-with-legend", "madrid-grid"])
def test_ordinary_names_do_not_hide_data(name):
    lines = series(ORANGE_GREEN[0], 100) + series(ORANGE_GREEN[1], 200)
    assert verdict(svg(f'<g id="{name}">{lines}</g>'), "color-distinct") == "error"


def test_a_grid_of_rectangles_counts_and_stems_do_not():
    rules = "".join(f'<rect x="20" y="{y}" width="360" height="1"/>' for y in range(50, 300, 50))
    assert "too strong" in findings(svg(rules), "grid-strength")[0]["message"]
    stems = "".join(
        f'<path d="M{40 * n + 20} 280V{top}" stroke="black"/>' for n, top in enumerate([50, 50, 50, 120, 90])
    )
    assert verdict(svg(stems), "grid-strength") == "not-applicable"
    assert verdict(svg(grid_lines()), "detail-visible") == "cannot-tell"


def test_matplotlib_markers_panels_and_polar_plots():
    marked, apart, polar = Figure().subplots(), Figure().subplots(2), Figure().add_subplot(polar=True)
    for paint, marker, panel in zip(ORANGE_GREEN, "os", apart, strict=True):
        marked.plot([1, 3, 2], c=paint, marker=marker)
        panel.plot([1, 3, 2], c=paint)
    polar.plot([0, 1, 2, 4], [1, 2, 2, 1])
    assert [failures(axes.figure, "error") for axes in (marked, apart[0], polar)] == [[], [], []]
