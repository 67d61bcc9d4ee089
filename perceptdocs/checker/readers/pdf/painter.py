"""Renders a PDF's page, or some of what is drawn on it."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
import pypdfium2
from pypdfium2 import raw

from perceptdocs.checker.model.drawing import Item, Patches
from perceptdocs.checker.model.geometry import Box, Outline, Point, center_of, encloses, shifted
from perceptdocs.checker.model.sizing import PX_PER_POINT
from perceptdocs.models.arrays import Bytes, Floats
from perceptdocs.models.color import Rgb

_LARGEST_OPACITY_PX = 1000  # enough to tell whether each item shows; a poster at full size would be slow
_FLAGS = raw.FPDF_REVERSE_BYTE_ORDER | raw.FPDF_RENDER_LIMITEDIMAGECACHE
_SHARP = raw.FPDF_RENDER_NO_SMOOTHIMAGE
_CLEAR, _BLACK, _PAPER = bytes(4), bytes((0, 0, 0, 255)), bytes((255, 255, 255, 255))


@dataclass(slots=True, eq=False)
class Drawn:
    """An item, with what it takes to render it again."""

    item: Item
    objects: list[int]
    """The numbers of the objects that draw it, and of the forms around them. The paper has none."""
    clips: tuple[Outline, ...] = ()
    """The clips that are not upright rectangles."""
    pixels: tuple[int, int] = (0, 0)
    """A picture's pixels, across and down the page."""


