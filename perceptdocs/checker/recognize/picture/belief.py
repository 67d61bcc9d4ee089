"""Which of the shapes like words are text. A long word speaks for itself, and short ones must line up as labels do."""

from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim
from perceptdocs.checker.recognize.picture.ink import room
from perceptdocs.checker.recognize.picture.word_shapes import TINY_PIXELS, Word
from perceptdocs.checker.recognize.picture.words import WORD_STROKES
from perceptdocs.models.arrays import Floats, Mask, Whole

_SAME_HEIGHT_PIXELS, _SAME_HEIGHT_SHARE = 0.6, 0.06  # words of one size differ by less than the two together
_SAME_INK = 0.35  # of the step: thin and thick letters of one colour differ by less
_PLAIN_LEVELS = 40  # between the channels: text is seldom more colourful, and marks usually are
_CLEAR_PIXELS = 7  # taller letters can be told from markers by their shapes alone
_WIDEST_DIGIT, _WIDEST_LETTER = 0.9, 1.15  # times the height: a marker lies between the two, and a word beyond

_IN_LINE_PIXELS = 1  # the labels of one axis share an edge or a middle as closely as this
_UNLIKE, _UNLIKE_IF_TINY = 0.16, 0.07  # of their ink: two copies of a marker differ by less, and two labels by more
_TELLING_SHARE = 0.3  # of a row: in a row of labels at least so many differ from each, and so many are lopsided
_FEWEST_IN_LINE, _FEWEST_SCRAPS_IN_LINE = 3, 5  # fewer line up by chance; scraps of lines pass for tiny single letters

_LOWEST_LONG_PIXELS, _LOWEST_PAIR_PIXELS = 3.5, 6  # lower shapes need company: a long word, and a few lopsided letters
_SEVERAL_LETTERS = 4  # fewer blobs in a row may be the dashes of a line
_SENTENCE_LETTERS, _SENTENCE_STROKES = 7, 10  # nothing but text has so many, so it needs no kin
_UNFILLED_ROOM = 1.04  # the strokes of tiny letters are too thin to reach full black or white, and dots are not
_FEWEST_STROKES = 1.4  # a 1 has fewer, but so have a plus and a scrap, so it needs kin that has more
_FEWEST_KIN = 3  # sure words of one size and ink, counting the word itself: fewer may all be mistakes
_FEWEST_TO_VOUCH = 2  # so many sure words make a shape of their size and ink likely text


class Belief(NamedTuple):
    claim: Claim
    """Pixels do not tell a title from a label, so all text counts as data."""
    is_sure: bool = False
    """The word is surely text. Otherwise it is at most like text, and cannot be the cause of an error."""


def is_as_tall(heights: Floats, height: Floats | float) -> Mask:
    return np.asarray(np.abs(heights - height) <= _SAME_HEIGHT_PIXELS + _SAME_HEIGHT_SHARE * height)


class _Traits:
    """Arrays with an entry for each word, or for each pair of words."""

    def __init__(self, words: list[Word]) -> None:
        self.heights, lengths, self.letters, self.strokes, turns = np.array(
            [(word.height, word.length, word.letters, word.strokes, word.turn_deg) for word in words]
        ).T
        self.is_level, self.is_slanted, self.is_tiny = turns == 0, turns % 90 != 0, self.heights < TINY_PIXELS
        self.is_lopsided = np.array([word.is_lopsided for word in words])
        self.is_plain = np.array([word.ink.chroma < _PLAIN_LEVELS for word in words])
        self.is_single = lengths < _WIDEST_LETTER * self.heights
        self.is_word = (self.letters > 1) | (lengths > _WIDEST_LETTER * self.heights)
        self.is_no_marker = self.is_word | (lengths < _WIDEST_DIGIT * self.heights)
        steps = np.array([word.ink.step for word in words])
        self.is_as_tall = is_as_tall(self.heights[:, None], self.heights) & (turns[:, None] == turns)
        is_same_ink = np.linalg.norm(steps[:, None] - steps, axis=2) < _SAME_INK * np.linalg.norm(steps, axis=1)
        self.is_kin = self.is_as_tall & is_same_ink


