"""Marks whose angle carries data, and the lattices that marks sit on."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from perceptdocs.check.roles.scene import Element, Layer

FEWEST_STROKES = 6


def glyphs_of(layer: Layer) -> list[Element]:
    """The layer's marks whose angle carries data: turned symbols, or many short lines of one length."""
    turned = [element for element in layer.elements if element.angle_deg is not None]
    if layer.kind == "line" and turned:
        typical = median(element.size for element in turned)
        alike = [element for element in turned if 0.65 * typical <= element.size <= 1.5 * typical]
        # Lines that only run level or upright are ticks, whiskers or rules.
        slanted = any(round(element.angle_deg or 0) % 90 for element in alike)
        turned = alike if slanted and len(alike) >= max(FEWEST_STROKES, 0.9 * len(turned)) else []
    return turned if len({round(element.angle_deg or 0) % 360 for element in turned}) > 1 else []


def lattice_step(elements: Sequence[Element]) -> float | None:
    """The cell size, if the elements sit close together in rows and columns."""
    if len(elements) < 4:
        return None
    centers = np.array([element.center for element in elements])
    gaps = [np.diff(np.sort(centers[:, axis])) for axis in (0, 1)]
    gaps = [steps[steps > 0.3] for steps in gaps]
    places = (len(gaps[0]) + 1) * (len(gaps[1]) + 1)
    if not (len(gaps[0]) and len(gaps[1])) or not len(elements) <= places <= 3 * len(elements):
        return None
    steps = [float(np.median(axis)) for axis in gaps]
    is_close = max(steps) <= 2.5 * median(element.size for element in elements)
    return (
        min(steps)
        if is_close and all(np.mean(np.abs(g - s) < 0.1 * s + 0.3) > 0.7 for g, s in zip(gaps, steps, strict=True))
        else None
    )
