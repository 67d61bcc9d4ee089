"""Finds what may be text, without reading it: thin, unlike shapes that stand side by side on a baseline."""

import numpy as np

from perceptdocs.checker.recognize.picture.ink import Ink
from perceptdocs.checker.recognize.picture.letters import Letters
from perceptdocs.checker.recognize.picture.word_shapes import Word, word_of
from perceptdocs.models.arrays import Mask

WORD_STROKES = 5  # a cut along one letter, or along a marker, crosses fewer strokes

_TURNS_DEG = (0, 90, 45, -45, 30, -30, 60, -60)  # the angles that charting tools set labels at
_MOST_CHAINS, _MOST_WORDS = 6000, 1500  # at one angle, and in all; a chart has fewer, and a photograph would take long
_MOST_IN_FRAGMENT, _LONGEST_FRAGMENT = 3, 7  # letters, and times its height: more is a label, whatever it stands beside
_LEVEL_FAVOR, _SLANTED_FAVOR = 1.5, 0.7  # against an upright reading of the same blobs: most text is level


def find_words(ink: Ink, ruled: Mask) -> list[Word]:
    """Blobs that stand in a line, as letters do. Of several slants, the one that crosses most strokes is taken."""
    letters = Letters(ink, ruled)
    in_column, taken = np.zeros((2, letters.blobs.count), dtype=bool)
    found = []
    for turn_deg in _TURNS_DEG:
        for count, (members, boxes) in enumerate(letters.lines(turn_deg)):
            if turn_deg == 90:
                in_column[members] = len(members) > 1
            if count < _MOST_CHAINS and (word := word_of(ink, letters, members, boxes, turn_deg)):
                found.append(word)
    words = []
    for word in sorted(found, key=lambda word: -word.strokes * _favor(word.turn_deg)):
        is_level_letter = not word.turn_deg and word.strokes < WORD_STROKES and word.letters == 1
        # A letter with a neighbour close above or below is part of an upright word.
        if not taken[word.members].any() and not (is_level_letter and in_column[word.members].any()):
            taken[word.members] = True
            words.append(word)
    return [word for word in words[:_MOST_WORDS] if not _is_fragment(word, letters, taken, ruled.shape)]


def _is_fragment(word: Word, letters: Letters, in_words: Mask, shape: tuple[int, ...]) -> bool:
    """Whether it is only part of a label: a superscript, a quotation mark, one stem, or what the picture's rim left."""
    left, top, right, bottom = word.box
    is_cut = (left <= 0 or right >= shape[1]) if word.turn_deg == 90 else (top <= 0 or bottom >= shape[0])
    is_short = word.letters <= _MOST_IN_FRAGMENT and word.length < _LONGEST_FRAGMENT * word.height
    return is_cut or (is_short and letters.has_letter_beside(word.members, word.box, word.height, in_words))


def _favor(turn_deg: float) -> float:
    return _SLANTED_FAVOR if turn_deg % 90 else 1 if turn_deg else _LEVEL_FAVOR
