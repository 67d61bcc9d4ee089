"""Splits a picture into grounds, which are broad patches of one colour, and the thin ink that lies on them."""

import numpy as np

from perceptdocs.checker.recognize.picture.filling import nearest_in
from perceptdocs.checker.recognize.picture.ink import (
    ONE_PIXEL_AROUND,
    SHADING_LEVELS,
    Ink,
    Levels,
    as_levels,
    common_colors,
    furthest,
    spread,
)
from perceptdocs.checker.recognize.picture.runs import flooded
from perceptdocs.checker.recognize.picture.windows import largest_in, smallest_in
from perceptdocs.models.arrays import Bytes, Mask

_NARROWEST_PIXELS, _NARROWEST_SHARE = 7, 1 / 130  # of the long side: a narrower patch is a stroke, and so is ink
_CORNER_REACH = 3  # times that width: a ground goes on into corners and between letters as far as this
_MOST_GROUNDS = 10  # each takes a pass over the picture
_SAMPLE_STEP = 3  # one pixel in so many is enough to rank the grounds
_MAIN_SHARE = 0.1  # of the picture: a ground with more is the page or a background, where a faint series could lie

_NOISE_LEVELS = 6  # a JPEG of usual quality moves a flat colour by no more
_EDGE_LEVELS = 40  # between neighbours: a smaller step is too weak to leave ripples
_RIPPLE_SIDE_PIXELS = 9  # the square around an edge in which its ripples are looked for
_RIPPLED_SHARE = 0.3  # of the pixels beside edges: smoothing alone leaves fewer with small steps
_RINGING, _RINGING_SIDE_PIXELS = 0.14, 11  # of an edge's height: weaker ink within a JPEG block of it is its ripple
_ECHO, _ECHO_SIDE_PIXELS = 14, 7  # resizing leaves echoes beside a line that are over so many times fainter


def separate(pixels: Bytes, is_lossy: bool) -> Ink | None:
    """None for a picture with no broad patches."""
    rgb = as_levels(pixels)
    side = max(_NARROWEST_PIXELS, round(max(pixels.shape) * _NARROWEST_SHARE)) | 1
    noise, varies = _NOISE_LEVELS * (is_lossy or _is_noisy(rgb)), spread(rgb, side)
    main = common_colors(rgb, varies <= noise, noise, _MOST_GROUNDS, _SAMPLE_STEP)
    shares = [_SAMPLE_STEP * count / varies.size for _, count in main]
    gaps = [furthest(rgb - paint) for paint, _ in main]
    # A gradient is a ground too. But close to a main colour, the least difference may be a series that is too faint.
    is_shading = varies <= SHADING_LEVELS
    for gap, share in zip(gaps, shares, strict=True):
        is_shading &= gap > SHADING_LEVELS if share > _MAIN_SHARE else True
    cores = (varies <= noise) | is_shading
    if not cores.any():
        return None
    is_ground = cores.copy()
    for gap in gaps:
        if (own := cores & (gap <= noise)).any():
            is_ground |= flooded(own, (gap <= noise) & largest_in(own, _CORNER_REACH * side))
    planes = rgb.transpose(2, 0, 1).copy()
    for gap, (paint, _) in zip(gaps[::-1], main[::-1], strict=True) if noise else ():
        np.copyto(planes, paint[:, None, None], where=gap <= noise)
    _paint_out_ink(planes, is_ground)
    ground = planes.transpose(1, 2, 0)
    rim = np.concatenate([ground[0], ground[-1], ground[:, 0], ground[:, -1]])
    on_rim = [(furthest(rim - paint) <= 2 * noise).mean() for paint, _ in main]
    page = main[int(np.add(on_rim, shares).argmax())][0] if main else ground[0, 0]
    return Ink(rgb, ground, _strength(rgb, ground, noise), is_ground, noise, page)


def _paint_out_ink(planes: Levels, is_ground: Mask) -> None:
    """Gives each pixel the colour of the nearest that is ground. Many charts have only one ground."""
    first = planes.reshape(3, -1)[:, is_ground.argmax(), None, None].copy()
    if not ((planes != first).any(axis=0) & is_ground).any():
        planes[:] = first
        return
    inked, sources = np.flatnonzero(~is_ground), nearest_in(is_ground)
    for plane in planes.reshape(3, -1):
        plane[inked] = plane[sources]


def _strength(rgb: Levels, ground: Levels, noise: int) -> Levels:
    low, high = smallest_in(ground, ONE_PIXEL_AROUND), largest_in(ground, ONE_PIXEL_AROUND)
    strength = furthest(rgb - np.minimum(np.maximum(rgb, low), high))
    if noise:
        edges = largest_in(spread(rgb, ONE_PIXEL_AROUND), _RINGING_SIDE_PIXELS)
        strength[strength <= noise + _RINGING * edges] = 0
    else:
        strength[strength * _ECHO < largest_in(strength, _ECHO_SIDE_PIXELS)] = 0
    return strength


def _is_noisy(rgb: Levels) -> bool:
    """Whether small ripples surround a picture's edges, whatever its format says: a PNG may have been a JPEG."""
    steps = np.maximum(furthest(np.diff(rgb, axis=1))[1:], furthest(np.diff(rgb, axis=0))[:, 1:])
    edges = steps > _EDGE_LEVELS
    beside = largest_in(edges, _RIPPLE_SIDE_PIXELS) & ~largest_in(edges, ONE_PIXEL_AROUND)
    weak = steps[beside] if beside.any() else steps
    return bool(((weak > 0) & (weak <= _NOISE_LEVELS)).mean() > _RIPPLED_SHARE)
