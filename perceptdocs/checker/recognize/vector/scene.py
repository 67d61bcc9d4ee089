"""From drawn items to a scene: their elements, roles, grounds and layers, and what could not be told."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Drawing, Subject
from perceptdocs.checker.model.geometry import Box, box_area, touches
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Element, Scene
from perceptdocs.checker.recognize.unit import UnitDrawing
from perceptdocs.checker.recognize.vector.cells import find_cells
from perceptdocs.checker.recognize.vector.elements import Forms, elements_of
from perceptdocs.checker.recognize.vector.halos import settle_strokes
from perceptdocs.checker.recognize.vector.images import with_images_read
from perceptdocs.checker.recognize.vector.layers import fill_layers
from perceptdocs.checker.recognize.vector.panels import find_panels
from perceptdocs.checker.recognize.vector.plots import Plot
from perceptdocs.checker.recognize.vector.roles import decide_roles
from perceptdocs.checker.recognize.vector.scales import Guides
from perceptdocs.checker.recognize.visibility import textures
from perceptdocs.checker.recognize.visibility.grounds import find_grounds
from perceptdocs.checker.recognize.visibility.overlaps import find_overlaps
from perceptdocs.checker.recognize.visibility.renderings import Renderings
from perceptdocs.data.catalog import rules, rules_that_need

_TEXT_RULES, _DATA_RULES = rules_that_need("text"), rules_that_need("data")
_PLOT_SHARE = 0.4  # of the page: a larger patterned rectangle is the plot's background, and not a bar

_PATTERN = Doubt("pattern-background", "The background is a pattern, which may be a grid. Draw a grid as lines.")
_NO_TEXT = Doubt("no-text", "No text was found. If it has some, export it with its text as text.")
_NO_DATA = Doubt("no-data", "No data marks were recognised. Check a PNG of the chart too.")
_BLANK = Doubt("blank", "It draws nothing but a background. If a script draws it, save it once drawn.")


def vector_scene(drawing: Drawing, kind: Literal["chart", "text"] = "chart") -> Scene:
    scene = Scene(drawing, drawing.width, drawing.height, kind=kind)
    if drawing.items:
        converted = UnitDrawing(drawing)
        _fill(scene, converted)
        scene.overlaps = find_overlaps(scene, Renderings(converted))
        for element in scene.elements():
            element.transform(converted.unit.css_px, converted.unit.origin)
    _note_gaps(scene, drawing)
    return scene


def _fill(scene: Scene, drawing: UnitDrawing) -> None:
    renderings, forms, page = Renderings(drawing), Forms(), drawing.page
    elements = elements_of(drawing.listed, forms)
    textures.find_paints(renderings, elements)
    stray_letters = elements_of([(index, drawing.items[index]) for index in drawing.stray_letters], forms)
    elements, entries, bars, prober, plots = decide_roles(elements, stray_letters, forms, renderings)
    reason = Reason("The file states this plot.", vector_scene)
    stated = [Plot(drawing.unit.box_in(box), reason) for box in dict.fromkeys(scene.drawing.plots)]
    panels = find_panels(stated or plots, elements, drawing.unit) if scene.kind == "chart" else {}
    scene.panels = list(panels)
    scene.strays = [e for e in elements if e.kind == "text" and e.item.clip == page and not touches(e.box, page)]
    scene.left_out = [element for element in elements if element.role == "left-out"]
    elements = [element for element in elements if element.role != "left-out"]

    tiled = _tiled_panels(elements)
    scene.page_shows = find_grounds(prober, elements)
    bar_colors = [textures.colors_along(renderings, bar) for bar in bars]
    elements = with_images_read(elements, renderings, bar_colors)
    for element in elements:
        if element.doubt:
            scene.left_out.append(element)
            scene.unknown |= dict.fromkeys(_rules_of(element), element.doubt)
        elif element.kind == "text":
            settle_strokes(element)
        elif _may_be_patterned_grid(element, page):
            scene.unknown["grid-strength"] = _PATTERN
    elements = [element for element in elements if not element.doubt]

    # A swatch may have turned out to be a background.
    swatches = [[swatch for swatch in entry.swatches if swatch.role == "legend"] for entry in entries]
    scene.keys = [own[0] for own in swatches if len(own) == 1]
    scene.keys += [e for e in elements if e.stated and e.role == "legend" and e.kind == "point"]
    entries = [entry for entry, own in zip(entries, swatches, strict=True) if own == entry.swatches]
    keyed = {e.paint[:3] for e in elements if e.role == "legend" and e.kind != "text" and e.paint}
    fill_layers(scene, elements, Guides(entries, bar_colors, keyed, tiled), panels)


def _tiled_panels(elements: list[Element]) -> set[Panel | None]:
    """Makes areas of each panel's cells, and returns the panels that are made of them."""
    shapes: dict[Panel | None, list[Element]] = defaultdict(list)
    for element in elements:
        if element.role == "data" and element.kind in ("point", "area") and not element.stated:
            shapes[element.panel].append(element)
    return {panel for panel, own in shapes.items() if find_cells(own)}


def _may_be_patterned_grid(element: Element, page: Box) -> bool:
    if not element.texture or element.texture.kind != "pattern":
        return False
    return element.role == "background" or (box_area(element.box) > _PLOT_SHARE * box_area(page) and not element.path)


def _rules_of(element: Element) -> Sequence[str]:
    by_role = {
        "data": _DATA_RULES,
        "grid": ("grid-strength",),
        "background": (*_DATA_RULES, "grid-strength", "text-legible"),
    }
    return _TEXT_RULES if element.kind == "text" else by_role.get(element.role, ())


def _note_gaps(scene: Scene, drawing: Drawing) -> None:
    is_stated = any(layer.mark_name for layer in scene.layers)
    gaps: dict[str, Doubt] = {}
    if not scene.texts() and not is_stated:
        gaps |= dict.fromkeys(_TEXT_RULES, _NO_TEXT)
    if not scene.data("point", "line", "area") and not is_stated:
        gaps |= dict.fromkeys(_DATA_RULES, _NO_DATA)
    if all(layer.role == "background" for layer in scene.layers):
        gaps = dict.fromkeys(rules(), _BLANK)
    if scene.unknown and len(gaps) == len(rules()):  # it draws more, but that was not understood
        gaps = dict.fromkeys(gaps, next(iter(scene.unknown.values())))
    scene.unknown = gaps | scene.unknown
    affected: dict[Subject, list[str]] = {"text": [*_TEXT_RULES], "everything": [*rules()]}
    affected["shapes"] = [rule for rule in rules() if rule not in _TEXT_RULES]
    for subject, doubt in reversed(drawing.unread):
        scene.unknown |= dict.fromkeys(affected[subject], doubt)
