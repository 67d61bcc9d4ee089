"""Thin bars as they are seen: washed out by their outlines, or run together into one shape."""

import math
from dataclasses import replace
from statistics import median

from perceptdocs.checker.model.scene import Element, over
from perceptdocs.data.catalog import value

_FEWEST_BARS = 10  # fewer thin bars may be so because their values are small
_SAME_WIDTH = 0.2  # of a bar's width: snapping to pixels changes it by less
_PALE_OUTLINE = 0.33  # of the fill's step from the ground: an outline with more still shows the bar
_WIDEST_JOINT = 0.1  # of a bar's width: with wider gaps, bars are seen one by one


def _like_bars(series: list[Element]) -> list[Element]:
    """The bars of the series' usual width, if those are most of it."""
    if len(series) < _FEWEST_BARS or series[0].layer.kind != "area":
        return []
    width = median(bar.thickness for bar in series)
    bars = [bar for bar in series if not bar.path and abs(bar.thickness - width) <= _SAME_WIDTH * width]
    return bars if 2 * len(bars) > len(series) and width else []


def covered_share(bar: Element) -> float:
    """Half of an outline lies within the bar, on each side."""
    return min(1, bar.outline_width / bar.thickness) * bar.outline[3] if bar.outline else 0


def washed_out(series: list[Element]) -> Element | None:
    """A typical bar, if an outline in nearly the colour of the ground covers most of it."""
    if not series[0].outline or not (bars := _like_bars(series)):
        return None
    bar = bars[len(bars) // 2]
    if not (bar.paint and bar.outline) or covered_share(bar) < value("detail-visible.washed_share"):
        return None
    fill, outline = (math.dist(over(paint, bar.ground), bar.ground) for paint in (bar.paint, bar.outline))
    return bar if outline < _PALE_OUTLINE * fill else None


def as_one_shape(series: list[Element]) -> Element | None:
    """The widest run of bars that stand side by side with no gap, as one mark."""
    if not (bars := _like_bars(series)):
        return None
    is_upright = 2 * sum(bar.box[3] - bar.box[1] > bar.box[2] - bar.box[0] for bar in bars) > len(bars)
    start, end = (0, 2) if is_upright else (1, 3)
    runs: list[list[Element]] = []
    for bar in sorted(bars, key=lambda bar: bar.box[start]):
        if not runs or abs(bar.box[start] - runs[-1][-1].box[end]) > _WIDEST_JOINT * bar.thickness:
            runs.append([])
        runs[-1].append(bar)
    run = max(runs, key=len)
    short, long = sorted((run[-1].box[end] - run[0].box[start], median(bar.size for bar in run)))
    return replace(run[0], thickness=short, size=long)
