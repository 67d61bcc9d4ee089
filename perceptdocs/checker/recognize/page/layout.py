"""What is on a page: its texts, shapes, pictures and prose. Items are known by their index."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.drawing import Group, Item, Shape, Text, Texture
from perceptdocs.checker.model.geometry import (
    Box,
    around,
    box_area,
    grown,
    holds,
    overlap,
    polygon_area,
    sides_of,
    touches,
)
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.page.prose import FEWEST_LINES, lines_of, paragraphs_of
from perceptdocs.checker.recognize.unit import TOUCH_PX, UnitDrawing
from perceptdocs.models.arrays import Floats, Mask

# Shares of the page's long side.
GAP = 0.012  # the parts of one chart lie nearer to each other
MARGIN = 0.006  # is cut out around a chart
SMALLEST_SIDE = 2 * GAP  # a narrower thing is a rule or an ornament
# Shares of the page's area.
SMALLEST_AREA = 0.008  # an icon is smaller
_BACKDROP_AREA = 0.85  # a larger rectangle is the page's own colour

_FULL_RECTANGLE = 0.93  # of its box: round corners take less away
_IN_PROSE_EM = 0.4  # a shape that reaches no further from a line of prose is its underline or a fraction's rule
_FEWEST_CARD_TEXTS = 4  # a chart's card holds its labels, and the background of a plot at most a few
_MOST_PLAIN_COLORS = 3  # a page of one shape and no more colours is text with a rule


class Sign(NamedTuple):
    """Some items that only a chart would have."""

    items: list[int]
    box: Box
    reason: Reason


def is_picture(item: Item) -> bool:
    return isinstance(item.fill, Texture) and item.fill.kind == "image"


def is_rectangle(shape: Shape) -> bool:
    """Whether a shape is a rectangle, even with round corners, or as a frame."""
    return len(shape.outline) <= 2 and polygon_area(shape.outline[0][0]) > _FULL_RECTANGLE * box_area(shape.box) > 0


def shown_box(item: Item) -> Box:
    return overlap(item.box, item.clip)


def boxes_of(items: Iterable[Item]) -> Floats:
    return np.array([item.box for item in items], dtype=float).reshape(-1, 4)


def are_within(boxes: Floats, outer: Box) -> Mask:
    return np.asarray((boxes[:, :2] >= outer[:2]).all(axis=1) & (boxes[:, 2:] <= outer[2:]).all(axis=1))


def are_touching(boxes: Floats, other: Box) -> Mask:
    return np.asarray((boxes[:, :2] <= other[2:]).all(axis=1) & (boxes[:, 2:] >= other[:2]).all(axis=1))


class Layout:
    def __init__(self, drawing: UnitDrawing, is_sheet: bool) -> None:
        items, listed, box = drawing.items, drawing.listed, drawing.page
        self.items, self.box, self.side, self.is_sheet = items, box, sides_of(box)[1], is_sheet
        self.texts = {i: item for i, item in listed if isinstance(item, Text) and touches(item.box, box)}
        self.shapes = {i: item for i, item in listed if isinstance(item, Shape) and not item.group.stated}
        self.all_lines = lines_of(self.texts)
        self.paragraphs = paragraphs_of(self.all_lines)
        self.lines = [line for paragraph in self.paragraphs for line in paragraph]
        """Those of the paragraphs."""
        self.large = large = [i for i, shape in self.shapes.items() if self.is_large(shown_box(shape))]
        """The shapes that are larger than an icon."""
        self.backdrops = {i for i in large if self._is_backdrop(self.shapes[i])}
        self.pictures = [i for i in large if is_picture(self.shapes[i]) and i not in self.backdrops]
        """The pictures that are large enough to be a figure."""
        self.rectangles = [i for i in large if not is_picture(self.shapes[i]) and is_rectangle(self.shapes[i])]
        """The rectangles that are large enough to hold one."""

    @cached_property
    def boxes(self) -> Floats:
        """Where each item shows."""
        return np.array([shown_box(self.texts.get(i, item)) for i, item in enumerate(self.items)]).reshape(-1, 4)

    @cached_property
    def prose(self) -> set[int]:
        """Running text, with the rules of fractions, underlines and stray outlined letters."""
        found = {index for line in self.lines for index in line.texts}
        for line in self.lines:
            within = np.flatnonzero(are_within(self.boxes, grown(line.box, _IN_PROSE_EM * line.main.size)))
            found.update(index for index in within.tolist() if index in self.shapes)
        return found

    @cached_property
    def cards(self) -> list[int]:
        """The rectangles that hold a good deal of text, as the tiles of a dashboard do."""
        texts, boxed = boxes_of(self.texts.values()), (i for i in self.rectangles if i not in self.backdrops)
        return [index for index in boxed if are_within(texts, self.items[index].box).sum() >= _FEWEST_CARD_TEXTS]

    def _is_backdrop(self, shape: Shape) -> bool:
        """Whether it is the page's own colour, an ornament that runs off it, or a box around running text."""
        box = shown_box(shape)
        runs_off = self.runs_off(box)
        if box_area(box) > _BACKDROP_AREA * box_area(self.box):
            return runs_off or is_rectangle(shape)
        if is_picture(shape):
            return False
        return runs_off or (sum(holds(box, line.box) for line in self.lines) >= FEWEST_LINES and is_rectangle(shape))

    def runs_off(self, box: Box) -> bool:
        return self.is_sheet and not holds(grown(self.box, -TOUCH_PX), box)

    def is_large(self, box: Box) -> bool:
        return box_area(box) >= SMALLEST_AREA * box_area(self.box) and sides_of(box)[0] >= SMALLEST_SIDE * self.side

    def around(self, indices: Iterable[int]) -> Box:
        return around(self.boxes[list(indices)].tolist())

    def within(self, box: Box) -> list[int]:
        found: list[int] = np.flatnonzero(are_within(self.boxes, box)).tolist()
        return found

    @cached_property
    def placed_figures(self) -> dict[int, list[int]]:
        """For each item that came into the page as part of a figure, all of that figure's items.

        That is the outermost group around it that has no running text, and is not the whole page.
        """
        members: dict[Group, list[int]] = defaultdict(list)
        for index, item in enumerate(self.items):
            group = item.group
            while group.parent:
                members[group].append(index)
                group = group.parent
        found: dict[int, list[int]] = {}
        for own in sorted(members.values(), key=len):
            is_part = box_area(self.around(own)) < _BACKDROP_AREA * box_area(self.box)
            if is_part and sum(i in self.prose for i in own if i in self.texts) < FEWEST_LINES:
                found |= dict.fromkeys(own, own)
        return found

    def has_artwork(self, is_enough_if_varied: bool) -> bool:
        """Whether the page has more than text, rules and boxes, even if its marks are of no kind that we know."""
        shapes = [shape for index, shape in self.shapes.items() if index not in self.backdrops]
        colors = {item.fill or item.stroke for item in (*shapes, *self.texts.values())}
        is_varied = len(colors) > 1 and (len(shapes) > 1 or len(colors) > _MOST_PLAIN_COLORS)
        return (is_varied and is_enough_if_varied) or not {*self.rectangles, *self.backdrops}.issuperset(self.large)
