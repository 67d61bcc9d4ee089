"""Connected patches of ink, measured all at once."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from perceptdocs.models.arrays import Floats, Mask, Whole


def pixels_of(mask: Mask) -> tuple[Whole, Whole]:
    """As `np.nonzero`, which is several times slower in two dimensions than in one."""
    return np.divmod(np.flatnonzero(mask), mask.shape[1])


class Blobs:
    def __init__(self, mask: Mask) -> None:
        ys, xs = pixels_of(mask)
        top, left, bottom, right = (ys[0], xs.min(), ys[-1], xs.max()) if len(ys) else (0, 0, 0, 0)
        labels, self.count = ndimage.label(mask[top : bottom + 1, left : right + 1], np.ones((3, 3), dtype=bool))
        labels = labels[ys - top, xs - left]
        order = np.argsort(labels, kind="stable")
        self.ys, self.xs = ys[order], xs[order]
        """Of each pixel, blob by blob."""
        self.areas: Whole = np.bincount(labels, minlength=self.count + 1)[1:]
        self._starts = self.areas.cumsum() - self.areas

    def pixels(self, members: Whole | list[int]) -> tuple[Whole, Whole]:
        own = np.concatenate([np.arange(self._starts[n], self._starts[n] + self.areas[n]) for n in members])
        return self.ys[own], self.xs[own]

    def reduced(self, how: np.ufunc, per_pixel: NDArray[np.number | np.bool_]) -> Floats:
        found: Floats = how.reduceat(per_pixel.astype(float), self._starts) if self.count else per_pixel.astype(float)
        return found

    def boxes(self, turn_deg: float = 0) -> Floats:
        """Left, top, right and bottom, as seen along a line at that angle."""
        along, across = turned(self.ys, self.xs, turn_deg)
        lows = [self.reduced(np.minimum, axis) for axis in (along, across)]
        return np.column_stack([*lows, *(self.reduced(np.maximum, axis) + 1 for axis in (along, across))])


def turned(ys: Whole, xs: Whole, turn_deg: float) -> tuple[Floats, Floats]:
    cos, sin = round(math.cos(math.radians(turn_deg)), 9), round(math.sin(math.radians(turn_deg)), 9)
    return xs * cos - ys * sin, xs * sin + ys * cos
