"""Which marks are data: not the axes, stray letters, fringes, or the blends where translucent marks overlap."""

from collections import Counter, defaultdict
from itertools import combinations_with_replacement

import numpy as np

from perceptdocs.checker.model.drawing import Kind, Role
from perceptdocs.checker.model.geometry import Box, holds, sides_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim
from perceptdocs.checker.recognize.picture.grids import RulingStyle
from perceptdocs.checker.recognize.picture.ink import FAINT_LEVELS, Estimate
from perceptdocs.checker.recognize.picture.marks import TracedMark
from perceptdocs.checker.recognize.picture.plots import plot_at
from perceptdocs.checker.recognize.picture.series import Series

_STRAIGHT_WIDTHS, _STRAIGHT_PIXELS = 3, 3  # a grey line whose box is thinner than the two together is an axis or a tick
_SHORTEST_GRAY, _SHORTEST_FAINT = 1 / 5, 1 / 40  # of the long side: a letter is shorter; crossings cut a faint line up
_FRINGE_PIXELS = 4  # a thin colour that is nowhere broader, even across its box, runs along an axis or an edge
_SLIVER_PIXELS = 1.5  # a thinner mark in a solid colour is the smoothed edge of another colour
_RIM_SHARE = 0.03  # of the short side: a plot keeps further from the picture's rim
_BORDER_SHARE = 0.9  # of a colour's area: with more on the rim, the rest is scraps
_BARE_SHARE = 0.55  # of its edges: a line has the bare ground on more, and a fringe on one side at most
_LONGEST_SCRAP, _SHORTEST_DASHED = 1 / 25, 1 / 4  # of the long side: a letter's strokes, and all the dashes of a line
_SHADE_COSINE, _WEAKEST_SHADE = 0.985, 0.6  # within 10° of hue; a weaker line may be a pale series of its own
_RAREST_KIND = 0.3  # of the area of a colour's main kind of mark: less is what other marks left showing
_LEAST_AREA = 1 / 16  # pixels, for each pixel of the long side: a colour with less, and no key, is a speck
_STRAY_SHARE = 0.1  # of a colour's area: a plot with more has its own part of the series
_RULED_SHARE = 0.9  # of its pixels: a curve that is flat for a stretch has fewer in level or upright runs
_PARENT_AREA, _MOST_PARENTS = 1.5, 8  # times a blend's area: the colours that make it are larger, and among the first
_LEAST_PART = 0.1  # of each of two colours: with less, a colour is only like the other one
_BLEND_SLACK, _BLEND_SLACK_LEVELS = 0.05, 2  # of its step: a colour further from any mixture is one of its own


def keep_data(
    found: list[Series], keyed: list[Series], shape: tuple[int, ...], plots: list[Box], grids: list[RulingStyle]
) -> dict[Series, Claim]:
    """Sets aside the marks that are no data, and gives the series that are left."""
    side = max(shape)
    for series in found:
        if series not in keyed:
            _drop_edges(series, shape)
            _drop_grid_pieces(series, grids)
        if not (series in keyed and series.is_faint):
            _drop_strays(series, plots, side)
        if series not in keyed and series.is_gray:
            _drop_gray_furniture(series, side)
        elif series not in keyed:
            _drop_fringes(series)
        _drop_rare_kinds(series)
        if series not in keyed and series.area < _LEAST_AREA * side:
            why = "No legend names its colour, and there is very little of it."
            series.set_aside(series.marks, Claim("left-out", Reason(why, keep_data)))
    _drop_shading([series for series in found if series.marks and series not in keyed and series.is_shaded])
    left = [series for series in found if series.marks]
    for blend in [series for series in left if series not in keyed and _is_blend(series, left, keyed)]:
        why = "Its colour is a mixture of commoner ones, as where translucent marks overlap."
        blend.set_aside(blend.marks, Claim("left-out", Reason(why, _is_blend)))
    _drop_shades([series for series in left if series.marks], keyed)
    return {series: Claim("data", _why_data(series, series in keyed)) for series in left if series.marks}


def _why_data(series: Series, is_keyed: bool) -> Reason:
    if is_keyed:
        return Reason("A legend names its colour.", keep_data)
    if series.is_gray:
        return Reason("It is grey, but is a long curve or a filled shape, and no text or ruling.", _drop_gray_furniture)
    return Reason("It has a colour of its own, and is no text, background, fringe or blend.", keep_data)


