"""The light that leaves a display in a lit room."""

import math
from typing import TypeVar

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import Display
from perceptdocs.models.arrays import Floats

Light = TypeVar("Light", float, Floats)


def luminance_cd_m2(display: Display, linear: Light) -> Light:
    """The light from a colour, with the room's. `linear` is its relative luminance, from 0 for black to 1 for white."""
    reflected = display.reflectance * display.ambient_lux / math.pi
    return (display.peak_cd_m2 - display.black_cd_m2) * linear + display.black_cd_m2 + reflected


def with_glare_cd_m2(display: Display, background_cd_m2: Light) -> Light:
    """The light against which a mark is seen: the eye scatters the bright things around over a dark background."""
    return background_cd_m2 + value("detail-visible.glare_share") * (luminance_cd_m2(display, 1.0) - background_cd_m2)


def michelson(first: float, second: float) -> float:
    return abs(first - second) / (first + second) if first + second else 0.0


def weber(mark: float, background: float) -> float:
    return abs(mark - background) / background


def reachable_contrast(display: Display) -> float:
    """Michelson contrast of black against white."""
    return michelson(luminance_cd_m2(display, 1.0), luminance_cd_m2(display, 0.0))
