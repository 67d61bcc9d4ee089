"""Whether the lightness of a colour scale follows its values. The criteria are our judgement."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.models import color
from perceptdocs.models.arrays import Floats
from perceptdocs.models.color import Rgb

Course = Literal["one-way", "diverging", "flat", "rainbow", "off-center", "wandering"]
_HUELESS_CHROMA = 10  # near grey, the hue angle is noise
_CLOSED_SHARE = (
    0.1  # of the way to its furthest colour: a cyclic scale ends nearer to its start, and a diverging one not
)


class Order(NamedTuple):
    course: Course
    turns: list[int]
    """The colours at which lightness turns."""
    step_back: float
    """The most that lightness runs against the scale's main direction, in L*."""
    span: float

    @property
    def is_sound(self) -> bool:
        return self.course in ("one-way", "diverging")


def order_of(colors: Sequence[Rgb], middle: float | None = 0.5) -> Order:
    """`middle` is the share of the way along at which a diverging scale should turn; None if that is unknown."""
    lab = color.lab_from_srgb(colors)
    lightness = lab[:, 0]
    turns = _turns(lightness)
    step_back = min(float((np.maximum.accumulate(way) - way).max()) for way in (lightness, -lightness))
    return Order(_course(lab, turns, middle), turns, step_back, float(np.ptp(lightness)))


def is_cyclic(colors: Sequence[Rgb]) -> bool:
    """Whether a scale goes far and ends as it began, as one for angles or hours does."""
    lab = color.lab_from_srgb(colors)
    ways = np.linalg.norm(lab - lab[0], axis=1)
    return bool(ways[-1] < _CLOSED_SHARE * ways.max())


def _course(lab: Floats, turns: list[int], middle: float | None) -> Course:
    lightness_span, *hue_spans = np.ptp(lab, axis=0)
    # A short stretch of a sound scale spans little lightness too, but then little hue.
    if lightness_span < value("color-order.least_span") and max(hue_spans) > max(
        value("color-order.least_span"), 3 * lightness_span
    ):
        return "flat"
    if not turns:
        return "one-way"
    if _is_rainbow(lab, max(turns, key=lambda turn: lab[turn, 0])):
        return "rainbow"
    if len(turns) > 1:
        return "wandering"
    # With an even number of classes, the middle lies between two of them.
    reach = max(value("color-order.middle_tolerance"), 0.5 / (len(lab) - 1)) + 1e-9
    turn = np.flatnonzero(lab[:, 0] == lab[turns[0], 0]).mean()  # it may turn over several equal colours
    return "diverging" if middle is None or abs(turn / (len(lab) - 1) - middle) <= reach else "off-center"


def _turns(lightness: Floats) -> list[int]:
    """Peaks and troughs that lightness leaves by more than the ignored step, on both sides."""
    ignored, found = value("color-order.ignored_reversal"), []
    lightest = darkest = direction = 0
    for index, level in enumerate(lightness):
        lightest = index if level > lightness[lightest] else lightest
        darkest = index if level < lightness[darkest] else darkest
        if direction >= 0 and level < lightness[lightest] - ignored:
            found += [lightest] * abs(direction)
            direction, darkest = -1, index
        elif direction <= 0 and level > lightness[darkest] + ignored:
            found += [darkest] * abs(direction)
            direction, lightest = 1, index
    return found


def _is_rainbow(lab: Floats, turn: int) -> bool:
    """A rainbow turns at a vivid colour, and runs through many hues. Turbo too turns once, in the middle."""
    hues = lab[:, 1] + 1j * lab[:, 2]

    def hue_travel_deg(arm: Floats) -> float:
        steps = (np.angle(b / a, deg=True) for a, b in pairwise(arm) if min(abs(a), abs(b)) > _HUELESS_CHROMA)
        return abs(float(sum(steps)))

    arms = hues[: turn + 1], hues[turn:]
    is_vivid = abs(hues[turn]) > value("color-order.vivid_chroma")
    return bool(is_vivid and max(map(hue_travel_deg, arms)) > value("color-order.rainbow_hue_deg"))
