"""The outlines and numbers with which the HTML report points at findings, and which must cover none of them.

Each outline is the border of all that a finding names, grown a little, so neighbours share one.
"""

import math
from collections.abc import Sequence

import numpy as np

from perceptdocs.checker.model.geometry import Box, Point
from perceptdocs.checker.model.result import Callout
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.models.arrays import Bytes, Floats, Mask
from perceptdocs.models.preview import square_sums

COLUMNS = 240  # of the grid that outlines follow: on a phone, a cell is as wide as their stroke
NUMBER_CELLS = 11  # the side of the square that a number takes
_CLEAR_CELLS = 2  # between a thing and its outline
MARGIN_CELLS = (
    NUMBER_CELLS + _CLEAR_CELLS + 1
)  # around the chart, for the outlines and numbers of what lies at its edge
_MOST_ROWS = 4 * COLUMNS  # a taller chart gets coarser rows
_JOINING_CELLS = (2, 4, 8, 16, 32)  # gaps up to twice as wide are closed; each is tried until the outline is simple
_MOST_STROKES = 64  # the sides of sixteen boxes: more would bury the chart
_MOST_GRIDLINES = 12  # to choose among
_INK_LEVELS = 24  # a larger step between neighbouring pixels is the edge of something


def callouts_for(verdicts: Sequence[Verdict], width: float, height: float, picture: Bytes) -> list[Callout | None]:
    """One for each verdict, or None if it does not fail or has no place."""
    grid = COLUMNS, min(max(1, round(COLUMNS * height / width)), _MOST_ROWS)
    cell = width / grid[0], height / grid[1]
    ink = _ink(picture, grid)
    named = [_named(verdict, cell, grid, ink) if verdict.fails else None for verdict in verdicts]
    texts = _cells([e.box for v in verdicts if v.fails for e in v.elements if e.kind == "text"], cell, grid)
    # A number stands on nothing if it can, and else on the least ink; but never on a flagged text or another number.
    cost = ink + texts * float(NUMBER_CELLS**2)
    spared = _grown(texts, _CLEAR_CELLS - 1)
    found: list[Callout | None] = []
    for cells in named:
        if cells is None or not cells.any():
            found.append(None)
            continue
        for joining in _JOINING_CELLS:
            inside = _closed(_grown(cells, _CLEAR_CELLS), joining)
            if len(strokes := _border(inside, spared)) <= _MOST_STROKES:
                break
        found.append(Callout("".join(strokes), _number_place(inside, cost), grid))
    return found


def _named(verdict: Verdict, cell: Point, grid: tuple[int, int], ink: Floats) -> Mask:
    """Outlines of a whole grid would bury the chart, so the line that crosses the least stands for it."""
    boxes = [*verdict.boxes, *(element.box for element in verdict.elements)]
    if verdict.elements and verdict.elements[0].layer.role == "grid":
        lines = (_cells([box], cell, grid) for box in boxes[:: len(boxes) // _MOST_GRIDLINES + 1])
        return min(
            lines, key=lambda line: ink[_grown(line, _CLEAR_CELLS + 1) & ~_grown(line, _CLEAR_CELLS)].sum() / line.sum()
        )
    return _cells(boxes, cell, grid)


def _cells(boxes: Sequence[Box], cell: Point, grid: tuple[int, int]) -> Mask:
    """The cells that any box touches, with the margin. A box beyond the chart is taken to its edge."""
    edges = np.reshape(boxes, (-1, 2, 2)) / cell
    low = np.floor(edges[:, 0]).clip(0, np.subtract(grid, 1))
    high = np.ceil(edges[:, 1]).clip(low + 1, grid)
    (lefts, tops), (rights, bottoms) = (corner.astype(np.intp).T + MARGIN_CELLS for corner in (low, high))
    steps = np.zeros((grid[1] + 2 * MARGIN_CELLS, grid[0] + 2 * MARGIN_CELLS), dtype=np.intp)
    for rows, columns, sign in ((tops, lefts, 1), (tops, rights, -1), (bottoms, lefts, -1), (bottoms, rights, 1)):
        np.add.at(steps, (rows, columns), sign)
    return np.asarray(steps.cumsum(axis=0).cumsum(axis=1) > 0)


def _grown(cells: Mask, by: int) -> Mask:
    return square_sums(cells.astype(np.float32), 2 * by + 1, "constant") > 0


def _closed(cells: Mask, by: int) -> Mask:
    return ~_grown(~_grown(np.pad(cells, by), by), by)[by:-by, by:-by]


def _border(inside: Mask, spared: Mask) -> list[str]:
    """The straight strokes of a region's border, with gaps where it would cross or touch the spared cells."""
    strokes = []
    for way, own, kept in (("h", inside, spared), ("v", inside.T, spared.T)):
        is_drawn = (own[1:] != own[:-1]) & ~(kept[1:] | kept[:-1])
        lines, ends = np.nonzero(np.diff(is_drawn, axis=1, prepend=False, append=False))
        for line, start, end in zip(lines[::2] + 1 - MARGIN_CELLS, *ends.reshape(-1, 2).T - MARGIN_CELLS, strict=True):
            x, y = (start, line) if way == "h" else (line, start)
            strokes.append(f"M{x} {y}{way}{end - start}")
    return strokes


def _ink(picture: Bytes, grid: tuple[int, int]) -> Floats:
    """1 for each cell in which something begins or ends."""
    levels = picture[..., 1].astype(np.int16)
    steps = np.maximum(np.abs(levels[1:, 1:] - levels[:-1, 1:]), np.abs(levels[1:, 1:] - levels[1:, :-1]))
    rows, columns = np.nonzero(steps > _INK_LEVELS)
    ink = np.zeros(grid[::-1])
    ink[rows * grid[1] // len(levels), columns * grid[0] // levels.shape[1]] = 1
    return np.pad(ink, MARGIN_CELLS)


def _number_place(inside: Mask, cost: Floats) -> Point:
    """The middle of the cheapest square that touches the outline from outside, which then costs the next one dear."""
    half = NUMBER_CELLS // 2
    costs = square_sums(cost, NUMBER_CELLS, "constant")
    costs[_grown(inside, half) | ~_grown(inside, half + 1)] = math.inf
    row, column = np.unravel_index(costs.argmin(), costs.shape)
    cost[max(row - half, 0) : row + half + 1, max(column - half, 0) : column + half + 1] += NUMBER_CELLS**2
    return float(column - MARGIN_CELLS + 0.5), float(row - MARGIN_CELLS + 0.5)
