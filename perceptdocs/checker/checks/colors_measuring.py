"""How far apart colours look, and to whom."""

from dataclasses import replace

import numpy as np

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.model.scene import Element
from perceptdocs.data.catalog import value
from perceptdocs.models import color_difference
from perceptdocs.models.arrays import Floats
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import VISIONS, Mark
from perceptdocs.rules import palette
from perceptdocs.rules.palette import Pair


def plain_scores(case: Case, paints: list[Rgb], mark: Mark) -> Floats:
    """The colours' scores as the author meant them: with normal vision, and in colour."""
    return color_difference.scores(paints, mark, replace(case.viewing.display, gray_only=False), "normal")


def peak_opacity(case: Case, series: list[Element]) -> float:
    """The most opacity that a series reaches: in one mark, or where the marks of a cloud or a bundle pile up."""
    single = max((element.paint or (0, 0, 0, 1))[3] for element in series)
    kinds = [[e for e in series if e.layer.kind == kind] for kind in ("point", "line")] if single < 1 else []
    piles = (marks for marks in kinds if case.clouds.is_pile(marks))
    return max([single, *map(clouds.piled_alpha, piles)])


def clearly_different_pairs(case: Case, paints: list[Rgb], mark: Mark) -> list[Pair]:
    """Without a scale, only colours that plainly differ with normal vision surely mean different things."""
    plain = plain_scores(case, paints, mark)
    far = max(value("color-distinct.clearly_different"), value("color-distinct.ordered_separation") * plain.max())
    return [pair for pair in palette.pairs(paints, mark, case.viewing) if plain[pair.first, pair.second] >= far]


def worst_vision(case: Case, pair: Pair, paints: list[Rgb], mark: Mark) -> str:
    """The vision that fails a pair worst; but normal vision, wherever that fails it too."""
    plain = color_difference.scores([paints[pair.first], paints[pair.second]], mark, case.viewing.display, "normal")
    return VISIONS["normal" if plain[0, 1] < pair.required else pair.vision]


def gravest(pairs: list[Pair]) -> list[Pair]:
    return [pair for pair in pairs if pair.grade == pairs[0].grade]


def lost_visions(case: Case, pairs: list[Pair], paints: list[Rgb], mark: Mark) -> tuple[set[str], set[str]]:
    """The common visions with which any of the pairs looks alike, and those with which any is close."""
    found = color_difference.scores_by_vision(paints, mark, case.viewing.display, palette.COMMON_VISIONS)
    least = np.min([found[:, pair.first, pair.second] for pair in pairs], axis=0)

    def under(score: float) -> set[str]:
        return {vision for vision, own in zip(palette.COMMON_VISIONS, least, strict=True) if own < score}

    return under(value("color-distinct.min_score")), under(palette.margin(case.viewing.age))
