"""text-clear."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from perceptdocs.checker.checks.case import Case, judges
from perceptdocs.checker.model.drawing import Text
from perceptdocs.checker.model.geometry import gap_to, grown, holds, overlap, touches
from perceptdocs.checker.model.label_set import Axis
from perceptdocs.checker.model.remedy import SpreadLabels, Target, UncutLabels, UnshortenLabels
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.model.sizing import Sheet
from perceptdocs.checker.model.verdict import Status, Verdict
from perceptdocs.data.catalog import value
from perceptdocs.models.arrays import Floats
from perceptdocs.rules.wording import listed, near

_WIDEN = "Widen the margin, or move the labels inside it."
_LETTER_EM = 0.5  # the width of a usual letter
_UNTRIED_LETTER = 0.5  # only the middles of the letters were tried, so this much of a covered one may yet show
_LETTER_REACH_EM = 1.5  # a letter whose corner is further from another label cannot touch it
_FEWEST_IN_ROW = 3  # fewer labels do not show which way their axis runs
_SHORTEST_SIDE_PX = 1e-9  # a letter's side of no length has no direction
_CELL_EM = 4  # of the lookup for neighbours: about one short label
_FURTHEST_CELL, _MOST_IN_CELL = 200, 500  # these bound the work on a huge label, and on a pile in one place
_MOST_NEIGHBORS = 24  # a label in a larger pile has met enough of it by then
_TIGHTEST_LEADING_EM = 0.7  # a capital's height: a line that is set closer runs into the bodies of the letters above
_ELLIPSIS = re.compile(r"[^\s.,;] ?(…|\.\.\.)$")  # after a comma, it says that a list goes on
_LEAST_OF_LONGEST = 0.75  # in letters: a program cuts a set's labels to one width, so no other is much longer


@judges("text-clear")
def text_clear(case: Case) -> Iterator[Verdict]:
    labels = {text: text.lettering for text in case.scene.texts() if text.lettering}
    if not labels:
        return
    shown = {text: label for text, label in labels.items() if not (label.is_sign or text.is_invisible)}
    is_chart, sizing = case.scene.kind == "chart", case.scene.drawing.sizing
    has_steps = not is_chart and isinstance(sizing, Sheet) and sizing.is_slide != "no"
    found = [*_collisions(shown, not is_chart), *_cuts(shown, not is_chart), *_covers(shown, has_steps)]
    # Where others are cut, the same narrow margin is the cause.
    if (strays := case.scene.strays) and all(verdict.remedy != UncutLabels() for verdict in found):
        message = f"Labels such as {strays[0].quoted} lie just off the edge, and do not show."
        found.append(Verdict("warning", message, strays, fix=_WIDEN, remedy=UncutLabels(), name="labels"))
    if is_chart and (shortened := _shortened(labels)):
        message = f"Labels such as {shortened[0].quoted} are shortened."
        found.append(Verdict("warning", message, shortened, fix="Give them more room, or write shorter ones."))
        found[-1].remedy = UnshortenLabels()
    for verdict in found:
        verdict.affects = "all readers"
    yield from found or [Verdict("pass", "No label is cut off or collides with another.", list(labels))]


def _shortened(labels: dict[Element, Text]) -> list[Element]:
    """The labels that a program cut short. An author's ellipsis ends a title or a remark, which is one of a kind."""
    ending = [text for text in labels if _ELLIPSIS.search(text.text)]
    if not ending:
        return []
    fellows: dict[tuple[str, float], dict[str, int]] = defaultdict(dict)
    for text, label in labels.items():
        if any(map(str.isalpha, text.text)):
            fellows[text.role, round(text.size, 1)][text.text] = len(label.letters)

    def is_cut(text: Element) -> bool:
        if text.stated:  # Vega has one sign for it, and cuts titles too
            return text.text.endswith("…")
        alike = fellows[text.role, round(text.size, 1)]
        if text.role in ("axis", "legend") or text.text not in alike:  # nobody ends a number so
            return True
        if sum(bool(_ELLIPSIS.search(words)) for words in alike) > 1:
            return True
        return len(alike) >= _FEWEST_IN_ROW and alike[text.text] >= _LEAST_OF_LONGEST * max(alike.values())

    return [*filter(is_cut, ending)]


