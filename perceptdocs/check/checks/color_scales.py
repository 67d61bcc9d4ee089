"""A chart's colour scales, and the marks that show them."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from perceptdocs.check.readers.drawing import Scale
from perceptdocs.check.roles.scene import MOST_CATEGORIES, Element, Layer, Scene
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import Mark, MarkKind, noticeable_lab
from perceptdocs.rules.viewing import Viewing

_MARK_KINDS: dict[str, MarkKind] = {"point": "point", "line": "line", "area": "bar"}


class Use(NamedTuple):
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
    """The fill, unless it is the outline that comes from the scale."""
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


def typical_mark(elements: list[Element], viewing: Viewing) -> Mark:
    """In one plot a series shows its colour by its best mark, such as the points on a line. Each plot must do."""
    plots: dict[object, dict[MarkKind, list[Element]]] = defaultdict(lambda: defaultdict(list))
    for element in elements:
        plots[element.layer.view][_MARK_KINDS[element.layer.kind]].append(element)

    def mark_of(kind: MarkKind, group: list[Element]) -> Mark:
        short, long = median(e.thickness for e in group), median(e.size for e in group)
        if kind == "point":  # a ring counts as the disc of equal ink
            short *= median(e.ink_share for e in group) ** 0.5
        return Mark(kind, short / viewing.css_px_per_deg, long / viewing.css_px_per_deg if kind == "bar" else 0)

    def best(kinds: dict[MarkKind, list[Element]]) -> Mark:
        counts = {kind: len({element.paint for element in group}) for kind, group in kinds.items()}
        # Points on only one of the lines do not help the others.
        return min((mark_of(k, group) for k, group in kinds.items() if counts[k] == max(counts.values())), key=_need)

    return max(map(best, plots.values()), key=_need)


def _need(mark: Mark) -> float:
    return float(noticeable_lab(mark).prod())
