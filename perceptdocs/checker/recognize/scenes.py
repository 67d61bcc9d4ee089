"""The second step: from what was read to the charts in it."""

from perceptdocs.checker.model.drawing import Drawing, Page
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.recognize.naming import name_texts
from perceptdocs.checker.recognize.page.figures import figures_on
from perceptdocs.checker.recognize.vector.scene import vector_scene


def recognize(drawing: Drawing | Page) -> list[Scene]:
    """A drawing is one chart. A page may hold several, or none."""
    scenes = _scenes_in(drawing)
    for scene in scenes:
        name_texts(scene)
    return scenes


def _scenes_in(drawing: Drawing | Page) -> list[Scene]:
    if isinstance(drawing, Drawing):
        return _scenes_of(drawing, is_whole_file=True)
    scenes = []
    for figure in figures_on(drawing):
        is_whole_file = drawing.is_alone and not drawing.is_sheet
        for scene in _scenes_of(figure.drawing, is_whole_file):
            scene.reason, scene.page_shows = scene.reason or figure.reason, False  # it is on paper
            scenes.append(scene)
    return scenes


def _scenes_of(drawing: Drawing, is_whole_file: bool) -> list[Scene]:
    if drawing.render:
        return [vector_scene(drawing)]
    from perceptdocs.checker.recognize.picture.scene import traced_scenes  # a drawn chart need not wait for it

    return traced_scenes(drawing, is_whole_file)
