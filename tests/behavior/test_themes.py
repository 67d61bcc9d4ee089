import json
import re

import altair as alt
import matplotlib.style
import pytest
import tinycss2
import vl_convert
from charts import failures, heatmap, plot
from coloraide import Color
from matplotlib.figure import Figure
from support import run

import perceptdocs
from perceptdocs.data.displays import presets

SETUPS = [(display, "#ffffff", 80) for display in ("desktop", "phone", "watch", "lecture-hall", "print")]
SETUPS += [("desktop", "#1e1e1e", 80), ("lecture-hall", "#1e1e1e", 89), ("meeting-room", "#fdf6e3", 45)]


def theme_file(site, tmp_path, target, ending, display, background, age):
    """The site's download where it has one, else the command's output."""
    if shade := {"#ffffff": "light", "#1e1e1e": "dark"}.get(background) if age == 80 else None:
        return site / "themes" / f"{display}-{shade}.{ending}"
    printed = run("theme", "--for", target, "--display", display, "--background", background, "--age", age).stdout
    (tmp_path / f"theme.{ending}").write_text(printed)
    return tmp_path / f"theme.{ending}"


@pytest.mark.parametrize(("display", "background", "age"), SETUPS)
def test_altair_charts_in_the_theme_pass(site, tmp_path, display, background, age):
    config = json.loads(theme_file(site, tmp_path, "vega-lite", "vega-lite.json", display, background, age).read_text())
    alt.theme.register("perceptdocs", enable=False)(lambda: config)
    base = alt.Chart(alt.InlineData(plot(count=4)["data"]["values"]), title="Title").encode(
        x="x:Q", y="y:Q", color="g:N"
    )
    with alt.theme.enable("perceptdocs"):
        for chart in (base.mark_line(), base.mark_point(), base.mark_circle(), base.mark_bar().encode(x="x:O")):
            assert failures(chart, display=display, age=age) == []
    assert failures(base.mark_point(), display=display, age=age)


@pytest.mark.parametrize(("display", "background", "age"), SETUPS)
def test_matplotlib_charts_in_the_style_pass(site, tmp_path, caplog, display, background, age):
    with matplotlib.style.context(theme_file(site, tmp_path, "matplotlib", "mplstyle", display, background, age)):
        assert matplotlib.rcParams["axes.facecolor"] == background
        for method, style in (("plot", {}), ("scatter", {}), ("bar", {"width": 0.2})):
            axes = Figure().subplots()
            for index in range(4):
                getattr(axes, method)(
                    [x + index / 5 for x in range(4)], [1 + index, 3, 2, 5 - index], label="s", **style
                )
            axes.set(title="Title", xlabel="x", ylabel="y")
            axes.legend()
            assert failures(axes.figure, display=display, age=age) == []
    assert "Bad" not in caplog.text


@pytest.mark.parametrize("background", ["#ffffff", "#1e1e1e"])
@pytest.mark.parametrize("display", ["desktop", "phone", "lecture-hall", "print"])
def test_the_whole_palette_has_no_error(display, background):
    theme = perceptdocs.theme("vega-lite", display, background=background)
    for mark, encoding in (("line", {}), ("point", {}), ("bar", {"x": {"field": "x"}})):
        assert failures(plot(mark, count=8, encoding=encoding) | theme, "error", display=display) == []
    assert failures(plot(count=5, encoding={"strokeDash": {"field": "g"}}) | theme, display=display) == []


@pytest.mark.parametrize("background", ["#ffffff", "#1e1e1e"])
@pytest.mark.parametrize("display", ["desktop", "lecture-hall", "e-reader"])
def test_matplotlib_adds_dashes_where_colour_runs_out(site, tmp_path, display, background):
    with matplotlib.style.context(theme_file(site, tmp_path, "matplotlib", "mplstyle", display, background, 80)):
        axes = Figure().subplots()
        lines = [axes.plot([0, 1, 2], [index, index + 2, index + 1])[0] for index in range(8)]
        solid = perceptdocs.limits(display, background=background)["series"]["by_color_alone"]["line"]
        assert [line.get_linestyle() == "-" for line in lines] == [index < solid for index in range(8)]
        assert failures(axes.figure, display=display) == []
        for line in lines:
            line.set_linestyle("-")
        axes.legend(lines, "ABCDEFGH")  # without one, even steps of grey are taken for a ramp
        assert "color-distinct" in dict(failures(axes.figure, display=display))


