"""Which points are near each other, and which are linked."""

import numpy as np

from perceptdocs.models.arrays import Floats, Whole

_MOST_PAIRS = 40_000  # to measure fewer takes less time than to split them again
_ROUNDING = 1 + 1e-9  # so that a point at the very edge of a search stays in it


def nearest(points: Floats, places: Floats, count: int) -> Whole:
    """For each place, the indices of its nearest points, nearest first. Of two as near, the earlier comes first.

    The places are halved again and again, and each half keeps only the points that could be among its nearest.
    """
    found = np.empty((len(places), count), dtype=np.intp)
    searches = [(np.arange(len(places)), np.arange(len(points)))] if len(places) else []
    while searches:
        own, candidates = searches.pop()
        low, high = places[own].min(axis=0), places[own].max(axis=0)
        candidates = candidates[_may_be_nearest(points[candidates], low, high, count)]
        if (low == high).all():
            found[own] = candidates[_nearest_of_all(points[candidates], low[None], count)]
        elif len(own) * len(candidates) <= _MOST_PAIRS:
            found[own] = candidates[_nearest_of_all(points[candidates], places[own], count)]
        else:
            order = places[own, (high - low).argmax()].argsort()
            searches += [(half, candidates) for half in np.array_split(own[order], 2)]
    return found


def _may_be_nearest(points: Floats, low: Floats, high: Floats, count: int) -> Whole:
    """The points that some place in the box between these corners could have among its nearest."""
    across, down = np.abs(points - (low + high) / 2).T
    width, height = (high - low) / 2
    to_box = np.maximum(across - width, 0) ** 2 + np.maximum(down - height, 0) ** 2
    to_far_corner = (across + width) ** 2 + (down + height) ** 2
    return np.flatnonzero(to_box <= np.partition(to_far_corner, count - 1)[count - 1] * _ROUNDING)


def _nearest_of_all(points: Floats, places: Floats, count: int) -> Whole:
    squares = (places[:, :1] - points[:, 0]) ** 2.0 + (places[:, 1:] - points[:, 1]) ** 2.0
    found = np.empty((len(places), count), dtype=np.intp)
    for rank in range(count):
        found[:, rank] = squares.argmin(axis=1)
        squares[np.arange(len(places)), found[:, rank]] = np.inf
    return found


def groups_of(count: int, firsts: Whole, seconds: Whole) -> Whole:
    """For each of so many things, the lowest index that a chain of these links joins it to."""
    groups = np.arange(count)
    while (is_open := firsts != seconds).any():
        firsts, seconds = firsts[is_open], seconds[is_open]
        np.minimum.at(groups, np.maximum(firsts, seconds), np.minimum(firsts, seconds))
        while ((further := groups[groups]) != groups).any():
            groups = further
        firsts, seconds = groups[firsts], groups[seconds]
    return groups
