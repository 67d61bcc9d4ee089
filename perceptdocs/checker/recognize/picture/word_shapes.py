"""Measures a chain of blobs as a word, and refuses one that has not a word's shape."""

import math
from dataclasses import dataclass

import numpy as np

from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.recognize.picture.blobs import Pixels, turned
from perceptdocs.checker.recognize.picture.ink import NEARLY_ZERO, SAME_GROUND_LEVELS, Estimate, Ink, Levels, furthest
from perceptdocs.checker.recognize.picture.letters import Letters
from perceptdocs.models.arrays import Floats, Whole

TINY_PIXELS = 5  # the letters of a lower word have no shapes of their own

_LOWEST_PIXELS = 3  # lower ink is a speck or a dash
_SHORTEST_UPRIGHT, _SHORTEST_TURNED = 1.25, 2.2  # times its height: anything shorter looks like a word at some angle
_FULL_LETTER = 0.55  # of the tallest: lower blobs are points, commas and accents
_MANY_BLOBS, _FULL_IN_LINE = 8, 0.42  # a line of so many may have brackets, beside which an x is lower
_DEEPEST, _DEEPEST_SLACK_PIXELS = 1.45, 2  # times the tallest letter: descenders add less, and a sloping line more
_BASELINE_SLACK = 0.06  # of the height: round letters dip below the baseline by less
_STANDING_SHARE = 0.5  # of the letters: the others may have descenders
_FEWEST_FULL = 0.3  # of the blobs: even a quoted decimal has more of full height, and a dashed line fewer
_MOST_DOTS = 0.6  # of the letters: a row with more solid dots is a dotted line, or a row of markers
_ON_GROUND_SHARE = 0.8  # of its pixels: a shape with fewer on one ground is the edge of something

_MARGIN, _MARGIN_PIXELS = 0.3, 2  # of the height: a label has this much room around it, and a part of a mark has not
_OTHER_INK = 0.35  # of the word's strength: weaker ink in its margin is a gridline or smoothing
# The share of its margin that may have other ink: the less a shape looks like a word, the more room it needs.
_MANY_STROKES, _CROWDING_OF_LONG = 7, 0.3
_FEW_STROKES, _CROWDING_OF_SHORT, _CROWDING_OF_LETTER = 2.5, 0.1, 0.06  # the same for short words and letters

_INKED = 0.3  # of the strongest pixel: weaker ones are smoothing
_BASELINE_SHARE = 0.5  # of the most columns that end on one row: fewer end on the descenders' row
_FULL_ROW = 0.85  # of the strongest pixel: a weaker top or bottom row is only partly covered
_FAINTEST_ROW = 0.01  # keeps an empty row from being a divisor
_TOP_SLACK, _TOP_SLACK_PIXELS = 0.1, 0.5  # of the height: round capitals reach this near the top, and an x does not
_LEVEL_TOP_SHARE = 0.45  # of its columns: fewer reach the top of a word with both tall and low letters
_EMPTIEST, _FULLEST = 0.12, 0.8  # of its box: a curve inks less than letters do, and a bar more
_FEWEST_STROKES, _MERGING_PIXELS = 0.6, 8  # for each height of its length; in a lower word, strokes merge in proportion
_SLANTED_STROKES = 4  # slanted letters that run together have more, and a piece of a sloping line fewer
_THICKEST_STEM = 0.42  # of the height: even bold, blurred letters have thinner strokes, and a row of markers has not
_NARROWEST = 0.25  # of its height: a 1 is wider, and a tick narrower

_FULLEST_PERCENTILE = 97  # of a compressed word's pixels; stronger ones are ripples
_HALO_LEVELS = 120  # summed over the channels: ink this far to both sides of the ground is a letter and its halo

_LOOKS_ROWS, _LOOKS_COLUMNS = 5, 6  # enough to tell digits apart
_LOOKS_REACH, _LOOKS_BLUR = 1.4, 0.4  # standard deviations of the ink: how far the samples lie, and how wide each is
_LEAST_SPREAD_PIXELS, _LEAST_BLUR_PIXELS = 0.5, 0.8  # finer samples would see where the pixels' edges fall
_LETTERS_TO_MIRROR = 6  # if so many are symmetrical, they are a row of markers
_LOPSIDED = 0.2  # of its ink moves in a mirror: smoothing moves less of a marker's
_MERGED_STROKES, _MERGED_SHARE = 8, 0.4  # so many strokes, in fewer blobs than this share, are letters run together


@dataclass(eq=False)
class Word:
    members: Whole
    pixels: Pixels
    turn_deg: float
    box: Box
    length: float
    height: float
    """From the baseline to the top."""
    letters: int
    """How many blobs of full height stand apart. Small letters run together."""
    is_level_topped: bool
    """Such a word has only capitals and digits, or only low letters."""
    strokes: float
    """How many strokes a cut along the word crosses."""
    stem: float
    """How wide its strokes look, with their blur."""
    is_lopsided: bool
    """Markers are the same in a mirror, and most letters are not."""
    ink: Estimate
    looks: Floats
    """A tiny picture of the word, by which labels differ and markers do not."""


