"""Marks that are read together: how they bury each other, and what they add up to. Sizes are CSS px."""

import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from perceptdocs.checker.model.scene import Element
from perceptdocs.data.catalog import value
from perceptdocs.models.arrays import Floats, Whole
from perceptdocs.rules.limit_types import AgeLimits

_CLUSTER_GROWTH = 2  # a few points are a cloud only if they would bury each other at so many times their size
_SAME_PLACE_DIGITS = 2  # points that agree in so many decimals coincide, and no size parts them
_SMALLEST_CELL_PX = 1e-3  # marks of no size still need cells
_SIZE_SAMPLES = 200  # enough for the typical size and opacity of a series
_BLOT_REACH = 2  # cells: a blot goes on so far each way, and a row of markers does not
_CUTS_ACROSS_BUNDLE = 24  # enough to find where its lines gather
_CORE_PERCENTILE = 75  # a reader takes a pile's colour from its core, not from its fringe


def _centers(points: Sequence[Element]) -> Floats:
    return np.array([point.center for point in points]).reshape(-1, 2)


def _cells(places: Floats, side: float) -> Whole:
    """For each place, the number of its cell in a square grid."""
    column, row = np.floor((places - places.min(axis=0)) / max(side, _SMALLEST_CELL_PX)).T
    return np.asarray(np.unique(column * (row.max() + 1) + row, return_inverse=True)[1])


def _sharing(places: Floats, side: float) -> Floats:
    """For each place, how many lie in its cell."""
    cells = _cells(places, side)
    return np.bincount(cells)[cells].astype(float)


def _side_of_equal_area(diameter: float) -> float:
    return diameter * math.sqrt(math.pi) / 2


def would_bury(points: Sequence[Element], diameter: float) -> bool:
    """Whether points this wide would hide too much of each other. The cells of one point's area that they fill show."""
    places = np.unique(_centers(points).round(_SAME_PLACE_DIGITS), axis=0)
    hidden = 1 - (_cells(places, _side_of_equal_area(diameter)).max() + 1) / len(places)
    return bool(hidden > value("mark-size.most_buried"))


def blot_share(points: Sequence[Element], alpha: float | None = None, diameter_share: float = 1) -> float:
    """The share of the points that lie deep in solid ink, as they are or with another opacity and size.

    Points that coincide count once, as no size parts them. Those along a curve make a line, and no blot.
    """
    if len(points) < value("data-clear.fewest_in_blot"):
        return 0
    sample = points[:: len(points) // _SIZE_SAMPLES + 1]
    side = max(_side_of_equal_area(diameter_share * median(point.equal_disc for point in sample)), _SMALLEST_CELL_PX)
    places = np.unique(_centers(points).round(_SAME_PLACE_DIGITS).view(complex)).view(float).reshape(-1, 2)
    column, row = np.floor((places - places.min(axis=0)) / side).T
    stride = row.max() + 1 + 2 * _BLOT_REACH
    cells, counts = np.unique(column * stride + row, return_counts=True)

    def count_at(across: int, down: int) -> Floats:
        wanted = cells + across * stride + down
        found = cells.searchsorted(wanted).clip(max=len(cells) - 1)
        return np.where(cells[found] == wanted, counts[found], 0)

    depths = np.mean([count_at(across, down) for across in (-1, 0, 1) for down in (-1, 0, 1)], axis=0)
    ways = ((1, 0), (-1, 0), (0, 1), (0, -1))
    is_amid = np.all([count_at(across * _BLOT_REACH, down * _BLOT_REACH) for across, down in ways], axis=0)
    is_deep = depths * (alpha or typical_alpha(sample)) >= value("data-clear.blot_depth")
    return float(counts[is_deep & is_amid].sum() / len(places))


def typical_alpha(marks: Sequence[Element]) -> float:
    return median(mark.paint[3] if mark.paint else 1 for mark in marks)


class Clouds:
    """Which series are read as a cloud in one setup. Several rules ask, and each series is worked out once."""

    def __init__(self, limits: AgeLimits) -> None:
        self._advised = limits["min_point_css_px"]["hue"]
        self._known: dict[tuple[Element, ...], bool] = {}

    def is_cloud(self, series: Sequence[Element]) -> bool:
        if len(series) < value("mark-size.fewest_in_cluster") or series[0].layer.kind != "point":
            return False
        if (key := tuple(series)) not in self._known:
            self._known[key] = _are_read_together(series, self._advised)
        return self._known[key]

    def is_pile(self, series: Sequence[Element]) -> bool:
        """Whether a series is a cloud of points or a bundle of lines."""
        return self.is_cloud(series) or is_bundle(series)


def _are_read_together(points: Sequence[Element], advised: float) -> bool:
    if len(points) < value("mark-size.fewest_in_cloud"):
        return would_bury(points, min(advised, _CLUSTER_GROWTH * median(point.size for point in points)))
    is_translucent = typical_alpha(points) <= value("mark-size.cloud_alpha")
    return len(points) >= value("mark-size.always_a_cloud") or is_translucent or would_bury(points, advised)


def is_bundle(series: Sequence[Element]) -> bool:
    is_many = len(series) >= value("mark-size.fewest_in_bundle")
    return is_many and series[0].layer.kind == "line" and typical_alpha(series) <= value("mark-size.cloud_alpha")


def piled_alpha(series: Sequence[Element]) -> float:
    """The opacity that a cloud or a bundle reaches in its core."""
    return float(1 - (1 - typical_alpha(series)) ** core_depth(series))


def core_depth(series: Sequence[Element]) -> float:
    """How many marks lie on each other in the core of a cloud or a bundle."""
    if series[0].layer.kind == "point":
        depths = _sharing(_centers(series), _side_of_equal_area(median(point.equal_disc for point in series)))
    else:
        depths = _sharing(_crossings(series), median(line.thickness for line in series))
    return float(np.percentile(depths, _CORE_PERCENTILE))


def _crossings(lines: Sequence[Element]) -> Floats:
    """Where the lines cross some upright cuts."""
    left, right = min(line.box[0] for line in lines), max(line.box[2] for line in lines)
    cuts = np.linspace(left, right, _CUTS_ACROSS_BUNDLE + 2)[1:-1]
    found: list[tuple[float, float]] = []
    for line in (line for line in lines if line.path):
        xs, ys = np.array(sorted(line.path)).T
        own = cuts[(xs[0] <= cuts) & (cuts <= xs[-1])]
        found += zip(own, np.interp(own, xs, ys), strict=True)
    return np.array(found or [lines[0].center])


def core_width(bundle: Sequence[Element], window: float) -> float:
    """How wide a band of the piled opacity a bundle's lines would make, from those that run within a window."""
    crossings, width = _crossings(bundle), median(line.thickness for line in bundle)
    near, depth = (np.percentile(_sharing(crossings, side), _CORE_PERCENTILE) for side in (window, width))
    return max(width, min(window, width * float(near / depth)))


def pooled_count(cloud: Sequence[Element], rivals: Sequence[Element], window: float) -> float:
    """How many more marks of a cloud than of its rivals lie in a window around a typical one. At least 1."""
    cells = _cells(_centers([*cloud, *rivals]), window)
    surplus = np.bincount(cells, weights=np.repeat([1, -1], [len(cloud), len(rivals)]))
    return max(1.0, float(np.percentile(surplus[cells[: len(cloud)]], _CORE_PERCENTILE)))
