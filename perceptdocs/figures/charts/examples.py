"""Each rule's failing and passing chart: the same data, with one change.

They are drawn from the reader's limits, so one fails and the other passes in any setup.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import altair as alt

from perceptdocs.data.catalog import palettes, table, value
from perceptdocs.data.json_types import Rows
from perceptdocs.figures.chart import NARROW_PX, Chart, expr, in_pixels, layer
from perceptdocs.figures.charts import example_data as data
from perceptdocs.figures.charts import salience
from perceptdocs.figures.line_raster import LINE_LENGTH_SHARE, LINE_WIDTH_SHARE, scheme_colors
from perceptdocs.rules.series import palettes as series_palettes

SHORTFALL = 0.6  # a failing example has this share of the limit
SPECK_SHARE, PALE_LINE_ALPHA = 0.33, 0.09
CLOUD_SHARE, CLOUD_ALPHA = 0.45, 0.5
MERGED_CELLS = 3  # each way
LOUD_COLOR_FACTOR = 8
FEW_LEVELS = 3
CONFUSED_COLORS = palettes()["tab10"]["colors"][1:3]
ONE_LIGHTNESS = [palettes()["tab10"]["colors"][index] for index in (5, 0)]
SAFE_COLORS = series_palettes()["light"][:3]
_WARMING, _ELECTRICITY = "Global warming, °C", "Iowa’s electricity, TWh"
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


class Cutting(NamedTuple):
    """For a rule's card: a few words on a chart, and where its picture is cut from, from 0 to 1."""

    words: str
    across: float = 0.5
    down: float = 0.5


Maker = Callable[[str, bool], Chart]
EXAMPLES: dict[str, tuple[Maker, Cutting]] = {}


def shows(rule: str, failing: Cutting, passing: Cutting) -> Callable[[Maker], Maker]:
    """Marks the function that draws a rule's chart, given its name and whether it is to pass."""

    def add(make: Maker) -> Maker:
        EXAMPLES.update({f"{rule}-fail": (make, failing), f"{rule}-pass": (make, passing)})
        return make

    return add


def _axis(font: str = "ceil(font_px)", grid: Any = None, **style: Any) -> alt.Axis:
    size = expr(f"{font} * scale")
    return alt.Axis(
        labelFontSize=size,
        titleFontSize=size,
        gridColor=grid or expr("grid_color"),
        gridWidth=expr("grid_px * scale"),
        **style,
    )


def _plot(name: str, description: str, rows: Rows, layers: list[Any], **follows: str) -> Chart:
    follows = _FOLLOWS | follows
    return Chart(name, description, rows, layers, 250, follows=follows, stimulus="#ffffff", widths=(NARROW_PX,))


def _over_years(field: str, title: str, across: int = 3, up: int = 3, **style: Any) -> tuple[alt.X, alt.Y]:
    heading: dict[str, Any] = {"titleAngle": 0, "titleAlign": "left", "titleAnchor": "end", "titleX": 0, "titleY": -12}
    years = _axis(tickCount=across, format="d", labelSeparation=8, **style)
    return (
        alt.X("Year:Q", title=None, axis=years).scale(nice=False),
        alt.Y(f"{field}:Q", title=title, axis=_axis(tickCount=up, **heading, **style)),
    )


def _line(**style: Any) -> Any:
    usual = {"color": SAFE_COLORS[0], "strokeWidth": expr("line_px * scale"), "strokeJoin": "round"}
    return layer().mark_line(**(usual | style))


@shows("detail-visible", Cutting("One line fades", 0.75, 0.45), Cutting("Both show", 0.75, 0.45))
def _detail(name: str, passes: bool) -> Chart:
    title = "Warming, °C: each year, and trend"
    place = _over_years("°C", title)
    yearly = _line(color="black", opacity=1 if passes else PALE_LINE_ALPHA, strokeWidth=expr("grid_px * scale")).encode(
        *place
    )
    trend = _line().encode(place[0], alt.Y("Trend:Q", title=title))
    text = "Global warming as a smooth trend. The thin line for each year " + (
        "zigzags around it." if passes else "is paler than the grid, and easy to miss."
    )
    return _plot(name, text, data.warming(), [yearly, trend])


