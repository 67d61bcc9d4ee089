"""The colours of a picture's marks, and which pixels belong to each."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim
from perceptdocs.checker.recognize.picture.backgrounds import Background, find_backgrounds, ground_of
from perceptdocs.checker.recognize.picture.ink import (
    FAINT_LEVELS,
    GRAY_LEVELS,
    NEARLY_ZERO,
    ONE_PIXEL_AROUND,
    SHADING_LEVELS,
    TWO_PIXELS_AROUND,
    Estimate,
    Ink,
    Levels,
    common_colors,
    furthest,
    spread,
)
from perceptdocs.checker.recognize.picture.marks import TracedMark, even_out_lines, find_marks
from perceptdocs.checker.recognize.picture.outskirts import Outskirts, outskirts_of
from perceptdocs.checker.recognize.picture.runs import pixels_of
from perceptdocs.checker.recognize.picture.windows import largest_in
from perceptdocs.models.arrays import Floats, Mask

_MOST_SOLIDS, _MOST_THIN = 40, 14  # colours; more are a ramp or a photograph, and each takes a pass over the picture
_MOST_SEEDS = 3 * _MOST_THIN  # tries at a thin colour, most of which find only a blend
_THICKEST_RULING_PX = 1.3  # a colour is solid only where it is broader, or a sharp export's ticks would be a series
_FEWEST_FLAT_PIXELS, _FEWEST_IF_NOISY = 4, 12  # fewer flat pixels of one colour come about by chance
_FEWEST_RIDGE_PIXELS = 12  # fewer along the middle of a line are a crossing of two others
_SHADING_STEPS = 3  # so many colours close together are a gradient, and two may be a faint series and its ground
_RIDGE = 0.9  # of the strongest ink nearby: weaker pixels are the sides of a line
_SAME_HUE_COSINE, _NEAR_HUE_COSINE = 0.992, 0.97  # the middle of a line is as alike as the first, its sides the second
_NOISY_HUE_COSINE = 0.9  # compression blurs hues, so each of those is a step looser
_WEAKEST, _STRONGEST = 0.3, 1.25  # times a colour's step: ink of its hue outside these is a tint or a shade of it
_STRENGTH_WEIGHT = 0.004  # small enough that strength only decides between colours of one hue
_HUE_STEPS = 8  # to each side of zero in a channel: coarse enough that most of a line's pixels vote together
_SEED_SHARE, _FULLEST_PERCENTILE = 0.9, 85  # a line's truest pixels are its strongest, short of those at crossings
_THIN_LEEWAY = 1.3  # times the measured step, as a thin line may fill no pixel
_RIPPLE = 5  # times the noise: a weaker colour may be made by compression
_SOFT_SHARE = 0.4  # of its edge: a band of a gradient has more that is soft, and marks that overlap have less
_RING_PIXELS, _BARE_SHARE = 2, 0.55  # a faint mark has the bare ground in more of the ring around it, and a shadow less


@dataclass(eq=False)
class Series:
    ink: Estimate
    is_exact: bool
    """Somewhere a mark is broad enough to show its very colour."""
    marks: list[TracedMark] = field(default_factory=list)
    aside: dict[TracedMark, Claim] = field(default_factory=dict)
    """The marks in this colour that are no data, with what they are instead."""
    outskirts: Outskirts = field(default_factory=Outskirts)
    shades: int = 1
    """How many shades of its hue it speaks for."""

    @property
    def is_shaded(self) -> bool:
        """Whether it is one step of a gradient, such as a lit surface or a soft edge. A cell is flat and square."""
        is_cell = self.is_exact and any(mark.kind != "line" and mark.is_square for mark in self.marks[:1])
        return self.outskirts.soft_share > _SOFT_SHARE and not is_cell and not self.is_faint

    @property
    def is_gray(self) -> bool:
        return self.ink.chroma < GRAY_LEVELS

    @property
    def is_faint(self) -> bool:
        return bool(np.abs(self.ink.step).max() < FAINT_LEVELS)

    @property
    def area(self) -> float:
        return sum(mark.area for mark in self.marks)

    def set_aside(self, marks: Iterable[TracedMark], claim: Claim) -> None:
        self.aside |= dict.fromkeys(marks, claim)
        self.marks = [mark for mark in self.marks if mark not in self.aside]


def find_series(ink: Ink, spoken_for: Mask, unit: float) -> tuple[list[Series], list[Background]]:
    """A series for each colour outside the text and the rulings, and the backgrounds that they lie on."""
    side = max(ONE_PIXEL_AROUND, math.ceil(_THICKEST_RULING_PX * unit) | 1)
    is_flat = spread(ink.rgb, side) <= ink.noise
    solids = common_colors(ink.rgb, is_flat & (ink.is_ground | ~spoken_for), ink.tolerance, _MOST_SOLIDS)
    solids = [solid for solid in solids if solid[1] >= (_FEWEST_IF_NOISY if ink.noise else _FEWEST_FLAT_PIXELS)]
    if not solids:
        return [], []
    backgrounds = find_backgrounds(ink, solids, spoken_for)
    on_background = np.any(
        [furthest(ink.ground - background.paint) <= ink.tolerance for background in backgrounds], axis=0
    )
    is_loose = (ink.strength > 0) & on_background & ~spoken_for
    paints = [paint for paint, _ in solids if not any(paint is background.paint for background in backgrounds)]
    paints = [paint for paint in paints if not _is_shading(paint, [other for other, _ in solids])]
    found = [Series(Estimate(ground := ground_of(ink, paint, backgrounds), paint - ground), True) for paint in paints]
    peaks = largest_in(ink.strength, TWO_PIXELS_AROUND)
    found += _thin_series(ink, is_loose & (ink.strength >= _RIDGE * peaks), found)
    owners, cover = _owners(ink, is_loose, peaks, found)
    may_be_solid = ink.is_ground | (~spoken_for & largest_in(is_flat, side))
    for index, paint in enumerate(paints):
        own = (furthest(ink.rgb - paint) <= ink.tolerance) & may_be_solid
        owners[own], cover[own] = index, 1
    for index, series in enumerate(found):
        series.marks = find_marks(is_own := owners == index, cover, unit)
        series.outskirts = outskirts_of(ink, is_own, series.marks, series.ink.ground, series.ink.step)
        _set_aside_too_faint(ink, series)
        even_out_lines(series.marks)
    return found, backgrounds


def _is_shading(paint: Levels, solids: list[Levels]) -> bool:
    """Whether a paint is one of the many close steps of a gradient or a shadow."""
    return int((furthest(np.array(solids) - paint) <= SHADING_LEVELS).sum()) >= _SHADING_STEPS


def _likeness(steps: Floats, peaks: Floats, step: Floats) -> Floats:
    """The cosine between each step and a colour's own; nothing where the ink nearby is far weaker or stronger."""
    cosines = steps @ step / np.maximum(np.linalg.norm(steps, axis=-1) * np.linalg.norm(step), NEARLY_ZERO)
    ratios = peaks / max(np.abs(step).max(), NEARLY_ZERO)
    return np.where((ratios > _WEAKEST) & (ratios < _STRONGEST), cosines - _STRENGTH_WEIGHT * np.abs(ratios - 1), 0)


