"""color-distinct: which colours must be told apart, and how grave it is if they cannot be."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator

from perceptdocs.checker.checks.case import Case, judges
from perceptdocs.checker.checks.color_scales import Use, typical_mark, uses
from perceptdocs.checker.checks.colors_advice import advise_on_keys, advise_on_opacity, advise_on_series
from perceptdocs.checker.checks.colors_compared import comparison_test, is_shading
from perceptdocs.checker.checks.colors_measuring import (
    clearly_different_pairs,
    gravest,
    peak_opacity,
    plain_scores,
)
from perceptdocs.checker.checks.colors_wording import EVERYONE, failing_verdict, passing_verdict
from perceptdocs.checker.checks.dashes import lost_dashes
from perceptdocs.checker.checks.schemes import advise_scheme, stops_of
from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Texture
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.scene import Element, is_gray, over
from perceptdocs.checker.model.verdict import Verdict, cannot_tell
from perceptdocs.checker.recognize import second_channels
from perceptdocs.checker.recognize.axis_names import are_marks_named
from perceptdocs.checker.recognize.furniture import is_furniture
from perceptdocs.data.catalog import value
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import Mark
from perceptdocs.rules import palette
from perceptdocs.rules.palette import Pair

_NO_SCALE = Doubt("unknown-scale", "The colours are close together, and their scale is unknown. Add a colour bar.")
_MOST_COLORS = 40  # more make too many pairs to score, and are told apart by nobody
_COMPARED_PAIR = 2  # just so many marks in twin colours are meant to be compared, even with no legend
# Where no legend says that colours mean anything:
_YARDSTICK = Mark("point", 0.5)  # the mark on which two colours are tried for being meant to differ
_MEANT_SCORE, _SHADING_SCORE = 2, 0.5  # times the least score: above the first they are, and under the second not
_LEAST_SHARE = 0.05  # of the most used colour: one that is used less is a logo or a flourish
_MOST_UNEXPLAINED = 5  # more colours are decoration, since no reader could learn them as a code
_FEWEST_ONE_OFFS, _ONE_OFF_SHARE = 3, 0.5  # points with so many colours, and more than this for each, are no series


@judges("color-distinct")
def color_distinct(case: Case) -> Iterator[Verdict]:
    verdicts = [
        verdict
        for use in uses(case.scene)
        if (len(use.series) > 1 or (use.series and use.scale.kind == "categorical" and len(use.scale.colors) > 1))
        and not is_shading(use)
        for verdict in (_categories if use.scale.kind == "categorical" else _ramp)(case, use)
    ]
    yield from _across_panels(verdicts, case.scene.panels) if case.scene.panels else verdicts
    yield from lost_dashes(case)


def _across_panels(verdicts: list[Verdict], panels: list[Panel]) -> list[Verdict]:
    """A failure speaks for those in other panels whose failing pairs are all among its own."""
    kept: list[Verdict] = []
    for verdict in sorted(verdicts, key=lambda verdict: -len(_pairs_of(verdict))):
        pairs = _pairs_of(verdict)
        if wider := next((v for v in kept if pairs and pairs <= _pairs_of(v) and v.status == verdict.status), None):
            wider.elements = [*wider.elements, *verdict.elements]
        else:
            kept.append(verdict)
    order: dict[Panel | None, int] = {panel: index for index, panel in enumerate(panels)}
    for verdict in (verdict for verdict in kept if verdict.fails):
        verdict.elements = sorted(verdict.elements, key=lambda element: order.get(element.panel, 0))
    return kept


def _pairs_of(verdict: Verdict) -> frozenset[Hashable]:
    return verdict.fault if isinstance(verdict.fault, frozenset) else frozenset()


def _categories(case: Case, use: Use) -> Iterator[Verdict]:
    scale, series = use
    paints = [paint for paint, elements in series.items() if not is_furniture(paint, elements, scale)]
    paints = paints[:_MOST_COLORS]
    repeats = [paint for paint in paints if scale.colors.count(paint) > 1 and scale.has_legend]
    repeats = [paint for paint in repeats if len(series[paint]) > 1 and _have_one_form(series[paint])]
    if len(paints) < 2 and not repeats:
        return
    everything = [element for paint in paints for element in series[paint]]
    mark, least = typical_mark(everything, case), value("color-distinct.min_score")
    least_shape_px = case.young_limits["min_mark_css_px"]["orientation"]
    repeated, compared = (
        second_channels.repetition_test(case.scene, scale, series, least_shape_px),
        comparison_test(use),
    )
    nominal = [
        pair for pair in palette.pairs(paints, mark, case.viewing) if compared(paints[pair.first], paints[pair.second])
    ]
    if repeats:
        nominal.insert(0, Pair("error", 0, least, paints.index(repeats[0]), paints.index(repeats[0]), "normal"))
    if not nominal:
        return

    def unaided(pairs: list[Pair]) -> list[Pair]:
        close = ((pair, paints[pair.first], paints[pair.second]) for pair in pairs if pair.grade != "pass")
        return [pair for pair, first, second in close if compared(first, second) and not repeated(first, second)]

    shown, failing, only_warns = paints, unaided(nominal), False
    if scale.repeated_by == "position":
        # Position says which is which, but twin colours in a legend are still a mistake.
        plain = plain_scores(case, paints, mark)
        failing = [pair for pair in failing if pair.first != pair.second and plain[pair.first, pair.second] < least]
        only_warns = not scale.has_legend and len(everything) != _COMPARED_PAIR
    elif failing and not scale.has_legend:
        failing, only_warns = _without_legend(case, failing, paints, use)
    elif not failing:
        shown = [over((*paint, peak_opacity(case, series[paint])), series[paint][0].ground) for paint in paints]
        failing, only_warns = unaided(palette.pairs(shown, mark, case.viewing)) if shown != paints else [], True
    if not failing:
        keys = None if scale.repeated_by else _keys(case, paints, unaided)
        yield keys or passing_verdict(nominal[0], paints, everything, mark)
        return
    involved = {paints[index] for pair in gravest(failing) for index in (pair.first, pair.second)}
    verdict = failing_verdict(case, failing, shown, _marks_of(use, gravest(failing), paints), mark)
    if case.scene.panels and not everything[0].layer.mark_name:
        verdict.fault = frozenset(frozenset((paints[pair.first], paints[pair.second])) for pair in gravest(failing))
    verdict.status = "warning" if only_warns else verdict.status
    verdict.message += " Pixels cannot show whether a shape or label repeats them." * case.scene.is_traced
    if shown is paints:
        advise_on_series(case, verdict, max(len(scale.colors), len(paints)), paints, everything, mark, failing)
    else:
        verdict.message += " The colours themselves differ enough; their transparency pales them."
        advise_on_opacity(case, verdict, [series[paint] for paint in involved])
    yield verdict


def _marks_of(use: Use, pairs: list[Pair], paints: list[Rgb]) -> list[Element]:
    """The marks in the pairs' colours. With no legend, only those in the panels where a pair meets."""
    panels = [{mark.panel for mark in use.series[paint]} for paint in paints]
    meeting: dict[int, set[Panel | None]] = defaultdict(set)
    for pair in pairs:
        for index in (pair.first, pair.second):
            is_figure_wide = use.scale.has_legend or use.series[paints[index]][0].layer.mark_name
            meeting[index] |= panels[index] if is_figure_wide else panels[pair.first] & panels[pair.second]
    return [mark for index in sorted(meeting) for mark in use.series[paints[index]] if mark.panel in meeting[index]]


