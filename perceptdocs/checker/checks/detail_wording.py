"""The verdicts of detail-visible, in words."""

from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.checks.detail_advice import grid_faint_advice, mark_advice, pile_advice
from perceptdocs.checker.checks.detail_bars import covered_share
from perceptdocs.checker.checks.detail_measuring import Measured, stimulus_of
from perceptdocs.checker.model.remedy import Remedy
from perceptdocs.checker.model.scene import Element, over
from perceptdocs.checker.model.verdict import Status, Verdict
from perceptdocs.data.catalog import value
from perceptdocs.models import color, stone
from perceptdocs.models.color_difference import Mark
from perceptdocs.rules import ink as inks
from perceptdocs.rules.limits import is_dim
from perceptdocs.rules.palette import pairs


def visibility_verdict(case: Case, status: Status, found: Measured, elements: list[Element]) -> Verdict:
    multiple, worst, _, pile = found
    assert worst.paint
    margin, ground = value("detail-visible.margin"), worst.ground
    ink = over(worst.paint, ground)
    fix: str | None = None
    remedy: Remedy | None = None
    if status != "pass":
        fix, remedy = pile_advice(case, worst, pile) if pile else mark_advice(case, worst, ink, elements)
    as_point = Mark("point", stimulus_of(worst).width / case.viewing.css_px_per_deg)
    only_tritan = (
        status == "warning"
        and not as_point.is_held
        and pairs([ink, ground], as_point, case.viewing)[0].vision == "tritan"
    )
    seen = "is visible" if status == "pass" else "cannot be seen" if multiple < 1 else "is barely visible"
    return Verdict(
        status,
        f"{color.to_hex(ink)} on {color.to_hex(ground)}, {case.canvas.measured(worst.thickness, 2)} wide, {seen}"
        + (" where its marks gather." if pile else ".")
        + " Its hue helps most readers, but not with tritanopia." * only_tritan
        + " That is no fault if it only parts other marks." * (status == "warning" and not multiple),
        elements,
        multiple,
        1 if status == "error" else margin,
        "times threshold",
        fix,
        extrapolated=is_dim(case.viewing, ground),
        fault=(ink, ground),
        remedy=remedy,
    )


def grid_faint_verdict(case: Case, found: Measured) -> Verdict:
    line = found.strongest
    assert line.paint
    ink, ground = over(line.paint, line.ground), line.ground
    grid = stone.opaque_color(value("grid-strength.usable_alpha"), ground)
    fix, remedy = grid_faint_advice(case, line)
    return Verdict(
        "warning",
        f"A line of {color.to_hex(ink)} on {color.to_hex(ground)} can be detected, but is easily overlooked: "
        f"it is no stronger than the faintest grid that we advise, {color.to_hex(grid)}.",
        found.series,
        abs(color.luminance(ink) - color.luminance(ground)) / inks.faintest_grid_step(ground),
        1,
        "times the faintest grid",
        fix,
        affects="all readers",
        fault=(ink, ground),
        remedy=remedy,
    )


def washed_verdict(case: Case, bar: Element, series: list[Element]) -> Verdict:
    assert bar.outline
    outline, wide = (case.canvas.measured(px, 2) for px in (bar.outline_width, bar.thickness))
    return Verdict(
        "warning",
        f"Bars {wide} wide are washed out by their outlines of {color.to_hex(over(bar.outline, bar.ground))}, "
        f"{outline} wide, which cover most of each.",
        series,
        covered_share(bar),
        value("detail-visible.washed_share"),
        "share hidden",
        "Draw the bars without outlines, or draw fewer and wider ones.",
        affects="all readers",
        fault="washed out",
    )
