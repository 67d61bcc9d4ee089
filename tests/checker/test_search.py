"""The search and the test of harm know no format: here they mend a toy one, which is a list of boxes and words."""

import pickle
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from toy_drawings import drawing_of

from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.drawing import Group, Origin, Shape, Text
from perceptdocs.checker.model.geometry import corners_of
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.remedy import EnlargeText, RecolorText
from perceptdocs.checker.model.result import portable
from perceptdocs.checker.model.source import Source
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.checker.repairs.harm import harms
from perceptdocs.checker.repairs.search import Candidate, mend
from perceptdocs.checker.reports.findings import result_of
from perceptdocs.models.color import parse_rgba
from perceptdocs.rules.viewing import viewing_for

OPTIONS, PAGE = Options(viewing_for(), Path(), keeps_scene=True), Group()


class Box(NamedTuple):
    box: tuple
    color: str = "#003366"
    is_marker: bool = False


class Words(NamedTuple):
    words: str
    x: float
    y: float
    size: float = 20
    color: str = "#000000"


def item_of(number, part):
    paint, origin = parse_rgba(part.color), Origin("part", number)
    if isinstance(part, Box):
        outline = ((corners_of(part.box), True),)
        return Shape(part.box, paint, None, 0, PAGE, outline=outline, is_copy=part.is_marker, origin=origin)
    box = (part.x, part.y, part.x + part.size * len(part.words) / 2, part.y + part.size)
    return Text(box, paint, None, 0, PAGE, words=part.words, size=part.size, letters=[corners_of(box)], origin=origin)


def scene_of(toy):
    items = [item_of(number, part) for number, part in enumerate(toy, 1)]
    (scene,) = recognize(drawing_of(items))
    return scene


def examine(toy):
    """The result is pickled, as a worker's is."""
    scene = scene_of(toy)
    result = result_of(Source("toy", Path()), judge(scene, OPTIONS))
    result.scene = portable(scene)
    return pickle.loads(pickle.dumps(result))


class ToyMender:
    """It finds a target by its origins alone."""

    def can_grow(self, chart):
        return False

    def carried_out(self, chart, scene, remedies, insist):
        parts = list(chart)
        for remedy in remedies:
            for index in (origin.number - 1 for origin in remedy.target.origins):
                match remedy:
                    case EnlargeText(size):
                        parts[index] = parts[index]._replace(size=size)
                    case RecolorText(color):
                        parts[index] = parts[index]._replace(color=color)
        return None if parts == chart else parts


class CarelessMender(ToyMender):
    """It makes room for larger text by keeping only the first word."""

    def carried_out(self, chart, scene, remedies, insist):
        parts = super().carried_out(chart, scene, remedies, insist)
        if parts and isinstance(remedies[0], EnlargeText):
            return [p._replace(words=p.words.split()[0]) if isinstance(p, Words) else p for p in parts]
        return parts


def mended(toy, mender=None):
    best, account = mend(Candidate(toy, examine(toy)), mender or ToyMender(), examine)
    return best.chart, account


BARS = [Box((50, 120, 110, 250)), Box((150, 160, 210, 250))]
TITLE, SMALL, PALE = (
    Words("Orders by week", 20, 10),
    Words("in tons", 20, 50, 6),
    Words("North", 250, 90, 20, "#eeeeee"),
)


def test_only_what_fails_is_mended_and_a_second_time_changes_nothing():
    after, account = mended([*BARS, TITLE, SMALL, PALE])
    assert account == ["Fixed: text-legible."]
    assert after[:3] == [*BARS, TITLE]
    assert after[3].size > 12 and after[3]._replace(size=6) == SMALL
    assert after[4] == PALE._replace(color="#000000")
    assert mended(after) == (after, ["Nothing needed fixing."])


def test_a_remedy_that_brings_a_new_failure_is_left_out_and_the_other_is_kept():
    toy = [*BARS, SMALL, SMALL._replace(words="per day", y=56), PALE]
    after, account = mended(toy)
    assert after == [*toy[:4], PALE._replace(color="#000000")]
    assert account[-1] == "Changes were left out that would break text-clear."


def test_a_remedy_that_loses_words_is_left_out_though_it_mends_the_finding():
    toy = [*BARS, TITLE, SMALL]
    after, account = mended(toy, CarelessMender())
    assert after == toy
    assert account[-1] == "Changes were left out that would drop labels."


DOTS = [Box((250, 150, 262, 162), "red", True), Box((280, 173, 292, 185), "blue", True)]
VEIL = Box((245, 140, 272, 240), "#00000020")


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ([TITLE], [TITLE._replace(size=24)], []),
        ([TITLE], [Words("Orders by", 20, 10, 24), Words("week", 20, 40, 24)], []),
        ([TITLE], [TITLE._replace(size=18)], ["shrink text"]),
        ([TITLE], [TITLE._replace(words="Orders")], ["drop labels"]),
        ([TITLE], [TITLE._replace(words="Orders b…")], ["shorten labels"]),
        ([TITLE._replace(words="Ord…")], [TITLE._replace(words="Orders b…")], []),
        ([TITLE._replace(words="Orders b…")], [TITLE._replace(words="Ord…")], ["shorten labels"]),
        (DOTS, DOTS[::-1], []),
        (DOTS, DOTS[:1], ["drop or merge marks"]),
        (DOTS, [dot._replace(color="red") for dot in DOTS], ["drop or merge marks"]),
        (DOTS, [DOTS[0]._replace(color="#ff000080"), DOTS[1]], ["shrink or fade marks"]),
        (DOTS, [DOTS[0]._replace(box=(250, 150, 258, 158)), DOTS[1]], ["shrink or fade marks"]),
        ([*DOTS, VEIL], [*DOTS, VEIL._replace(color="#000000")], ["cover marks"]),
        ([VEIL, *DOTS], [VEIL._replace(color="#000000"), *DOTS], []),
    ],
)
def test_harm_is_told_from_two_scenes(before, after, expected):
    found = harms(scene_of([*BARS, *before]), scene_of([*BARS, *after]), can_grow=False)
    assert sorted({harm.what for harm in found}) == expected


def test_judging_leaves_the_scene_as_it_was():
    scene = scene_of([*BARS, *DOTS, VEIL, TITLE, SMALL, PALE])
    before = pickle.dumps(portable(scene))
    assert any(verdict.fails for _, verdict in judge(scene, OPTIONS).verdicts)
    assert pickle.dumps(portable(scene)) == before


def test_the_search_needs_no_worker_and_no_renderer():
    code = "import sys, perceptdocs.checker.repairs.search, perceptdocs.checker.repairs.vega_lite.mender as _\n"
    code += "print([name for name in sys.modules if name.startswith(('vl_convert', 'perceptdocs.checker.run'))])"
    done = subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr
