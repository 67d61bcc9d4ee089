"""The panels of a figure: their names, and the elements that belong to each."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from perceptdocs.checker.model.geometry import Box, around, box_area, gap_to, holds, overlap, touches
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.panel_names import place_names
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, LONGEST_TICK_PX, TOUCH_PX, Unit
from perceptdocs.checker.recognize.vector.plots import Plot

_LETTER = re.compile(r"\(?([A-Za-z])(?:[).:]+(?:\s.*)?)?")  # "a", "(b)", "C." or "d) Sales"
_FIRST_LETTERS = "abcdefghijklm"  # a run that starts later names axes, as x and y do
_LETTER_REACH_EM, _TITLE_REACH_EM = 7, 2.5  # from a plot's corner, past its axis's labels; and from its top
_INSIDE_TITLE_EM = 2  # a word that lies lower in a plot is a note on its data
_OFF_PLACE_EM = 1  # a title is this near to its plot's middle, or to its left edge
_LONGEST_NAME = 40  # letters of a title
_TEXT_REACH_PX, _SHAPE_REACH_PX = 3 * LARGEST_MARKER_PX, LARGEST_MARKER_PX  # what is further from a plot is not its own
_RIGHT_WEIGHT = 3  # labels between two plots mostly belong to the axis of the one on the right


def find_panels(plots: Sequence[Plot], elements: list[Element], unit: Unit) -> dict[Panel, Box]:
    """The panels in reading order, each with its plot in the unit of recognition. Elements are given theirs."""
    if len(plots) < 2:
        return {}
    plots = _in_reading_order(plots)
    boxes = [plot.box for plot in plots]
    shared = _shared_texts([element for element in elements if element.kind == "text"], boxes)
    placed = [element for element in elements if element not in shared]
    owners = _owners(placed, boxes)
    texts: list[list[Element]] = [[] for _ in plots]
    for element, owner in zip(placed, owners, strict=True):
        if owner >= 0 and element.text.strip() and element.role != "legend":
            texts[owner].append(element)
    names = _names(boxes, texts)
    panels = [Panel(name, unit.box_out(plot.box), plot.reason) for name, plot in zip(names, plots, strict=True)]
    for element, owner in zip(placed, owners, strict=True):
        if owner >= 0 and (element.role != "legend" or not gap_to(element.center, boxes[owner])):
            element.panel = panels[owner]
    return dict(zip(panels, boxes, strict=True))


def _in_reading_order(plots: Sequence[Plot]) -> list[Plot]:
    rows: list[list[Plot]] = []
    for plot in sorted(plots, key=lambda plot: plot.box[1]):
        if not rows or plot.box[1] > min(other.box[1] + other.box[3] for other in rows[-1]) / 2:
            rows.append([])
        rows[-1].append(plot)
    return [plot for row in rows for plot in sorted(row, key=lambda plot: plot.box[0])]


def _shared_texts(texts: list[Element], plots: list[Box]) -> set[Element]:
    """The title of a figure or of a shared axis stands alone in its row or column, along several plots."""
    whole, found = around(plots), set[Element]()
    for side, edge in enumerate(whole):
        axis, sign = side % 2, 1 if side > 1 else -1
        if sum(abs(plot[side] - edge) < LARGEST_MARKER_PX for plot in plots) > 1:
            snap = Snap(_OFF_PLACE_EM * min((text.size for text in texts), default=0) or TOUCH_PX)
            lines = {text: snap(text.center[axis]) for text in texts if sign * (text.center[axis] - edge) > 0}
            counts = Counter(lines.values())
            found |= {text for text, line in lines.items() if counts[line] == 1}
    return found


def _owners(elements: list[Element], plots: list[Box]) -> list[int]:
    """For each element the index of its plot, or -1: the smallest that holds its middle, or else the nearest."""
    boxes = np.array([e.box if e.kind == "point" else overlap(e.box, e.item.clip) for e in elements]).reshape(-1, 4)
    (x, y), (width, height) = (boxes[:, :2] + boxes[:, 2:]).T / 2, (boxes[:, 2:] - boxes[:, :2]).T
    owners = np.full(len(elements), -1)
    nearest = np.array([_TEXT_REACH_PX if e.kind == "text" else _SHAPE_REACH_PX for e in elements], dtype=float)
    for index in sorted(range(len(plots)), key=lambda index: box_area(plots[index])):
        left, top, right, bottom = plot = plots[index]
        across = np.maximum(left - x, _RIGHT_WEIGHT * (x - right)).clip(0)
        gaps = np.hypot(across, np.maximum(top - y, y - bottom).clip(0))
        if any(other != plot and holds(other, plot) for other in plots):  # an inset owns nothing of its host's
            gaps[(gaps > 0) | _are_clipped_wider(elements, plot, plots)] = np.inf
        fits = (width <= right - left + 2 * _SHAPE_REACH_PX) & (height <= bottom - top + 2 * _SHAPE_REACH_PX)
        is_nearer = (gaps < nearest) & fits
        owners[is_nearer], nearest[is_nearer] = index, gaps[is_nearer]
    return [int(owner) for owner in owners]


def _are_clipped_wider(elements: list[Element], inset: Box, plots: list[Box]) -> list[bool]:
    """Whether each element is clipped to a plot around the inset, and so only passes beneath it."""
    hosts = [plot for plot in plots if plot != inset and holds(plot, inset)]
    clips = {element.item.clip for element in elements}
    wider = {clip for clip in clips if any(math.dist(clip, host) < LONGEST_TICK_PX for host in hosts)}
    return [element.item.clip in wider for element in elements]


def _names(plots: list[Box], texts: list[list[Element]]) -> list[str]:
    letters = [_letter(plot, own) for plot, own in zip(plots, texts, strict=True)]
    run = "".join(sorted(filter(None, letters))).lower()
    is_run = len(run) > 1 and run[0] in _FIRST_LETTERS and len(set(run)) == len(run) >= (ord(run[-1]) - ord(run[0])) / 2
    titles = [_title(plot, own, is_inside=False) for plot, own in zip(plots, texts, strict=True)]
    if all(inside := [_title(plot, own, is_inside=True) for plot, own in zip(plots, texts, strict=True)]):
        titles = titles if all(titles) else inside
    lower = [
        title for title, plot in zip(titles, plots, strict=True) if plot[1] > min(box[3] for box in plots) - TOUCH_PX
    ]
    # Titles in the first row alone head whole columns, and a rare one is a stray word.
    if (lower and not any(lower)) or titles.count("") > len(titles) / 2:
        titles = [""] * len(plots)
    names = [(letter if is_run else "") or title for letter, title in zip(letters, titles, strict=True)]
    return [
        name if name and names.count(name) == 1 else place
        for name, place in zip(names, place_names(plots), strict=True)
    ]


def _letter(plot: Box, texts: list[Element]) -> str:
    """A letter at the top left corner, above the plot, or in brackets beneath it."""
    left, top, _, bottom = plot
    found = []
    for text in texts:
        if match := _LETTER.fullmatch(text.text.strip()):
            gap = gap_to((left, top), text.box)
            is_at_corner = gap < _LETTER_REACH_EM * text.size and text.center[1] < top + _INSIDE_TITLE_EM * text.size
            if is_at_corner or text.center[1] < top or (text.center[1] > bottom and ")" in text.text):
                found.append((gap, match[1]))
    return min(found)[1] if found else ""


def _title(plot: Box, texts: list[Element], is_inside: bool) -> str:
    """The nearest words that stand alone along the plot's top, at its middle or its left."""
    left, top, right, _ = plot

    def is_near(text: Element) -> bool:
        height = (top - text.center[1]) / text.size
        is_level = -_INSIDE_TITLE_EM < height < 0 if is_inside else 0 < height < _TITLE_REACH_EM + 1
        return is_level and left < text.center[0] < right

    near = sorted(filter(is_near, texts), key=lambda text: abs(text.center[1] - top))
    for text in near:
        row = (left, text.center[1], right, text.center[1])
        off = min(abs(text.center[0] - (left + right) / 2), abs(text.box[0] - left)) / text.size
        is_placed = (is_inside or off < _OFF_PLACE_EM) and not (is_inside and _is_number(text.text))
        if is_placed and sum(touches(row, other.box) for other in near) == 1:
            words = " ".join(text.text.split())
            return words if len(words) <= _LONGEST_NAME else words[: _LONGEST_NAME - 1].rstrip() + "…"
    return ""


def _is_number(words: str) -> bool:
    return not any(map(str.isalpha, words))