def word_of(ink: Ink, letters: Letters, members: Whole, boxes: Floats, turn_deg: float) -> Word | None:
    """`boxes` are those of the member blobs, as seen along the line."""
    heights, length = boxes[:, 3] - boxes[:, 1], float(boxes[:, 2].max() - boxes[:, 0].min())
    tallest = heights.max()
    shortest = _SHORTEST_UPRIGHT if turn_deg == 90 and len(members) > 1 else _SHORTEST_TURNED if turn_deg else 0
    if tallest < _LOWEST_PIXELS or length <= shortest * tallest:
        return None
    is_tall = heights >= (_FULL_LETTER if len(members) < _MANY_BLOBS else _FULL_IN_LINE) * tallest
    if letters.is_dot[members[is_tall]].mean() > _MOST_DOTS or is_tall.mean() < _FEWEST_FULL:
        return None
    ys, xs = letters.blobs.pixels(members[is_tall])
    along, across = turned(ys, xs, turn_deg)
    image = _set_level((ys, xs), ink.strength[ys, xs], along, across, turn_deg)
    if len(image) > _DEEPEST * tallest + _DEEPEST_SLACK_PIXELS or not (measured := _height(image)):
        return None
    (height, is_level_topped), feet = measured, boxes[is_tall, 3]
    standing = max((np.abs(feet[:, None] - feet) <= max(1, _BASELINE_SLACK * height)).sum(axis=1))
    if standing < _STANDING_SHARE * len(feet) or not (strokes := _strokes(image, height)):
        return None
    stem, is_lone_slant = _stem(image), turn_deg % 90 and len(feet) == 1 and strokes < _SLANTED_STROKES
    if is_lone_slant or (height >= TINY_PIXELS and len(feet) > 1 and stem > _THICKEST_STEM * height):
        return None
    all_ys, all_xs = pixels = letters.blobs.pixels(members)
    box = (float(all_xs.min()), float(all_ys.min()), float(all_xs.max() + 1), float(all_ys.max() + 1))
    ground = np.median(ink.ground[ys, xs], axis=0)
    is_on_ground = np.abs(ink.ground[ys, xs] - ground).max(axis=1) <= SAME_GROUND_LEVELS
    crowding = 0 if turn_deg % 90 else _crowding(ink, box, ground, letters.peaks[members].max(), height)
    if is_on_ground.mean() < _ON_GROUND_SHARE or crowding > _most_crowding(strokes, height):
        return None
    edges = np.rint(boxes[is_tall][:_LETTERS_TO_MIRROR, ::2] - along.min()).astype(int)
    is_lopsided = strokes >= _MERGED_STROKES and len(feet) < _MERGED_SHARE * strokes
    is_lopsided = is_lopsided or any(_is_lopsided(image[:, left:right]) for left, right in edges)
    color = _color((ink.rgb[ys, xs] - ground)[is_on_ground], ground, bool(ink.noise))
    shape = len(feet), is_level_topped, strokes, stem, is_lopsided
    return Word(members, pixels, turn_deg, box, length, height, *shape, color, _looks(image).ravel())


def _set_level(pixels: Pixels, strengths: Levels, along: Floats, across: Floats, turn_deg: float) -> Floats:
    """A word's ink as it is read, from 0 to 1."""
    columns, rows = (np.rint(axis - axis.min()).astype(int) for axis in (along, across))
    image = np.zeros((rows.max() + 1, columns.max() + 1))
    if turn_deg % 90:
        # Slanted pixels that are moved one by one leave holes, which would count as strokes.
        top, left = (int(axis.min()) - 1 for axis in pixels)
        patch = np.zeros((pixels[0].max() - top + 2, pixels[1].max() - left + 2))
        patch[pixels[0] - top, pixels[1] - left] = strengths
        down, on = np.indices(image.shape)
        xs, ys = turned(down + across.min(), on + along.min(), -turn_deg)
        image = _between_pixels(patch, ys - top, xs - left)
    else:
        image[rows, columns] = strengths
    return image / max(float(image.max()), NEARLY_ZERO)


def _between_pixels(patch: Floats, ys: Floats, xs: Floats) -> Floats:
    """Bilinear samples of a patch whose rim is empty."""
    ys, xs = ys.clip(0, len(patch) - 1), xs.clip(0, patch.shape[1] - 1)
    rows, columns = np.minimum(ys.astype(int), len(patch) - 2), np.minimum(xs.astype(int), patch.shape[1] - 2)
    down, on = ys - rows, xs - columns
    upper, lower = (patch[row, columns] * (1 - on) + patch[row, columns + 1] * on for row in (rows, rows + 1))
    samples: Floats = upper * (1 - down) + lower * down
    return samples


