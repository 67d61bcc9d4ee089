"""A user's table as a rotated-line heatmap, sized for a viewing setup."""

import csv
import io
import math
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from PIL import Image

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import DEFAULT_DISPLAY
from perceptdocs.data.export import json_text
from perceptdocs.data.fields import Columns, Field, FieldAxis, counted_axis, read_field
from perceptdocs.data.files import read_bytes
from perceptdocs.data.images import decode_image
from perceptdocs.data.tables import Row, Table, read_table
from perceptdocs.errors import InputError
from perceptdocs.figures.heatmap_spec import Heatmap, heatmap_spec
from perceptdocs.figures.line_raster import as_grid, range_of, scheme_colors
from perceptdocs.models import color, gfeller
from perceptdocs.notes import note
from perceptdocs.rules.canvas import one_width, shown_css_px
from perceptdocs.rules.themes import design_for
from perceptdocs.rules.viewing import Viewing, viewing_for

if TYPE_CHECKING:
    import altair

_LARGEST_CELL = 4  # times the recommended one
_FEWEST_CELLS_TO_JUDGE = 25  # in fewer, even a perfect slope takes large steps
_LONGEST_LABEL = 28  # letters; the axis cuts off the rest
_USUAL_WIDTH_EM = 56


def heatmap(
    table: Any,
    display: str = DEFAULT_DISPLAY,
    distance_cm: float | None = None,
    age: float | None = None,
    *,
    value_range: tuple[float, float] | None = None,
    scheme: str | Sequence[str] = "viridis",
    lines_only: bool = False,
    base_image: str | Path | Image.Image | None = None,
    title: str | None = None,
    width_css_px: float | None = None,
    layout: str | None = None,
    displays: str | Path | None = None,
    width: str | float | None = None,
) -> "altair.LayerChart":
    """A file, a pandas DataFrame or a 2-D array as an Altair chart that other layers can be added to.

    Notes on averaging and noise go to the `perceptdocs` logger.
    """
    import altair

    viewing = viewing_for(display, distance_cm, age, displays)
    width_css_px = shown_css_px(viewing, one_width(width, width_css_px))
    made = prepare(table, viewing, value_range, scheme, lines_only, base_image, title, width_css_px, layout)
    spec = heatmap_spec(made)
    # Validating every row of data takes minutes, and the tests validate the spec.
    rows = spec.pop("data")["values"]
    chart = altair.LayerChart.from_dict(spec | {"data": {"values": []}})
    chart.data = {"values": rows}
    return chart


def prepare(
    table: Any,
    viewing: Viewing,
    value_range: tuple[float, float] | None,
    scheme: str | Sequence[str],
    lines_only: bool,
    base_image: str | Path | Image.Image | None,
    title: str | None,
    width_css_px: float | None,
    layout: str | None,
    chosen: Columns | None = None,
) -> Heatmap:
    field, design = _field_of(table, layout, chosen), design_for(viewing, color.WHITE)
    font, smallest = design.sizes["label-size"], design.sizes["cell-size"]
    if width_css_px is not None and not 12 * font <= width_css_px <= 20_000:
        raise InputError(
            f"the width is {width_css_px:g}; for this setup it must be from {12 * font:g} to 20,000 CSS px"
        )
    room = _room(field, font, width_css_px or viewing.screen_css_px[0], viewing.screen_css_px[1])
    rows, columns = field.values.shape
    blocks = _blocks(field, room, smallest)
    low, high = range_of(field.values, value_range)
    if outside := int(((field.values < low) | (field.values > high)).sum()):
        note(f"{outside:,} values lie outside {low:g} to {high:g}, and are drawn at the ends of the scale.")
    if blocks != [1, 1]:
        field = _averaged(field, *blocks)
        note(
            f"{columns} × {rows} cells of {smallest:g} px do not fit, so blocks of {blocks[0]} × {blocks[1]} "
            f"were averaged into {field.values.shape[1]} × {field.values.shape[0]}."
        )
        rows, columns = field.values.shape
        low, high = range_of(field.values, value_range)
    smooth = gfeller.smooth_share(gfeller.angle_deg(gfeller.normalize(field.values, low, high)))
    if field.values.size >= _FEWEST_CELLS_TO_JUDGE and smooth < value("orientation-levels.smooth_share"):
        note(
            f"The field is too noisy for its angles to be read at a glance: only {smooth:.0%} of neighbours are within "
            f"{value('orientation-levels.min_separation_deg')}°. Smooth it, or sort its rows and columns."
        )
    wanted = room[0] if width_css_px else min(room[0], _USUAL_WIDTH_EM * font)
    cell = max(smallest, math.floor(min(_LARGEST_CELL * smallest, wanted / columns, room[1] / rows)))
    field = replace(field, title=field.title if title is None else title)
    return Heatmap(field, design, cell, (low, high), scheme_colors(scheme), lines_only, _picture(base_image))


