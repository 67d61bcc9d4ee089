"""Axes, which tell a chart from a diagram or a table: numbers in even steps, or labels at the ends of like strokes."""

import re
import unicodedata
from collections.abc import Iterator, Mapping

import numpy as np

from perceptdocs.checker.model.drawing import Shape, Text
from perceptdocs.checker.model.geometry import around, center_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.page.layout import Layout, Sign, are_touching, boxes_of
from perceptdocs.checker.recognize.page.line_signs import like_strokes
from perceptdocs.checker.recognize.unit import TOUCH_PX
from perceptdocs.models.arrays import Floats, true_runs

_NUMBER = re.compile(r"([-−–]?)[$€£¥₹]? ?(\d[\d, ]*\.?\d*|\.\d+) ?([kKM]?)[^\d\s.):]{0,2}")
_DECIMAL_COMMA = re.compile(r"(?<=^0),|,(?=\d{1,2}$)")
_MULTIPLES = {"": 1, "k": 1e3, "K": 1e3, "M": 1e6}
_FEWEST_LABELS = 3  # any two stand in line
_UNEVEN_SHARE = 0.08  # of a step: a scale's steps differ by less
_IN_LINE_EM = 0.3  # the labels of one axis share an edge as closely as this
_LONGEST_STEP_EM = 40  # labels that stand further apart are of different things
_ROW_REACH_EM, _COLUMN_REACH_EM = 30, 2.5  # a number in a list or a table has text so near, beside it or below it
_MOST_HEADING = 0.6  # of a row of numbers: if more head a row or a column, they belong to a table
_LEAST_LINE_EM, _MOST_LINE_EM = 0.9, 2.4  # numbers that rise by one in such a step down the page count lines
_FEWEST_WORDED_TICKS = 5  # fewer short strokes with words at their ends are a diagram's
_TICK_REACH_EM, _OFF_TICK_EM = 1.5, 0.4  # a tick's label stands no further from its end, and from its line
_LONGEST_TICK_EM, _SHORTEST_GRIDLINE_EM = 0.9, 5  # strokes between the two are keys, dashes or arrows
_LONGEST_TICK_LABEL = 12  # letters; longer text is a note


def number_in(text: Text) -> float | None:
    if not (found := _NUMBER.fullmatch(unicodedata.normalize("NFKC", text.words))):  # a power counts as digits
        return None
    digits = re.sub("[, ]", "", _DECIMAL_COMMA.sub(".", found[2], count=int("." not in found[2])))
    return float(digits) * _MULTIPLES[found[3]] * (-1 if found[1] else 1)


def find_scales(layout: Layout, texts: Mapping[int, Text], taken: set[int]) -> Iterator[Sign]:
    """Evenly spaced numbers in even steps. In a table or a list each would head a row or a column.

    `taken` are the items of the charts found so far, and may grow between one sign and the next.
    """
    numbers = {index: number for index, text in texts.items() if (number := number_in(text)) is not None}
    runs = []
    for axis, edge in ((0, 3), (1, 0), (1, 2)):
        for row in _rows(texts, sorted(numbers, key=lambda index: texts[index].box[edge]), edge):
            row.sort(key=lambda index: center_of(texts[index].box)[axis])
            places = np.array([center_of(texts[index].box)[axis] for index in row])
            values = np.array([numbers[index] for index in row])
            runs += [(axis, row[part]) for part in _counting_runs(places, values, texts[row[0]].size)]

    def not_in(some: list[tuple[int, list[int]]]) -> Floats:
        counted = {index for _, run in some for index in run}
        return boxes_of(text for index, text in layout.texts.items() if index not in counted)

    # The scales of panels stand in line with each other. So do a table's columns, but one of those heads other text.
    others = not_in(runs)
    runs = [
        (axis, run)
        for axis, run in runs
        if not _is_list([texts[i] for i in run], [numbers[i] for i in run], others, axis)
    ]
    others, reason = not_in(runs), Reason("It has a scale: evenly spaced numbers in even steps.", find_scales)
    for axis, run in (pair for pair in runs if not taken.issuperset(pair[1])):
        labels = [texts[index] for index in run]
        if not _are_headings(labels, others, axis) and not _is_boxed(layout, labels[1], labels[0]):
            yield Sign(run, around([label.box for label in labels]), reason)


def _is_list(labels: list[Text], numbers: list[float], others: Floats, axis: int) -> bool:
    line_em = (labels[1].box[3] - labels[0].box[3]) / (numbers[1] - numbers[0]) / labels[0].size
    return _LEAST_LINE_EM < line_em < _MOST_LINE_EM or _are_headings(labels, others, axis)


def _rows(texts: Mapping[int, Text], in_order: list[int], edge: int) -> list[list[int]]:
    """The texts that share an edge. They are given in the order of that edge."""
    rows: list[list[int]] = []
    for index in in_order:
        text = texts[index]
        if not rows or text.box[edge] - texts[rows[-1][-1]].box[edge] > _IN_LINE_EM * text.size:
            rows.append([])
        rows[-1].append(index)
    return [row for row in rows if len(row) >= _FEWEST_LABELS]


