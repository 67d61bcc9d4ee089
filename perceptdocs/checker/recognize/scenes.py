"""The second step: from what was read to the charts in it, and the text of a slide."""

from perceptdocs.checker.model.drawing import Drawing, Page
from perceptdocs.checker.model.geometry import Box, around, shifted
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.model.source import Expected
from perceptdocs.checker.recognize.joining import joined
from perceptdocs.checker.recognize.naming import name_texts
from perceptdocs.checker.recognize.vector.scene import vector_scene

Placed = tuple[Scene, Box]


def recognize(drawing: Drawing | Page, expected: Expected = "chart") -> list[Scene]:
    """A drawing is one chart, unless it is a picture of a dashboard. A page may hold several, or none."""
    scenes = _scenes_of(drawing, expected) if isinstance(drawing, Drawing) else _scenes_on(drawing)
    for scene in scenes:
        name_texts(scene)
    return scenes


def _scenes_on(page: Page) -> list[Scene]:
    from perceptdocs.checker.recognize.page.figures import cut_up  # only a PDF needs it

    cut, scenes, texts = cut_up(page), list[Scene](), list[Placed]()
    for pieces in cut.figures:
        charts: list[Placed] = []
        for piece in pieces:
            for scene in _scenes_of(piece.drawing, "chart" if cut.is_whole else "anything"):
                scene.reason = scene.reason or piece.reason
                if scene.kind == "chart" and (scene.texts() or cut.is_whole or not piece.may_be_ornament):
                    charts.append((scene, piece.box))
                elif scene.kind == "text" and not piece.may_be_logo:
                    texts.append((scene, piece.box))
        # A piece with several charts is a dashboard, whose charts stay apart.
        is_one = len(charts) > 1 and len({box for _, box in charts}) == len(charts)
        scenes += [_joined_on(page, charts)] if is_one else [scene for scene, _ in charts]
    if cut.text:
        scenes += _text_of(page, cut.text.drawing, cut.text.reason, texts)
    for scene in scenes:
        scene.page_shows = False  # it is on paper
    return scenes


def _joined_on(page: Page, parts: list[Placed]) -> Scene:
    whole = around([box for _, box in parts])
    return joined([(scene, shifted(box, -whole[0], -whole[1])) for scene, box in parts], page.part(whole, [], {}))


def _text_of(page: Page, drawing: Drawing, reason: Reason, pictured: list[Placed]) -> list[Scene]:
    """One scene of a slide's drawn text and its pictures of text, unless it has neither."""
    from perceptdocs.checker.recognize.page.faint_text import leave_out_faint_text

    drawn = vector_scene(drawing, "text")
    drawn.reason = reason
    leave_out_faint_text(drawn, page.dims_text)
    parts = [(drawn, (0.0, 0.0, drawing.width, drawing.height))] * bool(drawn.texts()) + pictured
    return [joined(parts, drawing)] if parts else []


def _scenes_of(drawing: Drawing, expected: Expected) -> list[Scene]:
    if drawing.render:
        return [vector_scene(drawing)]
    from perceptdocs.checker.recognize.picture.scene import traced_scenes  # a drawn chart need not wait for it

    return traced_scenes(drawing, expected)
