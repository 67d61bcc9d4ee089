"""Reduces a picture to 256 colours, by cutting its colours in two again and again where they differ most."""

import heapq

import numpy as np

from perceptdocs.models.arrays import Bytes, Floats, Whole

_MOST_COLORS = 256


def indexed(rgb: Bytes) -> tuple[Bytes, Bytes]:
    """A palette, and each pixel's place in it. A picture with few enough colours keeps them all."""
    red, green, blue = (rgb[..., channel].astype(np.int32).ravel() for channel in range(3))
    codes = red << 16 | green << 8 | blue
    starts = np.flatnonzero(np.diff(codes, prepend=-1))  # a chart has long runs of one colour
    lengths = np.diff(starts, append=len(codes))
    distinct, of_run = np.unique(codes[starts], return_inverse=True)
    levels, counts = (distinct >> np.c_[[16, 8, 0]] & 255).astype(float), np.bincount(of_run, lengths).astype(float)
    places = np.empty(len(distinct), dtype=np.uint8)
    for place, members in enumerate(_clusters(levels, counts)):
        places[members] = place
    means = np.column_stack([np.bincount(places, channel * counts) for channel in levels])
    palette = np.rint(means / np.bincount(places, counts)[:, None]).astype(np.uint8)
    return palette, np.repeat(places[of_run], lengths).reshape(rgb.shape[:2])


def _clusters(levels: Floats, counts: Floats) -> list[Whole]:
    """The cluster with the largest squared error is cut next, at the mean of its most varied channel."""

    def measured(members: Whole) -> tuple[float, int, Whole, Whole]:
        own, weights = levels.take(members, axis=1), counts[members]
        offsets = own - (own @ weights / weights.sum())[:, None]
        errors = offsets**2 @ weights
        is_low = offsets[errors.argmax()] <= 0
        return -errors.sum(), members[0], members[is_low], members[~is_low]

    heap = [measured(np.arange(len(counts)))]
    while len(heap) < min(_MOST_COLORS, len(counts)):
        for half in heapq.heappop(heap)[2:]:
            heapq.heappush(heap, measured(half))
    return [np.append(low, high) for _, _, low, high in heap]
