"""Which blobs of ink could be letters, and which of them stand side by side on one line."""

from collections.abc import Iterator

import numpy as np

from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.recognize.neighbors import groups_of, nearest
from perceptdocs.checker.recognize.picture.blobs import Blobs
from perceptdocs.checker.recognize.picture.ink import ONE_PIXEL_AROUND, TWO_PIXELS_AROUND, Ink
from perceptdocs.checker.recognize.picture.windows import largest_in, smallest_in
from perceptdocs.models.arrays import Floats, Mask, Whole

_FAINTEST_LEVELS = 6  # fainter ink has no shape to go by
_BODY = 0.33  # of the strongest ink nearby: weaker pixels are the smoothing that would join one letter to the next
_CORE_SHARE = 0.15  # of a blob's pixels: a marker has at least this many with ink all round, and a thin letter fewer
_MARKER_FILL, _MARKER_ASPECT = 0.62, 2.5  # a marker fills more of its box than a bold letter, and is stouter than an l
_DOT_FILL, _DOT_ASPECT, _SMALLEST_DOT_PIXELS = 0.42, 1.4, 5  # a diamond fills half its box; tiny letters are dots too
_BAR_FILL = 0.9  # of its box: a blob that fills more is a plain stroke
_LONGEST_HYPHEN_PIXELS = 9  # a longer stroke along the line is a dash or a key
_RULE_ASPECT = 5  # no slanted letter has so slim a box
_BORDER_LEVELS = 36  # summed over the channels: a blob whose grounds differ more lies on the border between them
_OUTLINE_FILL, _OUTLINE_PIXELS = 0.35, 10  # such a blob is a mark's outline if it is emptier and larger than this
_TALLEST_PIXELS, _TALLEST_SHARE = 40, 0.1  # of the long side: a blob taller than both is no letter
_WIDEST = 20  # times its height: letters that run together are shorter, and lines longer

_SLIMMEST_LETTER_PIXELS = 4  # a slimmer blob may be a tick or a dash, which a whole label may stand beside
_LARGER_LETTER, _PART_REACH = 1.3, 0.4  # a blob so many times taller, within this share of its height, owns a scrap
_LOOSE_REACH = 0.25  # of a word's height: the next letter of a slanted label is nearer, and the next line further

_NEIGHBORS = 6  # the next letter starts among so many blobs nearest to this one's end
# These are shares of the taller of two letters' heights.
_DEEPEST_KERN = 0.35  # blobs that overlap more lie over each other
_WIDEST_SPACE, _SPACE_SLACK_PIXELS = 0.65, 0.5  # a wider gap parts two labels
_SHORTEST_LETTER, _WIDEST_STOP = 0.45, 0.7  # a shorter blob belongs only if narrow, as a point, comma or hyphen is
_SHORTEST_BY_RULE = 0.55  # of a plain stroke: an x beside an l is taller, and a word beside a legend's frame is not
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

        self._boxes = blobs.boxes()
        sides = self._boxes[:, 2:] - self._boxes[:, :2]
        short, long = np.sort(sides, axis=1).T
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
        is_stout = (short >= _SMALLEST_DOT_PIXELS) & (long < _DOT_ASPECT * short)
        self.is_dot = is_stout & has_core & (blobs.run_counts == sides[:, 1]) & (amounts > _DOT_FILL * box_areas)
        """Solid and stout, as the dot of a line is at any angle. A blurred letter may be too."""
        self._is_clear = ~self._is_other & ~is_bar & (short >= _SLIMMEST_LETTER_PIXELS) & (long < self._tallest)
        self._is_rule = (long > _LONGEST_HYPHEN_PIXELS) & (long > _RULE_ASPECT * short)
        self._is_dash = is_bar & (long > _LONGEST_HYPHEN_PIXELS)

    def lines(self, turn_deg: float) -> Iterator[tuple[Whole, Floats]]:
        """Each chain of neighbours at this angle: its blobs, and their boxes as seen along it."""
        boxes = self.blobs.boxes(turn_deg)
        widths, heights = boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]
        fits = (heights < self._tallest) & (widths < _WIDEST * heights)
        if turn_deg % 90:  # seen at a slant, a piece of an axis is as tall as it is long
            fits &= ~self._is_rule
        if len(own := np.flatnonzero(fits & ~self._is_other & ~(self._is_dash & (widths > heights)))):
            groups = self._linked(own, boxes[own])
            order = np.argsort(groups, kind="stable")
            for members in np.split(own[order], np.flatnonzero(np.diff(groups[order])) + 1):
                yield members, boxes[members]

    def has_letter_beside(self, members: Whole, box: Box, height: float, in_words: Mask) -> bool:
        """Whether a letter of the same ink all but touches these blobs, and is larger, or as large and in no word."""
        left, top, right, bottom = self._boxes.T
        heights = bottom - top
        gaps = np.maximum(np.maximum(left - box[2], box[0] - right), np.maximum(top - box[3], box[1] - bottom))
        # A label that has run together is one long blob, whose height is its short side.
        sizes = np.minimum(heights, _MARKER_ASPECT * (right - left))
        is_larger = (sizes > _LARGER_LETTER * height) & (gaps <= _PART_REACH * heights)
        is_loose = ~in_words & (sizes > height / _LARGER_LETTER) & (gaps <= _LOOSE_REACH * height)
        is_near = self._is_clear & (is_larger | is_loose)
        is_near[members] = False
        return bool((self._hues[is_near] @ self._hues[members[0]] > _SAME_INK_COSINE).any())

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
        is_rule = self._is_rule[own[np.where(height[a] < height[b], b, a)]]
        is_linked = (
            (gap > -_DEEPEST_KERN * tall)
            & (gap <= _WIDEST_SPACE * tall + _SPACE_SLACK_PIXELS)
            & (shared >= _SHARED_HEIGHT * short)
            & np.where(is_rule, short > _SHORTEST_BY_RULE * tall, (short > _SHORTEST_LETTER * tall) | is_stop)
            & (peaks > _WEAKEST_PEER)
            & (peaks < 1 / _WEAKEST_PEER)
            & ((self._hues[own[a]] * self._hues[own[b]]).sum(axis=1) > _SAME_INK_COSINE)
        )
        return groups_of(len(own), a[is_linked], b[is_linked])
