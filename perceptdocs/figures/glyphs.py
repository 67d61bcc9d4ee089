"""Vizent-style glyphs, and their dominant frequency."""

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.models.arrays import Floats

WAVES = (3, 6, 12, 24, 48, 96)
_OVERSAMPLING = 3
_MID_GRAY = 0.5


def vizent_luminance(waves: int, side_px: int) -> Floats:
    """A black disc with a wavy white shape. The colour disc and the surround are mid grey."""
    x = np.linspace(-1, 1, side_px * _OVERSAMPLING)
    radius, turn = np.hypot(x, x[:, None]), np.arctan2(x[:, None], x)
    inside = radius < value("vizent.shape_radius") + value("vizent.shape_amplitude") * np.sin(waves * turn)
    fine = np.where((radius > 1) | (radius < value("vizent.center_radius")), _MID_GRAY, inside)
    return np.asarray(fine.reshape(side_px, _OVERSAMPLING, side_px, _OVERSAMPLING).mean(axis=(1, 3)))


def peak_cycles(image: Floats) -> float:
    """Cycles per image at the peak of the 2-D Fourier power."""
    power = np.abs(np.fft.rfft2(image - image.mean()))
    row, column = np.unravel_index(power.argmax(), power.shape)
    return float(np.hypot(min(row, len(image) - row), column))


def dominant_cycles(waves: int, side_px: int = 256) -> tuple[float, float]:
    """The peak of the whole glyph, and of its wave alone: the glyph less its average over all turns."""
    glyph = vizent_luminance(waves, side_px)
    x = np.arange(side_px) - (side_px - 1) / 2
    ring = np.hypot(x, x[:, None]).round().astype(int)
    ring_means = np.bincount(ring.ravel(), glyph.ravel()) / np.maximum(np.bincount(ring.ravel()), 1)
    return peak_cycles(glyph), peak_cycles(glyph - ring_means[ring])
