"""The outlines and numbers with which the HTML report points at findings. They cover no text, key or flagged thing.

Each outline is the border of all that a finding names, grown a little, so neighbours share one.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import Point
from perceptdocs.checker.model.result import Callout
from perceptdocs.checker.model.scene import Element, Scene
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.checker.reports.cells import Cells, grown
from perceptdocs.models.arrays import Bytes, Floats, Mask, true_runs
from perceptdocs.models.preview import square_sums

COLUMNS = 240  # of the grid that outlines follow. No stroke is wider than a cell, at any size
NUMBER_CELLS = 11  # the side of the square that a number takes
_CLEAR_CELLS = 2  # between a thing and its outline
MARGIN_CELLS = NUMBER_CELLS + _CLEAR_CELLS + 1  # around the chart, for the outlines and numbers of what is at its edge
_MOST_ROWS = 4 * COLUMNS  # a taller chart gets coarser rows
_JOINING_CELLS = (2, 4, 8, 16, 32)  # gaps up to twice as wide are closed; each is tried until the outline is simple
_MOST_STROKES = 64  # the sides of sixteen boxes: more would bury the chart
_MOST_GRIDLINES = 12  # to choose among
_LEAST_SHOWN = 0.25  # of an outline: less does not show what is meant
_SMOOTHING_CELLS = 5  # of a curved border, whose steps are averaged
_BESIDE_CELLS = 3  # a number that stands further from its outline is joined to it by a line


class _Outline(NamedTuple):
    inside: Mask
    spared: Mask
    """The cells that neither it nor its number may touch."""
    is_curved: bool


def callouts_for(verdicts: Sequence[Verdict], scene: Scene, picture: Bytes) -> list[Callout | None]:
    """One for each verdict, or None if it does not fail or has no place."""
    failures = [verdict for verdict in verdicts if verdict.fails and (verdict.elements or verdict.boxes)]
    if not failures:
        return [None] * len(verdicts)
    grid = COLUMNS, min(max(1, round(COLUMNS * scene.height / scene.width)), _MOST_ROWS)
    cells = Cells(scene, picture, grid, MARGIN_CELLS)
    flagged = dict.fromkeys(element for verdict in failures for element in verdict.elements)
    keys = [each for each in scene.elements() if each.role == "legend" and each.kind != "area"]
    small = cells.of_elements([*keys, *scene.keys, *(each for each in flagged if each.kind != "area")])
    small |= grown(cells.of_boxes([each.box for each in scene.elements() if each.kind == "text"]), _CLEAR_CELLS - 1)
    areas = cells.of_elements([each for each in flagged if each.kind == "area"])
    areas |= cells.of_boxes([box for verdict in failures for box in verdict.boxes])
    ink = cells.ink()
    outlines = [_outline(verdict, cells, ink, small, areas) for verdict in failures]
    cost, numbered = ink + np.any([_ring(each.inside) for each in outlines], axis=0), np.zeros_like(small)
    found = {}
    for verdict, outline in zip(failures, outlines, strict=True):
        place, leader = _number_place(outline, cost, numbered)
        strokes = _curves(outline) if outline.is_curved else _border(outline.inside, outline.spared)
        found[id(verdict)] = Callout("".join(strokes) + leader, place, grid)
    return [found.get(id(verdict)) for verdict in verdicts]


def _outline(verdict: Verdict, cells: Cells, ink: Floats, small: Mask, areas: Mask) -> _Outline:
    """A flagged area is spared too, unless it is the ground of what this outline is around."""
    named = _named(verdict, cells, ink)
    boxed = cells.of_boxes([*verdict.boxes, *(each.box for each in named)])
    for joining in _JOINING_CELLS:
        inside = _closed(grown(boxed, _CLEAR_CELLS), joining)
        if len(_border(inside, np.zeros_like(inside))) <= _MOST_STROKES:
            break
    is_curved = False
    if own_areas := [each for each in named if each.kind == "area"]:
        shaped = cells.of_elements(own_areas) | cells.of_boxes(
            [*verdict.boxes, *(e.box for e in {*named} - {*own_areas})]
        )
        if is_curved := bool(shaped.any() and (shaped != boxed).any()):
            inside = _closed(grown(shaped, _CLEAR_CELLS), joining)
    ring = _ring(inside)
    if (ring & ~areas).sum() < _LEAST_SHOWN * ring.sum():
        return _Outline(inside, small | areas & ~grown(inside, NUMBER_CELLS + 1), is_curved)
    standing = cells.of_boxes([each.box for each in named if each.kind == "text"]) & ~grown(~areas, 1)
    return _Outline(inside, small | areas & ~grown(standing, _CLEAR_CELLS + 2), is_curved)


def _named(verdict: Verdict, cells: Cells, ink: Floats) -> Sequence[Element]:
    """Outlines of a whole grid would bury the chart, so the line that crosses the least stands for it."""

    def crossed(line: Element) -> float:
        own = cells.of_boxes([line.box])
        return float(ink[grown(own, _CLEAR_CELLS + 1) & ~grown(own, _CLEAR_CELLS)].sum() / own.sum())

    if verdict.elements and verdict.elements[0].layer.role == "grid":
        return [min(verdict.elements[:: len(verdict.elements) // _MOST_GRIDLINES + 1], key=crossed)]
    return verdict.elements


def _closed(cells: Mask, by: int) -> Mask:
    return ~grown(~grown(np.pad(cells, by), by), by)[by:-by, by:-by]


def _ring(inside: Mask) -> Mask:
    return grown(inside, 1) & ~inside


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


def _curves(outline: _Outline) -> Iterator[str]:
    """A region's border without its steps."""
    following: dict[tuple[int, int], list[tuple[int, int]]] = {}
    corners = (0, 0), (1, 0), (1, 1), (0, 1)
    for n, beyond in enumerate(((1, 0), (0, -1), (-1, 0), (0, 1))):
        (x0, y0), (x1, y1) = corners[n - 4], corners[n - 3]
        for y, x in np.argwhere(outline.inside & ~np.roll(outline.inside, beyond, axis=(0, 1))).tolist():
            following.setdefault((x + x0, y + y0), []).append((x + x1, y + y1))
    for start in following:
        loop, corner = [], start
        while following[corner]:
            loop.append(corner := following[corner].pop())
        if loop:
            shifts = range(-(_SMOOTHING_CELLS // 2), _SMOOTHING_CELLS // 2 + 1)
            points = np.mean([np.roll(loop, shift, axis=0) for shift in shifts], axis=0)
            yield _line_through(np.vstack([points, points[:1]]), outline.spared)


def _line_through(points: Floats, spared: Mask) -> str:
    """Path data for points that are a cell apart, with gaps at the spared cells."""
    is_free = np.ones(len(points), dtype=bool)
    for reach in ((-0.7, -0.7), (-0.7, 0.7), (0.7, -0.7), (0.7, 0.7), (0, 0)):
        columns, rows = (points + reach).astype(np.intp).clip(0, np.subtract(spared.shape[::-1], 1)).T
        is_free &= ~spared[rows, columns]
    runs = true_runs(is_free)
    lines = (points[start:end] - MARGIN_CELLS for start, end in runs if end - start > 1)
    return "".join("M" + " ".join(f"{number:g}" for number in line.round(1).ravel()) for line in lines)


def _number_place(outline: _Outline, cost: Floats, numbered: Mask) -> tuple[Point, str]:
    """The middle of a free square beside the outline, on the least ink; or else of the nearest, and a line to it."""
    half, ring = NUMBER_CELLS // 2, _ring(outline.inside)
    shown = ring & ~outline.spared if (ring & ~outline.spared).any() else ring
    is_free = np.pad(~grown(outline.inside | outline.spared | numbered, half)[half:-half, half:-half], half)
    gap = 0
    while not (places := is_free & grown(shown, half + gap)).any() and gap < max(ring.shape):
        gap = 2 * gap + 1
    if not places.any():  # the numbers have filled the margin, so they must overlap
        places = np.pad(~grown(outline.inside | outline.spared, half)[half:-half, half:-half], half)
    costs = np.where(places, square_sums(cost, NUMBER_CELLS, "constant"), math.inf)
    row, column = np.unravel_index(costs.argmin(), costs.shape)
    numbered[row - half : row + half + 1, column - half : column + half + 1] = True
    middle, leader = np.add((column, row), 0.5), ""
    if gap > _BESIDE_CELLS:
        ends = np.argwhere(shown)[:, ::-1] + 0.5
        distances = np.hypot(*(ends - middle).T)
        leader = _line_through(np.linspace(middle, ends[distances.argmin()], int(distances.min()) + 2), outline.spared)
    return (float(middle[0] - MARGIN_CELLS), float(middle[1] - MARGIN_CELLS)), leader
