"""Lines that make a chart even if its labels say nothing: a grid with marks on it, a polar grid, or a jagged trace."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from perceptdocs.checker.model.drawing import Shape
from perceptdocs.checker.model.geometry import Box, around, bounds_of, center_of, grown, shifted, sides_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.page.layout import GAP, Layout, Sign, is_picture
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import SAME_PLACE_PX, THICKEST_RULE_PX, TOUCH_PX
from perceptdocs.models.arrays import true_runs

_MOST_CORNERS = 5  # of a frame or an axis, whose sides are each a stroke
_FEWEST_LIKE = 3  # any two strokes are evenly spaced, and so are any two rings
_FEWEST_GRIDLINES = 4  # fewer even lines are a table's rules
_UNEVEN_SHARE = 0.08  # of a step: a grid's steps differ by less
_SHORTEST = 0.1  # of the page's long side: a shorter gridline, ring or trace is part of an icon
_FEWEST_MARKS = 5  # small shapes; fewer on some lines are a form's boxes
_WIDEST_MARK = 0.95  # of a gridline's length: a longer rectangle is a table's row
_FLATTEST_RING = 0.8  # short side over long: a triangle or a pentagon is rounder
_FEWEST_TRACE_POINTS = 40  # a zigzag in an ornament, or a spring in a diagram, has fewer
_LEAST_TURNING = 0.15  # of a trace's points: a smooth wave turns up or down at fewer
_LEAST_IRREGULAR = 0.25  # of a trace's points: a zigzag has fewer different heights


def like_strokes(shapes: Mapping[int, Shape]) -> Iterator[tuple[int, list[tuple[int, Box]]]]:
    """Straight strokes that start and end together, with the axis that they are spread along, and in its order."""
    alike: dict[tuple[int, float, float], list[tuple[int, Box]]] = defaultdict(list)
    snap = Snap(SAME_PLACE_PX)
    for index, shape in shapes.items():
        for points, _ in shape.outline:
            pieces = pairwise(points) if shape.stroke and len(points) <= _MOST_CORNERS else [points]
            for box in (shifted(bounds_of(piece), *shape.offset) for piece in pieces):
                width, height = box[2] - box[0], box[3] - box[1]
                if min(width, height) < min(THICKEST_RULE_PX, max(width, height) / 2):
                    axis = int(width > height)
                    alike[axis, snap(box[1 - axis]), snap(box[3 - axis])].append((index, box))
    for (axis, _, _), strokes in alike.items():
        if len(strokes) >= _FEWEST_LIKE:
            yield axis, sorted(strokes, key=lambda stroke: stroke[1][axis])


def _even_run(places: Sequence[float]) -> slice:
    """The longest stretch of places, which are in order, whose steps are alike."""
    steps = np.diff(places)
    is_even = (abs(np.diff(steps)) < _UNEVEN_SHARE * steps[1:]) & (steps[1:] > THICKEST_RULE_PX)
    start, end = max(true_runs(is_even).tolist(), key=lambda pair: pair[1] - pair[0], default=(0, -1))
    return slice(start, end + 2)


def find_grids(layout: Layout, shapes: Mapping[int, Shape]) -> Iterator[Sign]:
    """Long, evenly spaced lines with marks among them, and without the text that a table has in each row."""
    for axis, strokes in like_strokes(shapes):
        if (length := sides_of(strokes[0][1])[1]) < _SHORTEST * layout.side:
            continue
        snap = Snap(TOUCH_PX)
        by_place = {snap(center_of(box)[axis]): (index, box) for index, box in strokes}
        if len(lines := [*by_place.values()][_even_run([*by_place])]) < _FEWEST_GRIDLINES:
            continue
        whole = around([box for _, box in lines])
        inside = layout.within(grown(whole, GAP * layout.side / 2))
        drawn = (shapes[i] for i in inside if i in shapes and not is_picture(shapes[i]))
        sides = [sides_of(shape.box) for shape in drawn if shape.fill or len(shape.outline[0][0]) > _MOST_CORNERS]
        longs = [long for short, long in sides if short > THICKEST_RULE_PX and long < _WIDEST_MARK * length]
        has_curve = any(
            index in shapes for index in {*layout.large} & {*inside} - {*layout.rectangles, *layout.pictures}
        )
        if (has_curve or len(longs) >= _FEWEST_MARKS) and sum(i in layout.texts for i in inside) < len(lines) - 1:
            yield Sign([index for index, _ in lines], whole, Reason("It has marks on an even grid.", find_grids))


def find_polar_grids(layout: Layout, shapes: Mapping[int, Shape]) -> Iterator[Sign]:
    """Like rings or polygons, one inside another and evenly spaced, with something large drawn on them."""
    alike: dict[tuple[float, int], list[tuple[Box, int]]] = defaultdict(list)
    snap = Snap(2 * TOUCH_PX)
    for index, shape in shapes.items():
        short, long = sides_of(shape.box)
        if shape.stroke and long > GAP * layout.side and short > _FLATTEST_RING * long:
            for box in (shifted(bounds_of(points), *shape.offset) for points, _ in shape.outline):
                alike[snap(center_of(box)[0]), hash(shape.stroke)].append((box, index))
    for own in (sorted(own, reverse=True) for own in alike.values() if len(own) >= _FEWEST_LIKE):
        by_width = {-snap(box[0]): (box, index) for box, index in own}
        rings = [*by_width.values()][_even_run([*by_width])]
        whole, indices = around([box for box, _ in rings]), [index for _, index in rings]
        if len(rings) >= _FEWEST_LIKE and sides_of(whole)[1] > _SHORTEST * layout.side:
            inside = {*layout.within(grown(whole, GAP * layout.side))} - {index for _, index in own}
            if sum(index in shapes for index in inside) >= _FEWEST_LIKE:
                yield Sign(indices, whole, Reason("It has marks on a polar grid.", find_polar_grids))


def find_traces(layout: Layout, shapes: Mapping[int, Shape]) -> Iterator[Sign]:
    """A long line that runs from left to right, and goes up and down as only measurements do."""
    for index, shape in shapes.items():
        points = shape.outline[0][0]
        if len(points) >= _FEWEST_TRACE_POINTS and shape.box[2] - shape.box[0] > _SHORTEST * layout.side:
            across, down = np.diff(points, axis=0).T
            is_turning = (np.diff(np.sign(down[down != 0])) != 0).sum() > _LEAST_TURNING * len(points)
            is_irregular = len({round(y / SAME_PLACE_PX) for _, y in points}) > _LEAST_IRREGULAR * _FEWEST_TRACE_POINTS
            if (across >= 0).all() and is_turning and is_irregular:
                yield Sign([index], layout.around([index]), Reason("It has a jagged trace.", find_traces))
