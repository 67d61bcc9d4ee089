"""A configuration for Vega-Lite and Altair."""

from typing import Any

from perceptdocs.rules.canvas import CSS_PX_PER_INCH
from perceptdocs.rules.themes.design import FONTS, Design


def _layout(design: Design, font: float) -> tuple[dict[str, Any], bool]:
    """The size of a view, and whether a legend has room at its side, where any number of entries fits."""
    if design.canvas.width:
        width, height = (side * CSS_PX_PER_INCH for side in design.inches())
        view = dict.fromkeys(("continuousWidth", "discreteWidth"), round(width))
        return view | {"continuousHeight": round(max(4 * font, height - 7 * font))}, width >= 30 * font
    width, height = (
        max(side, min(300, round(room - 10 * font))) for side, room in zip(design.plot, design.screen, strict=True)
    )
    beside = round(design.screen[0] - 14 * font)
    return {
        "continuousWidth": min(width, beside) if beside >= 300 else width,
        "continuousHeight": height,
    }, beside >= 300


def vega_lite(design: Design) -> dict[str, Any]:
    """Each `max` holds Vega-Lite's own default, which a theme may raise but not lower."""
    sizes, colors = design.px, design.colors
    font, area, first = max(11, sizes["label-size"]), round(sizes["mark-size"] ** 2, 4), design.palette[0]
    guide = {"labelFontSize": font, "titleFontSize": font, "labelColor": colors["text"], "titleColor": colors["text"]}
    guide |= {"titleFontWeight": "normal", "labelLimit": 18 * font, "titlePadding": round(0.6 * font)}
    marks = {"size": max(30, area), "opacity": 1}
    view, has_room = _layout(design, font)
    # Only a continuous axis can spare labels. Categories get a step each, and Vega-Lite turns their names.
    continuous = {"tickCount": 5, "labelSeparation": font / 2}
    on_top = {} if has_room else {"orient": "top", "columns": max(1, int(view["continuousWidth"] // (8 * font)))}
    # In grey, the two arms of a diverging scale would look the same. Heatmaps keep Vega-Lite's own scheme,
    # whose steps outlast those of viridis in a lit room.
    ordered = ["ramp", "ordinal", *["diverging"] * design.gray_only]
    config = {
        "background": colors["background"],
        "font": FONTS,
        "padding": round(0.7 * font),
        "view": {"stroke": None, **view, "step": 2 * font},
        "title": {
            "fontSize": max(14, sizes["title-size"]),
            "subtitleFontSize": max(12, font),
            "anchor": "start",
            "offset": round(0.8 * font),
        }
        | {"color": colors["text"], "subtitleColor": colors["text"]},
        "axis": guide
        | dict.fromkeys(("gridWidth", "domainWidth", "tickWidth"), sizes["grid-width"])
        | ({} if design.has_grid else {"grid": False})
        | {"gridColor": colors["grid"], "domainColor": colors["axis"], "tickColor": colors["axis"]}
        | {"labelPadding": round(0.3 * font), "maxExtent": 20 * font},
        "axisQuantitative": continuous,
        "axisTemporal": continuous,
        "header": guide | {"labelLimit": 0},
        "legend": guide
        | on_top
        | {
            "titleLimit": 18 * font,
            "labelOffset": round(0.35 * font),
            "symbolSize": max(100, area),
            "symbolStrokeWidth": sizes["line-width"],
        }
        | {"columnPadding": font, "offset": max(18, font), "gradientThickness": max(16, font)}
        | {f"gradient{way}MaxLength": max(200, 12 * font) for way in ("Horizontal", "Vertical")}
        | {"gradientHorizontalMinLength": max(100, 8 * font), "gradientVerticalMinLength": max(100, 5 * font)},
        **{part: {"spacing": 2 * font} for part in ("facet", "concat")},
        "range": {"category": design.cycle} | {name: {"scheme": "viridis"} for name in ordered},
        "scale": {"minSize": area / 4},
        "mark": {"color": first},
        "line": {"strokeWidth": max(2, sizes["line-width"]), "strokeJoin": "round"},
        "rule": {"strokeWidth": sizes["grid-width"], "color": colors["text"]},
        "tick": {"thickness": sizes["line-width"], "opacity": 1},
        "text": {"fontSize": font, "color": colors["text"]},
        "point": marks | {"strokeWidth": max(2, sizes["line-width"])},
        "boxplot": {"median": {"color": colors["background"]}},
        "circle": marks,
        "square": marks,
    }
    if design.canvas.width:  # axes and legends then take their room from the plot
        config["autosize"] = {"type": "fit-x", "contains": "padding"}
    return {"config": config}
