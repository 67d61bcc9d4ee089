"""The font size and the colour of each word. Labels of one style share both, so each takes the best measure of all."""

from typing import NamedTuple

import numpy as np

from perceptdocs.checker.recognize.picture.belief import Belief, is_as_tall
from perceptdocs.checker.recognize.picture.ink import SAME_GROUND_LEVELS, Estimate
from perceptdocs.checker.recognize.picture.word_shapes import Word

CAPITAL_EM = 0.72  # the height of capitals and digits in usual fonts
_LOW_LETTER = 0.73  # the height of an x, as a share of theirs
_LOW_SLACK_PIXELS, _LOW_SLACK_SHARE = 0.4, 0.04  # a word within both of that share may have only low letters
_OWN_STYLE_WORDS, _OWN_STYLE_SHARE = 4, 0.35  # of the taller words: so many of one height are a smaller style instead
_FEWEST_MEASURES = 3  # with fewer words of a style, all may have only low letters, or only thin ones
_FONT_LEEWAY, _HEIGHT_LEEWAY_PIXELS = 1.04, 0.35  # how far fonts differ in their capitals, and a measured height errs
_SAME_INK = 0.4  # of the step: words of one colour differ by less, as their strokes fall among the pixels
_FULLEST_SHARE = 0.8  # of the way from the palest word to the strongest; the very strongest may lie on a line
_USUAL_STEM_EM, _THINNEST_STEM_EM = 0.105, 0.07  # the width of a stroke in a regular font, and in a light one
_FILLED_STEM_PIXELS = 2.5  # a stroke that looks wider shows its full colour along its middle, even when blurred
_WIDEST_SPACE = 1.3  # of the taller word's height: a space of a typewriter font is narrower, and parts no label
_SHARED_HEIGHT = 0.3  # of a word's height: an index shares more with its line, and the next line less
_TALLEST_NEIGHBOR = 2.2  # times a word's height: a taller neighbour is a heading or a big number, with its own size
_MOST_IN_SIGN = 2  # blobs: a plus or a quotation mark belongs to its neighbour, however tall
_COLOR_LEEWAY, _LONE_COLOR_LEEWAY = 1.04, 1.15  # times the step: for any word, and again for one with few like it


class Label(NamedTuple):
    """A word that is taken for text."""

    word: Word
    belief: Belief
    size: float
    leeway: float
    """How many times larger the font may really be."""
    ink: Estimate


def labels_of(beliefs: dict[Word, Belief]) -> list[Label]:
    words = [word for word, belief in beliefs.items() if belief.claim.role != "left-out"]
    heights = np.array([word.height for word in words])
    steps, grounds = np.array([word.ink.step for word in words]), np.array([word.ink.ground for word in words])
    stems = np.array([word.stem for word in words])
    labels = []
    for word, step, tallest in zip(words, steps, _tallest_in_label(words), strict=True):
        is_alike = is_as_tall(heights, tallest.height)
        height = float(np.median(heights[is_alike]))
        is_taller = np.abs(heights * _LOW_LETTER - height) <= _LOW_SLACK_PIXELS + _LOW_SLACK_SHARE * height
        is_own_style = is_alike.sum() >= max(_OWN_STYLE_WORDS, _OWN_STYLE_SHARE * is_taller.sum())
        if tallest.is_level_topped and is_taller.any() and not is_own_style:
            height = float(np.median(heights[is_taller]))
        size = height / CAPITAL_EM
        leeway = 1 / _LOW_LETTER if is_alike.sum() < _FEWEST_MEASURES else _FONT_LEEWAY + _HEIGHT_LEEWAY_PIXELS / height
        is_kin = (
            is_as_tall(heights, word.height)
            & (np.abs(grounds - word.ink.ground).max(axis=1) <= SAME_GROUND_LEVELS)
            & (np.abs(steps - step).max(axis=1) < _SAME_INK * np.abs(step).max())
        )
        kin = steps[is_kin][np.abs(steps[is_kin]).max(axis=1).argsort()]
        # A stroke narrower than a pixel never shows its full colour.
        usual, least = (min(1, stem * size) for stem in (_USUAL_STEM_EM, _THINNEST_STEM_EM))
        if (stem := float(np.median(stems[is_kin]))) < _FILLED_STEM_PIXELS:
            # Resizing and compression spread a thin stroke's ink, which would be darker at the stroke's own width.
            least = min(least, _THINNEST_STEM_EM * size / stem)
        color_leeway = _COLOR_LEEWAY * usual / least * (_LONE_COLOR_LEEWAY if len(kin) < _FEWEST_MEASURES else 1)
        ink = Estimate(word.ink.ground, kin[int(_FULLEST_SHARE * len(kin))] / usual, color_leeway)
        labels.append(Label(word, beliefs[word], size, leeway, ink))
    return labels


def _tallest_in_label(words: list[Word]) -> list[Word]:
    """For each word, the tallest that stands next to it on its line. Low letters and indices have that one's size."""
    if not words:
        return []
    boxes, heights, turns = (
        np.array(part) for part in zip(*((w.box, w.height, w.turn_deg) for w in words), strict=True)
    )
    starts, tops, ends, bottoms = np.where((turns == 90)[:, None], boxes[:, [1, 0, 3, 2]], boxes).T
    gaps = np.maximum(starts[:, None] - ends, starts - ends[:, None])
    shared = np.minimum(bottoms[:, None], bottoms) - np.maximum(tops[:, None], tops)
    is_beside = (gaps <= _WIDEST_SPACE * heights) & (shared >= _SHARED_HEIGHT * heights[:, None])
    is_sign = np.array([word.letters <= _MOST_IN_SIGN for word in words])
    is_beside &= (turns[:, None] == turns) & (turns % 90 == 0)
    is_beside &= is_sign[:, None] | (heights < _TALLEST_NEIGHBOR * heights[:, None])
    np.fill_diagonal(is_beside, True)
    return [words[index] for index in (is_beside * heights).argmax(axis=1)]
