"""Each rule's failing and passing chart: the same data, with one change.

They are drawn from the reader's limits, so one fails and the other passes in any setup.
"""

from collections.abc import Callable
from typing import Any

import altair as alt
import numpy as np

from perceptdocs.data.catalog import palettes, table, value
from perceptdocs.figures.chart import NARROW_PX, Chart, Rows, expr, in_pixels, layer
from perceptdocs.figures.charts import salience
from perceptdocs.figures.line_raster import LINE_LENGTH_SHARE, LINE_WIDTH_SHARE, scheme_colors
from perceptdocs.rules.series import palettes as series_palettes

SHORTFALL = 0.6  # a failing example has this share of the limit
LOUD_COLOR_FACTOR = 8
FEW_LEVELS = 3
CONFUSED_COLORS = palettes()["tab10"]["colors"][1:3]
SAFE_COLORS = series_palettes()["light"][:3]
_CITY_CELLS = {  # the middle of the rainfall cell that holds each city, as longitude and latitude
    "Antofagasta": (-71, -23),
    "Barranquilla": (-75, 11),
    "Belo Horizonte": (-43, -19),
    "Campo Grande": (-55, -21),
    "Cochabamba": (-67, -17),
    "Georgetown": (-59, 7),
    "Maracaibo": (-71, 11),
    "Porto Alegre": (-51, -31),
    "Porto Velho": (-63, -9),
    "Rio de Janeiro": (-43, -23),
}
_FOLLOWS = {
    "scale": "drawn_scale",
    "font_px": "text.font_css_px",
    "line_px": "line.width_css_px",
    "grid_px": "grid.width_css_px",
    "grid_color": "grid.color",
}


def series(count: int) -> Rows:
    weeks = np.arange(12)
    walks = (np.array([8 + 1.9 * weeks, 26 - 0.9 * weeks]) + np.random.default_rng(8).normal(0, 1.6, (2, 12)))[:count]
    return [
        {"Week": week + 1, "Orders": round(float(orders), 1), "Shop": "AB"[index]}
        for index, walk in enumerate(walks)
        for week, orders in enumerate(walk)
    ]


def _axis(font: str = "ceil(font_px)", grid: Any = None, **style: Any) -> alt.Axis:
    size = expr(f"{font} * scale")
    return alt.Axis(
        labelFontSize=size,
        titleFontSize=size,
        gridColor=grid or expr("grid_color"),
        gridWidth=expr("grid_px * scale"),
        **style,
    )


def _plot(
    name: str, description: str, rows: Rows, marks: Any, font: str = "ceil(font_px)", grid: Any = None, **follows: str
) -> Chart:
    axis = _axis(font, grid, tickCount=4)
    marks = marks.encode(alt.X("Week:Q", axis=axis), alt.Y("Orders:Q", axis=axis), tooltip=["Week:Q", "Orders:Q"])
    return Chart(
        name, description, rows, [marks], 220, follows=_FOLLOWS | follows, stimulus="#ffffff", widths=(NARROW_PX,)
    )


def _line(**style: Any) -> Any:
    return layer().mark_line(**({"color": SAFE_COLORS[0], "strokeWidth": expr("line_px * scale")} | style))


def _detail(name: str, passes: bool) -> Chart:
    alpha = "1" if passes else f"{SHORTFALL} * (vanishing || 1)"
    forecast = _line(color="black", opacity=expr(alpha), strokeWidth=expr("grid_px * scale"))
    text = "A line chart whose thin line is " + ("solid black." if passes else "so pale that it disappears.")
    return _plot(name, text, series(1), forecast, vanishing="line.vanishing_alpha")


def _marks(name: str, passes: bool) -> Chart:
    rng = np.random.default_rng(4)
    rows = [
        {
            "Week": round(week, 1),
            "Orders": round(week * (index % 3 + 1) + rng.uniform(2, 9), 1),
            "Shop": "ABC"[index % 3],
        }
        for index, week in enumerate(rng.uniform(1, 12, 39).tolist())
    ]
    diameter = "ceil(hue_px)" if passes else f"{SHORTFALL} * luminance_px"
    points = layer().mark_circle(opacity=1, size=expr(f"pow({diameter} * scale, 2)"))
    points = points.encode(alt.Color("Shop:N", title=None).scale(range=SAFE_COLORS))
    text = "A scatterplot in three colours, with marks " + ("that show them." if passes else "too small to show them.")
    return _plot(name, text, rows, points, hue_px="min_mark_css_px.hue", luminance_px="min_mark_css_px.luminance")


def two_series(name: str, description: str, paints: list[str]) -> Chart:
    lines = _line().encode(alt.Color("Shop:N", title=None).scale(range=paints).legend(symbolStrokeWidth=3))
    return _plot(name, description, series(2), lines)


def _colors(name: str, passes: bool) -> Chart:
    text = "Two lines, one " + ("blue and one orange." if passes else "orange and one green.")
    return two_series(name, text, SAFE_COLORS[:2] if passes else CONFUSED_COLORS)


def _grid(name: str, passes: bool) -> Chart:
    text = "A line chart " + ("with a pale grid behind it." if passes else "fenced in by a solid black grid.")
    return _plot(name, text, series(1), _line(), grid=None if passes else "black")


def _text(name: str, passes: bool) -> Chart:
    font = "ceil(font_px)" if passes else f"{SHORTFALL} * smallest_px"
    text = "A line chart with " + ("labels that are easy to read." if passes else "labels too small to read.")
    return _plot(name, text, series(1), _line(), font, smallest_px="text.min_font_css_px")


