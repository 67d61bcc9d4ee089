"""What is really drawn: lettering, halos, what lies behind, and what is hidden or not understood."""

import base64
import io
import random

import numpy as np
import pytest
import vl_convert
from charts import findings, plot, svg, verdict
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patheffects import withStroke
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from PIL import Image

from perceptdocs.checker.readers.vega.config import merged_config

LINE = '<polyline points="20,150 100,60 180,110 280,30" fill="none" stroke="#0072b2" stroke-width="3"/>'
TITLE = '<text x="20" y="20">Title</text>'


def label(more="", words="Sales by month"):
    return f'<text x="40" y="250" font-family="Arial" {more}>{words}</text>'


def contrast(chart):
    return min(f["measured"] for f in findings(chart, "text-legible") if f["unit"] == "contrast ratio")


def gray_ratio(first, second):
    """WCAG 2, for two greys from 0 to 255."""
    dark, light = sorted(((v / 255 + 0.055) / 1.055) ** 2.4 if v > 10 else v / 255 / 12.92 for v in (first, second))
    return (light + 0.05) / (dark + 0.05)


def png_address(gray):
    Image.new("L", (4, 4), gray).save(buffer := io.BytesIO(), "PNG")
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


@pytest.mark.parametrize("words", ["月別売上", "월별 매출", "المبيعات", "מכירות", "बिक्री", "Продажи", "★ 5"])
def test_any_script_is_judged(words):
    assert verdict(svg(label('fill="#f4f4f4"', words)), "text-legible") == "error"
    assert verdict(svg(label("", words)), "text-legible") == "pass"


def test_emoji_bring_their_own_colours():
    assert verdict(svg(label('fill="#f4f4f4"', "🐖 🐄")), "text-legible") == "pass"


@pytest.mark.parametrize(
    "behind",
    [
        f'<image href="{png_address(119)}" y="200" width="400" height="100" preserveAspectRatio="none"/>',
        '<linearGradient id="g" x2="0" y2="1"><stop stop-color="#fff"/><stop offset=".1" stop-color="#777"/>'
        '</linearGradient><rect y="200" width="400" height="100" fill="url(#g)"/>',
        '<pattern id="p" width="9" height="9" patternUnits="userSpaceOnUse"><rect class="a" width="9" height="9"/>'
        '</pattern><style>.a{fill:#777}</style><rect y="200" width="400" height="100" fill="url(#p)"/>',
        '<rect y="200" width="400" height="100" fill="#777"/>'
        '<path fill-rule="evenodd" d="M0 200h400v100H0z M9 209h380v80H9z"/>',
        '<rect y="200" width="400" height="100" fill="#777"/><mask id="m"><rect x="300" width="100" height="300" '
        'fill="#fff"/></mask><rect y="200" width="400" height="100" mask="url(#m)"/>',
        '<path d="M0 245H400" stroke="#777" stroke-width="40"/>',
        '<circle cx="90" cy="245" r="90" fill="#777"/>',
    ],
    ids=["image", "gradient", "pattern", "hole", "mask", "thick line", "bubble"],
)
def test_what_lies_behind_comes_from_the_pixels(behind):
    assert contrast(svg(behind + label('fill="#999"'))) == pytest.approx(gray_ratio(0x99, 0x77), rel=0.03)


def test_a_group_is_drawn_whole_before_it_fades():
    chart = svg('<g opacity="0.5"><rect width="400" height="300"/>' + label('fill="#fff"') + "</g>")
    assert contrast(chart) == pytest.approx(gray_ratio(255, 127.5), rel=0.02)


def test_a_veil_over_text_fades_it():
    chart = svg(label() + '<rect y="200" width="400" height="100" fill="#fff" opacity=".8"/>')
    assert contrast(chart) == pytest.approx(gray_ratio(255, 204), rel=0.03)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (label('stroke="#fff" stroke-width="4" paint-order="stroke"'), "pass"),
        (label('stroke="#fff" stroke-width="4" fill="#fff"') + label(), "pass"),
        (label('style="text-shadow: 1px 1px #fff, -1px -1px #fff, 1px -1px #fff, -1px 1px #fff"'), "pass"),
        (label('stroke="#fff" stroke-width="5"'), "error"),
        (label('fill="#eee" stroke="#fff" stroke-width="4" paint-order="stroke"'), "error"),
        (label(), "error"),
    ],
)
def test_halos_under_and_over_the_letters(text, expected):
    chart = svg('<rect width="400" height="300" fill="#222"/>' + text)
    assert verdict(chart, "text-legible") == expected
    assert verdict(chart, "text-clear") == "pass"


