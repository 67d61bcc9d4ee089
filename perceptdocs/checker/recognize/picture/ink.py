"""Splits a picture into grounds, which are broad patches of one colour, and the thin ink that lies on them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from perceptdocs.checker.recognize.picture.filling import nearest_in
from perceptdocs.checker.recognize.picture.runs import flooded
from perceptdocs.checker.recognize.picture.windows import largest_in, smallest_in
from perceptdocs.models.arrays import Bytes, Floats, Mask
from perceptdocs.models.color import Rgb

Levels = NDArray[np.int16]
_NOISE, _SHADING = 6, 3  # levels of 255
_RINGING = 0.14  # of an edge's height, as far as a JPEG block reaches
_ECHO = 14  # times fainter
_MOST_GROUNDS = 10


@dataclass
class Ink:
    rgb: Levels
    ground: Levels
    """What each pixel would be without its ink."""
    strength: Levels
    """How far it is from that, in its furthest channel. Smoothed edges between two grounds have none."""
    is_ground: Mask
    noise: int
    """How far compression has moved the levels. Nothing in a picture that was saved exactly."""
    page: Levels
    """The ground that most of the picture and its rim have."""

    def turned(self) -> "Ink":
        return Ink(
            self.rgb.swapaxes(0, 1),
            self.ground.swapaxes(0, 1),
            self.strength.T,
            self.is_ground.T,
            self.noise,
            self.page,
        )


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
        return self.step / max(float(np.linalg.norm(self.step)), 1e-9)

    def rgb(self, at_most: bool = False) -> Rgb:
        return as_rgb(self.ground + self.step * min(self.leeway if at_most else 1, room(self.ground, self.step)))


def as_rgb(levels: Floats | Levels) -> Rgb:
    red, green, blue = (np.rint(levels).clip(0, 255) / 255).tolist()
    return red, green, blue


def room(ground: Floats, step: Floats) -> float:
    """How many times the step fits before its main channel runs out."""
    channel = int(np.abs(step).argmax())
    return float((255 - ground[channel] if step[channel] > 0 else ground[channel]) / max(abs(step[channel]), 1e-6))


def furthest(steps: Levels) -> Levels:
    """The largest of the channels' sizes. NumPy is slow to reduce so short an axis."""
    sizes = np.abs(steps)
    largest: Levels = np.maximum(np.maximum(sizes[..., 0], sizes[..., 1]), sizes[..., 2])
    return largest


def spread(rgb: Levels, side: int) -> Levels:
    return furthest(largest_in(rgb, side) - smallest_in(rgb, side))


def common_colors(rgb: Levels, where: Mask, tolerance: int, most: int, step: int = 1) -> list[tuple[Levels, int]]:
    """With their counts, commonest first. Each takes in those within the tolerance."""
    red, green, blue = (rgb[..., channel][where][::step].astype(np.int32) for channel in range(3))
    codes, counts = np.unique(red << 16 | green << 8 | blue, return_counts=True)
    levels = (codes[:, None] >> np.array([16, 8, 0]) & 255).astype(np.int16)
    found: list[tuple[Levels, int]] = []
    while len(found) < most and counts.any():
        own = furthest(levels - (first := levels[counts.argmax()])) <= tolerance
        found.append((first, int(counts[own].sum())))
        counts[own] = 0
    return sorted(found, key=lambda pair: -pair[1])


def separate(pixels: Bytes, is_lossy: bool) -> Ink | None:
    """None if it has no broad patches."""
    # Each channel lies apart in memory, where NumPy is many times faster at it.
    rgb = pixels.transpose(2, 0, 1).astype(np.int16, order="C").transpose(1, 2, 0)
    side = max(7, round(max(pixels.shape) / 130)) | 1
    noise, varies = _NOISE * (is_lossy or _is_noisy(rgb)), spread(rgb, side)
    is_ground = varies <= noise
    main = common_colors(rgb, is_ground, noise, _MOST_GROUNDS, step=3)
    gaps = [furthest(rgb - paint) for paint, _ in main]
    # A gradient is a ground too. But close to a main colour, the least difference may be a series that is too faint.
    is_shading = varies <= _SHADING
    for gap, (_, count) in zip(gaps, main, strict=True):
        is_shading &= gap > _SHADING if 3 * count > 0.1 * gap.size else True
    cores = is_ground | is_shading
    if not cores.any():
        return None
    is_ground = cores.copy()
    for gap in gaps:
        if (own := cores & (gap <= noise)).any():
            is_ground |= flooded(own, (gap <= noise) & largest_in(own, 3 * side))
    planes = rgb.transpose(2, 0, 1).copy()
    for gap, (paint, _) in zip(gaps[::-1], main[::-1], strict=True) if noise else ():
        np.copyto(planes, paint[:, None, None], where=gap <= noise)
    ground = _nearest(planes, is_ground).transpose(1, 2, 0)
    low, high = smallest_in(ground, 3), largest_in(ground, 3)
    strength = furthest(rgb - np.minimum(np.maximum(rgb, low), high))
    if noise:
        strength[strength <= noise + _RINGING * largest_in(spread(rgb, 3), 11)] = 0
    else:  # resizing leaves faint echoes beside each line
        strength[strength * _ECHO < largest_in(strength, 7)] = 0
    rim = np.concatenate([ground[0], ground[-1], ground[:, 0], ground[:, -1]])
    shares = [(furthest(rim - paint) <= 2 * noise).mean() + 3 * count / strength.size for paint, count in main]
    return Ink(rgb, ground, strength, is_ground, noise, main[int(np.argmax(shares))][0] if main else ground[0, 0])


def _nearest(planes: Levels, is_ground: Mask) -> Levels:
    """For each pixel, the colour of the nearest that is ground. Many charts have only one."""
    first = planes.reshape(3, -1)[:, is_ground.argmax(), None, None]
    if not ((planes != first).any(axis=0) & is_ground).any():
        return np.broadcast_to(first, planes.shape).copy()
    inked, sources = np.flatnonzero(~is_ground), nearest_in(is_ground)
    for plane in planes.reshape(3, -1):
        plane[inked] = plane[sources]
    return planes


def _is_noisy(rgb: Levels) -> bool:
    """Whether small ripples surround its edges, whatever its format says: a PNG may have been a JPEG."""
    steps = np.maximum(furthest(np.diff(rgb, axis=1))[1:], furthest(np.diff(rgb, axis=0))[:, 1:])
    edges = steps > 40
    beside = largest_in(edges, 9) & ~largest_in(edges, 3)
    weak = steps[beside] if beside.any() else steps
    return bool(((weak > 0) & (weak <= _NOISE)).mean() > 0.3)
