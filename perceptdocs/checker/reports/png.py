"""Writes PNG files, with nothing but NumPy and zlib."""

import struct
import zlib

import numpy as np

from perceptdocs.checker.reports.palettes import indexed
from perceptdocs.models.arrays import Bytes

_TRUE_COLOR, _INDEXED = 2, 3
_FILTERS = _UNFILTERED, _FROM_LEFT, _FROM_ABOVE = range(
    3
)  # flat colours pack best as they are, and photographs as steps
_SAMPLE_ROWS, _SAMPLE_PITCH = 8, 64  # the filters are tried on so many rows in every so many


def png(rgb: Bytes) -> bytes:
    """A picture exactly as it is."""
    rows = rgb.reshape(len(rgb), -1)
    sample = rows[np.arange(len(rows)) % _SAMPLE_PITCH < _SAMPLE_ROWS]
    best = min(_FILTERS, key=lambda way: len(zlib.compress(_filtered(sample, way).tobytes())))
    return _file(rgb, _TRUE_COLOR, _filtered(rows, best))


def small_png(rgb: Bytes) -> bytes:
    """A picture in at most 256 colours."""
    palette, indices = indexed(rgb)
    return _file(rgb, _INDEXED, _filtered(indices, _UNFILTERED), _chunk(b"PLTE", palette.tobytes()))


def _filtered(rows: Bytes, way: int) -> Bytes:
    """The rows as they are stored, each led by the number of its filter."""
    stored = np.insert(rows, 0, way, axis=1)
    if way == _FROM_LEFT:
        stored[:, 4:] -= rows[:, :-3]
    elif way == _FROM_ABOVE:
        stored[1:, 1:] -= rows[:-1]
    return stored


def _file(rgb: Bytes, color_type: int, rows: Bytes, palette: bytes = b"") -> bytes:
    header = _chunk(b"IHDR", struct.pack(">IIBBBBB", rgb.shape[1], len(rgb), 8, color_type, 0, 0, 0))
    return (
        b"\x89PNG\r\n\x1a\n" + header + palette + _chunk(b"IDAT", zlib.compress(rows.tobytes())) + _chunk(b"IEND", b"")
    )


def _chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(content, zlib.crc32(kind)))
