"""The drawn charts of a page. Each starts from a sign, and takes in what is near that on the page and in the file."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from statistics import median

import numpy as np

from perceptdocs.checker.model.drawing import Shape, Text, Texture
from perceptdocs.checker.model.geometry import Box, around, box_area, grown, holds, overlap, sides_of, touches
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import is_gray
from perceptdocs.checker.recognize.lettering import with_lettering
from perceptdocs.checker.recognize.page import axis_signs, line_signs, mark_signs
from perceptdocs.checker.recognize.page.layout import GAP, MARGIN, SMALLEST_SIDE, Layout, Sign, are_touching, are_within
from perceptdocs.checker.recognize.page.pies import find_pies
from perceptdocs.checker.recognize.unit import TOUCH_PX
from perceptdocs.models.arrays import Mask

_ROUNDS = 4  # an axis's title lies beyond its labels, a legend's keys beyond that, and then their labels
_LABEL_REACH_EM = 2.5  # text that is further from a chart is not its label
_CLOSE_REACH_EM = 1.2  # nor is text beyond this that looks like a footer, or is drawn with something else
_SMALLEST_MARGIN_LABEL = 0.9  # of the other labels' size: smaller text in the margin is a footer
_LARGEST_CHART_TITLE = 1.5  # times the size of a chart's labels: a slide's title is larger
_FEWEST_OUTLINED_LABELS = 3  # fewer may be shapes that pass for letters
_FEWEST_BARE_MARKS = 25  # fewer marks with no label are clip art
_LEAST_CARD_SHARE = 0.3  # of a card's area: a chart that fills less shares the card with other things
_LEAST_SHARED_AREA = 0.02  # of the smaller: charts that overlap less only stand close
# Shares of the page's long side.
_LABEL_REACH = 3 * GAP  # even for large text
_KEY_REACH, _COLORED_KEY_REACH = 3 * GAP, 0.2  # a legend may stand far off if it has the chart's colours
_LONGEST_KEY = 4 * GAP  # a longer shape is no key


@dataclass(eq=False)
class Cluster:
    box: Box
    items: set[int]
    reason: Reason
    card: int | None = None
    """The rectangle that it was drawn on, with its labels."""

    def join(self, other: "Cluster") -> None:
        self.box, self.items = around([self.box, other.box]), self.items | other.items


def charts_on(layout: Layout, margins: Set[int], title: Set[int]) -> list[Cluster]:
    """`margins` are the texts that look like headers and footers, and `title` those of a slide's title."""
    charts: list[Cluster] = []
    taken = layout.backdrops | layout.prose
    for finder in _finders(layout, taken):
        shapes = {index: shape for index, shape in layout.shapes.items() if index not in taken}
        if not shapes:
            break
        for sign in finder(shapes, {index: text for index, text in layout.texts.items() if index not in taken}):
            if not taken.issuperset(sign.items) and (chart := _Growth(layout, sign, margins, title).chart()):
                charts = _with(charts, chart)
                taken.update(chart.items, layout.within(chart.box))
    return charts


def _finders(
    layout: Layout, taken: set[int]
) -> list[Callable[[Mapping[int, Shape], Mapping[int, Text]], Iterable[Sign]]]:
    """Each looks among the shapes and texts that no earlier one has put in a chart."""

    def boxes(shapes: Mapping[int, Shape], texts: Mapping[int, Text]) -> Iterator[Sign]:
        filled, words = mark_signs.filled_boxes(shapes), mark_signs.Words(layout.texts)
        yield from mark_signs.find_cells(layout, filled, words)
        yield from mark_signs.find_bars(filled, texts, words)
        yield from mark_signs.find_mosaics(shapes, filled, words)

    return [
        lambda _, texts: axis_signs.find_scales(layout, texts, taken),
        lambda shapes, texts: axis_signs.find_labelled_strokes(layout, shapes, {**texts, **_outlined(layout, shapes)}),
        boxes,
        lambda shapes, _: find_pies(layout, shapes),
        lambda shapes, _: line_signs.find_grids(layout, shapes),
        lambda shapes, _: line_signs.find_polar_grids(layout, shapes),
        lambda shapes, _: line_signs.find_traces(layout, shapes),
        lambda shapes, _: mark_signs.find_bubbles(layout, shapes),
        lambda shapes, _: mark_signs.find_streams(layout, shapes),
        lambda shapes, _: mark_signs.find_clouds(layout, shapes),
        lambda shapes, texts: mark_signs.find_keyed(layout, shapes, texts, mark_signs.Words(layout.texts)),
    ]


