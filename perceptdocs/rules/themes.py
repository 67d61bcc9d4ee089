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
from perceptdocs.models.color_difference import Mark
from perceptdocs.rules.canvas import CSS_PX_PER_INCH, POINTS_PER_CSS_PX
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.limits import limits_for, version_record
from perceptdocs.rules.series import DASHES, padded
from perceptdocs.rules.viewing import Viewing, viewing_for
from perceptdocs.rules.wording import distance

Target = Literal["vega-lite", "matplotlib", "css", "tokens"]
_TOOL_COLORS = 10


@dataclass(frozen=True)
class Design:
    """What every format says. Sizes are CSS px."""

    about: str
    sizes: dict[str, float]
    colors: dict[str, str]
    palette: list[str]
    cycle: list[str]
    """The palette and spare colours, since the tools' own have ten, and two series must not come to share one."""
    by_color_alone: int
    """How many lines need no dash."""
    has_grid: bool
    gray_only: bool
    plot: tuple[int, int]
    screen: tuple[float, float]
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
    line = Mark("line", limits["line"]["width_css_px"] / viewing.css_px_per_deg)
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
        cycle=padded(limits["series"]["colors"], _TOOL_COLORS, viewing, background, line),
        by_color_alone=limits["series"]["by_color_alone"]["line"],
        has_grid=has_grid,
        gray_only=display.gray_only,
        plot=(round(width), round(max(4 * font, min(0.6 * width, screen[1] - 10 * font)))),
        screen=screen,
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
    """Each `max` holds Vega-Lite's own default, which a theme may raise but not lower."""
    sizes, colors = design.sizes, design.colors
    font, area, first = max(11, sizes["label-size"]), sizes["mark-size"] ** 2, design.palette[0]
    guide = {"labelFontSize": font, "titleFontSize": font, "labelColor": colors["text"], "titleColor": colors["text"]}
    guide |= {"titleFontWeight": "normal", "labelLimit": 18 * font, "titlePadding": round(0.6 * font)}
    marks = {"size": max(30, area), "opacity": 1}
    width, height = (
        max(side, min(300, round(room - 10 * font))) for side, room in zip(design.plot, design.screen, strict=True)
    )
    # Only a continuous axis can spare labels. Categories get a step each, and Vega-Lite turns their names.
    continuous = {"tickCount": 5, "labelSeparation": font / 2}
    # A legend stays at the side, where any number of entries fits, unless the screen is too narrow for that.
    beside = round(design.screen[0] - 14 * font)
    on_top = {} if beside >= 300 else {"orient": "top", "columns": max(1, width // (8 * font))}
    width = width if on_top else min(width, beside)
    # In grey, the two arms of a diverging scale would look the same. Heatmaps keep Vega-Lite's own scheme,
    # whose steps outlast those of viridis in a lit room.
    ordered = ["ramp", "ordinal", *["diverging"] * design.gray_only]
    config = {
        "background": colors["background"],
        "font": "Arial, Helvetica, sans-serif",
        "padding": round(0.7 * font),
        "view": {"stroke": None, "continuousWidth": width, "continuousHeight": height, "step": 2 * font},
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
    return {"config": config}


def matplotlib(design: Design) -> dict[str, Any]:
    """Each `max` holds matplotlib's own default, which a theme may raise but not lower."""
    least = {"label-size": 10, "title-size": 12, "line-width": 1.5, "grid-width": 0.8, "mark-size": 6}
    points = {name: max(design.sizes[name] * POINTS_PER_CSS_PX, default) for name, default in least.items()}
    colors, font = design.colors, design.sizes["label-size"]
    paints, styles = [paint[1:] for paint in design.cycle], [(0, dash) if dash else "-" for _, dash in design.series]
    dashes = (2 * styles)[: len(paints)]
    inches = [
        round(max((side + 5 * font) / CSS_PX_PER_INCH, min(default, room / CSS_PX_PER_INCH - 0.01)), 2)
        for side, default, room in zip(design.plot, (6.4, 4.8), design.screen, strict=True)
    ]
    # Arrows lie on the background, and hatching in the same colour lies on bars.
    first = color.parse(design.palette[0])
    edge = max(colors["text"], colors["axis"], key=lambda paint: color.wcag_ratio(color.parse(paint), first))
    boxes = [f"boxplot.{part}props" for part in ("box", "whisker", "cap", "flier", "median", "mean")]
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
        **dict.fromkeys(("axes.spines.top", "axes.spines.right"), False),
        **dict.fromkeys(("xtick.color", "ytick.color"), colors["axis"]),
        **{f"{axis}tick.{kind}.width": points["grid-width"] for axis in "xy" for kind in ("major", "minor")},
        **dict.fromkeys(("axes.labelpad", "xtick.major.pad", "ytick.major.pad"), points["label-size"] / 3),
        "axes.grid": design.has_grid,
        "axes.grid.axis": "y",
        "axes.axisbelow": True,
        # The outermost marks need room, or the edge of the plot cuts them.
        **{
            f"axes.{axis}margin": round(max(0.05, 0.75 * design.sizes["mark-size"] / side), 2)
            for axis, side in zip("xy", design.plot, strict=True)
        },
        "grid.color": colors["grid"],
        "grid.linewidth": points["grid-width"],
        "axes.prop_cycle": f"cycler('color', {paints}) + cycler('linestyle', {dashes})",
        "lines.linewidth": points["line-width"],
        "lines.markersize": points["mark-size"],
        "scatter.edgecolors": "none",
        # matplotlib draws all of these in black, and one point wide.
        **{f"{box}.color": colors["text"] for box in boxes[:4]},
        "patch.edgecolor": edge,
        "boxplot.flierprops.markeredgecolor": colors["text"],
        **{f"{box}.linewidth": points["line-width"] for box in boxes},
        **dict.fromkeys(("lines.markeredgewidth", "boxplot.flierprops.markeredgewidth"), points["line-width"]),
        **dict.fromkeys(("patch.linewidth", "hatch.linewidth"), max(1, points["grid-width"])),
        **{f"boxplot.{part}props.markersize": points["mark-size"] for part in ("flier", "mean")},
        **{f"axes3d.{axis}axis.panecolor": "none" for axis in "xyz"},
        "legend.edgecolor": "none",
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