class PdfPainter:
    def __init__(self, page: pypdfium2.PdfPage) -> None:
        self.page = page
        self._objects: list[Any] = []
        self._active: set[int] = set()
        self._last: tuple[tuple[list[Drawn], Box, float], Bytes] | None = None

    def register(self, handle: Any) -> int:
        self._active.add(number := len(self._objects))
        self._objects.append(handle)
        return number

    def scale_of(self, number: int) -> float:
        raw.FPDFPageObj_GetMatrix(self._objects[number], matrix := raw.FS_MATRIX())
        return math.sqrt(abs(matrix.a * matrix.d - matrix.b * matrix.c))

    def has_transparency(self, drawn: Iterable[Drawn]) -> bool:
        """Whether any has an opacity, a soft mask or a blend mode."""
        return any(raw.FPDFPageObj_HasTransparency(self._objects[n]) for entry in drawn for n in entry.objects)

    def _activate(self, objects: set[int]) -> None:
        for number in self._active ^ objects:
            raw.FPDFPageObj_SetIsActive(self._objects[number], number in objects)
        self._active = objects

    def _paint(self, box: Box, across: float, down: float, ground: bytes, flags: int = 0) -> Bytes:
        width, height = max(1, round((box[2] - box[0]) * across)), max(1, round((box[3] - box[1]) * down))
        rows = np.full((height, width, 1), np.frombuffer(ground, np.uint32)[0]).view(np.uint8)
        bitmap = raw.FPDFBitmap_CreateEx(width, height, raw.FPDFBitmap_BGRA, rows.ctypes.data, 4 * width)
        matrix = raw.FS_MATRIX(across * PX_PER_POINT, 0, 0, down * PX_PER_POINT, -box[0] * across, -box[1] * down)
        raw.FPDF_RenderPageBitmapWithMatrix(
            bitmap, self.page, matrix, raw.FS_RECTF(0, 0, width, height), _FLAGS | flags
        )
        raw.FPDFBitmap_Destroy(bitmap)
        return rows

    def alone(self, drawn: Iterable[Drawn], box: Box, across: float, down: float) -> Bytes:
        """Only these items, as rows of RGBA. Pictures are not smoothed, as that would make up colours."""
        lists = [entry.objects for entry in drawn]
        self._activate({number for objects in lists for number in objects})
        return self._paint(box, across, down, _CLEAR if all(lists) else _PAPER, _SHARP)

    def picture(self, box: Box, across: float, down: float, only: Sequence[Drawn] | None = None) -> Bytes:
        if only is not None:
            return self.alone(only, box, across, down)
        self._activate(set(range(len(self._objects))))
        return self._paint(box, across, down, _CLEAR)

    def render(
        self, drawn: Sequence[Drawn], corner: Point, indices: Collection[int], patches: Patches, frame: Box, zoom: float
    ) -> Bytes:
        """Nothing can be put inside a form, so a patch is worked out from a rendering of what lies above it.

        The frame and the patches are measured from the corner.
        """
        order, box = sorted(indices), shifted(frame, *corner)
        # The same items are asked for first without patches, and then with them.
        chosen = ([drawn[index] for index in order], box, zoom)
        if self._last is None or self._last[0] != chosen:
            self._last = chosen, self.alone(chosen[0], box, zoom, zoom)
        if not patches:
            return self._last[1]
        rows, self._last = self._last[1], None  # patched in place, since a copy takes as long as a rendering
        by_depth: dict[int, list[tuple[int, int, float, Rgb]]] = defaultdict(list)
        for index, own in patches.items():
            for place, paint in own:
                x, y = center_of(shifted(place, -frame[0], -frame[1]))
                if x * zoom < rows.shape[1] and all(
                    encloses(clip, (x + box[0], y + box[1])) for clip in drawn[index].clips
                ):
                    by_depth[bisect_right(order, index)].append(
                        (int(x * zoom), int(y * zoom), drawn[index].item.veil, paint)
                    )
        boxes = np.array([drawn[index].item.box for index in order]).reshape(-1, 4)
        boxes += np.array([drawn[index].item.stroke_width + 1 / zoom for index in order])[:, None] * [-1, -1, 1, 1]
        for depth, found in by_depth.items():
            xs, ys, veils, paints = (np.array(column) for column in zip(*found, strict=True))
            places = np.column_stack([box[0] + (xs + 0.5) / zoom, box[1] + (ys + 0.5) / zoom])
            over = [drawn[index] for index in order[depth:]]
            solid = self._over(paints, over, boxes[depth:], places, zoom)
            rows[ys, xs] = _patched(rows[ys, xs], solid, veils[:, None])
        return rows

    def _over(self, paints: Floats, drawn: Sequence[Drawn], boxes: Floats, places: Floats, zoom: float) -> Floats:
        """The pixels with these centres, with the items drawn over their paints. Only as much is rendered as both they
        and the items reach.
        """
        found = paints.astype(float)
        reach = 0.5 / zoom
        is_near = ((boxes[:, :2] <= places.max(axis=0) + reach) & (boxes[:, 2:] >= places.min(axis=0) - reach)).all(1)
        low, high = boxes[is_near, :2].min(axis=0, initial=np.inf), boxes[is_near, 2:].max(axis=0, initial=-np.inf)
        if (is_under := ((places >= low - reach) & (places <= high + reach)).all(axis=1)).any():
            (left, top), (right, bottom) = places[is_under].min(axis=0) - reach, places[is_under].max(axis=0) + reach
            near, box = [*compress(drawn, is_near)], (left, top, right, bottom)
            xs, ys = ((places[is_under] - (left, top)) * zoom).astype(int).T
            above = self.alone(near, box, zoom, zoom)[ys, xs] / 255
            on_black, through = above[:, :3] * above[:, 3:], 1 - above[:, 3:]
            # What a blend mode lets through, as a highlighter's does, shows only on a ground.
            if self.has_transparency(near):
                on_black, on_white = (
                    self._paint(box, zoom, zoom, g, _SHARP)[ys, xs, :3] / 255 for g in (_BLACK, _PAPER)
                )
                through = on_white - on_black
            found[is_under] = on_black + through * found[is_under]
        return found

    def opacity(self, drawn: Sequence[Drawn], box: Box) -> tuple[Bytes, float]:
        """The alpha of these items alone, and the zoom that it is at."""
        zoom = min(1, _LARGEST_OPACITY_PX / max(box[2] - box[0], box[3] - box[1], 1))
        box = (box[0], box[1], box[0] + math.ceil(box[2] - box[0]), box[1] + math.ceil(box[3] - box[1]))
        return self.alone(drawn, box, zoom, zoom)[..., 3], zoom


def _patched(plain: Bytes, solid: Floats, veils: Floats) -> Bytes:
    plain_alpha = plain[:, 3:] / 255
    alpha = veils + (1 - veils) * plain_alpha
    mixed = (255 * veils * solid + (1 - veils) * plain[:, :3] * plain_alpha) / np.maximum(alpha, 1e-9)
    return np.asarray(np.rint(np.hstack([mixed, 255 * alpha])), dtype=np.uint8)
