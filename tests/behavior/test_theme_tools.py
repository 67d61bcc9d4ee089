"""Themes on a canvas, and in the real R, Plotly and LibreOffice."""

import io
import re
import time
import zipfile

import matplotlib.style
import pptx
import pytest
import real_tools
import vl_convert
from charts import failures, plot
from matplotlib.figure import Figure
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import XL_CHART_TYPE

import perceptdocs
from perceptdocs.rules.viewing import viewing_for

DARK, SLIDE, COLUMN = "#1e1e1e", {"canvas": "slide"}, {"canvas": "6.4in", "width": "85mm"}
COLUMN_CSS_PX = 85 / 25.4 * 96
# The display, the theme's options, the inches drawn and the CSS px shown.
PLACES = {
    "desk": ("desktop", {}, None, None),
    "hall": ("lecture-hall", SLIDE, 40 / 3, 1920),
    "column": ("print", COLUMN, 6.4, COLUMN_CSS_PX),
}
SHADES = {"light": {}, "dark": {"background": DARK}, "gray": {"grayscale": True}}
CASES = [f"{place}-{shade}" for place in PLACES for shade in SHADES if (place, shade) != ("desk", "gray")]


def theme(target, case):
    place, shade = case.split("-")
    return perceptdocs.theme(target, PLACES[place][0], **PLACES[place][1], **SHADES[shade])


def plain_deck():
    slides, rows, points = pptx.Presentation(), CategoryChartData(), XyChartData()
    rows.categories = real_tools.QUARTERS
    rows.add_series("North", real_tools.ORDERS["North"])
    points.add_series("North").add_data_point(1, 2)
    slides.slide_width = 12192000
    for kind, data in (("LINE", rows), ("COLUMN_CLUSTERED", rows), ("XY_SCATTER", points)):
        shapes = slides.slides.add_slide(slides.slide_layouts[6]).shapes
        shapes.add_chart(XL_CHART_TYPE[kind], 0, 0, slides.slide_width, slides.slide_height, data)
    slides.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.fixture(scope="module", params=["ggplot2", "plotly", "powerpoint"])
def drawn(request, tmp_path_factory):
    tool = request.param
    themes = {case: theme(tool, case) for case in CASES} | {"plain": plain_deck() if tool == "powerpoint" else None}
    return tool, getattr(real_tools, f"draw_{tool}")(tmp_path_factory.mktemp(tool), themes)


@pytest.mark.parametrize("case", CASES)
def test_charts_from_the_real_tool_are_judged_and_have_no_error(drawn, case):
    tool, files = drawn
    display, _, inches, shown = PLACES[case.split("-")[0]]
    shown = shown or (1920 if tool == "powerpoint" else None)
    display = viewing_for(display, grayscale="gray" in case).display
    for file in files[case].values():
        found = perceptdocs.check(file, display, width_css_px=shown)["charts"][0]["findings"]
        assert [f["message"] for f in found if f["severity"] == "error"] == [], file.name
        passed = {f["rule"] for f in found if f["outcome"] == "pass"}
        warned = {f["rule"] for f in found if f["severity"]}
        # Four greys can be close, and ggplot2 has no hatches.
        excused = warned & {"color-distinct"} if "gray" in case else set()
        assert {"text-legible", "text-clear", "grid-strength", "color-distinct"} <= passed - warned | excused, file.name
        if inches:
            width, unit = re.search(r"<svg[^>]*? width=.([\d.]+)(pt)?", file.read_text(encoding="utf-8")).groups()
            assert float(width) / (72 if unit or tool == "powerpoint" else 96) == pytest.approx(inches, rel=0.002)


def test_the_tools_own_defaults_fail_in_a_hall(drawn):
    assert "text-legible" in dict(failures(drawn[1]["plain"]["line"], display="lecture-hall", width_css_px=1920))


