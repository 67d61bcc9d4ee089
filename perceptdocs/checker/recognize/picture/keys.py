"""A picture's legend: like swatches in a row or a column, each at the same distance from a word."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import box_area, center_of
from perceptdocs.checker.recognize.picture.series import Mark, Series
from perceptdocs.checker.recognize.picture.words import Word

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
    named = [key.series for key in best]
    # Translucent marks often have an opaque key, and then it is their paler colour that must be told apart.
    tints = [_tint_of(series, [other for other in found if other not in named]) for series in named]
    meant = [tint if tint and tint.area > 3 * own.area else own for own, tint in zip(named, tints, strict=True)]
    return list(dict.fromkeys(meant))


def _tint_of(series: Series, others: list[Series]) -> Series | None:
    """The largest that lies between its own ground and this colour."""

    def is_tint(other: Series) -> bool:
        full = series.ink.ground + series.ink.step - other.ink.ground
        share = float(other.ink.step @ full) / max(float(full @ full), 1)
        return other.is_exact and 0.15 < share < 0.9 and bool(np.abs(other.ink.step - share * full).max() < 4)

    return max(filter(is_tint, others), key=lambda other: other.area, default=None) if series.is_exact else None


def _beside(found: list[Series], words: list[Word], side: int) -> list[_Key]:
    """With a word to their right, or for a side of -1 to their left."""
    boxes, ems = np.array([word.box for word in words]), np.array([word.size for word in words])
    keys = []
    used = [series for series in found if len(series.marks) > 1 or _tint_of(series, found)]
    for series, mark in ((each, mark) for each in used for mark in each.marks):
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