def _graded(depths: dict[Element, float], subject: str, fix: str, stand_ins: dict[Element, str]) -> Verdict:
    """One finding for the cause, as grave as its worst case. A fault that a stand-in font may cause is no error."""
    lost, touch = value("text-clear.lost_em"), value("text-clear.touch_em")
    depth, font = depths[worst := _worst(depths, stand_ins)], stand_ins.get(worst)
    status: Status = "error" if depth >= lost and not font else "warning"
    message = f"{subject}, by {near(depth, 2)} times the font size."
    if font:
        message += f" They may fit in their own font, which is not installed here and was drawn as {font}."
        fix = f"Check a PDF that you export. If that shows the same: {fix[0].lower()}{fix[1:]}"
    return Verdict(status, message, list(depths), depth, lost if status == "error" else touch, "em", fix)


def _worst(depths: dict[Element, float], stand_ins: dict[Element, str]) -> Element:
    lost = value("text-clear.lost_em")
    return max(depths, key=lambda text: (depths[text] >= lost and not stand_ins.get(text), depths[text]))


def _stand_ins(labels: dict[Element, Text]) -> dict[Element, str]:
    return {text: label.stand_in_font for text, label in labels.items()}


def _cuts(labels: dict[Element, Text], has_paragraphs: bool) -> Iterator[Verdict]:
    """A frame or a cell often shaves a paragraph's descenders, which loses no letter."""
    least = value("text-clear.lost_em" if has_paragraphs else "text-clear.touch_em")
    depths = {text: _cut_depth(label) for text, label in labels.items() if not holds(label.clip, label.box)}
    if depths := {text: depth for text, depth in depths.items() if depth >= least}:
        subject = f"Labels such as {_worst(depths, stand_ins := _stand_ins(labels)).quoted} are cut off"
        yield replace(_graded(depths, subject, _WIDEN, stand_ins), remedy=UncutLabels())


def _covers(labels: dict[Element, Text], has_steps: bool) -> Iterator[Verdict]:
    letters = {text: text.covered * len(label.letters) for text, label in labels.items() if text.covered}
    if depths := {text: (max(count, 1) - _UNTRIED_LETTER) * _LETTER_EM for text, count in letters.items()}:
        subject = f"Labels such as {_worst(depths, stand_ins := _stand_ins(labels)).quoted} are partly hidden"
        verdict = _graded(depths, subject, "Draw them last and outside any mask, or move them clear.", stand_ins)
        if has_steps and verdict.status == "error":
            verdict.status, verdict.required = "warning", value("text-clear.touch_em")
            verdict.message += " That does no harm if the slide shows them first, and covers them in a later step."
        yield verdict


def _cut_depth(label: Text) -> float:
    """Letters do not fill the corners of their boxes, so the middles of the sides are taken."""
    sides = (
        ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for q in label.letters for a, b in zip(q, [*q[1:], q[0]], strict=True)
    )
    return max(gap_to(point, label.clip) for point in sides) / label.size


def _collisions(labels: dict[Element, Text], has_paragraphs: bool) -> Iterator[Verdict]:
    depths: dict[Element, float] = {}
    partners: dict[Element, Element] = {}
    for first, second in _neighbors(labels):
        if depths.get(second, 0) >= value("text-clear.lost_em") and first in depths:
            continue  # both are counted already, and a pile has too many pairs to measure
        if has_paragraphs and _are_successive_lines(labels[first], labels[second]):
            continue
        if (depth := _depth(labels[first], labels[second])) >= value("text-clear.touch_em"):
            for text, other in ((first, second), (second, first)):
                if depth > depths.get(text, 0):
                    depths[text], partners[text] = depth, other
    if depths:
        stand_ins = {text: labels[text].stand_in_font or labels[partners[text]].stand_in_font for text in depths}
        second = partners[first := _worst(depths, stand_ins)]
        across, down = (abs(a - b) for a, b in zip(first.center, second.center, strict=True))
        axis: Axis | None = None
        if first.layer.role == "axis":
            axis = "x" if _in_a_row(first, depths, across > down) else "y"
        subject = f"Labels such as {listed((first.quoted, second.quoted))} overlap"
        verdict = _graded(depths, subject, "Give them more room, turn them, or move them apart.", stand_ins)
        yield replace(verdict, remedy=SpreadLabels(target=Target(axis=axis)))


