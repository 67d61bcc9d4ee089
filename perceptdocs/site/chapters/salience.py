"""Salience: matched ranges, in both directions."""

from typing import Any

from perceptdocs.data.catalog import palettes, table, value
from perceptdocs.data.displays import DEFAULT_DISPLAY, Display, presets
from perceptdocs.figures.charts import salience as charts
from perceptdocs.models import berg, color, color_difference, gfeller, healey
from perceptdocs.models.color_difference import Mark
from perceptdocs.rules.palette import pairs
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.drawing import add_charts

# Fewer levels leave room for larger steps.
SCALES = ((3, 4.0), (5, 2.0), (10, 1.0))
GENTLE_BLUES = ["#6f9fc8", "#5d8eb6", "#4b7da4"]


def make(displays: dict[str, Display]) -> ChapterOutput:
    levels = int(value("berg.levels"))
    matched = berg.colors(levels, 1)
    ends = [color.parse(css) for css in (matched[0], matched[-1])]
    node = Mark("point", value("berg.base_size_deg"))
    output = ChapterOutput()
    output.facts = {
        "matched": {
            "colors": matched,
            "diameters": berg.diameters(levels, 1).tolist(),
            "angles": berg.angles_deg(levels, 1).tolist(),
        },
        "background": berg.background(),
        "color_step_lab": berg.color_step_lab(),
        "deutan_span": float(color_difference.scores(ends, node, presets()[DEFAULT_DISPLAY], "deutan")[0, 1]),
        "wrap_factor": berg.HALF_TURN_DEG / ((levels - 1) * value("salience-balance.orientation_step_deg")),
        "guessing_error": berg.guessing_error(levels),
        "levels_in_right_angle": gfeller.clear_levels(),
        "scales": [{"factor": factor, **berg.balanced_ranges(count, factor)._asdict()} for count, factor in SCALES],
        "palettes": [_matched_sizes(paints) for paints in (GENTLE_BLUES, palettes()["viridis"]["colors"][::5])],
        "independence": table("feature_independence"),
    }
    add_charts(output, displays, charts.explorer(), charts.orientation_explorer())
    return output


def _matched_sizes(paints: list[str]) -> dict[str, Any]:
    palette, base_deg = [color.parse(css) for css in paints], value("berg.base_size_deg")
    return {
        "colors": paints,
        "factor": berg.palette_factor(palette),
        "grade": pairs(palette, Mark("point", base_deg), viewing_for())[0].grade,
        "diameters": berg.diameters_for_palette(palette, healey.floors()["luminance"].size_deg / base_deg),
    }
