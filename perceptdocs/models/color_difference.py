"""Whether two colours look different at a given size: Stone, Szafir and Setlur 2014."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.models import color, cvd
from perceptdocs.models.arrays import Floats
from perceptdocs.models.color import Rgb

VISIONS = {"normal": "normal vision"} | cvd.DICHROMACIES


class Pair(NamedTuple):
    score: float
    first: int
    second: int
    vision: str


def tested_size_deg(size_deg: float) -> float:
    """The size, held to the range that the study covered."""
    smallest, largest = (value(f"color-distinct.{end}_tested_deg") for end in ("smallest", "largest"))
    return min(max(size_deg, smallest), largest)


def noticeable_lab(size_deg: float) -> Floats:
    """The difference that half of observers notice, along L*, a* and b*."""
    size = tested_size_deg(size_deg)
    steps = [value(f"color-distinct.{axis}_base") + value(f"color-distinct.{axis}_slope") / size for axis in "lab"]
    return np.array([value("color-distinct.noticing_share") * step for step in steps])


def scores(colors: Sequence[Rgb], size_deg: float, vision: str) -> Floats:
    """Every pair's distance, in noticeable differences."""
    seen = np.clip(cvd.simulate_linear(color.linear_from_srgb(colors), vision), 0, 1)
    scaled = color.lab_from_linear(seen) / noticeable_lab(size_deg)
    return np.asarray(np.linalg.norm(scaled[:, None] - scaled, axis=-1))


def pairs(colors: Sequence[Rgb], size_deg: float, visions: Sequence[str] = tuple(VISIONS)) -> list[Pair]:
    """Each pair under the vision that confuses it most, closest first."""
    by_vision = np.array([scores(colors, size_deg, vision) for vision in visions])
    worst, who = by_vision.min(axis=0), by_vision.argmin(axis=0)
    indices = zip(*np.triu_indices(len(colors), k=1), strict=True)
    return sorted(Pair(float(worst[i, j]), int(i), int(j), visions[who[i, j]]) for i, j in indices)
