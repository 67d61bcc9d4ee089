"""A picture's legend: like swatches in a row or a column, each at the same distance from a word."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import box_area, center_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim
from perceptdocs.checker.recognize.picture.labels import Label
from perceptdocs.checker.recognize.picture.marks import TracedMark
from perceptdocs.checker.recognize.picture.series import Series

_MOST_KEYS = 200  # marks beside words; each is compared with every other
_OFF_LEVEL_EM, _FURTHEST_EM = 0.45, 1.6  # a word that is further up, down or away is not this swatch's
_WIDEST_EM, _TALLEST_EM = 6, 2.5  # a larger mark is a bar with its label
_NARROWEST_PIXELS, _SWATCH_FILL = 3, 0.2  # a narrower mark is a tick, and one that fills less of its box a curve
_SAME_SIZE_PIXELS, _SAME_SIZE_EM = 1.5, 0.1  # one legend's swatches differ by less than the two together
_SAME_GAP_PIXELS, _SAME_GAP_EM = 1, 0.15  # and so do their gaps, as the first letters differ
_IN_LINE_PIXELS = 1.5  # between the middles of swatches in one row or column
_WIDEST_PITCH_EM = 3.5  # rows that are further apart are labels at the ends of lines
_PALEST_TINT, _FULLEST_TINT = 0.15, 0.9  # the opacities that translucent marks are given
_TINT_SLACK_LEVELS = 4  # a colour further from the line between a key and the ground is one of its own
_TINT_AREA = 3  # times the key's colour: a tint with less is a band or a highlight beside the series


class _Key(NamedTuple):
    series: Series
    mark: TracedMark
    gap: float
    em: float


def take_keys(found: list[Series], labels: list[Label]) -> list[Series]:
    """Like swatches in a row or a column, each beside a word. Sets them aside, and returns their series."""
    level = [label for label in labels if not label.word.turn_deg]
    best: list[_Key] = []
    for side in (1, -1) if level else ():
        keys = _beside(found, level, side)[:_MOST_KEYS]
        groups = ([key for key in keys if _is_in_line(first, key, axis)] for first in keys for axis in (0, 1))
        best = max([best, *filter(_is_legend, groups)], key=len)
    why = f"It is one of {len(best)} like swatches in line, each in its own colour and as far from a word."
    for key in best:
        key.series.set_aside([key.mark], Claim("legend", Reason(why, take_keys)))
    named = [key.series for key in best]
    # Translucent marks often have an opaque key, and then it is their paler colour that must be told apart.
    tints = [_tint_of(series, [other for other in found if other not in named]) for series in named]
    pairs = zip(named, tints, strict=True)
    return list(dict.fromkeys(tint if tint and tint.area > _TINT_AREA * own.area else own for own, tint in pairs))


def _tint_of(series: Series, others: list[Series]) -> Series | None:
    """The largest of the others whose colour lies between its own ground and this series' colour."""

    def is_tint(other: Series) -> bool:
        full = series.ink.ground + series.ink.step - other.ink.ground
        share = float(other.ink.step @ full) / max(float(full @ full), 1)
        is_between = bool(np.abs(other.ink.step - share * full).max() < _TINT_SLACK_LEVELS)
        return other.is_exact and _PALEST_TINT < share < _FULLEST_TINT and is_between

    return max(filter(is_tint, others), key=lambda other: other.area, default=None) if series.is_exact else None


def _beside(found: list[Series], labels: list[Label], side: int) -> list[_Key]:
    """The marks with a word to their right, or for a side of -1 to their left."""
    boxes, ems = np.array([label.word.box for label in labels]), np.array([label.size for label in labels])
    keys = []
    used = [series for series in found if len(series.marks) > 1 or _tint_of(series, found)]
    for series, mark in ((each, mark) for each in used for mark in each.marks):
        left, top, right, bottom = mark.box
        gaps = boxes[:, 0] - right if side > 0 else left - boxes[:, 2]
        is_level = np.abs((boxes[:, 1] + boxes[:, 3] - top - bottom) / 2) < _OFF_LEVEL_EM * ems
        is_small = (right - left < _WIDEST_EM * ems) & (bottom - top < _TALLEST_EM * ems)
        fits = is_level & is_small & (gaps >= 0) & (gaps < _FURTHEST_EM * ems)
        if right - left > _NARROWEST_PIXELS and mark.area > _SWATCH_FILL * box_area(mark.box) and fits.any():
            nearest = np.where(fits, gaps, np.inf).argmin()
            keys.append(_Key(series, mark, float(gaps[nearest]), float(ems[nearest])))
    return keys


def _is_in_line(first: _Key, second: _Key, axis: int) -> bool:
    ours, theirs = first.mark.box, second.mark.box
    sides = (abs(ours[n + 2] - ours[n] - theirs[n + 2] + theirs[n]) for n in (0, 1))
    return (
        max(sides) <= _SAME_SIZE_PIXELS + _SAME_SIZE_EM * first.em
        and abs(first.gap - second.gap) <= _SAME_GAP_PIXELS + _SAME_GAP_EM * first.em
        and abs(center_of(ours)[axis] - center_of(theirs)[axis]) <= _IN_LINE_PIXELS
    )


def _is_legend(keys: list[_Key]) -> bool:
    """In a legend each colour comes once, and a column of keys is closely packed."""
    rows = sorted(center_of(key.mark.box)[1] for key in keys)
    is_packed = min((second - first for first, second in pairwise(rows)), default=0) < _WIDEST_PITCH_EM * keys[0].em
    return is_packed and len({key.series for key in keys}) == len(keys) > 1
