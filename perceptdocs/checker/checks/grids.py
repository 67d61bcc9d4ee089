"""grid-strength."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from perceptdocs.checker.checks.case import Case, judges, limits_on
from perceptdocs.checker.model.geometry import around, box_area
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.remedy import RestyleGrid
from perceptdocs.checker.model.scene import Element, Scene, direction, over
from perceptdocs.checker.model.verdict import Verdict, severity
from perceptdocs.data.catalog import value
from perceptdocs.models import color, stone
from perceptdocs.models.color import EIGHT_BIT_STEP, Rgb
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.limits import is_dim
from perceptdocs.rules.wording import down, up

_WIDTH_DIGITS = 3  # gridlines whose widths agree in so many decimals have one style
_MOST_BASELINES, _GRID_TO_BASELINES = 2, 4  # so few lines, in a grid of so many times more, are emphasised ones
_STRAIGHT_POINTS = 2  # a line through no more is a rule, and one through more is a series
_FULL_WIDTH_PX = 1  # a thinner line puts less ink on the page, and a wider one is judged for its width
_Style = tuple[Rgb, Rgb, float, float]  # a line's ink, its ground, its width and the share of it that is drawn


@judges("grid-strength")
def grid_strength(case: Case) -> Iterator[Verdict]:
    everything = [line for layer in case.scene.layers if layer.role == "grid" for line in layer.elements if line.paint]
    styles: dict[_Style, list[Element]] = defaultdict(list)
    crosses_data = any(line.backdrop not in (None, line.ground) for line in everything)
    for line in everything:
        assert line.paint
        ground = line.ground
        if crosses_data and color.to_hex(over(line.paint, ground)) == color.to_hex(ground):
            # A grid in the colour of the page is meant to show only where it cuts through the data.
            if line.backdrop is None or line.backdrop == ground:
                continue
            ground = line.backdrop
        styles[over(line.paint, ground), ground, round(line.thickness, _WIDTH_DIGITS), line.ink_share].append(line)
    dense = _dense_panels(case.scene, everything) if styles else set()
    totals = Counter(line.panel for line in everything)
    counts = {style: Counter(line.panel for line in lines) for style, lines in styles.items()}
    for style, lines in styles.items():
        # Neither a minor grid, which the reader can do without, nor one emphasised line is the grid.
        minor = {panel for other in styles if other[:2] == style[:2] and other[2] > style[2] for panel in counts[other]}
        few = {
            panel
            for panel, n in counts[style].items()
            if n <= _MOST_BASELINES and totals[panel] >= _GRID_TO_BASELINES * n
        }
        if not (judged := [line for line in lines if line.panel not in minor and line.panel not in few]):
            continue
        over_dense = [line for line in judged if line.panel in dense]
        verdict = replace(_judge(case, *style, dense=len(over_dense) == len(judged)), elements=judged)
        if over_dense and not verdict.fails and (stricter := _judge(case, *style, dense=True)).fails:
            verdict = replace(stricter, elements=over_dense)
        if not (verdict.fails and _is_paler_minor(style, judged, styles)):
            yield verdict


def _is_paler_minor(style: _Style, lines: list[Element], styles: dict[_Style, list[Element]]) -> bool:
    """Whether the lines lie between those of a darker grid, as the minor ones of MATLAB and pgfplots do."""
    ink, ground, width, _ = style
    ways = {(line.panel, direction(line)) for line in lines}
    for (other_ink, other_ground, other_width, _), others in styles.items():
        is_darker = color.wcag_ratio(other_ink, ground) > color.wcag_ratio(ink, ground) and other_width >= width
        if is_darker and other_ground == ground and _MOST_BASELINES < len(others) <= len(lines):
            ways -= {(line.panel, direction(line)) for line in others}
    return not ways


def _is_too_wide(case: Case, width: float, advised: float) -> bool:
    """Whether a grid is wider than it need be, and either wider than the lines of data or very much so."""
    ratio = value("detail-visible.line_to_grid_width")
    data = [
        line.thickness
        for layer in case.scene.data("line")
        for line in layer.elements
        if len(line.path) > _STRAIGHT_POINTS
    ]
    return width > ratio * advised and (width > ratio**2 * advised or (bool(data) and width > median(data)))


def _dense_panels(scene: Scene, lines: list[Element]) -> set[Panel | None]:
    """The panels whose points cover much of their grid."""
    covered: dict[Panel | None, float] = defaultdict(float)
    for layer in scene.data("point"):
        for panel, points in _by_panel(layer.elements).items():
            side = median(point.size for point in points)
            # Points that pile up in one place cover it once.
            inked = {(point.box[0] // side, point.box[1] // side): point.ink_share for point in points}
            covered[panel] += sum(inked.values()) * side**2 * math.pi / 4
    areas = {panel: box_area(around([line.box for line in own])) for panel, own in _by_panel(lines).items()}
    least = value("grid-strength.dense_cover")
    return {panel for panel, area in areas.items() if covered[panel] >= least * (area or scene.width * scene.height)}


def _by_panel(elements: list[Element]) -> dict[Panel | None, list[Element]]:
    found = defaultdict(list)
    for element in elements:
        found[element.panel].append(element)
    return found


def _judge(case: Case, ink: Rgb, ground: Rgb, width: float, share: float, dense: bool) -> Verdict:
    margin, fence = value("detail-visible.margin"), value("grid-strength.fence_alpha")
    usable = value("grid-strength.safe_alpha" if dense else "grid-strength.usable_alpha")
    multiple, alpha = case.viewing.multiple(width, ink, ground), stone.equivalent_alpha(ink, ground)
    weight = alpha * share * min(1, width / _FULL_WIDTH_PX)  # dashes put less ink on the page too
    subject = f"Gridlines of {color.to_hex(ink)} on {color.to_hex(ground)}, {case.canvas.measured(width, 2)} wide,"
    status, limits = severity(multiple, 1, margin), limits_on(case.viewing, ground)
    if status != "pass":
        seen = "cannot be seen" if status == "error" else "are barely visible"
        required = 1 if status == "error" else margin
        verdict = Verdict(status, f"{subject} {seen}.")
        verdict.measured, verdict.required, verdict.unit = multiple, required, "times threshold"
    else:
        verdict = Verdict("warning", "", measured=alpha, required=usable, unit="alpha", affects="all readers")
        opacity = f"{down(100 * alpha, 0)}% opacity"
        if weight > fence + EIGHT_BIT_STEP:
            verdict.message = f"{subject} are too strong: like {up(100 * weight, 0)}% opacity, above {fence:.0%}."
            verdict.measured, verdict.required = weight, fence
        elif _is_too_wide(case, width, advised := limits["grid"]["width_css_px"]):
            verdict.message = (
                f"{subject} are so wide that they compete with the data: {case.canvas.needed(advised)} is enough."
            )
            verdict.measured, verdict.required, verdict.unit = width, advised, "CSS px"
        elif alpha < usable - EIGHT_BIT_STEP:
            over_what = " over dense data" if dense else ""
            verdict.message = f"{subject} are faint{over_what}: like {opacity}, under {usable:.0%}."
        else:
            verdict.status, verdict.message = "pass", f"{subject} are like {opacity}."
    ratio = color.wcag_ratio(ink, ground)
    grid, wcag = limits["grid"], value("grid-strength.wcag_graphics_ratio")
    if "grid" in limits["unmet"]:
        verdict.fix = UNMET["grid"].message
    else:
        verdict.fix = f"Draw them in solid {grid['color']}, {case.own_units(grid['width_css_px'])} wide."
        verdict.remedy = RestyleGrid(grid["color"], case.drawn_px(grid["width_css_px"]))
    verdict.wcag = {"ratio": ratio, "required": wcag, "met": ratio >= wcag}
    verdict.extrapolated = is_dim(case.viewing, ground)
    return verdict
