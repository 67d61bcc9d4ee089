"""Signs that a picture's colours stand for something: a legend, or a colour bar."""

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.ink import furthest
from perceptdocs.checker.recognize.picture.kinds.patches import count_unlike
from perceptdocs.checker.recognize.picture.kinds.sketch import (
    ALIGNED_PIXELS,
    EDGE_LEVELS,
    MOST_SHAPES,
    Sketch,
    is_colorful,
    within,
)

_RAMP_ASPECT, _SHORTEST_RAMP = 4, 0.08  # a colour bar is slimmer than a cell, and longer than so much of the picture
_RAMP_LEVELS, _QUARTER_LEVELS = (
    80,
    10,
)  # its colours differ by more than shading does, and in most quarters, but not across
_MOST_STROKES = 0.03  # of a colour bar: its ticks cover less, and the words on a shaded button more
_RAMP_REACH = 3  # times its width: its labels are nearer

_KEY_FILL, _LARGEST_KEY = 0.7, 0.06  # of its box, which a disc covers; and of the long side
_NAME_REACH, _NAME_SLACK = 2, 1 / 3  # times its height: a name starts so near its key, and is so nearly level with it
_KEY_USES = 4  # a colour covers so many times its key's area in a chart, and not in a list with icons


def sign_of_color_bar(sketch: Sketch) -> Reason | None:
    labels = sketch.labels
    for box in sketch.patches.boxes[sketch.rectangles]:
        short, long = sorted((box[2:] - box[:2]).tolist())
        if (
            long < max(_RAMP_ASPECT * short, _SHORTEST_RAMP * sketch.side)
            or within(sketch.strokes, box).mean() > _MOST_STROKES
        ):
            continue
        strip = sketch.rgb[box[1] : box[3], box[0] : box[2]]
        along = strip[:, short // 2] if len(strip) == long else strip[short // 2]
        colors = along[np.linspace(1, long - 2, 5).astype(np.intp)]
        across = strip[long // 2] if len(strip) == long else strip[:, long // 2]
        is_ramp = np.median(furthest(np.diff(colors, axis=0))) >= _QUARTER_LEVELS > furthest(across[1] - across[-2])
        gaps = np.maximum(labels[:, :2] - box[2:], box[:2] - labels[:, 2:]).max(axis=1)
        is_labelled = ((gaps >= 0) & (gaps <= _RAMP_REACH * short)).sum() > 1
        if is_ramp and is_labelled and np.ptp(colors, axis=0).max() >= _RAMP_LEVELS:
            return Reason("It has a colour bar with labels.", sign_of_color_bar)
    return None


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
