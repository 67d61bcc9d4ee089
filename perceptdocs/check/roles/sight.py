"""What the rendered pixels say: whether each thing shows, and what lies behind it."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from perceptdocs.check.geometry import (
    Point,
    along,
    bounds_of,
    box_area,
    center_of,
    corners_of,
    gap_to,
    grown,
    holds,
    inside,
    overlap,
)
from perceptdocs.check.readers.drawing import Shape, Text
from perceptdocs.check.roles.canvas import Canvas, Pixel
from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, over
from perceptdocs.data.catalog import value
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_SAMPLES = 9
_THICK_LINE_PX, _LARGE_POINT_PX = 5, 8
_LEAST_SHOWN, _LEAST_OF_LETTER = 0.02, 0.15
_WORST_LETTERS = 0.4  # a label is as readable as this share of it, counted from its worst letter
_LIKE_GROUND = 0.25


class _Sample(NamedTuple):
    point: Point
    behind: Rgb
    black: Rgb = color.BLACK
    through: float = 1.0


class Sight:
    def __init__(self, canvas: Canvas, pieces: list[Piece]) -> None:
        self.canvas = canvas
        for piece in pieces:
            piece.samples = _places(piece)
        self.pieces = [piece for piece in pieces if piece.samples]
        letters = [canvas.pixel(point) for piece in pieces if piece.kind == "text" for point in piece.samples]
        dots = [p.index for p in pieces if p.kind == "point" and p.element.thickness >= _LARGE_POINT_PX]
        self.scenery = {piece.index for piece in pieces if _is_scenery(piece)} | canvas.near(dots, letters)
        """What may lie behind other things, or hide them."""
        self._behind: dict[Piece, list[Rgb]] = {}
        self._beneath_tint: dict[Piece, Rgb] = {}

    def shown(self) -> list[Piece]:
        """Those of which something shows. Text gets its backdrop, and its ink as it shows."""
        canvas, probed = self.canvas, self._probes()
        asking = [p for p in self.pieces if p in probed or p.index not in self.scenery]
        pixels = {
            p: [pixel for _, pixel in probed[p]] if p in probed else [*map(canvas.pixel, p.samples)] for p in asking
        }
        flat = [pixel for found in pixels.values() for pixel in found]
        indices = canvas.near(sorted(self.scenery), flat)
        behind = iter(_rgbs(canvas.colors(canvas.render(indices), flat)))
        probes = [(piece.index, pixel) for piece in asking if piece in probed for pixel in pixels[piece]]
        black, through = canvas.try_paints(indices, probes) if probes else (np.zeros((0, 3)), np.zeros(0))
        tried, hidden = zip(_rgbs(black), through.tolist(), strict=True), set()
        for piece in asking:
            if piece in probed:
                samples = [_Sample(point, next(behind), *next(tried)) for point, _ in probed[piece]]
            else:
                samples = [_Sample(point, next(behind), through=piece.item.veil) for point in piece.samples]
            if (best := max(sample.through for sample in samples)) < _LEAST_SHOWN:
                hidden.add(piece)
                continue
            undimmed = best / 2
            if piece.kind == "text":
                piece.element.covered = sum(_is_lost(piece, sample, undimmed) for sample in samples) / len(samples)
            self._settle(piece, [sample for sample in samples if sample.through >= undimmed], piece in probed)
        return [piece for piece in self.pieces if piece not in hidden]

    def _probes(self) -> dict[Piece, list[tuple[Point, Pixel]]]:
        """Pixels to try, for each piece that something may hide. No two share one."""
        canvas, items = self.canvas, self.canvas.drawing.items
        top = np.zeros((canvas.height, canvas.width), dtype=np.min_scalar_type(len(items)))
        for index in sorted(self.scenery):
            top[canvas.window(grown(items[index].box, items[index].stroke_width / 2))] = index

        def is_under(piece: Piece, point: Point) -> bool:
            x, y = canvas.pixel(point)
            # The marks of one layer are judged together, so it does not matter if they hide each other.
            above = top.item(y, x)
            return above > piece.index and (not piece.stated or items[above].group.stated is not piece.stated)

        probes: dict[Piece, list[tuple[Point, Pixel]]] = {}
        taken, last = set[Pixel](), max(self.scenery, default=0)
        for piece in self.pieces:
            element, points = piece.element, piece.samples
            if piece.index >= last and not piece.item.is_masked and piece.item.veil == 1:
                continue
            is_solid = piece.kind in ("area", "point")
            is_covered = any(is_under(piece, point) for point in points)
            if is_covered and is_solid:
                is_covered = all(
                    is_under(piece, edge) for edge in corners_of(grown(element.box, -0.1 * element.thickness))
                )
            if is_covered or piece.item.is_masked or (piece.kind == "text" and piece.item.veil < 1):
                if is_solid and element.thickness > _LARGE_POINT_PX / 2:
                    points = inside(_border(piece), overlap(element.box, piece.item.clip), 5) or points
                if found := [(p, pixel) for p in points if (pixel := _free(canvas.pixel(p), taken, canvas))]:
                    probes[piece] = found
        return probes

    def _settle(self, piece: Piece, samples: list[_Sample], was_probed: bool) -> None:
        element, veil = piece.element, piece.item.veil
        piece.samples = [sample.point for sample in samples]
        if piece.kind != "text":
            if piece.index not in self.scenery:
                self._behind[piece] = [sample.behind for sample in samples]
                if piece.kind == "point" and veil == 1 and not piece.item.is_masked and _is_tinted(samples[0]):
                    self._beneath_tint[piece] = _beneath(samples[0], self.canvas.page)
            if piece.item.is_masked and element.paint and (share := max(s.through for s in samples) / veil) < 0.97:
                element.paint = (*element.paint[:3], element.paint[3] * share)
            return
        ink = partial(_ink, piece, was_probed=was_probed)
        if len({sample[1:] for sample in samples}) > 1:
            samples = sorted(samples, key=lambda sample: color.wcag_ratio(ink(sample), sample.behind))
        worst = samples[int(_WORST_LETTERS * len(samples))]
        element.backdrop = worst.behind
        if worst.through < 0.99 and was_probed and element.paint:
            element.paint = (*ink(worst), 1.0)

    def find_grounds(self, pieces: list[Piece]) -> bool:
        """Once the panels are known. Returns whether the page shows through them."""
        canvas = self.canvas
        panels = {piece.index for piece in pieces if piece.role == "panel"}
        image, last_panel = canvas.render(panels), max(panels, default=-1)
        grounds = iter(_rgbs(canvas.colors(image, [canvas.pixel(point) for p in pieces for point in p.samples])))
        for piece in pieces:
            element = piece.element
            element.ground = _commonest([next(grounds) for _ in piece.samples])
            if piece.kind != "text":
                behind = self._behind.get(piece, ())
                # A grid in the colour of its panel shows only where it cuts through the data.
                others = [paint for paint in behind if paint != element.ground] if piece.role == "grid" else ()
                element.backdrop = _commonest(others or behind or [element.ground])
            # A tint that is drawn over a mark colours it too, so the mark does not stand out against it.
            if piece.role == "data" and piece in self._beneath_tint:
                element.backdrop = self._beneath_tint[piece]
                element.ground = element.backdrop if piece.index < last_panel else element.ground
        self._find_surroundings([p for p in pieces if p.role == "data" and p.index in self.scenery and _is_faint(p)])
        for gap in (piece for piece in pieces if _is_unknown(piece) and piece.index in self.scenery):
            for piece in pieces:
                if piece.index > gap.index and not gap_to(piece.samples[0], gap.element.box):
                    piece.element.backdrop = None
        return bool((image[::8, ::8, 3] < 255).mean() > 0.05)

    def _find_surroundings(self, faint: list[Piece]) -> None:
        """An area hides its own backdrop, so it is judged against what borders on it."""
        canvas = self.canvas
        pixels = [[canvas.pixel(point) for point in _just_outside(piece, 2 / canvas.zoom)] for piece in faint]
        if flat := [pixel for found in pixels for pixel in found]:
            colors = iter(_rgbs(canvas.colors(canvas.render(canvas.near(sorted(self.scenery), flat)), flat)))
            for piece, found in zip(faint, pixels, strict=True):
                piece.element.backdrop = _commonest([next(colors) for _ in found])


def _ink(label: Piece, sample: _Sample, was_probed: bool) -> Rgb:
    """The colour that a letter shows in."""
    paint = label.element.paint or label.element.outline or (0, 0, 0, 1)
    if not was_probed:
        return over(paint, sample.behind)
    red, green, blue = (dark + sample.through * part for dark, part in zip(sample.black, paint, strict=False))
    return color.blend((red, green, blue), sample.behind, paint[3] / label.item.veil)


def _is_lost(label: Piece, sample: _Sample, undimmed: float) -> bool:
    """A letter is hidden, or is dimmed past reading while others show. The label's contrast leaves those out."""
    return sample.through < _LEAST_SHOWN or (
        sample.through < undimmed
        and color.wcag_ratio(_ink(label, sample, True), sample.behind) < value("text-legible.min_ratio")
    )


