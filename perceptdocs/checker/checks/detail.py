"""detail-visible."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import ON_MISSING_IMAGE, Case, judges, limits_on
from perceptdocs.checker.checks.pixels import lost_detail
from perceptdocs.checker.model.remedy import RaiseOpacity, Remedy, StrengthenMarks
from perceptdocs.checker.model.scene import Element, Layer, Scene, over
from perceptdocs.checker.model.verdict import Status, Verdict, cannot_tell, severity
from perceptdocs.checker.recognize.furniture import is_mask, may_be_frame, may_be_gap
from perceptdocs.data.catalog import value
from perceptdocs.models import color, stone
from perceptdocs.models.color import Rgb, Rgba
from perceptdocs.models.color_difference import Mark
from perceptdocs.models.mark_detection import Shape
from perceptdocs.rules import ink as inks
from perceptdocs.rules.caveats import MORE_LIGHT
from perceptdocs.rules.limits import is_dim
from perceptdocs.rules.palette import hue_multiple, pairs
from perceptdocs.rules.viewing import Viewing

_CANDIDATES = 12
_GOOD_PART = 0.1
_OPACITY_STEPS, _GROWTH_STEPS = (0.1, 0.2, 0.3, 0.5, 0.7, 1), (1.5, 2, 3)


class _Measured(NamedTuple):
    multiple: float
    strongest: Element
    series: list[Element]
    is_pile: bool


@judges("detail-visible")
def detail_visible(case: Case) -> Iterator[Verdict]:
    if case.scene.is_traced and not case.scene.data("point", "line", "area"):
        yield lost_detail(case)
    for layer in case.scene.data("point", "line", "area"):
        by_status: dict[Status, list[_Measured]] = defaultdict(list)
        for series in _series(layer):
            multiple, strongest = max(
                ((_multiple(case.viewing, e), e) for e in _candidates(series)), key=lambda x: x[0]
            )
            is_pile = clouds.is_pile(series, case.limits)
            multiple = max(multiple, _pile_multiple(case, strongest, series)) if is_pile else multiple
            status = _status(case.scene, multiple, strongest, is_pile)
            is_weak = status == "pass" and not is_pile and _is_as_faint_as_a_grid(case, strongest)
            if is_weak and not may_be_frame(case.scene, series):
                yield _grid_faint(case, strongest, series)
            else:
                by_status[status].append(_Measured(multiple, strongest, series, is_pile))
        for status, found in by_status.items():
            worst = min(found, key=lambda each: each.multiple)
            yield _verdict(case, status, worst, [element for each in found for element in each.series])


def _series(layer: Layer) -> list[list[Element]]:
    """Groups of which at least the strongest must show. On an ordered scale, faint just means low."""
    by_value = "opacity" in layer.channels or (
        "color" in layer.channels and not (layer.scale and layer.scale.kind == "categorical")
    )
    groups: dict[Hashable, list[Element]] = defaultdict(list)
    for element in layer.elements:
        if element.paint:
            width = round(element.thickness, 2) if layer.kind == "line" and "size" not in layer.channels else 0
            groups[None if by_value else (element.paint, width)].append(element)
    return [
        part
        for group in groups.values()
        for part in ([group] if by_value else _by_backdrop(group))
        if not all(map(is_mask, part))
    ]


def _by_backdrop(series: list[Element]) -> list[list[Element]]:
    """A series must show on each background that holds a good part of it."""
    parts: dict[Hashable, list[Element]] = defaultdict(list)
    for element in series:
        parts[element.ground, element.backdrop].append(element)
    return [part for part in parts.values() if len(part) >= max(_GOOD_PART * len(series), 3)] or [series]


def _candidates(series: list[Element]) -> list[Element]:
    def strength(element: Element) -> float:
        assert element.paint
        step = math.dist(over(element.paint, element.ground), element.ground)
        return step * min(element.thickness, 20) + element.outline_width

    if len(series) <= _CANDIDATES:
        return series
    return [max(series, key=strength), *series[:: len(series) // _CANDIDATES]]


class _Form(NamedTuple):
    """In CSS px."""

    shape: Shape
    width: float
    length: float = math.inf


def _form(element: Element) -> _Form:
    if element.layer.kind == "point":
        return _Form("dot", element.equal_disc)
    return _Form("line", element.thickness, max(element.size, element.thickness))


def _multiple(viewing: Viewing, element: Element) -> float:
    """The better of fill and outline, on the better of the panel and the data beneath."""
    form = _form(element)
    parts = [(element.paint, form)]
    if element.outline:
        stroke = element.outline_width
        ring_as_dot = 2 * math.sqrt(stroke * max(element.size - stroke, 0))
        parts.append((element.outline, form._replace(width=stroke if form.shape == "line" else ring_as_dot)))
    grounds = {element.ground, element.backdrop or element.ground}
    return max(_seen(viewing, paint, ground, form) for paint, form in parts if paint for ground in grounds)


@lru_cache(maxsize=4096)
def _seen(viewing: Viewing, paint: Rgba, ground: Rgb, form: _Form) -> float:
    ink = over(paint, ground)
    by_lightness = viewing.multiple(form.width, ink, ground, form.shape, form.length)
    return max(by_lightness, hue_multiple(ink, ground, form.width / viewing.css_px_per_deg, viewing))


def _pile_multiple(case: Case, mark: Element, series: list[Element], alpha: float | None = None) -> float:
    """Of the core of a bundle; or of a patch of a cloud, with the ink of its points spread over it."""
    assert mark.paint
    form, alpha = _form(mark), alpha or mark.paint[3]
    if form.shape == "dot":
        window = max(case.limits["min_mark_css_px"]["hue"], form.width)
        alpha *= math.pi / 4 * (form.width / window) ** 2
        form, depth = _Form("dot", window), clouds.pooled_count(series, [], window)
    else:
        depth = clouds.core_depth(series)
    return _seen(case.viewing, (*mark.paint[:3], 1 - (1 - alpha) ** depth), mark.ground, form)


def _pile_advice(case: Case, mark: Element, series: list[Element]) -> tuple[str, Remedy | None]:
    """The least change of opacity, or else of size. Solid marks of the advised size would make a blot."""
    assert mark.paint
    margin = value("detail-visible.margin")
    for alpha in (alpha for alpha in _OPACITY_STEPS if alpha > mark.paint[3]):
        if _pile_multiple(case, mark, series, alpha) >= margin:
            return f"Raise their opacity to {alpha:.0%}.", RaiseOpacity(alpha)
    for times in _GROWTH_STEPS:
        grown_mark = replace(mark, size=times * mark.size, thickness=times * mark.thickness)
        has_room = mark.layer.kind == "line" or not clouds.would_bury(series, grown_mark.size)
        if has_room and _pile_multiple(case, grown_mark, series, 1) >= margin:
            return f"Make them solid, and {case.own_units(grown_mark.thickness)} wide.", None
    return f"Give them a colour nearer {color.to_hex(color.ink_for(mark.ground))}, or aggregate the data.", None


def _is_as_faint_as_a_grid(case: Case, mark: Element) -> bool:
    """A stroke as wide as a point that shows its hue is a band, and is not taken for a gridline."""
    is_band = mark.thickness / case.viewing.css_px_per_deg >= value("color-distinct.smallest_point_deg")
    if mark.layer.kind != "line" or is_band or not mark.paint:
        return False
    grounds = {mark.ground, mark.backdrop or mark.ground}
    return all(inks.is_as_faint_as_a_grid(over(mark.paint, ground), ground) for ground in grounds)


def _grid_faint(case: Case, line: Element, series: list[Element]) -> Verdict:
    assert line.paint
    ink, ground = over(line.paint, line.ground), line.ground
    grid = stone.opaque_color(value("grid-strength.usable_alpha"), ground)
    limits = limits_on(case.viewing, ground)
    alpha = inks.alpha_for_wcag(value("grid-strength.wcag_graphics_ratio"), ground)
    paint = color.to_hex(stone.opaque_color(inks.whole_percent(alpha), ground))
    return Verdict(
        "warning",
        f"A line of {color.to_hex(ink)} on {color.to_hex(ground)} can be detected, but is easily overlooked: "
        f"it is no stronger than the faintest grid that we advise, {color.to_hex(grid)}.",
        series,
        abs(color.luminance(ink) - color.luminance(ground)) / inks.faintest_grid_step(ground),
        1,
        "times the faintest grid",
        f"Use a colour as strong as {paint}, or nearer {limits['ink']}.",
        affects="all readers",
        fault=(ink, ground),
        remedy=StrengthenMarks(case.drawn_px(line.thickness), paint),
    )


def _status(scene: Scene, multiple: float, element: Element, is_pile: bool) -> Status:
    status = severity(multiple, 1, value("detail-visible.margin"))
    if element.backdrop is None:
        return "cannot-tell"
    piles_up = is_pile and element.paint is not None and element.paint[3] < 1
    # Translucent marks may show where they pile up most, and a bar may be thin because its value is small.
    return (
        "warning"
        if status == "error"
        and (piles_up or (element.layer.kind == "area" and element.thickness < 1) or may_be_gap(scene, element))
        else status
    )


def _verdict(case: Case, status: Status, found: _Measured, elements: list[Element]) -> Verdict:
    if status == "cannot-tell":
        return cannot_tell(ON_MISSING_IMAGE, elements)
    multiple, worst, series, is_pile = found
    assert worst.paint
    margin, ground = value("detail-visible.margin"), worst.ground
    ink = over(worst.paint, ground)
    fix: str | None = None
    remedy: Remedy | None = None
    if status != "pass":
        fix, remedy = _pile_advice(case, worst, series) if is_pile else _advice(case, worst, ink, elements)
    as_point = Mark("point", _form(worst).width / case.viewing.css_px_per_deg)
    only_tritan = (
        status == "warning"
        and not as_point.is_held
        and pairs([ink, ground], as_point, case.viewing)[0].vision == "tritan"
    )
    seen = "is visible" if status == "pass" else "cannot be seen" if multiple < 1 else "is barely visible"
    return Verdict(
        status,
        f"{color.to_hex(ink)} on {color.to_hex(ground)}, {case.canvas.measured(worst.thickness, 2)} wide, {seen}"
        + (" where its marks gather." if is_pile else ".")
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


def _advice(case: Case, worst: Element, ink: Rgb, marks: list[Element]) -> tuple[str, Remedy | None]:
    """What to change, and the remedy for --fix. Each number is first tried on this very mark."""
    viewing, ground, form = case.viewing, worst.ground, _form(worst)
    limits, is_area = limits_on(viewing, ground), worst.layer.kind == "area"
    advised = limits["line"]["width_css_px"] if form.shape == "line" else limits["min_point_css_px"]["hue"]
    # A ring is as visible as a smaller dot.
    filled = form.width / worst.thickness if form.shape == "dot" and worst.thickness else 1

    def has_room(size: float) -> bool:
        return not is_area and not (form.shape == "dot" and clouds.would_bury(marks, size))

    size = max(worst.thickness, next(filter(has_room, (advised, advised / 2)), 0))
    alpha = inks.alpha_for_multiple(
        viewing, value("detail-visible.margin"), size * filled, ground, form.shape, form.length
    )
    if alpha is None:
        cure = MORE_LIGHT if "line" in limits["unmet"] else "Aggregate the data into larger marks."
        return f"No colour makes these safely visible at this size. {cure}", None
    least = inks.alpha_for_wcag(value("text-legible.wcag_text_ratio"), ground)
    paint = color.to_hex(stone.opaque_color(inks.whole_percent(max(alpha, least)), ground))
    stronger = f"a solid colour as strong as {paint}" + ("" if is_area else f", {case.own_units(size)} wide")
    remedy = StrengthenMarks(case.drawn_px(size), paint)
    needed = viewing.narrowest_css_px(ink, ground, form.shape, form.length)
    # A wider line would still be fainter than a grid.
    if needed and needed <= 3 * advised and has_room(needed / filled) and not _is_as_faint_as_a_grid(case, worst):
        return f"Make them at least {case.own_units(needed / filled)} wide, or use {stronger}.", remedy
    return f"Use {stronger}.", remedy
