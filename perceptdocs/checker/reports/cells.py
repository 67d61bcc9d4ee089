"""The grid over a chart that the HTML report's outlines follow, and the cells of it that things take."""

from collections.abc import Sequence

import numpy as np

from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.model.scene import Element, Scene, direction
from perceptdocs.models.arrays import Bytes, Floats, Mask, Whole
from perceptdocs.models.preview import square_sums

_INK_LEVELS = 24  # a larger step between two pixels is the edge of something
_FAINT_LEVELS = 6  # a smaller one is noise
_MOST_SAMPLES = 500_000  # along lines: longer ones fill their boxes anyway
_SHAPED_SHARES = 0.2, 0.85  # of a traced area's box, in its colour: less is a wrong colour, and more a labelled bar


def grown(cells: Mask, by: int) -> Mask:
    return square_sums(cells.astype(np.float32), 2 * by + 1, "constant") > 0


class Cells:
    """Masks have a margin around the chart, and what lies beyond the chart is taken to its edge."""

    def __init__(self, scene: Scene, picture: Bytes, grid: tuple[int, int], margin: int) -> None:
        self.picture, self.grid, self.margin, self.is_traced = picture, grid, margin, scene.is_traced
        self.size = np.divide((scene.width, scene.height), grid)
        self.shape = grid[1] + 2 * margin, grid[0] + 2 * margin

    def of_boxes(self, boxes: Sequence[Box] | Floats) -> Mask:
        (lefts, tops), (rights, bottoms) = (corner.T + self.margin for corner in self._corners(boxes))
        steps = np.zeros(self.shape, dtype=np.intp)
        for rows, columns, sign in ((tops, lefts, 1), (tops, rights, -1), (bottoms, lefts, -1), (bottoms, rights, 1)):
            np.add.at(steps, (rows, columns), sign)
        return np.asarray(steps.cumsum(axis=0).cumsum(axis=1) > 0)

    def of_elements(self, elements: Sequence[Element]) -> Mask:
        """Lines and areas take the cells of their own shapes, and the rest those of their boxes."""
        areas = [each for each in elements if each.kind == "area" and len(each.path) > 2]
        lines = [each for each in elements if each.kind == "line" and len(each.path) > 1]
        cells = self._along([each for each in lines if direction(each) or not self.is_traced])
        cells |= (self._along(areas) | self._within(areas)) & self.of_boxes([a.box for a in areas])
        if self.is_traced and lines:  # of a traced line, only the box is known
            cells |= self.of_boxes([each.box for each in lines]) & (self.ink(_FAINT_LEVELS) > 0)
        drawn = {*areas, *lines}
        boxes = [each.box for each in elements if each not in drawn and not self._add_traced(each, cells)]
        return cells | self.of_boxes(boxes)

    def ink(self, least_step: int = _INK_LEVELS) -> Floats:
        """1 for each cell in which something begins or ends."""
        levels, (columns, rows) = self.picture[..., 1].astype(np.int16), self.grid
        steps = np.maximum(np.abs(levels[1:, 1:] - levels[:-1, 1:]), np.abs(levels[1:, 1:] - levels[1:, :-1]))
        ys, xs = np.nonzero(steps > least_step)
        ink = np.zeros((rows, columns))
        ink[ys * rows // len(levels), xs * columns // levels.shape[1]] = 1
        return np.pad(ink, self.margin)

    def _corners(self, boxes: Sequence[Box] | Floats) -> tuple[Whole, Whole]:
        edges = np.reshape(boxes, (-1, 2, 2)) / self.size
        low = np.floor(edges[:, 0]).clip(0, np.subtract(self.grid, 1))
        return low.astype(np.intp), np.ceil(edges[:, 1]).clip(low + 1, self.grid).astype(np.intp)

    def _along(self, elements: Sequence[Element]) -> Mask:
        """The cells that lines, or the borders of areas, pass through."""
        if not elements:
            return np.zeros(self.shape, dtype=bool)
        paths = [np.array([*each.path, *each.path[: each.kind == "area"]], dtype=float) for each in elements]
        starts, ends = np.concatenate([p[:-1] for p in paths]), np.concatenate([p[1:] for p in paths])
        counts = np.ceil(np.abs((ends - starts) / self.size).max(axis=1)) + 1
        if not counts.sum() <= _MOST_SAMPLES:
            return self.of_boxes([each.box for each in elements])
        widths = [each.thickness if each.kind == "line" else each.outline_width for each in elements]
        sides, steps = _numbered(counts.astype(np.intp))
        reach, step = np.repeat(widths, [len(p) - 1 for p in paths])[sides, None] / 2, (ends - starts) / counts[:, None]
        first, last = (starts[sides] + step[sides] * (steps[:, None] + n) for n in (0, 1))
        return self.of_boxes(np.hstack([np.minimum(first, last) - reach, np.maximum(first, last) + reach]))

    def _within(self, areas: Sequence[Element]) -> Mask:
        """The cells whose middles the borders wind around."""
        windings = np.zeros(self.shape, dtype=np.intp)
        for area in areas:
            starts = np.divide(area.path, self.size) + self.margin - 0.5
            (x0, y0), (x1, y1) = starts.T, np.roll(starts, -1, axis=0).T
            first, last = (np.ceil(y).clip(0, self.shape[0]).astype(np.intp) for y in (y0, y1))
            sides, steps = _numbered(np.abs(last - first))
            rows = np.minimum(first, last)[sides] + steps
            xs = x0[sides] + (x1 - x0)[sides] * (rows - y0[sides]) / (y1 - y0)[sides]
            signs = np.sign(last - first)[sides] * (-1 if x0 @ y1 > x1 @ y0 else 1)
            np.add.at(windings, (rows, np.ceil(xs).clip(0, self.shape[1] - 1).astype(np.intp)), signs)
        return np.asarray(windings.cumsum(axis=1) != 0)

    def _add_traced(self, element: Element, cells: Mask) -> bool:
        """Adds the cells of a mark's own colour, where only the pixels know that it is no rectangle."""
        if not (self.is_traced and element.kind == "area" and element.paint):
            return False
        (low,), (high,) = self._corners([element.box])
        columns, rows = (np.arange(*ends) for ends in zip(low, high, strict=True))
        height, width, _ = self.picture.shape
        ys, xs = (2 * rows + 1) * height // (2 * self.grid[1]), (2 * columns + 1) * width // (2 * self.grid[0])
        is_own = np.abs(self.picture[np.ix_(ys, xs)] - np.multiply(element.paint[:3], 255)).max(axis=2) <= _INK_LEVELS
        if not (is_own[1:-1, 1:-1].size and _SHAPED_SHARES[0] < is_own[1:-1, 1:-1].mean() < _SHAPED_SHARES[1]):
            return False
        cells[np.ix_(rows + self.margin, columns + self.margin)] |= grown(is_own, 1)
        return True


def _numbered(counts: Whole) -> tuple[Whole, Whole]:
    """For so many steps along each side: the side of each step, and its number there."""
    sides = np.repeat(np.arange(len(counts)), counts)
    return sides, np.arange(len(sides)) - (counts.cumsum() - counts)[sides]
