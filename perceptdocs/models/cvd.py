"""Colour-vision deficiency in linear RGB.

Machado et al. 2009 for protan and deutan, Brettel et al. 1997 for tritan, and luminance alone for
monochromacy. Partial tritan and monochromacy are plain blends with normal vision, and so are rough.
"""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from perceptdocs.data.catalog import table
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.arrays import Bytes, Floats

DICHROMACIES = {"protan": "protanopia", "deutan": "deuteranopia", "tritan": "tritanopia"}
DEFICIENCIES = DICHROMACIES | {"monochromacy": "monochromacy"}
_ALIASES = {name: key for key, name in DEFICIENCIES.items()}
_CHUNK_PIXELS = 16384  # small enough for every intermediate to stay in the processor's cache


@lru_cache(maxsize=64)
def machado_matrix(deficiency: str, severity: float) -> Floats:
    rows = [row for row in table("cvd_machado") if row["deficiency"] == deficiency]
    severities = [row["severity"] for row in rows]
    entries = [[row[f"m{i}{j}"] for row in rows] for i in range(3) for j in range(3)]
    return np.array([np.interp(severity, severities, entry) for entry in entries]).reshape(3, 3)


@cache
def brettel_part(part: str) -> Floats:
    rows = [row for row in table("cvd_brettel_tritan") if row["part"] == part]
    return np.array([[row["red"], row["green"], row["blue"]] for row in rows])


def simulate_linear(linear_rgb: Floats, deficiency: str, severity: float = 1.0) -> Floats:
    """Colours as a reader with the deficiency sees them, not clipped to the gamut. `normal` changes nothing."""

    def through(matrix: Floats) -> Floats:
        return linear_rgb @ np.ascontiguousarray(matrix.T, dtype=linear_rgb.dtype)

    def partly(matrix: Floats) -> Floats:
        return through(matrix if severity == 1 else severity * matrix + (1 - severity) * np.eye(3))

    if deficiency == "normal":
        return linear_rgb
    if deficiency == "monochromacy":
        return partly(np.tile(color.LUMINANCE_WEIGHTS, (3, 1)))
    if deficiency == "tritan":
        side = through(brettel_part("normal")) >= 0
        return np.where(side, partly(brettel_part("first")), partly(brettel_part("second")))
    return through(machado_matrix(deficiency, severity))


def simulate_hex(colors: list[str], deficiency: str) -> list[str]:
    linear_rgb = color.linear_from_srgb([color.parse(css) for css in colors])
    return [color.to_hex(srgb) for srgb in color.srgb_from_linear(simulate_linear(linear_rgb, deficiency))]


def simulate_cvd(rgb_uint8_array: ArrayLike, deficiency: str, severity: float = 1.0) -> Bytes:
    """Show sRGB colours as a `protan`, `deutan`, `tritan` or `monochromacy` reader confuses them.

    The last axis holds red, green, blue and, optionally, an alpha that is kept. Severity runs from
    0, normal vision, to 1.
    """
    image = np.asarray(rgb_uint8_array)
    deficiency = _ALIASES.get(deficiency, deficiency)
    if deficiency not in DEFICIENCIES:
        raise InputError(f"unknown deficiency {deficiency!r}; choose from {', '.join(DEFICIENCIES)}")
    if not 0 <= severity <= 1:
        raise InputError(f"severity is {severity}; it must be from 0 to 1")
    if image.shape[-1:] not in ((3,), (4,)):
        raise InputError(f"the array has shape {image.shape}; its last axis must be RGB or RGBA")
    if image.dtype != np.uint8 and (image.dtype.kind not in "iu" or ((image < 0) | (image > 255)).any()):
        raise InputError(f"the array holds {image.dtype}; colours must be whole numbers from 0 to 255")
    pixels = image.astype(np.uint8, order="C").reshape(-1, image.shape[-1])
    for start in range(0, len(pixels), _CHUNK_PIXELS):
        chunk = pixels[start : start + _CHUNK_PIXELS, :3]
        linear_rgb = color.LINEAR_FROM_BYTE.take(chunk)
        chunk[:] = color.bytes_from_linear(simulate_linear(linear_rgb, deficiency, severity))
    return pixels.reshape(image.shape)