def _is_tinted(sample: _Sample) -> bool:
    return 0.5 < sample.through < 0.97


def _beneath(sample: _Sample, page: Rgb) -> Rgb:
    """The colour under whatever covers the sample. Dividing magnifies rounding, so near the page it is the page."""
    (found,) = _rgbs((np.subtract([sample.behind], sample.black) / sample.through).clip(0, 1))
    return page if math.dist(found, page) < 0.03 else found


def _rgbs(rows: np.ndarray) -> list[Rgb]:
    return list(zip(*rows.T.tolist(), strict=True))


def _commonest(paints: Sequence[Rgb]) -> Rgb:
    return paints[0] if 2 * paints.count(paints[0]) > len(paints) else Counter(paints).most_common(1)[0][0]


def _is_scenery(piece: Piece) -> bool:
    if piece.kind == "line":
        return piece.element.thickness >= _THICK_LINE_PX
    return piece.kind == "area" or (
        piece.kind == "point"
        and (
            piece.element.thickness > LARGEST_MARKER_PX
            or (piece.element.form == "square" and piece.element.thickness >= _LARGE_POINT_PX)
        )
    )


def _is_unknown(piece: Piece) -> bool:
    return bool(piece.item.doubt) or (piece.texture is not None and piece.texture.kind == "missing")