def _thin_series(ink: Ink, is_ridge: Mask, solids: list[Series]) -> list[Series]:
    """Smoothing pales a thin line towards its ground, but leaves the direction of the step as it is."""
    ridge = pixels_of(is_ridge)
    grounds = ink.ground[ridge]
    steps, peaks = (ink.rgb[ridge] - grounds).astype(float), ink.strength[ridge].astype(float)
    same = _NEAR_HUE_COSINE if ink.noise else _SAME_HUE_COSINE
    is_open = np.ones(len(steps), dtype=bool)
    for series in solids:
        is_open &= _likeness(steps, peaks, series.ink.step) < same
    found: list[Series] = []
    hues = np.rint(steps / np.maximum(peaks, 1)[:, None] * _HUE_STEPS).astype(int) @ (4 * _HUE_STEPS) ** np.arange(3)
    for _ in range(_MOST_SEEDS):
        if is_open.sum() < _FEWEST_RIDGE_PIXELS or len(found) == _MOST_THIN:
            break
        codes, counts = np.unique(hues[is_open], return_counts=True)
        seed = is_open & (hues == codes[counts.argmax()])
        first = steps[seed][peaks[seed].argsort()[int(_SEED_SHARE * seed.sum())]]
        own = is_open & (_likeness(steps, peaks, first) >= same)
        is_open &= ~own if own.any() else ~seed
        if own.sum() >= _FEWEST_RIDGE_PIXELS:
            fullest = own & (peaks >= np.percentile(peaks[own], _FULLEST_PERCENTILE))
            step = np.median(steps[fullest], axis=0)
            found.append(Series(Estimate(np.median(grounds[own], axis=0), step, _THIN_LEEWAY), False))
    return found


def _owners(ink: Ink, is_loose: Mask, peaks: Levels, found: list[Series]) -> tuple[Levels, Floats]:
    """For each pixel, the series that it belongs to or -1, and how much of it that covers."""
    owners, cover = np.full(is_loose.shape, -1, dtype=np.int16), np.zeros(is_loose.shape)
    if found:
        loose = pixels_of(is_loose)
        steps, nearby = (ink.rgb[loose] - ink.ground[loose]).astype(float), peaks[loose].astype(float)
        likeness = np.array([_likeness(steps, nearby, series.ink.step) for series in found])
        best = likeness.argmax(axis=0)
        full = np.array([series.ink.step for series in found])[best]
        least = _NOISY_HUE_COSINE if ink.noise else _NEAR_HUE_COSINE
        owners[loose] = np.where(likeness.max(axis=0) > least, best, -1)
        cover[loose] = ((steps * full).sum(axis=1) / np.maximum((full**2).sum(axis=1), NEARLY_ZERO)).clip(0, 1)
    return owners, cover


def _set_aside_too_faint(ink: Ink, series: Series) -> None:
    if np.abs(series.ink.step).max() <= _RIPPLE * ink.noise:
        why = "It is so faint that compression may have made it."
        series.set_aside(series.marks, Claim("left-out", Reason(why, _set_aside_too_faint)))
    elif series.is_faint:
        why = "It is faint and borders on other ink, as a shadow or the inside of an outline does."
        shadows = [mark for mark in series.marks if not _stands_out(ink, mark, series.ink.ground)]
        series.set_aside(shadows, Claim("left-out", Reason(why, _stands_out)))


def _stands_out(ink: Ink, mark: TracedMark, ground: Floats) -> bool:
    """A faint patch is a mark only if it borders on the bare ground."""
    ys, xs = mark.pixels
    top, left = max(int(ys.min()) - _RING_PIXELS, 0), max(int(xs.min()) - _RING_PIXELS, 0)
    window = ink.rgb[top : ys.max() + 1 + _RING_PIXELS, left : xs.max() + 1 + _RING_PIXELS]
    own = np.zeros(window.shape[:2], dtype=bool)
    own[ys - top, xs - left] = True
    ring = largest_in(own, 2 * _RING_PIXELS + 1) & ~own
    return bool(ring.any() and (furthest(window[ring] - ground.astype(np.int16)) <= ink.noise).mean() > _BARE_SHARE)