def _outlined(layout: Layout, shapes: Mapping[int, Shape]) -> dict[int, Text]:
    """Labels that are drawn as outlines. matplotlib's SVG has those, even on a page whose other text is real."""
    indices, listed = [*shapes], with_lettering([*shapes.values()], layout.side).listed
    return {indices[place]: item for place, item in listed if isinstance(item, Text)}


def _with(charts: list[Cluster], chart: Cluster) -> list[Cluster]:
    """Charts that overlap are one."""

    def overlaps(other: Cluster) -> bool:
        shared = box_area(overlap(other.box, chart.box))
        return shared > _LEAST_SHARED_AREA * min(box_area(other.box), box_area(chart.box))

    while other := next(filter(overlaps, charts), None):
        charts = [each for each in charts if each is not other]
        other.join(chart)
        chart = other
    return [*charts, chart]


class _Growth:
    """One chart, as it grows from its sign."""

    def __init__(self, layout: Layout, sign: Sign, margins: Set[int], title: Set[int]) -> None:
        self.layout, self.sign, self.margins, self.title = layout, sign, margins, title
        self.box, self.items = sign.box, set(sign.items)

    def chart(self) -> Cluster | None:
        layout, card = self.layout, self._card()
        if placed := layout.placed_figures.get(self.sign.items[0]):
            self._take(index for index in placed if index in layout.texts or self._shows(index))
        else:
            self._grow(card)
        shapes = [index for index in self.items if index in layout.shapes]
        if not shapes or sides_of(layout.around(shapes))[0] < SMALLEST_SIDE * layout.side:
            return None
        if len(self.sign.items) < _FEWEST_BARE_MARKS and len(shapes) == len(self.items):
            own = {index: layout.shapes[index] for index in sorted(shapes)}
            if len(_outlined(layout, own)) < _FEWEST_OUTLINED_LABELS:
                return None
        if card is not None and not placed and card not in layout.backdrops:
            whole = layout.around([card])
            if box_area(self.box) > _LEAST_CARD_SHARE * box_area(whole):
                self._take({i for i in layout.within(whole) if i > card} - self.title - self.margins)
        inside = {*layout.within(self.box)} & self.margins - self.items
        self._take([index for index in inside if self._is_label(index, True)])  # such as a legend on every slide
        if self.title and self._is_own_title():
            self._take(self.title)
        return Cluster(self.box, self.items, self.sign.reason, card)

    def _is_own_title(self) -> bool:
        """Whether the slide's largest text is this chart's title: close to it, and hardly larger than its labels."""
        texts, title = self.layout.texts, self.layout.around(self.title)
        size, labels = max(texts[i].size for i in self.title), [texts[i].size for i in self.items if i in texts]
        is_close = touches(grown(title, _CLOSE_REACH_EM * size), self.box) and holds(
            self.box, (title[0], self.box[1], title[2], self.box[3])
        )
        return is_close and bool(labels) and size < _LARGEST_CHART_TITLE * median(labels)

    def _shows(self, index: int) -> bool:
        shape = self.layout.items[index]
        return bool(shape.stroke) or shape.fill != (1, 1, 1, 1)

    def _take(self, indices: Iterable[int]) -> bool:
        """Returns whether any were new."""
        if new := set(indices) - self.items:
            self.items |= new
            self.box = around([self.box, self.layout.around(new)])
        return bool(new)

    def _card(self) -> int | None:
        """The smallest rectangle that holds the sign and some labels. A chart does not reach beyond it."""
        layout = self.layout
        boxes = {i: layout.around([i]) for i in (*layout.cards, *layout.backdrops.intersection(layout.rectangles))}
        holding = (index for index, box in boxes.items() if holds(grown(box, TOUCH_PX), self.sign.box))
        return min(holding, key=lambda index: box_area(boxes[index]), default=None)

    def _candidates(self, card: int | None) -> list[int]:
        """What is drawn next to the sign in the file, as far as other content: prose, a title or a picture."""
        layout = self.layout
        is_near = are_touching(layout.boxes, grown(self.sign.box, _LABEL_REACH * layout.side))
        usual = median([text.size for text in layout.texts.values()] or [0])
        title = (index for index in self.title if layout.texts[index].size >= _LARGEST_CHART_TITLE * usual)
        others = {*(layout.prose & layout.texts.keys()), *title, *layout.pictures}
        breaks = {index for index in others if not is_near[index]} | layout.backdrops
        breaks |= {index for index in layout.cards if not is_near[index]}
        is_free = are_within(layout.boxes, grown(layout.box if card is None else layout.around([card]), TOUCH_PX))
        is_free[[*breaks, *layout.prose, *self.title, *([] if card is None else [card])]] = False
        return [index for index in _stretch(self.sign.items, breaks, len(layout.items)) if is_free[index]]

    def _grow(self, card: int | None) -> None:
        layout, candidates = self.layout, self._candidates(card)
        shapes = np.array([index for index in candidates if index in layout.shapes], dtype=int)
        texts, boxes = [index for index in candidates if index in layout.texts], layout.boxes[shapes]
        is_small = (boxes[:, 2:] - boxes[:, :2]).max(axis=1, initial=0) < _LONGEST_KEY * layout.side

        def near(reach: float, among: Mask | bool = True) -> list[int]:
            """The shapes that are not taken yet."""
            is_near = are_touching(boxes, grown(self.box, reach * layout.side)) & among
            return [index for index in shapes[is_near].tolist() if index not in self.items]

        for _ in range(_ROUNDS):
            while self._take(near(GAP)):
                pass
            count = len(self.items)
            # Labels and keys that stand further off must be drawn with the chart, and not with the next thing.
            others = set(layout.large) - self.items - layout.backdrops - {card}
            own = _stretch(self.items, others, len(layout.items))
            own = range(min(self.items) if own.start else 0, own.stop)  # what follows a thing is more likely its own
            self._take([index for index in near(_LABEL_REACH) if index in own and self._is_gridline(index)])
            self._take([index for index in texts if index not in self.items and self._is_label(index, index in own)])
            far = [index for index in near(_COLORED_KEY_REACH, is_small) if index in own and self._is_key(index)]
            paints = {_hue(layout.shapes[i]) for i in self.items if i in layout.shapes} - {None} if far else set()
            keys = [*near(_KEY_REACH, is_small), *(index for index in far if _hue(layout.shapes[index]) in paints)]
            self._take(index for index in keys if index in own)
            if len(self.items) == count:
                break

    def _is_gridline(self, index: int) -> bool:
        """Whether a shape is a level line as long as one that the chart has. Those above its marks touch nothing."""
        left, top, right, bottom = self.layout.boxes[index].tolist()
        if bottom - top > TOUCH_PX:
            return False
        own = self.layout.boxes[[*self.items]]
        return bool((abs(own[:, ::2] - (left, right)) < TOUCH_PX).all(axis=1).any())

    def _is_key(self, index: int) -> bool:
        """Whether a small shape outside the chart has a label just beside it, and no scale of its own."""
        layout = self.layout
        if holds(self.box, box := layout.around([index])):
            return False
        reach = (box[2], box[1], box[2] + GAP * layout.side, box[3])
        beside = [layout.texts.get(i) for i in np.flatnonzero(are_touching(layout.boxes, reach)).tolist()]
        return any(text and text.box[0] > box[2] and axis_signs.number_in(text) is None for text in beside)

    def _is_label(self, index: int, is_drawn_with: bool) -> bool:
        layout, text = self.layout, self.layout.texts[index]
        if index in self.margins:
            sizes = [layout.texts[own].size for own in self.items if own in layout.texts]
            if not sizes or text.size < _SMALLEST_MARGIN_LABEL * median(sizes):
                return False
        if index in self.margins or not is_drawn_with:
            return touches(grown(text.box, _CLOSE_REACH_EM * text.size), self.box)
        reach = math.inf if axis_signs.number_in(text) is not None else _LABEL_REACH_EM * text.size
        return touches(grown(text.box, min(reach, _LABEL_REACH * layout.side)), self.box)


def _stretch(own: Collection[int], breaks: Set[int], count: int) -> range:
    """The indices from the last break before these to the first after them."""
    first, last = min(own), max(own)
    start = max((index for index in breaks if index < first), default=-1)
    return range(start + 1, min((index for index in breaks if index > last), default=count))


def _hue(shape: Shape) -> object:
    """What a key shares with its marks. A gradient's colours are not known yet."""
    paint = shape.fill or shape.stroke
    return paint.kind if isinstance(paint, Texture) else paint[:3] if paint and not is_gray(paint) else None


def members(layout: Layout, chart: Cluster, left_out: Set[int]) -> list[int]:
    """A chart's items, with what was passed over inside it, such as notes that were put on it later."""
    first, last = min(chart.items), max(chart.items)
    inside = (i for i in layout.within(grown(chart.box, MARGIN * layout.side)) if i > first and i not in left_out)
    return sorted({*chart.items, *(i for i in inside if i not in layout.prose or i < last)})
