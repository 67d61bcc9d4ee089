"""The Vega-Lite spec of a rotated-line heatmap, with axes and a legend of colour and angle."""

import base64
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from PIL import Image

from perceptdocs.data.catalog import value
from perceptdocs.data.fields import Field, FieldAxis
from perceptdocs.data.images import flatten, png, tiled_png
from perceptdocs.data.json_types import Spec
from perceptdocs.figures.key import key_of
from perceptdocs.figures.line_raster import (
    BASE_TINT,
    LINE_LENGTH_SHARE,
    LINE_WIDTH_SHARE,
    MISSING_COLOR,
    THINNEST_LINE_PX,
    rotated_lines,
)
from perceptdocs.models import color
from perceptdocs.models.arrays import Floats
from perceptdocs.rules.themes import Design, vega_lite
from perceptdocs.rules.wording import printable

_CHEQUER, _OTHER_SQUARES = "M1,-1H0V1H-1V0H1Z", "M-1,-1H0V1H1V0H-1Z"
_PIXELS = {"x": {"expr": "datum.px"}, "y": {"expr": "datum.py"}}


@dataclass(frozen=True)
class Heatmap:
    field: Field
    design: Design
    cell_css_px: float
    value_range: tuple[float, float]
    scheme: list[str]
    lines_only: bool
    base: Image.Image | None

    @property
    def size(self) -> tuple[float, float]:
        return self.field.values.shape[1] * self.cell_css_px, len(self.field.values) * self.cell_css_px

    @property
    def domain(self) -> tuple[float, float]:
        """The ends of the scales. Constant data sits in the middle."""
        low, high = self.value_range
        return (low, high) if high > low else (low - max(1, abs(low)), high + max(1, abs(high)))

    def raster(self, values: Floats, cell_px: int, base: Image.Image | None) -> Image.Image:
        """The cells as an image. At one pixel a cell it has only the colour that each line will stand on."""
        style: Spec = {"scheme": self.scheme, "colors": not self.lines_only, "lines": cell_px > 1, "lines_per_cell": 1}
        return rotated_lines(values, cell_px=cell_px, value_range=self.domain, base_image=base, **style)

    def inks(self, values: Floats, base: Image.Image | None) -> list[list[str]]:
        light = color.LINEAR_FROM_BYTE[np.asarray(self.raster(values, 1, base))] @ color.LUMINANCE_WEIGHTS
        return list(np.where(light < color.INK_SWITCH_LUMINANCE, "white", "black").tolist())


def heatmap_spec(made: Heatmap, as_pixels: bool = False) -> Spec:
    """The whole spec. `as_pixels` draws the cells as one image, which is sharper in a PNG and many times faster."""
    field, (width, height) = made.field, made.size
    position = {name: _channel(name, axis, made) for name, axis in (("x", field.x), ("y", field.y))}
    xs, ys = (_labels(axis) for axis in (field.x, field.y))
    if as_pixels:
        cells = made.raster(field.values, max(3, round(made.cell_css_px * made.design.pixel_ratio)), made.base)
        rows: list[Spec] = [{"x": xs[0], "y": ys[0]}]
        layers = [{"mark": {"type": "point", "opacity": 0}, "encoding": position}, _image(tiled_png(cells), made)]
    else:
        inks = made.inks(field.values, made.base)
        rows = [
            {"x": x, "y": y, "value": None if math.isnan(number) else number, "ink": ink}
            for y, numbers, row_inks in zip(ys, field.values.tolist(), inks, strict=True)
            for x, number, ink in zip(xs, numbers, row_inks, strict=True)
        ]
        tooltip = [{"field": "x"}, {"field": "y"}, {"field": "value", "type": "quantitative"}]
        layers = [_image(png(flatten(made.base)), made)] if made.base else []
        layers += [
            layer | {"encoding": position | {"tooltip": tooltip} | layer.get("encoding", {})}
            for layer in _cell_layers(made, made.cell_css_px, {}, made.base is not None)
        ]
    config = vega_lite(made.design)["config"]
    return {
        "$schema": "https://vega.github.io/schema/vega-lite/v6.json",
        "description": "A heatmap whose lines turn from flat at {:g} to upright at {:g}.".format(*made.value_range),
        **({"title": printable(field.title)} if field.title not in ("", "value") else {}),
        "width": width,
        "height": height,
        "data": {"values": rows},
        "layer": layers + _legend(made),
        "config": {key: config[key] for key in ("background", "font", "padding", "title", "axis", "text")}
        | {"view": {"stroke": None}},
    }


def _labels(axis: FieldAxis) -> list[Any]:
    return [printable(label) if isinstance(label, str) else label for label in axis.labels]


