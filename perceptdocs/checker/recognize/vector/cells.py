"""Small shapes that are not markers: the cells of a heatmap, short bars, and the regions of a map."""

from collections import Counter
from collections.abc import Hashable

from perceptdocs.checker.model.drawing import Shape
from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import LONGEST_TICK_PX

_MOST_MARKER_SHAPES = 12  # libraries offer no more, so more shapes are regions
_FEWEST_TILES = 4  # fewer cannot adjoin both across and down
_FEWEST_BARS = 3  # fewer may line up with a marker by chance
_TILES_PER_SIZE = 4  # a heatmap's cells come in a few sizes, and stacked bars in nearly as many as there are bars
_LEAST_ADJOINING = 0.3  # of the cells, both across and down: a triangular matrix has more, and bars have none one way
_MOST_MARKER_SIZES = 2  # squares of more sizes are bars or a treemap, unless they are copies of one marker
_SAME_PROPORTION = 0.05  # short side over long: one marker at several sizes differs by less
_SAME_SIZE_PX = 0.6  # sides that differ by less are one size
_WIDEST_JOINT_PX = 1.4  # cells may be parted by a line of one pixel; with wider gaps they are a waffle's markers


def _sizes(boxes: list[Box]) -> int:
    snap = Snap(_SAME_SIZE_PX)
    return len({(snap(box[2] - box[0]), snap(box[3] - box[1])) for box in sorted(boxes)})


def are_tiled(boxes: list[Box]) -> bool:
    snap_x, snap_y = Snap(_WIDEST_JOINT_PX), Snap(_WIDEST_JOINT_PX)
    starts = {(snap_x(box[0]), snap_y(box[1])) for box in sorted(boxes)}
    beside = sum((snap_x(right), snap_y(top)) in starts for _, top, right, _ in boxes)
    below = sum((snap_x(left), snap_y(bottom)) in starts for left, _, _, bottom in boxes)
    are_alike = _sizes(boxes) <= max(_MOST_MARKER_SIZES, len(boxes) / _TILES_PER_SIZE)
    return len(boxes) >= _FEWEST_TILES and are_alike and min(beside, below) >= _LEAST_ADJOINING * len(boxes)


def find_cells(marks: list[Element]) -> bool:
    """Makes areas of them. Returns whether the chart is made of equal rectangles that tile."""
    boxes = [mark.box for mark in marks if mark.form == "square"]
    tiled, are_varied = are_tiled(boxes), _sizes(boxes) > _MOST_MARKER_SIZES
    proportion = Snap(_SAME_PROPORTION)
    markers = [mark for mark in marks if mark.kind == "point"]
    irregular = (
        len({(marker.form, proportion(marker.thickness / marker.size)) for marker in markers}) > _MOST_MARKER_SHAPES
    )
    feet = Counter(foot for mark in marks if mark.form == "square" and mark.kind == "area" for foot in _feet(mark))
    for marker in markers:
        is_copy = isinstance(marker.item, Shape) and marker.item.is_copy
        if marker.form == "square" and tiled:
            take_for_area(marker, Reason("It is one of equal rectangles that tile.", are_tiled))
        elif marker.form == "square" and are_varied and marker.size >= LONGEST_TICK_PX and not is_copy:
            take_for_area(marker, Reason("It is square, but among rectangles of many sizes.", find_cells))
        elif marker.form == "square" and feet and max(feet[foot] for foot in _feet(marker)) >= _FEWEST_BARS:
            take_for_area(marker, Reason("It is square, but stands in a row of bars as wide as itself.", find_cells))
        elif irregular and marker.form not in ("square", "circle", "circle hollow") and not marker.angle_deg:
            take_for_area(marker, Reason("It is one of small shapes that all differ, as regions do.", find_cells))
    return tiled


def _feet(bar: Element) -> list[Hashable]:
    """Each side, by its place and its length. The bars of one series share one."""
    left, top, right, bottom = bar.box
    sides = zip(bar.box, (bottom - top, right - left) * 2, strict=True)
    return [(bar.paint, way, round(place, 1), round(length, 1)) for way, (place, length) in enumerate(sides)]


def take_for_area(marker: Element, reason: Reason) -> None:
    marker.kind, marker.kind_reason = "area", reason
    marker.angle_deg = None if marker.form == "square" else marker.angle_deg