def _stem(image: Floats) -> float:
    """Twice the ink over the length of its outline."""
    down = np.abs(image[1:] - image[:-1]).sum() + image[0].sum() + image[-1].sum()
    on = np.abs(image[:, 1:] - image[:, :-1]).sum() + image[:, 0].sum() + image[:, -1].sum()
    return 2 * float(image.sum()) / math.hypot(down, on)


def _height(image: Floats) -> tuple[float, bool] | None:
    """A word's height from the baseline to the top, in parts of a pixel; and whether the top is level."""
    is_inked = image > _INKED
    used = is_inked.any(axis=0)
    feet, tops = (len(image) - is_inked[::-1].argmax(axis=0))[used], is_inked.argmax(axis=0)[used]
    counts = np.bincount(feet, minlength=len(image) + 1)
    baseline = int(np.flatnonzero(counts >= _BASELINE_SHARE * counts.max())[-1])
    if baseline < _LOWEST_PIXELS:
        return None
    rows = image[:baseline].max(axis=1)
    full = max(min(_FULL_ROW, float(np.median(rows[1:]))), _FAINTEST_ROW)
    height = len(rows[1:-1]) + float(np.minimum(rows[[0, -1]] / full, 1).sum())
    return height, bool((tops <= _TOP_SLACK * baseline + _TOP_SLACK_PIXELS).mean() > _LEVEL_TOP_SHARE)


def _strokes(image: Floats, height: float) -> float:
    """Zero for a shape unlike letters, which ink only part of their box and have many strokes for their length."""
    length = image.shape[1]
    strokes = float(np.abs(np.diff(image, axis=1, prepend=0, append=0)).sum(axis=1).max()) / 2
    fewest = _FEWEST_STROKES * length / height * min(height / _MERGING_PIXELS, 1)
    is_like = _EMPTIEST < image.sum() / length / height < _FULLEST and strokes >= fewest
    return strokes if is_like and length >= _NARROWEST * height else 0


def _crowding(ink: Ink, box: Box, ground: Floats, peak: float, height: float) -> float:
    """The share of a word's margin that has other ink."""
    left, top, right, bottom = map(int, box)
    reach = max(_MARGIN_PIXELS, round(_MARGIN * height))
    y, x = max(top - reach, 0), max(left - reach, 0)
    is_inked = furthest(ink.rgb[y : bottom + reach, x : right + reach] - ground.astype(np.int16)) > _OTHER_INK * peak
    within = is_inked[top - y : bottom - y, left - x : right - x]
    return float(is_inked.sum() - within.sum()) / max(is_inked.size - within.size, 1)


def _most_crowding(strokes: float, height: float) -> float:
    if strokes >= _MANY_STROKES:
        return _CROWDING_OF_LONG
    return _CROWDING_OF_SHORT if strokes >= _FEW_STROKES or height < TINY_PIXELS else _CROWDING_OF_LETTER


def _color(steps: Floats, ground: Floats, is_noisy: bool) -> Estimate:
    """A word's colour, from the step of each of its pixels. Letters with a halo stand on that halo."""
    usual, lift = steps.sum(axis=0), steps.sum(axis=1)
    if min(lift.max(), -lift.min()) > _HALO_LEVELS:
        return Estimate(ground + steps[lift.argmax()], steps[lift.argmin()] - steps[lift.argmax()])
    if is_noisy:
        return Estimate(ground, usual * np.percentile(steps @ usual, _FULLEST_PERCENTILE) / max(usual @ usual, 1))
    # Some screens smooth each channel by itself, so each has its own fullest pixel.
    return Estimate(ground, np.where(usual < 0, steps.min(axis=0), steps.max(axis=0)))


def _looks(image: Floats) -> Floats:
    """A tiny copy that sums to 1. The spread of the ink frames it, so a shift of part of a pixel changes nothing."""
    weights = []
    for profile, count in ((image.sum(axis=1), _LOOKS_ROWS), (image.sum(axis=0), _LOOKS_COLUMNS)):
        places = np.arange(len(profile))
        middle = places @ profile / profile.sum()
        spread = max(np.sqrt((places - middle) ** 2 @ profile / profile.sum()), _LEAST_SPREAD_PIXELS)
        centers = middle + np.linspace(-_LOOKS_REACH, _LOOKS_REACH, count) * spread
        weights.append(np.exp(-(((places - centers[:, None]) / max(_LOOKS_BLUR * spread, _LEAST_BLUR_PIXELS)) ** 2)))
    small: Floats = weights[0] @ image @ weights[1].T
    return small / max(small.sum(), NEARLY_ZERO)


def _is_lopsided(letter: Floats) -> bool:
    """Whether a letter changes both in a mirror and by half a turn."""
    if not letter.any():
        return False
    small = _looks(letter)
    return all(np.abs(small - other).sum() > _LOPSIDED for other in (small[:, ::-1], small[::-1, ::-1]))
