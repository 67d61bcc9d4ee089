"""A setup's limits as a theme for other tools."""

import logging
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from perceptdocs.data.displays import DEFAULT_DISPLAY
from perceptdocs.data.export import json_text
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.limits import limits_for, version_record
from perceptdocs.rules.series import DASHES
from perceptdocs.rules.viewing import Viewing, viewing_for
from perceptdocs.rules.wording import distance

Target = Literal["vega-lite", "matplotlib", "css", "tokens"]
POINTS_PER_CSS_PX = 0.75
CSS_PX_PER_INCH = 96


@dataclass(frozen=True)
class Design:
    """What every format says. Sizes are CSS px."""

    about: str
    sizes: dict[str, float]
    colors: dict[str, str]
    palette: list[str]
    by_color_alone: int
    """How many lines need no dash."""
    has_grid: bool
    gray_only: bool
    plot: tuple[int, int]
    pixel_ratio: float
    unmet: list[str]

    @property
    def series(self) -> list[tuple[str, tuple[float, ...]]]:
        """Each one's colour and dash. There are always as many, even where the colours must start again."""
        dashes = [*[()] * max(1, self.by_color_alone), *DASHES][: len(DASHES) + 1]
        return [(self.palette[index % len(self.palette)], dash) for index, dash in enumerate(dashes)]


def design_for(viewing: Viewing, background: Rgb) -> Design:
    limits, display = limits_for(viewing, background), viewing.display
    font = math.ceil(limits["text"]["font_css_px"])
    faintest, ink = color.parse(limits["text"]["faintest_color"]), color.ink_for(background)
    screen = viewing.screen_css_px
    width = max(6 * font, min(32 * font, screen[0] - 6 * font))
    has_grid, unmet = "grid" not in limits["unmet"], [UNMET[key].message for key in limits["unmet"]]
    return Design(
        about=f"perceptdocs rules {version_record()['rules_version']} for {file_stem(display.id)} at "
        f"{distance(viewing.distance_cm)}, readers up to {viewing.age:g}{'. ' * bool(unmet)}{' '.join(unmet)}",
        sizes={
            "label-size": font,
            "title-size": round(1.25 * font),
            "sentence-size": math.ceil(limits["text"]["comfortable_font_css_px"]),
            "line-width": limits["line"]["width_css_px"],
            "grid-width": limits["grid"]["width_css_px"],
            "mark-size": math.ceil(max(limits["min_mark_css_px"].values())),
            "cell-size": math.ceil(limits["heatmap"]["cell_css_px"]),
        },
        colors={
            "background": limits["background"],
            "text": color.to_hex(color.blend(ink, faintest, 0.7)),
            "axis": limits["text"]["faintest_color"],
            "grid": limits["grid"]["color"] if has_grid else limits["background"],
        },
        palette=limits["series"]["colors"],
        by_color_alone=limits["series"]["by_color_alone"]["line"],
        has_grid=has_grid,
        gray_only=display.gray_only,
        plot=(round(width), round(max(4 * font, min(0.6 * width, screen[1] - 10 * font)))),
        pixel_ratio=display.device_pixel_ratio,
        unmet=unmet,
    )


def warn_if_unmet(design: Design) -> Design:
    for message in design.unmet:
        logging.getLogger("perceptdocs").warning(f"This theme cannot pass every rule. {message}")
    return design


def file_stem(display_id: str) -> str:
    """Safe in a file name and in a comment."""
    return re.sub(r"[^a-z0-9]+", "-", display_id.lower()).strip("-")[:60] or "display"


def vega_lite(design: Design) -> dict[str, Any]:
    sizes, colors = design.sizes, design.colors
    font, area, first = sizes["label-size"], sizes["mark-size"] ** 2, design.palette[0]
    guide = {"labelFontSize": font, "titleFontSize": font, "labelColor": colors["text"], "titleColor": colors["text"]}
    guide |= {"titleFontWeight": "normal", "labelLimit": 16 * font, "titlePadding": round(0.6 * font)}
    marks = {"size": area, "opacity": 1, "filled": True}
    # In grey, the two arms of a diverging scale would look the same.
    ordered = ["heatmap", "ramp", "ordinal", *["diverging"] * design.gray_only]
    config = {
        "background": colors["background"],
        "font": "Arial, Helvetica, sans-serif",
        "padding": round(0.7 * font),
        "view": {
            "stroke": None,
            "continuousWidth": design.plot[0],
            "discreteWidth": design.plot[0],
            "continuousHeight": design.plot[1],
            "step": 2 * font,
        },
        "title": {
            "fontSize": sizes["title-size"],
            "subtitleFontSize": font,
            "anchor": "start",
            "offset": round(0.8 * font),
        }
        | {"color": colors["text"], "subtitleColor": colors["text"]},
        "axis": guide
        | {"gridColor": colors["grid"], "gridWidth": sizes["grid-width"], "domainWidth": sizes["grid-width"]}
        | ({} if design.has_grid else {"grid": False})
        | {
            "domainColor": colors["axis"],
            "ticks": False,
            "labelPadding": round(0.5 * font),
            "labelSeparation": font / 2,
        },
        "axisQuantitative": {"tickCount": 5},
        "axisTemporal": {"tickCount": 5},
        "axisX": {"grid": False, "labelAngle": 0, "labelOverlap": True},
        "axisY": {"domain": False},
        "header": guide,
        "legend": guide
        | {
            "orient": "top",
            "titleOrient": "left",
            "labelOffset": round(0.35 * font),
            "symbolSize": area,
            "symbolStrokeWidth": sizes["line-width"],
        }
        | {"columnPadding": font, "offset": font, "gradientThickness": font, "gradientLength": 12 * font},
        "range": {"category": design.palette} | {name: {"scheme": "viridis"} for name in ordered},
        "scale": {"minSize": area / 4, "maxSize": 9 * area},
        "mark": {"color": first},
        "line": {"strokeWidth": sizes["line-width"], "strokeJoin": "round"},
        "rule": {"strokeWidth": sizes["grid-width"], "color": colors["text"]},
        "tick": {"thickness": sizes["line-width"], "opacity": 1},
        "text": {"fontSize": font, "color": colors["text"]},
        "point": marks,
        "circle": marks,
        "square": marks,
    }
    return {"config": config}


