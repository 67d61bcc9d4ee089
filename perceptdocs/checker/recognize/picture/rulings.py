"""Finds and measures long level and upright lines. `grids.py` says what they are."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.recognize.picture.ink import SHADING_LEVELS, Ink, furthest
from perceptdocs.checker.recognize.picture.runs import runs_of
from perceptdocs.models.arrays import Floats, Whole

TINT_LEVELS = 40  # a plot's ground is nearer to grey, and to the page; lines on a stronger colour part cells
SPACING_SLACK_PIXELS = 1.5  # rounding to whole pixels makes even gaps differ by up to this

_THICKEST_PIXELS, _THICKEST_SHARE = 5, 1 / 160  # of the long side: a thicker line is a bar
_SHORTEST_SHARE = 0.1  # of the picture: a shorter line is a tick, a key or a part of a letter
_FEWEST_PIXELS, _FEWEST_SHARE = 12, 0.025  # of the picture: fewer inked columns than this line up by chance
_SPARSEST = 0.22  # a dotted line has ink along this much of it, and a row of labels along less
_FULL_DOTS = 0.6  # of a dotted line's ink, at least this much is at full strength; the rest is the ends of dots
_SOLID = 0.85  # a line with ink along more is solid, and only crossed by others
_PEER_SLACK, _OWN_SLACK = 0.1, 0.12  # of a column's ink: columns within the first vote together, and the second count
_DARKER_VOTE = 0.25  # the power of its ink that weights a vote: the ends of dashes are fainter, and may be as many
_WIDEST_GAP_PIXELS, _SHORTEST_DASH_PIXELS = 9, 4  # fewer columns than the second, between wider gaps, are a letter's
_COVERING = 1.3  # times the line's strength: stronger ink on its course is a mark that hides it
_BROKEN_SHARE = 0.1  # of its length: a line with more gaps may be strokes of letters that line up
_FLANK_PIXELS, _FLANKED_SHARE = 4, 0.45  # such strokes have more ink this near, along this much; dashes have none
_RIPPLE_REST = 0.5  # of its strongest row: the light and dark rows of a sharpened edge sum to less
_GRAY_SHARE = 0.3  # of a line's ink: its channels differ by more if it is coloured
_DARK_LEVELS = 70  # a line with no lighter channel is black or nearly so, whatever it lies on

_SHORTEST_TICK_PIXELS, _LONGEST_TICK = 2, 3  # the second is times the thickest line; a longer stub is a bar or a line
_TICK_SLIMNESS = 4  # a tick is narrower than the longest tick by so many times, and a bar is wider
_TICK_STRENGTH = 0.3  # of the line's: a weaker stub is the end of a gridline
_FEWEST_TICKS, _MANY_TICKS = 3, 8  # more than the second need not be evenly spaced, as on a log axis
_EVEN_SHARE = 0.6  # of the gaps between ticks; labels and marks may hide the other ticks


@dataclass(eq=False)
class Ruling:
    is_level: bool
    place: float
    start: int
    end: int
    """The line's ends may lie behind marks, and `shown` runs between the ends that can be seen."""
    shown: slice
    rows: slice
    ground: Floats
    amount: Floats
    """The step from the ground, summed across the line."""
    peak: float
    share: float
    """How much of a dashed line is drawn."""
    has_ticks: bool = False

    @property
    def box(self) -> Box:
        level = (self.start, self.place, self.end, self.place)
        return level if self.is_level else (self.place, self.start, self.place, self.end)

    @property
    def total(self) -> float:
        return float(np.abs(self.amount).max())

    @property
    def width(self) -> float:
        """The line's width, if its strongest row is wholly covered."""
        return self.total / self.peak

    @property
    def is_gray(self) -> bool:
        return bool(np.ptp(self.amount) <= _GRAY_SHARE * self.total)

    @property
    def is_dark(self) -> bool:
        return bool((self.ground + self.amount * self.peak / self.total).max() < _DARK_LEVELS)


