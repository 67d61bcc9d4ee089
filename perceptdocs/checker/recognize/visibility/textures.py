"""The colours of gradients, patterns and images, from their pixels."""

import math
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from perceptdocs.checker.model.drawing import Texture
from perceptdocs.checker.model.geometry import along, around, overlap
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import MOST_CATEGORIES, Element
from perceptdocs.checker.recognize.ramps import chained
from perceptdocs.checker.recognize.visibility.renderings import Renderings
from perceptdocs.models.color import Rgb

_MOST_RENDERINGS = 8  # with more textures than this, several share one
_INKED_SHARE = 0.6  # of a texture's greatest alpha: paler pixels are its smoothed edges
_STRONG_RANK = 0.9  # among a line's or a pattern's pixels; the very strongest may be a speck
_BAR_SAMPLES = 256  # along a colour bar
_BAR_INSET_PX = 1.5  # of a rendering: pixels nearer a bar's ends are smoothed
_ON_SCALE = 0.06  # how far smoothing may move a colour from its bar
_LEAST_ON_SCALE = 0.8  # of a layer's colours: the rest may stand for missing values
_MOST_COLORS_TRIED = 500  # more would take long
_SAMPLED_ROWS = 32  # of an image, and as many columns
_LEAST_COVER = 0.5  # of its box: an image with less ink is an overlay
_OPAQUE_SHARE = 0.9  # of an image's greatest alpha: paler pixels are its smoothed edges
_MOST_ONE_COLOR = 0.6  # a picture of a whole chart has more of its background
_SMALLEST_CELL_PX = 8  # in a smooth field, like colours gather in patches at least so large


def find_paints(renderings: Renderings, elements: list[Element]) -> None:
    """Gives each gradient and pattern one colour: the strongest along a line, and the middle one elsewhere."""
    users: dict[tuple[Texture, str], list[Element]] = defaultdict(list)
    for element in elements:
        if (texture := element.texture) and texture.kind in ("gradient", "pattern"):
            users[texture, element.kind].append(element)
    models = [max(found, key=lambda element: element.size) for found in users.values()]
    for batch in (models[start::_MOST_RENDERINGS] for start in range(min(len(models), _MOST_RENDERINGS))):
        image = renderings.render({model.index for model in batch})
        for model in batch:
            assert model.texture
            inked = image[renderings.window(model.box)].reshape(-1, 4)
            inked = inked[inked[:, 3] > _INKED_SHARE * inked[:, 3].max()] / 255
            if not len(inked):
                continue
            order = (np.linalg.norm(inked[:, :3] - renderings.page_color, axis=1) * inked[:, 3]).argsort()
            is_pattern = model.texture.kind == "pattern"
            rank = int(len(order) * _STRONG_RANK) if model.kind == "line" or is_pattern else len(order) // 2
            red, green, blue, alpha = inked[order[rank]].tolist()
            for element in users[model.texture, model.kind]:
                element.paint = (red, green, blue, alpha)
                element.form = model.texture if is_pattern else element.form


def colors_along(renderings: Renderings, bar: list[Element]) -> list[Rgb]:
    """The colours of a colour bar, from its left or its bottom."""
    left, top, right, bottom = around([bar[0].box, bar[-1].box])
    x, y, inset = (left + right) / 2, (top + bottom) / 2, _BAR_INSET_PX / renderings.zoom
    is_level = right - left > bottom - top
    ends = [(left + inset, y), (right - inset, y)] if is_level else [(x, bottom - inset), (x, top + inset)]
    image = renderings.render({step.index for step in bar})
    found = np.array([image[y, x] for x, y in map(renderings.pixel, along(ends, _BAR_SAMPLES))]) / 255
    # Gaps between its steps have no colour.
    return [(red, green, blue) for red, green, blue, _ in found[found[:, 3] >= found[:, 3].max() / 2].tolist()]


def lies_on(paints: list[Rgb], bar: list[Rgb]) -> bool:
    tried = np.array(paints[:: len(paints) // _MOST_COLORS_TRIED + 1])
    gaps = np.linalg.norm(tried[:, None] - np.array(bar), axis=2).min(axis=1)
    return bool((gaps < _ON_SCALE).mean() >= _LEAST_ON_SCALE)


def cells_of(renderings: Renderings, picture: Element, bars: list[list[Rgb]]) -> list[Element]:
    """An image whose colours come from one scale is a heatmap, with a cell for each colour. Others have none."""
    image = renderings.render({picture.index})[renderings.window(overlap(picture.box, picture.item.clip))][1:-1, 1:-1]
    if not image.size or (image[..., 3] > 0).mean() < _LEAST_COVER:
        return []
    sample = image[:: len(image) // _SAMPLED_ROWS + 1, :: image.shape[1] // _SAMPLED_ROWS + 1].reshape(-1, 4)
    counts = Counter(map(tuple, sample[sample[:, 3] > _OPAQUE_SHARE * sample[:, 3].max(), :3].tolist()))
    paints = [(red / 255, green / 255, blue / 255) for red, green, blue in counts]
    is_field = max(counts.values(), default=0) < _MOST_ONE_COLOR * len(sample)
    is_blocky = np.diff(image, axis=0).any(axis=(1, 2)).mean() < 1 / _SMALLEST_CELL_PX
    is_mapped = len(paints) > 1 and (
        (is_blocky and len(paints) <= MOST_CATEGORIES) or ((is_field or is_blocky) and chained(paints))
    )
    if not paints or not (is_mapped or any(lies_on(paints, bar) for bar in bars)):
        return []
    changes = np.diff(image[:, :, :3], axis=1).any(axis=2).mean()
    run = 1 / changes / renderings.zoom if changes else math.inf
    side = min(max(run, _SMALLEST_CELL_PX), math.sqrt(image[..., 0].size) / renderings.zoom)
    reason = Reason("It is one colour of an image whose colours come from one scale, as a heatmap's do.", cells_of)
    return [replace(picture, kind_reason=reason, paint=(*paint, 1.0), size=side, thickness=side) for paint in paints]
