"""Where a reader reads a series: its points, stretches of its lines, the ends of its bars, the edge of its areas."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import Point
from perceptdocs.checker.model.scene import Element
from perceptdocs.models.arrays import Floats, Whole

_ACROSS = np.array([-0.9, -0.45, 0, 0.45, 0.9])  # of a half width: where a line, or the end of a bar, is tried
_ON_DISC = np.array([(0, 0), (0.85, 0), (0, 0.85), (-0.85, 0), (0, -0.85)])  # of a radius
_ON_RING = np.array([(0.707, 0.707), (1, 0), (0, 1), (-1, 0), (0, -1)])  # of the radius of its stroke's middle
_INSET_PX = 1  # an area is tried so far within its edge, clear of the smoothing
_SAME_EDGE_PX = 0.01  # a side that strays less from its shape's box runs along it
_GOLDEN = 0.618  # steps of this share never fall into step with dashes, markers or the order of the data


class Spots(NamedTuple):
    probes: Floats
    """For each spot, five places on it."""
    owners: Whole
    """For each spot, its mark's place in the series."""


class Segments(NamedTuple):
    starts: Floats
    ends: Floats
    owners: Whole


def spots_of(marks: list[Element], most: int) -> Spots:
    """An even sample of the spots on marks of one kind, within their clips."""
    if marks[0].kind == "line":
        spots = _on_lines(marks, most)
    else:
        chosen = np.arange(len(marks)) if len(marks) <= most else (_shares(most) * len(marks)).astype(int)
        sample = [marks[number] for number in chosen]
        place = _on_points if marks[0].kind == "point" else _on_bars if are_bars(sample) else None
        spots = place(sample) if place else _on_borders(sample, most)
        spots = spots._replace(owners=chosen[spots.owners])
    clips = np.array([marks[number].item.clip for number in spots.owners]).reshape(-1, 4)
    middles = spots.probes.mean(axis=1)
    is_within = ((clips[:, :2] <= middles) & (middles <= clips[:, 2:])).all(axis=1)
    return Spots(spots.probes[is_within], spots.owners[is_within])


def are_bars(marks: Sequence[Element]) -> bool:
    return marks[0].kind == "area" and 2 * sum(not mark.path for mark in marks) > len(marks)


def segments_of(paths: Sequence[Sequence[Point]]) -> Segments:
    points = np.fromiter(chain.from_iterable(chain.from_iterable(paths)), float).reshape(-1, 2)
    owners = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    is_one = (owners[1:] == owners[:-1]) & (points[1:] != points[:-1]).any(axis=1)
    return Segments(points[:-1][is_one], points[1:][is_one], owners[1:][is_one])


def _shares(count: int) -> Floats:
    steps = np.arange(count)
    return np.asarray((steps + (0.5 + steps * _GOLDEN) % 1) / count)


def _along(segments: Segments, count: int) -> tuple[Floats, Floats, Whole]:
    """Places spread over the segments by length, each with its unit normal and its owner."""
    runs = segments.ends - segments.starts
    lengths = np.hypot(*runs.T)
    totals = lengths.cumsum()
    wanted = _shares(count) * totals[-1] if len(totals) else np.zeros(0)
    at = totals.searchsorted(wanted)
    directions = runs[at] / lengths[at, None]
    places = segments.ends[at] - directions * (totals[at] - wanted)[:, None]
    return places, directions[:, ::-1] * (-1, 1), segments.owners[at]


def _on_lines(lines: list[Element], count: int) -> Spots:
    places, normals, owners = _along(segments_of([line.path for line in lines]), count)
    halves = np.array([lines[number].thickness / 2 for number in owners])
    return Spots(places[:, None] + (normals * halves[:, None])[:, None] * _ACROSS[:, None], owners)


def _on_points(points: list[Element]) -> Spots:
    offsets = [
        _ON_RING * (point.thickness - point.item.stroke_width) / 2
        if point.ink_share < 1
        else _ON_DISC * (point.thickness / 2 - point.outline_width)
        for point in points
    ]
    return Spots(np.array([point.center for point in points])[:, None] + offsets, np.arange(len(points)))


def _on_bars(bars: list[Element]) -> Spots:
    """A bar is read at its ends, but not at the baseline that it shares. A cell is read anywhere."""
    boxes = np.array([bar.box for bar in bars])
    sides = (boxes[:, 2:] - boxes[:, :2]).clip(0)
    widths, heights = (_commonest(side)[1] for side in sides.T)
    if len(bars) > 1 and widths == heights == len(bars):
        return Spots((boxes[:, :2] + sides / 2)[:, None] + sides[:, None] / 2 * _ON_DISC, np.arange(len(bars)))
    is_upright = widths > heights if widths != heights else sides[:, 1].sum() > sides[:, 0].sum()
    along, across = (1, 0) if is_upright else (0, 1)
    edges = np.concatenate([boxes[:, along], boxes[:, along + 2]])
    inset = np.minimum(_INSET_PX + np.array([bar.outline_width / 2 for bar in bars]), sides[:, along] / 2)
    probes = np.empty((len(edges), len(_ACROSS), 2))
    probes[..., along] = (edges + np.concatenate([inset, -inset]))[:, None]
    probes[..., across] = np.tile(boxes[:, [across]] + sides[:, [across]] * (1 + _ACROSS) / 2, (2, 1))
    baseline, sharing = _commonest(edges)
    is_read = np.tile(sides[:, along] > 0, 2) & ((edges.round(1) != baseline) | (sharing <= max(1, len(bars) / 2)))
    return Spots(probes[is_read], np.tile(np.arange(len(bars)), 2)[is_read])


def _commonest(values: Floats) -> tuple[float, int]:
    return Counter[float](values.round(1).tolist()).most_common(1)[0]


def _on_borders(areas: list[Element], count: int) -> Spots:
    """An area is read along its edge, but not along the baseline and the sides that close it."""
    starts, ends, owners = segments_of([[*area.path, *area.path[:1]] for area in areas])
    spins = np.bincount(owners, starts[:, 0] * ends[:, 1] - ends[:, 0] * starts[:, 1], len(areas))
    boxes = np.array([area.box for area in areas])[owners]
    on_box = (np.abs(np.tile(starts, 2) - boxes) < _SAME_EDGE_PX) & (np.abs(np.tile(ends, 2) - boxes) < _SAME_EDGE_PX)
    is_read = ~on_box.any(axis=1)
    places, normals, owners = _along(Segments(starts[is_read], ends[is_read], owners[is_read]), count)
    depths = np.sign(spins[owners]) * (_INSET_PX + np.array([areas[number].outline_width / 2 for number in owners]))
    return Spots(places[:, None] + (normals * depths[:, None])[:, None] * (1 + _ACROSS[:, None] / 2), owners)
