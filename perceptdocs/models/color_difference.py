"""Whether two colours look different on points, lines or bars of some size: Szafir 2018.

Her observers had normal colour vision and their own screens. Applying her steps to simulated colours,
and to the light that a display gives in its room, is our derivation. So is the fading of hue on marks
smaller than hers, which follows Healey and Sawant's accuracies.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from perceptdocs.data.catalog import table, value
from perceptdocs.data.displays import Display
from perceptdocs.models import color, cvd, healey, light
from perceptdocs.models.arrays import Floats
from perceptdocs.models.color import Rgb

VISIONS = {"normal": "normal vision"} | cvd.DICHROMACIES
MarkKind = Literal["point", "line", "bar"]
MARK_KINDS: tuple[MarkKind, ...] = ("line", "point", "bar")


class Mark(NamedTuple):
    """What a colour is shown on."""

    kind: MarkKind
    size_deg: float
    """A point's diameter, a line's thickness, or a bar's short side."""
    length_deg: float = 0.0
    """A bar's long side."""

    @property
    def is_held(self) -> bool:
        """Whether the mark is smaller than the formula allows, and so is taken to be larger than it is."""
        return self.size_deg < _smallest_deg(self.kind)


def _smallest_deg(kind: MarkKind) -> float:
    return value("color-distinct.thinnest_line_deg" if kind == "line" else "color-distinct.smallest_point_deg")


@cache
def constants(kind: MarkKind) -> dict[str, list[float]]:
    """The constants of Szafir's formula for a kind of mark, each for L*, a* and b*."""
    rows = {row["axis"]: row for row in table("color_noticing") if row["mark"] == kind}
    return {name: [rows[axis][name] for axis in "lab"] for name in ("base", "per_short", "per_long")}


def _noticing_per_unit(kind: MarkKind, mark: Mark) -> Floats:
    base, per_short, per_long = map(np.array, constants(kind).values())
    short = max(mark.size_deg, _smallest_deg(kind))
    return np.asarray(base - per_short / short - per_long / max(mark.length_deg, short))


def hue_share(mark: Mark) -> float:
    """How much of a difference in hue shows: the mark's area over that of the hue limit, and at most all of it."""
    if mark.kind == "line":
        return 1.0
    short = mark.size_deg
    area = math.pi / 4 * short**2 if mark.kind == "point" else short * max(mark.length_deg, short)
    return min(1.0, max(area * value("mark-size.bar_aspect") / healey.floors()["hue"].size_deg ** 2, 1e-9))


@lru_cache(maxsize=1024)
def noticeable_lab(mark: Mark) -> Floats:
    """The difference that half of observers notice, along L*, a* and b*."""
    rate = _noticing_per_unit(mark.kind, mark)
    if mark.kind == "bar":
        # Our judgement: a bar shows its colour as well as the point inside it, and a thin one no better than a line.
        rate = np.maximum(rate, _noticing_per_unit("point", mark))
        rate = np.minimum(rate, _noticing_per_unit("line", mark)) if mark.is_held else rate
    hue = hue_share(mark)
    return np.asarray(value("color-distinct.noticing_share") / (rate * [1, hue, hue]))


def seen_labs(colors: Sequence[Rgb] | Floats, display: Display, visions: Iterable[str]) -> Floats:
    """CIELAB of the light that reaches the reader, with the display's white as white. By vision, colour and axis."""
    linear_rgb = color.linear_from_srgb(colors)
    seen = [cvd.simulate_linear(linear_rgb, "monochromacy" if display.gray_only else vision) for vision in visions]
    shown = light.luminance_cd_m2(display, np.array(seen).clip(0, 1))
    return color.lab_from_linear(shown / light.luminance_cd_m2(display, 1.0))


def scores_by_vision(colors: Sequence[Rgb], mark: Mark, display: Display, visions: Iterable[str]) -> Floats:
    """Every pair's distance, in noticeable differences."""
    scaled = seen_labs(colors, display, visions) / noticeable_lab(mark)
    return np.asarray(np.linalg.norm(scaled[:, :, None] - scaled[:, None], axis=-1))


def scores(colors: Sequence[Rgb], mark: Mark, display: Display, vision: str) -> Floats:
    return np.asarray(scores_by_vision(colors, mark, display, [vision])[0])
