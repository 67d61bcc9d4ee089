"""Finds text that was converted to outlines: small, intricate shapes that stand close together on one baseline."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields
from statistics import median
from typing import NamedTuple

from perceptdocs.check.geometry import (
    Box,
    Point,
    around,
    bounds_of,
    box_area,
    corners_of,
    grown,
    holds,
    polygon_area,
    touches,
)
from perceptdocs.check.readers.drawing import Item, Paint, Shape, Text

_LARGEST_LETTER_PX = 64
_WIDEST_GAP, _OFF_BASELINE = 0.75, 0.06  # of a letter's height
_THINNEST, _THICKEST = 0.03, 0.45  # a letter's strokes, as a share of its height and with any holes filled
_TALLEST_EM = 0.73  # capitals and ascenders, from 0.68 in Times to 0.76 in DejaVu Sans
_FEWEST_DIGITS = 4
_TURNS_DEG = (0, 90, 270, 45, 315, 30, 330, 60, 300)


class _Contour(NamedTuple):
    points: Sequence[Point]
    box: Box
    item: int

    @property
    def side(self) -> float:
        return max(self.box[2] - self.box[0], self.box[3] - self.box[1])


def with_lettering(items: Sequence[Item]) -> list[tuple[int, Item]]:
    """Each item with its index, and texts in place of the shapes that spell them."""
    runs = [(run, _as_text(run, items[run[0].item])) for run in _runs(items)]
    if sum(isinstance(item, Text) for item in items) > 2:  # then outlines are likelier to be islands or icons
        runs = [(run, text) for run, text in runs if _is_named(items[run[0].item]) or (text and len(text.letters) > 3)]
    sizes = {(text.fill, round(text.size)) for _, text in runs if text}
    words = Counter(text.fill for _, text in runs if text)
    if not sizes and not any(isinstance(item, Text) for item in items):
        sizes = _sizes_of_digits([run for run, _ in runs], items)
        words.update({fill: _FEWEST_DIGITS for fill, _ in sizes})
    found: dict[int, list[Item]] = {}
    for run, text in runs:
        item = items[run[0].item]
        if not text and (lone := _as_text(run, item, is_alone=True)):
            # One letter says too little, unless it matches the words around it or is named as text.
            is_like = any((lone.fill, round(lone.size) + off) in sizes for off in (-1, 0, 1))
            text = lone if is_like or _is_named(item) else None
        # What is left in the ink of the words is stray letters, and no data.
        if text or (words[item.fill] > 2 and any(_is_intricate(contour, run) for contour in run[:50])):
            found |= {contour.item: found.get(contour.item, []) for contour in run}
            found[run[0].item] += [text] if text else []
    return [(index, part) for index, item in enumerate(items) for part in found.get(index, [item])]


def _sizes_of_digits(runs: Sequence[list[_Contour]], items: Sequence[Item]) -> set[tuple[Paint, int]]:
    """Where no label has two letters: many of one ink and size, and each of another shape."""
    lone = ((run, _as_text(run, items[run[0].item], is_alone=True)) for run in runs)
    kinds = Counter(key for key, _ in {((t.fill, round(t.size)), len(run[0].points)) for run, t in lone if t})
    return {key for key, count in kinds.items() if count >= _FEWEST_DIGITS}


def _is_named(item: Item) -> bool:
    return item.group.names.startswith("text")


def _runs(items: Sequence[Item]) -> Iterator[list[_Contour]]:
    """Contours of one paint that follow each other closely."""
    run: list[_Contour] = []
    for index, item in enumerate(items):
        if not isinstance(item, Shape) or not item.fill or item.group.stated:
            continue
        if index > 2 and all(item.outline is getattr(other, "outline", None) for other in items[index - 3 : index]):
            continue  # a marker
        x, y = item.offset
        moved = ([(x + u, y + v) for u, v in points] for points, _ in item.outline if len(points) > 2)
        contours = [_Contour(points, bounds_of(points), index) for points in moved]
        for contour in contours if all(0 < c.side <= _LARGEST_LETTER_PX for c in contours) else ():
            recent = run[-3:]
            reach = _WIDEST_GAP * max(other.side for other in [*recent, contour])
            before = items[run[-1].item] if run else item
            if run and (
                (before.fill, before.stroke) != (item.fill, item.stroke)
                or not any(touches(grown(other.box, reach), contour.box) for other in recent)
            ):
                yield run
                run = []
            run.append(contour)
    if run:
        yield run


def _border(contour: _Contour) -> float:
    return sum(map(math.dist, contour.points, [*contour.points[1:], contour.points[0]]))


def _is_intricate(contour: _Contour, holes: list[_Contour]) -> bool:
    """It has a hole or a deep hollow, as markers and bars do not."""
    if any(holds(contour.box, hole.box) and hole.box != contour.box for hole in holes):
        return True
    return (
        len(contour.points) > 5
        and _border(contour) ** 2 > 30 * polygon_area(contour.points) > 0
        and polygon_area(contour.points) < 0.7 * box_area(contour.box)
    )


def _as_text(run: list[_Contour], item: Item, is_alone: bool = False) -> Text | None:
    if len(run) > (3 if is_alone else 400):
        return None
    letters = [
        c
        for n, c in enumerate(run)
        if not any(holds(o.box, c.box) and o.box != c.box for o in run[max(n - 2, 0) : n + 3])
    ]
    intricate = [letter for letter in letters if _is_intricate(letter, run)]
    kinds = len({len(letter.points) for letter in letters})  # arrows and icons repeat one outline
    if (
        len(intricate) < 0.45 * len(letters)
        or not intricate
        or not (is_alone or kinds >= max(2, min(5, 0.4 * len(letters))))
    ):
        return None
    stem = median(2 * polygon_area(c.points) / _border(c) for c in intricate)
    for turn in map(math.radians, _TURNS_DEG):
        cos, sin = math.cos(turn), math.sin(turn)
        boxes = [bounds_of([(x * cos - y * sin, x * sin + y * cos) for x, y in letter.points]) for letter in letters]
        if (height := _height_on_one_line(boxes, 1 if is_alone else 2)) and _THINNEST < stem / height < _THICKEST:
            placed = [[(x * cos + y * sin, y * cos - x * sin) for x, y in corners_of(box)] for box in boxes]
            shared = {part.name: getattr(item, part.name) for part in fields(Item)}
            shared["box"] = around([contour.box for contour in run])
            block = item.group if _is_named(item) else object()
            return Text(**shared, size=height / _TALLEST_EM, letters=placed, block=block, is_estimate=True)
    return None


def _height_on_one_line(boxes: list[Box], fewest: int) -> float:
    """That of the tallest, if they stand side by side on a baseline; otherwise 0."""
    tallest = max(box[3] - box[1] for box in boxes)
    large = [box for box in boxes if box[3] - box[1] > 0.5 * tallest]
    baseline = median(box[3] for box in large)
    standing = [box for box in large if abs(box[3] - baseline) <= _OFF_BASELINE * tallest]
    whole = around(large)
    in_a_row = whole[2] - whole[0] >= 0.85 * sum(box[2] - box[0] for box in large)
    upright = median((box[2] - box[0]) / (box[3] - box[1]) for box in large) < 1.15
    advances = boxes[-1][0] >= boxes[0][0]
    if not (
        len(standing) >= max(fewest, 0.6 * len(large), 0.3 * len(boxes))
        and in_a_row
        and upright
        and advances
        and whole[3] - whole[1] < 1.5 * tallest
    ):
        return 0
    return baseline - min(box[1] for box in standing)
