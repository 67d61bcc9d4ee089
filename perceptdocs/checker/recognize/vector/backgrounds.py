"""Backgrounds: of the page, of a plot, of a legend or of a label."""

import math
from itertools import pairwise

from perceptdocs.checker.model.geometry import Box, box_area, grown, holds, overlap, sides_of, touches
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim, Element, is_gray, over
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, TOUCH_PX
from perceptdocs.checker.recognize.vector.cells import take_for_area
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_FEWEST_STEPS, _GRADIENT_STEP = 8, 0.04  # in RGB: nested shapes that are fewer, or differ more, are contours
_SMALLEST_PX = 12  # smaller shapes are markers or keys
_PAGE_SHARE, _PAGE_GIRTH = 0.9, 0.6  # of the page's area and short side: a frame or a ribbon as large is thinner
_PLOT_SHARE = 0.4  # of the page: a larger plain shape may be a background in any colour, even a series'
_SMALLEST_SHARE = 0.01  # of the page: a smaller shape is a background only of a label or in a legend
_TINT = 1.25  # the contrast ratio with the page of a band that is meant to stay behind
_PALE = 2  # the same for the box behind a label; a darker one is a bar with its value on it
_CROSSING_PX = 2  # a mark that reaches less far into a band only borders on it
_FULL_GIRTH = 0.85  # of its short side: a regular polygon is thicker, and a star or a cross thinner
_LABEL_BOX_EM, _OFF_CENTER_EM = 3, 0.6  # a box that is higher, or further from its label's middle, is a mark
_OFF_TILE = 0.1  # of a tile: the box of a triangular key lies a little above its middle
_LOOKAHEAD = 200  # elements after a shape to search for what lies on it; more would take long


def find_backgrounds(loose: list[Element], in_legend: set[Element], page: Box, page_color: Rgb) -> Claims:
    """Plain shapes that are grey, pale or large, and that other things are drawn on."""
    keyed = {key.paint for key in in_legend if key.kind != "text" and key.size <= LARGEST_MARKER_PX}
    found: Claims = {}
    for place, shape in enumerate(loose):
        if shape.kind not in ("area", "point") or shape.ink_share < 1 or shape.size < _SMALLEST_PX or not shape.paint:
            continue
        share, is_legend = box_area(shape.box) / box_area(page), shape in in_legend
        if share > _PAGE_SHARE and shape.thickness > _PAGE_GIRTH * sides_of(page)[0]:
            found[shape] = Claim("background", Reason("It covers nearly all of the page.", find_backgrounds))
            page_color = over(shape.paint, page_color)
        elif shape.paint not in keyed or share > _PLOT_SHARE or is_legend:
            later = loose[place + 1 : place + _LOOKAHEAD]
            if why := _why_background(shape, share, later, page_color, is_legend):
                found[shape] = Claim("background", Reason(why, _why_background))
    return found | _gradient_steps(loose, found)


def _gradient_steps(loose: list[Element], backgrounds: Claims) -> Claims:
    """Some programs draw a background's gradient as many shapes, each on the last and of nearly its colour."""
    steps: list[Element] = []
    run: list[Element] = []
    for shape in loose:
        if run and _is_next_step(run[-1], shape):
            run.append(shape)
            continue
        steps += run[1:] if len({step.paint for step in run}) >= _FEWEST_STEPS else []
        run = [shape] if shape in backgrounds else []
    why = "It is one of many shapes on a background, each of nearly the last one's colour, as a gradient's steps are."
    return claim(steps, "background", why, _gradient_steps)


def _is_next_step(last: Element, shape: Element) -> bool:
    if shape.kind not in ("area", "point") or not (shape.paint and last.paint) or shape.paint[3] < 1:
        return False
    is_on_last = holds(grown(last.box, TOUCH_PX), overlap(shape.box, shape.item.clip))
    return is_on_last and math.dist(shape.paint, last.paint) < _GRADIENT_STEP


def find_tiles(loose: list[Element]) -> Claims:
    """The grey tile behind a legend key, as ggplot2 draws it, and the key on it."""
    tiles, keys = [], []
    for tile, key in pairwise(loose):
        is_tile = tile.form == "square" and tile.kind == "point" and tile.size > _SMALLEST_PX and tile.is_gray
        if is_tile and key.kind != "text" and math.dist(tile.center, key.center) < _OFF_TILE * tile.size:
            take_for_area(tile, Reason("It is the tile behind a legend's key.", find_tiles))
            tiles.append(tile)
            keys.append(key)
    found = claim(keys, "legend", "It sits in the middle of a small grey tile, as ggplot2's keys do.", find_tiles)
    return found | claim(tiles, "background", "It is a small grey square with a key in its middle.", find_tiles)


def _why_background(shape: Element, share: float, later: list[Element], page_color: Rgb, is_legend: bool) -> str | None:
    """None for a shape that is no background. `later` are drawn after it, and `share` is its share of the page."""
    assert shape.paint
    shown, is_small = over(shape.paint, page_color), share < _SMALLEST_SHARE
    if (is_small and shape.kind == "point") or not _is_plain(shape):
        return None
    contrast = color.wcag_ratio(shown, page_color)
    if share > _PLOT_SHARE:
        look = f"covers over {_PLOT_SHARE:.0%} of the page (_PLOT_SHARE)"
    elif contrast < _TINT:
        look = f"has a contrast under {_TINT}:1 with the page (_TINT)"
    elif is_gray(shown):
        look = "is grey"
    else:
        return None
    held = [other for other in later if holds(grown(shape.box, TOUCH_PX), other.box)]
    if is_gray(shown) and contrast < _PALE and any(_frames(shape, other) for other in held if other.kind == "text"):
        return "It is a pale grey box that fits around a label."
    if is_small and not is_legend:
        return None
    if any(other.kind != "text" or is_legend for other in held):
        return f"It is a plain shape that {look}, and something that is drawn after it lies within it."
    inner = grown(shape.box, -_CROSSING_PX)
    if contrast < _TINT and any(other.kind != "text" and touches(inner, other.box) for other in later):
        return f"It is a plain shape that {look}, and something that is drawn after it crosses it."
    return None


def _is_plain(shape: Element) -> bool:
    """Whether it is a rectangle, even with round corners; a disc; or a regular polygon."""
    is_full = shape.thickness >= _FULL_GIRTH * sides_of(shape.box)[0]
    return shape.form in ("square", "circle") or (is_full and str(shape.form).startswith("even"))


def _frames(box: Element, text: Element) -> bool:
    return box.thickness < _LABEL_BOX_EM * text.size and math.dist(box.center, text.center) < _OFF_CENTER_EM * text.size