def _room(field: Field, font: float, width: float, height: float) -> tuple[float, float]:
    """What the axes, the legend and the title leave for the cells."""
    across, down = (
        max((min(len(label), _LONGEST_LABEL) for label in axis.labels if isinstance(label, str)), default=4)
        for axis in (field.x, field.y)
    )
    return width - (4 + 0.55 * down) * font, height - (10 + 0.55 * across) * font


def _blocks(field: Field, room: tuple[float, float], cell: float) -> list[int]:
    """How many columns, and how many rows, must share a cell."""
    counts = field.values.shape[::-1]
    blocks = [math.ceil(count / max(1, space // cell)) for count, space in zip(counts, room, strict=True)]
    is_map = all(isinstance(axis.labels[0], float) for axis in (field.x, field.y)) and min(counts) >= 8 * max(blocks)
    return [max(blocks)] * 2 if is_map else blocks  # a map keeps its proportions


def _picture(given: str | Path | Image.Image | None) -> Image.Image | None:
    if given is None or isinstance(given, Image.Image):
        return given
    content = read_bytes(Path(given))
    try:
        return decode_image(content).image
    except InputError as error:
        raise InputError(f"{given}: {error}") from error


def _field_of(table: Any, layout: str | None, chosen: Columns | None) -> Field:
    if isinstance(table, str | os.PathLike):
        return read_field(read_table(Path(table)), layout, chosen)
    if hasattr(table, "to_csv") and hasattr(table, "columns"):
        return _frame_field(table, layout)
    values = as_grid(table)
    return Field(values, counted_axis("column", values.shape[1]), counted_axis("row", len(values)))


def _frame_field(frame: Any, layout: str | None) -> Field:
    # Filtering leaves x, y, value rows with a nameless index of row numbers, which labels nothing.
    only_counts = frame.index.name is None and frame.index.dtype.kind == "i"
    could_be_rows = len(frame.columns) == 3 or {"x", "y", "value"} <= set(frame.columns)
    has_labels = not (only_counts and (could_be_rows or type(frame.index).__name__ == "RangeIndex"))
    lines = csv.reader(io.StringIO(frame.to_csv(index=has_labels)))
    rows = [Row(line, cells) for line, cells in enumerate(lines)]
    if not has_labels and type(frame.columns).__name__ == "RangeIndex":
        rows, layout = rows[1:], layout or "values"
    return read_field(Table("the DataFrame", rows, None), layout or ("matrix" if has_labels else None))


def _averaged(field: Field, across: int, down: int) -> Field:
    def merged(axis: FieldAxis, block: int) -> FieldAxis:
        labels, starts = axis.labels, range(0, len(axis.labels), block)
        if block == 1:
            return axis
        if isinstance(labels[0], float):
            first, step = labels[0], (float(labels[-1]) - labels[0]) / (len(labels) - 1)
            return FieldAxis(axis.title, [first + (start + (block - 1) / 2) * step for start in starts])
        return FieldAxis(axis.title, [f"{labels[start]} to {labels[start : start + block][-1]}" for start in starts])

    rows, columns = field.values.shape
    padded = np.pad(field.values, ((0, -rows % down), (0, -columns % across)), constant_values=np.nan)
    values = gfeller.resample(padded, len(padded) // down, padded.shape[1] // across)
    return Field(values, merged(field.x, across), merged(field.y, down), field.title)


def heatmap_file(made: Heatmap, ending: str) -> bytes:
    if ending == ".json":
        return json_text(heatmap_spec(made), indent=None).encode()
    import vl_convert

    if ending == ".svg":
        return vl_convert.vegalite_to_svg(heatmap_spec(made), allowed_base_urls=[]).encode()
    return vl_convert.vegalite_to_png(
        heatmap_spec(made, as_pixels=True), scale=made.design.pixel_ratio, allowed_base_urls=[]
    )
