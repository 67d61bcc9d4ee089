"""Which of a scale's colours a reader has to tell apart."""

import math
from collections.abc import Callable
from functools import cache

from perceptdocs.checker.checks.color_scales import Use
from perceptdocs.checker.model.geometry import grown, touches
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.scene import Element, is_gray
from perceptdocs.checker.recognize.ramps import is_even_ramp
from perceptdocs.data.catalog import value
from perceptdocs.models.color import Rgb

_SAME_HUE = 0.04  # in RGB, at full brightness: light and shade leave a colour nearer than this to itself
_FACE_GAP_PX = 1.5  # the faces of one solid adjoin, but for their outlines
_FEWEST_SHADES = 3  # two shades of one hue may be two series
_MOST_FACES = 200  # to try; more would take long


def comparison_test(use: Use) -> Callable[[Rgb, Rgb], bool]:
    """A test of whether two colours stand for different things, in one legend or else in one panel."""
    scale, series = use
    is_explained = scale.has_legend or bool(scale.colors)
    is_stated = any(marks[0].layer.mark_name for marks in series.values())
    is_one_ramp = not (is_explained or is_stated) and is_even_ramp(series.keys())
    steps = {paint: index / (len(scale.ramp) - 1) for index, paint in enumerate(scale.ramp)}

    @cache
    def panels_of(paint: Rgb) -> set[Panel | None]:
        return {mark.panel for mark in series[paint]}

    def are_compared(first: Rgb, second: Rgb) -> bool:
        if first != second and first in steps and second in steps:
            return abs(steps[first] - steps[second]) >= value("color-distinct.ordered_separation")
        if is_explained or is_stated:
            return True
        are_together = not panels_of(first).isdisjoint(panels_of(second))
        return are_together and not is_one_ramp and not _are_faces(first, second, series)

    return are_compared


def is_shading(use: Use) -> bool:
    """Whether the colours of slanted faces are one colour under more light and less, as on a 3-D surface."""
    if use.scale.has_legend or all(mark.form == "square" or mark.kind != "area" for mark in use.elements):
        return False
    hues = [paint for paint in use.series if not is_gray(paint)]
    return (
        not use.elements[0].layer.mark_name
        and len(hues) >= _FEWEST_SHADES
        and all(_have_one_hue(hues[0], paint) for paint in hues)
    )


def _have_one_hue(first: Rgb, second: Rgb) -> bool:
    bright = [[part / (max(paint) or 1) for part in paint] for paint in (first, second)]
    return math.dist(*bright) < _SAME_HUE


def _are_faces(first: Rgb, second: Rgb, series: dict[Rgb, list[Element]]) -> bool:
    """Whether two shades of one hue adjoin, as the top and the side of a 3-D bar or pie do."""
    ones, others = (series[paint][:_MOST_FACES] for paint in (first, second))
    faces = [*ones, *others]
    if is_gray(first) or not _have_one_hue(first, second) or any(face.kind != "area" for face in faces):
        return False
    is_slanted = any(face.form != "square" for face in faces)
    return is_slanted and any(touches(grown(one.box, _FACE_GAP_PX), other.box) for one in ones for other in others)
