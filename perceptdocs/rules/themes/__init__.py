"""A setup's limits as a theme for other tools."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

from perceptdocs.data.displays import DEFAULT_DISPLAY
from perceptdocs.data.export import json_text
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.rules.canvas import Canvas, Given, canvas_for
from perceptdocs.rules.themes import css, ggplot2, mplstyle, plotly, tokens
from perceptdocs.rules.themes.design import Design, design_for, file_stem, warn_if_unmet
from perceptdocs.rules.themes.vega import vega_lite
from perceptdocs.rules.viewing import Viewing, viewing_for

__all__ = [
    "FORMATS",
    "Design",
    "design_for",
    "file_stem",
    "theme",
    "theme_canvas",
    "theme_file",
    "vega_lite",
    "warn_if_unmet",
]

ThemeFormat = Literal["vega-lite", "matplotlib", "css", "tokens", "ggplot2", "plotly", "powerpoint"]


def _deck(design: Design) -> bytes:
    from perceptdocs.rules.themes.powerpoint import deck  # python-pptx is slow to import

    return deck(design)


FORMATS: dict[str, tuple[Callable[[Design], Any], str]] = {
    "vega-lite": (vega_lite, "vega-lite.json"),
    "matplotlib": (mplstyle.style, "mplstyle"),
    "css": (css.sheet, "css"),
    "tokens": (tokens.document, "tokens.json"),
    "ggplot2": (ggplot2.script, "R"),
    "plotly": (plotly.template, "plotly.json"),
    "powerpoint": (_deck, "pptx"),
}


def theme_canvas(target: str, viewing: Viewing, canvas: Given = None, width: Given = None) -> Canvas:
    """A deck is drawn on a slide, unless it is told otherwise."""
    return canvas_for(viewing, "slide" if canvas is None and target == "powerpoint" else canvas, width)


def theme_file(target: str, design: Design) -> str | bytes:
    made = mplstyle.style_file(design) if target == "matplotlib" else FORMATS[target][0](design)
    return made if isinstance(made, str | bytes) else json_text(made)


def theme(
    target: ThemeFormat = "vega-lite",
    display: str = DEFAULT_DISPLAY,
    distance_cm: float | None = None,
    age: float | None = None,
    *,
    background: str = "#ffffff",
    displays: str | Path | None = None,
    canvas: str | float | None = None,
    width: str | float | None = None,
    grayscale: bool = False,
) -> Any:
    """A theme that passes the rules: `{"config": ...}` for Vega-Lite and Altair, a dictionary for
    `matplotlib.style.use`, CSS text, a dictionary of design tokens, R code for ggplot2, a template for Plotly,
    or the bytes of a PowerPoint deck.

    `canvas` is how wide the chart is drawn, such as "6.4in" or "slide", and `width` how wide it is shown,
    such as "85mm" or "60%". The theme's sizes are then those to draw with.
    """
    if target not in FORMATS:
        raise InputError(f"unknown theme format {target!r}; choose from {', '.join(FORMATS)}")
    viewing = viewing_for(display, distance_cm, age, displays, grayscale)
    design = design_for(viewing, color.parse(background), theme_canvas(target, viewing, canvas, width))
    return FORMATS[target][0](warn_if_unmet(design))
