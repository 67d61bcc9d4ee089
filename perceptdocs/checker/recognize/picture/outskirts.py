"""What lies just outside a colour's marks. That tells a series from a fringe, and from a step of a gradient."""

from typing import NamedTuple

import numpy as np

from perceptdocs.checker.recognize.picture.ink import SAME_GROUND_LEVELS, Ink, furthest
from perceptdocs.checker.recognize.picture.marks import TracedMark
from perceptdocs.models.arrays import Floats, Mask, Whole

_MOST_MARKS, _MOST_PIXELS = 40, 20_000  # the largest marks, and a sample of their pixels, speak for the rest
_STEPS = np.array([(0, 1), (0, -1), (1, 0), (-1, 0)])
_OUT_PIXELS, _IN_PIXELS = 3, 2  # from an edge: smoothing has ended so far out, and so far in
_ACROSS_PIXELS = 8  # from one edge of a fringe, the ground on its other side has begun
_BARE = 0.3  # of a colour's step: a pixel that is nearer to the ground is bare
_ENCLOSED_SHARE = 0.15  # of its edges: a mark with less on the ground lies on, or among, other things
_SOFT_LEVELS = 24  # across an edge: a gradient changes by less, and another mark by more


class Outskirts(NamedTuple):
    """The shares are of the length of the marks' edges."""

    bare_share: float = 1.0
    """Where bare ground lies outside, and the same ground lies across the mark."""
    soft_share: float = 0.0
    """Where the colour goes on outside, only a little changed."""
    other: Floats | None = None
    """The usual colour outside, if hardly any of that is the ground."""


def outskirts_of(ink: Ink, is_own: Mask, marks: list[TracedMark], ground: Floats, step: Floats) -> Outskirts:
    if not marks:
        return Outskirts()
    places = np.concatenate([np.column_stack(mark.pixels) for mark in marks[:_MOST_MARKS]])
    places = places[:: len(places) // _MOST_PIXELS | 1]
    last = np.array(is_own.shape) - 1

    def moved(starts: Whole, steps: Whole, by: int) -> tuple[Whole, ...]:
        return tuple(np.minimum(np.maximum(starts + by * steps, 0), last).T)

    edges = [places[~is_own[moved(places, way, 1)]] for way in _STEPS]
    starts, ways = np.concatenate(edges), np.repeat(_STEPS, [len(edge) for edge in edges], axis=0)
    is_outer = ~is_own[moved(starts, ways, _OUT_PIXELS)]
    if not is_outer.any():
        return Outskirts()
    starts, ways = starts[is_outer], ways[is_outer]
    outer, inner = moved(starts, ways, _OUT_PIXELS), moved(starts, ways, -_IN_PIXELS)
    outside, slack = ink.rgb[outer], _BARE * np.abs(step).max() + ink.noise
    inside = np.where(is_own[inner][:, None], ink.rgb[inner], ink.rgb[moved(starts, ways, 0)])
    across = ink.ground[moved(starts, ways, -_ACROSS_PIXELS)]
    is_bare = (furthest(outside - across) <= slack) & (furthest(ink.ground[outer] - across) <= SAME_GROUND_LEVELS)
    is_ground = np.abs(outside - ground).max(axis=1) <= min(slack, SAME_GROUND_LEVELS)
    is_soft = ~is_ground & (furthest(outside - inside) <= _SOFT_LEVELS)
    other = np.median(outside[~is_ground], axis=0) if is_ground.mean() < _ENCLOSED_SHARE else None
    return Outskirts(float(is_bare.mean()), float(is_soft.mean()), other)
