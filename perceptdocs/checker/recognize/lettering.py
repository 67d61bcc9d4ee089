"""Finds text that was converted to outlines: small, intricate shapes that stand close together on one baseline."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields
from statistics import median
from typing import NamedTuple

from perceptdocs.checker.model.drawing import Item, Paint, Shape, Text
from perceptdocs.checker.model.geometry import (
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
from perceptdocs.checker.model.reason import Reason

_LARGEST_LETTER = 0.11  # of the page's long side: larger outlines are data or artwork
_SIZE_STEP = 1.12  # letters whose sizes differ by less are of one size
_WIDEST_GAP, _OFF_BASELINE = 0.75, 0.06  # of a letter's height
_THINNEST, _THICKEST = 0.03, 0.45  # a letter's strokes, as a share of its height and with any holes filled
_TALLEST_EM = 0.73  # capitals and ascenders, from 0.68 in Times to 0.76 in DejaVu Sans
_FEWEST_DIGITS = 4  # of different shapes: fewer lone outlines may be markers
_SHORTEST_WORD_AMONG_TEXT = 4  # letters: where the file has real text, shorter runs are likelier islands or icons
_MARKER_REPEATS = 3  # an outline that came so often in a row before is a marker
_LETTERS_BACK = 3  # contours that a new one may follow, as a letter's holes and accents come between
_MOST_ALONE, _MOST_IN_LINE = 3, 400  # contours of one letter, and of one line
_MOST_STRAYS_TRIED = 50  # contours of a run; more would take long
_MOST_PLAIN_POINTS = 5  # a bar or a triangle has no more
_LEAST_RAGGEDNESS = 30  # border squared over area: a disc has 13, a square 16, and an l or an s more
_FULLEST_LETTER = 0.7  # of its box: a thin bar is as ragged, but fills more
_LEAST_INTRICATE = 0.45  # of a word's letters: i, l and the dots are plain
_VARIED_SHARE, _ENOUGH_SHAPES = 0.4, 5  # a word has so many shapes for each letter, or in all; arrows repeat one
_SMALLEST_LARGE = 0.5  # of the tallest letter: lower ones are dots and dashes
_LEAST_ON_BASELINE, _LEAST_OF_ALL = 0.6, 0.3  # of the large letters and of all: descenders and marks are the rest
_LEAST_SPREAD = 0.85  # a word's width over its letters' widths: shapes that overlap more are a pile
_WIDEST_LETTER = 1.15  # width over height, for the middle letter: wider ones lie on their side
_HIGHEST_LINE = 1.5  # times the tallest letter, with its descenders
_TURNS_DEG = (0, 90, 270, 45, 315, 30, 330, 60, 300)  # the slants that labels are set at, commonest first


class _Contour(NamedTuple):
    points: Sequence[Point]
    box: Box
    item: int

    @property
    def side(self) -> float:
        return max(self.box[2] - self.box[0], self.box[3] - self.box[1])


class Lettering(NamedTuple):
    listed: list[tuple[int, Item]]
    """Each item with its index, and texts in place of the shapes that spell them."""
    strays: list[int]
    """The indices of shapes that are letters, but make no word. They are not listed."""


def with_lettering(items: Sequence[Item], page_side: float) -> Lettering:
    """Outlines that spell words, where a file does not draw its text as text."""
    runs = [(run, _as_text(run, items[run[0].item])) for run in _runs(items, _LARGEST_LETTER * page_side)]
    if sum(isinstance(item, Text) for item in items) > 2:
        runs = [
            (run, text)
            for run, text in runs
            if _is_named(items[run[0].item]) or (text and len(text.letters) >= _SHORTEST_WORD_AMONG_TEXT)
        ]
    sizes = {(text.fill, text.size) for _, text in runs if text}
    words = Counter(text.fill for _, text in runs if text)
    if not sizes and not any(isinstance(item, Text) for item in items):
        sizes = _sizes_of_digits([run for run, _ in runs], items)
        words.update({fill: _FEWEST_DIGITS for fill, _ in sizes})
    found: dict[int, list[Item]] = {}
    spelling: set[int] = set()
    for run, text in runs:
        item = items[run[0].item]
        if not text and (lone := _as_text(run, item, is_alone=True)):
            # One letter says too little, unless it matches the words around it or is named as text.
            is_like = any(fill == lone.fill and _is_same_size(size, lone.size) for fill, size in sizes)
            text = lone if is_like or _is_named(item) else None
        # What is left in the ink of the words is stray letters, and no data.
        if text or (words[item.fill] > 2 and any(_is_intricate(contour, run) for contour in run[:_MOST_STRAYS_TRIED])):
            found |= {contour.item: found.get(contour.item, []) for contour in run}
            found[run[0].item] += [text] if text else []
            spelling.update(contour.item for contour in run if text)
    listed = [(index, part) for index, item in enumerate(items) for part in found.get(index, [item])]
    return Lettering(listed, sorted(found.keys() - spelling))


def _is_same_size(first: float, second: float) -> bool:
    return 1 / _SIZE_STEP < first / second < _SIZE_STEP


def _sizes_of_digits(runs: Sequence[list[_Contour]], items: Sequence[Item]) -> set[tuple[Paint, float]]:
    """The inks and sizes of labels that have one letter each: many of one ink and size, and each of another shape."""
    lone = ((run, _as_text(run, items[run[0].item], is_alone=True)) for run in runs)
    shapes = {(text.fill, len(run[0].points)): text.size for run, text in lone if text}
    return {
        (fill, size)
        for (fill, _), size in shapes.items()
        if sum(ink == fill and _is_same_size(size, own) for (ink, _), own in shapes.items()) >= _FEWEST_DIGITS
    }


def _is_named(item: Item) -> bool:
    return item.group.names.startswith("text")


def _runs(items: Sequence[Item], largest: float) -> Iterator[list[_Contour]]:
    """Contours of one paint that follow each other closely."""
    run: list[_Contour] = []
    for index, item in enumerate(items):
        if not isinstance(item, Shape) or not item.fill or item.group.stated:
            continue
        earlier = items[index - _MARKER_REPEATS : index] if index >= _MARKER_REPEATS else ()
        if earlier and all(isinstance(other, Shape) and other.outline is item.outline for other in earlier):
            continue
        x, y = item.offset
        moved = ([(x + u, y + v) for u, v in points] for points, _ in item.outline if len(points) > 2)
        contours = [_Contour(points, bounds_of(points), index) for points in moved]
        for contour in contours if all(0 < c.side <= largest for c in contours) else ():
            recent = run[-_LETTERS_BACK:]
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
    """Whether a contour has a hole or a deep hollow, as markers and bars do not."""
    if any(holds(contour.box, hole.box) and hole.box != contour.box for hole in holes):
        return True
    return (
        len(contour.points) > _MOST_PLAIN_POINTS
        and _border(contour) ** 2 > _LEAST_RAGGEDNESS * polygon_area(contour.points) > 0
        and polygon_area(contour.points) < _FULLEST_LETTER * box_area(contour.box)
    )


def _as_text(run: list[_Contour], item: Item, is_alone: bool = False) -> Text | None:
    """The text that a run spells, if its outlines are intricate, differ from each other, and share a baseline."""
    if len(run) > (_MOST_ALONE if is_alone else _MOST_IN_LINE):
        return None
    letters = [
        c
        for n, c in enumerate(run)
        if not any(
            holds(o.box, c.box) and o.box != c.box for o in run[max(n + 1 - _LETTERS_BACK, 0) : n + _LETTERS_BACK]
        )
    ]
    intricate = [letter for letter in letters if _is_intricate(letter, run)]
    kinds = len({len(letter.points) for letter in letters})
    if (
        len(intricate) < _LEAST_INTRICATE * len(letters)
        or not intricate
        or not (is_alone or kinds >= max(2, min(_ENOUGH_SHAPES, _VARIED_SHARE * len(letters))))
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
            reason = Reason("Its outlines are small and intricate, and stand close together on one baseline.", _as_text)
            return Text(
                **shared, size=height / _TALLEST_EM, letters=placed, block=block, is_estimate=True, reason=reason
            )
    return None


def _height_on_one_line(boxes: list[Box], fewest: int) -> float:
    """The height of the tallest letter, if the letters stand side by side on a baseline; otherwise 0."""
    tallest = max(box[3] - box[1] for box in boxes)
    large = [box for box in boxes if box[3] - box[1] > _SMALLEST_LARGE * tallest]
    baseline = median(box[3] for box in large)
    standing = [box for box in large if abs(box[3] - baseline) <= _OFF_BASELINE * tallest]
    whole = around(large)
    in_a_row = whole[2] - whole[0] >= _LEAST_SPREAD * sum(box[2] - box[0] for box in large)
    upright = median((box[2] - box[0]) / (box[3] - box[1]) for box in large) < _WIDEST_LETTER
    advances = boxes[-1][0] >= boxes[0][0]
    if not (
        len(standing) >= max(fewest, _LEAST_ON_BASELINE * len(large), _LEAST_OF_ALL * len(boxes))
        and in_a_row
        and upright
        and advances
        and whole[3] - whole[1] < _HIGHEST_LINE * tallest
    ):
        return 0
    return baseline - min(box[1] for box in standing)
