"""Steps of equal salience in colour, size and orientation: van den Berg, Cornelissen and Roerdink 2008.

The steps are measured. Expressing the colour step in CIELAB, to carry it to other colours, is derived.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.arrays import Floats
from perceptdocs.models.color import Rgb

HALF_TURN_DEG = 180  # a bar turned this far looks as it began


class Ranges(NamedTuple):
    colors: list[str]
    diameters: list[float]  # as shares of the base diameter
    angles_deg: list[float] | None  # None where they would come round to the first


def steps_from_middle(levels: int, factor: float) -> Floats:
    """The paper's (i − 5.5) · factor, for any number of levels."""
    return (np.arange(levels) - (levels - 1) / 2) * factor


def diameters(levels: int, factor: float) -> Floats:
    return 1 + steps_from_middle(levels, factor) * value("salience-balance.size_step")


def angles_deg(levels: int, factor: float) -> Floats:
    step = value("salience-balance.orientation_step_deg")
    return value("berg.base_angle_deg") + steps_from_middle(levels, factor) * step


def color_axis_lab() -> tuple[Floats, Floats]:
    """The middle of the paper's green-to-red range, and one step along it."""
    ends = [(value(f"berg.{end}_x"), value(f"berg.{end}_y")) for end in ("green", "red")]
    luminance = value("berg.mark_luminance")
    green, red = color.lab_from_linear([color.linear_from_chromaticity(x, y, luminance) for x, y in ends])
    return (green + red) / 2, (red - green) / (value("berg.levels") - 1)


def color_step_lab() -> float:
    return float(np.linalg.norm(color_axis_lab()[1]))


def colors(levels: int, factor: float) -> list[str]:
    middle, step = color_axis_lab()
    linear_rgb = color.linear_from_lab(middle + steps_from_middle(levels, factor)[:, None] * step)
    return [color.to_hex(srgb) for srgb in color.srgb_from_linear(linear_rgb)]


def background() -> str:
    share = value("berg.mark_luminance") * value("berg.background_cd_m2") / value("berg.mark_cd_m2")
    return color.to_hex(color.srgb_from_linear([share] * 3))


def balanced_ranges(levels: int, factor: float = 1.0) -> Ranges:
    """Colours and sizes that weigh the same in a search for both. `factor` scales all steps."""
    sizes = diameters(levels, factor * value("salience-balance.balanced_size_factor"))
    if levels < 2 or factor <= 0 or sizes[0] <= 0:
        raise InputError(f"no balanced range has {levels} levels at a factor of {factor:g}")
    angles = angles_deg(levels, factor)
    return Ranges(colors(levels, factor), sizes.tolist(), angles.tolist() if np.ptp(angles) < HALF_TURN_DEG else None)


def palette_factor(palette: Sequence[Rgb]) -> float:
    """How many matched steps an ordered palette takes from one level to the next, on average."""
    steps = np.linalg.norm(np.diff(color.lab_from_srgb(palette), axis=0), axis=1)
    return float(steps.mean()) / color_step_lab()


def diameters_for_palette(palette: Sequence[Rgb], smallest_share: float) -> list[float] | None:
    """Sizes that balance a palette, or None where the smallest would fall below `smallest_share`."""
    sizes = diameters(len(palette), palette_factor(palette) * value("salience-balance.balanced_size_factor"))
    return sizes.tolist() if sizes[0] >= smallest_share else None


def guessing_error(levels: int) -> float:
    """The mean distance, in steps, between two levels drawn at random."""
    return (levels**2 - 1) / (3 * levels)