def _drop_edges(series: Series, shape: tuple[int, ...]) -> None:
    def drop(marks: list[TracedMark], why: str) -> None:
        series.set_aside(marks, Claim("left-out", Reason(why, _drop_edges)))

    def is_on_rim(mark: TracedMark) -> bool:
        depths = [np.minimum(places, side - 1 - places) for places, side in zip(mark.pixels, shape, strict=True)]
        return bool(np.median(np.minimum(*depths)) < _RIM_SHARE * min(shape))

    reach = _RIM_SHARE * min(shape)
    inner = (reach, reach, shape[1] - reach, shape[0] - reach)
    outer = [
        mark for mark in series.marks if (mark.kind != "area" or not mark.is_square) and not holds(inner, mark.box)
    ]
    rim = list(filter(is_on_rim, outer))
    is_border = sum(mark.area for mark in rim) > _BORDER_SHARE * series.area
    drop(series.marks if is_border else rim, "Its colour runs along the picture's rim, as a border or a shadow does.")
    if not series.is_exact and series.outskirts.bare_share < _BARE_SHARE:
        lines = [mark for mark in series.marks if mark.kind == "line"]
        if sum(mark.area for mark in lines) > series.area / 2:
            drop(series.marks, "It lies against other things, as an outline, a fringe or a texture does.")
    is_scraps = all(mark.kind == "line" and mark.size < _LONGEST_SCRAP * max(shape) for mark in series.marks)
    if is_scraps and not series.is_exact and sum(mark.size for mark in series.marks) < _SHORTEST_DASHED * max(shape):
        drop(series.marks, "It is a few short strokes that no legend names, as stray letters are.")


def _drop_grid_pieces(series: Series, grids: list[RulingStyle]) -> None:
    """Over a tinted band, gridlines stand out from another ground, and so were not found with the rest."""
    paint = series.ink.ground + series.ink.step
    alike = (g for g in grids if series.is_faint or np.abs(g.ink.ground + g.ink.step - paint).max() < FAINT_LEVELS)
    if not (gridlines := [line for grid in alike for line in grid.lines]):
        return

    def is_ruled(mark: TracedMark) -> bool:
        is_on_run = np.zeros(len(mark.pixels[0]), dtype=bool)
        for is_level, (across, along) in ((True, mark.pixels), (False, mark.pixels[::-1])):
            if rows := [row for e in gridlines if e.is_level == is_level for row in range(e.rows.start, e.rows.stop)]:
                is_long = np.bincount(across)[across] > max(np.ptp(along), np.ptp(across) / 2) / 2
                is_on_run |= is_long | np.isin(across, rows)
        return bool(is_on_run.mean() >= _RULED_SHARE)

    why = "It is faint or in the grid's colour, no legend names it, and it continues the grid or is parallel to it."
    pieces = [mark for mark in series.marks if mark.kind == "line" and is_ruled(mark)]
    series.set_aside(pieces, Claim("left-out", Reason(why, _drop_grid_pieces)))


def _drop_strays(series: Series, plots: list[Box], side: int) -> None:
    """Each plot's marks are judged apart, so a few scraps in one would pass for a faint series there."""
    by_plot: dict[int | None, list[TracedMark]] = defaultdict(list)
    for mark in series.marks if plots else ():
        by_plot[plot_at(mark.box, plots)].append(mark)
    least = min(_LEAST_AREA * side, _STRAY_SHARE * series.area)
    strays = [mark for marks in by_plot.values() if sum(mark.area for mark in marks) < least for mark in marks]
    series.set_aside(strays, Claim("left-out", Reason("Its plot has very little of its colour.", _drop_strays)))
    letters = [mark for mark in by_plot[None] if series.is_gray and mark.kind != "area"]
    why = "It is small and grey, and lies outside every plot, as a stray letter does."
    series.set_aside(letters, Claim("left-out", Reason(why, _drop_strays)))


def _drop_shading(shaded: list[Series]) -> None:
    """The steps of a gradient are one thing, for which the strongest of its areas speaks."""
    areas = [series for series in shaded if series.marks[0].kind == "area"]
    strongest = max(areas, key=lambda series: np.abs(series.ink.step).max(), default=None)
    why = "Its colour runs smoothly into the next, as on a lit surface, a colour bar or a soft edge."
    for series in shaded:
        if series is not strongest:
            series.set_aside(series.marks, Claim("left-out", Reason(why, _drop_shading)))


