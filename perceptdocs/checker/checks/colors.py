"""color-distinct."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from statistics import median

import numpy as np

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import Case, judges
from perceptdocs.checker.checks.color_scales import Use, typical_mark, uses
from perceptdocs.checker.checks.schemes import advise_scheme, stops_of
from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Texture
from perceptdocs.checker.model.remedy import EnlargeKeys, RaiseOpacity, RecolorAndVarySeries, RecolorSeries
from perceptdocs.checker.model.scene import Element, over
from perceptdocs.checker.model.verdict import Status, Verdict, cannot_tell
from perceptdocs.checker.recognize import second_channels
from perceptdocs.checker.recognize.furniture import is_furniture
from perceptdocs.data.catalog import value
from perceptdocs.models import color, color_difference
from perceptdocs.models.arrays import Floats
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import VISIONS, Mark
from perceptdocs.rules import palette, reach
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.palette import Pair
from perceptdocs.rules.series import DASHES, series_for
from perceptdocs.rules.wording import down, listed

_PLAINLY = {
    VISIONS[key]: f"{word}-blindness ({VISIONS[key]})"
    for key, word in (("protan", "red"), ("deutan", "green"), ("tritan", "blue"))
}
_series_for = lru_cache(64)(series_for)  # the pages of a deck ask the same
_NO_SCALE = Doubt("unknown-scale", "The colours are close together, and their scale is unknown. Add a colour bar.")
_EVERYONE = "all readers"
_MOST_COLORS = 40
_MOST_UNEXPLAINED, _LEAST_SHARE = 5, 0.05
_YARDSTICK = Mark("point", 0.5)  # for whether two colours of a picture are meant to differ


@judges("color-distinct")
def color_distinct(case: Case) -> Iterator[Verdict]:
    for use in uses(case.scene):
        if len(use.series) > 1 or (use.series and use.scale.kind == "categorical" and len(use.scale.colors) > 1):
            yield from (_categories if use.scale.kind == "categorical" else _ramp)(case, use)


def _plain_scores(case: Case, paints: list[Rgb], mark: Mark) -> Floats:
    """As the author meant them: with normal vision, and in colour."""
    return color_difference.scores(paints, mark, replace(case.viewing.display, gray_only=False), "normal")


def _categories(case: Case, use: Use) -> Iterator[Verdict]:
    scale, series = use
    paints = [paint for paint, elements in series.items() if not is_furniture(paint, elements, scale)]
    paints = paints[:_MOST_COLORS]
    repeats = [paint for paint in paints if scale.colors.count(paint) > 1 and scale.has_legend]
    repeats = [paint for paint in repeats if _have_one_form(series[paint])]
    if len(paints) < 2 and not repeats:
        return
    everything = [element for paint in paints for element in series[paint]]
    mark, least = typical_mark(everything, case), value("color-distinct.min_score")
    repeated = second_channels.repetition_test(case.scene, scale, series)
    nominal = palette.pairs(paints, mark, case.viewing)
    if repeats:
        nominal.insert(0, Pair("error", 0, least, paints.index(repeats[0]), paints.index(repeats[0]), "normal"))

    def unaided(pairs: list[Pair]) -> list[Pair]:
        return [
            pair for pair in pairs if pair.grade != "pass" and not repeated(paints[pair.first], paints[pair.second])
        ]

    shown, failing, only_warns = paints, unaided(nominal), False
    if scale.repeated_by == "position":
        # Position says which is which, but twin colours in a legend are still a mistake.
        plain = _plain_scores(case, paints, mark)
        failing = [pair for pair in failing if pair.first != pair.second and plain[pair.first, pair.second] < least]
        only_warns = not scale.has_legend and len(everything) != 2
    elif failing and not scale.has_legend:
        failing, only_warns = _without_legend(case, failing, paints, use)
    elif failing:
        only_warns = False
    else:
        shown = [over((*paint, _opacity(case, series[paint])), series[paint][0].ground) for paint in paints]
        failing, only_warns = unaided(palette.pairs(shown, mark, case.viewing)) if shown != paints else [], True
    if not failing:
        keys = None if scale.repeated_by else _keys(case, paints, unaided)
        yield keys or _passing(nominal[0], paints, everything, mark)
        return
    involved = {paints[index] for pair in _worst(failing) for index in (pair.first, pair.second)}
    verdict = _failing(case, failing, shown, [e for paint in paints if paint in involved for e in series[paint]], mark)
    verdict.status = "warning" if only_warns else verdict.status
    verdict.message += " Pixels cannot show whether a shape or label repeats them." * case.scene.is_traced
    if shown is paints:
        _advise(case, verdict, max(len(scale.colors), len(paints)), paints, everything, mark)
    else:
        verdict.message += " The colours themselves differ enough; their transparency pales them."
        if any(clouds.is_pile(series[paint], case.limits) for paint in involved):  # opaque, they would bury each other
            verdict.fix = "Choose colours that differ more in lightness, or give each series its own panel."
        else:
            verdict.fix = "Make the marks more opaque, or add a shape, dash or label."
            verdict.remedy = RaiseOpacity(1)
    yield verdict


def _opacity(case: Case, series: list[Element]) -> float:
    """The most that it reaches: in one mark, or where the marks of a cloud or a bundle pile up."""
    single = max((element.paint or (0, 0, 0, 1))[3] for element in series)
    kinds = [[e for e in series if e.layer.kind == kind] for kind in ("point", "line")] if single < 1 else []
    piles = (marks for marks in kinds if clouds.is_pile(marks, case.limits))
    return max([single, *map(clouds.piled_alpha, piles)])


def _keys(case: Case, paints: list[Rgb], unaided: Callable[[list[Pair]], list[Pair]]) -> Verdict | None:
    """A failure where the marks differ, but their keys are too pale or too small to say which is which."""
    keys = {key.paint[:3]: key for key in sorted(case.scene.keys, key=lambda key: key.size) if key.paint}
    if not keys.keys() >= set(paints):
        return None
    own = [keys[paint] for paint in paints]
    shown, mark = [over(key.paint, key.ground) for key in own if key.paint], typical_mark(own, case)
    if not (alike := [pair for pair in unaided(palette.pairs(shown, mark, case.viewing)) if pair.grade == "error"]):
        return None
    verdict = _failing(case, alike, shown, own, mark)
    verdict.name, verdict.message = "legend keys", f"The marks differ, but not their keys. {verdict.message}"
    # Readers who confuse the keys may still match them by their order.
    verdict.status = "error" if verdict.affects == _EVERYONE else "warning"
    across = 2 * case.limits["min_point_css_px"]["hue"]
    if shown != paints:
        verdict.fix = "Draw the legend's keys opaque."
    elif mark.kind == "line":
        verdict.fix = "Draw the legend's keys as wide as the lines."
    else:
        verdict.fix = f"Make the keys {case.own_units(across)} across."
        verdict.remedy = EnlargeKeys(case.drawn_px(across))
    return verdict


def _have_one_form(elements: list[Element]) -> bool:
    """No dash, marker or pattern tells some of them from the others."""
    forms = {(e.layer.kind, e.form) for e in elements if e.layer.kind != "area" or isinstance(e.form, Texture)}
    return len(forms) == len({kind for kind, _ in forms})


def _without_legend(case: Case, failing: list[Pair], paints: list[Rgb], use: Use) -> tuple[list[Pair], bool]:
    """The pairs to report, and whether only as a warning, where nothing says that the colours mean anything."""
    elements = use.elements
    if elements[0].layer.mark_name:
        return failing, _is_one_off(elements, paints)
    plain, least = _plain_scores(case, paints, _YARDSTICK), value("color-distinct.min_score")
    amounts = [sum(element.size for element in use.series[paint]) for paint in paints]
    # A colour that is hardly used is a logo or a flourish, and near twins are shading.
    failing = [p for p in failing if min(amounts[p.first], amounts[p.second]) >= _LEAST_SHARE * max(amounts)]
    meant = [pair for pair in failing if plain[pair.first, pair.second] >= 2 * least]
    is_code = len(paints) <= _MOST_UNEXPLAINED and not _is_one_off(elements, paints)
    return meant or [pair for pair in failing if plain[pair.first, pair.second] >= least / 2], not (meant and is_code)


def _is_one_off(elements: list[Element], paints: list[Rgb]) -> bool:
    """Points that mostly have a colour of their own are not series."""
    return elements[0].layer.kind == "point" and len(paints) > max(2, len(elements) / 2)


def _advise(case: Case, verdict: Verdict, count: int, paints: list[Rgb], marks: list[Element], mark: Mark) -> None:
    """Small points that have room get advice for the size that we advise."""
    points, ground = [each for each in marks if each.layer.kind == "point"], marks[0].ground
    sizes = case.limits["min_point_css_px"]
    larger = Mark("point", sizes["hue"] / case.viewing.css_px_per_deg)
    are_specks = mark.kind == "point" and median(point.size for point in points) < sizes["size"]
    is_cloud = mark.kind == "point" and clouds.is_cloud(points, case.limits)
    _advise_colors(case, verdict, count, mark, ground, not (are_specks or is_cloud))
    if mark.kind != "point" or mark.size_deg >= larger.size_deg or is_cloud or clouds.would_bury(points, sizes["hue"]):
        return
    across = case.own_units(sizes["hue"])
    if len(paints) > 1 and palette.pairs(paints, larger, case.viewing)[0].grade == "pass":
        otherwise = f" {verdict.fix}" if verdict.remedy else ""
        verdict.fix = f"These colours would pass on solid points {across} across.{otherwise}"
    elif are_specks and not verdict.remedy:
        _advise_colors(case, verdict, count, larger, ground, True)
        verdict.fix = f"First make the points {across} across. {verdict.fix}"


def _advise_colors(case: Case, verdict: Verdict, count: int, mark: Mark, ground: Rgb, shows_form: bool) -> None:
    """Our palette is offered alone only where it passes on this chart's own marks."""
    colors, (clear,) = _series_for(case.viewing, ground, (mark,))
    second = {"line": "dash", "point": "shape", "bar": "pattern"}[mark.kind]
    carries = f"Here colour alone carries only {clear} {'category' if clear == 1 else 'categories'}"
    if not colors:
        verdict.fix = f"{UNMET['series'].message} Larger marks would help too."
    elif count <= clear:
        verdict.fix = (
            f"Use {listed(colors[:count], count)}, or add {f'a {second} or' if shows_form else 'a'} direct label."
        )
        verdict.remedy = RecolorSeries(tuple(colors))
    elif count <= len(DASHES) + 1 and shows_form:
        verdict.fix = f"{carries}. Use {listed(colors[:count], count)}, and give each series its own {second} or label."
        if count <= len(colors) or mark.kind != "bar":
            width = case.drawn_px(mark.size_deg * case.viewing.css_px_per_deg)
            verdict.remedy = RecolorAndVarySeries(tuple(colors), width)
    else:
        verdict.fix = f"{carries}: merge some, facet, or label them directly."


