"""Which colours of a scale a reader must tell apart, and which of them collapse."""

from collections.abc import Sequence
from typing import Literal

from perceptdocs.data.catalog import value
from perceptdocs.models import color_difference
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import Pair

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
