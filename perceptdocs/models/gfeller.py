"""Rotated lines: Gfeller and Hauser. Resample to the raster, normalise, and turn a line by the value."""

import math

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.models.arrays import Floats, Mask


def drawable_angles(width_px: int, height_px: int) -> int:
    """How many angles a cell can draw: one from a corner pixel to each pixel of the two far edges."""
    return width_px + height_px - 1


def cell_px_for(angles: int) -> int:
    """The side of the smallest square cell. The paper's (d/2)² pixels fall short of its own 3 × 3."""
    return math.ceil((angles + 1) / 2)


def clear_levels() -> int:
    """Our judgement: how many clearly different angles fit in the range."""
    return int(value("rotated-line-cell.max_angle_deg") // value("orientation-levels.min_separation_deg")) + 1


def resample(values: Floats, rows: int, columns: int) -> Floats:
    """Average blocks of values onto a coarser raster, or repeat them on a finer one. NaN is skipped."""
    if values.shape == (rows, columns):
        return values
    total, count = np.nan_to_num(values), np.isfinite(values).astype(float)
    for axis, size in enumerate((rows, columns)):
        starts = np.arange(size) * values.shape[axis] // size
        total, count = np.add.reduceat(total, starts, axis), np.add.reduceat(count, starts, axis)
    return np.asarray(total / np.where(count > 0, count, np.nan))


def normalize(values: Floats, low: float, high: float) -> Floats:
    """The values as shares of their range, clipped to 0 and 1. Constant data sits in the middle."""
    if high == low:
        return np.where(np.isnan(values), np.nan, 0.5)
    return np.clip((values - low) / (high - low), 0, 1)


def angle_deg(normalized: Floats) -> Floats:
    """The angle of each value's line, anticlockwise from horizontal."""
    return normalized * value("rotated-line-cell.max_angle_deg")


def corner_raster(cell_px: int, line_deg: float) -> Mask:
    """The paper's aliased line, from the lower left pixel to the nearest pixel of a far edge."""
    last = cell_px - 1
    steep = line_deg > 45
    rise = round(last * math.tan(math.radians(90 - line_deg if steep else line_deg)))
    along = np.arange(cell_px)
    across = np.floor(along * rise / max(last, 1) + 0.5).astype(int)
    raster = np.zeros((cell_px, cell_px), dtype=bool)
    raster[(last - along, across) if steep else (last - across, along)] = True
    return raster


def smooth_share(angles_deg: Floats) -> float:
    """The share of side-by-side cells whose angles differ by less than a clear step."""
    steps = np.abs(np.concatenate([np.diff(angles_deg, axis=axis).ravel() for axis in (0, 1)]))
    steps = steps[np.isfinite(steps)]
    return float((steps < value("orientation-levels.min_separation_deg")).mean()) if steps.size else 1.0
