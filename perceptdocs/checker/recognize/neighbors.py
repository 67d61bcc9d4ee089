"""Which points are near each other, and which are linked."""

import numpy as np

from perceptdocs.models.arrays import Floats, Whole

_MOST_PAIRS = 1_000_000  # to measure these takes less time than to import SciPy's tree


def nearest(points: Floats, places: Floats, count: int) -> Whole:
    """For each place, the indices of its nearest points, nearest first."""
    if len(points) * len(places) > _MOST_PAIRS:
        from scipy.spatial import KDTree

        return np.asarray(KDTree(points).query(places, list(range(1, count + 1)))[1], dtype=np.intp)
    squares = (places[:, :1] - points[:, 0]) ** 2 + (places[:, 1:] - points[:, 1]) ** 2
    found = np.argpartition(squares, count - 1, axis=1)[:, :count]
    return np.take_along_axis(found, np.take_along_axis(squares, found, axis=1).argsort(axis=1), axis=1)


def groups_of(count: int, firsts: Whole, seconds: Whole) -> Whole:
    """For each of so many things, the lowest index that a chain of these links joins it to."""
    groups = np.arange(count)
    while (groups[firsts] != groups[seconds]).any():
        ends = groups[firsts], groups[seconds]
        np.minimum.at(groups, np.maximum(*ends), np.minimum(*ends))
        while (groups[groups] != groups).any():
            groups = groups[groups]
    return groups
