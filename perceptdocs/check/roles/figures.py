"""Finds the charts on a page, and leaves out its running text, rules, tables and ornaments."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from perceptdocs.check.geometry import (
    Box,
    around,
    box_area,
    center_of,
    gap_to,
    grown,
    holds,
    overlap,
    touches,
)
from perceptdocs.check.readers.drawing import Drawing, Group, Item, Page, Shape, Text, Texture
from perceptdocs.check.roles.chart_signs import has_marks, has_scale, is_rectangle
from perceptdocs.check.roles.lettering import with_lettering
from perceptdocs.check.roles.prose import FEWEST_LINES, prose_lines
from perceptdocs.check.roles.scene import is_gray
from perceptdocs.models.arrays import Floats

_MOST_NOTES = 400  # letters of running text that a figure by itself may have
_GAP, _MARGIN = 0.012, 0.006  # of the page's long side: between the parts of a chart, and around it
_REACH_EM = 2.2
_SMALLEST_SIDE, _SMALLEST_AREA = 0.055, 0.008  # of the page
_HEADER = 0.14
_LARGEST_MARKER = 0.04
_MOST_CLUSTERS = 400


@dataclass(eq=False)
class _Cluster:
    box: Box
    shapes: list[int]
    texts: list[int] = field(default_factory=list)


def figures_on(page: Page) -> list[Drawing]:
    """From the top, and then from the left."""
    layout = _Layout(page.whole, page.is_sheet)
    if not page.is_sheet and 2 * sum(line.ems for line in layout.lines) <= _MOST_NOTES * (1 + 4 * page.is_alone):
        everything = _Cluster(layout.box, [*layout.shapes], [*layout.texts])
        if layout.is_drawn_chart(everything) or (page.is_alone and layout.is_lone_figure(everything)):
            return [page.whole]
    found = [(layout.items[index].box, page.pixels(index)) for index in layout.pictures()]
    for cluster in layout.clusters():
        box = overlap(grown(cluster.box, _MARGIN * layout.side), layout.box)
        found.append((box, page.part(box, layout.members(cluster), layout.behind(box))))
    if not found:  # a slide may be one screenshot
        found = [(layout.box, page.pixels(i)) for i in layout.backdrops[::-1] if _is_picture(layout.items[i])][:1]
    row = layout.box[3] / 8
    return [drawing for _, drawing in sorted(found, key=lambda pair: (round(pair[0][1] / row), pair[0][0]))]


def _is_picture(item: Item) -> bool:
    return isinstance(item.fill, Texture) and item.fill.kind == "image"


def _shown(item: Item) -> Box:
    return overlap(item.box, item.clip)


class _Layout:
    def __init__(self, drawing: Drawing, is_sheet: bool) -> None:
        self.is_sheet = is_sheet
        self.items, self.box = drawing.items, (0.0, 0.0, drawing.width, drawing.height)
        self.side = max(drawing.width, drawing.height)
        has_text = sum(isinstance(item, Text) for item in self.items) > 2
        listed = list(enumerate(self.items)) if has_text else with_lettering(self.items)
        self.texts = {i: item for i, item in listed if isinstance(item, Text) and touches(item.box, self.box)}
        self.shapes = {i: item for i, item in listed if isinstance(item, Shape) and not item.group.stated}
        self.lines = prose_lines(self.texts)
        self.prose = {index for line in self.lines for index in line.texts}
        """With the rules of fractions, underlines and stray outlined letters."""
        places = np.array([shape.box for shape in self.shapes.values()]).reshape(-1, 4)
        for left, top, right, bottom in (grown(line.box, 0.4 * line.main.size) for line in self.lines):
            is_within = (places[:, :2] >= (left, top)).all(axis=1) & (places[:, 2:] <= (right, bottom)).all(axis=1)
            self.prose.update(np.array([*self.shapes], dtype=int)[is_within].tolist())
        self.backdrops = [i for i, item in listed if isinstance(item, Shape) and self._is_backdrop(item)]
        self._lone: list[int] | None = None

    def _is_backdrop(self, shape: Shape) -> bool:
        """The page's own colour, an ornament that runs off it, or a box around running text."""
        box = _shown(shape)
        if shape.group.stated or box_area(box) > 0.85 * box_area(self.box):
            return bool(shape.group.stated) or is_rectangle(shape) or self._runs_off(box)
        if box_area(box) < _SMALLEST_AREA * box_area(self.box):
            return False
        if self._runs_off(box) and not _is_picture(shape):
            return True
        return sum(holds(box, line.box) for line in self.lines) >= FEWEST_LINES and is_rectangle(shape)

    def _runs_off(self, box: Box) -> bool:
        return self.is_sheet and not holds(grown(self.box, -1), box)

    def _is_large(self, box: Box) -> bool:
        """Unlike a logo, a header or a footer."""
        is_in_margin = box[3] < _HEADER * self.box[3] or box[1] > (1 - _HEADER) * self.box[3]
        return (
            not is_in_margin
            and min(box[2] - box[0], box[3] - box[1]) >= _SMALLEST_SIDE * self.side
            and box_area(box) >= _SMALLEST_AREA * box_area(self.box)
        )

    def pictures(self) -> list[int]:
        """Large ones that stand alone. One with ticks and numbers drawn around it is a heatmap."""
        if self._lone is None:
            large = [i for i, shape in self.shapes.items() if _is_picture(shape) and self._is_large(_shown(shape))]
            large = [i for i in large if i not in self.backdrops and not self._has_axes(_shown(self.items[i]))]
            drawn = [i for i in self._visible() if not _is_picture(self.shapes[i])] if large else []
            # One inside a drawn chart is a part of it, such as a label with a shadow.
            charts = [grown(c.box, _GAP * self.side) for c in self._gathered(drawn) if self._has_marks(c)]
            self._lone = [i for i in large if not any(holds(chart, _shown(self.items[i])) for chart in charts)]
        return self._lone

    def _has_axes(self, box: Box) -> bool:
        labels = [
            t
            for i, t in self.texts.items()
            if i not in self.prose and len(t.letters) < 12 and touches(grown(t.box, 1.5 * t.size), box)
        ]
        near = grown(box, _GAP * self.side)
        marks = sum(holds(near, shape.box) and not _is_picture(shape) for shape in self.shapes.values())
        return len(labels) >= (3 if marks >= 3 else 6)

    def _visible(self) -> list[int]:
        left_out = {*self.backdrops, *self.prose}
        return [
            i for i, shape in self.shapes.items() if i not in left_out and (shape.stroke or shape.fill != (1, 1, 1, 1))
        ]

    def clusters(self) -> list[_Cluster]:
        visible = [index for index in self._visible() if index not in self.pictures()]
        groups = sorted(self._gathered(visible), key=lambda cluster: -box_area(cluster.box))[:_MOST_CLUSTERS]
        groups = self._with_rows_joined(groups)
        charts = [cluster for cluster in groups if self._is_chart(cluster)]
        keys = [c for c in groups if c not in charts and box_area(c.box) < _SMALLEST_AREA * 3 * box_area(self.box)]
        keys = [c for c in keys if max(c.box[2] - c.box[0], c.box[3] - c.box[1]) < 0.3 * self.side]
        labels = [index for index in self.texts if index not in self.prose]
        for _ in range(3):  # an axis's title lies beyond its labels, and a legend's labels beyond its keys
            for index in labels[:]:
                text = self.texts[index]
                if chart := _nearest(charts, text.box, min(_REACH_EM * text.size, 2.5 * _GAP * self.side)):
                    chart.texts.append(index)
                    labels.remove(index)
            for key in keys[:]:
                drawn_with = [chart for chart in charts if self._is_drawn_with(chart, key)]
                if chart := _nearest(charts, key.box, 3 * _GAP * self.side) or _nearest(
                    drawn_with, key.box, 0.25 * self.side
                ):
                    chart.shapes += key.shapes
                    keys.remove(key)
            for chart in charts:
                chart.box = around(
                    [_shown(self.shapes[i]) for i in chart.shapes] + [self.texts[i].box for i in chart.texts]
                )
        return [chart for chart in _merged(charts) if len(chart.texts) >= 2 or self._has_outlined_labels(chart)]

    def _with_rows_joined(self, groups: list[_Cluster]) -> list[_Cluster]:
        """Bars may stand far apart with no axis to link them, but they start from one line."""
        gap, columns = _GAP * self.side, list[list[_Cluster]]()
        rows = [c for c in groups if 3 < c.box[3] - c.box[1] < _SMALLEST_SIDE * self.side]
        for row in sorted(rows, key=lambda row: row.box[1]):
            above = (c for c in columns if abs(c[-1].box[0] - row.box[0]) < 1.5 and row.box[1] - c[-1].box[3] < 4 * gap)
            if column := next(above, None):
                column.append(row)
            else:
                columns.append([row])
        for column in (column for column in columns if len(column) > 2):
            joined = _Cluster(around([row.box for row in column]), [index for row in column for index in row.shapes])
            if self._is_chart(joined):
                groups = [*(group for group in groups if group not in column), joined]
        return groups

    def _has_outlined_labels(self, chart: _Cluster) -> bool:
        """As matplotlib's SVG has, on a page whose other text is real."""
        listed = with_lettering([self.shapes[index] for index in sorted(chart.shapes)])
        return sum(isinstance(item, Text) for _, item in listed) >= 4

    def _is_drawn_with(self, chart: _Cluster, key: _Cluster) -> bool:
        """A legend may stand far off, but it has the chart's colours."""
        paints = {self.shapes[index].fill or self.shapes[index].stroke for index in chart.shapes}
        own = (self.shapes[index].fill or self.shapes[index].stroke for index in key.shapes)
        return any(
            paint in paints and isinstance(paint, tuple) and not isinstance(paint, Texture) and not is_gray(paint)
            for paint in own
        )

    def _gathered(self, indices: Sequence[int]) -> list[_Cluster]:
        """Shapes that lie close together, or that came into the page as one figure."""
        figures, found = self._placed_figures(), defaultdict[object, list[int]](list)
        boxes = np.array([_shown(self.shapes[index]) for index in indices]).reshape(-1, 4)
        for index, number in zip(indices, _neighborhoods(boxes, _GAP * self.side), strict=True):
            found[figures.get(index) or number].append(index)
        clusters = [_Cluster(around([_shown(self.shapes[i]) for i in shapes]), shapes) for shapes in found.values()]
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
            if (
                sum(index in self.texts for index in own) >= 2
                and sum(index in self.prose for index in own) < FEWEST_LINES
            ):
                found |= dict.fromkeys(own, group)
        return found

    def members(self, chart: _Cluster) -> list[int]:
        """With what was passed over inside it, such as white marks and the rest of outlined words."""
        box, left_out = grown(chart.box, _MARGIN * self.side), {*self.backdrops, *self.pictures()}
        first, last = min(chart.shapes), max(chart.shapes)
        inside = (
            index
            for index, item in enumerate(self.items)
            if holds(box, _shown(item)) and index not in left_out and (index not in self.prose or first < index < last)
        )
        return sorted({*chart.shapes, *chart.texts, *inside})

    def behind(self, box: Box) -> set[int]:
        """The backdrops, and any white sheet that was put over them for the chart."""
        sheets = [
            i for i, s in self.shapes.items() if s.fill == (1, 1, 1, 1) and not s.stroke and not holds(box, _shown(s))
        ]
        return {
            index
            for index in (*self.backdrops, *sheets)
            if self.items[index].fill and touches(_shown(self.items[index]), box)
        }

    def is_drawn_chart(self, cluster: _Cluster) -> bool:
        return not self.pictures() and self._has_marks(cluster)

    def is_lone_figure(self, cluster: _Cluster) -> bool:
        """The only page of a file, cut to its size, is a figure even if its marks are of no kind that we know."""
        shapes = [self.shapes[index] for index in cluster.shapes if index not in self.backdrops]
        colors = {item.fill or item.stroke for item in (*shapes, *self.texts.values())}
        return not self.pictures() and len(colors) > 1 and (len(shapes) > 1 or len(colors) > 3)

    def _has_marks(self, cluster: _Cluster) -> bool:
        shapes, texts = [self.shapes[i] for i in cluster.shapes if i not in self.backdrops], [*self.texts.values()]
        if any(_is_picture(shape) and self._is_large(_shown(shape)) for shape in shapes):
            return True
        return has_marks(shapes, texts, _LARGEST_MARKER * self.side) or (len(shapes) > 2 and self._has_scale(cluster))

    def _has_scale(self, cluster: _Cluster) -> bool:
        return has_scale(cluster.box, [*self.texts.values()])

    def _is_chart(self, cluster: _Cluster) -> bool:
        """A small one may be a logo, unless it has a scale."""
        if self._is_large(cluster.box):
            return self._has_marks(cluster)
        left, top, right, bottom = cluster.box
        return (
            min(right - left, bottom - top) > 2 * _GAP * self.side
            and len(cluster.shapes) > 2
            and self._has_scale(cluster)
        )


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


def _nearest(charts: Sequence[_Cluster], box: Box, reach: float) -> _Cluster | None:
    near = [chart for chart in charts if touches(grown(chart.box, reach), box)]
    return min(near, key=lambda chart: gap_to(center_of(box), chart.box), default=None)


def _merged(charts: list[_Cluster]) -> list[_Cluster]:
    """Those that overlap once they have their labels."""
    found: list[_Cluster] = []
    for chart in charts:
        while other := next((other for other in found if touches(other.box, chart.box)), None):
            found.remove(other)
            chart = _Cluster(around([chart.box, other.box]), chart.shapes + other.shapes, chart.texts + other.texts)
        found.append(chart)
    return found
