"""The failing and passing chart of every rule."""

from perceptdocs.data.displays import Display
from perceptdocs.figures.charts import examples
from perceptdocs.models import color, color_difference, cvd
from perceptdocs.site.drawing import add_charts
from perceptdocs.site.part import Part


def make(displays: dict[str, Display]) -> Part:
    pairs = {"fail": examples.CONFUSED_COLORS, "pass": examples.SAFE_COLORS[:2]}
    part = Part()
    part.facts = {
        "shortfall": examples.SHORTFALL,
        "loud_color_factor": examples.LOUD_COLOR_FACTOR,
        "few_levels": examples.FEW_LEVELS,
        "colors": pairs,
        "scores": {
            outcome: color_difference.pairs([color.parse(css) for css in pair], 0)[0]._asdict()
            for outcome, pair in pairs.items()
        },
    }
    simulated = [
        examples.two_series(
            f"protan-{outcome}",
            f"The same two lines with protanopia: {result}.",
            cvd.simulate_hex(pairs[outcome], "protan"),
        )
        for outcome, result in (("fail", "both are the same olive"), ("pass", "one is blue and one is yellow"))
    ]
    add_charts(part, displays, *examples.examples(), *simulated)
    return part
