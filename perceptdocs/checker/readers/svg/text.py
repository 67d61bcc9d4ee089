"""Lays out an SVG <text>, as runs of letters in the element's own coordinates."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.geometry import Box, Point, along, corners_of
from perceptdocs.checker.readers.affine import Transform
from perceptdocs.checker.readers.letters import extent, face_of
from perceptdocs.checker.readers.svg.shapes import outline
from perceptdocs.checker.readers.svg.style import Style
from perceptdocs.checker.readers.svg.values import length, parse_transform, parts_of

# How far each baseline moves the letters down, in ems of Arial.
_BASELINES = {"middle": 0.26, "central": 0.35, "mathematical": 0.45, "hanging": 0.72}
_BASELINES |= dict.fromkeys(("text-before-edge", "before-edge"), 0.905)
_BASELINES |= dict.fromkeys(("text-after-edge", "after-edge", "ideographic"), -0.212)
_PLACES = ("x", "y", "dx", "dy")
_PATH_STEPS = 200
_LEAST_BOLD_WEIGHT = 600  # semibold takes a font's bold face, and medium its regular one
_SCRIPT_SHIFT_EM = 0.55  # how far a browser raises a power, or lowers an index
_Positions = dict[str, list[float]]


@dataclass
class SvgRun:
    """Letters in one style."""

    style: Style
    words: str = ""
    letters: list[tuple[Point, ...]] = field(default_factory=list)


@dataclass
class _Chunk:
    """Letters that are anchored together."""

    style: Style
    start: float
    path: list[Point] = field(default_factory=list)
    end: float = 0.0
    letters: list[tuple[SvgRun, Box]] = field(default_factory=list)


def is_bold(style: Style) -> bool:
    weight = style.values.get("font-weight", "")
    return weight.startswith("bold") or length(weight) >= _LEAST_BOLD_WEIGHT


def runs_of(node: Node, style: Style, viewport: Point) -> list[SvgRun]:
    typesetter = _Typesetter(style, viewport, node.get("{http://www.w3.org/XML/1998/namespace}space") == "preserve")
    typesetter.add(node, style, [], 0)
    wanted = length(node.get("textLength"), 0, viewport[0], style.font_size)
    for chunk in typesetter.chunks:
        _place(chunk, wanted if len(typesetter.chunks) == 1 else 0, typesetter.is_upright)
    return [run for run in typesetter.runs if run.letters]


class _Typesetter:
    def __init__(self, style: Style, viewport: Point, keeps_spaces: bool) -> None:
        self.viewport = viewport
        self.keeps_spaces = keeps_spaces or style.values.get("white-space") in ("pre", "pre-wrap", "break-spaces")
        # Upright lines are laid out level, with x and y swapped.
        self.is_upright = style.values.get("writing-mode", "").startswith(("tb", "vertical"))
        self.x = self.y = 0.0
        self.after_space = True
        self.runs: list[SvgRun] = []
        self.chunks: list[_Chunk] = []

    def add(self, node: Node, style: Style, outer: list[_Positions], shift: float) -> None:
        em = style.font_size
        own = {
            name: [length(part, 0, self.viewport[name[-1] == "y"], em) for part in parts_of(node.attrib[name])][::-1]
            for name in _PLACES
            if name in node.attrib
        }
        raised = style.own.get("baseline-shift", "")
        shift -= {"super": _SCRIPT_SHIFT_EM * em, "sub": -_SCRIPT_SHIFT_EM * em}.get(raised) or length(
            raised, 0, em, em
        )
        places = [*outer, own] if own else outer
        if node.tag == "textPath":
            self._start_path(node, style)
        self._write(node.text, style, places, shift)
        for child in node:
            if child.tag in ("tspan", "textPath", "a") and (inner := style.child(child)).own.get("display") != "none":
                self.add(child, inner, places, shift)
            self._write(child.tail, style, places, shift)

    def _start_path(self, node: Node, style: Style) -> None:
        target = style.document.ids.get(node.get("href", "").rpartition("#")[2], node)
        parts, _ = outline("path", {"d": node.get("path") or target.get("d", "")}, self.viewport)
        if parts:
            path = along(parse_transform(target.get("transform", "")).points(parts[0][0]), _PATH_STEPS)
            self.x, self.y = length(node.get("startOffset"), 0, _step(path) * _PATH_STEPS, style.font_size), 0
            self.chunks.append(_Chunk(style, self.x, path))

    def _write(self, text: str | None, style: Style, places: list[_Positions], shift: float) -> None:
        if not text:
            return
        values, em = style.values, style.font_size
        text = {"uppercase": text.upper(), "lowercase": text.lower()}.get(values.get("text-transform", ""), text)
        face = face_of(values.get("font-family", ""), is_bold(style))
        spacing = length(values.get("letter-spacing"), 0, em, em)
        baseline = _BASELINES.get(values.get("alignment-baseline", "")) or _BASELINES.get(
            values.get("dominant-baseline", ""), _BASELINES["central"] if self.is_upright else 0
        )
        self.runs.append(run := SvgRun(style))
        for letter in re.sub(r"[\t\r\n]", " ", text):
            if letter == " " and self.after_space and not self.keeps_spaces:
                continue
            self.after_space = letter == " "
            self._move({name: left.pop() for given in places for name, left in given.items() if left}, style)
            advance, top, bottom = extent(letter, face)
            if top < bottom:
                y = self.y + shift + baseline * em
                self.chunks[-1].letters.append((run, (self.x, y + top * em, self.x + advance * em, y + bottom * em)))
            run.words += letter
            self.x += advance * em + spacing
            if letter != " " or self.keeps_spaces:
                self.chunks[-1].end = self.x

    def _move(self, given: dict[str, float], style: Style) -> None:
        if not given and self.chunks:
            return
        if self.is_upright:
            given = {
                name[:-1] + "xy"[name[-1] == "x"]: (-1 if name[-1] == "x" else 1) * to for name, to in given.items()
            }
        if self.chunks and self.chunks[-1].path and not self.chunks[-1].letters:
            self.x += given.pop("x", 0)
            given.pop("y", None)
        self.x, self.y = given.get("x", self.x) + given.get("dx", 0), given.get("y", self.y) + given.get("dy", 0)
        if not self.chunks or "x" in given or "y" in given:
            self.chunks.append(_Chunk(style, self.x, end=self.x))


def _step(path: list[Point]) -> float:
    return max(map(math.dist, path, path[1:])) or 1


def _place(chunk: _Chunk, wanted: float, is_upright: bool) -> None:
    share = {"middle": 0.5, "end": 1}.get(chunk.style.values.get("text-anchor", ""), 0)
    share = 1 - share if chunk.style.values.get("direction") == "rtl" else share
    width = chunk.end - chunk.start
    stretch = wanted / width if wanted > 0 and width > 0 else 1
    origin = chunk.start - share * width * stretch
    for run, (left, top, right, bottom) in chunk.letters:
        box = (origin + (left - chunk.start) * stretch, top, origin + (right - chunk.start) * stretch, bottom)
        if chunk.path:
            run.letters += _on_path(box, chunk.path)
        else:
            run.letters.append(tuple((-y, x) for x, y in corners_of(box)) if is_upright else corners_of(box))


def _on_path(box: Box, path: list[Point]) -> Iterator[tuple[Point, ...]]:
    """A letter's corners, turned to follow a path. Letters beyond the path's ends are not drawn."""
    step = _step(path)
    if 0 <= (index := int((box[0] + box[2]) / 2 // step)) < len(path):
        index = min(index, len(path) - 2)
        (x0, y0), (x1, y1) = path[index : index + 2]
        turn = Transform().translate(x0, y0).rotate(math.atan2(y1 - y0, x1 - x0)).translate(-(index + 0.5) * step, 0)
        yield tuple(turn.points(corners_of(box)))
