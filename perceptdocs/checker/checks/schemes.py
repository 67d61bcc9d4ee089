"""A better colour scheme for an ordered scale, that keeps what its colours meant."""

from collections.abc import Sequence

import numpy as np

from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.checks.color_scales import Use, typical_mark
from perceptdocs.checker.model.remedy import RecolorScale
from perceptdocs.checker.model.scene import MOST_CATEGORIES
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.checker.recognize.ramps import chained
from perceptdocs.data.catalog import palettes
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_order import is_cyclic, order_of
from perceptdocs.rules.palette import pairs_that_matter
from perceptdocs.rules.wording import listed

_MOST_STOPS = 11  # one for each tenth of a scale, and its end
_NEUTRAL_CHROMA = 15  # in CIELAB: the middle of a diverging scale has less, and the ends of its arms have more
_RED_ARM = (0.1, 0.25, 0.5)  # of the way along red-blue: even steps in lightness, from black to its white
_NAMES = {"viridis": "viridis", "red-blue": "a scale between red and blue, through white"}


def stops_of(paints: Sequence[Rgb], most: int = _MOST_STOPS) -> list[Rgb]:
    return [paints[round(index)] for index in np.linspace(0, len(paints) - 1, min(len(paints), most))]


def _along(stops: Sequence[Rgb], shares: Sequence[float]) -> list[Rgb]:
    parts = [np.interp(shares, np.linspace(0, 1, len(stops)), part) for part in np.transpose(stops)]
    return [color.parse(color.to_hex(paint)) for paint in np.transpose(parts)]


def _sampled(name: str, shares: Sequence[float]) -> list[Rgb]:
    return _along([color.parse(css) for css in palettes()[name]["colors"]], shares)


def _is_backwards(name: str, paints: Sequence[Rgb]) -> bool:
    """Whether the scheme must be reversed for its ends to look most like the old ones, so that red stays hot."""
    old, new = (color.lab_from_srgb([ends[0], ends[-1]]) for ends in (paints, _sampled(name, [0, 1])))
    return bool((old[1] - old[0]) @ (new[1] - new[0]) < 0)


def _middle_of(paints: Sequence[Rgb], middle: float | None) -> int | None:
    """The colour at which a diverging scale's arms meet, even if it is off centre or no lighter than they are."""
    order = order_of(paints, middle)
    if order.course == "diverging":
        return order.turns[0]
    chromas = np.hypot(*color.lab_from_srgb(paints)[:, 1:].T)
    has_arms = chromas.min() < _NEUTRAL_CHROMA < min(chromas[0], chromas[-1])
    return int(chromas.argmin()) if has_arms and order.course in ("off-center", "flat") else None


def _advise_cycle(case: Case, verdict: Verdict, use: Use) -> None:
    """The arms of red-blue, joined by black."""
    red, blue = (_sampled("red-blue", shares) for shares in (_RED_ARM, [1 - share for share in _RED_ARM[::-1]]))
    stops = [*blue, color.BLACK, *red]
    mark, steps = typical_mark(use.elements, case), _along(stops, np.linspace(0, 1, _MOST_STOPS).tolist())
    names = tuple(map(color.to_hex, stops))
    verdict.fix = (
        f"The scale is cyclic. If the values wrap around too, run it through {', '.join(names)}"
        + ", on larger marks" * (pairs_that_matter(steps, mark, case.viewing, "ordered")[0].grade != "pass")
        + ". If they do not, use viridis."
    )
    verdict.remedy = RecolorScale(names, False, "", False)


def advise_scheme(case: Case, verdict: Verdict, use: Use, paints: Sequence[Rgb]) -> None:
    """`paints` are the scale's colours in order, or empty if that is unknown. The advice is tried on its own marks."""
    is_gray = case.viewing.display.gray_only  # two arms, or two ways round, would then look the same
    if paints and is_cyclic(paints) and not is_gray and not use.scale.is_stepped:
        _advise_cycle(case, verdict, use)
        return
    likely = paints or chained(list(use.series))
    turn = _middle_of(likely, use.scale.middle if use.scale.colors else None) if likely else None
    is_diverging = use.scale.states_middle or turn is not None
    has_arms = is_diverging and not is_gray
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
    verdict.fix += " In grey, the arms of a diverging scale look alike, so mark its middle." * (
        is_diverging and is_gray
    )
    verdict.remedy = RecolorScale(tuple(classes), is_stepped, name, backwards)
