"""Marks that make a chart even with no axis: bars, cells, a mosaic, a cloud of points, or what a legend keys."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

import numpy as np

from perceptdocs.checker.model.drawing import Shape, Text
from perceptdocs.checker.model.geometry import Box, around, box_area, grown, sides_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.page.axis_signs import number_in
from perceptdocs.checker.recognize.page.layout import (
    GAP,
    Layout,
    Sign,
    are_touching,
    boxes_of,
    is_picture,
    is_rectangle,
)
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import TOUCH_PX

_THICKEST_RULE_PX = 2  # thinner rectangles are a table's rules
_WIDEST_BAR_GAP = 5  # times a bar's thickness: bars that lie further apart are separate things
_FEWEST_BARS = 3  # of different lengths; fewer are bars only if each has its number
_LABEL_REACH_EM = 2  # a bar's name or number stands no further from it
_MOST_WORDED = 0.5  # of some boxes: if more have words in them, they are a diagram or a table
_FULLEST_BAR = 0.6  # of its length: a box with longer words in it was made for them
_FEWEST_CELL_ROWS = 3  # and columns; fewer are a row of buttons or swatches
_MOST_TABLE_FILLS, _MOST_ORNAMENT_COLORS = 5, 2  # with more colours, cells show data: with text in them, and without
_FEWEST_TILES = 4  # fewer rectangles fill a box by chance
_LEAST_TILED, _MOST_TILED = 0.7, 1.02  # of their box: scattered rectangles fill less, and piled ones more
_LARGEST_TILE = 0.7  # of their box: a larger one is a text box, and the others its heading and its shadow
_LEAST_UNLIKE = 0.8  # of a mosaic's tiles: in a table or a diagram, fewer have a size or an edge of their own
_MOST_TEXTS_IN_TILE = 3  # on average; more are paragraphs
_FEWEST_POINTS = 100  # fewer like marks are a template's confetti
_LARGEST_POINT = 0.02  # of the page's long side
_LEAST_SCATTER = 0.25  # of the points: a pattern of dots has fewer different steps from one to the next
_LARGEST_KEY_EM, _KEY_REACH_EM = 2.5, 1.2  # a key is no longer, and stands no further from its label
_LONGEST_LEGEND_STEP_EM = 20  # keys that stand further apart are bullets or icons
_KEYED_REACH = 0.25  # of the page's long side: a legend stands no further from its marks


class Words:
    """The texts of a page that are no numbers."""

    def __init__(self, texts: Mapping[int, Text]) -> None:
        self.boxes = boxes_of(text for text in texts.values() if number_in(text) is None)
        self.centers = np.tile((self.boxes[:, :2] + self.boxes[:, 2:]) / 2, 2)

    def count_in(self, box: Box) -> int:
        return int(are_touching(self.centers, box).sum())

    def fill(self, box: Box) -> bool:
        """Whether a box is a highlight or a button, which is hardly longer than the words in it."""
        own = self.boxes[are_touching(self.centers, box)]
        return bool(len(own)) and sides_of(around(own.tolist()))[1] > _FULLEST_BAR * sides_of(box)[1]


def filled_boxes(shapes: Mapping[int, Shape]) -> dict[int, Box]:
    return {
        index: shape.box
        for index, shape in shapes.items()
        if shape.fill and sides_of(shape.box)[0] > _THICKEST_RULE_PX and not is_picture(shape) and is_rectangle(shape)
    }


def find_bars(boxes: Mapping[int, Box], texts: Mapping[int, Text], words: Words) -> Iterator[Sign]:
    """Boxes of one thickness that start from one line, have different lengths, and are labelled."""
    reason = Reason("It has labelled bars that start from one line.", find_bars)
    reaches = np.array([grown(text.box, _LABEL_REACH_EM * text.size) for text in texts.values()]).reshape(-1, 4)
    is_number = np.array([number_in(text) is not None for text in texts.values()], dtype=bool)
    for axis, start, end in ((1, 0, 2), (0, 3, 1), (0, 1, 3), (1, 2, 0)):
        alike: dict[tuple[float, float], list[int]] = defaultdict(list)
        starts, girths = Snap(TOUCH_PX), Snap(TOUCH_PX)
        for index, box in sorted(boxes.items(), key=lambda pair: pair[1][axis]):
            alike[starts(box[start]), girths(box[axis + 2] - box[axis])].append(index)
        for run in (run for row in alike.values() if len(row) > 1 for run in _side_by_side(boxes, row, axis)):
            own, ends = [boxes[index] for index in run], Snap(TOUCH_PX)
            lengths = len({ends(box[end]) for box in own})
            if lengths < 2 or lengths < len(run) / 2 or sum(map(words.fill, own)) > _MOST_WORDED * len(own):
                continue
            near = [are_touching(reaches, box) for box in own]
            are_numbered = all((labels & is_number).any() for labels in near)
            are_bare = not any(map(words.count_in, own))
            are_named = sum(labels.any() for labels in near) >= _FEWEST_BARS
            if (are_numbered and (are_bare or lengths > _FEWEST_BARS)) or (
                are_bare and are_named and lengths >= _FEWEST_BARS
            ):
                yield Sign(run, around(own), reason)


def _side_by_side(boxes: Mapping[int, Box], row: list[int], axis: int) -> list[list[int]]:
    """The boxes, which are given in order, in runs that have no wide gap. One that overlaps the last is left out."""
    runs = [row[:1]]
    for index in row[1:]:
        box, last = boxes[index], boxes[runs[-1][-1]]
        if (gap := box[axis] - last[axis + 2]) > _WIDEST_BAR_GAP * (box[axis + 2] - box[axis]):
            runs.append([index])
        elif gap > -TOUCH_PX:
            runs[-1].append(index)
    return runs


def find_cells(layout: Layout, boxes: Mapping[int, Box], words: Words) -> Iterator[Sign]:
    """Like boxes in rows and columns, of many colours; or of a few, if they lack the text that a table's cells have."""
    alike: dict[tuple[float, float], list[int]] = defaultdict(list)
    snap = Snap(TOUCH_PX)
    for index, box in boxes.items():
        alike[snap(box[2] - box[0]), snap(box[3] - box[1])].append(index)
    for cells in (cells for cells in alike.values() if len(cells) >= _FEWEST_CELL_ROWS**2):
        own, fills = [boxes[index] for index in cells], len({layout.items[index].fill for index in cells})
        whole = around(own)
        is_packed = sum(map(box_area, own)) > _LEAST_TILED / 2 * box_area(whole)
        if not is_packed or min(_edge_counts(own)) < _FEWEST_CELL_ROWS:
            continue
        is_worded = words.count_in(whole) > _MOST_WORDED * len(cells)
        has_text = not layout.texts.keys().isdisjoint(layout.within(whole))
        if not is_worded and fills > (_MOST_TABLE_FILLS if has_text else _MOST_ORNAMENT_COLORS):
            yield Sign(cells, whole, Reason("It has rows and columns of cells in several colours.", find_cells))


