"""The least change of an author's own colours that passes: lightness first, and within each colour's hue family.

`rules/palette_repair` mends a palette for any chart, and may change a hue. This mends one chart, for its own marks.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.scene import MOST_CATEGORIES, over
from perceptdocs.data.catalog import value
from perceptdocs.models import color, color_difference, light
from perceptdocs.models.arrays import Floats, Mask
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import Mark
from perceptdocs.rules import ink, palette
from perceptdocs.rules.palette import Pair
from perceptdocs.rules.series import candidates_for, mark_multiple
from perceptdocs.rules.viewing import Viewing

_TEXT_LIGHTNESSES = np.linspace(0, 100, 401)  # L*, in steps finer than eight-bit colour
_CHROMA_SHARES = np.linspace(0.9, 0, 10)  # tried in turn, until a screen can show the colour
_LEAST_LIGHT = 1e-3  # stands in for a black that gives none, as in `Viewing.screen_ratio`
_GAMUT_SLACK = 1e-4  # in linear light, for rounding
# A series' colour may move so far, in L*, in times its chroma and in degrees of hue, and still be called the same.
_MOVES = np.array(list(product(range(-36, 37, 2), (1, 0.75), (0, -12, 12))))
_LIGHTNESS_RANGE = 15, 90  # beyond these a colour is taken for black or white, unless it was there already
_HUE_COST = 2  # a step in hue or chroma changes what a colour is called more than the same step in lightness
_COST_DIGITS = 6  # costs that agree in so many decimals are a tie, on every machine
_SPARE_COST = 1000  # more than any move within a family, so that our colours come after, in their own order
_HEADROOM = 1.05  # times the needed score: a colour that only just passes may fail again when the marks are redrawn
_MOST_MOVED = 0.5  # of the colours: if more must move, it is a new palette, and ours is a better one
_PALEST_RATIO = 2  # a colour is not moved nearer to its ground than this, though the model may find it visible
_KEPT_OPTIONS = 64  # the charts of a deck have the same colours and marks
_VISIONS = (*palette.COMMON_VISIONS, "tritan")


class ColoredSeries(NamedTuple):
    paint: Rgb
    opacity: float
    ground: Rgb


def _showable(labs: Floats) -> Floats:
    """Each colour in eight-bit sRGB, at its own lightness and hue, with as much of its chroma as a screen can show."""
    linear_rgb = color.linear_from_lab(labs)
    for share in _CHROMA_SHARES:
        if not (is_out := (np.abs(linear_rgb - 0.5) > 0.5 + _GAMUT_SLACK).any(axis=1)).any():
            break
        linear_rgb[is_out] = color.linear_from_lab(labs[is_out] * (1, share, share))
    return np.asarray(np.rint(color.srgb_from_linear(linear_rgb) * 255) / 255)


def _luminances(paints: Floats) -> Floats:
    return np.asarray(color.linear_from_srgb(paints) @ color.LUMINANCE_WEIGHTS)


def _ratios(first: Floats, second: float) -> Floats:
    return np.asarray(np.maximum(first, second) / np.maximum(np.minimum(first, second), _LEAST_LIGHT))


def _wcag_ratios(luminances: Floats, ground: Rgb) -> Floats:
    return _ratios(luminances + color.WCAG_FLARE, color.luminance(ground) + color.WCAG_FLARE)


def nearest_text_color(viewing: Viewing, paint: Rgb, wcag_ratios: Mapping[Rgb, float]) -> Rgb | None:
    """The colour of this hue, nearest in lightness, that has the ratio on each ground, and ours in the room's light."""
    lightness, *hue = color.lab_from_srgb(paint)
    lightnesses = _TEXT_LIGHTNESSES[np.argsort(np.abs(_TEXT_LIGHTNESSES - lightness), kind="stable")]
    paints = _showable(np.column_stack(np.broadcast_arrays(lightnesses, *hue)))
    luminances, passes = _luminances(paints), np.ones(len(paints), dtype=bool)
    in_room = light.luminance_cd_m2(viewing.display, luminances)
    for ground, ratio in wcag_ratios.items():
        passes &= _wcag_ratios(luminances, ground) >= ratio
        passes &= _ratios(in_room, viewing.cd_m2(ground)) >= value("text-legible.min_ratio")
    return tuple(paints[passes.argmax()].tolist()) if passes.any() else None


