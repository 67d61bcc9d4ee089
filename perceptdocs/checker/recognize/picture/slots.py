"""Colours that only repeat what position says, as those of bars and boxes do that an axis names."""

import math
from itertools import pairwise
from statistics import median
from typing import Literal

from perceptdocs.checker.model.geometry import Box, around, center_of, grown, sides_of, touches
from perceptdocs.checker.recognize.picture.labels import Label
from perceptdocs.checker.recognize.picture.series import Series

_OVERLAP_PIXELS = 2  # bars that touch share no more than their smoothed edge
_LIKE_WIDTH = 0.6  # of the widest slot: bars, boxes and violins of one axis are all wider
_NAMED_SHARE = 0.7  # of the slots: tracing misses a few labels, and groups of bars have one for two or more
_SCRAP = 0.05  # of a colour's largest mark: a smaller one is a speck that compression or a label left
_MOST_SLOTS = 100  # more marks are not named one by one
_MOST_IN_SLOT = 2  # words: a name may have two lines, and a scale of numbers has more ticks in a broad band
_ROUND = 0.8  # of its long side: a pie's short side is longer
_TITLE_EM = 1.15  # times the usual size: a larger word is part of the title
_LEADER_EM = 4  # a wedge's label starts nearer to the pie
_LONGEST_SHARE = 5.5  # times its height: “43.2%” is shorter
_MAIN_PIECE = 0.9  # of a colour's area: a wedge or a cell has more, whatever scraps labels cut from it


def repeated_by(coded: list[Series], labels: list[Label]) -> Literal["position", "labels"] | None:
    """What tells colours with no legend apart without them."""
    if len(coded) < 2:
        return None
    wholes = [around([mark.box for mark in series.marks]) for series in coded]
    marks = [mark for series in coded for mark in series.marks if mark.area >= _SCRAP * series.marks[0].area]
    are_areas = all(mark.kind == "area" or (mark.kind == "point" and mark.is_square) for mark in marks)
    for boxes in (wholes, [mark.box for mark in marks] if are_areas else []):
        for axis in (0, 1):
            if _are_slots(boxes, axis) and _are_named(boxes, axis, labels):
                return "labels"
    is_placed = _is_one_each(coded) or _are_slots(wholes, 0) or (are_areas and _are_slots(wholes, 1))
    return "position" if is_placed else None


def may_be_labelled(coded: list[Series], labels: list[Label]) -> bool:
    """Whether wedges have about a word each that may be a name. A short word on a wedge is its share."""
    if not labels or not _is_one_each(coded):
        return False
    pie = around([series.marks[0].box for series in coded])
    short, long = sides_of(pie)
    em = median(label.size for label in labels)
    small = (label.word for label in labels if label.size <= _TITLE_EM * em)
    near = [word for word in small if touches(grown(pie, _LEADER_EM * em), word.box)]
    is_outside = [math.dist(center_of(word.box), center_of(pie)) > short / 2 for word in near]
    names = sum(out or word.length > _LONGEST_SHARE * word.height for word, out in zip(near, is_outside, strict=True))
    return short > _ROUND * long and names >= _NAMED_SHARE * len(coded)


def _is_one_each(coded: list[Series]) -> bool:
    return all(s.marks[0].kind != "line" and s.marks[0].area >= _MAIN_PIECE * s.area for s in coded)


def _are_slots(boxes: list[Box], axis: int) -> bool:
    """Whether the boxes take like stretches of an axis, one after another."""
    if not 1 < len(boxes) <= _MOST_SLOTS:
        return False
    spans = sorted(box[axis::2] for box in boxes)
    widths = [end - start for start, end in spans]
    are_apart = all(first[1] - second[0] <= _OVERLAP_PIXELS for first, second in pairwise(spans))
    return are_apart and min(widths) >= _LIKE_WIDTH * max(widths)


def _are_named(boxes: list[Box], axis: int, labels: list[Label]) -> bool:
    """Whether labels lie in line with the slots, beneath columns or to the left of rows."""
    left, _, _, bottom = around(boxes)
    words = [label.word for label in labels]
    outside = [word for word in words if (word.box[2] <= left if axis else word.box[1] >= bottom)]
    # A slanted label has one of its ends at its slot.
    places = [word.box[axis::2] if word.turn_deg % 90 else [center_of(word.box)[axis]] for word in outside]
    counts = (sum(any(box[axis] <= place <= box[axis + 2] for place in own) for own in places) for box in boxes)
    return sum(0 < count <= _MOST_IN_SLOT for count in counts) >= _NAMED_SHARE * len(boxes)
