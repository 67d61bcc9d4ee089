"""Whether what geometry takes to be hidden really is, from renderings with and without it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from perceptdocs.checker.model.scene import DrawnSeries, Element, over
from perceptdocs.checker.recognize.visibility.renderings import Renderings, rgbs
from perceptdocs.checker.recognize.visibility.spots import Spots
from perceptdocs.models.arrays import Whole

_MOST_SHOWING = 1  # of a spot's five probes: with no more, only a sliver of it shows
_MOST_TRIED = 60  # spots; a rendering of more takes long in a dense chart
_LEAST_INK = 0.5  # of a mark's own step from its ground: a probe with less lies in a gap, or on a smoothed edge
_PIXELS_ACROSS = 3  # a mark that is rendered so wide fills some pixels
_MOST_ZOOM = 3  # a finer rendering takes long


class Suspect(NamedTuple):
    """A series, with the probes that geometry puts under other things."""

    series: DrawnSeries
    spots: Spots
    is_under: NDArray[np.bool_]

    @property
    def covered(self) -> Whole:
        """The numbers of the covered spots."""
        return np.flatnonzero((~self.is_under).sum(axis=1) <= _MOST_SHOWING)

    @property
    def share(self) -> float:
        return len(self.covered) / max(len(self.is_under), 1)

    @property
    def tried(self) -> Whole:
        covered = self.covered
        return covered[:: len(covered) // _MOST_TRIED + 1]


def hidden_shares(
    renderings: Renderings, suspect: Suspect, backgrounds: set[int], covers: set[int], *most_through: float
) -> list[float]:
    """For each limit, the share of the spots that keep less of their contrast under the items `covers`."""
    tried = suspect.tried
    marks = [suspect.series.marks[number] for number in suspect.spots.owners[tried]]
    own = {mark.index for mark in marks}
    below = {index for index in backgrounds if index < min(own)}
    zoom = _PIXELS_ACROSS / min(max(min(map(_stroke, marks)), _PIXELS_ACROSS / _MOST_ZOOM), _PIXELS_ACROSS)
    choices = (below, below | own, below | covers, below | own | covers)
    bare, alone, covering, both = renderings.closely(choices, suspect.spots.probes[tried], zoom)
    inks = np.linalg.norm(alone - bare, axis=2) * suspect.is_under[tried]
    best = np.arange(len(tried)), inks.argmax(axis=1)
    steps = [math.dist(over(m.paint, g), g) for m, g in zip(marks, rgbs(bare[best]), strict=True) if m.paint]
    is_inked = inks[best] > _LEAST_INK * np.array(steps)
    through = np.linalg.norm(both - covering, axis=2)[best][is_inked] / inks[best][is_inked]
    # A spot with no ink of its own is neither hidden nor shown.
    inked = 1 - suspect.share * (1 - float(is_inked.mean()))
    return [suspect.share * int((through < most).sum()) / len(tried) / (inked or 1) for most in most_through]


def _stroke(mark: Element) -> float:
    return mark.item.stroke_width if mark.kind == "point" and mark.ink_share < 1 else mark.thickness
