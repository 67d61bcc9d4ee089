"""The failing and passing chart of every rule."""

from perceptdocs.data.displays import DEFAULT_DISPLAY, Display, presets
from perceptdocs.figures.charts import examples
from perceptdocs.models import color, cvd
from perceptdocs.models.color_difference import Mark
from perceptdocs.rules import palette
from perceptdocs.rules.limits import limits_for
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.drawing import add_charts
from perceptdocs.site.part import Part


def make(displays: dict[str, Display]) -> Part:
    pairs = {"fail": examples.CONFUSED_COLORS, "pass": examples.SAFE_COLORS[:2]}
    viewing = viewing_for(presets()[DEFAULT_DISPLAY])
    line = Mark("line", limits_for(viewing)["line"]["width_css_px"] / viewing.css_px_per_deg)
    part = Part()
    part.facts = {
        "shortfall": examples.SHORTFALL,
        "loud_color_factor": examples.LOUD_COLOR_FACTOR,
        "few_levels": examples.FEW_LEVELS,
        "colors": pairs,
        "scores": {
            outcome: palette.pairs([color.parse(css) for css in pair], line, viewing)[0]._asdict()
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
