"""A reader that shares nothing with SVG gets every role and check."""

from pathlib import Path

from toy_drawings import drawing_of

from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.drawing import Group, Shape, Text
from perceptdocs.checker.model.geometry import corners_of
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.rules.viewing import viewing_for

BLACK, WHITE, PAGE = (0, 0, 0, 1), (1, 1, 1, 1), Group()


def rectangle(box, fill):
    return Shape(box, fill, None, 0, PAGE, outline=((corners_of(box), True),))


def word(x, y, size):
    box = (x, y, x + size, y + size)
    return Text(box, BLACK, None, 0, PAGE, words="A", size=size, letters=[corners_of(box)])


def test_a_drawing_is_all_that_the_rules_need():
    grid = [rectangle((20, y, 380, y + 1), BLACK) for y in range(50, 300, 50)]
    bar, on_the_bar = rectangle((50, 80, 110, 280), (0.1, 0.1, 0.3, 1)), word(70, 120, 16)
    covered = [word(305, 15, 3), rectangle((300, 10, 360, 30), WHITE)]
    (scene,) = recognize(drawing_of([*grid, bar, on_the_bar, *covered]))
    roles = [element.role for element in sorted(scene.elements(), key=lambda element: element.index)]
    assert roles == [*["grid"] * 5, "data", "data", "left-out", "data"]
    verdicts = judge(scene, Options(viewing_for(), Path())).verdicts
    failing = sorted((rule, verdict.unit) for rule, verdict in verdicts if verdict.fails)
    assert failing == [("grid-strength", "alpha"), ("text-legible", "contrast ratio")]
