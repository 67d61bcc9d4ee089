"""The one unit of recognition: the px that a chart would have if it were drawn at the usual size.

Every tolerance in `_PX` under `page/`, `vector/` and `visibility/` is in this unit. It comes from the drawing alone, so
neither the scale that a file was written at nor the setup can change a role.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from statistics import geometric_mean, median, median_low

from perceptdocs.checker.model.drawing import Drawing, Item, Patches, Shape, Text, copy_of
from perceptdocs.checker.model.geometry import Box, Outline, Point, around, box_area, overlap, scaled, shifted
from perceptdocs.checker.recognize.lettering import with_lettering
from perceptdocs.models.arrays import Bytes

LARGEST_MARKER_PX = 40  # larger shapes are areas, and longer lines are no ticks or glyphs
LONGEST_TICK_PX = 12  # longer lines beside an axis are gridlines or data
THICKEST_RULE_PX = 2.5  # a long rectangle that is thinner stands for a line, and a thicker one is a bar
SAME_PLACE_PX = 0.6  # a file's rounding moves a place by less, and a crisp line's half pixel too
TOUCH_PX = 1  # rounding and strokes leave gaps of up to this between things that were drawn edge to edge

# The three witnesses of a chart's scale, as they are in a usual one.
USUAL_TEXT_PX, USUAL_SIDE_PX, USUAL_STROKE_PX = 12, 500, 1
_FURTHEST_WITNESS = 1.2  # times the middle one; beyond this a witness says more of the chart's style than of its scale
_EMPTIEST_PAGE = 0.5  # a chart that covers less of its page is sparse, and not small
_BACKGROUND_SHARE = 0.9  # of the page: what covers more says nothing of where the chart is


@dataclass(frozen=True)
class Unit:
    css_px: float
    """How many of the drawing's px it is."""
    origin: Point
    """Where places are measured from: the corner of the chart itself, so that margins move nothing."""

    def box_in(self, box: Box) -> Box:
        (x, y), size = self.origin, self.css_px
        return (box[0] - x) / size, (box[1] - y) / size, (box[2] - x) / size, (box[3] - y) / size

    def box_out(self, box: Box) -> Box:
        return shifted(scaled(box, self.css_px), *self.origin)


def unit_of(page: Box, items: list[Item]) -> Unit:
    """Any one witness may be the very fault that is looked for, such as tiny labels, so the others hold it back."""
    shown = (overlap(overlap(item.box, item.clip), page) for item in items)
    parts = [b for b in shown if b[0] <= b[2] and b[1] <= b[3] and box_area(b) < _BACKGROUND_SHARE * box_area(page)]
    chart = around(parts) if parts and box_area(around(parts)) else page
    side = math.sqrt(max(box_area(chart), _EMPTIEST_PAGE * box_area(page))) / USUAL_SIDE_PX
    sizes = [item.size / USUAL_TEXT_PX for item in items if isinstance(item, Text) and item.size > 0]
    widths = [item.stroke_width / USUAL_STROKE_PX for item in items if item.stroke_width > 0 and not item.is_hairline]
    witnesses = [side, median(sizes or [side]), median_low(widths or [side])]
    middle = median(witnesses)
    held = (min(max(witness, middle / _FURTHEST_WITNESS), middle * _FURTHEST_WITNESS) for witness in witnesses)
    return Unit(geometric_mean(held), (chart[0], chart[1]))


class UnitDrawing:
    """A drawing in the unit of recognition."""

    def __init__(self, drawing: Drawing, finds_lettering: bool = True) -> None:
        items, page = drawing.items, (0, 0, drawing.width, drawing.height)
        listed, self.stray_letters = with_lettering(items, max(page)) if finds_lettering else ([*enumerate(items)], [])
        self._drawing, self.unit = drawing, unit_of(page, [item for _, item in listed])
        self._outlines: dict[int, Outline] = {}
        self.page = self.unit.box_in(page)
        self.page_color = drawing.page_color
        self.items = [self._converted(item) for item in items]
        self.listed = [(n, self.items[n] if item is items[n] else self._converted(item)) for n, item in listed]
        """Each item with its index, and texts in place of the shapes that spell them."""

    def render(self, indices: Collection[int], patches: Patches, frame: Box, zoom: float) -> Bytes:
        assert self._drawing.render
        own = {index: [(self.unit.box_out(box), paint) for box, paint in found] for index, found in patches.items()}
        return self._drawing.render(indices, own, self.unit.box_out(frame), zoom / self.unit.css_px)

    def _converted(self, item: Item) -> Item:
        (x, y), size, item = self.unit.origin, self.unit.css_px, copy_of(item)
        item.box, item.clip = self.unit.box_in(item.box), self.unit.box_in(item.clip)
        item.stroke_width = 1 if item.is_hairline else item.stroke_width / size
        if isinstance(item, Text):
            item.size /= size
            item.letters = [[((u - x) / size, (v - y) / size) for u, v in letter] for letter in item.letters]
        elif isinstance(item, Shape):
            if (key := id(item.outline)) not in self._outlines:  # the copies of a marker go on sharing one
                self._outlines[key] = tuple(
                    (tuple([(u / size, v / size) for u, v in points]), closed) for points, closed in item.outline
                )
            item.outline, item.offset = self._outlines[key], ((item.offset[0] - x) / size, (item.offset[1] - y) / size)
            item.dashes = [dash / size for dash in item.dashes] if item.dashes else ()
        return item