def _drop_shades(found: list[Series], keyed: list[Series]) -> None:
    """A line or a point is darker over an axis, a band or its like. The shade with most ink speaks for the others."""
    why = "It is no broad area, no legend names it, and it is a shade of a commoner colour."
    colored = sorted((s for s in found if not s.is_gray), key=lambda series: (series not in keyed, -series.area))
    for index, series in enumerate(colored):
        mains = (other for other in colored[:index] if other.marks and _is_shade(series.ink, other.ink))
        is_broad = series.is_exact and series.marks[0].kind == "area"
        if not is_broad and series not in keyed and (main := next(mains, None)):
            main.shades += 1
            series.set_aside(series.marks, Claim("left-out", Reason(why, _drop_shades)))


def _is_shade(first: Estimate, second: Estimate) -> bool:
    """Whether two colours lie the same way from grey, and are about as strong."""
    ours, theirs = (levels - levels.mean() for levels in (ink.ground + ink.step for ink in (first, second)))
    weaker, stronger = sorted(float(np.abs(ink.step).max()) for ink in (first, second))
    is_one_hue = ours @ theirs > _SHADE_COSINE * np.linalg.norm(ours) * np.linalg.norm(theirs)
    return bool(is_one_hue) and weaker > _WEAKEST_SHADE * stronger


def _drop_gray_furniture(series: Series, side: int) -> None:
    def drop(marks: list[TracedMark], role: Role, why: str) -> None:
        series.set_aside(marks, Claim(role, Reason(why, _drop_gray_furniture)))

    lines = [mark for mark in series.marks if mark.kind == "line"]
    straight = [m for m in lines if sides_of(m.box)[0] <= _STRAIGHT_WIDTHS * m.thickness + _STRAIGHT_PIXELS]
    drop(straight, "axis", "It is a straight grey stroke that no legend names, as a tick or a frame is.")
    shortest = side * (_SHORTEST_FAINT if series.is_faint else _SHORTEST_GRAY)
    short = [mark for mark in series.marks if mark.kind == "line" and mark.size <= shortest]
    drop(short, "left-out", "It is a short grey curve that no legend names, as a stray letter is.")
    if not series.is_exact and not series.is_faint:
        blots = [mark for mark in series.marks if mark.kind != "line"]
        drop(blots, "left-out", "It is grey and nowhere solid, and no legend names it, so it may be a stray letter.")


def _drop_fringes(series: Series) -> None:
    if series.is_exact:
        slivers = [mark for mark in series.marks if mark.thickness <= _SLIVER_PIXELS]
        why = "It is a sliver of a solid colour, as the smoothed edge of another colour is."
        series.set_aside(slivers, Claim("left-out", Reason(why, _drop_fringes)))
    elif all(sides_of(mark.box)[0] < _FRINGE_PIXELS for mark in series.marks):
        why = "Its colour comes only in thin straight strokes, as a coloured axis or the smoothed edge of a bar does."
        series.set_aside(series.marks, Claim("left-out", Reason(why, _drop_fringes)))


def _drop_rare_kinds(series: Series) -> None:
    areas = Counter[Kind]()
    for mark in series.marks:
        areas[mark.kind] += round(mark.area)
    rare = [mark for mark in series.marks if areas[mark.kind] < _RAREST_KIND * max(areas.values())]
    why = "Most of its colour is in marks of another kind, so it may be a scrap of one, or a key."
    series.set_aside(rare, Claim("left-out", Reason(why, _drop_rare_kinds)))


def _is_blend(series: Series, found: list[Series], keyed: list[Series]) -> bool:
    step, least = series.ink.step, _PARENT_AREA * series.area
    larger = (other for other in found if other.area > least or (other in keyed and not series.is_exact))
    parents = [other.ink.step for other in larger if not other.is_faint][:_MOST_PARENTS]
    for pair in () if series.is_faint else combinations_with_replacement(parents, 2):
        steps = np.column_stack(pair)
        parts = np.linalg.lstsq(steps, step)[0]
        slack = _BLEND_SLACK * np.abs(step).max() + _BLEND_SLACK_LEVELS
        if parts.min() > _LEAST_PART and np.abs(steps @ parts - step).max() < slack:
            return True
    return False
