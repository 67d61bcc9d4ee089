"""Reads colours off renderings of some of a drawing's items."""

import math
from collections.abc import Sequence

import numpy as np

from perceptdocs.checker.model.drawing import Item, Patches, Shape, Texture
from perceptdocs.checker.model.geometry import Box, Point, grown, holds, overlap, rectangle_of, scaled, shifted
from perceptdocs.checker.recognize.unit import UnitDrawing
from perceptdocs.models.arrays import Bytes, Floats
from perceptdocs.models.color import BLACK, WHITE, Rgb, Rgba

_SMALLEST_PX, _LARGEST_PX = 200, 1400  # of a rendering's long side: fewer would blur marks, and more take long
_CELL_PX = 8  # of the lookup for items near some pixels
_PHASE = 0.25  # of a pixel: the chart's corner is then on neither the edge nor the middle of one
_SMOOTHING_PX = 2  # an item colours no pixel further from it
_EDGE_SLACK_PX = 1e-6  # a background that falls short of the page by less was only rounded
Pixel = tuple[int, int]


class Renderings:
    def __init__(self, drawing: UnitDrawing) -> None:
        self.drawing, self.items, self.page, self.page_color = drawing, drawing.items, drawing.page, drawing.page_color
        left, top, right, bottom = self.page
        side = max(right - left, bottom - top)
        self.zoom = min(max(side, _SMALLEST_PX), _LARGEST_PX) / side
        # The pixels are laid out from the chart's own corner, so that its margins do not decide what they show.
        x, y = (math.ceil(edge * self.zoom - _PHASE) + _PHASE for edge in (left, top))
        self.width, self.height = max(1, int(right * self.zoom - x)), max(1, int(bottom * self.zoom - y))
        self._frame = scaled((x, y, x + self.width, y + self.height), 1 / self.zoom)
        self._last: tuple[set[int], Bytes] | None = None

    def pixel(self, point: Point) -> Pixel:
        x, y = int((point[0] - self._frame[0]) * self.zoom), int((point[1] - self._frame[1]) * self.zoom)
        if 0 <= x < self.width and 0 <= y < self.height:
            return x, y
        return min(max(x, 0), self.width - 1), min(max(y, 0), self.height - 1)

    def window(self, box: Box) -> tuple[slice, slice]:
        (left, top), (right, bottom) = self.pixel(box[:2]), self.pixel(box[2:])
        return slice(top, bottom + 1), slice(left, right + 1)

    def near(self, indices: Sequence[int], pixels: Sequence[Pixel]) -> set[int]:
        """The items that could colour these pixels. The others need no rendering."""
        if not (indices and pixels):
            return set()
        counts = np.zeros((self.height // _CELL_PX + 2, self.width // _CELL_PX + 2), dtype=np.int32)
        counts[[y // _CELL_PX + 1 for _, y in pixels], [x // _CELL_PX + 1 for x, _ in pixels]] = 1
        counts = counts.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32)
        items = [self.items[index] for index in indices]
        reach = np.array([[item.stroke_width * self.zoom + _SMOOTHING_PX] for item in items]) * [-1, -1, 1, 1]
        boxes = (np.array([item.box for item in items]) - self._frame[:2] * 2) * self.zoom + reach
        edges = boxes.clip(0, [self.width - 1, self.height - 1] * 2).astype(int) // _CELL_PX
        left, top, right, bottom = np.add(edges, [0, 0, 1, 1]).T
        held = counts[bottom, right] - counts[top, right] - counts[bottom, left] + counts[top, left]
        return set(np.array(indices)[held > 0].tolist())

    def render(self, indices: set[int], patches: Patches | None = None) -> Bytes:
        """Rows of RGBA. Patches may be drawn into the rows that the last call returned."""
        if not patches and self._last and self._last[0] == indices:
            return self._last[1]
        if not (indices or patches):
            return np.zeros((self.height, self.width, 4), dtype=np.uint8)
        if not patches and (page := self._plain_page([self.items[index] for index in sorted(indices)])):
            return np.broadcast_to(np.rint(np.multiply(page, 255)).astype(np.uint8), (self.height, self.width, 4))
        image = self.drawing.render(indices, patches or {}, self._frame, self.zoom)
        self._last = None if patches else (indices, image)
        return image

    def _plain_page(self, items: list[Item]) -> Rgba | None:
        """The colour of a background that is all there is. Most charts have one, often with
        backgrounds of the same colour on it, and it needs no renderer.
        """
        page = items[0]
        if not isinstance(page, Shape) or not page.fill or isinstance(page.fill, Texture) or page.is_masked:
            return None
        if (len(items) > 1 and page.fill[3] < 1) or any(i.stroke or i.doubt or i.fill != page.fill for i in items):
            return None
        is_whole = holds(grown(overlap(page.box, page.clip), _EDGE_SLACK_PX), self._frame)
        return page.fill if is_whole and rectangle_of(page.outline) else None

    def colors(self, image: Bytes, pixels: Sequence[Pixel]) -> Floats:
        """The colours of these pixels, as they show on the page."""
        found = image[[y for _, y in pixels], [x for x, _ in pixels]] / 255
        shown: Floats = found[:, :3] * found[:, 3:] + np.array(self.page_color) * (1 - found[:, 3:])
        return shown

    def closely(self, choices: Sequence[set[int]], places: Floats, zoom: float) -> list[Floats]:
        """For each choice of items, the colours at these places, in a rendering of only their part of the page."""
        flat = places.reshape(-1, 2).clip(self.page[:2], self.page[2:])
        low, high = flat.min(axis=0) - _SMOOTHING_PX, flat.max(axis=0) + _SMOOTHING_PX
        zoom = min(zoom, _LARGEST_PX / (high - low).max())
        frame = (*low.tolist(), *(low + np.ceil((high - low) * zoom) / zoom).tolist())
        pixels = ((flat - low) * zoom).astype(int).tolist()
        images = (self.drawing.render(indices, {}, frame, float(zoom)) for indices in choices)
        return [self.colors(image, pixels).reshape(*places.shape[:-1], 3) for image in images]

    def try_paints(self, indices: set[int], probes: Sequence[tuple[int, Pixel]]) -> tuple[Floats, Floats]:
        """What shows of black at each item's pixel, and the share of a paint that gets through to there.

        A black and a white pixel are drawn side by side in the item's place, beneath all that would hide it.
        """
        patches: dict[int, list[tuple[Box, Rgb]]] = {}
        for index, (x, y) in probes:
            for column, paint in ((x, BLACK), (x + 1, WHITE)):
                box = shifted(scaled((column, y, column + 1, y + 1), 1 / self.zoom), *self._frame[:2])
                patches.setdefault(index, []).append((box, paint))
        left = [pixel for _, pixel in probes]
        right = [(min(x + 1, self.width - 1), y) for x, y in left]
        plain_left, plain_right = np.split(self.colors(self.render(indices), left + right), 2)
        black, white = np.split(self.colors(self.render(indices, patches), left + right), 2)
        through = (plain_left - black) + (white - plain_right)
        return black, through.mean(axis=1).clip(0, 1)


def rgbs(rows: Floats) -> list[Rgb]:
    return list(zip(*rows.T.tolist(), strict=True))