def _ramp(case: Case, use: Use) -> Iterator[Verdict]:
    scale, everything = use.scale, use.elements
    mark = typical_mark(everything, case)
    paints = stops_of(scale.colors) if scale.colors else stops_of(sorted(use.series), _MOST_COLORS)
    if scale.colors:
        pairs = palette.pairs_that_matter(paints, mark, case.viewing, scale.kind)
    else:
        pairs = _clearly_different(case, paints, mark)
    if not pairs:
        yield cannot_tell(_NO_SCALE, everything)
    elif pairs[0].grade == "pass" or scale.repeated_by or second_channels.has_rotated_lines(case.scene, everything):
        yield _passing(pairs[0], paints, everything, mark)
    else:
        verdict = _failing(case, [pair for pair in pairs if pair.grade != "pass"], paints, everything, mark)
        verdict.message += (
            f" They stand for values at least {value('color-distinct.ordered_separation'):.0%} of the scale apart."
        )
        if not (scale.has_legend or everything[0].layer.mark_name or all(e.form == "square" for e in everything)):
            verdict.status = "warning"  # outside a heatmap, nothing says that these colours are values
        advise_scheme(case, verdict, use, scale.colors)
        yield verdict


def _clearly_different(case: Case, paints: list[Rgb], mark: Mark) -> list[Pair]:
    """Without a scale, only colours that plainly differ with normal vision surely mean different things."""
    plain = _plain_scores(case, paints, mark)
    far = max(value("color-distinct.clearly_different"), value("color-distinct.ordered_separation") * plain.max())
    return [pair for pair in palette.pairs(paints, mark, case.viewing) if plain[pair.first, pair.second] >= far]