@pytest.mark.parametrize("case", ["hall-dark", "column-light"])
def test_vega_lite_and_matplotlib_fill_the_canvas_and_pass(case):
    display, _, inches, shown = PLACES[case.split("-")[0]]
    for mark, encoding in (("line", {}), ("bar", {"x": {"field": "g"}})):
        chart = plot(mark, count=4, encoding=encoding) | theme("vega-lite", case)
        assert int(re.search(r' width="(\d+)', vl_convert.vegalite_to_svg(chart))[1]) == round(96 * inches)
        assert failures(chart, display=display, width_css_px=shown) == []
    with matplotlib.style.context(theme("matplotlib", case)):
        axes = Figure().subplots()
        axes.plot([[1, 2], [3, 5], [2, 4]])
        assert axes.figure.get_figwidth() == pytest.approx(inches)
        assert failures(axes.figure, display=display, width_css_px=shown) == []


def test_css_and_tokens_speak_in_the_canvas_unit():
    """The hall's 53 px label, where 1920 px show 960 pt, which are 1280 px."""
    assert "--chart-label-size: 26.5pt;" in theme("css", "hall-light")
    assert theme("tokens", "hall-light")["size"]["label-size"]["$value"] == {"value": 35.34, "unit": "px"}


def test_a_canvas_with_no_room_gets_a_warning(caplog):
    perceptdocs.theme("css", "lecture-hall", canvas="slide")
    assert not caplog.text
    perceptdocs.theme("css", "lecture-hall", canvas="slide", width="25%")
    assert "no room for a chart" in caplog.text


def test_gray_gets_dashes_shapes_and_hatches():
    data = theme("plotly", "column-gray")["data"]
    assert len({trace["line"]["dash"] for trace in data["scatter"]}) == 6
    assert len({trace["marker"]["symbol"] for trace in data["scatter"]}) == 6
    assert len({trace["marker"]["pattern"]["shape"] for trace in data["bar"]}) == 6
    slides = pptx.Presentation(io.BytesIO(theme("powerpoint", "hall-gray"))).slides
    lines, bars, points = (slide.shapes[-1].chart.plots[0].series for slide in slides)
    assert len({series.format.line.dash_style for series in lines}) == 3
    assert len({series.marker.style for series in points}) == 3
    assert len({series.format.fill.pattern for series in list(bars)[1:]}) == 2


@pytest.fixture(scope="module", autouse=True)
def earlier_deck():
    """And when it was made. The tests before its own let the time pass."""
    return perceptdocs.theme("powerpoint", "lecture-hall", background=DARK), time.monotonic()


def test_a_deck_has_a_real_theme_and_the_same_bytes_each_time(earlier_deck):
    deck, made = earlier_deck
    time.sleep(max(0, made + 2 - time.monotonic()))  # a zip's clock ticks every two seconds
    assert deck == theme("powerpoint", "hall-dark")
    parts = zipfile.ZipFile(io.BytesIO(deck))
    assert '<a:lt1><a:srgbClr val="1E1E1E"/>' in parts.read("ppt/theme/theme1.xml").decode()
    pages = b"".join(parts.read(name) for name in parts.namelist() if re.search(r"(chart|Master|Layout)\d+.xml$", name))
    assert b"srgbClr" not in pages
    assert min(map(int, re.findall(rb' sz="(\d+)"', pages))) >= 2650
    with pytest.raises(ValueError, match="a slide must be from"):
        perceptdocs.theme("powerpoint", canvas="60in")


def test_a_displays_name_stays_text_in_r(tmp_path):
    table = tmp_path / "displays.csv"
    table.write_text('id,width_px,height_px,diagonal_in,distance_cm\n"Ann\'s ""big"" $one",1920,1080,24,60\n')
    (tmp_path / "own.R").write_text(perceptdocs.theme("ggplot2", 'Ann\'s "big" $one', displays=table))
    assert real_tools.rscript(tmp_path, 'source("own.R"); cat(theme_get()$axis.text$size)') == "10.5"
