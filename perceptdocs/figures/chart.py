"""A chart of the site: its Altair spec, its text description, its data and its controls."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import altair as alt

from perceptdocs.data.json_types import Rows
from perceptdocs.figures.colors import GRID, INK, MUTED
from perceptdocs.rules.lookup import tested_ages

NARROW_PX, WIDE_PX = 320, 640
LABEL_PX = 14
_TEXT = {"labelFontSize": LABEL_PX, "titleFontSize": LABEL_PX, "labelColor": INK, "titleColor": INK}
CONFIG: dict[str, Any] = {
    "font": "Arial, Helvetica, sans-serif",
    "aria": False,  # the page describes the whole chart instead
    "view": {"stroke": None},
    "axis": _TEXT | {"gridColor": GRID, "domainColor": MUTED, "tickColor": MUTED, "titleFontWeight": "normal"},
    "legend": _TEXT | {"orient": "top", "titleFontWeight": "normal", "symbolSize": 160, "columnPadding": 10},
    "text": {"fontSize": LABEL_PX, "color": INK},
    "line": {"strokeWidth": 2},
}
DASHED_RULE: dict[str, Any] = {"color": INK, "strokeWidth": 2, "strokeDash": [5, 4]}
# What a chart follows if it has an axis in the unit of the reader's canvas.
OWN_UNIT = {"px_per_deg": "viewing.css_px_per_deg", "per_px": "canvas.units_per_css_px", "unit": "canvas.unit"}
WITH_UNIT = "datum.label + ' ' + unit"


@dataclass(frozen=True)
class Control:
    """A slider, or a menu where it has options. The page draws it, so nothing moves when Vega loads."""

    param: str
    label: str
    value: float | str
    slider: tuple[float, float, float] | None = None
    options: Sequence[tuple[float | str, str]] = ()
    is_size: bool = False
    """Whether its value is in CSS px, and shown in the reader's unit."""


@dataclass(frozen=True)
class Chart:
    name: str
    description: str
    rows: Rows
    layers: Sequence[Any]
    """Altair charts. Those without data of their own draw `rows`."""
    height: int = 340
    controls: Sequence[Control] = ()
    follows: Mapping[str, str] = field(default_factory=dict)
    """Parameters that track the reader's setup, each with its path in the limits."""
    stimulus: str | None = None
    """The background of a chart that is there to be looked at, faults included, and keeps its colours."""
    widths: Sequence[int] = (NARROW_PX, WIDE_PX)

    def spec(self, limits: Mapping[str, Any]) -> dict[str, Any]:
        values = {control.param: control.value for control in self.controls}
        values |= {param: at_path(limits, path) for param, path in self.follows.items()}
        chart = alt.LayerChart(layer=list(self.layers), data=inline(self.rows))
        return dict(chart.to_dict(validate=False)) | {
            "description": self.description,
            "params": [{"name": name, "value": value} for name, value in values.items()],
            "width": self.widths[-1],
            "height": self.height,
            "padding": 8,
            "autosize": {"type": "fit", "contains": "padding"},
            "background": self.stimulus or "transparent",
            "config": CONFIG,
            "usermeta": {"stimulus": self.stimulus is not None},
        }


def at_path(record: Mapping[str, Any], path: str) -> Any:
    return reduce(lambda inner, key: inner[key], path.split("."), record)


def inline(rows: Rows) -> Any:
    """Rows as inline data, to five digits. Those are more than a chart shows, and keep the specs small."""
    short = [{k: float(f"{v:.5g}") if isinstance(v, float) else v for k, v in row.items()} for row in rows]
    return alt.InlineData(values=short)


def layer(rows: Rows | None = None) -> Any:
    """A layer over the chart's rows, or over its own. Untyped: Altair's overloads reject expressions."""
    return alt.Chart() if rows is None else alt.Chart(inline(rows))


def once() -> Any:
    """A layer that draws a single mark."""
    return layer([{}])


def expr(text: str) -> Any:
    return alt.ExprRef(text)


def in_pixels(x: str, y: str) -> dict[str, Any]:
    """Position channels for fields that already hold pixels."""
    return {"x": alt.X(f"{x}:Q", scale=None, axis=None), "y": alt.Y(f"{y}:Q", scale=None, axis=None)}


def age_marker() -> Any:
    """The reader's age, on a chart with years along x."""
    ages = tested_ages()
    marker = once().transform_calculate(at=f"clamp(age, {ages[0]}, {ages[-1]})").encode(x="at:Q")
    return marker.mark_rule(**DASHED_RULE)