def _are_successive_lines(first: Text, second: Text) -> bool:
    """Whether two level lines are only set tight, so that no more than their descenders and ascenders meet."""
    feet = [_baseline(first), _baseline(second)]
    lower = first if feet[0] > feet[1] else second
    is_level = all(label.letters[0][0][1] == label.letters[0][1][1] for label in (first, second))
    return is_level and abs(feet[0] - feet[1]) > _TIGHTEST_LEADING_EM * lower.size


def _baseline(label: Text) -> float:
    """Half of a line's letters may have descenders, and few are raised."""
    return sorted(letter[3][1] for letter in label.letters)[len(label.letters) // 4]


def _in_a_row(label: Element, others: dict[Element, float], guess: bool) -> bool:
    alike = [text.center for text in others if text.layer is label.layer]
    spans = [max(axis) - min(axis) for axis in zip(*alike, strict=True)]
    return guess if len(alike) < _FEWEST_IN_ROW else spans[0] > spans[1]


def _neighbors(labels: dict[Element, Text]) -> Iterator[tuple[Element, Element]]:
    side = _CELL_EM * max(label.size for label in labels.values()) if labels else 1
    searched = grown((0, 0, 0, 0), _FURTHEST_CELL * side)
    cells: dict[tuple[int, int], list[Element]] = defaultdict(list)
    for text, label in labels.items():
        left, top, right, bottom = (int(edge // side) for edge in overlap(label.box, searched))
        own = [cells[x, y] for x in range(left, right + 1) for y in range(top, bottom + 1)]
        met = [
            other
            for other in dict.fromkeys(o for cell in own for o in cell[-_MOST_IN_CELL:])
            if touches(label.box, labels[other].box)
        ]
        yield from ((other, text) for other in met[-_MOST_NEIGHBORS:] if labels[other].block is not label.block)
        for cell in own:
            cell.append(text)


def _depth(first: Text, second: Text) -> float:
    """How far one label reaches into the other's letters, in ems of the larger, whose letters have gaps in them."""
    small, large = sorted((first, second), key=lambda label: label.size)
    near_small = [quad for quad in small.letters if gap_to(quad[0], large.box) < _LETTER_REACH_EM * small.size]
    near_large = [quad for quad in large.letters if gap_to(quad[0], small.box) < _LETTER_REACH_EM * large.size]
    if not (near_small and near_large):
        return 0
    overlaps = _overlaps(np.array(near_small)[:, None], np.array(near_large)[None])
    overlaps *= overlaps.min(axis=2, keepdims=True) > 0
    # Along the line the overlaps add up; across it they do not.
    lengthwise = np.minimum(overlaps[..., 0].sum(axis=1), [math.dist(*quad[:2]) for quad in near_small]).sum()
    upright = np.minimum(overlaps[..., 1], overlaps[..., 3]).max()
    return float(min(lengthwise, upright)) / large.size


def _overlaps(first: Floats, second: Floats) -> Floats:
    """How far pairs of boxes overlap, along and across the first and then the second. They meet if all are over 0."""
    first, second = np.broadcast_arrays(first, second)
    axes = np.concatenate([np.diff(corners[..., :3, :], axis=-2) for corners in (first, second)], axis=-2)
    axes /= np.maximum(np.linalg.norm(axes, axis=-1, keepdims=True), _SHORTEST_SIDE_PX)
    ours, theirs = (axes @ corners.swapaxes(-1, -2) for corners in (first, second))
    found: Floats = np.minimum(ours.max(-1), theirs.max(-1)) - np.maximum(ours.min(-1), theirs.min(-1))
    return found
