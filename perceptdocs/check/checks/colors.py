"""color-distinct."""

import math
from collections import defaultdict
from collections.abc import Iterator
from statistics import median

import numpy as np

from perceptdocs.check.checks import second_channels
from perceptdocs.check.checks.pixels import main_colors, shown_pixels
from perceptdocs.check.scene import MOST_CATEGORIES, Element, Layer, Scale, is_gray, over
from perceptdocs.check.verdict import Case, Status, Verdict, listed
from perceptdocs.data.catalog import value
from perceptdocs.models import color, color_difference
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import VISIONS, Pair
from perceptdocs.rules.palette import pairs_that_matter, safe_palette
from perceptdocs.rules.wording import down

_MOST_COLORS = 40


def color_distinct(case: Case) -> Iterator[Verdict]:
    if case.scene.pixels:
        yield from _pixel_colors(case)
    for scale, layers in _scales(case).items():
        series: dict[Rgb, list[Element]] = defaultdict(list)
        for element in (element for layer in layers for element in layer.elements):
            if paint := _coded_paint(element, scale):
                series[paint].append(element)
        patterned = [element for layer in layers for element in layer.elements if element.paint is None]
        if len(series) > 1:
            yield from (_categories if scale.kind == "categorical" else _ramp)(case, scale, series)
        elif patterned:
            yield Verdict("cannot-tell", "The fills are patterns, gradients or images.", patterned)


def _coded_paint(element: Element, scale: Scale) -> Rgb | None:
    """The fill, unless it is the outline that comes from the scale."""
    paints = [paint[:3] for paint in (element.paint, element.outline) if paint]
    return next((paint for paint in paints if paint in scale.colors), paints[0]) if element.paint else None


def _scales(case: Case) -> dict[Scale, list[Layer]]:
    """Layers by colour scale. Lines or points that each have a fixed colour form one too, in each plot."""
    found: dict[Scale, list[Layer]] = defaultdict(list)
    fixed: dict[object, Scale] = defaultdict(lambda: Scale("categorical"))
    for layer in case.scene.data("point", "line", "area"):
        if layer.scale:
            found[layer.scale].append(layer)
        elif "color" in layer.channels:
            many = len({element.paint for element in layer.elements}) > MOST_CATEGORIES
            found[Scale("ordered" if many else "categorical")].append(layer)
        elif layer.kind != "area":
            found[fixed[layer.kind, layer.view]].append(layer)
        elif any(element.paint is None for element in layer.elements):
            found[Scale("categorical")].append(layer)
    return found


def _size_deg(case: Case, elements: list[Element]) -> float:
    return median(element.thickness for element in elements) / case.viewing.css_px_per_deg


def _categories(case: Case, scale: Scale, series: dict[Rgb, list[Element]]) -> Iterator[Verdict]:
    paints = [paint for paint, elements in series.items() if not second_channels.is_furniture(paint, elements, scale)]
    paints = paints[:_MOST_COLORS]
    if len(paints) < 2:
        return
    everything = [element for paint in paints for element in series[paint]]
    size_deg, needed = _size_deg(case, everything), value("color-distinct.min_score")
    repeated = second_channels.repetition_test(case.scene, scale, series)
    nominal = color_difference.pairs(paints, size_deg)
    repeats = [paint for paint in paints if scale.colors.count(paint) > 1 and scale.has_legend]
    if repeats and len({element.form for element in series[repeats[0]]}) == 1:
        nominal.insert(0, Pair(0, paints.index(repeats[0]), paints.index(repeats[0]), "normal"))

    def unaided(pair: Pair) -> bool:
        return not repeated(paints[pair.first], paints[pair.second])

    shown = paints
    failing = [pair for pair in nominal if pair.score < needed and unaided(pair)]
    status: Status = "error"
    if scale.repeated_by == "position":
        # Position says which is which, but twin colours in a legend are still a mistake.
        plain = color_difference.scores(paints, size_deg, "normal")
        failing = [pair for pair in failing if pair.first != pair.second and plain[pair.first, pair.second] < needed]
        status = "error" if scale.has_legend or len(everything) == 2 else "warning"
    elif failing and not scale.has_legend and _is_one_off(everything, paints):
        status = "warning"
    elif not failing:
        shown = [
            over((*paint, max((e.paint or (0, 0, 0, 1))[3] for e in series[paint])), series[paint][0].ground)
            for paint in paints
        ]
        if shown != paints:
            failing = [
                pair for pair in color_difference.pairs(shown, size_deg) if pair.score < needed and unaided(pair)
            ]
            status = "warning"
    if not failing:
        yield _passing(nominal[0], paints, everything, size_deg)
        return
    involved = {paints[index] for pair in failing for index in (pair.first, pair.second)}
    verdict = _failing(
        status, failing, shown, [e for paint in paints if paint in involved for e in series[paint]], size_deg
    )
    count, palette = max(len(scale.colors), len(paints)), safe_palette(case.viewing, everything[0].ground)
    verdict.remedy = ("palette", palette) if count <= len(palette) else None
    if shown is not paints:
        verdict.message += " The colours themselves differ enough; their transparency pales them."
        verdict.fix, verdict.remedy = "Make the marks more opaque, or add a shape, dash or label.", ("opaque", None)
    elif count <= len(palette):
        verdict.fix = f"Use {listed(palette[:count], count)}, or add a shape, dash or direct label."
    else:
        verdict.fix = (
            f"Colour alone carries about {len(palette)} categories: merge some, facet, or label them directly."
        )
    yield verdict


