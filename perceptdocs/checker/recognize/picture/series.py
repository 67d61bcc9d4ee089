"""The colours of a picture's marks, and how thick the marks are."""

import math
from dataclasses import dataclass, field

import numpy as np

from perceptdocs.checker.model.drawing import Kind
from perceptdocs.checker.model.geometry import Box, box_area, grown, holds
from perceptdocs.checker.recognize.picture.blobs import Blobs
from perceptdocs.checker.recognize.picture.ink import Estimate, Ink, Levels, common_colors, furthest, spread
from perceptdocs.checker.recognize.picture.runs import pixels_of
from perceptdocs.checker.recognize.picture.windows import largest_in, smallest_in
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX
from perceptdocs.models.arrays import Floats, Mask

_MOST_SOLIDS, _MOST_THIN = 40, 14
_SAME_HUE_COSINE, _NEAR_HUE_COSINE = 0.992, 0.97
_FAINT, _TINT, _GRAY = 14, 32, 20  # levels of 255
_MOST_MARKS = 300


@dataclass(eq=False)
class Mark:
    kind: Kind
    box: Box
    size: float
    thickness: float
    area: float


@dataclass(eq=False)
class Series:
    ink: Estimate
    is_exact: bool
    """Somewhere it is broad enough to show its very colour."""
    marks: list[Mark] = field(default_factory=list)

    @property
    def is_gray(self) -> bool:
        return bool(np.ptp(self.ink.ground + self.ink.step) < _GRAY)

    @property
    def is_faint(self) -> bool:
        return bool(np.abs(self.ink.step).max() < _FAINT)

    @property
    def area(self) -> float:
        return sum(mark.area for mark in self.marks)


def find_series(ink: Ink, spoken_for: Mask, px_per_css_px: float) -> list[Series]:
    """One for each colour, outside the text and the rulings."""
    is_flat = spread(ink.rgb, 3) <= ink.noise
    tolerance = 2 * ink.noise
    solids = common_colors(ink.rgb, is_flat & (ink.is_ground | ~spoken_for), tolerance, _MOST_SOLIDS)
    solids = [(paint, count) for paint, count in solids if count >= (12 if ink.noise else 4)]
    if not solids:
        return []
    panels = _panels(ink, solids, spoken_for)
    backing = max(panels, key=lambda panel: panel[2])[0].astype(float)
    on_panel = np.any([furthest(ink.ground - paint) <= tolerance for paint, _, _ in panels], axis=0)
    is_loose = (ink.strength > 0) & on_panel & ~spoken_for
    paints = [paint for paint, _ in solids if not any(paint is panel for panel, _, _ in panels)]
    paints = [paint for paint in paints if not _is_shading(paint, [other for other, _ in solids])]
    found = [Series(Estimate(_ground_of(ink, paint, panels, backing), np.zeros(3)), True) for paint in paints]
    for series, paint in zip(found, paints, strict=True):
        series.ink.step = paint - series.ink.ground
    peaks = largest_in(ink.strength, 5)
    found += _thin_series(ink, is_loose & (ink.strength >= 0.9 * peaks), found)
    owners, cover = _owners(ink, is_loose, peaks, found)
    may_be_solid = ink.is_ground | (~spoken_for & largest_in(is_flat, 3))
    for index, paint in enumerate(paints):
        own = (furthest(ink.rgb - paint) <= tolerance) & may_be_solid
        owners[own], cover[own] = index, 1
    for index, series in enumerate(found):
        series.marks = _marks(ink, owners == index, cover, series, px_per_css_px)
    return [series for series in found if series.marks and np.abs(series.ink.step).max() > 5 * ink.noise]


def _panels(ink: Ink, solids: list[tuple[Levels, int]], spoken_for: Mask) -> list[tuple[Levels, Box, int]]:
    """The page, and the neutral or tinted patches that have other things on them. Each with its box and area."""
    height, width = ink.strength.shape
    page, page_area = min(solids, key=lambda solid: furthest(solid[0] - ink.page))
    panels = [(page, (0.0, 0.0, float(width), float(height)), page_area)]
    for paint, count in solids:
        is_quiet = np.ptp(paint) < _GRAY or furthest(paint - page) < _TINT
        if paint is page or not (is_quiet or count > 0.4 * height * width) or count < 0.001 * height * width:
            continue
        own = furthest(ink.ground - paint) <= 2 * ink.noise
        ys, xs = pixels_of(own)
        inner = smallest_in(own, 5)
        carried = (inner & ((ink.strength > _FAINT) | (spoken_for & (ink.strength > 0)))).sum()
        is_tint = furthest(paint - page) < _TINT
        is_broad = len(ys) and len(ys) > 0.2 * (np.ptp(ys) + 1) * (np.ptp(xs) + 1)
        if is_broad and (
            count > 0.35 * height * width
            or carried > (0.004 if is_tint else 0.01 if count > 0.15 * height * width else 1) * count
        ):
            panels.append((paint, (float(xs.min()), float(ys.min()), float(xs.max() + 1), float(ys.max() + 1)), count))
    return panels


def _is_shading(paint: Levels, solids: list[Levels]) -> bool:
    """One of the many close steps of a gradient or a shadow."""
    return int((furthest(np.array(solids) - paint) <= 3).sum()) > 2


