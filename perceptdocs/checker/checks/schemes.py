"""A better colour scheme for an ordered scale, that keeps what its colours meant."""

from collections.abc import Sequence

import numpy as np

from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.checks.color_scales import Use, typical_mark
from perceptdocs.checker.model.remedy import RecolorScale
from perceptdocs.checker.model.scene import MOST_CATEGORIES
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.data.catalog import palettes
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_order import order_of
from perceptdocs.rules.palette import pairs_that_matter
from perceptdocs.rules.wording import listed

_MOST_STOPS = 11  # one for each tenth of a scale, and its end
_NAMES = {"viridis": "viridis", "red-blue": "a scale between red and blue, through white"}


def stops_of(paints: Sequence[Rgb], most: int = _MOST_STOPS) -> list[Rgb]:
    return [paints[round(index)] for index in np.linspace(0, len(paints) - 1, min(len(paints), most))]


def _sampled(name: str, shares: Sequence[float]) -> list[Rgb]:
    stops = np.array([color.parse(css) for css in palettes()[name]["colors"]])
    parts = [np.interp(shares, np.linspace(0, 1, len(stops)), part) for part in stops.T]
    return [color.parse(color.to_hex(paint)) for paint in np.transpose(parts)]


def _is_backwards(name: str, paints: Sequence[Rgb]) -> bool:
    """Whether the scheme must be reversed for its ends to look most like the old ones, so that red stays hot."""
    old, new = (color.lab_from_srgb([ends[0], ends[-1]]) for ends in (paints, _sampled(name, [0, 1])))
    return bool((old[1] - old[0]) @ (new[1] - new[0]) < 0)


def advise_scheme(case: Case, verdict: Verdict, use: Use, paints: Sequence[Rgb]) -> None:
    """`paints` are the scale's colours in order, or empty if that is unknown. The advice is tried on its own marks."""
    order = order_of(paints, use.scale.middle if use.scale.colors else None) if paints else None
    turn = order.turns[0] if order and order.course == "diverging" else None
    # In grey, two arms would look the same.
    has_arms = (use.scale.states_middle or turn is not None) and not case.viewing.display.gray_only
    name, is_stepped = "red-blue" if has_arms else "viridis", use.scale.is_stepped and len(paints) > 1
    backwards = bool(paints) and _is_backwards(name, paints)
    shares = np.linspace(0, 1, len(paints) if is_stepped else len(palettes()[name]["colors"]))
    if is_stepped and has_arms and turn is not None:  # the pale class stays where it was
        shares = 0.5 + (np.arange(len(paints)) - turn) / max(turn, len(paints) - 1 - turn) / 2
    better = _sampled(name, (1 - shares if backwards else shares).tolist())
    classes = [color.to_hex(paint) for paint in better]
    mark = typical_mark(use.elements, case)
    passes = pairs_that_matter(stops_of(better), mark, case.viewing, "ordered")[0].grade == "pass"
    if not passes:
        verdict.fix = f"Here even the steps of {_NAMES[name]} are close. Use it with larger marks, or add labels."
    elif is_stepped and len(classes) <= MOST_CATEGORIES:
        verdict.fix = f"Use {listed(classes, len(classes))}, which are steps of {_NAMES[name]}."
    else:
        verdict.fix = f"Use {_NAMES[name]}."
    verdict.remedy = RecolorScale(tuple(classes), is_stepped, name, backwards)