def _keys(case: Case, paints: list[Rgb], unaided: Callable[[list[Pair]], list[Pair]]) -> Verdict | None:
    """A failure where the marks differ, but their keys are too pale or too small to say which is which."""
    keys = {key.paint[:3]: key for key in sorted(case.scene.keys, key=lambda key: key.size) if key.paint}
    if not keys.keys() >= set(paints):
        return None
    own = [keys[paint] for paint in paints]
    shown, mark = [over(key.paint, key.ground) for key in own if key.paint], typical_mark(own, case)
    if not (alike := [pair for pair in unaided(palette.pairs(shown, mark, case.viewing)) if pair.grade == "error"]):
        return None
    verdict = failing_verdict(case, alike, shown, own, mark)
    verdict.name, verdict.message = "legend keys", f"The marks differ, but not their keys. {verdict.message}"
    # Readers who confuse the keys may still match them by their order.
    verdict.status = "error" if verdict.affects == EVERYONE else "warning"
    advise_on_keys(case, verdict, mark, are_pale=shown != paints)
    return verdict


def _have_one_form(elements: list[Element]) -> bool:
    """Whether no dash, marker or pattern tells some of the elements from the others."""
    forms = {(e.layer.kind, e.form) for e in elements if e.layer.kind != "area" or isinstance(e.form, Texture)}
    return len(forms) == len({kind for kind, _ in forms})


