"""The text of a slide or a poster: its title, what is only a header or a footer, and what the rest is."""

import re
from collections.abc import Callable, Iterable, Sequence, Set

import numpy as np

from perceptdocs.checker.model.drawing import Group, Role, Statement
from perceptdocs.checker.model.geometry import center_of, sides_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.page.layout import Layout, are_touching, is_picture, is_rectangle, shown_box
from perceptdocs.checker.recognize.page.prose import TextLine

# Shares of the page's height.
_TITLE_BAND = 0.25  # a title starts above this
_EDGE_BAND = 0.085  # text that lies wholly so near the bottom is a footer, and so near the top, a header
_MARGIN_BAND = 0.18  # so is text within this of any edge, if other slides have it too
_NUMBER_BAND = 0.14  # and a bare number within this

_SLIDE_NUMBER = re.compile(r"(?i)((page|slide|p\.|#) ?)?[-–‹(]? ?\d{1,3}( ?(/|of|\|) ?\d{1,3})? ?[-–›)]?")
_LIKE_SIZE = 0.06  # the lines of one title, list or table differ by less
_FURTHEST_LINE_EM = 1.6  # the next line of a list or a table starts nearer below the last
_TITLE_LEADING_EM = 0.7  # the next line of a title starts nearer below the last
_SHORTEST_REPEAT = 4  # letters; shorter words are on any slide
_FEWEST_REPEATS = 2  # of the other slides tried
_BOX_REACH_EM = 4  # a cell or a node reaches no further above and below its text
_FEWEST_IN_ROW = 2  # other texts beside or above a cell of a table


def title_of(layout: Layout) -> set[int]:
    """The largest text near the top, if nothing lower down is larger by much."""
    lines, (_, top, _, bottom) = layout.all_lines, layout.box
    level = [line for line in lines if line.box[2] - line.box[0] > line.box[3] - line.box[1]]
    high = [line for line in level if line.box[1] < top + _TITLE_BAND * (bottom - top) and not _is_number(line)]
    if not high:
        return set()
    size = max(line.main.size for line in high)
    own: list[TextLine] = []
    for line in sorted(
        (line for line in level if abs(line.main.size - size) < _LIKE_SIZE * size), key=lambda line: line.middle
    ):
        if not own or line.box[1] - own[-1].box[3] < _TITLE_LEADING_EM * size:
            own.append(line)
    smaller = sum(line.main.size < (1 - _LIKE_SIZE) * size for line in lines)
    return {index for line in own for index in line.texts} if smaller >= (len(lines) - len(own)) / 2 else set()


def _is_number(line: TextLine) -> bool:
    return len(line.texts) <= _FEWEST_IN_ROW + 1 and bool(_SLIDE_NUMBER.fullmatch(line.opening.strip(" /")))


def margins_of(layout: Layout, title: Set[int], other_slides: Callable[[], Sequence[str]]) -> set[int]:
    """Slide numbers, headers, footers and the words of logos. `other_slides` gives the text of some."""
    (left, top, right, bottom), lines = layout.box, layout.all_lines
    lines = [line for line in lines if title.isdisjoint(line.texts)]
    title_top = layout.around(title)[1] if title else top + _EDGE_BAND * (bottom - top)
    found: list[TextLine] = []
    for line in sorted(lines, key=lambda line: line.box[1]):
        above, below = (line.box[3] - top) / (bottom - top), (bottom - line.box[1]) / (bottom - top)
        inset = min(above, below, (line.box[2] - left) / (right - left), (right - line.box[0]) / (right - left))
        if inset > _MARGIN_BAND:
            continue
        is_at_edge = below < _EDGE_BAND or (above < _EDGE_BAND and line.box[3] < title_top)
        is_outer = is_at_edge or (min(above, below) < _NUMBER_BAND and _is_number(line))
        is_apart = is_outer and not any(_continues(line, other) for other in lines if other not in found)
        if is_apart or _is_repeated(layout, line, other_slides):
            found.append(line)
    return {index for line in found for index in line.texts}


def _continues(line: TextLine, last: TextLine) -> bool:
    """Whether a line goes on from the text above it. A footer is smaller than that, or stands apart."""
    em = line.main.size
    is_under = last.middle + em / 2 < line.middle and line.box[1] - last.box[3] < _FURTHEST_LINE_EM * em
    is_in_column = line.box[0] < last.box[2] and last.box[0] < line.box[2]
    return is_under and is_in_column and last.main.size < (1 + _LIKE_SIZE) * em


def _is_repeated(layout: Layout, line: TextLine, other_slides: Callable[[], Sequence[str]]) -> bool:
    words = _letters_of("".join(layout.texts[index].words for index in line.texts))
    if len(words) < _SHORTEST_REPEAT:
        return False
    return sum(words in map(_letters_of, text.splitlines()) for text in other_slides()) >= _FEWEST_REPEATS


def _letters_of(words: str) -> str:
    return "".join(filter(str.isalpha, words))


def _stating(name: str, role: Role, why: str) -> Group:
    return Group(stated=Statement(name, role, "text", reason=Reason(why, text_groups)))


def text_groups(layout: Layout, texts: Iterable[int], title: Set[int], margins: Set[int]) -> dict[int, Group]:
    """What each of these texts is to its slide."""
    heading = _stating("title", "title", "It is the largest text near the top.")
    margin = _stating("footer", "left-out", "It is a number, a header, a footer or a logo, at the edge of the slide.")
    table = _stating("table text", "data", "It stands in a row and a column of other text, by a rule or in a cell.")
    diagram = _stating("diagram text", "data", "It stands in a shape of its own.")
    body = _stating("body text", "data", "It is on a slide or a poster, and in no chart.")
    places, drawn = layout.boxes[[*layout.texts]], np.array([*layout.shapes], dtype=int)
    boxes = layout.boxes[drawn]

    def group_of(index: int) -> Group:
        text = layout.texts[index]
        if index in title or index in margins or index in layout.prose:
            return heading if index in title else margin if index in margins else body
        y, reach = center_of(text.box)[1], _BOX_REACH_EM * text.size
        is_over = (boxes[:, 0] < text.box[0]) & (text.box[2] < boxes[:, 2])
        is_close = (y - reach < boxes[:, 1]) & (boxes[:, 3] < y + reach)
        near = [layout.shapes[i] for i in drawn[is_over & is_close].tolist() if not is_picture(layout.shapes[i])]
        row, column = (layout.box[0], y, layout.box[2], y), (text.box[0], y - reach, text.box[2], y + reach)
        is_in_grid = min(are_touching(places, line).sum() for line in (row, column)) >= _FEWEST_IN_ROW
        if is_in_grid and any(is_rectangle(shape) or sides_of(shape.box)[0] < text.size / 2 for shape in near):
            return table
        return diagram if any(shown_box(shape)[1] < y < shown_box(shape)[3] for shape in near) else body

    return {index: group_of(index) for index in texts}