def _clear(name: str, passes: bool) -> Chart:
    rainfall = {(row["longitude"], row["latitude"]): row["rainfall_mm"] for row in table("example_rainfall")}
    rows: Rows = [{"City": city, "rainfall_mm": rainfall[cell]} for city, cell in _CITY_CELLS.items()]
    rows.sort(key=lambda row: -row["rainfall_mm"])
    along, across = (alt.Y, alt.X) if passes else (alt.X, alt.Y)
    bars = (
        layer()
        .mark_bar(color=SAFE_COLORS[0])
        .encode(
            along("City:N", sort=None, title=None, axis=_axis(labelAngle=0)),
            across("rainfall_mm:Q", title="Rain in 2016 (mm)", axis=_axis(tickCount=2)),
            tooltip=["City:N", "rainfall_mm:Q"],
        )
    )
    text = "Rainfall around ten cities, as " + (
        "level bars with each name on its own row." if passes else "upright bars whose names run into each other."
    )
    return Chart(name, text, rows, [bars], 280, follows=_FOLLOWS, stimulus="#ffffff", widths=(NARROW_PX,))


def _cells(name: str, passes: bool) -> Chart:
    rows = [
        {key: row[key] for key in ("longitude", "latitude", "rainfall_mm")}
        for row in table("example_rainfall")
        if -84 < row["longitude"] < -36 and -24 < row["latitude"] < 12
    ]
    top = round(float(np.percentile([row["rainfall_mm"] for row in rows], 95)), -2)
    cell = "cell_px * scale" if passes else f"{SHORTFALL} * smallest_px * scale"
    cells = (
        layer()
        .transform_calculate(
            x=f"width / 2 + (datum.longitude + 60) / 2 * {cell}",
            y=f"height / 2 - (datum.latitude + 6) / 2 * {cell}",
            share=f"min(1, datum.rainfall_mm / {top})",
            turn=f"-datum.share * {value('rotated-line-cell.max_angle_deg')}",
        )
        .encode(tooltip=["rainfall_mm:Q"], **in_pixels("x", "y"))
    )
    size = expr(f"pow({cell}, 2)")
    squares = cells.mark_square(size=size, opacity=1, clip=True).encode(
        alt.Fill("share:Q", legend=None).scale(range=scheme_colors("viridis"), domain=[0, 1], interpolate="rgb")
    )
    lines = cells.mark_point(
        shape=f"M-{LINE_LENGTH_SHARE},0H{LINE_LENGTH_SHARE}",
        size=size,
        opacity=1,
        clip=True,
        strokeWidth=expr(f"{LINE_WIDTH_SHARE} * {cell}"),
        stroke=expr("datum.share < 0.46 ? 'white' : 'black'"),
    ).encode(alt.Angle("turn:Q", scale=None))
    text = "Rainfall as a heatmap with rotated lines, " + (
        "whose angles are plain." if passes else "too small to read."
    )
    follows = {"scale": "drawn_scale", "cell_px": "heatmap.cell_css_px", "smallest_px": "heatmap.min_cell_css_px"}
    return Chart(name, text, rows, [squares, lines], 236, follows=follows, stimulus="#ffffff", widths=(NARROW_PX,))


def _order(name: str, passes: bool) -> Chart:
    rows = [{key: row[key] for key in ("column", "row", "mean_c")} for row in table("example_climate")]
    ramp = palettes()["viridis" if passes else "jet"]["colors"]
    legend = alt.Legend(title="°C", titleOrient="left", orient="bottom", gradientLength=220, tickCount=5, offset=10)
    cells = (
        layer()
        .mark_rect(width={"band": 1.1}, height={"band": 1.1})  # they overlap, so that no seams show
        .encode(
            alt.X("column:O", axis=None),
            alt.Y("row:O", axis=None, sort="descending"),
            alt.Color("mean_c:Q", legend=legend).scale(range=ramp, interpolate="rgb"),
            tooltip=["mean_c:Q"],
        )
    )
    text = "Mean temperature over North America, " + (
        "from dark purple in the cold north to bright yellow in the warm south."
        if passes
        else "in rainbow colours: the coldest and the warmest are both dark, with bright bands between."
    )
    return Chart(name, text, rows, [cells], 280, stimulus="#ffffff", widths=(NARROW_PX,))


def _salience(name: str, passes: bool) -> Chart:
    text = "A network whose nodes vary in size and " + ("faintly in colour." if passes else "strongly in colour.")
    factors = 1 if passes else LOUD_COLOR_FACTOR, value("salience-balance.balanced_size_factor")
    return salience.node_link(name, text, *map(str, factors), widths=(NARROW_PX,))


def _orientation(name: str, passes: bool) -> Chart:
    levels = FEW_LEVELS if passes else value("berg.levels")
    step = 90 / (FEW_LEVELS - 1) if passes else value("salience-balance.orientation_step_deg")
    text = "Shuffled bars at " + ("three clearly different angles." if passes else "ten angles that run together.")
    return salience.bar_field(name, text, f"45 + (floor(datum.shuffled * {levels}) - {(levels - 1) / 2}) * {step}")


_MAKERS: dict[str, Callable[[str, bool], Chart]] = {
    "detail-visible": _detail,
    "mark-size": _marks,
    "color-distinct": _colors,
    "color-order": _order,
    "rotated-line-cell": _cells,
    "salience-balance": _salience,
    "orientation-levels": _orientation,
    "grid-strength": _grid,
    "text-legible": _text,
    "text-clear": _clear,
}


def examples() -> list[Chart]:
    """Named `RULE-fail` and `RULE-pass`."""
    return [
        make(f"{rule}-{outcome}", outcome == "pass") for rule, make in _MAKERS.items() for outcome in ("fail", "pass")
    ]
