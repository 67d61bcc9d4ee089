"""Says what the long straight lines are: the grid, and the axes and frames that must not pass for it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import Box, around, grown, touches
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim
from perceptdocs.checker.recognize.picture.ink import FAINT_LEVELS, SAME_GROUND_LEVELS, Estimate, Ink, room
from perceptdocs.checker.recognize.picture.rulings import SPACING_SLACK_PIXELS, TINT_LEVELS, Ruling, are_ticks
from perceptdocs.models.arrays import Mask

_SAME_INK = 0.25  # of the stronger line's ink: lines of one style differ by less, wherever they fall among the pixels
_SAME_WIDTH_PIXELS = 0.5  # black lines of one style differ by less, whatever grounds they cross
_FEWEST_LINES = 3  # two parallel lines are a frame
_FEWEST_INNER = 2  # one line inside a frame, or inside a grid, is a zero line or a threshold
_FEWEST_COLORED, _FEWEST_UNEVEN = 4, 5  # fewer coloured lines may be data, and so may fewer strong, uneven ones
_PALE_LEVELS = 100  # a stronger line may be data or an axis, and needs more evidence to be a grid
_RUNG_SLACK, _EVEN_RUNGS = 0.1, 0.7  # so many of a grid's gaps are this alike; frames' gaps are wide and narrow in turn
_CLOSEST_PIXELS = 5  # closer lines are a hatch
_EXTENT_SHARE, _EXTENT_PIXELS = 0.04, 8  # of its length: one grid's lines end this near each other, give or take a dash
_PLOT_SLACK = 0.04  # of the plot; ticks stand out from it, and a border lies this near its edge
_OWN_HUE_COSINE, _OWN_STRENGTH = 0.93, 1.2  # ink on a line's course that is less alike, or stronger, is a mark on it
_SHARPEST_PERCENTILE = 90  # of the lines' strengths; the very strongest may lie on an axis
_BLURRED_PIXELS = 2.05  # a line of one pixel that falls between two rows looks as wide as this
_ENOUGH_ROOM = 0.98  # with less, one pixel's width would need a colour beyond black or white
_COLOR_LEEWAY = 1.15  # times the measured step, as even the sharpest line may not fill a pixel


@dataclass(eq=False)
class RulingStyle:
    """Lines that are drawn alike, and have one role."""

    lines: list[Ruling]
    claim: Claim
    ink: Estimate
    width: float
    may_widen: float
    """How many times wider and paler the lines may be, for all that the pixels show."""
    share: float


class Ruled(NamedTuple):
    grids: list[RulingStyle]
    references: list[RulingStyle]
    """Lone grey lines across the plot, such as a goal or a threshold. Coloured ones are found as series."""
    others: list[RulingStyle]
    """The rest of the grey lines, such as axes and frames."""
    pixels: Mask
    """All that is ruled, and so is neither text nor a series."""


def sort_rulings(ink: Ink, lines: list[Ruling], plots: Sequence[Box] = ()) -> Ruled:
    """Sorts straight lines, by their style and spacing, into grids, axes and lone lines."""
    lots = _alike([line for line in lines if not line.has_ticks and not _is_on_color(line)])
    axes = [line for line in lines if line.has_ticks]
    whys = ((lot, _why_grid_in_a_plot(lot, axes, plots)) for lot in lots)
    grids = [_style(lot, Claim("grid", Reason(why, _why_grid))) for lot, why in whys if why]
    minor = [grid for grid in grids if any(_is_minor(grid, other) for other in grids)]
    halves = Claim("left-out", Reason("It is a minor grid, which the reader can do without.", _is_minor))
    gridlines = [line for grid in grids for line in grid.lines]
    frame = gridlines + axes
    lone = [first for first, *rest in lots if not rest and first.is_gray and _crosses_plot(first, frame)]
    tinted = [line for line in lone if _is_like_grid(line, gridlines)]
    on_band = Reason("It is faint, and parallel to the grid, as a gridline on a tinted band is.", _is_like_grid)
    crosses = Reason("It is the only grey line of its style, and crosses the plot as a threshold does.", _crosses_plot)
    others = [line for line in lines if line.is_gray and line not in gridlines and line not in lone]
    return Ruled(
        [grid for grid in grids if grid not in minor],
        [_style([line], Claim("data", crosses)) for line in lone if line not in tinted],
        [_style([line], _claim_of_other(line)) for line in others]
        + [_style([line], Claim("left-out", on_band)) for line in tinted]
        + [replace(grid, claim=halves) for grid in minor],
        _pixels(ink, [*gridlines, *lone, *others]),
    )


def _is_like_grid(line: Ruling, gridlines: list[Ruling]) -> bool:
    """Whether a line is parallel to gridlines, and faint, or on another ground and no stronger than they are."""
    return any(
        line.peak < FAINT_LEVELS or (not _share_ground(line, other) and (1 - _SAME_INK) * line.total <= other.total)
        for other in gridlines
        if other.is_level == line.is_level
    )


def _is_on_color(line: Ruling) -> bool:
    return bool(np.ptp(line.ground) >= TINT_LEVELS) and not line.is_dark


def _alike(lines: list[Ruling]) -> list[list[Ruling]]:
    lots: list[list[Ruling]] = []
    for line in lines:
        if lot := next((lot for lot in lots if _is_like(line, lot[0])), None):
            lot.append(line)
        else:
            lots.append([line])
    return lots


def _is_like(first: Ruling, second: Ruling) -> bool:
    if first.is_dark and second.is_dark and abs(first.width - second.width) < _SAME_WIDTH_PIXELS:
        return True
    is_same_ink = np.abs(first.amount - second.amount).max() <= _SAME_INK * max(first.total, second.total)
    return bool(is_same_ink) and _share_ground(first, second)


def _share_ground(first: Ruling, second: Ruling) -> bool:
    return bool(np.abs(first.ground - second.ground).max() <= SAME_GROUND_LEVELS)


def _is_minor(grid: RulingStyle, major: RulingStyle) -> bool:
    """Whether a grid is weaker than another, and has its lines between that one's."""
    if grid.lines[0].total >= major.lines[0].total or not _share_ground(grid.lines[0], major.lines[0]):
        return False

    def is_between(line: Ruling) -> bool:
        places = [other.place for other in major.lines if other.is_level == line.is_level]
        return len(places) > 1 and places[0] < line.place < places[-1]

    return sum(map(is_between, grid.lines)) >= _FEWEST_INNER


