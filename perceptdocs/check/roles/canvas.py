"""Reads colours off renderings of some of a drawing's items."""

from collections.abc import Sequence

import numpy as np

from perceptdocs.check.geometry import Box, Point, grown, holds, overlap
from perceptdocs.check.readers.drawing import Drawing, Item, Patches, Shape, Texture
from perceptdocs.check.roles.forms import form_of
from perceptdocs.models.arrays import Bytes, Floats
from perceptdocs.models.color import BLACK, WHITE, Rgb, Rgba

_SMALLEST_PX, _LARGEST_PX = 200, 1400
_CELL_PX = 8
Pixel = tuple[int, int]


class Canvas:
    def __init__(self, drawing: Drawing, page: Rgb) -> None:
        self.drawing, self.page = drawing, page
        side = max(drawing.width, drawing.height)
        self.zoom = min(max(side, _SMALLEST_PX), _LARGEST_PX) / side
        self.width, self.height = (max(1, round(side * self.zoom)) for side in (drawing.width, drawing.height))
        self._last: tuple[set[int], Bytes] | None = None

    def pixel(self, point: Point) -> Pixel:
        x, y = int(point[0] * self.zoom), int(point[1] * self.zoom)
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
        items = [self.drawing.items[index] for index in indices]
        reach = np.array([[item.stroke_width * self.zoom + 2] for item in items]) * [-1, -1, 1, 1]
        boxes = np.array([item.box for item in items]) * self.zoom + reach
        edges = boxes.clip(0, [self.width - 1, self.height - 1] * 2).astype(int) // _CELL_PX
        left, top, right, bottom = np.add(edges, [0, 0, 1, 1]).T
        held = counts[bottom, right] - counts[top, right] - counts[bottom, left] + counts[top, left]
        return set(np.array(indices)[held > 0].tolist())

    def render(self, indices: set[int], patches: Patches | None = None) -> Bytes:
        """Rows of RGBA. Patches may be drawn into the rows that the last call returned."""
        if not patches and self._last and self._last[0] == indices:
            return self._last[1]
        if not (indices or patches) or self.drawing.render is None:
            return np.zeros((self.height, self.width, 4), dtype=np.uint8)
        if not patches and (page := self._plain_page([self.drawing.items[index] for index in sorted(indices)])):
            return np.broadcast_to(np.rint(np.multiply(page, 255)).astype(np.uint8), (self.height, self.width, 4))
        image = np.asarray(self.drawing.render(indices, patches or {}, self.zoom))
        self._last = None if patches else (indices, image)
        return image

    def _plain_page(self, items: list[Item]) -> Rgba | None:
        """Most charts have one, often with panels of the same colour on it, and it needs no renderer."""
        whole, page = (0, 0, self.drawing.width, self.drawing.height), items[0]
        if not isinstance(page, Shape) or not page.fill or isinstance(page.fill, Texture) or page.is_masked:
            return None
        if (len(items) > 1 and page.fill[3] < 1) or any(i.stroke or i.doubt or i.fill != page.fill for i in items):
            return None
        is_whole = holds(grown(overlap(page.box, page.clip), 1e-6), whole) and form_of(page.outline).name == "square"
        return page.fill if is_whole else None

    def colors(self, image: Bytes, pixels: Sequence[Pixel]) -> Floats:
        """As they show on the page."""
        found = image[[y for _, y in pixels], [x for x, _ in pixels]] / 255
        shown: Floats = found[:, :3] * found[:, 3:] + np.array(self.page) * (1 - found[:, 3:])
        return shown

    def try_paints(self, indices: set[int], probes: Sequence[tuple[int, Pixel]]) -> tuple[Floats, Floats]:
        """What shows of black at each item's pixel, and the share of a paint that gets through to there.

        A black and a white pixel are drawn side by side in the item's place, beneath all that would hide it.
        """
        patches: dict[int, list[tuple[Box, Rgb]]] = {}
        step = 1 / self.zoom
        for index, (x, y) in probes:
            for column, paint in ((x, BLACK), (x + 1, WHITE)):
                patches.setdefault(index, []).append(
                    ((column * step, y * step, (column + 1) * step, (y + 1) * step), paint)
                )
        left = [pixel for _, pixel in probes]
        right = [(min(x + 1, self.width - 1), y) for x, y in left]
        plain_left, plain_right = np.split(self.colors(self.render(indices), left + right), 2)
        black, white = np.split(self.colors(self.render(indices, patches), left + right), 2)
        through = (plain_left - black) + (white - plain_right)
        return black, through.mean(axis=1).clip(0, 1)
