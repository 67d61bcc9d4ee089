"""Logos: a few words in very large letters, which are bold or stand beside an emblem."""

import math

import numpy as np

from perceptdocs.checker.recognize.picture.kinds.boxes import lie_in
from perceptdocs.checker.recognize.picture.kinds.patches import PatchSet
from perceptdocs.checker.recognize.picture.kinds.sketch import RECTANGLE_FILL, Sketch

_LOWEST_LETTER, _TALLEST_LETTER = 0.075, 0.5  # of the side of a square as large: between a chart's title, and an emblem
_LETTER_ASPECTS = (0.3, 1.5)  # its width over its height: between a bar, and a box around words
_SAME_HEIGHT, _LETTER_GAP = 0.35, 0.4  # of its height: the letters of a word differ, and stand apart, by less
_FEWEST_LETTERS = 3  # two like shapes stand side by side in many a drawing
_MOST_SMALL_WORDS = 5  # more, in letters under half as tall, are a page or a chart under a heading
_LEAST_FILLED = 0.03  # of the picture: the strokes of a formula or of plain text fill less


def is_logo(sketch: Sketch) -> bool:
    blots, patches = PatchSet(sketch.edges, joins_corners=True), sketch.patches
    aspects, shares = blots.widths / blots.heights, blots.heights / math.sqrt(sketch.area)
    is_large = (shares >= _LOWEST_LETTER) & (shares <= _TALLEST_LETTER)
    letters = blots.boxes[is_large & (aspects >= _LETTER_ASPECTS[0]) & (aspects <= _LETTER_ASPECTS[1])]
    heights = letters[:, 3] - letters[:, 1]
    is_level = (np.abs(letters[:, None, 1::2] - letters[:, 1::2]) <= _SAME_HEIGHT * heights[:, None, None]).all(axis=2)
    has_next = (is_level & (np.abs(letters[:, 0] - letters[:, 2, None]) <= _LETTER_GAP * heights[:, None])).any(axis=1)
    if has_next.sum() < _FEWEST_LETTERS - 1:
        return False
    small = sketch.words[:, 3] - sketch.words[:, 1] < np.median(heights[has_next]) / 2
    small &= ~np.any([lie_in(sketch.words, box) for box in blots.boxes[is_large]], axis=0)
    filled = patches.areas[sketch.is_shape & (patches.fills < RECTANGLE_FILL)].sum()
    return bool(small.sum() <= _MOST_SMALL_WORDS and filled >= _LEAST_FILLED * sketch.area)
