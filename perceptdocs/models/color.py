"""sRGB, linear light and CIELAB. `srgb` is encoded and `linear_rgb` is not; both run from 0 to 1."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from perceptdocs.errors import InputError
from perceptdocs.models.arrays import Bytes, Floats

Rgb = tuple[float, float, float]
Rgba = tuple[float, float, float, float]
BLACK: Rgb = (0.0, 0.0, 0.0)
WHITE: Rgb = (1.0, 1.0, 1.0)

# IEC 61966-2-1. The middle row is also WCAG's relative luminance.
XYZ_FROM_LINEAR = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
LUMINANCE_WEIGHTS = XYZ_FROM_LINEAR[1]
_WHITE_XYZ = XYZ_FROM_LINEAR.sum(axis=1)
_LAB_KNEE = 6 / 29
WCAG_FLARE = 0.05
EIGHT_BIT_STEP = 1 / 255
INK_SWITCH_LUMINANCE = (WCAG_FLARE * (1 + WCAG_FLARE)) ** 0.5 - WCAG_FLARE  # black and white contrast equally


def linear_from_srgb(srgb: ArrayLike) -> Floats:
    encoded = np.asarray(srgb, dtype=float)
    return np.asarray(np.where(encoded <= 0.04045, encoded / 12.92, ((np.abs(encoded) + 0.055) / 1.055) ** 2.4))


def srgb_from_linear(linear_rgb: ArrayLike) -> Floats:
    linear = np.clip(np.asarray(linear_rgb, dtype=float), 0, 1)
    return np.asarray(np.where(linear <= 0.0031308, linear * 12.92, 1.055 * linear ** (1 / 2.4) - 0.055))


LINEAR_FROM_BYTE = linear_from_srgb(np.arange(256) / 255).astype(np.float32)
_BYTE_FROM_LINEAR = np.rint(srgb_from_linear(np.arange(65536) / 65535) * 255).astype(np.uint8)


def bytes_from_linear(linear_rgb: Floats) -> Bytes:
    """Encode an image by table look-up, which is many times faster than the power function."""
    return np.asarray(_BYTE_FROM_LINEAR.take((linear_rgb * 65535 + 0.5).astype(np.intp), mode="clip"))


def lab_from_linear(linear_rgb: ArrayLike) -> Floats:
    xyz = np.asarray(linear_rgb, dtype=float) @ XYZ_FROM_LINEAR.T / _WHITE_XYZ
    root = np.where(xyz > _LAB_KNEE**3, np.cbrt(xyz), xyz / (3 * _LAB_KNEE**2) + 4 / 29)
    x, y, z = root[..., 0], root[..., 1], root[..., 2]
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], axis=-1)


def lab_from_srgb(srgb: ArrayLike) -> Floats:
    return lab_from_linear(linear_from_srgb(srgb))


def linear_from_xyz(xyz: ArrayLike) -> Floats:
    return np.asarray(np.asarray(xyz, dtype=float) @ np.linalg.inv(XYZ_FROM_LINEAR).T)


def linear_from_chromaticity(x: float, y: float, relative_luminance: float) -> Floats:
    return linear_from_xyz(np.array([x / y, 1, (1 - x - y) / y]) * relative_luminance)


def linear_from_lab(lab: Floats) -> Floats:
    y = (lab[..., 0] + 16) / 116
    root = np.stack([y + lab[..., 1] / 500, y, y - lab[..., 2] / 200], axis=-1)
    xyz = np.where(root > _LAB_KNEE, root**3, 3 * _LAB_KNEE**2 * (root - 4 / 29))
    return linear_from_xyz(xyz * _WHITE_XYZ)


@lru_cache(maxsize=65536)
def luminance(srgb: Rgb) -> float:
    return float(linear_from_srgb(srgb) @ LUMINANCE_WEIGHTS)


def wcag_ratio(first: Rgb, second: Rgb) -> float:
    darker, lighter = sorted((luminance(first), luminance(second)))
    return (lighter + WCAG_FLARE) / (darker + WCAG_FLARE)


def blend(top: Sequence[float], below: Rgb, alpha: float) -> Rgb:
    """Alpha blending of encoded values, as browsers and plotting libraries do it."""
    rest = 1 - alpha
    return (top[0] * alpha + below[0] * rest, top[1] * alpha + below[1] * rest, top[2] * alpha + below[2] * rest)


def ink_for(background: Rgb) -> Rgb:
    """Black or white, whichever contrasts more."""
    return WHITE if luminance(background) < INK_SWITCH_LUMINANCE else BLACK


def to_hex(srgb: Sequence[float] | Floats) -> str:
    return "#" + "".join(f"{int(min(max(channel, 0), 1) * 255 + 0.5):02x}" for channel in srgb[:3])


@lru_cache(maxsize=65536)
def parse_rgba(css: str) -> Rgba:
    """Any CSS colour. The general parser takes longer to import than a chart takes to check, so it comes last."""
    text = css.strip()
    if re.fullmatch(r"#[0-9a-fA-F]{6}", text):
        return (int(text[1:3], 16) / 255, int(text[3:5], 16) / 255, int(text[5:], 16) / 255, 1.0)
    from tinycss2 import color4

    with suppress(ValueError, ArithmeticError, RecursionError):
        if isinstance(found := color4.parse_color(text), color4.Color) and found.space in ("srgb", "hsl"):
            return _clipped([*found.to("srgb").coordinates, found.alpha])
        if "(" in text:
            from coloraide import Color

            general = Color(text).convert("srgb")
            return _clipped([*general.coords(nans=False), general.alpha(nans=False)])
    raise InputError(f"{css!r} is not a CSS colour; try a form like '#1e1e1e' or 'white'")


def _clipped(parts: Sequence[float | None]) -> Rgba:
    red, green, blue, alpha = (max(0.0, min(float(part or 0), 1.0)) for part in parts)
    return red, green, blue, alpha


def parse(css: str) -> Rgb:
    """A CSS colour as it shows on white, to eight bits."""
    rgba = parse_rgba(css)
    return parse_rgba(to_hex(blend(rgba, WHITE, rgba[3])))[:3]
