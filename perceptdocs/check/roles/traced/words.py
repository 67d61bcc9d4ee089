"""Text, without reading it: thin, unlike shapes that stand side by side on a baseline, or line up as labels do."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from perceptdocs.check.geometry import Box
from perceptdocs.check.roles.traced.blobs import Blobs, Whole, turned
from perceptdocs.check.roles.traced.ink import Estimate, Ink, Mask
from perceptdocs.models.arrays import Floats

_TALLEST_EM, _LOW_LETTER = 0.72, 0.73  # capitals and digits; and an x, as a share of them
_USUAL_STEM_EM, _THINNEST_STEM_EM = 0.105, 0.07
_FAINTEST = 6
_TURNS_DEG = (0, 90, 45, -45, 30, -30, 60, -60)
_MOST_WORDS = 1500


@dataclass(eq=False)
class Word:
    members: Whole
    turn_deg: float
    box: Box
    length: float
    height: float
    """From its baseline to its top."""
    letters: int
    """Those of full height that stand apart. Small letters run together."""
    is_level_topped: bool
    """Then it has only capitals and digits, or only low letters."""
    is_repeat: bool
    """Its parts are all alike, as markers are."""
    ink: Estimate
    looks: tuple[float, float]
    """Its length and its amount of ink, by which labels differ and markers do not."""
    size: float = 0.0
    leeway: float = 1.0
    """How many times larger it may really be."""


def find_words(ink: Ink, ruled: Mask) -> tuple[list[Word], Mask]:
    """Also their pixels."""
    strength = np.where(ruled, 0, ink.strength)
    mask = (strength >= _FAINTEST) & (strength >= 0.33 * ndimage.maximum_filter(strength, 5))
    finder = _Finder(ink, mask)
    taken = np.zeros(finder.blobs.count, dtype=bool)
    words: list[Word] = []
    found = [word for turn in _TURNS_DEG for word in finder.words(turn)]
    for word in sorted(found, key=lambda word: -word.length / word.height * (1 if word.turn_deg else 2.5)):
        if not taken[word.members].any():
            taken[word.members] = True
            words.append(word)
    words = _believed(words[:_MOST_WORDS])
    _settle_sizes(words)
    covered = np.zeros(mask.shape, dtype=bool)
    for word in words:
        covered[finder.blobs.pixels(word.members)] = True
    return words, ndimage.maximum_filter(covered, 5)


class _Finder:
    def __init__(self, ink: Ink, mask: Mask) -> None:
        self.ink, self.mask, self.blobs = ink, mask, Blobs(mask)
        blobs, where = self.blobs, (self.blobs.ys, self.blobs.xs)
        self.peaks = blobs.reduced(np.maximum, ink.strength[where])
        steps = blobs.reduced(np.add, ink.rgb[where] - ink.ground[where])
        self.hues = steps / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1)
        self.amounts = blobs.reduced(np.add, ink.strength[where]) / np.maximum(self.peaks, 1)
        sides = np.sort(np.diff(blobs.boxes().reshape(-1, 2, 2), axis=1)[:, 0], axis=1)
        is_solid = (sides[:, 0] >= 4) & (self.amounts > 0.66 * sides.prod(axis=1)) & (sides[:, 1] < 2.5 * sides[:, 0])
        is_dash = (sides[:, 1] > 9) & (blobs.areas > 0.9 * sides.prod(axis=1))
        self.is_solid, self.is_dash = is_solid, is_dash

    def words(self, turn_deg: float) -> Iterator[Word]:
        boxes = self.blobs.boxes(turn_deg)
        widths, heights = boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]
        fits = ~self.is_solid & ~(self.is_dash & (widths > heights)) & (heights < max(40, 0.1 * max(self.mask.shape))) & (widths < 20 * heights)
        if not len(own := np.flatnonzero(fits)):
            return
        groups = self._linked(own, boxes[own])
        order = np.argsort(groups, kind="stable")
        for members in np.split(own[order], np.flatnonzero(np.diff(groups[order])) + 1)[: 4 * _MOST_WORDS]:
            tallest, length = heights[members].max(), boxes[members, 2].max() - boxes[members, 0].min()
            is_long_enough = not turn_deg or length > (2.2 if turn_deg % 90 else 1.4) * tallest
            if tallest >= 3 and is_long_enough and (word := self._word(members, boxes[members], turn_deg)):
                yield word

    def _linked(self, own: Whole, boxes: Floats) -> Whole:
        """A number for each blob, the same for neighbours on one line."""
        left, top, right, bottom = boxes.T
        middle, height = (top + bottom) / 2, bottom - top
        count = min(5, len(own))
        _, nearest = KDTree(np.column_stack([left, middle])).query(np.column_stack([right, middle]), list(range(1, count + 1)))
        a, b = np.repeat(np.arange(len(own)), count), np.ravel(nearest)
        tall, short = np.maximum(height[a], height[b]), np.minimum(height[a], height[b])
        gap, shared = left[b] - right[a], np.minimum(bottom[a], bottom[b]) - np.maximum(top[a], top[b])
        peaks = self.peaks[own[a]] / self.peaks[own[b]]
        is_mark = np.minimum(right[a] - left[a], right[b] - left[b]) < 0.7 * tall  # a point, a comma or a hyphen
        is_linked = (
            (gap > -0.35 * tall) & (gap <= 0.65 * tall + 0.5) & (shared >= 0.5 * short) & ((short > 0.45 * tall) | is_mark)
            & (peaks > 0.35) & (peaks < 1 / 0.35) & ((self.hues[own[a]] * self.hues[own[b]]).sum(axis=1) > 0.8)
        )
        links = coo_array((np.ones(is_linked.sum()), (a[is_linked], b[is_linked])), shape=(len(own), len(own)))
        return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)

    def _word(self, members: Whole, boxes: Floats, turn_deg: float) -> Word | None:
        heights, ink = boxes[:, 3] - boxes[:, 1], self.ink
        is_tall = heights >= 0.55 * heights.max()
        ys, xs = self.blobs.pixels(members[is_tall])
        along, across = turned(ys, xs, turn_deg)
        columns, rows = (np.rint(axis - axis.min()).astype(int) for axis in (along, across))
        image = np.zeros((rows.max() + 1, columns.max() + 1))
        np.maximum.at(image, (rows, columns), ink.strength[ys, xs])
        image /= image.max()
        if not (measured := _height(image)) or len(image) > 1.45 * heights.max() + 1:
            return None
        height, is_level_topped = measured
        feet = boxes[is_tall, 3]
        standing = max((np.abs(feet[:, None] - feet) <= max(1, 0.06 * height)).sum(axis=1))
        if standing < 0.6 * len(feet) or not _is_lettered(image, height):
            return None
        box = (float(xs.min()), float(ys.min()), float(xs.max() + 1), float(ys.max() + 1))
        ground = np.median(ink.ground[ys, xs], axis=0)
        is_on_it = np.abs(ink.ground[ys, xs] - ground).max(axis=1) <= 12
        if is_on_it.mean() < 0.9 or not self._is_clear(box, len(ys), height, turn_deg):
            return None
        steps = (ink.rgb[ys, xs] - ground)[is_on_it]
        usual = steps.sum(axis=0)
        # Some screens smooth each channel by itself, so each has its own fullest pixel.
        step = np.where(usual < 0, steps.min(axis=0), steps.max(axis=0)) if not ink.noise else usual * np.percentile(steps @ usual, 97) / max(usual @ usual, 1)
        amounts, widths = self.amounts[members[is_tall]], (boxes[:, 2] - boxes[:, 0])[is_tall]
        is_repeat = len(feet) > 1 and np.ptp(amounts) < 0.12 * amounts.max() and max(np.ptp(widths), np.ptp(heights[is_tall])) <= 1
        length = float(boxes[:, 2].max() - boxes[:, 0].min())
        looks = (length, float(ink.strength[ys, xs].sum()))
        return Word(members, turn_deg, box, length, height, len(feet), is_level_topped, bool(is_repeat), Estimate(ground, step), looks)

    def _is_clear(self, box: Box, area: int, height: float, turn_deg: float) -> bool:
        """Labels have room around them, and markers in a crowd have not."""
        left, top, right, bottom = map(int, box)
        reach = max(1, round(0.3 * height))
        around = self.mask[max(top - reach, 0) : bottom + reach, max(left - reach, 0) : right + reach]
        return bool(turn_deg % 90) or around.sum() - area < 0.45 * area + 3


def _height(image: Floats) -> tuple[float, bool] | None:
    """From the baseline to the top, in parts of a pixel; and whether the top is level."""
    is_inked = image > 0.3
    used = is_inked.any(axis=0)
    feet, tops = (len(image) - is_inked[::-1].argmax(axis=0))[used], is_inked.argmax(axis=0)[used]
    counts = np.bincount(feet, minlength=len(image) + 1)
    baseline = int(np.flatnonzero(counts >= 0.5 * counts.max())[-1])
    rows = image[:baseline].max(axis=1)
    if baseline < 3:
        return None
    full = min(0.85, float(np.median(rows[1:])))
    height = baseline - 2 + float(np.minimum(rows[[0, -1]] / max(full, 0.01), 1).sum())
    return height, bool((tops <= 0.1 * baseline + 0.5).mean() > 0.45)


def _is_lettered(image: Floats, height: float) -> bool:
    """Letters ink some of their box but not all, and a cut along them crosses many strokes."""
    length = image.shape[1]
    crossings = np.abs(np.diff(np.pad(image, ((0, 0), (1, 1))), axis=1)).sum(axis=1).max() / 2
    return bool(0.12 < image.sum() / length / height < 0.8 and crossings >= 0.45 * length / height * min(height / 4, 2) and length >= 0.25 * height)


def _believed(words: list[Word]) -> list[Word]:
    """A long word speaks for itself. Short ones must line up with others of their height and ink."""
    if not words:
        return []
    boxes, heights = np.array([word.box for word in words]), np.array([word.height for word in words])
    steps, turns = np.array([word.ink.step for word in words]), np.array([word.turn_deg for word in words])
    looks, lengths = np.array([word.looks for word in words]), np.linalg.norm(steps, axis=1)
    is_as_tall = (np.abs(heights[:, None] - heights) <= 0.6 + 0.06 * heights) & (turns[:, None] == turns)
    is_kin = is_as_tall & (np.linalg.norm(steps[:, None] - steps, axis=2) < 0.35 * lengths)
    places = [boxes[:, 0], boxes[:, 1], boxes[:, 2], boxes[:, 3], (boxes[:, 0] + boxes[:, 2]) / 2]
    differs = (np.abs(looks[:, None] - looks) > [1.5, 0] + looks * [0, 0.12]).any(axis=2)
    is_lined_up = np.zeros(len(words), dtype=bool)
    for place in places:
        in_line = is_kin & (np.abs(place[:, None] - place) <= 1)
        is_lined_up |= (in_line.sum(axis=1) >= 3) & ((in_line & differs).sum(axis=1) >= np.maximum(1, 0.3 * in_line.sum(axis=1)))
    is_varied = np.array([not word.is_repeat for word in words])
    is_word = is_varied & np.array([word.letters > 1 or word.length > 1.7 * word.height for word in words])
    is_long = is_varied & np.array([word.letters >= (5 if word.turn_deg % 90 else 4) and word.height >= 3.5 for word in words])
    is_digit = np.array([word.length < 0.9 * word.height or word.letters > 1 for word in words])
    is_sure = is_long | (is_lined_up & (is_word | (is_digit & (heights > 3.4))))
    has_sure_kin = (is_kin & is_sure).sum(axis=1) >= 2
    # Numbers on the cells of a heatmap each have their own ink and ground.
    is_on_cells = is_word & (heights > 5) & ((is_as_tall & is_word & (np.abs(places[3][:, None] - places[3]) <= 1)).sum(axis=1) >= 2) & ((is_as_tall & is_sure).sum(axis=1) >= 2)
    return [word for word, ok in zip(words, is_sure | (has_sure_kin & (is_word | is_digit)) | is_on_cells, strict=True) if ok]


def _settle_sizes(words: list[Word]) -> None:
    """Labels of one style share their size and their ink, so each takes the best measure among them."""
    heights = np.array([word.height for word in words])
    steps, grounds = np.array([word.ink.step for word in words]), np.array([word.ink.ground for word in words])
    for word, step in zip(words, steps, strict=True):
        is_alike = np.abs(heights - word.height) <= 0.6 + 0.06 * word.height
        height = float(np.median(heights[is_alike]))
        is_taller = np.abs(heights * _LOW_LETTER - height) <= 0.4 + 0.04 * height
        may_be_low = word.is_level_topped and is_alike.sum() < max(4, 0.35 * is_taller.sum())
        height = float(np.median(heights[is_taller])) if may_be_low and is_taller.any() else height
        word.size = height / _TALLEST_EM
        word.leeway = 1 / _LOW_LETTER if is_alike.sum() < 3 else 1.04 + 0.35 / height
        is_kin = is_alike & (np.abs(grounds - word.ink.ground).max(axis=1) <= 12) & (np.abs(steps - step).max(axis=1) < 0.4 * np.abs(step).max())
        kin = steps[is_kin][np.abs(steps[is_kin]).max(axis=1).argsort()]
        # A stroke narrower than a pixel never shows its full colour.
        usual, least = (min(1, stem * word.size) for stem in (_USUAL_STEM_EM, _THINNEST_STEM_EM))
        word.ink = Estimate(word.ink.ground, kin[int(0.8 * len(kin))] / usual, 1.04 * usual / least * (1.15 if len(kin) < 3 else 1))
