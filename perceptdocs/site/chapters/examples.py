"""The failing and passing chart of every rule."""

from perceptdocs.data.displays import DEFAULT_DISPLAY, Display, presets
from perceptdocs.figures.charts import examples
from perceptdocs.figures.charts.example_data import climate_cells
from perceptdocs.models import color, cvd
from perceptdocs.rules import palette
from perceptdocs.rules.limits import advised_marks, limits_for
from perceptdocs.rules.palette_repair.review import MOST_COLORS
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.drawing import add_charts, add_cutting


def make(displays: dict[str, Display]) -> ChapterOutput:
    pairs = {"fail": examples.CONFUSED_COLORS, "pass": examples.SAFE_COLORS[:2]}
    viewing = viewing_for(presets()[DEFAULT_DISPLAY])
    limits = limits_for(viewing)
    *_, area = advised_marks(viewing, limits)
    output = ChapterOutput()
    output.facts = {
        "shortfall": examples.SHORTFALL,
        "merged_cells": examples.MERGED_CELLS,
        "speck_share": examples.SPECK_SHARE,
        "pale_line_alpha": examples.PALE_LINE_ALPHA,
        "cloud": {"share": examples.CLOUD_SHARE, "alpha": examples.CLOUD_ALPHA, "count": len(climate_cells())},
        "loud_color_factor": examples.LOUD_COLOR_FACTOR,
        "most_colors": MOST_COLORS,
        "few_levels": examples.FEW_LEVELS,
        "colors": pairs,
        "scores": {
            outcome: palette.pairs([color.parse(css) for css in pair], area, viewing)[0]._asdict()
            for outcome, pair in pairs.items()
        },
    }
    simulated = [
        examples.two_series(
            f"protan-{outcome}",
            f"Two stacked areas, as seen with red-blindness: {result}.",
            cvd.simulate_hex(pairs[outcome], "protan"),
        )
        for outcome, result in (("fail", "they merge into one olive shape"), ("pass", "one is blue and one is yellow"))
    ]
    charts = {chart.name: chart for chart in [*examples.examples(), *simulated, *map(examples.cloud, (False, True))]}
    add_charts(output, displays, *charts.values())
    output.facts["cuttings"] = {
        # Only a simulation shows what is wrong with the colours.
        name: add_cutting(output, charts[name.replace("color-distinct", "protan")], *cutting)
        for name, (_, cutting) in examples.EXAMPLES.items()
    }
    return output
