"""What is on a page: its prose, backdrops and pictures, and the groups of shapes that may be charts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from perceptdocs.checker.model.drawing import Group, Item, Shape, Text, Texture
from perceptdocs.checker.model.geometry import Box, around, box_area, grown, holds, overlap, sides_of, touches
from perceptdocs.checker.recognize.page.chart_signs import has_marks, has_scale, is_rectangle
from perceptdocs.checker.recognize.page.prose import FEWEST_LINES, prose_lines
from perceptdocs.checker.recognize.unit import TOUCH_PX, UnitDrawing
from perceptdocs.models.arrays import Floats
from perceptdocs.models.color import WHITE

# Shares of the page's long side.
GAP = 0.012  # the parts of one chart lie nearer to each other
MARGIN = 0.006  # is cut out around a chart
SMALLEST_SIDE = 0.055  # a logo is narrower
_LARGEST_MARKER = 0.04  # larger shapes are curves or areas
# Shares of the page's area and height.
SMALLEST_AREA = 0.008  # a logo is smaller
_BACKDROP_AREA = 0.85  # a larger rectangle is the page's own colour
_HEADER = 0.14  # what lies wholly so near the top or the bottom is a header or a footer

_IN_PROSE_EM = 0.4  # a shape that reaches no further from a line of prose is its underline or a fraction's rule
_TICK_LABEL_REACH_EM, _LONGEST_TICK_LABEL = 1.5, 11  # text that is further from a picture, or has more letters, is none
_FEWEST_TICKS, _FEWEST_BARE_LABELS = 3, 6  # around a heatmap: labels with ticks, or labels alone
_MOST_PLAIN_COLORS = 3  # a page of one shape and no more colours is text with a rule
_WHITE = (*WHITE, 1)


@dataclass(eq=False)
class Cluster:
    box: Box
    shapes: list[int]
    texts: list[int] = field(default_factory=list)


def is_picture(item: Item) -> bool:
    return isinstance(item.fill, Texture) and item.fill.kind == "image"


def shown_box(item: Item) -> Box:
    return overlap(item.box, item.clip)


class Layout:
    """Items are known by their index."""

    def __init__(self, drawing: UnitDrawing, is_sheet: bool) -> None:
        items, listed, box = drawing.items, drawing.listed, drawing.page
        self.items, self.box, self.side, self.is_sheet = items, box, sides_of(box)[1], is_sheet
        self.texts = {i: item for i, item in listed if isinstance(item, Text) and touches(item.box, box)}
        self.shapes = {i: item for i, item in listed if isinstance(item, Shape) and not item.group.stated}
        self.lines = prose_lines(self.texts)
        self.prose = {index for line in self.lines for index in line.texts}
        """Running text, with the rules of fractions, underlines and stray outlined letters."""
        places = np.array([shape.box for shape in self.shapes.values()]).reshape(-1, 4)
        for left, top, right, bottom in (grown(line.box, _IN_PROSE_EM * line.main.size) for line in self.lines):
            is_within = (places[:, :2] >= (left, top)).all(axis=1) & (places[:, 2:] <= (right, bottom)).all(axis=1)
            self.prose.update(np.array([*self.shapes], dtype=int)[is_within].tolist())
        self.backdrops = [i for i, item in listed if isinstance(item, Shape) and self._is_backdrop(item)]
        self.pictures = self.find_pictures()

    def _is_backdrop(self, shape: Shape) -> bool:
        """Whether it is the page's own colour, an ornament that runs off it, or a box around running text."""
        box = shown_box(shape)
        if shape.group.stated or box_area(box) > _BACKDROP_AREA * box_area(self.box):
            return bool(shape.group.stated) or is_rectangle(shape) or self._runs_off(box)
        if box_area(box) < SMALLEST_AREA * box_area(self.box):
            return False
        if self._runs_off(box) and not is_picture(shape):
            return True
        return sum(holds(box, line.box) for line in self.lines) >= FEWEST_LINES and is_rectangle(shape)

    def _runs_off(self, box: Box) -> bool:
        return self.is_sheet and not holds(grown(self.box, -TOUCH_PX), box)

    def is_large(self, box: Box) -> bool:
        """Whether a box is too large for a logo, and lies outside the header and the footer."""
        _, top, _, bottom = self.box
        is_in_margin = min(box[3] - top, bottom - box[1]) < _HEADER * (bottom - top)
        is_wide = sides_of(box)[0] >= SMALLEST_SIDE * self.side
        return not is_in_margin and is_wide and box_area(box) >= SMALLEST_AREA * box_area(self.box)

    def find_pictures(self) -> list[int]:
        """Large pictures that stand alone. One with ticks and numbers drawn around it is a heatmap."""
        large = [i for i, shape in self.shapes.items() if is_picture(shape) and self.is_large(shown_box(shape))]
        large = [i for i in large if i not in self.backdrops and not self._has_axes(shown_box(self.items[i]))]
        if not large:
            return []
        # One inside a drawn chart is a part of it, such as a label with a shadow.
        drawn = self.gathered([i for i in self.visible() if not is_picture(self.shapes[i])])
        charts = [grown(cluster.box, GAP * self.side) for cluster in drawn if self.has_marks(cluster)]
        return [i for i in large if not any(holds(chart, shown_box(self.items[i])) for chart in charts)]

    def _has_axes(self, box: Box) -> bool:
        short = (t for i, t in self.texts.items() if i not in self.prose and len(t.letters) <= _LONGEST_TICK_LABEL)
        labels = sum(touches(grown(text.box, _TICK_LABEL_REACH_EM * text.size), box) for text in short)
        near = grown(box, GAP * self.side)
        ticks = sum(holds(near, shape.box) and not is_picture(shape) for shape in self.shapes.values())
        return labels >= (_FEWEST_TICKS if ticks >= _FEWEST_TICKS else _FEWEST_BARE_LABELS)

    def visible(self) -> list[int]:
        left_out = {*self.backdrops, *self.prose}
        return [i for i, shape in self.shapes.items() if i not in left_out and (shape.stroke or shape.fill != _WHITE)]

    def gathered(self, indices: Sequence[int]) -> list[Cluster]:
        """Shapes that lie close together, or that came into the page as one figure."""
        figures, found = self._placed_figures(), defaultdict[object, list[int]](list)
        boxes = np.array([shown_box(self.shapes[index]) for index in indices]).reshape(-1, 4)
        for index, number in zip(indices, _neighborhoods(boxes, GAP * self.side), strict=True):
            found[figures.get(index) or number].append(index)
        clusters = [Cluster(around([shown_box(self.shapes[i]) for i in shapes]), shapes) for shapes in found.values()]
        for key, cluster in zip(found, clusters, strict=True):
            if isinstance(key, Group):
                own = [index for index in self.texts if figures.get(index) is key]
                cluster.box = around([cluster.box, *(self.texts[index].box for index in own)])
        return clusters

    def _placed_figures(self) -> dict[int, Group]:
        """For each item, the outermost group around it that has labels but no running text."""
        members: dict[Group, list[int]] = defaultdict(list)
        for index, item in enumerate(self.items):
            group = item.group
            while group.parent:
                members[group].append(index)
                group = group.parent
        found: dict[int, Group] = {}
        for group, own in sorted(members.items(), key=lambda pair: len(pair[1])):
            if sum(i in self.texts for i in own) >= 2 and sum(i in self.prose for i in own) < FEWEST_LINES:
                found |= dict.fromkeys(own, group)
        return found

    def members(self, chart: Cluster) -> list[int]:
        """A chart's items, with what was passed over inside it, such as white marks and the rest of outlined words."""
        box, left_out = grown(chart.box, MARGIN * self.side), {*self.backdrops, *self.pictures}
        first, last = min(chart.shapes), max(chart.shapes)
        inside = (i for i, item in enumerate(self.items) if holds(box, shown_box(item)) and i not in left_out)
        return sorted({*chart.shapes, *chart.texts, *(i for i in inside if i not in self.prose or first < i < last)})

    def behind(self, box: Box) -> set[int]:
        """The backdrops, and any white sheet that was put over them for the chart."""
        white = (i for i, shape in self.shapes.items() if shape.fill == _WHITE and not shape.stroke)
        sheets = [i for i in white if not holds(box, shown_box(self.shapes[i]))]
        return {i for i in (*self.backdrops, *sheets) if self.items[i].fill and touches(shown_box(self.items[i]), box)}

    def is_varied(self) -> bool:
        """Whether the page has more than text and a rule, even if its marks are of no kind that we know."""
        shapes = [shape for index, shape in self.shapes.items() if index not in self.backdrops]
        colors = {item.fill or item.stroke for item in (*shapes, *self.texts.values())}
        return len(colors) > 1 and (len(shapes) > 1 or len(colors) > _MOST_PLAIN_COLORS)

    def has_marks(self, cluster: Cluster) -> bool:
        shapes = [self.shapes[index] for index in cluster.shapes if index not in self.backdrops]
        if any(is_picture(shape) and self.is_large(shown_box(shape)) for shape in shapes):
            return True
        is_marked = has_marks(shapes, [*self.texts.values()], _LARGEST_MARKER * self.side)
        return is_marked or (len(shapes) > 2 and self.has_scale(cluster))

    def has_scale(self, cluster: Cluster) -> bool:
        return has_scale(cluster.box, [*self.texts.values()])


def _neighborhoods(boxes: Floats, gap: float) -> list[int]:
    """A number for each box. From the largest on, each takes in all within the gap, and grows by them."""
    numbers = np.full(len(boxes), -1)
    for seed in np.argsort(-(boxes[:, 2:] - boxes[:, :2]).sum(axis=1), kind="stable").tolist():
        own = boxes[seed : seed + 1] if numbers[seed] < 0 else boxes[:0]
        while len(own):
            is_near = (
                (boxes[:, :2] <= own[:, 2:].max(axis=0) + gap) & (boxes[:, 2:] >= own[:, :2].min(axis=0) - gap)
            ).all(axis=1)
            is_new = is_near & (numbers != seed)
            numbers[is_near] = seed
            own = boxes[numbers == seed] if is_new.any() else boxes[:0]
    return [*numbers.tolist()]
