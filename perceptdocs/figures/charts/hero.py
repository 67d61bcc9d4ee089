"""The home page's chart: half a slide in a lecture hall, with the usual defaults or with our numbers."""

from collections.abc import Mapping
from typing import Any

import altair as alt

from perceptdocs.data.catalog import palettes
from perceptdocs.figures.chart import CONFIG, expr, inline, layer
from perceptdocs.figures.charts.example_data import SOURCES, electricity, electricity_labels

DISPLAY = "lecture-hall"
SHOWN_CSS_PX = (960, 600)
PICTURE_PX = (704, 440)  # with its padding, this fits a transform of 1024 × 512
# On the hall's screen, these are labels of 10 pt and lines of 1.5 pt.
USUAL = {"font": 20, "line": 3, "grid": 1, "grid_color": "#eeeeee", "colors": palettes()["tab10"]["colors"][:3]}


def advised(limits: Mapping[str, Any]) -> dict[str, Any]:
    """The chart's style from our limits, with no size under the usual one. static/js/hero.js mirrors this."""
    return {
        "font": max(USUAL["font"], limits["text"]["font_css_px"]),
        "line": max(USUAL["line"], limits["line"]["width_css_px"]),
        "grid": limits["grid"]["width_css_px"],
        "grid_color": limits["grid"]["color"],
        "colors": limits["series"]["colors"][:3],
    }


def spec(style: Mapping[str, Any]) -> dict[str, Any]:
    font, rule = expr("font"), expr("grid")
    axis = {"labelFontSize": font, "domainWidth": rule, "ticks": False, "labelPadding": expr("0.35 * font")}
    years = alt.Axis(values=[2001, 2009, 2017], format="d", grid=False, **axis)
    amounts = alt.Axis(values=[0, 25, 50], gridWidth=rule, gridColor=expr("grid_color"), domain=False, **axis)
    place = (
        alt.X("Year:Q", title=None, axis=years).scale(nice=False),
        alt.Y("TWh:Q", title=None, axis=amounts).scale(domain=[0, 50], nice=False),
    )
    paints = alt.Color("Source:N", legend=None).scale(
        domain=list(SOURCES), range=[expr(f"colors[{i}]") for i in range(3)]
    )
    lines = layer().mark_line(strokeWidth=expr("line"), strokeJoin="round").encode(*place, paints)
    words = layer(electricity_labels()).mark_text(fontSize=font, align="right", baseline="bottom")
    chart = alt.LayerChart(
        layer=[lines, words.encode(*place, text="Source:N")],
        data=inline(electricity()),
        title=alt.Title("Iowa’s electricity, TWh", fontSize=font, anchor="start", offset=expr("0.3 * font")),
    )
    return dict(chart.to_dict(validate=False)) | {
        "description": "Electricity in Iowa: fossil fuels fall after 2010, renewables rise, and nuclear stays level.",
        "params": [{"name": name, "value": value} for name, value in style.items()],
        "width": SHOWN_CSS_PX[0],
        "height": SHOWN_CSS_PX[1],
        "padding": 30,
        "autosize": {"type": "fit", "contains": "padding"},
        "background": "#ffffff",
        "config": CONFIG,
        "usermeta": {"stimulus": True},
    }