def test_a_gray_display_keeps_every_series_key():
    css, tokens = (perceptdocs.theme(target, "e-reader") for target in ("css", "tokens"))
    styles = [re.search(rf"series-{n}: (.+);\n.*series-{n}-dash: (.+);", css).groups() for n in range(1, 9)]
    assert len(set(styles)) == 8
    assert all(paint[1:3] == paint[3:5] == paint[5:] for paint, _ in styles)
    assert [token["$value"]["hex"] for token in tokens["series"].values()] == [paint for paint, _ in styles]
    assert [token["$value"] == "solid" for token in tokens["dash"].values()] == [dash == "none" for _, dash in styles]


def test_python_css_and_tokens_say_the_same(site):
    (rule,) = tinycss2.parse_stylesheet(perceptdocs.theme("css"), skip_comments=True, skip_whitespace=True)
    css = {
        d.name: tinycss2.serialize(d.value).strip() for d in tinycss2.parse_blocks_contents(rule.content, True, True)
    }
    tokens = perceptdocs.theme("tokens")
    assert (css["--chart-label-size"], css["--chart-mark-size"], css["--chart-grid-color"]) == (
        "14px",
        "8px",
        "#cccccc",
    )
    assert tokens["size"]["label-size"] == {"$type": "dimension", "$value": {"value": 14, "unit": "px"}}
    assert tokens["color"]["grid"]["$value"] == {"colorSpace": "srgb", "components": [0.8] * 3, "hex": "#cccccc"}
    with matplotlib.style.context(perceptdocs.theme("matplotlib")):
        assert matplotlib.rcParams["font.size"] == 14 * 72 / 96
    links = re.findall(
        r'href="\.\./\.\./(themes/[^"]+)"', (site / "tools/themes/index.html").read_text(encoding="utf-8")
    )
    ready = {f"themes/{path.name}" for path in site.glob("themes/*.*")}
    decks = {name for name in ready if name.endswith(".pptx")}
    assert len(ready - decks) == len(presets()) * 2 * 6
    assert {"themes/lecture-hall-dark.pptx", "themes/desktop-light.pptx"} <= decks
    assert "themes/watch-light.pptx" not in decks
    assert len({link for link in links if "desktop-light" in link}) == 7
    assert all((site / link).is_file() for link in links)


@pytest.mark.parametrize("display", ["desktop", "e-reader"])
def test_a_median_shows_on_every_box_in_the_dark(display):
    chart = plot("boxplot", count=3, encoding={"x": {"field": "g"}})
    svg = vl_convert.vegalite_to_svg(chart | perceptdocs.theme("vega-lite", display, background="#1e1e1e"))
    rects = re.findall(r'<g class="mark-rect role-mark.*?</g>', svg)
    boxes, medians = (re.findall(r' fill="([^"]+)"', group) for group in rects[-2:])
    assert len(boxes) == 3
    assert min(Color(box).contrast(median) for box, median in zip(boxes, medians, strict=True)) > 3


@pytest.mark.parametrize("background", ["#ffffff", "#1e1e1e", "#777777"])
@pytest.mark.parametrize("display", ["desktop", "lecture-hall", "e-reader"])
def test_ten_series_keep_a_colour_each_as_in_the_tools_own_palettes(display, background):
    ours = perceptdocs.limits(display, background=background)["series"]["colors"]
    colors = perceptdocs.theme("vega-lite", display, background=background)["config"]["range"]["category"]
    assert (colors[: len(ours)], len(set(colors))) == (ours, 10)
    with matplotlib.style.context(perceptdocs.theme("matplotlib", display, background=background)):
        assert matplotlib.rcParams["axes.prop_cycle"].by_key()["color"] == colors


@pytest.mark.parametrize("display", ["desktop", "lecture-hall"])
def test_a_heatmap_of_small_cells_gets_no_new_colour_error(display):
    chart = heatmap({}, cell=6)
    for themed in (chart, chart | perceptdocs.theme("vega-lite", display)):
        assert "color-distinct" not in dict(failures(themed, "error", display=display))
