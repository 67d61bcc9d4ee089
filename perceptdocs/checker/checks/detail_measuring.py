"""How visible a series is, in multiples of the threshold of detection."""

import math
from functools import lru_cache
from typing import NamedTuple

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.checks.detail_bars import as_one_shape
from perceptdocs.checker.model.scene import Element, over
from perceptdocs.data.catalog import value
from perceptdocs.models.color import Rgb, Rgba
from perceptdocs.models.mark_detection import LineOrDot
from perceptdocs.rules import ink as inks
from perceptdocs.rules.palette import hue_multiple
from perceptdocs.rules.viewing import Viewing

_MOST_CANDIDATES = 12  # of a longer series, only about so many marks are measured, with the likely strongest
_WIDEST_GAIN_PX = 20  # a mark that is wider still is no easier to see


class Measured(NamedTuple):
    multiple: float
    strongest: Element
    series: list[Element]
    pile: list[Element]
    """The cloud or bundle that the series is, or is part of. Empty if its marks are read one by one."""


class DetectionMark(NamedTuple):
    """A mark as the model of detection takes it, in CSS px."""

    shape: LineOrDot
    width: float
    length: float = math.inf


def measure(case: Case, series: list[Element], whole: list[Element]) -> Measured:
    """A series is as visible as its strongest mark, as the core of its pile, or as the shape that its bars make.

    `whole` has its marks on other backgrounds too, since neighbours add up whatever lies behind each.
    """
    multiples = {mark: _multiple(case.viewing, mark) for mark in _candidates(series)}
    strongest, pile = max(multiples, key=multiples.__getitem__), whole if case.clouds.is_pile(whole) else []
    together = pile_multiple(case, strongest, pile, clouds.typical_alpha(pile)) if pile else 0
    if multiples[strongest] < value("detail-visible.margin") and (shape := as_one_shape(series)):
        together = _multiple(case.viewing, shape)
    return Measured(max(multiples[strongest], together), strongest, series, pile)


def _candidates(series: list[Element]) -> list[Element]:
    def strength(element: Element) -> float:
        assert element.paint
        step = math.dist(over(element.paint, element.ground), element.ground)
        return step * min(element.thickness, _WIDEST_GAIN_PX) + element.outline_width

    if len(series) <= _MOST_CANDIDATES:
        return series
    return [max(series, key=strength), *series[:: len(series) // _MOST_CANDIDATES]]


def stimulus_of(element: Element) -> DetectionMark:
    if element.layer.kind == "point":
        return DetectionMark("dot", element.equal_disc)
    return DetectionMark("line", element.thickness, max(element.size, element.thickness))


def _multiple(viewing: Viewing, element: Element) -> float:
    """A mark shows by the better of its fill and its outline, on the better of the background and the data beneath."""
    whole = stimulus_of(element)
    parts = [(element.paint, whole)]
    if element.outline:
        stroke = element.outline_width
        ring_as_dot = 2 * math.sqrt(stroke * max(element.size - stroke, 0))
        parts.append((element.outline, whole._replace(width=stroke if whole.shape == "line" else ring_as_dot)))
    grounds = {element.ground, element.backdrop or element.ground}
    return max(_seen(viewing, paint, ground, part) for paint, part in parts if paint for ground in grounds)


@lru_cache(maxsize=4096)
def _seen(viewing: Viewing, paint: Rgba, ground: Rgb, stimulus: DetectionMark) -> float:
    ink = over(paint, ground)
    by_lightness = viewing.multiple(stimulus.width, ink, ground, stimulus.shape, stimulus.length)
    return max(by_lightness, hue_multiple(ink, ground, stimulus.width / viewing.css_px_per_deg, viewing))


def pile_multiple(case: Case, mark: Element, series: list[Element], alpha: float | None = None) -> float:
    """How visible the core of a bundle is; or a patch of a cloud, with the ink of its points spread over it."""
    assert mark.paint
    stimulus, alpha = stimulus_of(mark), alpha or mark.paint[3]
    if stimulus.shape == "dot":
        window = max(case.limits["min_mark_css_px"]["hue"], stimulus.width)
        alpha *= math.pi / 4 * (stimulus.width / window) ** 2
        stimulus, depth = DetectionMark("dot", window), clouds.pooled_count(series, [], window)
    else:
        depth = clouds.core_depth(series)
    return _seen(case.viewing, (*mark.paint[:3], 1 - (1 - alpha) ** depth), mark.ground, stimulus)


def is_as_faint_as_a_grid(case: Case, mark: Element) -> bool:
    """A stroke as wide as a point that shows its hue is a band, and is not taken for a gridline."""
    is_band = mark.thickness / case.viewing.css_px_per_deg >= value("color-distinct.smallest_point_deg")
    if mark.layer.kind != "line" or is_band or not mark.paint:
        return False
    grounds = {mark.ground, mark.backdrop or mark.ground}
    return all(inks.is_as_faint_as_a_grid(over(mark.paint, ground), ground) for ground in grounds)
