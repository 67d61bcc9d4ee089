"""Makes one scene of several that were recognised apart: the parts of a figure, or a slide's text and its pictures."""

from collections.abc import Sequence
from dataclasses import replace

from perceptdocs.checker.model.drawing import Drawing
from perceptdocs.checker.model.geometry import Box, shifted
from perceptdocs.checker.model.scene import Scene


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
        whole.unknown = scene.unknown | whole.unknown
        whole.is_traced |= scene.is_traced
    if whole.is_traced:
        whole.at_best = replace(
            whole,
            layers=[layer for twin in twins for layer in twin.layers],
            left_out=[element for twin in twins for element in twin.left_out],
            keys=[key for twin in twins for key in twin.keys],
        )
    return whole


def _move(scene: Scene, box: Box) -> None:
    for element in scene.elements():
        element.transform(1, box[:2])
    for layer in scene.layers:
        layer.view = layer.view and shifted(layer.view, *box[:2])