def _channel(name: str, axis: FieldAxis, made: Heatmap) -> Spec:
    """The encoding of x or y. Numbers get a real scale, so that users can layer marks in their own coordinates."""
    labels, font, cell = _labels(axis), made.design.sizes["label-size"], made.cell_css_px
    guide: Spec = {
        "grid": False,
        "domain": False,
        "ticks": True,
        "labelPadding": font / 4,
        "title": printable(axis.title) or None,
    }
    if isinstance(labels[0], str):
        upright = name == "x" and max(map(len, labels)) * 0.6 * font > cell
        every = math.ceil(1.15 * font / cell)
        guide |= {"labelAngle": -90 if upright else 0, "values": labels[::every], "labelOverlap": False}
        return {
            "field": name,
            "type": "ordinal",
            "scale": {"type": "point", "domain": labels, "padding": 0.5},
            "axis": guide,
        }
    step = (labels[-1] - labels[0]) / (len(labels) - 1) if len(labels) > 1 else 1
    ends = [labels[0] - step / 2, labels[-1] + step / 2]
    scale = {"domain": sorted(ends), "reverse": (step < 0) == (name == "x"), "nice": False, "zero": False, "padding": 0}
    guide |= {"format": ".10~g", "tickCount": max(2, min(len(labels), round(len(labels) * cell / (5 * font))))}
    if len(labels) <= 12:
        guide |= {"values": labels, "labelSeparation": 2}
    return {
        "field": name,
        "type": "quantitative",
        "scale": scale,
        "axis": guide | {"labelFlush": False, "labelOverlap": True},
    }


def _image(content: bytes, made: Heatmap) -> Spec:
    address = "data:image/png;base64," + base64.b64encode(content).decode()
    place = {"x": 0, "y": 0, "align": "left", "baseline": "top", "width": made.size[0], "height": made.size[1]}
    return {
        "data": {"values": [{}]},
        "mark": {"type": "image", "aspect": False, **place},
        "encoding": {"url": {"value": address}},
    }


def _cell_layers(made: Heatmap, side: float, place: Spec, over_base: bool) -> list[Spec]:
    def scaled(extent: list[Any], **more: Any) -> Spec:
        scale = {"domain": list(made.domain), "range": extent, "clamp": True, "zero": False, **more}
        return {"field": "value", "type": "quantitative", "scale": scale}

    tint = (1 - BASE_TINT if made.lines_only else BASE_TINT) if over_base else 1
    symbol = {"type": "point", "size": side**2, "opacity": 1, "strokeWidth": 0, **place}
    # A hair larger than the cell, or the page shows through the smoothed edges.
    square = symbol | {
        "shape": "square",
        "opacity": tint,
        "fill": "white",
        "size": (side + (0 if over_base else 0.6)) ** 2,
    }
    line = symbol | {
        "shape": f"M-{LINE_LENGTH_SHARE},0H{LINE_LENGTH_SHARE}",
        "strokeWidth": max(THINNEST_LINE_PX, side * LINE_WIDTH_SHARE),
    }
    present, absent = ([{"filter": f"{sign}isValid(datum.value)"}] for sign in ("", "!"))
    fill = {} if made.lines_only else {"fill": scaled(made.scheme, interpolate="rgb") | {"legend": None}}
    angle = scaled([0, -value("rotated-line-cell.max_angle_deg")])
    stroke = {"field": "ink", "type": "nominal", "scale": None}
    layers = [
        {"transform": present, "mark": square, "encoding": fill},
        {"transform": present, "mark": line, "encoding": {"angle": angle, "stroke": stroke}},
    ]
    if made.lines_only and not over_base:
        del layers[0]
    if np.isnan(made.field.values).any():
        squares = {_CHEQUER: MISSING_COLOR} | ({_OTHER_SQUARES: "white"} if over_base else {})
        layers += [
            {"transform": absent, "mark": symbol | {"shape": shape, "fill": paint, "opacity": tint}}
            for shape, paint in squares.items()
        ]
    return layers


def _legend(made: Heatmap) -> list[Spec]:
    """Vega has no legend for angles, so this one is drawn with marks above the plot."""
    font, (low, high) = made.design.sizes["label-size"], made.value_range
    numbers, texts = key_of(low, high)
    entries = list(zip(numbers.tolist(), texts, made.inks(numbers[None], None)[0], strict=True))
    entries += [(None, "missing", "")] if np.isnan(made.field.values).any() else []
    side = max(2 * font, made.design.sizes["cell-size"])
    steps = [max(side, 0.6 * font * len(label)) + 0.7 * font for _, label, _ in entries]
    middles = np.cumsum(steps) - np.array(steps) / 2 - (steps[0] - side) / 2
    rows = [
        {"value": number, "label": label, "ink": ink, "px": float(middle), "py": -side / 2 - 2.2 * font}
        for (number, label, ink), middle in zip(entries, middles, strict=True)
    ]
    labels = {
        "mark": {"type": "text", "dy": side / 2 + 0.8 * font, **_PIXELS},
        "encoding": {"text": {"field": "label"}},
    }
    return [layer | {"data": {"values": rows}} for layer in (*_cell_layers(made, side, _PIXELS, False), labels)]
