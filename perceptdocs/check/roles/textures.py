"""The colours of gradients, patterns and images, from their pixels."""

import math
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from perceptdocs.check.geometry import along, overlap
from perceptdocs.check.readers.drawing import Texture
from perceptdocs.check.roles.canvas import Canvas
from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.ramps import chained
from perceptdocs.check.roles.scene import MOST_CATEGORIES
from perceptdocs.models.color import Rgb

_MOST_RENDERINGS = 8
_ROWS, _BAR_SAMPLES = 32, 256
_ON_SCALE = 0.06  # how far smoothing may move a colour from its bar
_SMALLEST_CELL_PX = 8  # in a smooth field, like colours gather in patches at least so large


def find_paints(canvas: Canvas, pieces: list[Piece]) -> None:
    """Gives each gradient and pattern one colour: the strongest along a line, and the middle one elsewhere."""
    users: dict[tuple[Texture, str], list[Piece]] = defaultdict(list)
    for piece in pieces:
        if (texture := piece.texture) and texture.kind in ("gradient", "pattern"):
            users[texture, piece.kind].append(piece)
    models = [max(found, key=lambda piece: piece.element.size) for found in users.values()]
    for batch in (models[start::_MOST_RENDERINGS] for start in range(min(len(models), _MOST_RENDERINGS))):
        image = canvas.render({piece.index for piece in batch})
        for model in batch:
            assert model.texture
            inked = image[canvas.window(model.element.box)].reshape(-1, 4)
            inked = inked[inked[:, 3] > 0.6 * inked[:, 3].max()] / 255
            if not len(inked):
                continue
            order = (np.linalg.norm(inked[:, :3] - canvas.page, axis=1) * inked[:, 3]).argsort()
            is_pattern = model.texture.kind == "pattern"
            red, green, blue, alpha = inked[
                order[int(len(order) * (0.9 if model.kind == "line" or is_pattern else 0.5))]
            ].tolist()
            for piece in users[model.texture, model.kind]:
                piece.element.paint = (red, green, blue, alpha)
                piece.element.form = model.texture if is_pattern else piece.element.form


def colors_along(canvas: Canvas, bar: list[Piece]) -> list[Rgb]:
    """Those of a colour bar, from its left or its bottom."""
    first, last = bar[0].element.box, bar[-1].element.box
    left, top, right, bottom = (*map(min, first[:2], last[:2]), *map(max, first[2:], last[2:]))
    x, y, inset = (left + right) / 2, (top + bottom) / 2, 1.5 / canvas.zoom
    ends = (
        [(left + inset, y), (right - inset, y)]
        if right - left > bottom - top
        else [(x, bottom - inset), (x, top + inset)]
    )
    image = canvas.render({piece.index for piece in bar})
    pixels = [canvas.pixel(point) for point in along(ends, _BAR_SAMPLES)]
    found = np.array([image[y, x] for x, y in pixels]) / 255
    # Gaps between its steps have no colour.
    return [(red, green, blue) for red, green, blue, _ in found[found[:, 3] >= found[:, 3].max() / 2].tolist()]


def lies_on(paints: list[Rgb], bar: list[Rgb]) -> bool:
    gaps = np.linalg.norm(np.array(paints[:: len(paints) // 500 + 1])[:, None] - np.array(bar), axis=2).min(axis=1)
    return bool((gaps < _ON_SCALE).mean() >= 0.8)


def cells_of(canvas: Canvas, picture: Piece, bars: list[list[Rgb]]) -> list[Piece]:
    """An image whose colours come from one scale is a heatmap, with a cell for each colour. Others have none."""
    image = canvas.render({picture.index})[canvas.window(overlap(picture.element.box, picture.item.clip))][1:-1, 1:-1]
    if not image.size or (image[..., 3] > 0).mean() < 0.5:
        return []
    sample = image[:: len(image) // _ROWS + 1, :: image.shape[1] // _ROWS + 1].reshape(-1, 4)
    counts = Counter(map(tuple, sample[sample[:, 3] > 0.9 * sample[:, 3].max(), :3].tolist()))
    paints = [(red / 255, green / 255, blue / 255) for red, green, blue in counts]
    # A picture of a whole chart is mostly background.
    is_field = max(counts.values(), default=0) < 0.6 * len(sample)
    is_blocky = np.diff(image, axis=0).any(axis=(1, 2)).mean() < 1 / _SMALLEST_CELL_PX
    is_mapped = len(paints) > 1 and (
        (is_blocky and len(paints) <= MOST_CATEGORIES) or ((is_field or is_blocky) and chained(paints))
    )
    if not paints or not (is_mapped or any(lies_on(paints, bar) for bar in bars)):
        return []
    changes = np.diff(image[:, :, :3], axis=1).any(axis=2).mean()
    side = min(
        max(1 / max(changes, 1e-9) / canvas.zoom, _SMALLEST_CELL_PX), math.sqrt(image[..., 0].size) / canvas.zoom
    )
    cells = (replace(picture.element, paint=(*paint, 1.0), size=side, thickness=side) for paint in paints)
    return [replace(picture, element=cell) for cell in cells]
