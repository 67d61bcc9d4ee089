"""A checkerboard of two hues, as it fuses with distance."""

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import presets
from perceptdocs.models import color
from perceptdocs.models.arrays import Bytes, Floats


def study_hue(name: str) -> Floats:
    """Healey and Sawant's `pink` or `brown`, in linear RGB."""
    luminance = value("healey.hue_cd_m2") / presets()["healey-monitor"].peak_cd_m2
    return color.linear_from_chromaticity(value(f"healey.{name}_x"), value(f"healey.{name}_y"), luminance)


def checkerboard(check_px: float, side_px: int) -> Bytes:
    """Checks smaller than a pixel mix in linear light, as they do in the eye."""
    samples = 64
    positions = (np.arange(side_px * samples) + 0.5) / samples
    wave = np.where(positions // check_px % 2, 1.0, -1.0).reshape(side_px, samples).mean(axis=1)
    share = ((1 + wave * wave[:, None]) / 2)[..., None]
    return color.bytes_from_linear(share * study_hue("pink") + (1 - share) * study_hue("brown"))
