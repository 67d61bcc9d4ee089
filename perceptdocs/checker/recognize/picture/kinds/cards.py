"""The cards of a dashboard. A card holds its own words, whereas the panels of a figure have their labels outside."""

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.kinds.axes import axes_in, plots_in, sign_of_axes
from perceptdocs.checker.recognize.picture.kinds.boxes import areas_of, boxes_in, lie_in, outermost, shared_with
from perceptdocs.checker.recognize.picture.kinds.charts import firm_sign, slight_sign
from perceptdocs.checker.recognize.picture.kinds.logos import is_logo
from perceptdocs.checker.recognize.picture.kinds.patches import PatchSet
from perceptdocs.checker.recognize.picture.kinds.photographs import grain_of
from perceptdocs.checker.recognize.picture.kinds.sketch import PixelBox, Sketch, within
from perceptdocs.checker.recognize.picture.windows import largest_in
from perceptdocs.models.arrays import Mask, Whole

_SMALLEST_CHART, _FLATTEST_CHART = 0.008, 10  # of the picture's area; a flatter box is a bar of tools or a heading
_LOWEST_CHART_PIXELS = 50  # a lower box has no room for a heading, marks and labels
_OUTLINE_PIXELS = 2  # the outline of a card, with its smoothing, is left outside it
_SAME_CARD = 0.85  # of a card's area: a box within it that has more is the other side of its outline

_FEWEST_CARDS = 4  # with only one chart among fewer, the others are its title, its legend and its notes
_LARGEST_LONE_CHART = 0.4  # of the box around it: a larger one is that box's own plot
_TICK_REACH, _FEWEST_TICK_LABELS = 2, 3  # times its height, a tick's label is as near its plot; fewer may be titles
_LONGEST_TICK_LABEL = 8  # times its height: a longer label is a phrase
_SAME_SIZE = 0.03  # the panels of a figure differ by less

_ROOM = 0.02  # of the long side: the parts of a chart are nearer to each other, and two charts further apart
_LARGEST_MARK, _MARK_FILL = 0.03, 0.3  # of the picture, and of its box: a ground is larger, and a frame emptier
_LEAST_MARKS, _MOST_LETTERED = 0.04, 0.05  # of a card, an icon covers less; and letters cover more of a button
_SMALLEST_MARKS = (0.3, 0.15)  # of a card's width and height: an icon is narrower, and a heading or a slider lower

Charts = dict[PixelBox, Reason]


def charts_on_cards(sketch: Sketch) -> Charts:
    """The charts of a dashboard in reading order, in the picture's own pixels. Nothing for any other picture."""
    boxes = boxes_in(sketch)
    if len(boxes) < 2 or not (found := _charts_among(sketch, boxes, sketch.area)):
        return {}
    cards = np.array(list(found))
    shared_axes = [axis for axis in axes_in(sketch) if not shared_with(cards, np.array(axis.box)).any()]
    if any(lie_in(cards, np.array(plot)).mean() > 1 / 2 for plot in plots_in(sketch, shared_axes)):
        return {}
    found |= _loose_charts(sketch, cards)
    row = min(box[3] - box[1] for box in found) / 2
    tops = {box: min(other[1] for other in found if abs(other[1] - box[1]) <= row) for box in found}
    ordered = sorted(found, key=lambda box: (tops[box], box[0]))
    return {sketch.in_picture(np.array(box), _OUTLINE_PIXELS): found[box] for box in ordered}


def _charts_among(sketch: Sketch, boxes: Whole, area: int) -> Charts:
    """Nothing unless the boxes are cards. A box that holds cards, such as a program's canvas, gives way to them."""
    outer = outermost(boxes)
    worded = np.array([box for box in outer if lie_in(sketch.words, box).any()]).reshape(-1, 4)
    found: Charts = {}
    leaves = []
    for box in (box for box in worded if _is_sized(sketch, box)):
        nested = boxes[lie_in(boxes, box) & (areas_of(boxes) < _SAME_CARD * areas_of(box))]
        if len(nested) > 1 and (inner := _charts_among(sketch, nested, int(areas_of(box)))):
            found |= inner
        else:
            leaves.append(box)
    if len(worded) < 2:
        return found
    plots = outer[[_has_labels_outside(sketch, box, outer) for box in outer]]
    cards = [box for box in leaves if not _is_like(plots, box).any()]
    firm = [box for box in cards if (card := _sketch_of(sketch, box)) and _is_whole(card)]
    is_among_others = len(worded) >= _FEWEST_CARDS and not len(plots)
    if found or len(firm) > 1 or (firm and is_among_others and areas_of(firm[0]) <= _LARGEST_LONE_CHART * area):
        for box in leaves:
            if (card := _sketch_of(sketch, box)) and (why := firm_sign(card) or _sign_on_card(card)):
                found[_as_tuple(box)] = why
    return found


