"""A PDF's letters, and the labels that they make. A writer may cut one label into many objects, or put many in one."""

import ctypes
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from perceptdocs.checker.model.drawing import Text, copy_of
from perceptdocs.checker.model.geometry import (
    Box,
    Point,
    around,
    bounds_of,
    center_of,
    corners_of,
    shifted,
    sides_of,
    touches,
)
from perceptdocs.checker.model.sizing import PX_PER_POINT
from perceptdocs.checker.readers.affine import Transform
from perceptdocs.checker.readers.labels import (
    SAME_WAY_RADIANS,
    SCRIPT_SHARE,
    SPACE_EM,
    TIGHTEST_EM,
    WIDEST_JOIN_EM,
    as_script,
    is_script,
)
from perceptdocs.checker.readers.letters import extent
from perceptdocs.checker.readers.pdf.fonts import Font, Fonts, address, character
from perceptdocs.checker.readers.pdf.painter import Drawn
from perceptdocs.checker.readers.spelling import UNKNOWN

# Gaps along a line. A negative one is an overlap.
_WIDEST_SPACE_EM = 0.9  # a wider gap lies between two labels, even after a written space
_WIDEST_JUSTIFIED_EM = 2.5  # a justified or spaced-out line stretches a written space no further
_TIGHTEST_SCRIPT_EM = -0.9  # an accent, or a power above an index, goes back over a whole letter
_TIGHTEST_HALO_EM = -2  # a halo may be a font of fat letters, set one by one
_LEAST_ADVANCE_EM = 0.12  # the next letter starts further on, and a copy of the same one does not

_SAME_BASELINE_EM = 0.08  # letters further apart, across the line, are on different lines
_FURTHEST_SCRIPT_EM = 0.65  # a power or an index lies nearer to its line, and the next line further off
_TALLEST_ACCENT_EM = 0.3  # a lone letter that is lower is an accent or a stop
_LEAST_SPACE_PX = 0.05  # a glyph that is thinner has no ink
_LEAST_INK_PX, _LEAST_TEXT_PX = 1e-3, 0.01  # a lower letter, or a smaller text, draws nothing
_SMALLEST_ROUNDED_PT = 2  # a smaller nominal size is the scale of a Type 3 font, and needs its digits

# For letters whose own sizes the file does not give.
_NARROWEST_LETTER_EM, _USUAL_LETTER_EM = 0.1, 0.55
_MOST_LETTERS = 200  # no label is longer
_TALLEST_EM = 0.73  # a capital, or a letter with an ascender
_TALL_QUANTILE = 0.9  # of a font's letters by height: the taller ones are brackets and big signs
_LEAST_TRUE_EM, _MOST_TRUE_EM = 0.3, 2  # letters outside these heights show that the nominal size is not theirs
_FEWEST_TO_DOUBT = 10  # fewer low letters may all be stops and dashes

# A label's fill and its halo may be two texts.
_TWIN_STEPS_PER_PX = 10  # twins start at one point to within a step
_UNEVEN_GROWTH_EM = 0.3  # a halo adds as much to the height as to the width, and another text does not
_THINNEST_HALO_PX = 0.2  # twins that differ by less are plain copies

_FURTHEST_STRIKE_EM = 0.08  # a copy that lies nearer makes its letters bold, and one further off is a shadow
_SAME_SIDE_EM = 0.02  # the box of a copy differs by less from that of its original

# A step back within one object starts another label, which overprints the last.
_LEAST_OVERPRINT_EM = 0.3  # of letters' ink; digits are never kerned, so any more than `TIGHTEST_EM` does for them
_PLAIN_LETTER = re.compile(r"(?![fjJQ])[0-9A-Za-zÀ-ɏΑ-ωА-я]")  # no accent, no overhang, and no script that joins
_LETTERS_BACK = 8  # an overprint lands on one of so many

# Letter-spaced text has a space after each letter.
_FEWEST_LONE_LETTERS = 3
_FEWEST_SPACED_OUT = 6  # fewer letters far apart may be the labels of an axis
_WORD_GAP_EM = 0.3  # beyond the usual gap between its letters

_CONTROL_CODE = re.compile("[\x00-\x0a\x10-\x1a]")  # the others may be TeX's ligatures
_MOST_CONTROL_CODES = 4  # a font with more kinds numbers its glyphs as they come, so no code of it means anything