def _edge_counts(boxes: Sequence[Box]) -> tuple[int, int]:
    """How many different left edges the boxes have, and how many different top edges."""
    lefts, tops = Snap(TOUCH_PX), Snap(TOUCH_PX)
    return len({lefts(box[0]) for box in boxes}), len({tops(box[1]) for box in boxes})


def find_mosaics(shapes: Mapping[int, Shape], boxes: Mapping[int, Box], words: Words) -> Iterator[Sign]:
    """Unlike boxes that are drawn in a run and fill a rectangle. Unlike in a table, each has an edge of its own."""
    for is_box, run in groupby(shapes, boxes.__contains__):
        tiles = list(run) if is_box else []
        while len(tiles) >= _FEWEST_TILES and box_area(boxes[tiles[0]]) >= box_area(around([boxes[i] for i in tiles])):
            del tiles[0]  # a background
        if len(own := [boxes[index] for index in tiles]) < _FEWEST_TILES:
            continue
        whole, edges, snap = around(own), _edge_counts(own), Snap(TOUCH_PX)
        sizes = {(snap(box[2] - box[0]), snap(box[3] - box[1])) for box in own}
        is_tiled = _LEAST_TILED < sum(map(box_area, own)) / box_area(whole) < _MOST_TILED
        is_tiled &= max(map(box_area, own)) < _LARGEST_TILE * box_area(whole)
        is_unlike = min(edges) > 1 and min(sum(edges) - 1, len(sizes)) >= _LEAST_UNLIKE * len(own)
        if is_tiled and is_unlike and words.count_in(whole) <= _MOST_TEXTS_IN_TILE * len(own):
            yield Sign(tiles, whole, Reason("Its tiles of different sizes fill a rectangle.", find_mosaics))