def matplotlib(design: Design) -> dict[str, Any]:
    points = {name: px * POINTS_PER_CSS_PX for name, px in design.sizes.items()}
    colors, font = design.colors, design.sizes["label-size"]
    paints, dashes = zip(*((paint[1:], (0, dash) if dash else "-") for paint, dash in design.series), strict=True)
    inches = [round((side + 5 * font) / CSS_PX_PER_INCH, 2) for side in design.plot]
    return {
        "figure.figsize": f"{inches[0]}, {inches[1]}",
        "figure.dpi": CSS_PX_PER_INCH * design.pixel_ratio,
        "figure.constrained_layout.use": True,
        **{f"figure.constrained_layout.{side}_pad": round(0.6 * font / CSS_PX_PER_INCH, 2) for side in "wh"},
        **dict.fromkeys(
            ("figure.facecolor", "axes.facecolor", "savefig.facecolor", "legend.facecolor"), colors["background"]
        ),
        **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), colors["text"]),
        "font.size": points["label-size"],
        "axes.titlesize": points["title-size"],
        "axes.titleweight": "bold",
        "axes.titlelocation": "left",
        "axes.titlepad": points["label-size"],
        "axes.edgecolor": colors["axis"],
        "axes.linewidth": points["grid-width"],
        **dict.fromkeys(
            ("axes.spines.top", "axes.spines.right", "axes.spines.left", "xtick.bottom", "ytick.left"), False
        ),
        **dict.fromkeys(("axes.labelpad", "xtick.major.pad", "ytick.major.pad"), points["label-size"] / 3),
        "axes.grid": design.has_grid,
        "axes.grid.axis": "y",
        "axes.axisbelow": True,
        "grid.color": colors["grid"],
        "grid.linewidth": points["grid-width"],
        "axes.prop_cycle": f"cycler('color', {list(paints)}) + cycler('linestyle', {list(dashes)})",
        "lines.linewidth": points["line-width"],
        "lines.markersize": points["mark-size"],
        "scatter.edgecolors": "none",
        "legend.edgecolor": "none",
        "legend.framealpha": 0.85,
        "legend.handlelength": 2.6,
        "legend.handletextpad": 0.4,
        "legend.columnspacing": 1.2,
    }


def css(design: Design) -> str:
    properties = {name: f"{px:g}px" for name, px in design.sizes.items()}
    properties |= {f"{name}-color": paint for name, paint in design.colors.items()}
    for index, (paint, dash) in enumerate(design.series, 1):
        lengths = " ".join(f"{part * design.sizes['line-width']:g}px" for part in dash)
        properties |= {f"series-{index}": paint, f"series-{index}-dash": lengths or "none"}
    lines = "".join(f"  --chart-{name}: {text};\n" for name, text in properties.items())
    return f"/* {design.about} */\n:root {{\n{lines}}}\n"


def tokens(design: Design) -> dict[str, Any]:
    """The Design Tokens Community Group format, version 2025.10."""

    def paint(text: str) -> dict[str, Any]:
        components = [round(part, 4) for part in color.parse(text)]
        return {"$type": "color", "$value": {"colorSpace": "srgb", "components": components, "hex": text}}

    def length(px: float) -> dict[str, Any]:
        return {"value": px, "unit": "px"}

    def stroke(dash: tuple[float, ...]) -> dict[str, Any]:
        style = {"dashArray": [length(part * design.sizes["line-width"]) for part in dash], "lineCap": "butt"}
        return {"$type": "strokeStyle", "$value": style if dash else "solid"}

    return {
        "$description": design.about,
        "size": {name: {"$type": "dimension", "$value": length(px)} for name, px in design.sizes.items()},
        "color": {name: paint(text) for name, text in design.colors.items()},
        "series": {str(index): paint(text) for index, (text, _) in enumerate(design.series, 1)},
        "dash": {str(index): stroke(dash) for index, (_, dash) in enumerate(design.series, 1)},
    }


FORMATS: dict[str, tuple[Callable[[Design], Any], str]] = {
    "vega-lite": (vega_lite, "vega-lite.json"),
    "matplotlib": (matplotlib, "mplstyle"),
    "css": (css, "css"),
    "tokens": (tokens, "tokens.json"),
}


def theme_file(target: str, design: Design) -> str:
    made = FORMATS[target][0](design)
    if target == "matplotlib":  # there, # starts a comment
        return f"# {design.about}\n" + "".join(f"{key}: {str(item).lstrip('#')}\n" for key, item in made.items())
    return made if isinstance(made, str) else json_text(made)


def theme(
    target: Target = "vega-lite",
    display: str = DEFAULT_DISPLAY,
    distance_cm: float | None = None,
    age: float | None = None,
    *,
    background: str = "#ffffff",
    displays: str | Path | None = None,
) -> Any:
    """A theme that passes the rules: `{"config": ...}` for Vega-Lite and Altair, a dictionary for
    `matplotlib.style.use`, CSS text, or a dictionary of design tokens.
    """
    if target not in FORMATS:
        raise InputError(f"unknown theme format {target!r}; choose from {', '.join(FORMATS)}")
    design = design_for(viewing_for(display, distance_cm, age, displays), color.parse(background))
    return FORMATS[target][0](warn_if_unmet(design))