def weigh_words(words: list[Word]) -> dict[Word, Belief]:
    """Which words are labels, by their strokes and by how they line up with others."""
    if not words:
        return {}
    traits = _Traits(words)
    lined_up, is_long = _lined_up(words, traits), _is_long(traits)
    speaks = is_long & traits.is_lopsided
    is_likely = (speaks | (lined_up >= _FEWEST_IN_LINE)) & (~traits.is_tiny | _may_be_tiny(words, traits))
    kin = (traits.is_kin & is_likely).sum(axis=1)
    has_longer_kin = (traits.is_kin & is_likely & ~traits.is_single).sum(axis=1) >= _FEWEST_TO_VOUCH
    is_likely &= ~(traits.is_single & traits.is_tiny) | has_longer_kin | (lined_up >= _FEWEST_SCRAPS_IN_LINE)
    has_strokes = traits.strokes >= _FEWEST_STROKES
    is_likely &= has_strokes | (traits.is_kin & is_likely & has_strokes).any(axis=1)
    peers = (traits.is_as_tall & is_likely & traits.is_plain & (traits.heights > _CLEAR_PIXELS)).sum(axis=1)
    has_peers = (peers >= _FEWEST_KIN) & traits.is_plain & (lined_up > 1)
    is_sentence = (traits.letters >= _SENTENCE_LETTERS) & (traits.strokes >= _SENTENCE_STROKES) & ~traits.is_slanted
    is_sure = is_likely & ((kin >= _FEWEST_KIN) | has_peers | is_sentence)
    is_stray = _is_stray(traits, is_likely, is_sure)

    stray = Reason("It is smaller than all that is surely text, and has too few like it.", _is_stray)
    evidence = (
        (
            is_likely & speaks,
            Reason("It has the many strokes of a word, and is not symmetrical as markers are.", _is_long),
        ),
        (is_likely, Reason("It lines up with unlike shapes of its height, as the labels of an axis do.", _lined_up)),
        (is_long & ~traits.is_tiny, Reason("It has as many strokes as a word, so it may be one.", _is_long)),
        (
            (kin >= _FEWEST_TO_VOUCH) & traits.is_no_marker,
            Reason("It has the height and the ink of other text, so it may be text too.", weigh_words),
        ),
    )
    why = "It is too short or too tiny to be surely a word, lines up with no labels, and is unlike the other text."
    claims = (
        next(
            (Claim("data", reason) for fits, reason in evidence if fits[n]), Claim("left-out", Reason(why, weigh_words))
        )
        for n in range(len(words))
    )
    return {
        word: Belief(Claim("left-out", stray) if is_stray[n] and claim.role == "data" else claim, bool(is_sure[n]))
        for n, (word, claim) in enumerate(zip(words, claims, strict=True))
    }


def _is_stray(traits: _Traits, is_likely: Mask, is_sure: Mask) -> Mask:
    """Whether each is a doubtful shape that would pass for the picture's smallest text."""
    smallest = traits.heights[is_sure].min() if is_sure.any() else 0
    is_smaller = (traits.heights < smallest) & ~is_as_tall(traits.heights, smallest)
    found: Mask = is_smaller & ((traits.is_kin & is_likely).sum(axis=1) < _FEWEST_TO_VOUCH)
    return found


def _is_long(traits: _Traits) -> Mask:
    """Whether each has enough strokes or letters to be a word, whatever is around it."""
    has_strokes = (traits.strokes >= WORD_STROKES) & (traits.heights >= _LOWEST_LONG_PIXELS)
    has_letters = traits.is_lopsided & (traits.letters > 1) & (traits.heights >= _LOWEST_PAIR_PIXELS) & traits.is_level
    found: Mask = (has_strokes & ((traits.letters >= _SEVERAL_LETTERS) | ~traits.is_slanted)) | has_letters
    return found


def _may_be_tiny(words: list[Word], traits: _Traits) -> Mask:
    is_unfilled = np.array([room(word.ink.ground, word.ink.step) > _UNFILLED_ROOM for word in words])
    found: Mask = traits.is_plain & (is_unfilled | (traits.letters >= _SEVERAL_LETTERS))
    return found


def _lined_up(words: list[Word], traits: _Traits) -> Whole:
    """For each word, how many stand in its longest row or column of labels. A row of like markers counts as none."""
    boxes, looks = np.array([word.box for word in words]), np.array([word.looks for word in words])
    unlike = np.where(traits.is_tiny, _UNLIKE_IF_TINY, _UNLIKE)
    differs = np.array([np.abs(looks - own).sum(axis=1) for own in looks]) > unlike
    # Numbers on the cells of a heatmap each have their own ink, but are large enough to tell by their shape.
    is_clear = (traits.heights > _CLEAR_PIXELS) & traits.is_lopsided
    may_line_up = (traits.is_kin | (traits.is_as_tall & is_clear)) & traits.is_no_marker
    is_lettered = traits.is_lopsided | (traits.is_tiny & traits.is_word)
    longest = np.zeros(len(words), dtype=np.intp)
    for place in (*boxes.T, (boxes[:, 0] + boxes[:, 2]) / 2):
        in_line = may_line_up & (np.abs(place[:, None] - place) <= _IN_LINE_PIXELS)
        count = in_line.sum(axis=1)
        is_varied = (in_line & differs).sum(axis=1) >= np.maximum(1, _TELLING_SHARE * count)
        has_letters = (in_line & is_lettered).sum(axis=1) >= _TELLING_SHARE * count
        longest = np.maximum(longest, count * (is_varied & has_letters & traits.is_no_marker))
    return longest
