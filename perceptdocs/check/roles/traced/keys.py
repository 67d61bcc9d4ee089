"""A picture's legend: like swatches in a row or a column, each at the same distance from a word."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from perceptdocs.check.geometry import box_area, center_of
from perceptdocs.check.roles.traced.series import Mark, Series
from perceptdocs.check.roles.traced.words import Word

_MOST_KEYS = 200


class _Key(NamedTuple):
    series: Series
    mark: Mark
    gap: float
    em: float


def take_keys(found: list[Series], words: list[Word]) -> list[Series]:
    """Returns the series that it names, and takes their swatches from among their marks."""
    level = [word for word in words if not word.turn_deg]
    best: list[_Key] = []
    for side in (1, -1) if level else ():
        keys = _beside(found, level, side)[:_MOST_KEYS]
        groups = ([key for key in keys if _is_in_line(first, key, axis)] for first in keys for axis in (0, 1))
        best = max([best, *filter(_is_legend, groups)], key=len)
    for key in best:
        key.series.marks.remove(key.mark)
    return [key.series for key in best]


def _beside(found: list[Series], words: list[Word], side: int) -> list[_Key]:
    """With a word to their right, or for a side of -1 to their left."""
    boxes, ems = np.array([word.box for word in words]), np.array([word.size for word in words])
    keys = []
    for series, mark in ((each, mark) for each in found for mark in each.marks if len(each.marks) > 1):
        left, top, right, bottom = mark.box
        gaps = boxes[:, 0] - right if side > 0 else left - boxes[:, 2]
        is_level = np.abs((boxes[:, 1] + boxes[:, 3] - top - bottom) / 2) < 0.45 * ems
        fits = is_level & (gaps >= 0) & (gaps < 1.6 * ems) & (right - left < 6 * ems) & (bottom - top < 2.5 * ems)
        if right - left > 3 and mark.area > 0.2 * box_area(mark.box) and fits.any():
            nearest = np.where(fits, gaps, np.inf).argmin()
            keys.append(_Key(series, mark, float(gaps[nearest]), float(ems[nearest])))
    return keys


def _is_in_line(first: _Key, second: _Key, axis: int) -> bool:
    ours, theirs = first.mark.box, second.mark.box
    sides = (abs(ours[n + 2] - ours[n] - theirs[n + 2] + theirs[n]) for n in (0, 1))
    is_alike = max(sides) <= 1.5 + 0.1 * first.em and abs(first.gap - second.gap) <= 1 + 0.15 * first.em
    return is_alike and abs(center_of(ours)[axis] - center_of(theirs)[axis]) <= 1.5


def _is_legend(keys: list[_Key]) -> bool:
    """Each colour comes once, and a column of them is closely packed."""
    rows = sorted(center_of(key.mark.box)[1] for key in keys)
    is_packed = min((second - first for first, second in pairwise(rows)), default=0) < 3.5 * keys[0].em
    return is_packed and len({key.series for key in keys}) == len(keys) > 1