@shows("mark-size", Cutting("One colour?", 0.4, 0.3), Cutting("Two colours", 0.4, 0.3))
def _marks(name: str, passes: bool) -> Chart:
    diameter = "ceil(hue_px)" if passes else f"{SPECK_SHARE} * hue_px"
    points = layer().mark_circle(opacity=1, size=expr(f"pow({diameter} * scale, 2)"))
    points = points.encode(
        alt.X("Flipper:Q", title="Penguin’s flipper (mm)", axis=_axis(tickCount=3)).scale(
            domain=[174, 235], nice=False
        ),
        alt.Y("Beak:Q", title="Beak (mm)", axis=_axis(tickCount=3)).scale(domain=[32, 61], nice=False),
        alt.Color("Species:N", title=None).scale(range=ONE_LIGHTNESS),
        tooltip=["Species:N", "Flipper:Q", "Beak:Q"],
    )
    text = "Chinstrap penguins in brown among others in blue, as " + (
        "points whose colours are plain." if passes else "specks that look nearly alike."
    )
    return _plot(name, text, data.penguins(), [points], hue_px="min_point_css_px.hue")


def cloud(passes: bool) -> Chart:
    """A dense scatter plot, to show that enlarging is the wrong cure where points are many."""
    diameter, alpha = (f"{CLOUD_SHARE} * hue_px", CLOUD_ALPHA) if passes else ("ceil(hue_px)", 1)
    points = layer().mark_circle(opacity=alpha, size=expr(f"pow({diameter} * scale, 2)"))
    points = points.encode(
        alt.X("Mean:Q", title="Mean temperature (°C)", axis=_axis(tickCount=3)).scale(nice=False, padding=6),
        alt.Y("Warming:Q", title="Warming (°C)", axis=_axis(tickCount=3)).scale(zero=False, nice=False, padding=6),
        alt.Color("Half:N", title=None).scale(range=SAFE_COLORS[1::-1]).legend(symbolOpacity=1),
    )
    text = "Warming against temperature in the east and west of North America, as " + (
        "small translucent points, in which both halves and their dense streaks show."
        if passes
        else "large solid points, of which the east's bury the west's."
    )
    name = f"cloud-{'pass' if passes else 'fail'}"
    return _plot(name, text, data.climate_cells(), [points], hue_px="min_point_css_px.hue")


def two_series(name: str, description: str, paints: list[str]) -> Chart:
    areas = (
        layer()
        .mark_area(opacity=1)
        .encode(
            *_over_years("TWh", _ELECTRICITY),
            alt.Color("Source:N", title=None)
            .scale(range=paints)
            .legend(orient="bottom", offset=8, symbolType="square"),
            order=alt.Order("Source:O"),
        )
    )
    return _plot(name, description, data.electricity(2), [areas])


@shows("color-distinct", Cutting("Red-blind: one", 1, 0.25), Cutting("Red-blind: two", 1, 0.25))
def _colors(name: str, passes: bool) -> Chart:
    text = "Fossil and renewable power as stacked areas, in " + ("blue and orange." if passes else "orange and green.")
    return two_series(name, text, SAFE_COLORS[:2] if passes else CONFUSED_COLORS)


@shows("grid-strength", Cutting("A fence", 0.8, 0.5), Cutting("A guide", 0.8, 0.5))
def _grid(name: str, passes: bool) -> Chart:
    line = _line().encode(*_over_years("°C", _WARMING, 8, 7, grid=None if passes else "black"))
    text = "Global warming as a line, " + ("with a pale grid behind it." if passes else "lost in a solid black grid.")
    return _plot(name, text, data.warming(), [line])


@shows("text-legible", Cutting("Shrunk", 1, 0.95), Cutting("Readable", 1, 0.95))
def _text(name: str, passes: bool) -> Chart:
    font = "ceil(font_px)" if passes else f"{SHORTFALL} * font_px"
    years, amounts = _over_years("TWh", _ELECTRICITY, font=font)
    amounts["axis"]["values"] = [0, 25, 50]
    place = years, amounts.scale(domain=[0, 50])
    paints = alt.Color("Source:N", legend=None).scale(domain=list(data.SOURCES), range=SAFE_COLORS)
    words = layer(data.electricity_labels()).mark_text(
        fontSize=expr(f"{font} * scale"), align="right", baseline="bottom"
    )
    layers = [_line().encode(*place, paints), words.encode(*place, text="Source:N")]
    text = "Three sources of power, with " + (
        "labels that are easy to read." if passes else "labels that shrank with the chart."
    )
    return _plot(name, text, data.electricity(), layers)


