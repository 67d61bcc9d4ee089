"""Signs that a picture's colours stand for something: a legend, or a colour bar."""

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.ink import SHADING_LEVELS, Levels, furthest
from perceptdocs.checker.recognize.picture.kinds.axes import evenly_spaced
from perceptdocs.checker.recognize.picture.kinds.patches import count_unlike
from perceptdocs.checker.recognize.picture.kinds.sketch import (
    ALIGNED_PIXELS,
    EDGE_LEVELS,
    MOST_SHAPES,
    Sketch,
    is_colorful,
)
from perceptdocs.models.arrays import Mask, Whole

_RAMP_ASPECT, _SHORTEST_RAMP = 4, 0.08  # a colour bar is slimmer than a cell, and longer than so much of the picture
_QUARTERS = np.linspace(0, 1, 5)
_RAMP_LEVELS, _QUARTER_LEVELS = (
    80,
    10,
)  # its colours differ by more than shading does, and in most quarters, but not across
_EVEN_SHARE = 0.6  # of a colour bar has the colour of its middle, and less of a face
_RAMP_REACH = 3  # times its width, or their height: its labels are nearer

_KEY_FILL, _LARGEST_KEY = 0.7, 0.06  # of its box, which a disc covers; and of the long side
_NAME_REACH, _NAME_SLACK = 2, 1 / 3  # times its height: a name starts so near its key, and is so nearly level with it
_KEY_USES = 4  # a colour covers so many times its key's area in a chart, and not in a list with icons


def sign_of_color_bar(sketch: Sketch) -> Reason | None:
    if any(_is_color_bar(sketch, box) for box in sketch.patches.boxes[sketch.rectangles]) or _has_open_bar(sketch):
        return Reason("It has a colour bar with labels.", sign_of_color_bar)
    return None


def _is_color_bar(sketch: Sketch, box: Whole) -> bool:
    short, long = sorted((box[2:] - box[:2]).tolist())
    if long < max(_RAMP_ASPECT * short, _SHORTEST_RAMP * sketch.side):
        return False
    strip, labels = sketch.rgb[box[1] : box[3], box[0] : box[2]], sketch.labels
    strip = strip if len(strip) == long else strip.swapaxes(0, 1)
    gaps = np.maximum(labels[:, :2] - box[2:], box[:2] - labels[:, 2:]).max(axis=1)
    is_labelled = ((gaps >= 0) & (gaps <= _RAMP_REACH * short)).sum() > 1
    is_even_across = furthest(strip[long // 2, 1] - strip[long // 2, -2]) < _QUARTER_LEVELS
    return bool(is_labelled and is_even_across and _are_ramps(strip[1:-1])[short // 2])


def _has_open_bar(sketch: Sketch) -> bool:
    """A bar with no outline runs into the page where it is white, so it is looked for beside its labels."""
    for axis in evenly_spaced(sketch.labels[:MOST_SHAPES], is_upright=True):
        (left, top, _, bottom), size = axis.box, axis.size
        strip = sketch.rgb[top + size : bottom - size, max(left - _RAMP_REACH * size, 0) : left]
        if len(strip) >= _SHORTEST_RAMP * sketch.side and strip.size:
            is_bare = np.ptp(strip, axis=0).max(axis=1) < _RAMP_LEVELS
            bar = strip[:, _are_ramps(strip)]
            is_broad = bar.shape[1] >= size / 2 and is_bare.any()
            if is_broad and np.quantile(furthest(bar - bar[:, [bar.shape[1] // 2]]), _EVEN_SHARE) <= SHADING_LEVELS:
                return True
    return False


def _are_ramps(strip: Levels) -> Mask:
    """For each column, whether its colour changes smoothly and far."""
    colors = strip[(_QUARTERS * (len(strip) - 1)).astype(np.intp)]
    is_changing = np.median(furthest(np.diff(colors, axis=0)), axis=0) >= _QUARTER_LEVELS
    is_smooth = furthest(np.diff(strip, axis=0)).max(axis=0) <= EDGE_LEVELS
    return np.asarray(is_changing & is_smooth & (np.ptp(colors, axis=0).max(axis=1) >= _RAMP_LEVELS))


def sign_of_legend(sketch: Sketch) -> Reason | None:
    patches, words = sketch.patches, sketch.words
    sides = np.column_stack([patches.widths, patches.heights])
    is_sized = ((sides >= ALIGNED_PIXELS) & (sides <= _LARGEST_KEY * sketch.side)).all(axis=1)
    keys = np.flatnonzero(is_sized & (patches.fills >= _KEY_FILL) & is_colorful(sketch.colors - sketch.ground))
    keys = keys[np.argsort(-patches.areas[keys], kind="stable")[:MOST_SHAPES]]
    (_, tops, rights, bottoms), sizes = patches.boxes[keys].T[..., None], words[:, 3] - words[:, 1]
    is_name = np.abs(tops + bottoms - words[:, 1] - words[:, 3]) / 2 <= _NAME_SLACK * sizes
    is_name &= (np.abs(words[:, 0] - rights) <= _NAME_REACH * sizes) & (words[:, 2] > rights + sizes)
    keys = keys[(is_name & (bottoms - tops >= _NAME_SLACK * sizes)).any(axis=1)]
    is_like = (np.abs(sides[keys, None] - sides[keys]) <= 1).all(axis=2)
    for places in (patches.lefts[keys], patches.tops[keys]):
        for mates in is_like & (np.abs(places[:, None] - places) <= 1):
            colors = sketch.colors[keys[mates]]
            if 1 < len(colors) == count_unlike(colors, EDGE_LEVELS):
                used = [patches.areas[furthest(sketch.colors - color) <= EDGE_LEVELS].sum() for color in colors]
                if np.median(used) >= _KEY_USES * patches.areas[keys[mates]].max():
                    return Reason("It has a legend, whose colours are used elsewhere in it.", sign_of_legend)
    return None
