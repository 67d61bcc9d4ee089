"""What would set colours apart. Each function writes its advice, and any remedy, into a verdict."""

import re
from collections import defaultdict
from functools import lru_cache
from statistics import median

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.checks.colors_measuring import peak_opacity
from perceptdocs.checker.checks.recoloring import ColoredSeries, least_moves
from perceptdocs.checker.model.remedy import EnlargeKeys, RaiseOpacity, RecolorAndVarySeries, RecolorSeries
from perceptdocs.checker.model.scene import Element, quoted
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.checker.recognize.visibility.series import key_labels
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import Mark
from perceptdocs.rules import palette
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.palette import Pair
from perceptdocs.rules.series import DASHES, series_for
from perceptdocs.rules.wording import listed

_KEY_GROWTH = 2  # times the least point that shows a hue: a key is matched from memory, so it needs more
_FORMS = {"line": "dash", "point": "shape", "bar": "pattern"}
_ADVISED_COLOR = re.compile(r"#[0-9a-f]{6}(?! to )")
_series_for = lru_cache(64)(series_for)  # the pages of a deck ask the same


def advise_on_series(
    case: Case, verdict: Verdict, count: int, paints: list[Rgb], marks: list[Element], mark: Mark, failing: list[Pair]
) -> None:
    """The least change of the chart's own colours, or else our palette, with the series that each colour is for."""
    moves = least_moves(case.viewing, _series(case, paints, marks), mark, failing)
    _advise_change(case, verdict, count, paints, marks, mark, moves)
    _name_series(case, verdict, paints, marks, moves)


def _name_series(case: Case, verdict: Verdict, paints: list[Rgb], marks: list[Element], moves: dict[Rgb, Rgb]) -> None:
    """Our palette is given in the order of the scale, as its remedy is carried out."""
    panels, scale = {None, *(each.panel for each in marks)}, marks[0].layer.scale
    legend = (each for layer in case.scene.layers for each in layer.elements if each.role == "legend")
    labels = key_labels([each for each in legend if each.panel in panels])
    olds = list(moves) or (scale.colors if scale and len(scale.colors) >= len(paints) else paints)
    names = [labels.get(old, "").strip() for old in olds]
    if not (verdict.fix and any(names)):
        return
    whose = (
        f" for {quoted(name)}" if name else "" if moves else f" in place of {color.to_hex(old)}"
        for old, name in zip(olds, names, strict=True)
    )
    verdict.general_fix = verdict.fix
    verdict.fix = _ADVISED_COLOR.sub(lambda found: found[0] + next(whose, ""), verdict.fix)


def _advise_change(
    case: Case, verdict: Verdict, count: int, paints: list[Rgb], marks: list[Element], mark: Mark, moves: dict[Rgb, Rgb]
) -> None:
    """Small points that have room get advice for the size that we advise."""
    points, ground = [each for each in marks if each.layer.kind == "point"], marks[0].ground
    sizes = case.limits["min_point_css_px"]
    larger = Mark("point", sizes["hue"] / case.viewing.css_px_per_deg)
    are_specks = mark.kind == "point" and median(point.size for point in points) < sizes["size"]
    is_cloud = mark.kind == "point" and case.clouds.is_cloud(points)
    shows_form = not (are_specks or is_cloud)
    if not (moves and _carries_out(verdict, moves, marks)):
        _advise_colors(case, verdict, count, mark, ground, shows_form)
    if moves:
        changes = listed((f"{color.to_hex(old)} to {color.to_hex(new)}" for old, new in moves.items()), len(moves))
        verdict.fix = f"Change {changes}, or add {_second_channel(mark, shows_form)}."
    if mark.kind != "point" or mark.size_deg >= larger.size_deg or is_cloud or clouds.would_bury(points, sizes["hue"]):
        return
    across = case.own_units(sizes["hue"])
    if len(paints) > 1 and palette.pairs(paints, larger, case.viewing)[0].grade == "pass":
        otherwise = f" {verdict.fix}" if verdict.remedy else ""
        verdict.fix = f"These colours would pass on solid points {across} across.{otherwise}"
    elif are_specks and not verdict.remedy:
        _advise_colors(case, verdict, count, larger, ground, True)
        verdict.fix = f"First make the points {across} across. {verdict.fix}"


def _series(case: Case, paints: list[Rgb], marks: list[Element]) -> list[ColoredSeries]:
    by_paint: dict[Rgb, list[Element]] = defaultdict(list)
    for each in marks:
        if each.paint:
            by_paint[each.paint[:3]].append(each)
    # A series that only its outline colours is taken to be like the others.
    groups = [by_paint[paint] or marks for paint in paints]
    return [ColoredSeries(p, peak_opacity(case, own), own[0].ground) for p, own in zip(paints, groups, strict=True)]


def _carries_out(verdict: Verdict, moves: dict[Rgb, Rgb], marks: list[Element]) -> bool:
    """Sets the remedy, if the scale says in which order its colours are given."""
    scale = marks[0].layer.scale
    if not (scale and moves.keys() <= set(scale.colors)):
        return False
    verdict.remedy = RecolorSeries(tuple(color.to_hex(moves.get(paint, paint)) for paint in scale.colors))
    return True


def _second_channel(mark: Mark, shows_form: bool) -> str:
    return f"a {_FORMS[mark.kind]} or direct label" if shows_form else "a direct label"


def _advise_colors(case: Case, verdict: Verdict, count: int, mark: Mark, ground: Rgb, shows_form: bool) -> None:
    """Our palette is offered alone only where it passes on this chart's own marks."""
    colors, (clear,) = _series_for(case.viewing, ground, (mark,))
    second = _FORMS[mark.kind]
    carries = f"Here colour alone carries only {clear} {'category' if clear == 1 else 'categories'}"
    if not colors:
        verdict.fix = f"{UNMET['series'].message} Larger marks would help too."
    elif count <= clear:
        verdict.fix = f"Use {listed(colors[:count], count)}, or add {_second_channel(mark, shows_form)}."
        verdict.remedy = RecolorSeries(tuple(colors))
    elif count <= len(DASHES) + 1 and shows_form:
        again = ", and repeat them for the rest" * (count > len(colors))
        verdict.fix = (
            f"Give each series its own {second} or label, as colour alone cannot keep {count} apart here. "
            f"With those, use {listed(colors[:count], count)}{again}."
        )
        if count <= len(colors) or mark.kind != "bar":
            width = case.drawn_px(mark.size_deg * case.viewing.css_px_per_deg)
            verdict.remedy = RecolorAndVarySeries(tuple(colors), width)
    else:
        verdict.fix = f"{carries}: merge some, facet, or label them directly."


def advise_on_opacity(case: Case, verdict: Verdict, paled: list[list[Element]]) -> None:
    """`paled` are the series whose colours would differ enough, but for their transparency."""
    if any(map(case.clouds.is_pile, paled)):  # opaque, they would bury each other
        verdict.fix = "Choose colours that differ more in lightness, or give each series its own panel."
    else:
        verdict.fix = "Make the marks more opaque, or add a shape, dash or label."
        verdict.remedy = RaiseOpacity(1)


def advise_on_keys(case: Case, verdict: Verdict, key: Mark, are_pale: bool) -> None:
    across = _KEY_GROWTH * case.limits["min_point_css_px"]["hue"]
    if are_pale:
        verdict.fix = "Draw the legend's keys opaque."
    elif key.kind == "line":
        verdict.fix = "Draw the legend's keys as wide as the lines."
    else:
        verdict.fix = f"Make the keys {case.own_units(across)} across."
        verdict.remedy = EnlargeKeys(case.drawn_px(across))
