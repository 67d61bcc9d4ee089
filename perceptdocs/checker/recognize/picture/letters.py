"""Which blobs of ink could be letters, and which of them stand side by side on one line."""

from collections.abc import Iterator

import numpy as np

from perceptdocs.checker.recognize.neighbors import groups_of, nearest
from perceptdocs.checker.recognize.picture.blobs import Blobs
from perceptdocs.checker.recognize.picture.ink import ONE_PIXEL_AROUND, TWO_PIXELS_AROUND, Ink
from perceptdocs.checker.recognize.picture.windows import largest_in, smallest_in
from perceptdocs.models.arrays import Floats, Mask, Whole

_FAINTEST_LEVELS = 6  # fainter ink has no shape to go by
_BODY = 0.33  # of the strongest ink nearby: weaker pixels are the smoothing that would join one letter to the next
_CORE_SHARE = 0.15  # of a blob's pixels: a marker has at least this many with ink all round, and a thin letter fewer
_MARKER_FILL, _MARKER_ASPECT = 0.62, 2.5  # a marker fills more of its box than a bold letter, and is stouter than an l
_BAR_FILL = 0.9  # of its box: a blob that fills more is a plain stroke
_LONGEST_HYPHEN_PIXELS = 9  # a longer stroke along the line is a dash or a key
_BORDER_LEVELS = 36  # summed over the channels: a blob whose grounds differ more lies on the border between them
_OUTLINE_FILL, _OUTLINE_PIXELS = 0.35, 10  # such a blob is a mark's outline if it is emptier and larger than this
_TALLEST_PIXELS, _TALLEST_SHARE = 40, 0.1  # of the long side: a blob taller than both is no letter
_WIDEST = 20  # times its height: letters that run together are shorter, and lines longer

_NEIGHBORS = 6  # the next letter starts among so many blobs nearest to this one's end
# These are shares of the taller of two letters' heights.
_DEEPEST_KERN = 0.35  # blobs that overlap more lie over each other
_WIDEST_SPACE, _SPACE_SLACK_PIXELS = 0.65, 0.5  # a wider gap parts two labels
_SHORTEST_LETTER, _WIDEST_STOP = 0.45, 0.7  # a shorter blob belongs only if narrow, as a point, comma or hyphen is
_SHARED_HEIGHT = 0.5  # of the shorter: letters that share less are on different lines
_WEAKEST_PEER = 0.35  # of its neighbour's strength: a thin letter is paler, but a gridline paler still
_SAME_INK_COSINE = 0.6  # screens that smooth each channel apart tint letters this much, and other colours differ more


class Letters:
    """The blobs of a picture's ink, outside its rulings."""

    def __init__(self, ink: Ink, ruled: Mask) -> None:
        strength = np.where(ruled, 0, ink.strength)
        mask = (strength >= _FAINTEST_LEVELS) & (strength >= _BODY * largest_in(strength, TWO_PIXELS_AROUND))
        self.blobs = blobs = Blobs(mask)
        where = blobs.ys, blobs.xs
        self.peaks = blobs.reduced(np.maximum, ink.strength[where])
        steps = blobs.reduced(np.add, ink.rgb[where] - ink.ground[where])
        self._hues = steps / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1)
        self._tallest = max(_TALLEST_PIXELS, _TALLEST_SHARE * max(mask.shape))

        short, long = np.sort(np.diff(blobs.boxes().reshape(-1, 2, 2), axis=1)[:, 0], axis=1).T
        box_areas = short * long
        amounts = blobs.reduced(np.add, ink.strength[where]) / np.maximum(self.peaks, 1)
        has_core = blobs.reduced(np.add, smallest_in(mask, ONE_PIXEL_AROUND)[where]) >= _CORE_SHARE * blobs.areas
        is_marker = has_core & (amounts > _MARKER_FILL * box_areas) & (long < _MARKER_ASPECT * short)
        is_bar = blobs.areas > _BAR_FILL * box_areas
        is_tick = is_bar & (long > short) & (blobs.reduced(np.add, largest_in(ruled, ONE_PIXEL_AROUND)[where]) > 0)
        grounds = ink.ground[where].sum(axis=1)
        is_on_border = blobs.reduced(np.maximum, grounds) - blobs.reduced(np.minimum, grounds) > _BORDER_LEVELS
        is_outline = is_on_border & (blobs.areas < _OUTLINE_FILL * box_areas) & (short > _OUTLINE_PIXELS)
        self._is_other = is_marker | is_tick | is_outline
        self._is_dash = is_bar & (long > _LONGEST_HYPHEN_PIXELS)

    def lines(self, turn_deg: float) -> Iterator[tuple[Whole, Floats]]:
        """Each chain of neighbours at this angle: its blobs, and their boxes as seen along it."""
        boxes = self.blobs.boxes(turn_deg)
        widths, heights = boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]
        fits = (heights < self._tallest) & (widths < _WIDEST * heights)
        if len(own := np.flatnonzero(fits & ~self._is_other & ~(self._is_dash & (widths > heights)))):
            groups = self._linked(own, boxes[own])
            order = np.argsort(groups, kind="stable")
            for members in np.split(own[order], np.flatnonzero(np.diff(groups[order])) + 1):
                yield members, boxes[members]

    def _linked(self, own: Whole, boxes: Floats) -> Whole:
        """A number for each blob, the same for neighbours on one line."""
        left, top, right, bottom = boxes.T
        middle, height = (top + bottom) / 2, bottom - top
        count = min(_NEIGHBORS, len(own))
        near = nearest(np.column_stack([left, middle]), np.column_stack([right, middle]), count)
        a, b = np.repeat(np.arange(len(own)), count), near.ravel()
        tall, short = np.maximum(height[a], height[b]), np.minimum(height[a], height[b])
        gap, shared = left[b] - right[a], np.minimum(bottom[a], bottom[b]) - np.maximum(top[a], top[b])
        peaks = self.peaks[own[a]] / self.peaks[own[b]]
        is_stop = (right - left)[np.where(height[a] < height[b], a, b)] < _WIDEST_STOP * tall
        is_linked = (
            (gap > -_DEEPEST_KERN * tall)
            & (gap <= _WIDEST_SPACE * tall + _SPACE_SLACK_PIXELS)
            & (shared >= _SHARED_HEIGHT * short)
            & ((short > _SHORTEST_LETTER * tall) | is_stop)
            & (peaks > _WEAKEST_PEER)
            & (peaks < 1 / _WEAKEST_PEER)
            & ((self._hues[own[a]] * self._hues[own[b]]).sum(axis=1) > _SAME_INK_COSINE)
        )
        return groups_of(len(own), a[is_linked], b[is_linked])