class Letter(NamedTuple):
    char: str
    box: Box | None
    """The box around its ink, on the page."""
    is_guessed: bool = False
    """Whether it is a space that pdfium put in a gap."""


def letters_by_object(page: pypdfium2.PdfPage, to_page: Transform, fonts: Fonts) -> dict[int, list[Letter]]:
    found: dict[int, list[Letter]] = defaultdict(list)
    text = raw.FPDFText_LoadPage(page)
    left, right, bottom, top = (ctypes.c_double() for _ in range(4))
    xx, xy, yx, yy, dx, dy = to_page
    chars: dict[tuple[int, int], str] = {}
    last, font = 0, None
    for index in range(raw.FPDFText_CountChars(text)):
        code, box = raw.FPDFText_GetUnicode(text, index), None
        is_guessed = code in (10, 13, 32) and raw.FPDFText_IsGenerated(text, index) == 1
        if is_guessed and code != 32:
            continue
        if (key := address(handle := raw.FPDFText_GetTextObject(text, index))) != last:
            last, font = key, fonts.of(handle) if key else None
        if code == 32 or (char := chars.get((id(font), code))) is None:
            char = chars[id(font), code] = character(font, code, raw.FPDFText_HasUnicodeMapError(text, index) == 1)
        if char not in " \xa0" and raw.FPDFText_GetCharBox(text, index, left, right, bottom, top):
            x0, x1 = xx * left.value + yx * bottom.value + dx, xx * right.value + yx * top.value + dx
            y0, y1 = xy * left.value + yy * bottom.value + dy, xy * right.value + yy * top.value + dy
            box = (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
            if not char.isprintable() or char == UNKNOWN:  # a space too may have no character
                char, box = (char, box) if min(abs(x1 - x0), abs(y1 - y0)) > _LEAST_SPACE_PX else (" ", None)
        found[key].append(Letter(char, box, is_guessed))
    raw.FPDFText_ClosePage(text)
    return found


@dataclass(slots=True)
class PdfRun:
    """Letters on one line. Its boxes are turned, so that x runs along the line and y down from it."""

    drawn: Drawn
    text: Text
    way: Point
    baseline: float
    boxes: list[Box]
    font: Font
    pen: float
    """Where its last object starts, along the line."""
    origin: Point
    """Where its first object starts, on the page."""
    reach: Box
    """The box around its objects on the page, with any letters that were left out as copies."""
    ends_in_space: bool
    """Whether the file writes a space after it, so that its line may go on after a wide gap."""


def copied_letters(box: Box, earlier: Iterable[tuple[Box, Sequence[Letter]]]) -> list[Letter]:
    """The letters of an object that pdfium takes for a copy of an earlier one, and so lists none for."""
    for other, letters in earlier:
        x, y = box[0] - other[0], box[1] - other[1]
        if touches(box, other) and math.dist(shifted(other, x, y), box) <= _SAME_SIDE_EM * sides_of(box)[0]:
            return [Letter(char, own and shifted(own, x, y), is_guessed) for char, own, is_guessed in letters]
    return []


def is_second_strike(first: PdfRun, second: PdfRun) -> bool:
    """Whether the same letters are drawn again, a hair aside, for want of a bold font."""
    ours, theirs = first.text, second.text
    if (ours.size, ours.fill, ours.stroke) != (theirs.size, theirs.fill, theirs.stroke):
        return False
    is_near = math.dist(first.boxes[0][:2], second.boxes[0][:2]) < _FURTHEST_STRIKE_EM * ours.size
    return is_near and ours.words.strip() == theirs.words.strip()


def runs_of(handle: Any, drawn: Drawn, matrix: Transform, letters: Sequence[Letter], font: Font) -> Iterator[PdfRun]:
    """A text object's letters, cut at wide gaps and overprints. `drawn` has the whole object's paints and box."""
    model, size = drawn.item, ctypes.c_float()
    assert isinstance(model, Text)
    raw.FPDFTextObj_GetFontSize(handle, size)
    if not (stretch := math.hypot(matrix.xx, matrix.xy)):
        return
    cos, sin = (math.copysign(1, size.value) * part / stretch for part in (matrix.xx, matrix.xy))
    points = abs(size.value * matrix.determinant) / stretch / PX_PER_POINT
    digits = 1 if points > _SMALLEST_ROUNDED_PT else 4  # 12 pt may be written as 11.99
    model.size = round(points, digits) * PX_PER_POINT
    model.is_bold = font.is_bold
    pen, baseline = matrix.dx * cos + matrix.dy * sin, matrix.dy * cos - matrix.dx * sin
    words, boxes, has_space = "", list[Box](), False

    def run() -> PdfRun:
        text = copy_of(model)
        text.words, text.block = words.encode("utf-16", "surrogatepass").decode("utf-16", "replace"), object()
        own = Drawn(text, drawn.objects, drawn.clips)
        return PdfRun(own, text, (cos, sin), baseline, boxes, font, pen, matrix[4:], model.box, has_space)

    turned = [letter.box and _turned(letter, cos, sin, model.size) for letter in letters]
    # A Type 3 font may be of any scale, so its nominal size may mean nothing.
    tallest = max((box[3] - box[1] for box in turned if box), default=0)
    em = max(model.size, tallest / _MOST_TRUE_EM)
    widest = _WIDEST_SPACE_EM + 2 * _tracking_em(letters, turned, em)
    for letter, box in zip(letters, turned, strict=True):
        if box and boxes:
            back = (boxes[-1][2] - box[0]) / em
            is_apart = max(-back, (boxes[-1][0] - box[2]) / em) > widest
            if is_apart or (back > -TIGHTEST_EM and _overprints(words.rstrip()[-1:] + letter.char, boxes, box, em)):
                yield run()
                words, boxes = "", []
        words, has_space = words + letter.char, not box and (has_space or not letter.is_guessed)
        boxes += [box] if box and box[3] - box[1] > _LEAST_INK_PX and box not in boxes[-1:] else []
    if not any(letter.box for letter in letters):  # pdfium lists no letters for a copy of earlier text
        boxes = _cut_evenly(_turned(Letter("H", model.box), cos, sin, model.size), em) if not letters else []
    if boxes:
        yield run()


def _tracking_em(letters: Sequence[Letter], turned: Sequence[Box | None], em: float) -> float:
    """The gap between the letters of words that are spaced out, or else 0. It widens a space on both sides."""
    if len(turned) < _FEWEST_SPACED_OUT or not (em and letters[0].char.isalpha()):
        return 0
    gaps = sorted(second[0] - first[2] for first, second in pairwise(filter(None, turned)))
    return gap if gaps and SPACE_EM < (gap := gaps[len(gaps) // 4] / em) < WIDEST_JOIN_EM else 0


def _overprints(pair: str, boxes: Sequence[Box], box: Box, em: float) -> bool:
    """Whether the second of two letters, which starts before the first one ends, is set on top of earlier ones."""
    if len(_PLAIN_LETTER.findall(pair)) < 2 or math.dist(box, boxes[-1]) < _FURTHEST_STRIKE_EM * em:
        return False  # the letters of a ligature share its box
    recent = boxes[-_LETTERS_BACK:]
    if box[2] < recent[0][0] or box[1] > boxes[-1][3] or box[3] < boxes[-1][1]:
        return False
    # In handwriting, most letters touch.
    are_apart = 2 * sum(first[2] < second[0] for first, second in pairwise(recent)) >= len(recent) > 1
    return pair.isdigit() or (are_apart and boxes[-1][2] - box[0] > _LEAST_OVERPRINT_EM * em)


def _turned(letter: Letter, cos: float, sin: float, em: float) -> Box:
    """A letter's box along its line. pdfium's is upright, so at a slant the letter's usual height stands in."""
    assert letter.box
    (x, y), width, height = center_of(letter.box), letter.box[2] - letter.box[0], letter.box[3] - letter.box[1]
    if abs(sin) < SAME_WAY_RADIANS or abs(cos) < SAME_WAY_RADIANS:
        long, tall = (width, height) if abs(sin) < SAME_WAY_RADIANS else (height, width)
    else:
        _, top, bottom = extent(letter.char, ("sans", 1.0))
        tall = (bottom - top) * em
        long = max((width + height) / (abs(cos) + abs(sin)) - tall, _NARROWEST_LETTER_EM * em)
    u, v = x * cos + y * sin, y * cos - x * sin
    return u - long / 2, v - tall / 2, u + long / 2, v + tall / 2


def _cut_evenly(box: Box, em: float) -> list[Box]:
    if min(box[2] - box[0], box[3] - box[1], em) <= _LEAST_TEXT_PX:
        return []
    count = min(max(round((box[2] - box[0]) / em / _USUAL_LETTER_EM), 1), _MOST_LETTERS)
    step = (box[2] - box[0]) / count
    return [(box[0] + n * step, box[1], box[0] + (n + 1) * step, box[3]) for n in range(count)]


def settle_sizes(runs: Sequence[PdfRun]) -> None:
    """Where a font's letters are nothing like its size, its tallest is taken for a capital."""
    by_font: dict[tuple[int, float], list[PdfRun]] = defaultdict(list)
    for run in runs:
        by_font[id(run.font), run.text.size].append(run)
    for (_, size), own in by_font.items():
        rises = sorted(run.baseline - box[1] for run in own for box in run.boxes)
        heights = [box[3] - box[1] for run in own for box in run.boxes]
        is_small = (
            len(heights) >= _FEWEST_TO_DOUBT
            and any(char.isalnum() for run in own for char in run.text.words)
            and max(heights) < _LEAST_TRUE_EM * size
        )
        if (is_small or min(rises[len(rises) // 2], max(heights)) > _MOST_TRUE_EM * size) and rises[-1] > 0:
            for run in own:
                run.text.size, run.text.is_estimate = rises[int(_TALL_QUANTILE * len(rises))] / _TALLEST_EM, True


def forget_unreadable(runs: Sequence[PdfRun]) -> None:
    """Takes the characters from the runs of each font whose codes stand for none."""
    codes: dict[int, set[str]] = defaultdict(set)
    for run in runs:
        codes[id(run.font)].update(_CONTROL_CODE.findall(run.text.words))
    for run in runs:
        if len(codes[id(run.font)]) > _MOST_CONTROL_CODES:
            run.text.words = UNKNOWN * len(run.boxes)


def joined(found: Sequence[Drawn | PdfRun]) -> list[Drawn | PdfRun]:
    """Each run with those that carry on its line. Words come first, as only a whole one shows if it is a script."""
    for takes_scripts in (False, True):
        kept: list[Drawn | PdfRun] = []
        for entry in found:
            last = kept[-1] if kept else None
            if not (isinstance(last, PdfRun) and isinstance(entry, PdfRun) and _join(last, entry, takes_scripts)):
                kept.append(entry)
        found = kept
    return kept


def _join(first: PdfRun, second: PdfRun, takes_scripts: bool) -> bool:
    """Adds the second run to the first, if it carries on its line. Accents do too."""
    ours, theirs = first.text, second.text
    if math.dist(first.way, second.way) > SAME_WAY_RADIANS:
        return False
    size, gap = max(ours.size, theirs.size), second.boxes[0][0] - max(box[2] for box in first.boxes[-3:])
    aside = abs(second.baseline - first.baseline)
    small, large = (ours, theirs) if ours.size < theirs.size else (theirs, ours)
    if (is_smaller := small.size < SCRIPT_SHARE * size) and not takes_scripts:
        return False
    is_accent = any(
        len(r.boxes) == 1 and r.boxes[0][3] - r.boxes[0][1] < _TALLEST_ACCENT_EM * size for r in (first, second)
    )
    has_space = ours.words.endswith(" ") or theirs.words.startswith(" ")
    least = _TIGHTEST_SCRIPT_EM if is_smaller or is_accent else TIGHTEST_EM
    furthest = _FURTHEST_SCRIPT_EM if is_smaller or is_accent else _SAME_BASELINE_EM
    most = _WIDEST_SPACE_EM if has_space else WIDEST_JOIN_EM
    if (
        first.font is second.font
        and len(theirs.words.strip()) <= 1
        and second.pen - first.pen > _LEAST_ADVANCE_EM * size
    ):
        least = _TIGHTEST_HALO_EM
    if takes_scripts and first.ends_in_space and not is_smaller and aside < _SAME_BASELINE_EM * size:
        theirs.block = (
            ours.block if 0 < gap < _WIDEST_JUSTIFIED_EM * size and theirs.words[:1].isalpha() else theirs.block
        )
    if not least * size < gap < most * size or aside > furthest * size:
        return False
    is_own_text = is_smaller and not is_script(small.words, large.words, small.size / size, aside / size)
    if is_own_text or (ours.fill, ours.stroke, ours.veil) != (theirs.fill, theirs.stroke, theirs.veil):
        theirs.block = ours.block if takes_scripts and gap > TIGHTEST_EM * size else theirs.block
        return False
    if is_smaller:
        small.words = as_script(small.words, (second.baseline - first.baseline) / size * (1 if small is theirs else -1))
    if is_smaller and gap < TIGHTEST_EM * size and not is_accent and theirs.words.isascii():  # a denominator
        ours.words += " "
    ours.script_share = min(ours.size * ours.script_share, theirs.size * theirs.script_share) / size
    ours.stand_in_font = ours.stand_in_font or theirs.stand_in_font
    ours.words += (
        " " * (gap > SPACE_EM * size and not has_space and not (ours.words[-1:] + theirs.words[:1]).isdigit())
        + theirs.words
    )
    ours.clip = min(ours.clip, theirs.clip, key=lambda clip: clip[2] - clip[0] + clip[3] - clip[1])
    first.baseline, ours.size = (first if ours.size >= theirs.size else second).baseline, size
    first.boxes, first.reach = first.boxes + second.boxes, around([first.reach, second.reach])
    first.pen, first.ends_in_space = second.pen, second.ends_in_space
    first.drawn.objects = first.drawn.objects + second.drawn.objects
    return True


def without_twins(runs: Sequence[PdfRun]) -> set[Drawn]:
    """A label's stroke and its fill may be two texts from one point. Returns each text that its twin took in."""
    earlier: dict[tuple[int, ...], PdfRun] = {}
    taken = set()
    for run in runs:
        key = tuple(round(_TWIN_STEPS_PER_PX * number) for number in (*run.origin, *run.way, run.text.size))
        if (under := earlier.get(key)) and _take_as_stroke(under, run):
            taken.add(under.drawn)
        earlier[key] = run
    return taken


def _take_as_stroke(under: PdfRun, top: PdfRun) -> bool:
    ours, theirs = under.text, top.text
    grows = [under.reach[axis + 2] - under.reach[axis] - top.reach[axis + 2] + top.reach[axis] for axis in (0, 1)]
    # Parts of one object start from the same point too, but lie apart.
    is_twin = top.boxes[0][0] < under.boxes[-1][2] and under.boxes[0][0] < top.boxes[-1][2]
    is_same = not ours.words or set(theirs.words.replace(" ", "")) <= set(ours.words)
    if under.drawn.objects == top.drawn.objects:  # labels that overprint within one object
        return False
    if not (is_twin and is_same) or abs(grows[0] - grows[1]) > _UNEVEN_GROWTH_EM * ours.size:
        return False
    width = sum(grows) / 2
    if ours.fill and not theirs.fill:
        theirs.fill = ours.fill
    elif ours.stroke:
        theirs.stroke, theirs.stroke_width, theirs.stroke_is_under = ours.stroke, ours.stroke_width, True
    elif abs(width) > _THINNEST_HALO_PX:  # the stroke has become a font of fatter letters
        theirs.stroke_width, theirs.stroke_is_under = abs(width), width > 0
        theirs.fill, theirs.stroke = (theirs.fill, ours.fill) if width > 0 else (ours.fill, theirs.fill)
    if width < _THINNEST_HALO_PX and ours.words:
        top.boxes = under.boxes
    theirs.words = max(theirs.words, ours.words, key=lambda words: len(words.replace(" ", "")))
    top.drawn.objects = under.drawn.objects + top.drawn.objects
    return True


def place_letters(run: PdfRun) -> None:
    (cos, sin), text = run.way, run.text
    text.letters = [[(u * cos - v * sin, u * sin + v * cos) for u, v in corners_of(box)] for box in run.boxes]
    text.box = bounds_of([corner for letter in text.letters for corner in letter])
    words = text.words.split()
    lone = sum(len(word) == 1 and word.isalpha() for word in words)
    if lone >= max(_FEWEST_LONE_LETTERS, len(words) / 2) and len(chars := "".join(words)) == len(run.boxes):
        gaps = [second[0] - first[2] for first, second in pairwise(run.boxes)]
        widest = sorted(gaps)[len(gaps) // 4] + _WORD_GAP_EM * text.size
        if min(gaps) > 0:
            text.words = "".join(char + " " * (gap > widest) for char, gap in zip(chars, [*gaps, 0], strict=True))