def _why_grid_in_a_plot(lot: list[Ruling], axes: list[Ruling], plots: Sequence[Box]) -> str | None:
    """The frames, zero lines and legends of several plots line up as a grid does, so one plot must hold the grid."""
    if len(lot) < _FEWEST_LINES:
        return None
    by_plot = [([line for line in lot if touches(line.box, grown(plot, 1))], plot) for plot in plots]
    outside = [line for line in lot if not any(line in own for own, _ in by_plot)]
    for own, plot in [*by_plot, (outside, None)]:
        for lines in _between_axes(own, axes):
            if (why := _why_grid(lines)) and (lines[0].peak < _PALE_LEVELS or _may_be_heavy(lines, plot)):
                return why
    return None


def _between_axes(lines: list[Ruling], axes: list[Ruling]) -> list[list[Ruling]]:
    """Parallel lines, parted wherever an axis of their own extent lies between them, as in plots that touch."""
    lots: dict[tuple[bool, int], list[Ruling]] = defaultdict(list)
    for line in lines:
        own = [axis for axis in axes if axis.is_level == line.is_level and _have_one_extent(line, axis)]
        parts = len(own) > 1 and not _is_one_ladder([*own, *(o for o in lines if o.is_level == line.is_level)])
        lots[line.is_level, sum(axis.place < line.place for axis in own) * parts].append(line)
    return list(lots.values())


def _is_one_ladder(lines: list[Ruling]) -> bool:
    """Whether lines are evenly spaced throughout. Then those with ticks are gridlines that letters stand on."""
    gaps = np.diff(sorted(line.place for line in lines))
    return bool((np.abs(gaps / np.median(gaps) - 1) <= _RUNG_SLACK).mean() > _EVEN_RUNGS)


def _may_be_heavy(lines: list[Ruling], plot: Box | None) -> bool:
    """Strong lines are no grid if they are a frame and a zero line, or whiskers, which each have their own ends."""
    if plot:
        low, high = plot[1::2] if lines[0].is_level else plot[::2]
        slack = _PLOT_SLACK * (high - low)
        if sum(low + slack < line.place < high - slack for line in lines) < _FEWEST_INNER:
            return False
    ends = np.array([(line.shown.start, line.shown.stop) for line in lines])
    sharing = (np.abs(ends[:, None] - ends) <= _EXTENT_PIXELS).sum(axis=1).max()
    return bool(sharing >= max(_FEWEST_LINES, len(lines) / 2))


