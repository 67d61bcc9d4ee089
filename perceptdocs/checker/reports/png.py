"""The reports' pictures as small PNG files, without Pillow."""

import zlib

import numpy as np

from perceptdocs.checker.reports.palettes import indexed
from perceptdocs.data.png_file import png_file
from perceptdocs.models.arrays import Bytes

# Flat colours pack best as they are, and photographs as steps.
_FILTERS = _UNFILTERED, _FROM_LEFT, _FROM_ABOVE = range(3)
_SAMPLE_ROWS, _SAMPLE_PITCH = 8, 64  # the filters are tried on so many rows in every so many


def png(rgb: Bytes) -> bytes:
    """A picture exactly as it is."""
    rows = rgb.reshape(len(rgb), -1)
    sample = rows[np.arange(len(rows)) % _SAMPLE_PITCH < _SAMPLE_ROWS]
    best = min(_FILTERS, key=lambda way: len(zlib.compress(_filtered(sample, way).tobytes())))
    return png_file(_filtered(rows, best))


def small_png(rgb: Bytes) -> bytes:
    """A picture in at most 256 colours."""
    palette, indices = indexed(rgb)
    return png_file(_filtered(indices, _UNFILTERED), palette.tobytes())


def _filtered(rows: Bytes, way: int) -> Bytes:
    """The rows as they are stored, each led by the number of its filter."""
    stored = np.insert(rows, 0, way, axis=1)
    if way == _FROM_LEFT:
        stored[:, 4:] -= rows[:, :-3]
    elif way == _FROM_ABOVE:
        stored[1:, 1:] -= rows[:-1]
    return stored