@shows("text-clear", Cutting("Names collide", 0.3, 1), Cutting("A row each", 0, 0))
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


@shows("data-clear", Cutting("The fall is lost", 1, 0.2), Cutting("All shows", 1, 0.2))
def _hidden(name: str, passes: bool) -> Chart:
    years, amounts = _over_years("TWh", _ELECTRICITY)
    size = expr("ceil(font_px) * scale")
    on_plot: dict[str, Any] = {"orient": "top-right", "fillColor": "white", "strokeColor": "#cccccc", "padding": 12}
    legend = alt.Legend(labelFontSize=size, offset=4, **({"orient": "bottom"} if passes else on_plot))
    paints = alt.Color("Source:N", title=None, legend=legend).scale(range=SAFE_COLORS[:2])
    lines = _line().encode(years, amounts.scale(domain=[0, 44], nice=False), paints)
    text = "Fossil and renewable power as lines. " + (
        "The legend is below the plot, and fossil power falls after 2010."
        if passes
        else "A legend in the top right corner hides the fall of fossil power."
    )
    return _plot(name, text, data.electricity(2), [lines])


@shows("rotated-line-cell", Cutting("Angles blur"), Cutting("Angles show"))
def _cells(name: str, passes: bool) -> Chart:
    merged = MERGED_CELLS if passes else 1
    rows, cell = data.temperatures(merged, MERGED_CELLS), f"cell_px * scale * {merged / MERGED_CELLS}"
    low, high = (end(row["mean_c"] for row in table("example_climate")) for end in (min, max))
    cells = (
        layer()
        .transform_calculate(
            x=f"width / 2 + datum.east * {cell}",
            y=f"height / 2 - datum.north * {cell}",
            share=f"clamp((datum.mean_c - {low}) / {high - low:.1f}, 0, 1)",
            turn=f"-datum.share * {value('rotated-line-cell.max_angle_deg')}",
        )
        .encode(tooltip=["mean_c:Q"], **in_pixels("x", "y"))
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
    text = "Temperature over North America as a heatmap with rotated lines, " + (
        "whose angles are plain." if passes else "so small that they blur into a texture."
    )
    follows = {"scale": "drawn_scale", "cell_px": "heatmap.cell_css_px"}
    return Chart(name, text, rows, [squares, lines], 196, follows=follows, stimulus="#ffffff", widths=(NARROW_PX,))


@shows("color-order", Cutting("False bands", 0.2, 0.3), Cutting("Dark to light", 0.2, 0.3))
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


@shows("salience-balance", Cutting("Colour wins"), Cutting("Neither wins"))
def _salience(name: str, passes: bool) -> Chart:
    text = "A network whose nodes vary in size and " + ("faintly in colour." if passes else "strongly in colour.")
    factors = 1 if passes else LOUD_COLOR_FACTOR, value("salience-balance.balanced_size_factor")
    return salience.node_link(name, text, *map(str, factors), widths=(NARROW_PX,))


@shows("orientation-levels", Cutting("Ten angles"), Cutting("Three angles"))
def _orientation(name: str, passes: bool) -> Chart:
    levels = FEW_LEVELS if passes else value("berg.levels")
    step = 90 / (FEW_LEVELS - 1) if passes else value("salience-balance.orientation_step_deg")
    text = "Bars whose steepest form a ring. " + (
        "At three angles, the ring stands out." if passes else "At ten close angles, the ring is hard to find."
    )
    return salience.bar_field(
        name, text, f"45 + (floor(datum.ring * {levels}) - {(levels - 1) / 2}) * {step}", (16, 12)
    )


def examples() -> list[Chart]:
    """Every rule's two charts, named `RULE-fail` and `RULE-pass`."""
    return [make(name, name.endswith("-pass")) for name, (make, _) in EXAMPLES.items()]
