"""Gabor patches, made in linear light and dithered."""

from pathlib import Path

import numpy as np
from PIL import Image

from perceptdocs.data.displays import DEFAULT_DISPLAY
from perceptdocs.errors import InputError
from perceptdocs.models import color, geometry
from perceptdocs.models.arrays import Floats
from perceptdocs.rules.viewing import Viewing, viewing_for

MEAN_LUMINANCE = 0.5  # leaves equal room above and below, so that any contrast can be drawn
SIGMAS_ACROSS = 6
MAX_SIDE_PX = 8192


def gabor(
    frequency_cpd: float,
    contrast: float,
    *,
    size_deg: float = 4.0,
    orientation_deg: float = 0.0,
    display: str = DEFAULT_DISPLAY,
    distance_cm: float | None = None,
    displays: str | Path | None = None,
) -> Image.Image:
    """A grey sRGB Gabor patch, one pixel per device pixel of the display.

    `contrast` is the Michelson contrast of the grating under its envelope, whose sigma is a sixth of
    the side. The stripes are upright at 0°, and turn anticlockwise.
    """
    viewing = viewing_for(display, distance_cm, displays=displays)
    return gabor_patch(viewing, frequency_cpd, contrast, size_deg, orientation_deg)


def gabor_patch(
    viewing: Viewing, frequency_cpd: float, contrast: float, size_deg: float, orientation_deg: float = 0.0
) -> Image.Image:
    finest = viewing.device_px_per_deg / 2
    if not 0 < frequency_cpd < finest:
        raise InputError(f"the frequency is {frequency_cpd:g} cpd; this setup draws from 0 to {finest:.1f} cpd")
    if not 0 <= contrast <= 1:
        raise InputError(f"the contrast is {contrast}; Michelson contrast runs from 0 to 1")
    exact_side = geometry.size_mm(size_deg, viewing.distance_cm) / geometry.pixel_pitch_mm(viewing.display)
    if not (size_deg < 180 and 2 <= exact_side <= MAX_SIDE_PX):
        raise InputError(f"a patch of {size_deg:g}° is not between 2 and {MAX_SIDE_PX} pixels on this display")
    side = round(exact_side)
    x = np.arange(side) - (side - 1) / 2
    y = x[:, None]
    turn = np.radians(orientation_deg)
    # Frequency is averaged over the patch, as in the paper: 20 cycles in 42 mm at 30 cm are 2.5 cpd.
    carrier = np.sin(2 * np.pi * frequency_cpd * size_deg / exact_side * (x * np.cos(turn) - y * np.sin(turn)))
    envelope = np.exp(-(x**2 + y**2) / (2 * (side / SIGMAS_ACROSS) ** 2))
    # The paper's equations add 0.5 instead of scaling by it, which doubles the contrast.
    return dithered(MEAN_LUMINANCE * (1 + contrast * carrier * envelope))


def dithered(luminance: Floats) -> Image.Image:
    """Choose between the two nearest greys so that the mean light is right. One step is about 1%."""
    levels = color.LINEAR_FROM_BYTE
    exact_code = np.interp(luminance, levels, np.arange(len(levels)))
    # The R2 sequence is as even as blue noise, needs no seed, and compresses well.
    rows, columns = np.indices(luminance.shape)
    noise = (0.7548776662466927 * columns + 0.5698402909980532 * rows) % 1
    return Image.fromarray(np.floor(exact_code + noise).clip(0, 255).astype(np.uint8))