def _who(case: Case, pair: Pair, paints: list[Rgb], mark: Mark) -> str:
    """`normal` wherever readers with normal vision fail the pair too."""
    plain = color_difference.scores([paints[pair.first], paints[pair.second]], mark, case.viewing.display, "normal")
    return VISIONS["normal" if plain[0, 1] < pair.required else pair.vision]


def _named(pair: Pair, paints: list[Rgb]) -> str:
    first, second = color.to_hex(paints[pair.first]), color.to_hex(paints[pair.second])
    return f"two uses of {first}" if first == second else f"{first} and {second}"


def _measured(status: Status, message: str, pair: Pair, elements: list[Element], mark: Mark) -> Verdict:
    unit = "noticeable differences"
    return Verdict(status, message, elements, pair.score, pair.required, unit, extrapolated=mark.is_held)


def _passing(pair: Pair, paints: list[Rgb], elements: list[Element], mark: Mark) -> Verdict:
    message = f"The closest pair, {_named(pair, paints)}, is {down(pair.score, 2)} noticeable differences apart"
    ending = "." if pair.grade == "pass" else ", but a second channel repeats it."
    return _measured("pass", message + ending, pair, elements, mark)


def _worst(pairs: list[Pair]) -> list[Pair]:
    return [pair for pair in pairs if pair.grade == pairs[0].grade]