def least_moves(
    viewing: Viewing, series: Sequence[ColoredSeries], mark: Mark, failing: Sequence[Pair]
) -> dict[Rgb, Rgb]:
    """The colours to change, each with its new one, so that no pair fails. Empty if too many must change.

    Where none of its own family will do, a colour that clashes takes one of our palette, and the others still stay.
    """
    clashes = [{pair.first, pair.second} for pair in failing]
    if len(series) > MOST_CATEGORIES or any(len(clash) == 1 for clash in clashes):
        return {}
    solid, shown = (
        [{pair.first, pair.second} for pair in palette.pairs(paints, mark, viewing) if pair.grade != "pass"]
        for paints in ([each.paint for each in series], [over((*s.paint, s.opacity), s.ground) for s in series])
    )
    excused = [pair for pair in solid if pair not in clashes]  # something else tells them apart
    clashes += [pair for pair in shown if pair not in solid]  # their transparency would be the next finding
    ours = tuple(color.parse(css) for css in candidates_for(viewing, series[0].ground))
    options = {index: _options(viewing, series[index], mark, ours) for index in set().union(*clashes)}
    needs = [palette.margin(viewing.age)] * len(palette.COMMON_VISIONS) + [value("color-distinct.min_score")]
    least_squares = (_HEADROOM * np.array(needs)[:, None]) ** 2

    @cache
    def look_of(index: int, choice: int | None) -> Floats:
        if choice is None:
            return _looks(viewing, series[index], np.array([series[index].paint]), mark)
        return options[index].looks[:, :, choice, None]

    @cache
    def is_clear(index: int, other: int, choice: int | None) -> Mask:
        """Which options of one colour pass beside another, as that was chosen or as it is."""
        steps = options[index].looks - look_of(other, choice)
        return np.asarray((np.einsum("...a,...a", steps, steps) >= least_squares).all(axis=(0, 1)))

    def chosen_under(dearest: float) -> dict[int, int]:
        """The colour that mends the most pairs moves first, and of several the one that has the least way to go."""
        chosen: dict[int, int] = {}
        while counts := Counter(index for clash in clashes if clash.isdisjoint(chosen) for index in clash):
            found = []
            for index, count in counts.items():
                fits = options[index].costs < dearest
                for other in range(len(series)):
                    if other != index and {index, other} not in excused and fits.any():
                        fits &= is_clear(index, other, chosen.get(other))
                if fits.any():
                    found.append((-count, options[index].costs[fits.argmax()], -index, int(fits.argmax())))
            if not found or len(chosen) >= _MOST_MOVED * len(series):
                return {}
            *_, place, choice = min(found)
            chosen[-place] = choice
        return chosen

    chosen = chosen_under(_SPARE_COST) or chosen_under(math.inf)
    return {series[index].paint: tuple(options[index].paints[choice].tolist()) for index, choice in chosen.items()}


class _Options(NamedTuple):
    """What a series' colour may become, from the cheapest."""

    paints: Floats
    costs: Floats
    looks: Floats


def _as_shown(series: ColoredSeries, paints: Floats) -> Floats:
    return np.asarray(paints * series.opacity + np.multiply(series.ground, 1 - series.opacity))


def _looks(viewing: Viewing, series: ColoredSeries, paints: Floats, mark: Mark) -> Floats:
    """Colours in noticeable differences, solid and at any lesser opacity. By opacity, vision, colour, axis."""
    ways = [paints] if series.opacity == 1 else [paints, _as_shown(series, paints)]
    labs = [color_difference.seen_labs(own, viewing.display, _VISIONS) for own in ways]
    return np.asarray(labs / color_difference.noticeable_lab(mark))


@lru_cache(_KEPT_OPTIONS)
def _options(viewing: Viewing, series: ColoredSeries, mark: Mark, spares: tuple[Rgb, ...]) -> _Options:
    lab = color.lab_from_srgb(series.paint)
    hues = complex(*lab[1:]) * _MOVES[:, 1] * np.exp(1j * np.radians(_MOVES[:, 2]))
    labs = np.column_stack([lab[0] + _MOVES[:, 0], hues.real, hues.imag])
    darkest, lightest = _LIGHTNESS_RANGE
    paints = _showable(labs[(labs[:, 0] >= min(darkest, lab[0])) & (labs[:, 0] <= max(lightest, lab[0]))])
    costs = np.linalg.norm((color.lab_from_srgb(paints) - lab) * [1, _HUE_COST, _HUE_COST], axis=1).round(_COST_DIGITS)
    paints, costs = np.vstack([paints, *spares]), np.append(costs, _SPARE_COST + np.arange(len(spares)))
    kept = np.flatnonzero(_still_shows(viewing, series, paints, mark))
    kept = kept[np.argsort(costs[kept], kind="stable")]
    return _Options(paints[kept], costs[kept], _looks(viewing, series, paints[kept], mark))


def _still_shows(viewing: Viewing, series: ColoredSeries, paints: Floats, mark: Mark) -> Mask:
    """Which colours stand out from the ground safely, or at least as well as the series' own."""
    ground, best = series.ground, color.ink_for(series.ground)
    luminances = _luminances(_as_shown(series, np.vstack([paints, series.paint])))
    steps = np.abs(luminances - color.luminance(ground))
    # A mark's multiple of the threshold is in proportion to its step in light.
    per_step = mark_multiple(best, mark, viewing, ground) / abs(color.luminance(best) - color.luminance(ground))
    is_safe = (steps * per_step >= value("detail-visible.margin")) & (steps >= ink.faintest_grid_step(ground))
    is_safe &= _wcag_ratios(luminances, ground) >= _PALEST_RATIO
    return np.asarray(is_safe | (steps >= steps[-1]))[:-1]
