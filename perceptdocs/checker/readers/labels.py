"""Whole labels, from the pieces that a file draws: powers, indices, accents, fractions and words in another colour.

Each piece stays an item, with its own paint and place. It learns the label's words, and a script takes its size.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median

from perceptdocs.checker.model.drawing import Text
from perceptdocs.checker.model.geometry import Box, Point, bounds_of, grown, touches
from perceptdocs.checker.readers.spelling import lowered, raised, spelled

SCRIPT_SHARE = 0.9  # of the size beside it: letters that are no smaller are of one size with it
SPACE_EM = 0.24  # a wider gap lies between words, and a narrower one between letters
WIDEST_JOIN_EM = 0.55  # with no written space, a wider gap lies between two labels
TIGHTEST_EM = -0.2  # kerning overlaps letters by less, and colliding labels by more
SAME_WAY_RADIANS = 0.02  # rounding turns a line by less
_SMALLEST_SCRIPT = 0.44  # of its label's size: an index of an index has half, and smaller text stands by itself
_SMALLEST_CAPITALS = 0.65  # of the full ones
_LEAST_SHIFT_EM = 0.1  # a script lies further from its label's baseline
_LEAST_SHIFT_FROM_SIGN_EM = 0.25  # an enlarged sign is itself shifted by less
_MOST_IN_MARK = 3  # letters of a unit, a footnote's mark or a list's number, which may stand on the baseline
_FURTHEST_MARK_EM = 1.3  # from a list's number to its line
_FURTHEST_BESIDE_EM, _FURTHEST_STACKED_EM = 0.15, 0.6  # of blank between a script and its line, and in a fraction
_SHARPEST_CURVE_RADIANS = 0.5  # from one letter of a word to the next
_PIECES_BACK = 6  # a formula steps back over no more
_MOST_CHARACTERS = 300  # no line is longer
_PHRASE = re.compile(r"[^\W\d_]{3}.* .*[^\W\d_]{3}")
_WORD = re.compile(r"[^\W\d_]")
_LIST_NUMBER = re.compile(r"\(?(\d{1,2}|[a-z])[.)]")
_PICTURE = re.compile(r"[\ue000-\uf8ff\U0001f000-\U0001faff\u2600-\u27bf\u200d\ufe0f\s]+")  # icons and emoji
_HAS_LIMITS = re.compile(r"[∑∏∫⋃⋂⋀⋁]|\b(arg ?)?(max|min|lim|sup|inf)\b")


def is_script(words: str, beside: str, share: float, shift_em: float) -> bool:
    """Whether smaller letters are part of the larger ones beside them, and no text of their own.

    `share` is their size over the label's, and `shift_em` how far they stand off its baseline.
    """
    if not _SMALLEST_SCRIPT <= share < SCRIPT_SHARE:
        return False
    if beside and not any(map(str.isalnum, beside)):  # a bracket or an arrow may be enlarged for its label
        return abs(shift_em) > _LEAST_SHIFT_FROM_SIGN_EM and not _PHRASE.search(words)
    if len(words.strip()) <= _MOST_IN_MARK or (words.isupper() and share >= _SMALLEST_CAPITALS):
        return True
    return abs(shift_em) > _LEAST_SHIFT_EM and not _PHRASE.search(words)


def as_script(words: str, drop_em: float) -> str:
    """A script's words, written as a power or an index where it stands above or below its label's baseline."""
    return words if abs(drop_em) <= _LEAST_SHIFT_EM else lowered(words) if drop_em > 0 else raised(words)


class _Piece:
    """A text, turned so that x runs along its line and y down from it."""

    def __init__(self, text: Text) -> None:
        (x0, y0), (x1, y1) = text.letters[0][:2]
        length = math.hypot(x1 - x0, y1 - y0)
        self.text, self.size = text, text.size
        self.label_size = 0.0
        """Set if it is a script."""
        self.way: Point = ((x1 - x0) / length, (y1 - y0) / length) if length else (1, 0)
        self.box: Box = text.box
        if self.way != (1, 0):
            cos, sin = self.way
            self.box = bounds_of([(x * cos + y * sin, y * cos - x * sin) for own in text.letters for x, y in own])

    @property
    def baseline(self) -> float:
        cos, sin = self.way
        return median(letter[3][1] * cos - letter[3][0] * sin for letter in self.text.letters)


def join_labels(texts: Sequence[Text]) -> None:
    """The texts are in drawing order. Those that share a block are of one label already."""
    for text in texts:
        is_unreadable_word = len(text.letters) > _MOST_IN_MARK and not spelled(text.words)
        text.is_sign = bool(text.words) and not any(map(str.isalnum, text.words)) and not is_unreadable_word
    labels = _Labels(pieces := [_Piece(text) for text in texts if not _PICTURE.fullmatch(text.words)])
    pairs = [*_near_pairs(pieces)]
    labels.join((first, second) for first, second in pairwise(pieces) if _are_on_curve(first, second))
    labels.join((first, second) for first, second, are_next in pairs if _are_in_line(first, second, are_next))
    labels.join((first, second) for first, second, _ in pairs if _are_stacked(first, second))
    for label in labels.found:
        words = spelled(_words_of(label)) if len(label) > 1 else ""
        smallest = min(piece.size * piece.text.script_share for piece in label)
        for piece in label:
            text, size = piece.text, piece.label_size or piece.size
            text.label, text.block, text.size, text.script_share = words, label[0].text.block, size, smallest / size
    for text in texts:
        text.words = spelled(text.words)


class _Labels:
    def __init__(self, pieces: Sequence[_Piece]) -> None:
        self._pieces = pieces
        self._taken_by: dict[object, object] = {}
        self.found: list[list[_Piece]] = []

    def join(self, pairs: Iterable[tuple[_Piece, _Piece]]) -> None:
        for first, second in pairs:
            if (ours := self._block_of(first)) is not (theirs := self._block_of(second)):
                self._taken_by[theirs] = ours
        by_block: dict[object, list[_Piece]] = defaultdict(list)
        for piece in self._pieces:
            by_block[self._block_of(piece)].append(piece)
        self.found = [*by_block.values()]
        # A script may have many pieces, of which only one touches the full-sized letters.
        for label in (label for label in self.found if len(label) > 1):
            is_formula = _has_caption(label)
            size = max(piece.size if is_formula else piece.label_size for piece in label)
            script = size if is_formula else max(piece.size * bool(piece.label_size) for piece in label)
            for piece in (piece for piece in label if piece.size < min(SCRIPT_SHARE * size, script / SCRIPT_SHARE)):
                if is_formula or (piece.size >= _SMALLEST_SCRIPT * size and not _PHRASE.search(piece.text.words)):
                    piece.label_size = size

    def _block_of(self, piece: _Piece) -> object:
        block, taken_by = piece.text.block, self._taken_by
        while block in taken_by:
            taken_by[block] = taken_by.get(taken_by[block], taken_by[block])
            block = taken_by[block]
        return block


def _near_pairs(pieces: Sequence[_Piece]) -> Iterator[tuple[_Piece, _Piece, bool]]:
    """Pieces that lie close in the order and on the page, and whether the second comes right after the first."""
    for index, second in enumerate(pieces):
        for back, first in enumerate(reversed(pieces[max(index - _PIECES_BACK, 0) : index])):
            reach = grown(first.box, _FURTHEST_MARK_EM * max(first.size, second.size))
            if touches(reach, second.box) and math.dist(first.way, second.way) < SAME_WAY_RADIANS:
                yield first, second, not back


def _gaps_em(first: _Piece, second: _Piece) -> Point:
    """The blank between two pieces, along the line and across it. A negative one is an overlap."""
    em, ours, theirs = max(first.size, second.size), first.box, second.box
    return max(theirs[0] - ours[2], ours[0] - theirs[2]) / em, max(theirs[1] - ours[3], ours[1] - theirs[3]) / em


def _step_em(first: _Piece, second: _Piece) -> float:
    """From the foot of the first one's last letter to that of the second one's first, whichever way they run."""
    return math.dist(first.text.letters[-1][2], second.text.letters[0][3]) / first.size


def _are_on_curve(first: _Piece, second: _Piece) -> bool:
    """Whether they are letters along a curve, each of which is turned a little further."""
    if not SAME_WAY_RADIANS <= math.dist(first.way, second.way) < _SHARPEST_CURVE_RADIANS:
        return False
    is_lone = min(len(first.text.letters), len(second.text.letters)) == 1
    return is_lone and first.size == second.size and _step_em(first, second) < WIDEST_JOIN_EM


def _are_in_line(first: _Piece, second: _Piece, are_next: bool) -> bool:
    """Whether one is a script, a sign or a list's number beside the other. A script learns its label's size."""
    along, across = _gaps_em(first, second)
    if across > _FURTHEST_BESIDE_EM or along > (_FURTHEST_MARK_EM if are_next else WIDEST_JOIN_EM):
        return False
    is_mark = len(first.text.letters) <= _MOST_IN_MARK < len(second.text.letters) and first.box[0] < second.box[0]
    small, large = (first, second) if first.size < second.size else (second, first)
    if small.size < SCRIPT_SHARE * large.size and along > TIGHTEST_EM:
        words, shift = small.text.words or "?" * len(small.text.letters), (small.baseline - large.baseline) / large.size
        is_near = along < WIDEST_JOIN_EM or (is_mark and small is first and _WORD.search(second.text.words))
        if is_near and is_script(words, large.text.words, small.size / large.size, shift):
            small.label_size = max(small.label_size, large.label_size, large.size)
            return True
    if first.text.is_sign or second.text.is_sign:
        return along > TIGHTEST_EM or min(len(first.text.letters), len(second.text.letters)) == 1
    return is_mark and along > 0 and bool(_LIST_NUMBER.fullmatch(first.text.words.strip()))


def _are_stacked(first: _Piece, second: _Piece) -> bool:
    """Whether they are an operator and its limit, or the halves of a small fraction. Those learn their label's size."""
    along, across = _gaps_em(first, second)
    small, large = (first, second) if first.size < second.size else (second, first)
    if along > 0 or not TIGHTEST_EM < across < _FURTHEST_STACKED_EM or _PHRASE.search(small.text.words):
        return False
    if _SMALLEST_SCRIPT <= small.size / large.size < SCRIPT_SHARE and _HAS_LIMITS.search(large.text.words):
        small.label_size = max(large.label_size, large.size)
        return True
    if large.size >= SCRIPT_SHARE * (size := max(first.label_size, second.label_size)):
        return False
    first.label_size = second.label_size = size
    return True


def _has_caption(label: Sequence[_Piece]) -> bool:
    """Whether each piece has the words of the whole already, as in matplotlib's outlines."""
    words = label[0].text.words
    return all(piece.text.words == words for piece in label) and any(len(words) > len(p.text.letters) for p in label)


def _words_of(label: Sequence[_Piece]) -> str:
    words, base = label[0].text.words, label[0]
    for last, piece in pairwise(() if _has_caption(label) else label):
        if len(words) > _MOST_CHARACTERS:
            break
        own, (along, across) = piece.text.words, _gaps_em(last, piece)
        if math.dist(last.way, piece.way) >= SAME_WAY_RADIANS:
            along, across = _step_em(last, piece), 0
        if not piece.label_size:
            base = piece
        elif not base.label_size:
            own = as_script(own, (piece.baseline - base.baseline) / piece.label_size)
        is_stacked = along < 0 < across and not (piece.text.is_sign or last.text.is_sign)
        words += " " * ((along > SPACE_EM and own == piece.text.words) or is_stacked) + own
    return words
