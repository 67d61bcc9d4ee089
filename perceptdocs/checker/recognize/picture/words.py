"""Text, without reading it: thin, unlike shapes that stand side by side on a baseline, or line up as labels do."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.recognize.neighbors import groups_of, nearest
from perceptdocs.checker.recognize.picture.blobs import Blobs, turned
from perceptdocs.checker.recognize.picture.ink import Estimate, Ink, furthest, room
from perceptdocs.checker.recognize.picture.windows import largest_in, smallest_in
from perceptdocs.models.arrays import Floats, Mask, Whole

_TALLEST_EM, _LOW_LETTER = 0.72, 0.73  # capitals and digits; and an x, as a share of them
_USUAL_STEM_EM, _THINNEST_STEM_EM = 0.105, 0.07
_FAINTEST = 6
_HALO = 120  # levels, summed over the channels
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
    strokes: float
    """How many a cut along it crosses."""
    is_lopsided: bool
    """Markers are the same in a mirror, and most letters are not."""
    ink: Estimate
    looks: Floats
    """A tiny picture of it, by which labels differ and markers do not."""
    is_sure: bool = False
    """It is surely text. Otherwise it only resembles text that is."""
    size: float = 0.0
    leeway: float = 1.0
    """How many times larger it may really be."""


def find_words(ink: Ink, ruled: Mask) -> tuple[list[Word], Mask]:
    """Also their pixels."""
    strength = np.where(ruled, 0, ink.strength)
    mask = (strength >= _FAINTEST) & (strength >= 0.33 * largest_in(strength, 5))
    finder = _Finder(ink, mask, ruled)
    taken = np.zeros(finder.blobs.count, dtype=bool)
    words: list[Word] = []
    found = [word for turn in _TURNS_DEG for word in finder.words(turn)]
    found = [w for w in found if w.turn_deg or w.strokes >= 5 or w.letters > 1 or not finder.in_column[w.members].any()]
    for word in sorted(
        found, key=lambda word: -word.strokes * (1 if word.turn_deg else 1.5) * (0.7 if word.turn_deg % 90 else 1)
    ):
        if not taken[word.members].any():
            taken[word.members] = True
            words.append(word)
    words = _believed(words[:_MOST_WORDS])
    _settle_sizes(words)
    covered = np.zeros(mask.shape, dtype=bool)
    for word in words:
        covered[finder.blobs.pixels(word.members)] = True
    return words, largest_in(covered, 5)


class _Finder:
    def __init__(self, ink: Ink, mask: Mask, ruled: Mask) -> None:
        self.ink, self.mask, self.blobs = ink, mask, Blobs(mask)
        blobs, where = self.blobs, (self.blobs.ys, self.blobs.xs)
        self.peaks = blobs.reduced(np.maximum, ink.strength[where])
        steps = blobs.reduced(np.add, ink.rgb[where] - ink.ground[where])
        self.hues = steps / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1)
        self.amounts = blobs.reduced(np.add, ink.strength[where]) / np.maximum(self.peaks, 1)
        sides = np.sort(np.diff(blobs.boxes().reshape(-1, 2, 2), axis=1)[:, 0], axis=1)
        has_core = blobs.reduced(np.add, smallest_in(mask, 3)[where]) >= 0.15 * blobs.areas
        is_solid = has_core & (self.amounts > 0.62 * sides.prod(axis=1)) & (sides[:, 1] < 2.5 * sides[:, 0])
        is_bar = blobs.areas > 0.9 * sides.prod(axis=1)
        is_tick = is_bar & (sides[:, 1] > sides[:, 0]) & (blobs.reduced(np.add, largest_in(ruled, 3)[where]) > 0)
        grounds = ink.ground[where].sum(axis=1)
        is_outline = blobs.reduced(np.maximum, grounds) - blobs.reduced(np.minimum, grounds) > 36
        self.is_solid, self.is_dash = (
            is_solid | is_tick | (is_outline & (blobs.areas < 0.35 * sides.prod(axis=1)) & (sides[:, 0] > 10)),
            is_bar & (sides[:, 1] > 9),
        )
        self.in_column = np.zeros(blobs.count, dtype=bool)
        """It has a neighbour close above or below, as the letters of an upright word have."""

    def words(self, turn_deg: float) -> Iterator[Word]:
        boxes = self.blobs.boxes(turn_deg)
        widths, heights = boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]
        fits = (
            ~self.is_solid
            & ~(self.is_dash & (widths > heights))
            & (heights < max(40, 0.1 * max(self.mask.shape)))
            & (widths < 20 * heights)
        )
        if not len(own := np.flatnonzero(fits)):
            return
        groups = self._linked(own, boxes[own])
        if turn_deg == 90:
            self.in_column[own] = np.bincount(groups)[groups] > 1
        order = np.argsort(groups, kind="stable")
        for members in np.split(own[order], np.flatnonzero(np.diff(groups[order])) + 1)[: 4 * _MOST_WORDS]:
            tallest, length = heights[members].max(), boxes[members, 2].max() - boxes[members, 0].min()
            is_long_enough = not turn_deg or length > (1.25 if turn_deg == 90 and len(members) > 1 else 2.2) * tallest
            if tallest >= 3 and is_long_enough and (word := self._word(members, boxes[members], turn_deg)):
                yield word

    def _linked(self, own: Whole, boxes: Floats) -> Whole:
        """A number for each blob, the same for neighbours on one line."""
        left, top, right, bottom = boxes.T
        middle, height = (top + bottom) / 2, bottom - top
        count = min(6, len(own))
        near = nearest(np.column_stack([left, middle]), np.column_stack([right, middle]), count)
        a, b = np.repeat(np.arange(len(own)), count), near.ravel()
        tall, short = np.maximum(height[a], height[b]), np.minimum(height[a], height[b])
        gap, shared = left[b] - right[a], np.minimum(bottom[a], bottom[b]) - np.maximum(top[a], top[b])
        peaks = self.peaks[own[a]] / self.peaks[own[b]]
        is_mark = (right - left)[np.where(height[a] < height[b], a, b)] < 0.7 * tall  # a point, a comma or a hyphen
        is_linked = (
            (gap > -0.35 * tall)
            & (gap <= 0.65 * tall + 0.5)
            & (shared >= 0.5 * short)
            & ((short > 0.45 * tall) | is_mark)
            & (peaks > 0.35)
            & (peaks < 1 / 0.35)
            & ((self.hues[own[a]] * self.hues[own[b]]).sum(axis=1) > 0.6)
        )
        return groups_of(len(own), a[is_linked], b[is_linked])

    def _word(self, members: Whole, boxes: Floats, turn_deg: float) -> Word | None:
        heights, ink = boxes[:, 3] - boxes[:, 1], self.ink
        is_tall = heights >= 0.55 * heights.max()
        ys, xs = self.blobs.pixels(members[is_tall])
        along, across = turned(ys, xs, turn_deg)
        columns, rows = (np.rint(axis - axis.min()).astype(int) for axis in (along, across))
        image = np.zeros((rows.max() + 1, columns.max() + 1))
        np.maximum.at(image, (rows, columns), ink.strength[ys, xs])
        image /= image.max()
        if not (measured := _height(image)) or len(image) > 1.45 * heights.max() + 2:
            return None
        height, is_level_topped = measured
        feet = boxes[is_tall, 3]
        standing = max((np.abs(feet[:, None] - feet) <= max(1, 0.06 * height)).sum(axis=1))
        if standing < 0.5 * len(feet) or not (strokes := _strokes(image, height)):
            return None
        all_ys, all_xs = self.blobs.pixels(members)
        box = (float(all_xs.min()), float(all_ys.min()), float(all_xs.max() + 1), float(all_ys.max() + 1))
        ground = np.median(ink.ground[ys, xs], axis=0)
        is_on_it = np.abs(ink.ground[ys, xs] - ground).max(axis=1) <= 12
        crowding = 0 if turn_deg % 90 else self._crowding(box, ground, self.peaks[members].max(), height)
        if is_on_it.mean() < 0.8 or crowding > (0.3 if strokes >= 7 else 0.1 if strokes >= 2.5 or height < 5 else 0.06):
            return None
        steps = (ink.rgb[ys, xs] - ground)[is_on_it]
        usual = steps.sum(axis=0)
        # Some screens smooth each channel by itself, so each has its own fullest pixel.
        step = (
            np.where(usual < 0, steps.min(axis=0), steps.max(axis=0))
            if not ink.noise
            else usual * np.percentile(steps @ usual, 97) / max(usual @ usual, 1)
        )
        lift = steps.sum(axis=1)
        if min(lift.max(), -lift.min()) > _HALO:  # ink to both sides of the ground: a letter, and its halo
            ground, step = ground + steps[lift.argmax()], steps[lift.argmin()] - steps[lift.argmax()]
        length, looks = float(boxes[:, 2].max() - boxes[:, 0].min()), _thumbnail(image)
        edges = np.rint(boxes[is_tall][:6, ::2] - along.min()).astype(int)
        parts = [_thumbnail(part) for left, right in edges if (part := image[:, left:right]).any()]
        is_lopsided = any(_lopsidedness(part) > 0.2 for part in parts) or (strokes >= 8 and len(feet) < 0.4 * strokes)
        return Word(
            members,
            turn_deg,
            box,
            length,
            height,
            len(feet),
            is_level_topped,
            strokes,
            bool(is_lopsided),
            Estimate(ground, step),
            looks.ravel(),
        )

    def _crowding(self, box: Box, ground: Floats, peak: float, height: float) -> float:
        """The share of its margin that has other ink. Labels have room around them, and parts of things have not."""
        left, top, right, bottom = map(int, box)
        reach = max(2, round(0.3 * height))
        y, x = max(top - reach, 0), max(left - reach, 0)
        is_inked = furthest(self.ink.rgb[y : bottom + reach, x : right + reach] - ground.astype(np.int16)) > 0.35 * peak
        within = is_inked[top - y : bottom - y, left - x : right - x]
        return float(is_inked.sum() - within.sum()) / max(is_inked.size - within.size, 1)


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


def _strokes(image: Floats, height: float) -> float:
    """None, unless it is like letters, which ink only part of their box and have many strokes for their length."""
    length = image.shape[1]
    strokes = float(np.abs(np.diff(image, axis=1, prepend=0, append=0)).sum(axis=1).max()) / 2
    is_like = 0.12 < image.sum() / length / height < 0.8 and strokes >= 0.3 * length / height * min(height / 4, 2)
    return strokes if is_like and length >= 0.25 * height else 0


def _thumbnail(image: Floats) -> Floats:
    """It sums to 1, and is framed by the spread of the ink, so that a shift of part of a pixel does not change it."""
    weights = []
    for profile, count in ((image.sum(axis=1), 5), (image.sum(axis=0), 6)):
        places = np.arange(len(profile))
        middle = places @ profile / profile.sum()
        spread = max(np.sqrt((places - middle) ** 2 @ profile / profile.sum()), 0.5)
        centers = middle + np.linspace(-1.4, 1.4, count) * spread
        weights.append(np.exp(-(((places - centers[:, None]) / max(0.4 * spread, 0.8)) ** 2)))
    small: Floats = weights[0] @ image @ weights[1].T
    return small / max(small.sum(), 1e-9)


def _lopsidedness(small: Floats) -> float:
    """How much it changes in a mirror, or by half a turn, whichever is less."""
    return float(min(np.abs(small - other).sum() for other in (small[:, ::-1], small[::-1, ::-1])))


def _believed(words: list[Word]) -> list[Word]:
    """A long word speaks for itself. Short ones must line up with others of their height and ink."""
    if not words:
        return []
    boxes, heights = np.array([word.box for word in words]), np.array([word.height for word in words])
    steps, turns = np.array([word.ink.step for word in words]), np.array([word.turn_deg for word in words])
    is_as_tall = (np.abs(heights[:, None] - heights) <= 0.6 + 0.06 * heights) & (turns[:, None] == turns)
    is_kin = is_as_tall & (np.linalg.norm(steps[:, None] - steps, axis=2) < 0.35 * np.linalg.norm(steps, axis=1))
    looks = np.array([word.looks for word in words])
    differs = np.array([np.abs(looks - own).sum(axis=1) for own in looks]) > np.where(heights < 5, 0.07, 0.16)
    is_lopsided = np.array([word.is_lopsided for word in words])
    is_word = np.array([word.letters > 1 or word.length > 1.15 * word.height for word in words])
    is_digit = np.array([word.length < 0.9 * word.height for word in words])
    # Numbers on the cells of a heatmap each have their own ink, but are large enough to tell by their shape.
    may_line_up = (is_kin | (is_as_tall & (heights > 7) & is_lopsided)) & (is_word | is_digit)
    lined_up = np.zeros(len(words), dtype=int)
    for place in (*boxes.T, (boxes[:, 0] + boxes[:, 2]) / 2):
        in_line = may_line_up & (np.abs(place[:, None] - place) <= 1)
        count = in_line.sum(axis=1)
        is_varied = (in_line & differs).sum(axis=1) >= np.maximum(1, 0.3 * count)
        has_letters = (in_line & (is_lopsided | ((heights < 5) & is_word))).sum(axis=1) >= 0.3 * count
        lined_up = np.maximum(lined_up, count * (is_varied & has_letters & (is_word | is_digit)))
    is_long = np.array(
        [word.strokes >= 5 and word.height >= 3.5 and (word.letters > 3 or not word.turn_deg % 90) for word in words]
    )
    is_long |= is_lopsided & np.array([word.letters > 1 and word.height >= 6 and not word.turn_deg for word in words])
    is_plain = np.array([np.ptp(word.ink.ground + word.ink.step) < 40 for word in words])
    # The strokes of tiny letters are too thin to fill a pixel. Those of dots and dashes are not.
    may_be_tiny = is_plain & np.array(
        [room(word.ink.ground, word.ink.step) > 1.04 or word.letters > 3 for word in words]
    )
    is_sure = ((is_long & is_lopsided) | (lined_up >= 3)) & ((heights >= 5) | may_be_tiny)
    kin = (is_kin & is_sure).sum(axis=1)
    is_single = np.array([word.length < 1.15 * word.height for word in words])
    # Scraps of lines pass for tiny single letters, so those need more to go by.
    is_sure &= ~(is_single & (heights < 5)) | ((is_kin & is_sure & ~is_single).sum(axis=1) >= 2) | (lined_up >= 5)
    peers = (is_as_tall & is_sure & is_plain & (heights > 7)).sum(axis=1) * is_plain * (lined_up >= 2)
    is_sentence = np.array([word.letters >= 7 and word.strokes >= 10 and not word.turn_deg % 90 for word in words])
    for word, sure in zip(words, is_sure & ((kin >= 3) | (peers >= 3) | is_sentence), strict=True):
        word.is_sure = bool(sure)
    is_kept = is_sure | (is_long & (heights >= 5)) | ((kin >= 2) & (is_word | is_digit))
    return [word for word, kept in zip(words, is_kept, strict=True) if kept]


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
        is_kin = (
            is_alike
            & (np.abs(grounds - word.ink.ground).max(axis=1) <= 12)
            & (np.abs(steps - step).max(axis=1) < 0.4 * np.abs(step).max())
        )
        kin = steps[is_kin][np.abs(steps[is_kin]).max(axis=1).argsort()]
        # A stroke narrower than a pixel never shows its full colour.
        usual, least = (min(1, stem * word.size) for stem in (_USUAL_STEM_EM, _THINNEST_STEM_EM))
        word.ink = Estimate(
            word.ink.ground, kin[int(0.8 * len(kin))] / usual, 1.04 * usual / least * (1.15 if len(kin) < 3 else 1)
        )
