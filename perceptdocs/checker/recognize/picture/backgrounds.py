"""Backgrounds: the page, and the patches that other things are drawn on."""

from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import Box, box_area, grown, holds
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.ink import (
    FAINT_LEVELS,
    GRAY_LEVELS,
    TWO_PIXELS_AROUND,
    Ink,
    Levels,
    furthest,
)
from perceptdocs.checker.recognize.picture.runs import pixels_of
from perceptdocs.checker.recognize.picture.windows import smallest_in
from perceptdocs.models.arrays import Floats, Mask

_TINT_LEVELS = 32  # from the page: a band that is meant to stay behind is nearer, and a pale series further
# These are shares of the picture.
_SMALLEST_SHARE = 0.001  # a smaller patch is a mark or a key
_GRAY_SHARE = 0.15  # a smaller grey patch, unless it is a tint of the page, is a bar even with a label on it
_BARE_SHARE, _COLORED_SHARE = 0.35, 0.4  # a larger patch is a background with nothing on it; and in any colour
_PLOT_SHARE = 0.1  # a smaller patch of a colour is a mark, whatever lies on it
# These are shares of the patch that have other ink on them: a mark has less.
_INK_ON_TINT, _INK_ON_GRAY = 0.004, 0.01
_MARKS_ON_PLOT = 0.015  # not counting words and rulings, which a bar may have on it
_PLOT_FILL = 0.9  # of its box: the area under a line fills less
_BOX_FILL = 0.2  # of its box: scattered marks of one colour fill less
_CORE_PERCENTILES = (20, 80)  # of a colour's pixels, across and down: its key and its strays lie outside these
_SAMPLE_STEP = 2  # pixels: finer samples would not change which background a colour is on


class Background(NamedTuple):
    paint: Levels
    box: Box
    area: int
    reason: Reason


def find_backgrounds(ink: Ink, solids: list[tuple[Levels, int]], spoken_for: Mask) -> list[Background]:
    """The page first, and then the other backgrounds, from among the flat colours with their areas."""
    height, width = ink.strength.shape
    page, page_area = min(solids, key=lambda solid: furthest(solid[0] - ink.page))
    reason = Reason("It is the colour of most of the picture and of its rim.", find_backgrounds)
    backgrounds = [Background(page, (0.0, 0.0, float(width), float(height)), page_area, reason)]
    for paint, area in solids:
        share, is_tint = area / (height * width), bool(furthest(paint - page) < _TINT_LEVELS)
        is_quiet = is_tint or np.ptp(paint) < GRAY_LEVELS
        if paint is page or share < _SMALLEST_SHARE or not (is_quiet or share > _PLOT_SHARE):
            continue
        own = furthest(ink.ground - paint) <= ink.tolerance
        ys, xs = pixels_of(own)
        if not len(ys) or len(ys) <= _BOX_FILL * (np.ptp(ys) + 1) * (np.ptp(xs) + 1):
            continue
        is_inked = (ink.strength > FAINT_LEVELS) | (spoken_for & (ink.strength > 0))
        is_inked &= smallest_in(own, TWO_PIXELS_AROUND)
        box = (float(xs.min()), float(ys.min()), float(xs.max() + 1), float(ys.max() + 1))
        why = _why_background(share, is_tint, is_inked.sum() / area) if is_quiet or share > _COLORED_SHARE else None
        is_plot = share > _PLOT_SHARE and len(ys) > _PLOT_FILL * box_area(box)
        if not why and is_plot and (is_inked & ~spoken_for).sum() > _MARKS_ON_PLOT * area:
            why = "It is a large rectangle with marks drawn on it, as the ground of a plot is."
        if why:
            backgrounds.append(Background(paint, box, area, Reason(why, _why_background)))
    return backgrounds


def _why_background(share: float, is_tint: bool, inked_share: float) -> str | None:
    """None for a broad patch that is no background."""
    if share > _BARE_SHARE:
        return "Its one colour covers much of the picture."
    if is_tint and inked_share > _INK_ON_TINT:
        return "It is a tint of the page, and other things are drawn on it."
    if share > _GRAY_SHARE and inked_share > _INK_ON_GRAY:
        return "It is large and grey, and other things are drawn on it."
    return None


def ground_of(ink: Ink, paint: Levels, backgrounds: list[Background]) -> Floats:
    """The colour of the largest background that most marks of this paint lie on, or else the page's."""
    page, *others = backgrounds
    if not others:
        return page.paint.astype(float)
    ys, xs = pixels_of(furthest(ink.rgb[::_SAMPLE_STEP, ::_SAMPLE_STEP] - paint) <= ink.tolerance)
    corners = _SAMPLE_STEP * np.percentile([xs, ys], _CORE_PERCENTILES, axis=1) if len(xs) else np.zeros((2, 2))
    left, top, right, bottom = corners.ravel()
    broad = (background for background in others if background.area > _BOX_FILL * box_area(background.box))
    holding = (
        background for background in broad if holds(grown(background.box, _SAMPLE_STEP), (left, top, right, bottom))
    )
    return max(holding, key=lambda background: background.area, default=page).paint.astype(float)
