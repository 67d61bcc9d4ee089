"""Which edits of a Vega-Lite spec carry out each remedy."""

import copy
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from perceptdocs.checker.model.graphics import Graphics, Spec
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.remedy import (
    BringForward,
    ClearAxes,
    EnlargeKeys,
    EnlargePlot,
    EnlargePoints,
    EnlargeText,
    MoveLegend,
    RaiseOpacity,
    RecolorAndVarySeries,
    RecolorScale,
    RecolorSeries,
    RecolorText,
    Remedy,
    RestyleGrid,
    SpreadLabels,
    StrengthenMarks,
    Target,
    ThinPoints,
    UncutLabels,
    UnshortenLabels,
)
from perceptdocs.checker.model.scene import Element, Scene
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.repairs.measures import marks_by_name
from perceptdocs.checker.repairs.vega_lite import embedding, labels, marks, overlaps
from perceptdocs.checker.repairs.vega_lite.edits import channel_of


@dataclass
class VegaLiteMender:
    options: Options
    graphics: Graphics

    def can_grow(self, chart: Spec) -> bool:
        return "container" not in (chart.get("width"), chart.get("height"))

    def carried_out(self, chart: Spec, scene: Scene, remedies: Sequence[Remedy], insist: bool) -> Spec | None:
        inherited = embedding.inherited_config(chart, self.graphics)
        whole = embedding.folded(chart, inherited)
        spec = copy.deepcopy(whole)
        for remedy in remedies:
            _carry_out(spec, remedy, scene, self._room(chart, scene), insist)
        changed = embedding.unfolded(spec, chart, inherited)
        return None if changed == embedding.unfolded(whole, chart, inherited) else changed

    def _room(self, chart: Spec, scene: Scene) -> labels.Room:
        """A chart that is shown at a set width gains nothing by being wider."""
        width, height = self.options.viewing.screen_css_px
        is_set = self.options.width_css_px or not self.can_grow(chart)
        return 0 if is_set else width / scene.width, height / scene.height


def _carry_out(spec: Spec, remedy: Remedy, scene: Scene, room: labels.Room, insist: bool) -> None:
    drawn = list(_units_of(spec, remedy.target, scene))
    units = [unit for unit, _ in drawn]
    match remedy:
        case EnlargeText(size) if remedy.target.has_data:
            for unit, texts in drawn:
                labels.enlarge_marks(spec, unit, math.ceil(size), texts)
        case EnlargeText(size):
            labels.enlarge_guides(spec, math.ceil(size), scene, (1, 1) if insist else room)
        case RecolorText(color) if remedy.target.has_data:
            for unit in units:
                marks.set_color(unit, color)
                marks.make_opaque(unit)
        case RecolorText(color):
            labels.recolor_guides(spec, color, scene, insist)
        case SpreadLabels():
            labels.spread(spec, remedy.target.axis, remedy.target.has_data, scene, room)
        case UncutLabels():
            labels.uncut(spec, drawn, insist)
        case UnshortenLabels():
            labels.unlimit(spec, scene)
        case ClearAxes():
            labels.clear_axes(spec, scene)
        case EnlargePlot(width, height):
            labels.enlarge_plot(spec, width, height)
        case EnlargeKeys(diameter):
            labels.enlarge_keys(spec, math.ceil(diameter) ** 2, scene)
        case EnlargePoints(diameter):
            for unit, elements in drawn:
                marks.enlarge_points(unit, diameter, elements)
        case StrengthenMarks(width, color):
            for unit, elements in drawn:
                marks.strengthen(unit, width, color if insist else None, elements)
        case RaiseOpacity(alpha):
            for unit in units:
                marks.make_opaque(unit, alpha)
        case MoveLegend():
            overlaps.move_legends(spec)
        case BringForward(name, cover):
            covers = [unit for unit, _ in _units_of(spec, cover, scene)]
            if insist or not [unit for unit in units if overlaps.bring_forward(spec, unit, name, covers)]:
                for unit in covers:
                    overlaps.fade(spec, unit)
        case ThinPoints(alpha, diameter_share):
            for unit, elements in drawn:
                overlaps.fade(spec, unit, alpha)
                if diameter_share < 1:
                    overlaps.shrink_points(unit, diameter_share, elements)
        case RestyleGrid(color, width):
            marks.restyle_grid(spec, color, math.ceil(100 * width) / 100, scene)
        case RecolorSeries(colors) | RecolorScale(colors, is_stepped=True) | RecolorScale(colors, palette=""):
            marks.recolor(spec, units, {"range": list(colors)})
        case RecolorScale(palette=palette, is_reversed=is_reversed):
            marks.recolor(
                spec, units, {"scheme": palette.replace("-", "")} | ({"reverse": True} if is_reversed else {})
            )
        case RecolorAndVarySeries(colors, line_width):
            marks.recolor(spec, units, {"range": list(colors)})
            marks.add_forms(spec, units, line_width)


def _units_of(spec: Spec, target: Target, scene: Scene) -> Iterator[tuple[Spec, list[Element]]]:
    """Each view that draws some of the target's marks, with their elements."""
    elements = marks_by_name(scene)
    named = [(re.sub(r"\W", "_", name) + "_", unit) for name, _, unit in vega_lite.unit_names(spec)]
    # Vega-Lite splits a line with points, or an area with a line, into layers that have lost its name.
    strays = [mark for mark in target.mark_names if not any(name in mark for name, _ in named)]
    for name, unit in named:
        mark = unit["mark"] if isinstance(unit["mark"], dict) else {"type": unit["mark"]}
        settings = spec.get("config", {}).get(mark["type"], {}) | mark
        overlaid = any(settings.get(key) not in (None, False) for key in ("point", "line"))
        is_split = mark["type"] in ("line", "area") and (overlaid or channel_of(unit, "shape"))
        if own := strays if is_split else [mark for mark in target.mark_names if name in mark]:
            yield unit, [element for mark in own for element in elements[mark]]
