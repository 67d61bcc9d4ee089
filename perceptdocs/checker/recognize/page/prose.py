"""Running text on a page: paragraphs and captions, with the formulas in their lines."""

import re
from dataclasses import dataclass

from perceptdocs.checker.model.drawing import Text
from perceptdocs.checker.model.geometry import Box, around, center_of

_FIGURE = "((extended data|supplementary) )?fig(ure?|ura|uur)?|abb(ildung)?|rys(unek)?|gr[aá]fico|exhibit"
_FIGURE += "|图|図|그림|рис(унок)?"
FIGURE_CAPTION = re.compile(rf"(?i)({_FIGURE})\.? ?[A-Z]?\.?\d")
_CAPTION = re.compile(rf"(?i)({_FIGURE}|tab(le|leau|elle|ela|la)?)\.? ?[A-Z]?\.?\d")
FEWEST_LINES = 3  # of a paragraph; two are prose only if they are very long
_LONG_EM, _VERY_LONG_EM = 13, 19.5  # a chart's labels are shorter
_OFF_LINE_EM = 0.85  # a power or an index is nearer to its line's middle, and the next line further
_FURTHEST_BACK_EM, _WIDEST_SPACE_EM = 2.5, 1.6  # a fraction steps back no further, and a gutter is wider
_LEAST_LEADING_EM, _MOST_LEADING_EM = 0.6, 2.3  # between the lines of one paragraph
_HIGHEST_LINE_EM = 2  # a row of slanted labels is higher
_LIKE_SIZE = 0.25  # a heading differs more from its paragraph
_OFF_MARGIN_EM = 0.4  # lines that start nearer to each other share a margin
_MOST_MARGINS_TRIED = 9  # more would take long


@dataclass(eq=False)
class TextLine:
    box: Box
    texts: list[int]
    opening: str
    main: Text
    """The line's longest part, which a power or a fraction is not."""

    @property
    def middle(self) -> float:
        return center_of(self.main.box)[1]

    @property
    def ems(self) -> float:
        return (self.box[2] - self.box[0]) / self.main.size


def paragraphs_of(lines: list[TextLine]) -> list[list[TextLine]]:
    """The lines of each paragraph and caption."""
    paragraphs: list[list[TextLine]] = []
    for line in lines:
        if paragraphs and _follows(paragraphs[-1][-1], line) and not _is_next_caption(paragraphs[-1], line):
            paragraphs[-1].append(line)
        else:
            paragraphs.append([line])
    return [*filter(_is_prose, paragraphs)]


def lines_of(texts: dict[int, Text]) -> list[TextLine]:
    """The texts are by their index, in drawing order."""
    lines: list[TextLine] = []
    for index, text in texts.items():
        line = lines[-1] if lines else None
        em = max(text.size, line.main.size) if line else 0
        if (
            line
            and abs(center_of(text.box)[1] - line.middle) < _OFF_LINE_EM * em
            and -_FURTHEST_BACK_EM * em < text.box[0] - line.box[2] < _WIDEST_SPACE_EM * em
        ):
            line.box, line.main = around([line.box, text.box]), max(line.main, text, key=lambda t: len(t.letters))
            line.texts.append(index)
            line.opening += f" {text.words}" * (len(line.texts) == 2)  # a caption's number may be set apart
        else:
            lines.append(TextLine(text.box, [index], text.words, text))
    return lines


def _follows(last: TextLine, line: TextLine) -> bool:
    em = last.main.size
    is_below = (
        _LEAST_LEADING_EM * em < line.middle - last.middle < _MOST_LEADING_EM * em
        and line.box[0] < last.box[2]
        and last.box[0] < line.box[2]
    )
    return is_below and last.ems >= _LONG_EM and abs(line.main.size - em) < _LIKE_SIZE * em


def _is_next_caption(paragraph: list[TextLine], line: TextLine) -> bool:
    """Whether a figure's caption follows a long label, or the caption of a part."""
    return bool(FIGURE_CAPTION.match(line.opening)) and len(paragraph) < FEWEST_LINES


def _is_prose(paragraph: list[TextLine]) -> bool:
    """The long labels of an axis follow each other too, but they do not start from one margin."""
    first = paragraph[0]
    starts = [line.box[0] for line in paragraph]
    is_flush = (
        max(
            sum(abs(start - other) < _OFF_MARGIN_EM * first.main.size for other in starts)
            for start in starts[:_MOST_MARGINS_TRIED]
        )
        > len(starts) / 2
    )
    is_long = len(paragraph) >= FEWEST_LINES or (len(paragraph) > 1 and first.ems > _VERY_LONG_EM)
    # Outlined words cannot be read, so a caption of them is known only by its length.
    is_level = first.box[3] - first.box[1] < _HIGHEST_LINE_EM * first.main.size
    is_caption = _CAPTION.match(first.opening) if first.main.words else is_level and first.ems > _VERY_LONG_EM
    return bool(is_caption) or (is_long and (is_flush or len(paragraph) == 2))
