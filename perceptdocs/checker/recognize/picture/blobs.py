"""Connected patches of ink, measured all at once."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from perceptdocs.checker.recognize.picture.runs import counted_from, patches_of, runs_of
from perceptdocs.models.arrays import Floats, Mask, Whole

Pixels = tuple[Whole, Whole]
"""Rows and columns."""
_DIGITS = 9  # so that a quarter turn is exact


class Blobs:
    def __init__(self, mask: Mask) -> None:
        runs = runs_of(mask)
        firsts, labels = np.unique(patches_of(runs, joins_corners=True), return_inverse=True)
        order = np.argsort(labels, kind="stable")
        lengths = runs.lengths[order]
        self.count = len(firsts)
        self.ys, self.xs = np.repeat(runs.rows[order], lengths), counted_from(runs.starts[order], lengths)
        """The places of the pixels, blob by blob."""
        self.areas: Whole = np.bincount(labels, runs.lengths).astype(np.intp)
        self.run_counts: Whole = np.bincount(labels)
        """How many unbroken stretches of rows each has. A blob with no hole or notch has one in each row."""
        self._starts = self.areas.cumsum() - self.areas

    def pixels(self, members: Whole | list[int]) -> Pixels:
        own = counted_from(self._starts[members], self.areas[members])
        return self.ys[own], self.xs[own]

    def reduced(self, how: np.ufunc, per_pixel: NDArray[np.number | np.bool_]) -> Floats:
        """One value for each blob, from one for each of its pixels."""
        found: Floats = how.reduceat(per_pixel.astype(float), self._starts) if self.count else per_pixel.astype(float)
        return found

    def boxes(self, turn_deg: float = 0) -> Floats:
        """Left, top, right and bottom, as seen along a line at that angle."""
        along, across = turned(self.ys, self.xs, turn_deg)
        lows = [self.reduced(np.minimum, axis) for axis in (along, across)]
        return np.column_stack([*lows, *(self.reduced(np.maximum, axis) + 1 for axis in (along, across))])


def mask_of(shape: tuple[int, ...], lots: Iterable[Pixels]) -> Mask:
    mask = np.zeros(shape, dtype=bool)
    for pixels in lots:
        mask[pixels] = True
    return mask


def turned(ys: Whole | Floats, xs: Whole | Floats, turn_deg: float) -> tuple[Floats, Floats]:
    cos, sin = (round(part(math.radians(turn_deg)), _DIGITS) for part in (math.cos, math.sin))
    return xs * cos - ys * sin, xs * sin + ys * cos