def find_clouds(layout: Layout, shapes: Mapping[int, Shape]) -> Iterator[Sign]:
    """Many like markers that are drawn in a run, and stand in no rows and columns."""
    snap = Snap(TOUCH_PX / 2)
    for long, run in groupby(shapes, lambda index: snap(math.hypot(*sides_of(shapes[index].box)))):
        if len(points := list(run)) >= _FEWEST_POINTS and long < _LARGEST_POINT * layout.side:
            own = [shapes[index].box for index in points]
            steps = {(snap(b[0] - a[0]), snap(b[1] - a[1])) for a, b in pairwise(own)}
            if len(steps) > _LEAST_SCATTER * min(len(own), _FEWEST_POINTS):
                yield Sign(points, around(own), Reason("It has a cloud of like markers.", find_clouds))


def find_keyed(layout: Layout, shapes: Mapping[int, Shape], texts: Mapping[int, Text], words: Words) -> Iterator[Sign]:
    """A legend with the shapes of its colours, as a map has; or with the picture before it, as a 3-D chart is drawn."""
    reason = Reason("It has a legend, whose colours are those of shapes with no words in them.", find_keyed)
    for keys in _legends(layout, shapes, texts):
        paints, near = {shapes[key].fill for key in keys}, grown(layout.around(keys), _KEYED_REACH * layout.side)
        others = [i for i in np.flatnonzero(are_touching(layout.boxes, near)).tolist() if i in shapes and i not in keys]
        marks = [index for index in others if shapes[index].fill in paints]
        is_worded = sum(words.count_in(shapes[index].box) > 0 for index in marks) > _MOST_WORDED * len(marks)
        is_keyed = len({shapes[index].fill for index in marks}) >= max(2, len(paints) / 2) and not is_worded
        before = max((index for index in layout.large if index < keys[0]), default=-1)
        if (
            before in layout.pictures
            and before in others
            and not is_keyed
            and layout.prose.isdisjoint(range(before, keys[0]))
        ):
            marks, is_keyed = [before], True
        if is_keyed:
            yield Sign([*keys, *marks], layout.around([*keys, *marks]), reason)


def _legends(layout: Layout, shapes: Mapping[int, Shape], texts: Mapping[int, Text]) -> Iterator[list[int]]:
    """Like swatches of different colours that are drawn in a run, each just before a label."""
    labels, ems = boxes_of(texts.values()), np.array([text.size for text in texts.values()])
    longest, snap = _LARGEST_KEY_EM * ems.max(initial=0), Snap(TOUCH_PX / 2)
    filled = [index for index, shape in shapes.items() if shape.fill and not is_picture(shape)]
    for (_, long), run in groupby(filled, lambda index: tuple(map(snap, sides_of(shapes[index].box)))):
        keys = list(run)
        if (
            len(keys) < 2
            or long > min(longest, 2 * GAP * layout.side)
            or len({shapes[i].fill for i in keys}) < len(keys)
        ):
            continue
        boxes, span = layout.boxes[keys][:, None], sides_of(layout.around(keys))[1]
        gaps, middles = labels[:, 0] - boxes[..., 2], (boxes[..., 1] + boxes[..., 3]) / 2
        is_beside = (gaps > 0) & (gaps < _KEY_REACH_EM * ems) & (labels[:, 1] < middles) & (middles < labels[:, 3])
        is_in_scale = (long < _LARGEST_KEY_EM * ems) & (span < _LONGEST_LEGEND_STEP_EM * ems * (len(keys) - 1))
        if (is_beside & is_in_scale).any(axis=1).all():
            yield keys