def _lost_visions(case: Case, pairs: list[Pair], paints: list[Rgb], mark: Mark) -> tuple[set[str], set[str]]:
    """The common visions with which any of the pairs looks alike, and those with which any is close."""
    found = color_difference.scores_by_vision(paints, mark, case.viewing.display, palette.COMMON_VISIONS)
    least = np.min([found[:, pair.first, pair.second] for pair in pairs], axis=0)

    def under(score: float) -> set[str]:
        return {vision for vision, own in zip(palette.COMMON_VISIONS, least, strict=True) if own < score}

    return under(value("color-distinct.min_score")), under(palette.margin(case.viewing.age))


def _failing(case: Case, failing: list[Pair], paints: list[Rgb], elements: list[Element], mark: Mark) -> Verdict:
    """The message is about the worst of the failing pairs, and the shares about all."""
    pairs, least = _worst(failing), value("color-distinct.min_score")
    worst, readers = pairs[0], [_who(case, pair, paints, mark) for pair in pairs[:8]]
    message = "In grey" if case.viewing.display.gray_only else f"With {_PLAINLY.get(readers[0], readers[0])}"
    how = "look alike" if worst.score < least else "are hard to tell apart"
    message += f", {_named(worst, paints)} {how}."
    asides = ["" if case.viewing.display.gray_only else f" ({who})" for who in readers[1:]]
    if others := [_named(pair, paints) + aside for pair, aside in zip(pairs[1:3], asides, strict=False)]:
        message += f" Also {'; '.join(others)}" + (f"; and {len(pairs) - 3} more." if len(pairs) > 3 else ".")
    alike, close = _lost_visions(case, failing, paints, mark)
    lost = alike or close
    if "normal" not in lost and (share := reach.vision_words(lost)):
        message += f" {share}"
    verdict = _measured(worst.grade, message, worst, elements, mark)
    verdict.reach = reach.color_reach(alike, close) if lost else None
    verdict.affects = _EVERYONE if VISIONS["normal"] in readers else f"readers with {listed(readers, last='or')}"
    return verdict
