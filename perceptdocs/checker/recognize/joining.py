"""Makes one scene of several that were recognised apart: the parts of a figure, or a slide's text and its pictures."""

from collections.abc import Sequence
from dataclasses import replace

from perceptdocs.checker.model.drawing import Drawing
from perceptdocs.checker.model.geometry import Box, shifted
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.recognize.panel_names import place_names


def joined(parts: Sequence[tuple[Scene, Box]], drawing: Drawing) -> Scene:
    """Each part has its place in the drawing. Its elements are moved there, so it is of no use afterwards."""
    first = parts[0][0]
    notes = [note for scene, _ in parts for note in scene.drawing.notes]
    whole = Scene(
        replace(drawing, notes=[*dict.fromkeys(notes)]), drawing.width, drawing.height, first.reason, first.kind
    )
    twins = []
    for scene, box in parts:
        for each in filter(None, (scene, scene.at_best)):
            _move(each, box)
        twins.append(scene.at_best or scene)
        whole.layers += scene.layers
        whole.left_out += scene.left_out
        whole.keys += scene.keys
        whole.strays += scene.strays
        whole.overlaps += scene.overlaps
        whole.unknown = scene.unknown | whole.unknown
        whole.is_traced |= scene.is_traced
    if whole.kind == "chart":
        whole.panels = _panels_of(parts)
    if whole.is_traced:
        whole.at_best = replace(
            whole,
            layers=[layer for twin in twins for layer in twin.layers],
            left_out=[element for twin in twins for element in twin.left_out],
            keys=[key for twin in twins for key in twin.keys],
        )
    return whole


def _panels_of(parts: Sequence[tuple[Scene, Box]]) -> list[Panel]:
    """Each part is a panel, or has several. Those of pictures are named anew, by their places in the whole."""
    reason = Reason("It is one of the parts that share a caption, or a place.", _panels_of)
    found = [
        (scene, panel, shifted(panel.plot, *box[:2]) if panel else box)
        for scene, box in parts
        for panel in list[Panel | None](scene.panels) or [None]
    ]
    panels = []
    for (scene, old, plot), name in zip(found, place_names([plot for _, _, plot in found]), strict=True):
        panels.append(
            new := Panel(old.name if old and not scene.is_traced else name, plot, old.reason if old else reason)
        )
        for element in scene.elements():
            element.panel = new if element.panel is old else element.panel
    return panels


def _move(scene: Scene, box: Box) -> None:
    for element in scene.elements():
        element.transform(1, box[:2])
    for layer in scene.layers:
        layer.view = layer.view and shifted(layer.view, *box[:2])