def _counting_runs(places: Floats, values: Floats, em: float) -> Iterator[slice]:
    """The stretches in which values follow places, in a straight or a logarithmic scale."""
    steps = np.diff(places)
    with np.errstate(all="ignore"):
        rates = np.diff([values, np.log(values)]) / steps
        is_steady = (abs(np.diff(rates)) < _UNEVEN_SHARE * abs(rates[:, 1:])).any(axis=0)
    is_spaced = (steps > em / 2) & (steps < _LONGEST_STEP_EM * em)
    for start, end in true_runs(is_steady & is_spaced[1:] & is_spaced[:-1]).tolist():
        if end - start > 1 or abs(steps[start] - steps[end]) < _UNEVEN_SHARE * steps[end]:  # three may fit by chance
            yield slice(start, end + 2)


def _are_headings(labels: list[Text], others: Floats, axis: int) -> bool:
    """Whether most of the labels have other text in line with them, across the axis that they run along."""

    half_step = abs(center_of(labels[1].box)[0] - center_of(labels[0].box)[0]) / 2  # cells may be aligned otherwise

    def headed(label: Text) -> frozenset[int]:
        (left, top, right, bottom), (x, y) = label.box, center_of(label.box)
        reach = (_ROW_REACH_EM if axis else _COLUMN_REACH_EM) * label.size
        line = (
            (left - reach, y, right + reach, y) if axis else (x - half_step, top - reach, x + half_step, bottom + reach)
        )
        return frozenset(np.flatnonzero(are_touching(others, line) & ~are_touching(others, (x, y, x, y))).tolist())

    found = [own for label in labels if (own := headed(label))]
    # An axis's title lies beside many of its labels, but is only one text.
    return min(len(found), len(set[int]().union(*found))) >= _MOST_HEADING * len(labels)


def _is_boxed(layout: Layout, label: Text, neighbor: Text) -> bool:
    """Whether a number has a shape around it that leaves out the next, as a step's badge or a table's cell does."""
    holding = (layout.boxes[:, :2] < label.box[:2]) & (layout.boxes[:, 2:] > label.box[2:])
    own = np.flatnonzero(holding.all(axis=1) & ~are_touching(layout.boxes, neighbor.box))
    return any(index in layout.shapes for index in own.tolist())


def find_labelled_strokes(layout: Layout, shapes: Mapping[int, Shape], texts: Mapping[int, Text]) -> Iterator[Sign]:
    """Like ticks or gridlines, evenly spaced, each with a label at its end: dates, powers or outlined numbers."""
    labels = {index: text for index, text in texts.items() if len(text.letters) <= _LONGEST_TICK_LABEL}
    if len(labels) < _FEWEST_LABELS:
        return
    boxes, ems = boxes_of(labels.values()), np.array([text.size for text in labels.values()])
    indices, reason = [*labels], Reason("It has ticks or gridlines with labels at their ends.", find_labelled_strokes)
    others = boxes_of(text for index, text in layout.texts.items() if index not in labels)
    is_figure = np.array([not text.words[:1].isalpha() for text in labels.values()])  # a diagram's arrows end at words
    for axis, strokes in like_strokes(shapes):
        start, end = strokes[0][1][1 - axis], strokes[0][1][3 - axis]
        fits = (end - start < _LONGEST_TICK_EM * ems) | (is_figure & (end - start > _SHORTEST_GRIDLINE_EM * ems))
        places = np.array([center_of(box)[axis] for _, box in strokes])
        for gaps in (start - boxes[:, 3 - axis], boxes[:, 1 - axis] - end):
            beside = np.flatnonzero(fits & (gaps > -TOUCH_PX) & (gaps < _TICK_REACH_EM * ems))
            if len(beside) < _FEWEST_LABELS:
                continue
            offsets = abs((boxes[beside, axis] + boxes[beside, axis + 2])[:, None] / 2 - places)
            is_met = offsets.min(axis=1) < _OFF_TICK_EM * ems[beside]
            met = dict(sorted(zip(offsets.argmin(axis=1)[is_met].tolist(), beside[is_met].tolist(), strict=True)))
            if len(met) < _FEWEST_LABELS:
                continue
            counts = np.arange(len(met), dtype=float)
            for part in _counting_runs(places[[*met]], counts, float(ems[beside].max())):
                run = [*met.items()][part]
                own = [labels[indices[label]] for _, label in run]
                is_enough = len(run) >= _FEWEST_WORDED_TICKS or all(is_figure[label] for _, label in run)
                if is_enough and not _are_headings(own, others, axis):
                    items = [index for stroke, label in run for index in (strokes[stroke][0], indices[label])]
                    yield Sign(items, around([*(strokes[n][1] for n, _ in run), *(text.box for text in own)]), reason)