def _have_one_extent(line: Ruling, other: Ruling) -> bool:
    slack = _EXTENT_SHARE * (line.end - line.start) + _EXTENT_PIXELS
    return abs(other.start - line.start) <= slack and abs(other.end - line.end) <= slack


def _why_grid(parallel: list[Ruling]) -> str | None:
    """None for parallel lines of one style that are no grid."""
    for line in parallel:
        places = [other.place for other in parallel if _have_one_extent(line, other)]
        gaps = np.diff(places)
        if len(places) < _FEWEST_LINES or np.median(gaps) <= _CLOSEST_PIXELS:
            continue
        misses_one = abs(gaps.max() - 2 * gaps.min()) <= SPACING_SLACK_PIXELS
        is_even = misses_one or (np.abs(np.diff(gaps)) <= SPACING_SLACK_PIXELS).any()
        is_plain = (line.is_gray or line.is_dark) and len(places) >= len(parallel) / 2
        is_pale, found = (
            line.peak < _PALE_LEVELS,
            f"It has the style of {len(places)} lines that are parallel and of one extent",
        )
        if is_even and (is_plain or (is_pale and len(places) >= _FEWEST_COLORED)):
            return f"{found}, and evenly spaced."
        if is_plain and (is_pale or len(places) >= _FEWEST_UNEVEN):
            return f"{found}, and are {'pale' if is_pale else 'grey or black'}."
    return None


def _crosses_plot(line: Ruling, frame: list[Ruling]) -> bool:
    """Whether a line runs from side to side of what the grid and the axes span, well inside their ends."""
    if not frame:
        return False
    left, top, right, bottom = around([other.box for other in frame])
    (start, end), (low, high) = ((left, right), (top, bottom)) if line.is_level else ((top, bottom), (left, right))
    along, across = _PLOT_SLACK * (end - start), _PLOT_SLACK * (high - low)
    return abs(line.start - start) < along and abs(line.end - end) < along and low + across < line.place < high - across


def _claim_of_other(line: Ruling) -> Claim:
    if line.has_ticks:
        return Claim("axis", Reason("It has ticks: narrow stubs of one length along one side.", are_ticks))
    if _is_on_color(line):
        why = "It lies on a strong colour, where a pale line parts cells or shows through an area."
        return Claim("left-out", Reason(why, _is_on_color))
    why = "It is a grey line with too few like it for a grid, and no lone threshold, so it is an axis or a frame."
    return Claim("axis", Reason(why, _why_grid))


def _pixels(ink: Ink, lines: list[Ruling]) -> Mask:
    ruled = np.zeros(ink.strength.shape, dtype=bool)
    for line in lines:
        view, own = (ink, ruled) if line.is_level else (ink.turned(), ruled.T)
        window = line.rows, line.shown
        steps = (view.rgb[window] - view.ground[window]).astype(float)
        least = _OWN_HUE_COSINE * np.linalg.norm(steps, axis=2) * np.linalg.norm(line.amount)
        own[window] |= (steps @ line.amount >= least) & (view.strength[window] <= _OWN_STRENGTH * line.peak + ink.noise)
    return ruled


def _style(lines: list[Ruling], claim: Claim) -> RulingStyle:
    """A line that falls between two rows of pixels looks wider and paler than it is. The sharpest is the truest."""
    usual = max(lines, key=lambda line: sum(_share_ground(line, other) for other in lines))
    plain = [line for line in lines if _share_ground(line, usual)]
    ground, amount = usual.ground, np.median([line.amount for line in plain], axis=0)
    sharpest = float(np.percentile([line.peak for line in plain], _SHARPEST_PERCENTILE))
    seen = max(float(np.abs(amount).max()) / sharpest, 1)
    width = 1 if seen <= _BLURRED_PIXELS and room(ground, amount) >= _ENOUGH_ROOM else seen
    share = float(np.median([line.share for line in lines]))
    return RulingStyle(lines, claim, Estimate(ground, amount / width, _COLOR_LEEWAY), width, seen / width, share)