def _loose_charts(sketch: Sketch, cards: Whole) -> Charts:
    """The charts of a dashboard whose cards have no whole outline: clumps of ink, with room around them.

    One that touches the top is the dashboard's logo or its bar of tools.
    """
    ink = sketch.strokes | sketch.patches.mask(_is_mark(sketch) & (sketch.patches.areas < _LARGEST_MARK * sketch.area))
    for card in cards:
        within(ink, card + np.array([-2, -2, 2, 2]) * _OUTLINE_PIXELS)[:] = False
    clumps = PatchSet(largest_in(ink, round(_ROOM * sketch.side) | 1)).boxes
    found = {}
    for box in outermost(clumps[np.argsort(-areas_of(clumps), kind="stable")]):
        is_free = (
            box[1] > 0 and _is_sized(sketch, box) and shared_with(cards, box).sum() <= (1 - _SAME_CARD) * areas_of(box)
        )
        if is_free and (card := _sketch_of(sketch, box)) and not is_logo(card) and (why := firm_sign(card)):
            found[_as_tuple(box)] = why
    return found


def _sketch_of(sketch: Sketch, box: Whole) -> Sketch | None:
    """A card as sharp as the picture has it, unless it is a photograph."""
    left, top, right, bottom = sketch.in_picture(box, _OUTLINE_PIXELS)
    image = sketch.image[top:bottom, left:right]
    grain = grain_of(image)
    return None if grain.fills_picture or len(grain.insets) else Sketch(image)


def _sign_on_card(card: Sketch) -> Reason | None:
    """Among charts, any broad marks with few words on them are a chart too: one bar, a plain ring, a grey line."""
    patches, blots = card.patches, card.blots
    is_clear = (patches.lefts > 0) & (patches.rights < card.width) & (patches.tops > 0)
    marks = np.flatnonzero(card.is_shape & is_clear & (patches.areas >= _LEAST_MARKS * card.area / 4))
    marks = marks[[within(card.lettered, box).mean() <= _MOST_LETTERED for box in patches.boxes[marks]]]
    boxes = patches.boxes[marks]
    spans = (boxes[:, 2:].max(axis=0, initial=0) - boxes[:, :2].min(axis=0, initial=card.side)) / (
        card.width,
        card.height,
    )
    has_shapes = patches.areas[marks].sum() >= _LEAST_MARKS * card.area and (spans >= _SMALLEST_MARKS).all()
    is_line = (blots.widths >= card.width / 2) & (blots.heights >= _SMALLEST_MARKS[1] * card.height)
    if has_shapes or (is_line & (blots.tops > 0) & (blots.bottoms < card.height - 1)).any():
        return Reason("It is a card of a dashboard, with broad marks and few words on them.", _sign_on_card)
    return slight_sign(card)


def _is_mark(sketch: Sketch) -> Mask:
    return sketch.is_shape & (sketch.patches.fills > _MARK_FILL)


def _as_tuple(box: Whole) -> PixelBox:
    left, top, right, bottom = box.tolist()
    return left, top, right, bottom


def _is_sized(sketch: Sketch, box: Whole) -> bool:
    short, long = sorted((box[2:] - box[:2]).tolist())
    is_large = short * long >= _SMALLEST_CHART * sketch.area and short * sketch.shrinkage >= _LOWEST_CHART_PIXELS
    return bool(is_large and long <= _FLATTEST_CHART * short)


def _is_like(boxes: Whole, box: Whole) -> Mask:
    return np.asarray((np.abs((boxes[:, 2:] - boxes[:, :2]) / (box[2:] - box[:2]) - 1) <= _SAME_SIZE).all(axis=1))


def _is_whole(card: Sketch) -> bool:
    """Whether it is a chart with its own labels. Bars stand on the foot of a panel, and run through a grid's cells."""
    patches = card.patches
    is_cut = (patches.bottoms >= card.height - _OUTLINE_PIXELS) | (patches.lefts <= _OUTLINE_PIXELS)
    is_cut &= _is_mark(card) & (patches.widths < _SAME_CARD * card.width) & (patches.heights < card.height)
    is_cut |= _is_mark(card) & (patches.heights == card.height) & (patches.widths < card.width)
    is_cut &= np.minimum(patches.widths, patches.heights) > 2 * _OUTLINE_PIXELS
    return bool(sign_of_axes(card) or (firm_sign(card) and patches.areas[is_cut].sum() < _LEAST_MARKS * card.area))


def _has_labels_outside(sketch: Sketch, box: Whole, boxes: Whole) -> bool:
    """Whether short labels, which belong to no other box, stand close along its left side or its foot."""
    labels, (left, top, right, bottom) = sketch.labels, box
    widths, heights = (labels[:, 2:] - labels[:, :2]).T
    xs, ys = (labels[:, :2] + labels[:, 2:]).T / 2
    is_left = (left - labels[:, 2] <= _TICK_REACH * heights) & (xs < left)
    is_left &= (labels[:, 3] > top) & (labels[:, 1] < bottom)
    is_below = (labels[:, 1] - bottom <= _TICK_REACH * heights) & (ys > bottom)
    is_below &= (labels[:, 2] > left) & (labels[:, 0] < right)
    for is_near in (is_left, is_below):
        near = labels[is_near & (widths <= _LONGEST_TICK_LABEL * heights)]
        if sum(shared_with(boxes, label).max() <= areas_of(label) / 2 for label in near) >= _FEWEST_TICK_LABELS:
            return True
    return False
