"""Packs rows of pixels as a PNG, with nothing but zlib."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

_TRUE_COLOR, _INDEXED = 2, 3


def png_file(rows: NDArray[np.uint8], palette: bytes = b"", effort: int = zlib.Z_DEFAULT_COMPRESSION) -> bytes:
    """Each row starts with the number of its filter. Then come its RGB levels, or its indices into the palette."""
    height, levels = len(rows), rows.shape[1] - 1
    width, color_type = (levels, _INDEXED) if palette else (levels // 3, _TRUE_COLOR)
    chunks = [(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, color_type, 0, 0, 0))]
    chunks += [(b"PLTE", palette)] * bool(palette)
    chunks += [(b"IDAT", zlib.compress(np.ascontiguousarray(rows).data, effort)), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(_chunk(kind, content) for kind, content in chunks)


def _chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(content, zlib.crc32(kind)))