def test_a_copy_beneath_a_line_or_a_label_is_its_halo():
    words = {"encoding": {"text": {"field": "y"}}}
    marks = [{"type": "line", "stroke": "white", "strokeWidth": 6}, "line"]
    marks += [{"type": "text", "color": "white", "stroke": "white", "strokeWidth": 4}, "text"]
    spec = plot()
    spec["layer"] = [{"mark": mark} | (words if index > 1 else {}) for index, mark in enumerate(marks)]
    del spec["mark"]
    for chart in (spec, vl_convert.vegalite_to_svg(spec)):
        assert [verdict(chart, rule) for rule in ("detail-visible", "text-clear")] == ["pass", "pass"]
        assert all(f["unit"] == "CSS px" for f in findings(chart, "text-legible"))


def outlined(words, size, x=40, y=250, turn=0, each_letter=False):
    font, paths, left = FontProperties(family="DejaVu Sans"), [], 0
    for part in words if each_letter else [words]:
        shape = TextPath((left, 0), part, size, font)
        left = shape.get_extents().x1 + size / 10
        paths.append(
            "".join(
                "M" + "L".join(f"{u:.3f},{-v:.3f}" for u, v in p / 50) + "Z"
                for p in shape.to_polygons(Affine2D().scale(50))
            )
        )
    return f'<g transform="translate({x} {y}) rotate({turn})">' + "".join(f'<path d="{d}"/>' for d in paths) + "</g>"


@pytest.mark.parametrize("each_letter", [False, True])
@pytest.mark.parametrize("turn", [0, -90, -45])
@pytest.mark.parametrize("size", [5, 16])
def test_text_as_paths_is_measured(size, turn, each_letter):
    chart = svg(LINE + outlined("Sales2024", size, turn=turn, each_letter=each_letter), 'width="400" height="300"')
    (finding,) = findings(chart, "text-legible")
    assert finding["severity"] == ("error" if size == 5 else None)
    assert finding["measured"] == pytest.approx(size, rel=0.1)
    assert findings(chart, "detail-visible")[0]["count"] == 1


def test_matplotlib_text_with_a_halo():
    axes = Figure().subplots()
    axes.imshow([[0, 0], [0, 1]], cmap="gray")
    text = axes.text(0, 0, "Lowest value", size=12, path_effects=[withStroke(linewidth=3, foreground="w")])
    assert verdict(axes.figure, "text-legible") == "pass"
    text.set_size(3)
    assert verdict(axes.figure, "text-legible") == "error"


FAULTS = label('font-size="3"') + '<polyline points="40,240 90,270 200,230" fill="none" stroke="#fefefe"/>'


@pytest.mark.parametrize(
    ("wrapper", "shows"),
    [
        ('{}<rect y="200" width="400" height="100" fill="#fff"/>', False),
        ('{}<rect x="55" y="200" width="45" height="100" fill="#fff"/>', True),
        ('<mask id="m"><rect width="400" height="200" fill="#fff"/></mask><g mask="url(#m)">{}</g>', False),
        ('<mask id="m"><rect width="400" height="300" fill="#fff"/></mask><g mask="url(#m)">{}</g>', True),
        ('<clipPath id="c"><path d="M0 0H400V300z"/></clipPath><g clip-path="url(#c)">{}</g>', False),
        ('<clipPath id="c"><path d="M0 0V300H400z"/></clipPath><g clip-path="url(#c)">{}</g>', True),
        ('<svg width="400" height="200">{}</svg>', False),
        ('<svg width="400" height="200" overflow="visible">{}</svg>', True),
        ('<g opacity="0"><animate attributeName="opacity" to="1" dur="1s" fill="freeze"/>{}</g>', True),
        ("<style>.a{{opacity:0;animation:f 1s both}}@keyframes f{{to{{opacity:1}}}}</style><g class='a'>{}</g>", True),
    ],
)
def test_what_is_hidden_is_not_judged_and_what_remains_is(wrapper, shows):
    chart = svg(LINE + TITLE + wrapper.format(FAULTS))
    assert [verdict(chart, rule) for rule in ("text-legible", "detail-visible")] == ["error" if shows else "pass"] * 2


