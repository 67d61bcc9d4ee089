"""Whether loose colours are the steps of one scale, and in what order."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from perceptdocs.models import color
from perceptdocs.models.color import Rgb

FEWEST_RAMP_COLORS = 5  # fewer fall in line by chance
_MOST_COLORS = 512  # to link; more would take long
_LONGEST_DETOUR = 1.6  # a ramp's path over the straight way between its ends
_LONGEST_STEP = 0.45  # of a ramp's path: one of five even steps takes 0.25, and a leap between two groups more
_LONGEST_LINK = 60  # in CIELAB units: a scale's neighbours are nearer, and series' colours further apart
_FURTHEST_OFF_PATH = 8  # in CIELAB units: a colour that lies further off is not from the scale


def is_ramp(paints: Collection[Rgb]) -> bool:
    """Whether, from dark to light, the colours follow a nearly straight path."""
    ordered = sorted(sorted(paints), key=sum)
    length = sum(map(math.dist, ordered, ordered[1:]))
    return len(paints) >= FEWEST_RAMP_COLORS and length < _LONGEST_DETOUR * math.dist(ordered[0], ordered[-1])


def is_even_ramp(paints: Collection[Rgb]) -> bool:
    """Whether they are a ramp with no leap. Black and some pale hues lie near one straight path too."""
    ordered = sorted(sorted(paints), key=sum)
    steps = list(map(math.dist, ordered, ordered[1:]))
    return is_ramp(paints) and max(steps) < _LONGEST_STEP * sum(steps)


def ramp_within(paints: Sequence[Rgb]) -> list[Rgb]:
    """The colours, if in this order they run one way along a ramp. One at either end, as for no data, may stand out."""
    for steps in (paints, paints[:-1], paints[1:]):
        if is_even_ramp(steps) and len(set(np.sign(np.diff([color.luminance(paint) for paint in steps])))) == 1:
            return list(steps)
    return []


def chained(paints: list[Rgb]) -> list[Rgb]:
    """The colours in the order of the path that they trace; empty if they trace none.

    The path is the longest one through the tree that links each colour to its nearest.
    """
    paints = sorted(paints)[:: len(paints) // _MOST_COLORS + 1]
    lab = color.lab_from_srgb(paints)
    distances = np.linalg.norm(lab[:, None] - lab, axis=2)

    def longest_from(start: int) -> list[int]:
        parent, link, depth = np.full(len(paints), start), distances[start].copy(), {start: 0.0}
        outside = np.arange(len(paints)) != start
        while outside.any():
            nearest = int(np.where(outside, link, np.inf).argmin())
            depth[nearest], outside[nearest] = depth[parent[nearest]] + link[nearest], False
            closer = outside & (distances[nearest] < link)
            parent[closer], link[closer] = nearest, distances[nearest][closer]
        path = [max(depth, key=depth.__getitem__)]
        while path[-1] != start:
            path.append(int(parent[path[-1]]))
        return path

    path = longest_from(longest_from(0)[0])
    is_path = distances[path[1:], path[:-1]].max(initial=0) <= _LONGEST_LINK
    return [paints[i] for i in path] if is_path and distances[path].min(axis=0).max() <= _FURTHEST_OFF_PATH else []
