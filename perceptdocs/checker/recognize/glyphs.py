"""Marks whose angle carries data, and the lattices that marks sit on."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from perceptdocs.checker.model.scene import Element, Layer

FEWEST_STROKES = 6  # fewer short slanted lines are pointers or annotations
_SHORTEST_LIKE, _LONGEST_LIKE = 0.65, 1.5  # times the typical length: strokes beyond these show data by length too
_LEAST_ALIKE = 0.9  # of a layer's straight lines: with fewer of one length, they are no glyphs
_SMALLEST_LATTICE = 4  # two rows of two
_SAME_PLACE_PX = 0.3  # centres that are nearer are in one row or column
_EMPTIEST_LATTICE = 3  # places for each mark: a scatter's marks each have a row and a column of their own
_NARROWEST_STEP = 0.4  # times the marks' size: finer steps are the chance gaps in a dense cloud
_WIDEST_STEP = 2.5  # times the marks' size: marks that lie further apart do not tile
_UNEVEN_STEP, _LEAST_EVEN = 0.1, 0.7  # a step may miss the usual one by this share, and this share of steps must not


def glyphs_of(layer: Layer) -> list[Element]:
    """The layer's marks whose angle carries data: turned symbols, or many short lines of one length."""
    turned = [element for element in layer.elements if element.angle_deg is not None]
    if layer.kind == "line" and turned:
        typical = median(element.size for element in turned)
        alike = [element for element in turned if _SHORTEST_LIKE <= element.size / typical <= _LONGEST_LIKE]
        # Lines that only run level or upright are ticks, whiskers or rules.
        slanted = any(round(element.angle_deg or 0) % 90 for element in alike)
        turned = alike if slanted and len(alike) >= max(FEWEST_STROKES, _LEAST_ALIKE * len(turned)) else []
    return turned if len({round(element.angle_deg or 0) % 360 for element in turned}) > 1 else []


def lattice_step(elements: Sequence[Element]) -> float | None:
    """The cell size, if the elements sit close together in rows and columns."""
    if len(elements) < _SMALLEST_LATTICE:
        return None
    centers = np.array([element.center for element in elements])
    gaps = [np.diff(np.sort(centers[:, axis])) for axis in (0, 1)]
    gaps = [steps[steps > _SAME_PLACE_PX] for steps in gaps]
    places = (len(gaps[0]) + 1) * (len(gaps[1]) + 1)
    if not (len(gaps[0]) and len(gaps[1])) or not len(elements) <= places <= _EMPTIEST_LATTICE * len(elements):
        return None
    steps = [float(np.median(axis)) for axis in gaps]
    size = median(element.size for element in elements)
    is_close = _NARROWEST_STEP * size <= min(steps) and max(steps) <= _WIDEST_STEP * size
    even = (np.abs(own - step) < _UNEVEN_STEP * step + _SAME_PLACE_PX for own, step in zip(gaps, steps, strict=True))
    return min(steps) if is_close and all(own.mean() > _LEAST_EVEN for own in even) else None
