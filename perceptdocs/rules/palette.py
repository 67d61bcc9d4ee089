"""Which colours a reader must tell apart, and which of them are too close."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.models import color_difference
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import Mark
from perceptdocs.models.color_order import is_cyclic, order_of
from perceptdocs.rules.viewing import Viewing

ScaleKind = Literal["categorical", "ordered", "diverging"]
Grade = Literal["error", "warning", "pass"]
GRADES: tuple[Grade, ...] = ("error", "warning", "pass")
# Tritanopia is so rare that it only ever warns, and has no margin.
COMMON_VISIONS = ("normal", "protan", "deutan")


class Pair(NamedTuple):
    grade: Grade
    score: float
    """Their distance in noticeable differences, with the vision that decides the grade."""
    required: float
    first: int
    second: int
    vision: str


def margin(oldest_age: float) -> float:
    """The score under which a pair gets a warning."""
    ages, margins = ([value(f"color-distinct.{end}_{name}") for end in ("young", "old")] for name in ("age", "margin"))
    return float(np.interp(oldest_age, ages, margins))


def pairs(colors: Sequence[Rgb], mark: Mark, viewing: Viewing) -> list[Pair]:
    """Every pair of the colours with its grade, worst first."""
    least, safe = value("color-distinct.min_score"), margin(viewing.age)
    *common, rare = color_difference.scores_by_vision(colors, mark, viewing.display, (*COMMON_VISIONS, "tritan"))
    worst, who, tritan = np.min(common, axis=0).tolist(), np.argmin(common, axis=0).tolist(), rare.tolist()

    def graded(i: int, j: int) -> Pair:
        score, vision = worst[i][j], COMMON_VISIONS[who[i][j]]
        if score < least:
            return Pair("error", score, least, i, j, vision)
        if tritan[i][j] < least:
            return Pair("warning", tritan[i][j], least, i, j, "tritan")
        return Pair("warning" if score < safe else "pass", score, safe, i, j, vision)

    found = (graded(i, j) for j in range(len(colors)) for i in range(j))
    return sorted(found, key=lambda pair: (GRADES.index(pair.grade), pair.score, pair.first, pair.second))


def pairs_that_matter(colors: Sequence[Rgb], mark: Mark, viewing: Viewing, kind: ScaleKind) -> list[Pair]:
    """The pairs that a reader of this kind of scale must tell apart, worst first.

    Every two categories must differ. Along an ordered scale neighbours may blend, but values far
    apart may not; on a diverging one that includes the two arms, which mean opposite things.
    On a cyclic one that turns once in lightness, the two ends are neighbours.
    """
    steps = len(colors) - 1
    apart = 0 if kind == "categorical" else value("color-distinct.ordered_separation") * steps
    wraps = kind != "categorical" and is_cyclic(colors) and order_of(colors).course == "diverging"
    furthest = steps - apart if wraps else steps
    return [pair for pair in pairs(colors, mark, viewing) if apart <= pair.second - pair.first <= furthest]


@lru_cache(maxsize=4096)
def hue_multiple(ink: Rgb, ground: Rgb, size_deg: float, viewing: Viewing) -> float:
    """How well a mark stands out by its colour, for the reader who sees it worst. Small marks get no credit."""
    if (mark := Mark("point", size_deg)).is_held:
        return 0.0
    scores = color_difference.scores_by_vision([ink, ground], mark, viewing.display, (*COMMON_VISIONS, "tritan"))
    *common, tritan = map(float, scores[:, 0, 1])
    return min(*common, max(tritan, value("color-distinct.min_score")))