@pytest.mark.parametrize("opacity", [1, 0.97, 0.8, 0.65, 0.55, 0.3])
def test_letters_dimmed_past_reading_are_hidden_though_the_rest_of_the_label_shows(opacity):
    cover = f'<rect x="105" y="200" width="100" height="100" fill="#fff" fill-opacity="{opacity}"/>'
    is_readable = gray_ratio(255 * opacity, 255) >= 3
    assert verdict(svg(LINE + label() + cover), "text-clear") == ("pass" if is_readable else "error")


@pytest.mark.parametrize(("ends", "expected"), [(("#fdfdfd", "#fbfbfb"), "error"), (("#eee", "#333"), "pass")])
def test_a_gradient_line(ends, expected):
    stops = "".join(f'<stop offset="{index}" stop-color="{paint}"/>' for index, paint in enumerate(ends))
    line = LINE.replace("#0072b2", "url(#g)").replace('"3"', '"1"')
    assert verdict(svg(f'<linearGradient id="g">{stops}</linearGradient>{line}'), "detail-visible") == expected


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (label('style="font-size: 2vw"'), "2vw"),
        (label('style="fill: color-mix(in srgb, red, white)"'), "color-mix"),
        (label('style="filter: invert(1)"'), "invert"),
        ("<style>@import url(chart.css);</style>", "chart.css"),
        ("<style>@container (width > 9px) {text {fill: #eee}}</style>", "@container"),
        ('<foreignObject width="99" height="20"><p>Key</p></foreignObject>', "foreignObject"),
        ('<image href="map.png" y="200" width="400" height="100"/>' + label(), "not in the file"),
    ],
)
def test_what_was_not_understood_is_never_a_pass(body, cause):
    (finding,) = findings(svg(LINE + TITLE + body), "text-legible")
    assert finding["outcome"] == "cannot-tell"
    assert cause in finding["message"]
    assert finding["message"].count(". ") >= 1, "a way forward follows the cause"


def test_unread_css_leaves_the_rest_judged():
    chart = svg(LINE + TITLE + label('style="font-size: 2vw"'))
    assert verdict(chart, "detail-visible") == "pass"
    overruled = svg("<style>text {font-size: 2vw} text {font-size: 20px}</style>" + LINE + label())
    assert verdict(overruled, "text-legible") == "pass"


def test_a_drop_shadow_and_a_web_font_raise_no_doubt():
    sheet = "<style>@import url(https://fonts.example/css?family=Lato);</style>"
    chart = svg(sheet + label('style="filter: drop-shadow(1px 1px 2px #888)"'))
    assert verdict(chart, "text-legible") == "pass"


def test_an_svg_wrapped_in_html_is_read():
    inner = svg(LINE + label('font-size="4"'))
    chart = svg(f'<foreignObject width="100%" height="100%"><div>{inner}</div></foreignObject>')
    assert [verdict(chart, rule) for rule in ("text-legible", "detail-visible")] == ["error", "pass"]


def test_embed_options_lie_beneath_the_specs_own_config():
    tiny = {"embedOptions": {"config": {"axis": {"labelFontSize": 5}}}}
    assert findings(plot(usermeta=tiny), "text-legible")[0]["measured"] == 5
    assert findings(plot(usermeta=tiny, config={"axis": {"labelFontSize": 9}}), "text-legible")[0]["measured"] == 9
    dark = plot(usermeta={"embedOptions": {"theme": "dark"}}, config={"axis": {"labelColor": "black"}})
    assert "#000000 on #333333" in findings(dark, "text-legible")[0]["message"]
    linked = plot(usermeta={"embedOptions": {"config": "theme.json"}})
    assert verdict(linked, "detail-visible") == "cannot-tell"


def test_signals_come_from_both_the_embed_options_and_the_spec():
    def sized_by(name, size, key):
        return {"signals": [{"name": name, "value": size}], "axis": {key: {"signal": name}}}

    embed = {"embedOptions": {"config": sized_by("small", 5, "labelFontSize")}}
    spec = plot(usermeta=embed, config=sized_by("large", 20, "titleFontSize"))
    assert [finding["measured"] for finding in findings(spec, "text-legible")] == [5]


