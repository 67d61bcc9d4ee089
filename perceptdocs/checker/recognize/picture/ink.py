"""A picture as ink on grounds, and the arithmetic of its colours."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from perceptdocs.checker.recognize.picture.windows import largest_in, smallest_in
from perceptdocs.models.arrays import Bytes, Floats, Mask
from perceptdocs.models.color import Rgb

Levels = NDArray[np.int16]
SAME_GROUND_LEVELS = 12  # compression and shading move one ground by less, and another background differs by more
SHADING_LEVELS = 3  # a gradient or a shadow changes by no more from place to place, and an edge does
GRAY_LEVELS = 20  # between a colour's channels: a bluish grey has less, and a pale series more
FAINT_LEVELS = 14  # from its ground: weaker ink may be a shadow or a blend, or else a series that is too faint
_RED_SHIFT, _GREEN_SHIFT = 16, 8  # in a colour that is packed as one number
NEARLY_ZERO = 1e-9  # stands in for zero as a divisor
ONE_PIXEL_AROUND, TWO_PIXELS_AROUND = 3, 5  # sides of squares; smoothing reaches one pixel, and a resized edge two


@dataclass
class Ink:
    rgb: Levels
    ground: Levels
    """What each pixel would be without its ink."""
    strength: Levels
    """How far each pixel is from its ground, in its furthest channel. Smoothed edges between two grounds have none."""
    is_ground: Mask
    noise: int
    """How far compression has moved the levels. Nothing in a picture that was saved exactly."""
    page: Levels
    """The ground that most of the picture and its rim have."""

    @property
    def tolerance(self) -> int:
        """How far two pixels of one colour can differ, when compression has moved them opposite ways."""
        return 2 * self.noise

    def turned(self) -> "Ink":
        rgb, ground = self.rgb.swapaxes(0, 1), self.ground.swapaxes(0, 1)
        return Ink(rgb, ground, self.strength.T, self.is_ground.T, self.noise, self.page)


@dataclass
class Estimate:
    """A colour, from pixels that it may only partly cover."""

    ground: Floats
    step: Floats
    """From the ground to the colour, in levels."""
    leeway: float = 1.0
    """How many times longer the step may really be."""

    @property
    def hue(self) -> Floats:
        """The direction of the step, which smoothing and transparency leave alone."""
        return self.step / max(float(np.linalg.norm(self.step)), NEARLY_ZERO)

    @property
    def chroma(self) -> float:
        """How far apart the colour's channels are, in levels."""
        return float(np.ptp(self.ground + self.step))

    def rgb(self, at_most: bool = False) -> Rgb:
        return as_rgb(self.ground + self.step * min(self.leeway if at_most else 1, room(self.ground, self.step)))


def as_rgb(levels: Floats | Levels) -> Rgb:
    red, green, blue = (np.rint(levels).clip(0, 255) / 255).tolist()
    return red, green, blue


def as_levels(pixels: Bytes) -> Levels:
    """The same pixels with each channel apart in memory, where NumPy is many times faster at it."""
    return pixels.transpose(2, 0, 1).astype(np.int16, order="C").transpose(1, 2, 0)


def room(ground: Floats, step: Floats) -> float:
    """How many times the step fits before its main channel runs out."""
    channel = int(np.abs(step).argmax())
    left = 255 - ground[channel] if step[channel] > 0 else ground[channel]
    return float(left / max(abs(step[channel]), NEARLY_ZERO))


def furthest(steps: Levels) -> Levels:
    """The largest of the channels' sizes. NumPy is slow to reduce so short an axis."""
    sizes = np.abs(steps)
    largest: Levels = np.maximum(np.maximum(sizes[..., 0], sizes[..., 1]), sizes[..., 2])
    return largest


def spread(rgb: Levels, side: int) -> Levels:
    """How much the colour varies in the square around each pixel."""
    return furthest(largest_in(rgb, side) - smallest_in(rgb, side))


def common_colors(rgb: Levels, where: Mask, tolerance: int, most: int, step: int = 1) -> list[tuple[Levels, int]]:
    """The commonest colours first, with their counts. Each takes in the colours within the tolerance."""
    red, green, blue = (rgb[..., channel][where][::step].astype(np.int32) for channel in range(3))
    codes, counts = np.unique(red << _RED_SHIFT | green << _GREEN_SHIFT | blue, return_counts=True)
    levels = (codes[:, None] >> np.array([_RED_SHIFT, _GREEN_SHIFT, 0]) & 255).astype(np.int16)
    found: list[tuple[Levels, int]] = []
    while len(found) < most and counts.any():
        own = furthest(levels - (first := levels[counts.argmax()])) <= tolerance
        found.append((first, int(counts[own].sum())))
        counts[own] = 0
    return sorted(found, key=lambda pair: -pair[1])
