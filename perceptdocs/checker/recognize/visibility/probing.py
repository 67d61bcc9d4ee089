"""What the rendered pixels say: whether each thing shows, and what lies behind it."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import Point, box_area, corners_of, grown, inside, overlap
from perceptdocs.checker.model.scene import Element, over
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX
from perceptdocs.checker.recognize.visibility.places import border_of, places_on
from perceptdocs.checker.recognize.visibility.renderings import Pixel, Renderings, rgbs
from perceptdocs.data.catalog import value
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_THICK_LINE_PX, _LARGE_POINT_PX = 5, 8  # thinner lines and smaller points hide nothing that matters
_SMALLEST_SEARCHED_PX = 4  # a covered shape that is thicker is tried in several places, and a thinner in its middle
_CORNER_INSET = 0.1  # of a shape's thickness: its corners are tried so far in, clear of its smoothed edge
_PROBE_REACH_PX = 1.5  # of a rendering: a probe nearer to a shape's edge would lie partly beside it, and always show
_SEARCHED_ROWS = 5  # across a covered shape
_WORST_LETTERS = 0.4  # a label is as readable as this share of it, counted from its worst letter
_LIKE_PAGE = 0.03  # in RGB: dividing by a tint magnifies rounding so far
# Shares of a paint that get through what lies above it.
_LEAST_SHOWN = 0.02  # with less, it is hidden
_THINNEST_TINT = 0.5  # with less, a mark is covered, and not tinted
_UNDIMMED_MARK, _UNDIMMED_TEXT = 0.97, 0.99  # with more, only rounding has dimmed it


class _Sample(NamedTuple):
    point: Point
    behind: Rgb
    black: Rgb = color.BLACK
    through: float = 1.0


class Prober:
    def __init__(self, renderings: Renderings, elements: list[Element]) -> None:
        self.renderings = renderings
        self.places = {element: places_on(element) for element in elements}
        """For each element, some places where it shows."""
        letters = [renderings.pixel(point) for e in elements if e.kind == "text" for point in self.places[e]]
        dots = [e.index for e in elements if e.kind == "point" and e.thickness >= _LARGE_POINT_PX]
        self.scenery = {element.index for element in elements if _is_scenery(element)} | renderings.near(dots, letters)
        """The items that may lie behind other things, or hide them."""
        self.behind: dict[Element, list[Rgb]] = {}
        """The colours at those places, for marks that are no scenery."""
        self.beneath_tint: dict[Element, Rgb] = {}
        """For points that a translucent shape is drawn over, the colour beneath that."""

    def find_hidden(self) -> Claims:
        """The elements of which nothing shows. Text gets its backdrop, and its ink as it shows."""
        renderings, probed = self.renderings, self._probes()
        asking = [e for e, places in self.places.items() if places and (e in probed or e.index not in self.scenery)]
        pixels = {
            e: [pixel for _, pixel in probed[e]] if e in probed else [*map(renderings.pixel, self.places[e])]
            for e in asking
        }
        flat = [pixel for found in pixels.values() for pixel in found]
        indices = renderings.near(sorted(self.scenery), flat)
        behind = iter(rgbs(renderings.colors(renderings.render(indices), flat)))
        probes = [(element.index, pixel) for element in asking if element in probed for pixel in pixels[element]]
        black, through = renderings.try_paints(indices, probes) if probes else (np.zeros((0, 3)), np.zeros(0))
        tried, covered = zip(rgbs(black), through.tolist(), strict=True), []
        for element in asking:
            if element in probed:
                samples = [_Sample(point, next(behind), *next(tried)) for point, _ in probed[element]]
            else:
                samples = [_Sample(point, next(behind), through=element.item.veil) for point in self.places[element]]
            if (best := max(sample.through for sample in samples)) < _LEAST_SHOWN:
                covered.append(element)
                continue
            undimmed = [sample for sample in samples if sample.through >= best / 2]
            self.places[element] = [sample.point for sample in undimmed]
            if element.kind == "text":
                element.covered = sum(_is_lost(element, sample, best / 2) for sample in samples) / len(samples)
                _settle_text(element, undimmed, element in probed)
            else:
                self._settle_mark(element, undimmed)
        clipped = (element for element, places in self.places.items() if not places)
        found = claim(clipped, "left-out", "It lies off the page, or outside its clip.", places_on)
        return found | claim(covered, "left-out", "In a rendering, none of it shows.", Prober.find_hidden)

    def _probes(self) -> dict[Element, list[tuple[Point, Pixel]]]:
        """Pixels to try, for each element that something may hide. No two share one."""
        renderings, items = self.renderings, self.renderings.items
        top = np.zeros((renderings.height, renderings.width), dtype=np.min_scalar_type(len(items)))
        for index in sorted(self.scenery):
            top[renderings.window(grown(items[index].box, items[index].stroke_width / 2))] = index

        def is_under(element: Element, point: Point) -> bool:
            x, y = renderings.pixel(point)
            # The marks of one layer are judged together, so it does not matter if they hide each other.
            above = top.item(y, x)
            return above > element.index and (not element.stated or items[above].group.stated is not element.stated)

        probes: dict[Element, list[tuple[Point, Pixel]]] = {}
        taken, last = set[Pixel](), max(self.scenery, default=0)
        for element, points in self.places.items():
            item, is_solid = element.item, element.kind in ("area", "point")
            if not points or (element.index >= last and not item.is_masked and item.veil == 1):
                continue
            is_covered = any(is_under(element, point) for point in points)
            if is_covered and is_solid:
                corners = corners_of(grown(element.box, -_CORNER_INSET * element.thickness))
                is_covered = all(is_under(element, corner) for corner in corners)
            if is_covered or item.is_masked or (element.kind == "text" and item.veil < 1):
                if is_solid and element.thickness > _SMALLEST_SEARCHED_PX:
                    window = grown(overlap(element.box, item.clip), -_PROBE_REACH_PX / renderings.zoom)
                    points = (inside(border_of(element), window, _SEARCHED_ROWS) if box_area(window) else []) or points
                if found := [(p, pixel) for p in points if (pixel := _free(renderings.pixel(p), taken, renderings))]:
                    probes[element] = found
        return probes

    def _settle_mark(self, mark: Element, samples: list[_Sample]) -> None:
        item = mark.item
        if mark.index not in self.scenery:
            self.behind[mark] = [sample.behind for sample in samples]
            is_tinted = _THINNEST_TINT < samples[0].through < _UNDIMMED_MARK
            if is_tinted and mark.kind == "point" and item.veil == 1 and not item.is_masked:
                self.beneath_tint[mark] = _beneath(samples[0], self.renderings.page_color)
        if item.is_masked and mark.paint and (share := max(s.through for s in samples) / item.veil) < _UNDIMMED_MARK:
            mark.paint = (*mark.paint[:3], mark.paint[3] * share)


def _settle_text(label: Element, samples: list[_Sample], was_probed: bool) -> None:
    ink = partial(_ink, label, was_probed=was_probed)
    if len({sample[1:] for sample in samples}) > 1:
        samples = sorted(samples, key=lambda sample: color.wcag_ratio(ink(sample), sample.behind))
    worst = samples[int(_WORST_LETTERS * len(samples))]
    label.backdrop = worst.behind
    if worst.through < _UNDIMMED_TEXT and was_probed and label.paint:
        label.paint = (*ink(worst), 1.0)


def _ink(label: Element, sample: _Sample, was_probed: bool) -> Rgb:
    """The colour that a letter shows in."""
    paint = label.paint or label.outline or (0, 0, 0, 1)
    if not was_probed:
        return over(paint, sample.behind)
    red, green, blue = (dark + sample.through * part for dark, part in zip(sample.black, paint, strict=False))
    return color.blend((red, green, blue), sample.behind, paint[3] / label.item.veil)


def _is_lost(label: Element, sample: _Sample, undimmed: float) -> bool:
    """Whether a letter is hidden, or dimmed past reading while others show. The label's contrast leaves it out."""
    return sample.through < _LEAST_SHOWN or (
        sample.through < undimmed
        and color.wcag_ratio(_ink(label, sample, True), sample.behind) < value("text-legible.min_ratio")
    )


def _beneath(sample: _Sample, page_color: Rgb) -> Rgb:
    """The colour under whatever covers the sample."""
    (found,) = rgbs((np.subtract([sample.behind], sample.black) / sample.through).clip(0, 1))
    return page_color if math.dist(found, page_color) < _LIKE_PAGE else found


def _is_scenery(element: Element) -> bool:
    if element.kind == "point":
        return element.thickness > LARGEST_MARKER_PX or (
            element.form == "square" and element.thickness >= _LARGE_POINT_PX
        )
    return element.kind == "area" or (element.kind == "line" and element.thickness >= _THICK_LINE_PX)


def _free(pixel: Pixel, taken: set[Pixel], renderings: Renderings) -> Pixel | None:
    """A pixel at or beside this one that no other probe has, nor its right-hand neighbour."""
    x = max(min(pixel[0], renderings.width - 2), 0)
    for y in (pixel[1], pixel[1] - 1, pixel[1] + 1):
        if 0 <= y < renderings.height and taken.isdisjoint(pair := [(x, y), (x + 1, y)]):
            taken.update(pair)
            return x, y
    return None
