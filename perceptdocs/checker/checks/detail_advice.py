"""What would make faint marks visible."""

from dataclasses import replace

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import Case, limits_on
from perceptdocs.checker.checks.detail_measuring import is_as_faint_as_a_grid, pile_multiple, stimulus_of
from perceptdocs.checker.model.remedy import RaiseOpacity, Remedy, StrengthenMarks
from perceptdocs.checker.model.scene import Element
from perceptdocs.data.catalog import value
from perceptdocs.models import color, stone
from perceptdocs.models.color import Rgb
from perceptdocs.rules import ink as inks
from perceptdocs.rules.caveats import MORE_LIGHT

_OPACITY_STEPS, _GROWTH_STEPS = (0.1, 0.2, 0.3, 0.5, 0.7, 1), (1.5, 2, 3)  # round amounts, tried from the least
_CROWDED_SHARE = 0.5  # of the advised size: what points get that would bury each other at the whole
_WIDEST_ADVICE = 3  # times the advised size: a mark that would have to be wider needs another colour instead

FixAndRemedy = tuple[str, Remedy | None]
"""What to change, in words and for --fix."""


def mark_advice(case: Case, worst: Element, ink: Rgb, marks: list[Element]) -> FixAndRemedy:
    """The colour and the width that would show a faint mark. Each number is first tried on this very mark."""
    viewing, ground, stimulus = case.viewing, worst.ground, stimulus_of(worst)
    limits, is_area = limits_on(viewing, ground), worst.layer.kind == "area"
    advised = limits["line"]["width_css_px"] if stimulus.shape == "line" else limits["min_point_css_px"]["hue"]
    # A ring is as visible as a smaller dot.
    filled = stimulus.width / worst.thickness if stimulus.shape == "dot" and worst.thickness else 1

    def has_room(size: float) -> bool:
        return not is_area and not (stimulus.shape == "dot" and clouds.would_bury(marks, size))

    size = max(worst.thickness, next(filter(has_room, (advised, _CROWDED_SHARE * advised)), 0))
    alpha = inks.alpha_for_multiple(
        viewing, value("detail-visible.margin"), size * filled, ground, stimulus.shape, stimulus.length
    )
    if alpha is None:
        cure = MORE_LIGHT if "line" in limits["unmet"] else "Aggregate the data into larger marks."
        return f"No colour makes these safely visible at this size. {cure}", None
    least = inks.alpha_for_wcag(value("text-legible.wcag_text_ratio"), ground)
    paint = color.to_hex(stone.opaque_color(inks.whole_percent(max(alpha, least)), ground))
    stronger = f"a solid colour as strong as {paint}" + ("" if is_area else f", {case.own_units(size)} wide")
    remedy = StrengthenMarks(case.drawn_px(size), paint)
    needed = viewing.narrowest_css_px(ink, ground, stimulus.shape, stimulus.length)
    # A wider line would still be fainter than a grid.
    if (
        needed
        and needed <= _WIDEST_ADVICE * advised
        and has_room(needed / filled)
        and not is_as_faint_as_a_grid(case, worst)
    ):
        return f"Make them at least {case.own_units(needed / filled)} wide, or use {stronger}.", remedy
    return f"Use {stronger}.", remedy


def pile_advice(case: Case, mark: Element, series: list[Element]) -> FixAndRemedy:
    """The least change of a pile's opacity, or else of its size. Solid marks of the advised size would make a blot."""
    assert mark.paint
    margin = value("detail-visible.margin")
    for alpha in (alpha for alpha in _OPACITY_STEPS if alpha > mark.paint[3]):
        if pile_multiple(case, mark, series, alpha) >= margin:
            return f"Raise their opacity to {alpha:.0%}.", RaiseOpacity(alpha)
    for times in _GROWTH_STEPS:
        grown_mark = replace(mark, size=times * mark.size, thickness=times * mark.thickness)
        has_room = mark.layer.kind == "line" or not clouds.would_bury(series, grown_mark.size)
        if has_room and pile_multiple(case, grown_mark, series, 1) >= margin:
            return f"Make them solid, and {case.own_units(grown_mark.thickness)} wide.", None
    return f"Give them a colour nearer {color.to_hex(color.ink_for(mark.ground))}, or aggregate the data.", None


def grid_faint_advice(case: Case, line: Element) -> FixAndRemedy:
    """The colour that would set a line of data apart from a grid."""
    alpha = inks.alpha_for_wcag(value("grid-strength.wcag_graphics_ratio"), line.ground)
    paint = color.to_hex(stone.opaque_color(inks.whole_percent(alpha), line.ground))
    ink = limits_on(case.viewing, line.ground)["ink"]
    return f"Use a colour as strong as {paint}, or nearer {ink}.", StrengthenMarks(case.drawn_px(line.thickness), paint)
