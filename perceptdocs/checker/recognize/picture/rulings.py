"""Long level and upright lines: the grid, and the axes and frames that must not pass for it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import Box, around
from perceptdocs.checker.recognize.picture.ink import Estimate, Ink, furthest, room
from perceptdocs.checker.recognize.picture.runs import pixels_of
from perceptdocs.models.arrays import Floats, Mask, Whole

_SHORTEST = 0.1  # of the picture
_SPARSEST = 0.22  # a dotted line has ink along this much of it
_ALIKE = 0.25
_PLOT_SLACK = 0.04  # of the plot; ticks stand out from it, and a border lies this near its edge
_MOST_TINT = 40  # levels; on a stronger colour, lines part cells or show through an area


@dataclass(eq=False)
class Ruling:
    is_level: bool
    place: float
    start: int
    end: int
    """Its ends may lie behind marks, and `shown` runs between those that do not."""
    shown: slice
    rows: slice
    ground: Floats
    amount: Floats
    """Its step from the ground, summed across it."""
    peak: float
    share: float
    has_ticks: bool

    @property
    def box(self) -> Box:
        return (
            (self.start, self.place, self.end, self.place)
            if self.is_level
            else (self.place, self.start, self.place, self.end)
        )

    @property
    def total(self) -> float:
        return float(np.abs(self.amount).max())

    @property
    def is_gray(self) -> bool:
        return bool(np.ptp(self.amount) <= 0.3 * self.total)

    @property
    def color(self) -> Floats:
        return self.ground + self.amount * self.peak / self.total

    @property
    def is_dark(self) -> bool:
        return bool(self.color.max() < 70)

    def is_like(self, other: "Ruling") -> bool:
        if self.is_dark and other.is_dark and abs(self.total / self.peak - other.total / other.peak) < 0.5:
            return True
        is_same_ink = np.abs(self.amount - other.amount).max() <= _ALIKE * max(self.total, other.total)
        return bool(is_same_ink and np.abs(self.ground - other.ground).max() <= 12)


@dataclass
class Grid:
    lines: list[Ruling]
    ink: Estimate
    width: float
    share: float


class Ruled(NamedTuple):
    grids: list[Grid]
    references: list[Grid]
    """Lone grey lines across the plot, such as a goal or a threshold. Coloured ones are found as series."""
    pixels: Mask
    """All that is ruled, and so is neither text nor a series."""


def find_rulings(ink: Ink, px_per_css_px: float) -> Ruled:
    lines = [*_rulings(ink, True), *_rulings(ink.turned(), False)]
    styles: list[list[Ruling]] = []
    for line in (line for line in lines if not line.has_ticks and (np.ptp(line.ground) < _MOST_TINT or line.is_dark)):
        if style := next((style for style in styles if line.is_like(style[0])), None):
            style.append(line)
        else:
            styles.append([line])
    grids = [_grid(members, px_per_css_px) for style in styles if (members := _members(style))]
    ruled = np.zeros(ink.strength.shape, dtype=bool)
    for line in [line for grid in grids for line in grid.lines] + [line for line in lines if line.is_gray]:
        view, own = (ink, ruled) if line.is_level else (ink.turned(), ruled.T)
        window = line.rows, line.shown
        steps = (view.rgb[window] - view.ground[window]).astype(float)
        is_its_hue = steps @ line.amount >= 0.93 * np.linalg.norm(steps, axis=2) * np.linalg.norm(line.amount)
        own[window] |= is_its_hue & (view.strength[window] <= 1.2 * line.peak + ink.noise)
    lone = [style[0] for style in styles if len(style) == 1 and style[0].is_gray]
    frame = [line for grid in grids for line in grid.lines] + [line for line in lines if line.has_ticks]
    return Ruled(grids, [_grid([line], px_per_css_px) for line in lone if _crosses_plot(line, frame)], ruled)


def _crosses_plot(line: Ruling, frame: list[Ruling]) -> bool:
    """It runs from side to side of what the grid and the axes span, well inside their ends."""
    if not frame:
        return False
    left, top, right, bottom = around([other.box for other in frame])
    (start, end), (low, high) = ((left, right), (top, bottom)) if line.is_level else ((top, bottom), (left, right))
    along, across = _PLOT_SLACK * (end - start), _PLOT_SLACK * (high - low)
    return abs(line.start - start) < along and abs(line.end - end) < along and low + across < line.place < high - across


def _rulings(ink: Ink, is_level: bool) -> list[Ruling]:
    """Level ones. Each column is cut into runs of ink, and a line is many like runs at one height."""
    height, width = ink.strength.shape
    thickest = max(5, round(max(height, width) / 160))
    is_inked = np.ascontiguousarray(ink.strength.T > 0)
    edges = np.diff(np.pad(is_inked, ((0, 0), (1, 1))).astype(np.int8))
    (xs, tops), (_, ends) = pixels_of(edges > 0), pixels_of(edges < 0)
    sums = np.append(0, ink.strength.T[is_inked].cumsum())
    totals = np.diff(sums[np.append(0, (ends - tops).cumsum())])
    above, below = ink.ground[np.maximum(tops - 1, 0), xs], ink.ground[np.minimum(ends, height - 1), xs]
    is_thin = (ends - tops <= thickest) & (furthest(above - below) <= 3 + ink.noise)
    middles = (tops + ends - 1) // 2
    found: list[Ruling] = []
    counts = np.bincount(middles[is_thin], minlength=height)
    for row in np.argsort(-counts, kind="stable")[: (counts >= max(12, 0.025 * width)).sum()].tolist():
        if any(line.rows.start <= row < line.rows.stop for line in found):
            continue
        own = np.flatnonzero(is_thin & (np.abs(middles - row) <= bool(ink.noise)))
        # Where it crosses both the plot and the data, the plot shows it as it is.
        on_plot = own[furthest(above[own] - ink.page) < _MOST_TINT]
        own = on_plot if len(on_plot) >= max(12, 0.025 * width) else own
        if line := _line(ink, is_level, xs[own], tops[own], ends[own], totals[own]):
            stubs = (tops <= row) & (row < ends) & (xs >= line.start) & (xs < line.end)
            line.has_ticks = _are_ticks(ink, line, xs[stubs], tops[stubs], ends[stubs], 3 * thickest)
            found.append(line)
    return sorted(found, key=lambda line: line.place)


def _line(ink: Ink, is_level: bool, xs: Whole, tops: Whole, ends: Whole, totals: Whole) -> Ruling | None:
    width, ordered = ink.strength.shape[1], np.sort(totals)
    support = np.searchsorted(ordered, ordered * 1.1 + ink.noise, "right") - np.searchsorted(
        ordered, ordered * 0.9 - ink.noise
    )
    usual = ordered[(support * ordered**0.25).argmax()]  # the ends of dashes are fainter, and may be as many
    is_own = np.abs(totals - usual) <= 0.12 * usual + ink.noise
    stretches = np.split(np.flatnonzero(is_own), np.flatnonzero(np.diff(xs[is_own]) > 9) + 1)
    if not (kept := [stretch for stretch in stretches if len(stretch) >= 4]):
        return None
    own = np.concatenate(kept)
    columns, top, end = xs[own], int(np.median(tops[own])), int(np.ceil(np.median(ends[own])))
    ground, middle = np.median(ink.ground[top, columns], axis=0), (top + end - 1) // 2
    steps = np.median(ink.rgb[top:end, columns] - ink.ground[top:end, columns], axis=1)
    profile = np.abs(steps).max(axis=1)
    # It may run on behind bars and other marks.
    is_hidden = (furthest(ink.ground[middle] - ground.astype(np.int16)) > 3 + ink.noise) | (
        ink.strength[middle] > 1.3 * profile.max() + ink.noise
    )
    is_bare = ~is_hidden & (ink.strength[top:end].max(axis=0) == 0)
    start, stop = int(columns[0]), int(columns[-1]) + 1
    shown = max(int((~is_hidden[start:stop]).sum()), len(own))
    if (
        not profile.any()
        or stop - start < _SHORTEST * width
        or len(own) < max(12, 0.025 * width, _SPARSEST * shown * 0.6)
    ):
        return None
    share = min(
        1.0, float(ink.strength[top:end, start:stop].sum(axis=0)[~is_hidden[start:stop]].sum()) / profile.sum() / shown
    )
    if share < _SPARSEST or (is_bare[start:stop].sum() > 0.1 * shown and _is_cluttered(ink, top, end, start, stop)):
        return None
    start = int(np.flatnonzero(is_bare[:start])[-1:].sum()) + int(is_bare[:start].any())
    stop += int(is_bare[stop:].argmax()) if is_bare[stop:].any() else width - stop
    place = top + float(np.arange(len(profile)) @ profile / profile.sum()) + 0.5
    return Ruling(
        is_level,
        place,
        start,
        stop,
        slice(columns[0], columns[-1] + 1),
        slice(top, end),
        ground,
        steps.sum(axis=0),
        float(profile.max()),
        1.0 if share > 0.85 else share,
        False,
    )


def _is_cluttered(ink: Ink, top: int, end: int, start: int, stop: int) -> bool:
    """Strokes that line up in a row or a column of labels have the rest of their letters beside them."""
    is_inked = ink.strength[top:end, start:stop].max(axis=0) > 0
    sides = (ink.strength[max(top - 4, 0) : top, start:stop], ink.strength[end : end + 4, start:stop])
    is_flanked = np.vstack(sides).max(axis=0, initial=0) > 0
    return bool((is_inked & is_flanked).sum() > 0.45 * is_inked.sum())


def _are_ticks(ink: Ink, line: Ruling, xs: Whole, tops: Whole, ends: Whole, longest: int) -> bool:
    """Narrow stubs of one length, on one side of it and in its own ink."""
    up, down = line.rows.start - tops, ends - line.rows.stop
    for own, other, row in ((up, down, line.rows.start - 2), (down, up, line.rows.stop + 1)):
        is_stub = (
            (own >= 2) & (own <= longest) & (other <= 0) & (ink.strength[row % len(ink.strength), xs] > 0.3 * line.peak)
        )
        if is_stub.sum() >= 3:
            columns = xs[is_stub & (own == np.bincount(own[is_stub]).argmax())]
            places = columns[np.diff(columns, prepend=-9) > 1]
            gaps = np.diff(places)
            is_even = len(gaps) > 1 and (np.abs(gaps - np.median(gaps)) <= 1.5).mean() > 0.6
            if len(columns) <= longest / 4 * len(places) and (is_even or len(places) > 8):
                return True
    return False


def _members(style: list[Ruling]) -> list[Ruling]:
    """A style of line is a grid if three or more are parallel and of one extent, and evenly spaced or many."""
    for line in style:
        slack = 0.04 * (line.end - line.start) + 8
        parallel = [other for other in style if other.is_level == line.is_level]
        places = [o.place for o in parallel if abs(o.start - line.start) <= slack and abs(o.end - line.end) <= slack]
        gaps = np.diff(places)
        is_even = len(gaps) > 1 and bool(
            (np.abs(np.diff(gaps)) <= 1.5).any() or abs(gaps.max() - 2 * gaps.min()) <= 1.5
        )
        is_plain = (line.is_gray or line.is_dark) and len(places) >= len(parallel) / 2
        if (
            len(places) >= 3
            and np.median(gaps) > 5
            and (
                (is_even and (is_plain or (len(places) > 3 and line.peak < 100)))
                or (is_plain and (len(places) > 4 or line.peak < 100))
            )
        ):
            return style
    return []


def _grid(lines: list[Ruling], px_per_css_px: float) -> Grid:
    """A line that falls between two rows of pixels looks wider and paler than it is. The sharpest is the truest."""
    usual = max(lines, key=lambda line: sum(np.abs(line.ground - other.ground).max() <= 12 for other in lines))
    plain = [line for line in lines if np.abs(line.ground - usual.ground).max() <= 12]
    ground, amount = usual.ground, np.median([line.amount for line in plain], axis=0)
    total = float(np.abs(amount).max())
    width = max(total / float(np.percentile([line.peak for line in plain], 90)), 1)
    thinnest = max(1, px_per_css_px)
    if thinnest < width <= min(thinnest + 1, 2) + 0.05 and room(ground, amount / thinnest) >= 0.98:
        width = thinnest
    return Grid(lines, Estimate(ground, amount / width, 1.15), width, float(np.median([line.share for line in lines])))
