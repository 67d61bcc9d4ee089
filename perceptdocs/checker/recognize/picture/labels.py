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
    labels = []
    for word, step in zip(words, steps, strict=True):
        is_alike = is_as_tall(heights, word.height)
        height = float(np.median(heights[is_alike]))
        is_taller = np.abs(heights * _LOW_LETTER - height) <= _LOW_SLACK_PIXELS + _LOW_SLACK_SHARE * height
        is_own_style = is_alike.sum() >= max(_OWN_STYLE_WORDS, _OWN_STYLE_SHARE * is_taller.sum())
        if word.is_level_topped and is_taller.any() and not is_own_style:
            height = float(np.median(heights[is_taller]))
        size = height / CAPITAL_EM
        leeway = 1 / _LOW_LETTER if is_alike.sum() < _FEWEST_MEASURES else _FONT_LEEWAY + _HEIGHT_LEEWAY_PIXELS / height
        is_kin = (
            is_alike
            & (np.abs(grounds - word.ink.ground).max(axis=1) <= SAME_GROUND_LEVELS)
            & (np.abs(steps - step).max(axis=1) < _SAME_INK * np.abs(step).max())
        )
        kin = steps[is_kin][np.abs(steps[is_kin]).max(axis=1).argsort()]
        # A stroke narrower than a pixel never shows its full colour.
        usual, least = (min(1, stem * size) for stem in (_USUAL_STEM_EM, _THINNEST_STEM_EM))
        color_leeway = _COLOR_LEEWAY * usual / least * (_LONE_COLOR_LEEWAY if len(kin) < _FEWEST_MEASURES else 1)
        ink = Estimate(word.ink.ground, kin[int(_FULLEST_SHARE * len(kin))] / usual, color_leeway)
        labels.append(Label(word, beliefs[word], size, leeway, ink))
    return labels