def _ground_of(ink: Ink, paint: Levels, panels: list[tuple[Levels, Box, int]], backing: Floats) -> Floats:
    if len(panels) == 1:
        return backing
    ys, xs = pixels_of(furthest(ink.rgb[::2, ::2] - paint) <= 2 * ink.noise)
    box = tuple(2 * np.percentile(axis, share) for share in (20, 80) for axis in (xs, ys)) if len(xs) else (0, 0, 0, 0)
    holding = [
        panel
        for panel in panels[1:]
        if holds(grown(panel[1], 2), (box[0], box[1], box[2], box[3])) and panel[2] > 0.2 * box_area(panel[1])
    ]
    return (max(holding, key=lambda panel: panel[2]) if holding else panels[0])[0].astype(float)


def _likeness(steps: Floats, peaks: Floats, step: Floats) -> Floats:
    """The cosine between each step and a colour's own; nothing where the ink nearby is far weaker or stronger."""
    cosines = steps @ step / np.maximum(np.linalg.norm(steps, axis=-1) * np.linalg.norm(step), 1e-9)
    ratios = peaks / max(np.abs(step).max(), 1e-9)
    return np.where((ratios > 0.3) & (ratios < 1.25), cosines - 0.004 * np.abs(ratios - 1), 0)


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
    directions = np.rint(steps / np.maximum(peaks, 1)[:, None] * 8).astype(int) @ [1, 32, 1024]
    for _ in range(3 * _MOST_THIN):
        if is_open.sum() < 12 or len(found) == _MOST_THIN:
            break
        codes, counts = np.unique(directions[is_open], return_counts=True)
        seed = is_open & (directions == codes[counts.argmax()])
        first = steps[seed][peaks[seed].argsort()[int(0.9 * seed.sum())]]
        own = is_open & (_likeness(steps, peaks, first) >= same)
        is_open &= ~own if own.any() else ~seed
        if own.sum() >= 12:
            fullest = own & (peaks >= np.percentile(peaks[own], 85))
            step = np.median(steps[fullest], axis=0)
            found.append(Series(Estimate(np.median(grounds[own], axis=0), step, 1.3), False))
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
        owners[loose] = np.where(likeness.max(axis=0) > (0.9 if ink.noise else _NEAR_HUE_COSINE), best, -1)
        cover[loose] = ((steps * full).sum(axis=1) / np.maximum((full**2).sum(axis=1), 1e-9)).clip(0, 1)
    return owners, cover


def _marks(ink: Ink, is_own: Mask, cover: Floats, series: Series, px_per_css_px: float) -> list[Mark]:
    blobs = Blobs(is_own & (cover > 0.05))
    ys, xs = blobs.ys, blobs.xs
    areas, boxes = blobs.reduced(np.add, cover[ys, xs]), blobs.boxes()
    # Rows and columns together cross an outline of any direction 4/π times for each unit of its length.
    rows, columns = ys + np.c_[[0, 0, -1, 1]], xs + np.c_[[-1, 1, 0, 0]]
    beside = cover.take(rows * cover.shape[1] + columns, mode="clip") * np.pad(is_own, 1)[rows + 1, columns + 1]
    drops = np.maximum(cover[ys, xs] - beside, 0)
    borders = np.hypot(*(blobs.reduced(np.add, pair.sum(axis=0)) for pair in (drops[:2], drops[2:])))
    marks = []
    for index in np.argsort(-areas, kind="stable")[:_MOST_MARKS].tolist():
        left, top, right, bottom = boxes[index].tolist()
        area, (short, long) = float(areas[index]), sorted((right - left, bottom - top))
        girth = min(2 * area / max(float(borders[index]), 1e-9), short)
        if area < 3 or (series.is_faint and not _stands_out(ink, blobs, index, series)):
            continue
        box = (left, top, right, bottom)
        if long <= LARGEST_MARKER_PX * px_per_css_px and short >= 0.6 * long and area > 0.3 * short * long:
            across = math.sqrt(4 * area / math.pi)
            marks.append(Mark("point", box, across, across, area))
        elif (girth <= 5 * px_per_css_px and area < 0.9 * short * long) or short <= 4 * px_per_css_px:
            marks.append(Mark("line", box, area / girth, girth, area))
        else:
            marks.append(
                Mark("area", box, long, min(short, area / long * 1.2 if area > 0.8 * short * long else 2 * girth), area)
            )
    # Crossings cut a line into pieces, and the short ones measure badly.
    lines = sorted((mark for mark in marks if mark.kind == "line"), key=lambda mark: mark.thickness)
    weights = np.cumsum([mark.area for mark in lines])
    usual = lines[int(np.searchsorted(weights, weights[-1] / 2))].thickness if lines else 0
    for mark in lines:
        mark.thickness = usual
    return marks


def _stands_out(ink: Ink, blobs: Blobs, index: int, series: Series) -> bool:
    """A faint patch is a mark only if it borders on the bare ground, and not on an outline or a shadow."""
    ys, xs = blobs.pixels([index])
    top, left = max(int(ys.min()) - 3, 0), max(int(xs.min()) - 3, 0)
    window = ink.rgb[top : ys.max() + 4, left : xs.max() + 4]
    own = np.zeros(window.shape[:2], dtype=bool)
    own[ys - top, xs - left] = True
    ring = largest_in(own, 5) & ~own
    return bool(ring.any() and (furthest(window[ring] - series.ink.ground.astype(np.int16)) <= ink.noise).mean() > 0.55)