def _without_legend(case: Case, failing: list[Pair], paints: list[Rgb], use: Use) -> tuple[list[Pair], bool]:
    """The pairs to report, and whether only as a warning, where nothing says that the colours mean anything."""
    elements = use.elements
    if elements[0].layer.mark_name:
        return failing, _is_one_off(elements, paints)
    plain, least = plain_scores(case, paints, _YARDSTICK), value("color-distinct.min_score")
    amounts = [sum(element.size for element in use.series[paint]) for paint in paints]
    failing = [p for p in failing if min(amounts[p.first], amounts[p.second]) >= _LEAST_SHARE * max(amounts)]
    meant = [pair for pair in failing if plain[pair.first, pair.second] >= _MEANT_SCORE * least]
    meant = [pair for pair in meant if not (is_gray(paints[pair.first]) and is_gray(paints[pair.second]))]
    is_code = len(paints) <= _MOST_UNEXPLAINED and not _is_one_off(elements, paints)
    unlike = [pair for pair in failing if plain[pair.first, pair.second] >= _SHADING_SCORE * least]
    return meant or unlike, not (meant and is_code) or are_marks_named(case.scene, use.series)


def _is_one_off(elements: list[Element], paints: list[Rgb]) -> bool:
    """Points that mostly have a colour of their own are not series."""
    is_many = len(paints) >= _FEWEST_ONE_OFFS and len(paints) > _ONE_OFF_SHARE * len(elements)
    return elements[0].layer.kind == "point" and is_many


def _ramp(case: Case, use: Use) -> Iterator[Verdict]:
    scale, everything = use.scale, use.elements
    mark = typical_mark(everything, case)
    paints = stops_of(scale.colors) if scale.colors else stops_of(sorted(use.series), _MOST_COLORS)
    if scale.colors:
        pairs = palette.pairs_that_matter(paints, mark, case.viewing, scale.kind)
    else:
        pairs = clearly_different_pairs(case, paints, mark)
    if not pairs:
        yield cannot_tell(_NO_SCALE, everything)
    elif pairs[0].grade == "pass" or scale.repeated_by or second_channels.has_rotated_lines(case.scene, everything):
        yield passing_verdict(pairs[0], paints, everything, mark)
    else:
        verdict = failing_verdict(case, [pair for pair in pairs if pair.grade != "pass"], paints, everything, mark)
        verdict.message += (
            f" They stand for values at least {value('color-distinct.ordered_separation'):.0%} of the scale apart."
        )
        if not (scale.has_legend or everything[0].layer.mark_name or all(e.form == "square" for e in everything)):
            verdict.status = "warning"  # outside a heatmap, nothing says that these colours are values
        advise_scheme(case, verdict, use, scale.colors)
        yield verdict
