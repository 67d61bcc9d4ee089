"""Charts of colour difference and colour order."""

from typing import Any

import altair as alt
import numpy as np

from perceptdocs.data.catalog import palettes, value
from perceptdocs.figures import colors
from perceptdocs.figures.chart import OWN_UNIT, WITH_UNIT, Chart, Control, layer
from perceptdocs.models import color, cvd
from perceptdocs.models.color_difference import Mark, MarkKind, noticeable_lab
from perceptdocs.rules import series

_LARGEST_DEG = 2


def shown_palettes() -> dict[str, dict[str, Any]]:
    ours = {"name": "Ours, for light backgrounds", "kind": "categorical", "colors": series.palettes()["light"]}
    return {"ours": ours} | palettes()


def color_by_size() -> Chart:
    axes = ("Lightness", "Red to green", "Blue to yellow")
    smallest: dict[MarkKind, str] = {"point": "smallest_point", "line": "thinnest_line", "bar": "smallest_point"}
    rows = [
        {"mark": kind, "axis": axis, "size_deg": size, "difference": float(difference)}
        for kind, name in smallest.items()
        for size in np.geomspace(value(f"color-distinct.{name}_deg"), _LARGEST_DEG, 16).tolist()
        for axis, difference in zip(
            axes, noticeable_lab(Mark(kind, size, size * value("mark-size.bar_aspect"))), strict=True
        )
    ]
    legend = alt.Legend(title=None, columns=2, symbolStrokeWidth=3, symbolSize=600)
    order = list(reversed(axes))
    curves = (
        layer()
        .transform_filter("datum.mark == mark")
        .transform_calculate(size="datum.size_deg * px_per_deg * per_px")
        .mark_line(strokeWidth=3)
        .encode(
            alt.X("size:Q", title="Width in your setup")
            .scale(type="log", nice=False)
            .axis(values=[0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000], format="~g", labelExpr=WITH_UNIT),
            alt.Y("difference:Q", title="Noticeable CIELAB difference").scale(domain=[0, 25]).axis(tickCount=5),
            alt.Color("axis:N", legend=legend).scale(domain=order, range=[colors.BLUE, colors.ORANGE, colors.INK]),
            alt.StrokeDash("axis:N", legend=legend).scale(domain=order, range=[[1, 0], [8, 4], [3, 3]]),
            tooltip=["axis:N", "size_deg:Q", "difference:Q"],
        )
    )
    return Chart(
        "color-by-size",
        "The colour difference that half of observers notice, against the width of the mark. Small points need much "
        "larger differences in hue, and only a little more in lightness. Thin lines need more of both.",
        rows,
        [curves],
        controls=[Control("mark", "Kind of mark", "point", options=[(kind, f"{kind}s") for kind in smallest])],
        follows=OWN_UNIT,
    )


def palette_viewer() -> Chart:
    visions = {"normal": "normal vision"} | cvd.DEFICIENCIES
    rows = [
        {"palette": key, "vision": name, "position": index + 1, "color": original, "seen_as": seen}
        for key, palette in shown_palettes().items()
        for vision, name in visions.items()
        for index, (original, seen) in enumerate(
            zip(palette["colors"], cvd.simulate_hex(palette["colors"], vision), strict=True)
        )
    ]
    swatches = (
        layer()
        .transform_filter("datum.palette == palette")
        .mark_rect(height={"band": 0.8})
        .encode(
            alt.X("position:O", title=None).axis(labelAngle=0, domain=False, ticks=False, labelOverlap=True),
            alt.Y("vision:N", title=None, sort=None).axis(domain=False, ticks=False, labelPadding=6),
            alt.Color("seen_as:N", scale=None),
            tooltip=["color:N", "seen_as:N"],
        )
    )
    return Chart(
        "palette-viewer",
        "One palette with normal vision and with each simulated deficiency. Look along a row for colours that "
        "have become the same.",
        rows,
        [swatches],
        height=240,
        controls=[
            Control("palette", "Palette", "tab10", options=[(k, p["name"]) for k, p in shown_palettes().items()])
        ],
        stimulus="#ffffff",
    )


def lightness_along_scales() -> Chart:
    scales = {key: row for key, row in palettes().items() if row["kind"] != "categorical"}
    rows = []
    for key, row in scales.items():
        stops, shares = np.array([color.parse(css) for css in row["colors"]]), np.linspace(0, 1, 21)
        paints = np.transpose([np.interp(shares, np.linspace(0, 1, len(stops)), part) for part in stops.T])
        rows += [
            {"scale": key, "share": float(share), "color": color.to_hex(paint), "lightness": float(lab[0])}
            for share, paint, lab in zip(shares, paints, color.lab_from_srgb(paints), strict=True)
        ]
    along = (
        layer()
        .transform_filter("datum.scale == scale")
        .encode(
            alt.X("share:Q", title="Along the scale")
            .scale(domain=[0, 1], padding=12, nice=False)
            .axis(tickCount=3, format="%"),
            alt.Y("lightness:Q", title="Lightness").scale(domain=[0, 100], padding=12, nice=False).axis(tickCount=3),
        )
    )
    points = along.mark_circle(size=260, opacity=1, stroke=colors.MUTED, strokeWidth=1)
    return Chart(
        "lightness-along-scales",
        "A scale's colours, each placed at its lightness. A sound scale is one slope, or two that meet at a quiet "
        "colour in the middle. A rainbow peaks at a vivid one.",
        rows,
        [
            along.mark_line(color=colors.MUTED),
            points.encode(alt.Fill("color:N", scale=None), tooltip=["color:N", "lightness:Q"]),
        ],
        height=280,
        controls=[Control("scale", "Scale", "jet", options=[(key, row["name"]) for key, row in scales.items()])],
        stimulus="#ffffff",
    )
