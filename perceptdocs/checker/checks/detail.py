"""detail-visible: which marks must show, and how grave it is if they do not."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import ON_MISSING_IMAGE, Case, judges
from perceptdocs.checker.checks.detail_bars import washed_out
from perceptdocs.checker.checks.detail_measuring import Measured, is_as_faint_as_a_grid, measure
from perceptdocs.checker.checks.detail_wording import grid_faint_verdict, visibility_verdict, washed_verdict
from perceptdocs.checker.checks.pixels import lost_detail
from perceptdocs.checker.model.scene import Element, Layer, Scene
from perceptdocs.checker.model.verdict import Status, Verdict, cannot_tell, severity
from perceptdocs.checker.recognize.furniture import is_mask, is_trim, may_be_frame, may_be_gap
from perceptdocs.data.catalog import value

_GOOD_SHARE, _FEWEST_IN_PART = 0.1, 3  # fewer marks of a series on one background are strays, and may be lost
_WIDTH_DIGITS = 2  # lines whose widths agree in so many decimals are one series
_SLIVER_PX = 1  # a thinner bar may be so because its value is small


@judges("detail-visible")
def detail_visible(case: Case) -> Iterator[Verdict]:
    if case.scene.is_traced and not case.scene.data("point", "line", "area"):
        yield lost_detail(case)
    for layer in case.scene.data("point", "line", "area"):
        by_status: dict[Status, list[Measured]] = defaultdict(list)
        for series, whole in _series(layer):
            if washed := washed_out(series):
                yield washed_verdict(case, washed, series)
                continue
            found = measure(case, series, whole)
            status = _status(case.scene, found)
            if status != "pass" and is_trim(case.scene, whole):
                continue
            is_weak = status == "pass" and not found.pile and is_as_faint_as_a_grid(case, found.strongest)
            if is_weak and not may_be_frame(case.scene, series):
                yield grid_faint_verdict(case, found)
            else:
                by_status[status].append(found)
        for status, group in by_status.items():
            worst = min(group, key=lambda each: each.multiple)
            elements = [element for each in group for element in each.series]
            if status == "cannot-tell":
                yield cannot_tell(ON_MISSING_IMAGE, elements)
            else:
                yield visibility_verdict(case, status, worst, elements)


def _series(layer: Layer) -> list[tuple[list[Element], list[Element]]]:
    """Groups of which at least the strongest must show, each with the whole series that it is part of.

    On an ordered scale, faint just means low.
    """
    by_value = "opacity" in layer.channels or (
        "color" in layer.channels and not (layer.scale and layer.scale.kind == "categorical")
    )
    groups: dict[Hashable, list[Element]] = defaultdict(list)
    for element in layer.elements:
        if element.paint:
            is_styled = layer.kind == "line" and "size" not in layer.channels
            width = round(element.thickness, _WIDTH_DIGITS) if is_styled else 0
            groups[None if by_value else (element.paint, width)].append(element)
    return [
        (part, group)
        for group in (groups.values() if by_value else _with_ensembles(layer, list(groups.values())))
        for part in ([group] if by_value else _by_backdrop(group))
        if not all(map(is_mask, part))
    ]


def _with_ensembles(layer: Layer, groups: list[list[Element]]) -> list[list[Element]]:
    """Many translucent marks are read together, though their opacities differ, or colours that no legend names."""
    named = set(layer.scale.colors) if layer.scale and layer.scale.has_legend else set()
    kin: dict[Hashable, list[list[Element]]] = defaultdict(list)
    for group in groups:
        paint, is_line = group[0].paint, layer.kind == "line"
        assert paint
        if paint[3] > value("mark-size.cloud_alpha") or layer.kind == "area":
            kin[group[0]].append(group)
        else:
            kin[paint[:3] if paint[:3] in named or not is_line else None].append(group)
    found = []
    for own in kin.values():
        joined = [mark for group in own for mark in group]
        is_ensemble = clouds.is_bundle(joined) or len(joined) >= value("mark-size.fewest_in_cloud")
        found += [joined] if is_ensemble else own
    return found


def _by_backdrop(series: list[Element]) -> list[list[Element]]:
    """A series must show on each background that holds a good part of it."""
    parts: dict[Hashable, list[Element]] = defaultdict(list)
    for element in series:
        parts[element.ground, element.backdrop].append(element)
    return [part for part in parts.values() if len(part) >= max(_GOOD_SHARE * len(series), _FEWEST_IN_PART)] or [series]


def _status(scene: Scene, found: Measured) -> Status:
    mark, status = found.strongest, severity(found.multiple, 1, value("detail-visible.margin"))
    if mark.backdrop is None:
        return "cannot-tell"
    # Translucent marks may show where they pile up most.
    piles_up = bool(found.pile) and mark.paint is not None and mark.paint[3] < 1
    is_sliver = mark.layer.kind == "area" and mark.thickness < _SLIVER_PX
    return "warning" if status == "error" and (piles_up or is_sliver or may_be_gap(scene, mark)) else status