class _Cuts(NamedTuple):
    """Upright runs of ink: the column of each, its first row, the row after its last, and its summed strength."""

    xs: Whole
    tops: Whole
    ends: Whole
    totals: Whole

    def only(self, indices: Whole) -> "_Cuts":
        return _Cuts(*(part[indices] for part in self))


def find_rulings(ink: Ink) -> list[Ruling]:
    """The long level and upright lines."""
    return [*_level_rulings(ink, is_level=True), *_level_rulings(ink.turned(), is_level=False)]


def _level_rulings(ink: Ink, is_level: bool) -> list[Ruling]:
    """Each column is cut into runs of ink, and a line is many like runs at one height."""
    height, width = ink.strength.shape
    thickest = max(_THICKEST_PIXELS, round(max(height, width) * _THICKEST_SHARE))
    fewest = max(_FEWEST_PIXELS, _FEWEST_SHARE * width)
    is_inked = np.ascontiguousarray(ink.strength.T > 0)
    xs, tops, ends = runs_of(is_inked)
    sums = np.append(0, ink.strength.T[is_inked].cumsum())
    cuts = _Cuts(xs, tops, ends, np.diff(sums[np.append(0, (ends - tops).cumsum())]))
    above, below = ink.ground[np.maximum(tops - 1, 0), xs], ink.ground[np.minimum(ends, height - 1), xs]
    is_thin = (ends - tops <= thickest) & (furthest(above - below) <= SHADING_LEVELS + ink.noise)
    middles = (tops + ends - 1) // 2
    found: list[Ruling] = []
    counts = np.bincount(middles[is_thin], minlength=height)
    for row in np.argsort(-counts, kind="stable")[: (counts >= fewest).sum()].tolist():
        if any(line.rows.start <= row < line.rows.stop for line in found):
            continue
        own = np.flatnonzero(is_thin & (np.abs(middles - row) <= bool(ink.noise)))
        # Where a line crosses both the plot and the data, the plot shows it as it is.
        on_plot = own[furthest(above[own] - ink.page) < TINT_LEVELS]
        usual = _usual_cuts(cuts.only(on_plot if len(on_plot) >= fewest else own), ink.noise)
        if len(usual.xs) >= fewest and (line := ruling_of(ink, is_level, usual)):
            stubs = np.flatnonzero((tops <= row) & (row < ends) & (xs >= line.start) & (xs < line.end))
            line.has_ticks = are_ticks(ink, line, cuts.only(stubs), _LONGEST_TICK * thickest)
            found.append(line)
    return sorted(found, key=lambda line: line.place)


def _usual_cuts(cuts: _Cuts, noise: int) -> _Cuts:
    """The cuts that have the commonest amount of ink, and others like them close by."""
    ordered = np.sort(cuts.totals)
    lows, highs = ordered * (1 - _PEER_SLACK) - noise, ordered * (1 + _PEER_SLACK) + noise
    support = np.searchsorted(ordered, highs, "right") - np.searchsorted(ordered, lows)
    usual = ordered[(support * ordered**_DARKER_VOTE).argmax()]
    own = np.flatnonzero(np.abs(cuts.totals - usual) <= _OWN_SLACK * usual + noise)
    stretches = np.append(0, np.diff(cuts.xs[own]) > _WIDEST_GAP_PIXELS).cumsum()
    return cuts.only(own[np.bincount(stretches)[stretches] >= _SHORTEST_DASH_PIXELS])


