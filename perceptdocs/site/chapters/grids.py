"""Gridlines: the contrast metrics, and the default grids of common tools."""

from typing import Any

from perceptdocs.data.catalog import table, value
from perceptdocs.data.displays import Display
from perceptdocs.figures.charts.grids import explorer
from perceptdocs.models import color, stone
from perceptdocs.models.color import WHITE, Rgb
from perceptdocs.rules.ink import alpha_for_wcag
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.drawing import add_charts

SRGB_GAMMA = 2.2


def make(displays: dict[str, Display]) -> ChapterOutput:
    gamma = value("stone.gamma")
    output = ChapterOutput()
    output.facts = {
        "metrics": [
            {"alpha": alpha, "michelson": stone.michelson(alpha, gamma), "weber": stone.weber(alpha, gamma)}
            | _measures(stone.opaque_color(alpha, WHITE), WHITE)
            for alpha in (value(f"grid-strength.{name}_alpha") for name in ("usable", "safe", "fence"))
        ],
        "srgb_gamma": SRGB_GAMMA,
        "safe_at_srgb": stone.alpha_at_gamma(value("grid-strength.safe_alpha"), gamma, SRGB_GAMMA),
        "wcag_alpha": alpha_for_wcag(value("grid-strength.wcag_graphics_ratio"), WHITE),
        "defaults": [],
    }
    viewing = viewing_for(displays["desktop"])
    for row in table("default_grids"):
        line, background = color.parse(row["color"]), color.parse(row["background"])
        multiple = viewing.multiple(row["width_css_px"], line, background)
        output.facts["defaults"].append(row | _measures(line, background) | {"multiple": multiple})
    add_charts(output, displays, explorer())
    return output


def _measures(line: Rgb, background: Rgb) -> dict[str, Any]:
    return {
        "color": color.to_hex(line),
        "equivalent_alpha": stone.equivalent_alpha(line, background),
        "lightness": stone.lightness_difference(line, background),
        "wcag_ratio": color.wcag_ratio(line, background),
    }