def _is_faint(piece: Piece) -> bool:
    paint, ground = piece.element.paint, piece.element.ground
    return paint is not None and math.dist(over(paint, ground), ground) < _LIKE_GROUND


def _places(piece: Piece) -> list[Point]:
    """Some places on it, within its clip."""
    element, item = piece.element, piece.item
    if isinstance(item, Text):
        boxes = [(box, overlap(box, item.clip)) for box in map(bounds_of, item.letters)]
        points = [center_of(left) for box, left in boxes if box_area(left) > _LEAST_OF_LETTER * box_area(box)]
    elif piece.kind != "line" or element.size <= LARGEST_MARKER_PX:
        points = [center_of(overlap(element.box, item.clip))]
    elif not holds(grown(item.clip, 1), element.box):
        points = along(element.path, 10 * _SAMPLES, is_even=False)
        points = [point for point in points if gap_to(point, item.clip) <= element.thickness / 2]
    else:
        points = along(element.path, _SAMPLES, is_even=False)
        if len(element.path) == 2:  # a gridline may show only in the margins
            points[0], points[-1] = along(element.path, 40)[::39]
    return points[:: (len(points) - 1) // _SAMPLES + 1] if points else []


def _border(piece: Piece) -> Sequence[Point]:
    element, item = piece.element, piece.item
    if piece.kind == "point" and isinstance(item, Shape):
        return [(x + item.offset[0], y + item.offset[1]) for x, y in item.outline[0][0]]
    return element.path or corners_of(element.box)


def _just_outside(piece: Piece, by: float) -> Iterator[Point]:
    element = piece.element
    border = element.path if piece.kind == "line" else [*_border(piece), _border(piece)[0]]
    by += element.thickness / 2 if piece.kind == "line" else element.outline_width / 2
    spin = sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise(border))
    points = along(border, 8 * _SAMPLES)
    for (x0, y0), (x1, y1) in zip(points[::6], points[1::6], strict=False):
        reach = math.copysign(by, spin) / (math.hypot(x1 - x0, y1 - y0) or 1)
        yield x0 + (y1 - y0) * reach, y0 - (x1 - x0) * reach


def _free(pixel: Pixel, taken: set[Pixel], canvas: Canvas) -> Pixel | None:
    x = max(min(pixel[0], canvas.width - 2), 0)
    for y in (pixel[1], pixel[1] - 1, pixel[1] + 1):
        if 0 <= y < canvas.height and taken.isdisjoint(pair := [(x, y), (x + 1, y)]):
            taken.update(pair)
            return x, y
    return None
