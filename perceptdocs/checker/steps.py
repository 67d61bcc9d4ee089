"""One file or page through the three steps, from its bytes to its results."""

from dataclasses import replace

from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.graphics import Graphics
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.result import Reply, Result, failed, not_judged, portable
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.model.source import Parts, Source
from perceptdocs.checker.readers.formats import read
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.checker.reports.findings import result_of
from perceptdocs.errors import InputError
from perceptdocs.notes import collected


def answer(source: Source, options: Options, graphics: Graphics) -> Reply:
    """What `examine` gives, with any fault as a result, and with what was noted on the way."""
    with collected() as notes:
        try:
            reply = examine(source, options, graphics)
        except InputError as error:
            reply = [failed(source, options, str(error))]
        except Exception as error:  # one chart must not hide the others' results
            reply = [failed(source, options, f"could not be checked, which is a fault in perceptdocs: {error!r}")]
    if isinstance(reply, Parts):
        reply.notes += notes
    elif reply:
        reply[0].report["notes"] += notes
    return reply


def examine(source: Source, options: Options, graphics: Graphics) -> Reply:
    """A result for each chart in the source, or the parts that it must be checked in."""
    if source.unreadable:
        return [not_judged(source, options, source.unreadable)]
    drawing = read(source, options.reading, graphics)
    if isinstance(drawing, Parts):
        return drawing
    scenes = recognize(drawing)
    charts = [scene for scene in scenes if scene.kind == "chart"]
    figures = {id(scene): n for n, scene in enumerate(charts, 1) if len(charts) > 1}
    places = (source.place._replace(figure=figures.get(id(scene), source.place.figure)) for scene in scenes)
    return [_result(replace(source, place=place), scene, options) for place, scene in zip(places, scenes, strict=True)]


def _result(source: Source, scene: Scene, options: Options) -> Result:
    judgement = judge(scene, options)
    result = result_of(source, judgement)
    result.scene = portable(scene) if options.keeps_scene else None
    if options.pictures:
        from perceptdocs.checker.reports.views import add_pictures

        add_pictures(result, judgement.case)
    if options.show_roles:
        from perceptdocs.checker.reports.roles import role_map

        result.role_map = role_map(judgement.case.scene)
    return result
