"""The second step: from what was read to the charts in it."""

from perceptdocs.checker.model.drawing import Drawing, Page
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.recognize.page.figures import figures_on
from perceptdocs.checker.recognize.vector.scene import vector_scene


def recognize(drawing: Drawing | Page) -> list[Scene]:
    """A drawing is one chart. A page may hold several, or none."""
    if isinstance(drawing, Drawing):
        return [_scene_of(drawing)]
    scenes = []
    for figure in figures_on(drawing):
        scene = _scene_of(figure.drawing)
        scene.reason, scene.page_shows = figure.reason, False  # it is on paper
        if not scene.is_photograph or (drawing.is_alone and not drawing.is_sheet):
            scenes.append(scene)
    return scenes


def _scene_of(drawing: Drawing) -> Scene:
    if drawing.render:
        return vector_scene(drawing)
    from perceptdocs.checker.recognize.picture.scene import traced_scene  # a drawn chart need not wait for it

    return traced_scene(drawing)
