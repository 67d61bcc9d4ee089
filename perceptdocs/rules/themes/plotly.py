"""A template for Plotly, in Python and JavaScript."""

import json
from typing import Any

from perceptdocs.rules.canvas import CSS_PX_PER_INCH
from perceptdocs.rules.themes.design import FONTS, Design

_SIZE = (700, 450)
_NARROWEST_KEY_PX = 30  # Plotly refuses less
# Only named dashes work in WebGL too.
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_SYMBOLS = ("circle", "square", "diamond", "x", "star", "triangle-up")
_HATCHES = ("", "/", ".", "\\", "x", "-")


def template(design: Design) -> dict[str, Any]:
    # Through JSON, so that no two keys share one dictionary when the caller edits it.
    made: dict[str, Any] = json.loads(json.dumps({"layout": _layout(design), "data": _traces(design)}))
    return made


def _layout(design: Design) -> dict[str, Any]:
    sizes, colors = design.px, design.colors
    font, title, rule = sizes["label-size"], sizes["title-size"], sizes["grid-width"]
    inches = design.inches((_SIZE[0] / CSS_PX_PER_INCH, _SIZE[1] / CSS_PX_PER_INCH))
    width, height = (round(side * CSS_PX_PER_INCH) for side in inches)
    lines = {"showgrid": False} if not design.has_grid else {}
    guide = lines | {"gridcolor": colors["grid"], "gridwidth": rule, "linecolor": colors["axis"], "linewidth": rule}
    heading = {"font": {"size": font}}
    axis = guide | {
        "automargin": True,
        "title": heading | {"standoff": round(0.6 * font)},
        "showline": True,
        "ticks": "outside",
        "tickcolor": colors["axis"],
        "tickwidth": rule,
        "ticklen": round(0.3 * font),
        "zerolinecolor": colors["grid"],
        "zerolinewidth": rule,
    }
    key_width = max(_NARROWEST_KEY_PX, round((2.6 if design.gray_only else 1.2) * font))
    ground = {"bgcolor": colors["background"]}
    return {
        # Where Plotly's own size will do, the chart stays free to follow its page.
        **({"width": width, "height": height, "autosize": False} if design.canvas.width or width > _SIZE[0] else {}),
        **dict.fromkeys(("paper_bgcolor", "plot_bgcolor"), colors["background"]),
        "font": {"family": FONTS, "size": font, "color": colors["text"]},
        "title": {"font": {"size": title, "weight": "bold"}, "x": 0, "xref": "paper"},
        "margin": {"t": round(2.6 * title), "r": round(1.5 * font), "b": round(4 * font), "l": round(4 * font)},
        "colorway": design.cycle,
        "colorscale": dict.fromkeys(("sequential", "sequentialminus", *["diverging"] * design.gray_only), "Viridis"),
        "coloraxis": {"colorbar": {"outlinewidth": 0, "thickness": font, "title": heading}},
        "legend": {"x": 1.02, "title": heading, "itemwidth": key_width, "tracegroupgap": 0},
        "hoverlabel": {"font": {"size": font}},
        "xaxis": axis,
        "yaxis": axis,
        "polar": ground | dict.fromkeys(("angularaxis", "radialaxis"), guide),
        "ternary": ground | dict.fromkeys(("aaxis", "baxis", "caxis"), guide),
        "scene": dict.fromkeys(("xaxis", "yaxis", "zaxis"), guide),
        "geo": ground | dict.fromkeys(("coastlinecolor", "countrycolor", "framecolor"), colors["axis"]),
        "annotationdefaults": {"arrowcolor": colors["text"], "arrowwidth": sizes["line-width"]},
        "shapedefaults": {"line": {"color": colors["text"], "width": sizes["line-width"]}},
    }


def _traces(design: Design) -> dict[str, Any]:
    """The defaults for each type of trace, whose traces take them in turn. Plotly Express reads them as its lists of
    dashes, symbols and patterns, so they must all differ or say nothing.
    """
    sizes, colors = design.px, design.colors
    line, marker = {"width": sizes["line-width"]}, {"size": sizes["mark-size"]}
    whisker = {"color": colors["text"], "thickness": sizes["grid-width"], "width": sizes["mark-size"] / 2}
    errors = {"error_x": whisker, "error_y": whisker}
    points: list[dict[str, Any]] = [{"line": line, "marker": marker}]
    fills: list[dict[str, Any]] = [{"marker": {"line": {"color": colors["background"]}}}]
    if design.gray_only:
        points = [
            {"line": line | {"dash": dash}, "marker": marker | {"symbol": symbol}}
            for dash, symbol in zip(_DASHES, _SYMBOLS, strict=True)
        ]
        hatch = {"fillmode": "overlay", "fgcolor": colors["background"], "fgopacity": 1, "solidity": 0.25}
        hatch["size"] = sizes["mark-size"]
        fills = [{"marker": {"pattern": hatch | {"shape": shape}}} for shape in _HATCHES]
    cells = {"fill": {"color": colors["background"]}, "line": {"color": colors["axis"]}}
    cells_high = cells | {"height": round(1.8 * sizes["label-size"])}
    return {
        **{kind: [entry | errors for entry in points] for kind in ("scatter", "scattergl")},
        **{kind: [entry | errors for entry in fills] for kind in ("bar", "histogram")},
        **dict.fromkeys(("scatterpolar", "scatterternary", "scattergeo"), points),
        **{kind: [{"line": line, "marker": marker}] for kind in ("box", "violin")},
        **{kind: [{"autocolorscale": True}] for kind in ("heatmap", "contour", "histogram2d")},
        "table": [{"header": cells_high, "cells": cells_high}],
    }