def ruling_of(ink: Ink, is_level: bool, cuts: _Cuts) -> Ruling | None:
    """The line through these cuts, unless it is too short, too sparse, or only strokes of letters."""
    width, columns = ink.strength.shape[1], cuts.xs
    top, end = int(np.median(cuts.tops)), int(np.ceil(np.median(cuts.ends)))
    ground, middle = np.median(ink.ground[top, columns], axis=0), (top + end - 1) // 2
    steps = np.median(ink.rgb[top:end, columns] - ink.ground[top:end, columns], axis=1)
    profile = np.abs(steps).max(axis=1)
    # A line may run on behind bars and other marks.
    is_hidden = furthest(ink.ground[middle] - ground.astype(np.int16)) > SHADING_LEVELS + ink.noise
    is_hidden |= ink.strength[middle] > _COVERING * profile.max() + ink.noise
    is_bare = ~is_hidden & (ink.strength[top:end].max(axis=0) == 0)
    seen = slice(int(columns[0]), int(columns[-1]) + 1)
    shown = max(int((~is_hidden[seen]).sum()), len(columns))
    is_short = seen.stop - seen.start < _SHORTEST_SHARE * width
    is_ripple = np.abs(steps.sum(axis=0)).max() <= _RIPPLE_REST * profile.max()
    if is_ripple or is_short or len(columns) < _SPARSEST * shown * _FULL_DOTS:
        return None
    share = float(ink.strength[top:end, seen].sum(axis=0)[~is_hidden[seen]].sum()) / profile.sum() / shown
    if share < _SPARSEST or (is_bare[seen].sum() > _BROKEN_SHARE * shown and _is_cluttered(ink, top, end, seen)):
        return None
    before, after = np.flatnonzero(is_bare[: seen.start]), np.flatnonzero(is_bare[seen.stop :])
    return Ruling(
        is_level,
        place=top + float(np.arange(len(profile)) @ profile / profile.sum()) + 0.5,
        start=int(before[-1]) + 1 if len(before) else 0,
        end=seen.stop + int(after[0]) if len(after) else width,
        shown=seen,
        rows=slice(top, end),
        ground=ground,
        amount=steps.sum(axis=0),
        peak=float(profile.max()),
        share=1.0 if share > _SOLID else share,
    )


def _is_cluttered(ink: Ink, top: int, end: int, columns: slice) -> bool:
    """Strokes that line up in a row or a column of labels have the rest of their letters beside them."""
    strength = ink.strength[:, columns]
    is_inked = strength[top:end].max(axis=0) > 0
    sides = (strength[max(top - _FLANK_PIXELS, 0) : top], strength[end : end + _FLANK_PIXELS])
    is_flanked = np.vstack(sides).max(axis=0, initial=0) > 0
    return bool((is_inked & is_flanked).sum() > _FLANKED_SHARE * is_inked.sum())


def are_ticks(ink: Ink, line: Ruling, stubs: _Cuts, longest: int) -> bool:
    """Ticks are narrow stubs of one length, on one side of a line and in its own ink."""
    up, down = line.rows.start - stubs.tops, stubs.ends - line.rows.stop
    tips = line.rows.start - _SHORTEST_TICK_PIXELS, line.rows.stop - 1 + _SHORTEST_TICK_PIXELS
    for own, other, row in zip((up, down), (down, up), tips, strict=True):
        is_strong = ink.strength[row % len(ink.strength), stubs.xs] > _TICK_STRENGTH * line.peak
        is_stub = (own >= _SHORTEST_TICK_PIXELS) & (own <= longest) & (other <= 0) & is_strong
        if is_stub.sum() >= _FEWEST_TICKS:
            columns = stubs.xs[is_stub & (own == np.bincount(own[is_stub]).argmax())]
            places = columns[np.append(True, np.diff(columns) > 1)]
            is_slim = len(columns) <= longest / _TICK_SLIMNESS * len(places)
            if is_slim and (len(places) > _MANY_TICKS or (len(places) >= _FEWEST_TICKS and _is_even(np.diff(places)))):
                return True
    return False


def _is_even(gaps: Whole) -> bool:
    return bool((np.abs(gaps - np.median(gaps)) <= SPACING_SLACK_PIXELS).mean() > _EVEN_SHARE)
