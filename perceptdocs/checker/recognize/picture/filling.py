"""For each pixel outside a mask, the nearest one in it: the exact Euclidean feature transform."""

import numpy as np
from numpy.typing import NDArray

from perceptdocs.checker.recognize.picture.runs import runs_of
from perceptdocs.models.arrays import Mask, Whole

_PIXELS_AT_ONCE = 200_000  # a band of rows with more would leave the processor's cache, and take much memory


def nearest_in(mask: Mask) -> Whole:
    """The flat index of the nearest pixel of the mask, for each pixel outside it in reading order.

    Of two as near, the left one is taken, and then the upper one. The mask is not empty.
    """
    rises = _rises(mask)
    outside = (mask.shape[1] - np.count_nonzero(mask, axis=1)).cumsum()
    tops = np.flatnonzero(np.diff(outside // _PIXELS_AT_ONCE, prepend=-1)).tolist()
    bands = zip(tops, [*tops[1:], len(mask)], strict=True)
    return np.concatenate([_along_rows(mask[top:end], rises[top:end]) + top * mask.shape[1] for top, end in bands])


def _rises(mask: Mask) -> NDArray[np.int32]:
    """How many rows up the nearest pixel of the mask is, in each pixel's own column. Below is negative."""
    is_outside, beyond = ~mask, sum(mask.shape)
    up, down = np.empty((2, *mask.shape), dtype=np.int32)
    for steps, rows in ((up, is_outside), (down[::-1], is_outside[::-1])):
        last = np.full(mask.shape[1], beyond, dtype=np.int32)
        for step, row in zip(steps, rows, strict=True):  # NumPy is slow to accumulate down columns
            last = np.multiply(last + 1, row, out=step)
    np.negative(down, out=up, where=down < up)
    return np.asarray(up)


def _along_rows(mask: Mask, rises: NDArray[np.int32]) -> Whole:
    """The best column never moves left as the pixel moves right. So the middle of a run halves the search for the rest.

    Places are flat indices. The pixels from `firsts` to `lasts` have their best columns from `lows` to `highs`.
    """
    width, flat, runs = mask.shape[1], rises.ravel(), runs_of(~mask)
    firsts, lasts = runs.rows * width + runs.starts, runs.rows * width + runs.ends - 1
    lows, highs = firsts - (runs.starts > 0), lasts + (runs.ends < width)
    best, shift = np.empty(mask.size, dtype=np.intp), mask.size.bit_length()
    while len(firsts):
        middles = (firsts + lasts) >> 1
        reach = np.abs(flat[middles])  # no column further off can beat its own
        starts = np.maximum(lows, middles - reach)
        counts = np.minimum(highs, middles + reach) - starts + 1
        offsets = counts.cumsum() - counts
        places = np.arange(offsets[-1] + counts[-1]) + np.repeat(starts - offsets, counts)
        squares = (places - np.repeat(middles, counts)) ** 2 + flat[places].astype(np.int64) ** 2
        best[middles] = found = np.minimum.reduceat(squares << shift | places, offsets) & ((1 << shift) - 1)
        left, right = np.flatnonzero(firsts < middles), np.flatnonzero(middles < lasts)
        firsts, lasts = np.append(firsts[left], middles[right] + 1), np.append(middles[left] - 1, lasts[right])
        lows, highs = np.append(lows[left], found[right]), np.append(found[left], highs[right])
    columns = best[~mask.ravel()]
    return np.asarray(columns - flat[columns].astype(np.intp) * width)
