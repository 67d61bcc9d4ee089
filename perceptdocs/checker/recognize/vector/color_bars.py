"""Colour bars: the legends of ordered scales."""

import math

from perceptdocs.checker.model.geometry import Box, around, grown, sides_of, touches
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, TOUCH_PX

_FEWEST_STEPS = 5  # fewer rectangles in a row are a stacked bar
_MOST_UNNAMED = 4  # more strips than this are the rows of a heatmap
_OFF_LINE_PX = 0.1  # the steps of a bar are exactly in line
_LEAST_VARIED = 0.8  # colours for each step: a row of cells repeats more
_MOST_VARIED_STEPS = 50  # a finer bar may repeat its colours, as a stepped scale does
_LEAST_ELONGATION = 2.5  # long side over short: a squarer image is a heatmap
_WIDEST_SHARE = 0.06  # of the page's long side, for a bar that is wider than a marker
_LABEL_REACH_EM = 2  # a label further from the bar is not its own
_CELL_GAP_PX = 2  # a like cell this near makes the strip a row of a heatmap


def find_color_bars(
    free: list[Element], named: set[Element], texts: list[Element], page: Box
) -> tuple[list[list[Element]], Claims]:
    """Narrow strips of many colours, with labels beside them.

    `named` are the elements that names put in a legend.
    """
    narrow = [strip for strip in _strips(free) if _is_narrow(strip, page)]
    data = [element for element in free if element.kind != "text" and element not in named]
    wholes, runs = ([strip for strip in narrow if (len(strip) > 1) == is_run] for is_run in (False, True))
    tried = {strip[0] for strips in (wholes, runs) if len(strips) <= _MOST_UNNAMED for strip in strips}
    bars = [strip for strip in narrow if strip[0] in named or (strip[0] in tried and _explains(strip, data, texts))]
    why = "It is part of a colour bar: a narrow strip of many colours, that is named as a legend or has labels."
    return bars, claim((step for bar in bars for step in bar), "legend", why, find_color_bars)


def _strips(free: list[Element]) -> list[list[Element]]:
    """Each gradient and image, and each run of equal rectangles."""
    runs: list[list[Element]] = []
    for step in (element for element in free if element.form == "square" and not element.texture):
        if not runs or not _adjoins(runs[-1][-1], step):
            runs.append([])
        runs[-1].append(step)
    whole = [[e] for e in free if e.kind == "area" and e.texture and e.texture.kind in ("gradient", "image")]
    return whole + [run for run in runs if len(run) >= _FEWEST_STEPS]


def _adjoins(first: Element, second: Element) -> bool:
    (x0, y0), (x1, y1) = first.center, second.center
    is_equal = abs(first.size - second.size) + abs(first.thickness - second.thickness) < TOUCH_PX
    is_in_line = min(abs(x1 - x0), abs(y1 - y0)) < _OFF_LINE_PX < math.dist((x0, y0), (x1, y1))
    return is_equal and is_in_line and touches(grown(first.box, TOUCH_PX), second.box)


def _is_narrow(strip: list[Element], page: Box) -> bool:
    short, long = sides_of(around([step.box for step in strip]))
    is_varied = len({step.paint for step in strip}) > _LEAST_VARIED * len(strip) or len(strip) > _MOST_VARIED_STEPS
    widest = max(LARGEST_MARKER_PX, _WIDEST_SHARE * sides_of(page)[1])
    return is_varied and long > _LEAST_ELONGATION * short and short < widest


def _explains(strip: list[Element], data: list[Element], texts: list[Element]) -> bool:
    """Whether the strip has labels, stands apart, and has colours to explain. A bar or a row of cells has not."""
    box, own = around([step.box for step in strip]), set(strip)
    labels = [text for text in texts if touches(grown(box, _LABEL_REACH_EM * text.size), text.box)]
    others = [element for element in data if element not in own]
    cells = (e for e in others if e.form == "square" and abs(e.size - strip[0].size) < TOUCH_PX)
    has_colors = len({e.paint for e in others}) > 2 or any(e.texture and e.texture.kind == "image" for e in others)
    return len(labels) >= 2 and has_colors and not any(touches(grown(box, _CELL_GAP_PX), cell.box) for cell in cells)
