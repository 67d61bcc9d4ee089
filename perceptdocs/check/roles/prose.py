"""Running text on a page: paragraphs and captions, with the formulas in their lines."""

import re
from dataclasses import dataclass

from perceptdocs.check.geometry import Box, around, center_of
from perceptdocs.check.readers.drawing import Text

_CAPTION = re.compile(r"(?i)(fig(ure|ura)?|tab(le|elle|la)?|abb(ildung)?|exhibit|图|図|рис)\.? ?[A-Z]?\d")
_LONG_EM = 13
FEWEST_LINES = 3


@dataclass
class Line:
    box: Box
    texts: list[int]
    opening: str
    main: Text
    """Its longest part, which a power or a fraction is not."""

    @property
    def middle(self) -> float:
        return center_of(self.main.box)[1]

    @property
    def ems(self) -> float:
        return (self.box[2] - self.box[0]) / self.main.size


def prose_lines(texts: dict[int, Text]) -> list[Line]:
    """Takes the texts by their index, in drawing order."""
    paragraphs: list[list[Line]] = []
    for line in _lines(texts):
        if paragraphs and _follows(paragraphs[-1][-1], line):
            paragraphs[-1].append(line)
        else:
            paragraphs.append([line])
    return [line for paragraph in filter(_is_prose, paragraphs) for line in paragraph]


def _lines(texts: dict[int, Text]) -> list[Line]:
    lines: list[Line] = []
    for index, text in texts.items():
        line = lines[-1] if lines else None
        em = max(text.size, line.main.size) if line else 0
        if (
            line
            and abs(center_of(text.box)[1] - line.middle) < 0.85 * em
            and -2.5 * em < text.box[0] - line.box[2] < 1.6 * em
        ):
            line.box, line.main = around([line.box, text.box]), max(line.main, text, key=lambda t: len(t.letters))
            line.texts.append(index)
        else:
            lines.append(Line(text.box, [index], text.words, text))
    return lines


def _follows(last: Line, line: Line) -> bool:
    em = last.main.size
    is_below = (
        0.6 * em < line.middle - last.middle < 2.3 * em and line.box[0] < last.box[2] and last.box[0] < line.box[2]
    )
    return is_below and last.ems >= _LONG_EM and abs(line.main.size - em) < 0.25 * em


def _is_prose(paragraph: list[Line]) -> bool:
    """The long labels of an axis follow each other too, but they do not start from one margin."""
    first = paragraph[0]
    starts = [line.box[0] for line in paragraph]
    is_flush = (
        max(sum(abs(start - other) < 0.4 * first.main.size for other in starts) for start in starts[:9])
        > len(starts) / 2
    )
    is_long = len(paragraph) >= FEWEST_LINES or (len(paragraph) > 1 and first.ems > 1.5 * _LONG_EM)
    # Outlined words cannot be read, so a caption of them is known only by its length.
    is_caption = _CAPTION.match(first.opening) if first.main.words else first.ems > 1.5 * _LONG_EM
    return bool(is_caption) or (is_long and (is_flush or len(paragraph) == 2))