def _is_one_off(elements: list[Element], paints: list[Rgb]) -> bool:
    """Points that mostly have a colour of their own are not series."""
    return elements[0].layer.kind == "point" and len(paints) > max(2, len(elements) / 2)


def _ramp(case: Case, scale: Scale, series: dict[Rgb, list[Element]]) -> Iterator[Verdict]:
    everything = [element for elements in series.values() for element in elements]
    size_deg = _size_deg(case, everything)
    paints = scale.colors or sorted(series)
    paints = [paints[round(index)] for index in np.linspace(0, len(paints) - 1, min(len(paints), _MOST_COLORS))]
    pairs = pairs_that_matter(paints, size_deg, scale.kind) if scale.colors else _clearly_different(paints, size_deg)
    failing = [pair for pair in pairs if pair.score < value("color-distinct.min_score")]
    if not pairs:
        yield Verdict("cannot-tell", "The colours are close together, and their scale is unknown.", everything)
    elif not failing or scale.repeated_by or second_channels.has_rotated_lines(case.scene, everything):
        yield _passing(pairs[0], paints, everything, size_deg)
    else:
        verdict = _failing("error", failing, paints, everything, size_deg)
        verdict.message += " They stand for values far apart on the scale."
        verdict.fix = "Use a scheme that changes steadily in lightness, such as viridis, or red to blue for two arms."
        lightness = color.lab_from_srgb([paints[0], paints[len(paints) // 2], paints[-1]])[:, 0]
        verdict.remedy = ("scheme", "redblue" if np.prod(np.diff(lightness)) < -100 else "viridis")
        yield verdict


def _clearly_different(paints: list[Rgb], size_deg: float) -> list[Pair]:
    """Without a scale, only colours that plainly differ with normal vision surely mean different things."""
    plain = color_difference.scores(paints, size_deg, "normal")
    far = max(value("color-distinct.clearly_different"), value("color-distinct.ordered_separation") * plain.max())
    return [pair for pair in color_difference.pairs(paints, size_deg) if plain[pair.first, pair.second] >= far]


def _pixel_colors(case: Case) -> Iterator[Verdict]:
    paints = main_colors(shown_pixels(case))
    pairs = _clearly_different(paints, 0) if len(paints) > 1 else []
    if failing := [pair for pair in pairs if pair.score < value("color-distinct.min_score")]:
        verdict = _failing("error", failing, paints, [], 0)
        verdict.message += " Pixels cannot show whether a shape or label repeats them."
        verdict.fix = (
            f"Use colours from {', '.join(safe_palette(case.viewing, case.page)[:4])}, or add a second channel."
        )
    elif pairs and not all(map(is_gray, paints)):
        verdict = _passing(pairs[0], paints, [], 0)
    else:
        verdict = Verdict("cannot-tell", "No two clearly different main colours were found in the pixels.")
    verdict.name = "main colours"
    yield verdict


def _who(pair: Pair, paints: list[Rgb], size_deg: float) -> str:
    plain = color_difference.scores([paints[pair.first], paints[pair.second]], size_deg, "normal")[0, 1]
    return VISIONS["normal" if plain < value("color-distinct.min_score") else pair.vision]


def _named(pair: Pair, paints: list[Rgb]) -> str:
    first, second = color.to_hex(paints[pair.first]), color.to_hex(paints[pair.second])
    return f"two uses of {first}" if first == second else f"{first} and {second}"


def _measured(status: Status, message: str, pair: Pair, elements: list[Element], size_deg: float) -> Verdict:
    beyond = not math.isclose(color_difference.tested_size_deg(size_deg), size_deg)
    needed = value("color-distinct.min_score")
    return Verdict(status, message, elements, pair.score, needed, "noticeable differences", extrapolated=beyond)


def _passing(pair: Pair, paints: list[Rgb], elements: list[Element], size_deg: float) -> Verdict:
    aided = pair.score < value("color-distinct.min_score")
    message = f"The closest pair, {_named(pair, paints)}, is {down(pair.score, 2)} noticeable differences apart"
    return _measured(
        "pass", message + (", but a second channel repeats it." if aided else "."), pair, elements, size_deg
    )


def _failing(status: Status, pairs: list[Pair], paints: list[Rgb], elements: list[Element], size_deg: float) -> Verdict:
    readers = [_who(pair, paints, size_deg) for pair in pairs[:8]]
    message = f"With {readers[0]}, {_named(pairs[0], paints)} look alike: "
    message += f"{down(pairs[0].score, 2)} of a noticeable difference."
    if others := [f"{_named(pair, paints)} ({who})" for pair, who in zip(pairs[1:3], readers[1:], strict=False)]:
        message += f" So do {'; '.join(others)}" + (f"; and {len(pairs) - 3} more." if len(pairs) > 3 else ".")
    verdict = _measured(status, message, pairs[0], elements, size_deg)
    verdict.affects = "all readers" if VISIONS["normal"] in readers else f"readers with {listed(readers)}"
    return verdict
