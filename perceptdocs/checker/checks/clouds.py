"""Marks that are read together: how they bury each other, and what they add up to. Sizes are CSS px."""

import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from perceptdocs.checker.model.scene import Element
from perceptdocs.data.catalog import value
from perceptdocs.models.arrays import Floats, Whole
from perceptdocs.rules.limit_types import AgeLimits

_CUTS_ACROSS_BUNDLE = 24
_CORE_PERCENTILE = 75  # a reader takes a pile's colour from its core, not from its fringe


def _centers(points: Sequence[Element]) -> Floats:
    return np.array([point.center for point in points]).reshape(-1, 2)


def _cells(places: Floats, side: float) -> Whole:
    """For each place, the number of its cell in a square grid."""
    column, row = np.floor((places - places.min(axis=0)) / max(side, 1e-3)).T
    return np.asarray(np.unique(column * (row.max() + 1) + row, return_inverse=True)[1])


def _sharing(places: Floats, side: float) -> Floats:
    """For each place, how many lie in its cell."""
    cells = _cells(places, side)
    return np.bincount(cells)[cells].astype(float)


def _side_of_equal_area(diameter: float) -> float:
    return diameter * math.sqrt(math.pi) / 2


def would_bury(points: Sequence[Element], diameter: float) -> bool:
    """Counts the cells of one mark's area that they fill. Of points that fall at random, the rest is hidden ink."""
    places = np.unique(_centers(points).round(2), axis=0)  # no size parts points that coincide
    hidden = 1 - (_cells(places, _side_of_equal_area(diameter)).max() + 1) / len(places)
    return bool(hidden > value("mark-size.most_buried"))


def _alpha(marks: Sequence[Element]) -> float:
    return median(mark.paint[3] if mark.paint else 1 for mark in marks)


def is_cloud(series: Sequence[Element], limits: AgeLimits) -> bool:
    if len(series) < value("mark-size.fewest_in_cluster") or series[0].layer.kind != "point":
        return False
    advised = limits["min_point_css_px"]["hue"]
    if len(series) < value("mark-size.fewest_in_cloud"):
        return would_bury(series, min(advised, 2 * median(point.size for point in series)))
    is_translucent = _alpha(series) <= value("mark-size.cloud_alpha")
    return len(series) >= value("mark-size.always_a_cloud") or is_translucent or would_bury(series, advised)


def is_bundle(series: Sequence[Element]) -> bool:
    is_many = len(series) >= value("mark-size.fewest_in_bundle")
    return is_many and series[0].layer.kind == "line" and _alpha(series) <= value("mark-size.cloud_alpha")


def is_pile(series: Sequence[Element], limits: AgeLimits) -> bool:
    return is_cloud(series, limits) or is_bundle(series)


def piled_alpha(series: Sequence[Element]) -> float:
    """The opacity that a cloud or a bundle reaches in its core."""
    return float(1 - (1 - _alpha(series)) ** core_depth(series))


def core_depth(series: Sequence[Element]) -> float:
    """How many of its marks lie on each other there."""
    if series[0].layer.kind == "point":
        depths = _sharing(_centers(series), _side_of_equal_area(median(point.equal_disc for point in series)))
    else:
        depths = _sharing(_crossings(series), median(line.thickness for line in series))
    return float(np.percentile(depths, _CORE_PERCENTILE))


def _crossings(lines: Sequence[Element]) -> Floats:
    """Where they cross some upright cuts."""
    left, right = min(line.box[0] for line in lines), max(line.box[2] for line in lines)
    cuts = np.linspace(left, right, _CUTS_ACROSS_BUNDLE + 2)[1:-1]
    found: list[tuple[float, float]] = []
    for line in (line for line in lines if line.path):
        xs, ys = np.array(sorted(line.path)).T
        own = cuts[(xs[0] <= cuts) & (cuts <= xs[-1])]
        found += zip(own, np.interp(own, xs, ys), strict=True)
    return np.array(found or [lines[0].center])


def core_width(bundle: Sequence[Element], window: float) -> float:
    """How wide a band of the piled opacity its lines would make, from those that run within a window."""
    crossings, width = _crossings(bundle), median(line.thickness for line in bundle)
    near, depth = (np.percentile(_sharing(crossings, side), _CORE_PERCENTILE) for side in (window, width))
    return max(width, min(window, width * float(near / depth)))


def pooled_count(cloud: Sequence[Element], rivals: Sequence[Element], window: float) -> float:
    """How many more of its own marks than of its rivals lie in a window around a typical one. At least 1."""
    cells = _cells(_centers([*cloud, *rivals]), window)
    surplus = np.bincount(cells, weights=np.repeat([1, -1], [len(cloud), len(rivals)]))
    return max(1.0, float(np.percentile(surplus[cells[: len(cloud)]], _CORE_PERCENTILE)))
