"""Photographs: broad areas whose colour changes a little from place to place, and not along one ramp."""

import math
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.recognize.picture.ink import GRAY_LEVELS, Levels, as_levels, common_colors, furthest
from perceptdocs.checker.recognize.picture.kinds.patches import PatchSet, steps_of
from perceptdocs.checker.recognize.picture.windows import largest_in, smallest_in
from perceptdocs.models.arrays import Bytes, Mask

_SAMPLES = 160  # along the side of a square: enough to see grain, and so far apart that an enlarged pixel has few
_FLAT_LEVELS, _PAGE_LEVELS = 2, 8  # compression moves a flat colour by the first, and by the second beside an edge
_SHARP_LEVELS = 60  # between samples: the edge of a mark or a letter makes a larger step than grain does
_MOST_FLAT, _FLAT_COLORS = 0.5, 5  # of a photograph: a page, its cards and its marks cover more with so few colours
_GRAINY, _BLURRED = 0.5, 0.2  # of the samples: a gradient with words has less grain than the first, and bars the second
_NARROWEST_INSET, _FRAME = 5, 2  # samples: a line of text or a curve is narrower, and an inset's frame is nearer
_SMALLEST_INSETS = 0.2  # of the picture, for all together: thumbnails on a page cover less
_LARGEST_INSET = 0.8  # of the picture: a larger one may be a gradient behind a chart
_RECTANGLE_FILL, _CUT_OUT_FILL = 0.9, 0.5  # of its box: a cloud of points fills less than the first, a web the second
_SMALLEST_GRAY_CUT_OUTS = 0.4  # of the picture: a grey cloud of points covers less
_FINE_LEVELS, _COARSE_LEVELS = 6, 24  # colours along a ramp are 4 times as many at the first step as at the second
_RAMP_GROWTH, _SURFACE_GROWTH = 7.5, 11  # a compressed ramp has less than the first, a shaded surface than the second
_EXACT_RAMP_GROWTH, _BUSY_RAMP = 4.5, 0.3  # a tinted photograph has more than the first, a gradient less grain
_RAMP_CHROMA_LEVELS = 40  # between the channels, somewhere along a ramp; a black-and-white photograph has fewer
_USUAL_SHARE = 0.8  # of the samples: the rest may be blends, ripples and labels


class Grain(NamedTuple):
    fills_picture: bool
    """Whether the picture is one photograph."""
    insets: tuple[Box, ...] = ()
    """Photographs that cover much of a page, as shares of its sides. A grey heatmap looks the same."""
    are_cut_out: bool = False
    """Whether the insets are no rectangles. A dense cloud of points may look the same."""
    is_ramp: bool = False
    """Whether a rectangle has grain in the colours of one colourful ramp, as a heatmap does."""
    is_surface: bool = False
    """The same for a body of another shape, which may be a 3-D surface, or glossy clip art."""


def grain_of(image: Bytes) -> Grain:
    step = max(1, round(math.sqrt(image.shape[0] * image.shape[1]) / _SAMPLES))
    rgb = as_levels(image[::step, ::step])
    steps = np.maximum(*steps_of(rgb))
    is_grain = (steps > _FLAT_LEVELS) & (steps <= _SHARP_LEVELS)
    page = np.median(np.concatenate([rgb[0], rgb[-1], rgb[:, 0], rgb[:, -1]]), axis=0).astype(np.int16)
    bodies = PatchSet(largest_in(smallest_in(furthest(rgb - page) > _PAGE_LEVELS, _NARROWEST_INSET), _NARROWEST_INSET))
    for least_fill in (_RECTANGLE_FILL, _CUT_OUT_FILL):
        is_inset = bodies.fills >= least_fill
        insets = bodies.mask(is_inset)
        if insets.mean() < _SMALLEST_INSETS or is_grain[insets].mean() < _BLURRED or _is_flat(rgb, insets):
            continue
        growth, chroma = _variety(rgb[insets])
        is_inset_small = bodies.areas.max() <= _LARGEST_INSET * insets.size
        if growth <= _RAMP_GROWTH and chroma >= _RAMP_CHROMA_LEVELS:
            is_busy = is_grain[insets].mean() >= _BUSY_RAMP and (is_inset_small or growth <= _EXACT_RAMP_GROWTH)
            return Grain(False, is_ramp=bool(is_busy and least_fill == _RECTANGLE_FILL), is_surface=bool(is_busy))
        is_gray = chroma < GRAY_LEVELS and insets.mean() >= _SMALLEST_GRAY_CUT_OUTS
        if is_inset_small and (least_fill == _RECTANGLE_FILL or is_gray or growth >= _SURFACE_GROWTH):
            shares = (bodies.boxes[is_inset] + np.array([-1, -1, 1, 1]) * _FRAME) / np.tile(insets.shape[::-1], 2)
            return Grain(False, tuple(map(tuple, shares.tolist())), least_fill == _CUT_OUT_FILL)
    return Grain(bool(is_grain.mean() >= _GRAINY and not _is_flat(rgb, np.ones_like(is_grain))))


def _is_flat(rgb: Levels, where: Mask) -> bool:
    commonest = common_colors(rgb, where, _FLAT_LEVELS, _FLAT_COLORS)
    return bool(sum(count for _, count in commonest) > _MOST_FLAT * where.sum())


def _variety(colors: Levels) -> tuple[float, float]:
    """How many times more usual colours there are at a fine step than at a coarse one, and how colourful they are."""
    fine, coarse = (_count_usual(colors // levels) for levels in (_FINE_LEVELS, _COARSE_LEVELS))
    return fine / coarse, float(np.quantile(np.ptp(colors, axis=1), _USUAL_SHARE))


def _count_usual(colors: Levels) -> int:
    counts = np.sort(np.unique(colors @ 255 ** np.arange(3), return_counts=True)[1])[::-1]
    return int(np.searchsorted(counts.cumsum(), _USUAL_SHARE * len(colors))) + 1
