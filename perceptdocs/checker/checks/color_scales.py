"""A chart's colour scales, and the marks that show them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.model.drawing import Scale
from perceptdocs.checker.model.scene import MOST_CATEGORIES, Element, Layer, Scene, over
from perceptdocs.data.catalog import value
from perceptdocs.models import color
from perceptdocs.models.arrays import Floats
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import Mark, MarkKind, hue_share, noticeable_lab

_MARK_KINDS: dict[str, MarkKind] = {"point": "point", "line": "line", "area": "bar"}
_MOST_LABS = 64  # a sample of so many colours spans about as much as all of them


class Use(NamedTuple):
    """A colour scale, with the marks that show each of its colours."""

    scale: Scale
    series: dict[Rgb, list[Element]]

    @property
    def elements(self) -> list[Element]:
        return [element for elements in self.series.values() for element in elements]


def uses(scene: Scene) -> Iterator[Use]:
    for scale, layers in _layers_by_scale(scene).items():
        use = Use(scale, {})
        for element in (element for layer in layers for element in layer.elements):
            if paint := _coded_paint(element, scale):
                use.series.setdefault(paint, []).append(element)
        yield use


def _coded_paint(element: Element, scale: Scale) -> Rgb | None:
    """A mark's fill, unless it is its outline that comes from the scale."""
    if not element.paint or not element.outline:
        return element.paint and element.paint[:3]
    paints = element.paint[:3], element.outline[:3]
    return next((paint for paint in paints if paint in scale.colors), paints[0])


def _layers_by_scale(scene: Scene) -> dict[Scale, list[Layer]]:
    """Lines or points that each have a fixed colour form a scale too, in each plot."""
    found: dict[Scale, list[Layer]] = defaultdict(list)
    fixed: dict[object, Scale] = defaultdict(lambda: Scale("categorical"))
    for layer in scene.data("point", "line", "area"):
        if layer.scale:
            found[layer.scale].append(layer)
        elif "color" in layer.channels:
            many = len({element.paint for element in layer.elements}) > MOST_CATEGORIES
            found[Scale("ordered" if many else "categorical")].append(layer)
        elif layer.kind != "area":
            found[fixed[layer.kind, layer.view]].append(layer)
    return found


def shown_labs(elements: Sequence[Element]) -> Floats:
    """A sample of the elements' colours, each over its ground."""
    paints = sorted({over(element.paint, element.ground) for element in elements if element.paint})
    return color.lab_from_srgb(paints[:: len(paints) // _MOST_LABS + 1] or [color.BLACK])


def by_paint(marks: list[Element]) -> list[list[Element]]:
    found: dict[object, list[Element]] = defaultdict(list)
    for mark in marks:
        found[mark.paint and mark.paint[:3]].append(mark)
    return list(found.values())


def _point_diameter(points: list[Element], case: Case) -> float:
    """The diameter of a disc with a point's ink. In a cloud, neighbours of one colour add theirs, to the hue limit."""
    single, window = median(point.equal_disc for point in points), case.limits["min_mark_css_px"]["hue"]
    if single >= window:
        return single
    colors = by_paint(points)
    colors = [points] if len(colors) > MOST_CATEGORIES else colors  # along a ramp, neighbours are taken to be alike
    counts = [
        clouds.pooled_count(own, [point for other in colors if other is not own for point in other], window)
        if case.clouds.is_cloud(own)
        else 1
        for own in colors
    ]
    return min(window, single * math.sqrt(median(counts)))


def _line_width(lines: list[Element], case: Case) -> float:
    colors = by_paint(lines)
    if all(map(clouds.is_bundle, colors)):
        return median(clouds.core_width(own, case.limits["min_mark_css_px"]["hue"]) for own in colors)
    return median(line.thickness for line in lines)


def _bar(areas: list[Element], px_per_deg: float) -> Mark:
    """The cells of a heatmap, and very many bars, run together with their like, so their hue does not fade."""
    short, long = (median(sides) / px_per_deg for sides in zip(*((a.thickness, a.size) for a in areas), strict=True))
    scale, mark = areas[0].layer.scale, Mark("bar", short, long)
    is_field = (scale and scale.kind != "categorical") or len(areas) >= value("mark-size.fewest_in_cloud")
    return Mark("bar", short, long / hue_share(mark)) if is_field else mark


def typical_mark(elements: list[Element], case: Case) -> Mark:
    """In one plot a series shows its colour by its best mark, such as the points on a line. Each plot must do."""
    plots: dict[object, dict[MarkKind, list[Element]]] = defaultdict(lambda: defaultdict(list))
    for element in elements:
        is_line_key = element.layer.role == "legend" and element.is_stroke
        plots[element.layer.view or element.panel]["line" if is_line_key else _MARK_KINDS[element.layer.kind]].append(
            element
        )

    def mark_of(kind: MarkKind, group: list[Element]) -> Mark:
        px_per_deg = case.viewing.css_px_per_deg
        if kind == "bar":
            return _bar(group, px_per_deg)
        return Mark(kind, (_point_diameter if kind == "point" else _line_width)(group, case) / px_per_deg)

    def best(kinds: dict[MarkKind, list[Element]]) -> Mark:
        counts = {kind: len({element.paint for element in group}) for kind, group in kinds.items()}
        # Points on only one of the lines do not help the others.
        return min((mark_of(k, group) for k, group in kinds.items() if counts[k] == max(counts.values())), key=_need)

    return max(map(best, plots.values()), key=_need)


def _need(mark: Mark) -> float:
    return float(noticeable_lab(mark).prod())
