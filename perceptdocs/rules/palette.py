"""Which colours of a scale a reader must tell apart, and which of them collapse."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from perceptdocs.data.catalog import palettes, value
from perceptdocs.models import bands, color, color_difference
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import Pair
from perceptdocs.rules.limits import limits_for
from perceptdocs.rules.viewing import Viewing

ScaleKind = Literal["categorical", "ordered", "diverging"]


def pairs_that_matter(colors: Sequence[Rgb], size_deg: float, kind: ScaleKind) -> list[Pair]:
    """Closest first.

    Every two categories must differ. Along an ordered scale neighbours may blend, but values far
    apart may not; on a diverging one that includes the two arms, which mean opposite things.
    """
    found = color_difference.pairs(colors, size_deg)
    if kind == "categorical":
        return found
    apart = value("color-distinct.ordered_separation") * (len(colors) - 1)
    return [pair for pair in found if pair.second - pair.first >= apart]


def collapsing_pairs(colors: Sequence[Rgb], size_deg: float, kind: ScaleKind) -> list[Pair]:
    return [
        pair for pair in pairs_that_matter(colors, size_deg, kind) if pair.score < value("color-distinct.min_score")
    ]


@lru_cache(maxsize=64)
def safe_palette(viewing: Viewing, background: Rgb) -> list[str]:
    """The Okabe-Ito colours that show on this background as the setup's lines and marks."""
    limits = limits_for(viewing, background)
    sizes: dict[bands.Shape, float] = {"line": limits["line"]["width_css_px"], "dot": limits["min_mark_css_px"]["hue"]}
    margin = value("detail-visible.margin")
    # Black stands for the ink, which is white on a dark background.
    candidates = [limits["ink"] if css == "#000000" else css for css in palettes()["okabe-ito"]["colors"]]
    visible = [
        css
        for css in candidates
        if all(viewing.multiple(px, color.parse(css), background, shape) >= margin for shape, px in sizes.items())
    ]
    return visible or [limits["ink"]]
