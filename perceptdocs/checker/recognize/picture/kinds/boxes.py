"""The boxes in a sketch: rectangles that an outline or a change of colour encloses, however faintly."""

import numpy as np

from perceptdocs.checker.recognize.picture.kinds.patches import PatchSet
from perceptdocs.checker.recognize.picture.kinds.sketch import FAINT_LINE_LEVELS, Sketch
from perceptdocs.checker.recognize.picture.runs import runs_of
from perceptdocs.models.arrays import Mask, Whole

_FAINTEST_LEVELS = 2  # a white card differs from a pale page by more, and a gradient from place to place by no more
_SMALLEST_SIDE, _SMALLEST_AREA, _LARGEST_AREA = 0.025, 0.004, 0.7  # of the picture: between a button, and the page
_CORNER = 0.015  # of the long side: a round corner takes no more from a side
_RIM_PIXELS = 2  # smoothing moves the side of a patch by no more
_WHOLE_SIDE, _WHOLE_RIM = 0.3, 0.75  # of each side, and of all four: marks or a scroll bar may cover the rest
_OVERLAP = 0.15  # of the smaller box: neighbours overlap by less, and a box within another sticks out by less
_MOST_LINES, _MOST_PAIRS = 400, 3000  # in each direction: a dashboard has fewer, and a hatch would take long


def boxes_in(sketch: Sketch) -> Whole:
    """Largest first. A ground may leak through a gap in its outline, and an outline may be hidden, so both are used."""
    corner, shortest = _CORNER * sketch.side, _SMALLEST_SIDE * sketch.side
    level = long_lines(sketch.steps_down > _FAINTEST_LEVELS, shortest)
    upright = long_lines(sketch.steps_across.T > _FAINTEST_LEVELS, shortest)
    found = np.concatenate(
        [
            _filled(PatchSet(sketch.steps <= _FAINTEST_LEVELS)),
            _filled(PatchSet(sketch.steps <= FAINT_LINE_LEVELS)),
            _outlined(level, upright, corner),
            _outlined(upright, level, corner)[:, [1, 0, 3, 2]],
        ]
    )
    sides = found[:, 2:] - found[:, :2]
    shares = sides.prod(axis=1) / sketch.area
    is_sized = (sides.min(axis=1) >= shortest) & (shares >= _SMALLEST_AREA) & (shares <= _LARGEST_AREA)
    boxes: Whole = found[is_sized][np.argsort(-shares[is_sized], kind="stable")]
    return boxes


def _filled(patches: PatchSet) -> Whole:
    """The boxes of the patches that run along their own four sides."""
    (rows, starts, ends), owners, lengths = patches.runs, patches.owners, patches.runs.lengths
    sides = np.array(
        [
            patches.summed(starts <= patches.lefts[owners] + _RIM_PIXELS) / patches.heights,
            patches.summed(ends >= patches.rights[owners] - _RIM_PIXELS) / patches.heights,
            patches.summed(lengths * (rows == patches.tops[owners] + _RIM_PIXELS)) / patches.widths,
            patches.summed(lengths * (rows == patches.bottoms[owners] - 1 - _RIM_PIXELS)) / patches.widths,
        ]
    ).clip(0, 1)
    boxes: Whole = patches.boxes[(sides.min(axis=0) >= _WHOLE_SIDE) & (sides.mean(axis=0) >= _WHOLE_RIM)]
    return boxes


def long_lines(edges: Mask, shortest: float) -> Whole:
    """The row, start and end of each long run of edges. Of a line's several rows, the first stands for all."""
    lines = np.column_stack(runs_of(edges))
    lines = lines[lines[:, 2] - lines[:, 1] >= shortest]
    lines = lines[np.argsort(lines[:, 1] - lines[:, 2], kind="stable")[:_MOST_LINES]]
    is_same = (np.abs(lines[:, None] - lines) <= _RIM_PIXELS).all(axis=2)
    found: Whole = lines[~np.tril(is_same, -1).any(axis=1)]
    return found


def _outlined(level: Whole, upright: Whole, corner: float) -> Whole:
    """The boxes between two level lines with the same ends, which upright lines join at both."""
    if not len(level) or not len(upright):
        return np.zeros((0, 4), dtype=np.intp)
    is_pair = (np.abs(level[:, None, 1:] - level[:, 1:]) <= corner).all(axis=2) & (level[:, None, 0] < level[:, 0])
    firsts, seconds = (level[indices] for indices in np.nonzero(is_pair))
    tallest = np.argsort(firsts[:, 0] - seconds[:, 0], kind="stable")[:_MOST_PAIRS]
    firsts, seconds = firsts[tallest], seconds[tallest]
    tops, bottoms = firsts[:, 0], seconds[:, 0]
    joins = (upright[:, 1] <= tops[:, None] + corner) & (upright[:, 2] >= bottoms[:, None] - corner)
    lefts, rights = (np.where(joins, np.abs(upright[:, 0] - firsts[:, [end]]), np.inf) for end in (1, 2))
    boxes = np.column_stack([upright[lefts.argmin(axis=1), 0], tops, upright[rights.argmin(axis=1), 0], bottoms]) + 1
    found: Whole = boxes[np.maximum(lefts.min(axis=1), rights.min(axis=1)) <= corner]
    return found


def areas_of(boxes: Whole) -> Whole:
    areas: Whole = (boxes[..., 2:] - boxes[..., :2]).clip(0).prod(axis=-1)
    return areas


def shared_with(boxes: Whole, box: Whole) -> Whole:
    """The area that each has in common with the one."""
    return areas_of(np.hstack([np.maximum(boxes[:, :2], box[:2]), np.minimum(boxes[:, 2:], box[2:])]))


def lie_in(boxes: Whole, box: Whole) -> Mask:
    return np.asarray(shared_with(boxes, box) >= (1 - _OVERLAP) * areas_of(boxes))


def outermost(boxes: Whole) -> Whole:
    """Of boxes that come largest first, each that overlaps no larger one that was kept."""
    kept = []
    while len(boxes):
        kept.append(boxes[0])
        boxes = boxes[shared_with(boxes, boxes[0]) <= _OVERLAP * areas_of(boxes)]
    return np.array(kept, dtype=np.intp).reshape(-1, 4)