@pytest.mark.parametrize("seed", range(5))
def test_configs_are_merged_as_vega_lite_merges_them(seed):
    rng = random.Random(seed)

    def some(*keys, of=lambda: rng.randint(1, 99)):
        return {key: of() for key in keys if rng.random() < 0.7}

    def config():
        return {
            "signals": [{"name": name, "value": number} for name, number in some(*"abcd").items()],
            "axis": some("labelFontSize", "tickSize"),
            "style": some("one", "two", of=lambda: some("fontSize", "dx", "dy")),
            "legend": some("padding") | {"layout": some("left", "right", "top", of=lambda: some("offset", "margin"))},
        }

    under, over = config(), config()
    expected = vl_convert.vegalite_to_vega(plot(config=over), config=under)["config"]
    assert vl_convert.vegalite_to_vega(plot(config=merged_config(under, over)))["config"] == expected


def test_current_color_in_a_spec_is_the_pages_ink():
    config = {"axis": {"labelColor": "currentColor", "titleColor": "white"}}
    assert "#000000 on #111111" in findings(plot(config=config, background="#111"), "text-legible")[0]["message"]
    on_dark = findings(plot(config=config, background="#111"), "text-legible", background="#111")
    assert [finding["unit"] for finding in on_dark] == ["CSS px"]


def test_places_far_off_the_page_do_not_stop_the_renderer():
    bars = "".join(f'<path d="M{x} 99h50V1e11h-50z" fill="#777" stroke="#777"/>' for x in (30, 90))
    assert contrast(svg(bars + label('fill="#999"'))) == pytest.approx(gray_ratio(0x99, 0x77), rel=0.03)


@pytest.mark.parametrize(("gray", "alpha"), [(40, 0.4), (100, 0.5), (200, 0.3)])
def test_a_translucent_mark_on_a_transparent_page_is_read_in_its_own_colour(gray, alpha):
    bar = f'<rect x="30" y="220" width="200" height="50" fill="rgb({gray},{gray},{gray})" fill-opacity="{alpha}"/>'
    shown = alpha * gray + (1 - alpha) * 255
    assert contrast(svg(bar + label('fill="#fff"'))) == pytest.approx(gray_ratio(255, shown), rel=0.02)


def test_the_pictures_of_an_icon_font_are_not_judged_as_letters():
    assert verdict(svg(TITLE + label('fill="#c1d82f"', "\uf1b9 \uf1b9")), "text-legible") == "pass"
    assert verdict(svg(TITLE + label('fill="#c1d82f"', "\uf1b9 Cars")), "text-legible") == "error"


def test_the_small_rings_of_a_web_are_part_of_its_grid():
    def ring(radius):
        corners = (radius * np.exp(2j * np.pi * turn / 5) + 200 + 150j for turn in range(5))
        return "M" + " ".join(f"{corner.real:.2f} {corner.imag:.2f}" for corner in corners) + "z"

    rings = [ring(120), ring(80), ring(16), ring(6) + "M200 150H320M200 150l-97.1 70.5M200 150l-97.1-70.5"]
    web = "".join(f'<path d="{d}" fill="none" stroke="#464646" stroke-width=".05"/>' for d in rings)
    assert [f["count"] for f in findings(svg(web + LINE), "grid-strength")] == [len(rings) + 3]
    assert verdict(svg(web + LINE), "detail-visible") == "pass"


@pytest.mark.parametrize(("is_over", "expected"), [(True, "error"), (False, "pass")])
def test_white_dots_show_on_a_tint_but_not_through_one(is_over, expected):
    dots = "".join(f'<circle cx="{80 + 30 * n}" cy="{90 + 17 * (n % 4)}" r="7" fill="#fefefe"/>' for n in range(8))
    tint = '<rect x="50" y="50" width="290" height="150" fill="#f00" fill-opacity=".2"/>'
    assert verdict(svg(dots + tint if is_over else tint + dots), "detail-visible") == expected


@pytest.mark.parametrize(("height", "ground"), [(200, 255), (280, 0x77)])
@pytest.mark.parametrize("shape", ['<rect width="400" height="300" fill="#777"/>', '<circle r="900" fill="#777"/>'])
def test_a_clipped_panel_lies_behind_only_where_it_shows(shape, height, ground):
    panel = f'<clipPath id="c"><rect width="400" height="{height}"/></clipPath><g clip-path="url(#c)">{shape}</g>'
    assert contrast(svg(panel + label('fill="#999"'))) == pytest.approx(gray_ratio(0x99, ground), rel=0.03)
