"""Fonts that matplotlib and cairo embed as paths, with a <use> for each letter."""

import math
import re
from typing import NamedTuple
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.drawing import Text
from perceptdocs.checker.model.geometry import Box, bounds_of
from perceptdocs.checker.readers.svg.path import flatten_path
from perceptdocs.data.catalog import value

_MATPLOTLIB_GLYPH, _MATPLOTLIB_UNITS, _MATPLOTLIB_EM = "scale(0.015625)", 64, 100
_WIDEST_SPACE_EM = 0.9  # a wider gap lies between two labels
_DEEPEST_KERN_EM = 0.4  # a letter that starts further back begins another line or label
_FURTHEST_SCRIPT_EM = 0.7  # a power or an index lies nearer to its line, and the next line further off


class Glyph(NamedTuple):
    box: Box | None
    """The box around its ink, with y running down."""
    em: float
    down: int
    """-1 if the font's own y runs up."""
    is_estimate: bool


class Glyphs:
    def __init__(self, ids: dict[str, Node]) -> None:
        self._ids = ids
        self._found: dict[Node, Glyph | None] = {}

    def find(self, node: Node) -> Glyph | None:
        if node not in self._found:
            self._found[node] = self._read(node)
        return self._found[node]

    def _read(self, node: Node) -> Glyph | None:
        if node.get("transform") == _MATPLOTLIB_GLYPH:
            return Glyph(_ink(node, 1 / _MATPLOTLIB_UNITS, -1), _MATPLOTLIB_EM, -1, False)
        if font := re.fullmatch(r"(.*glyph-?\d+-)\d+", node.get("id", "")):
            # Cairo records no size, so the font's tallest letter is taken for a capital.
            boxes = [_ink(other, 1, 1) for name, other in self._ids.items() if name.startswith(font[1])]
            tallest = max((-box[1] for box in boxes if box), default=0)
            return Glyph(_ink(node, 1, 1), tallest / value("text-legible.cap_height_em"), 1, True)
        return None


def _ink(node: Node, zoom: float, down: int) -> Box | None:
    parts = [part for path in node.iter("path") for part, _ in flatten_path(path.get("d", ""))]
    points = [(x * zoom, y * zoom * down) for part in parts for x, y in part]
    return bounds_of(points) if points else None


def follows(text: Text, letter: Text) -> bool:
    """Whether the letter follows on the same line."""
    (left, top), (right, low), _, _ = last = text.letters[-1]
    run = math.hypot(right - left, low - top) or 1
    x, y = (letter.letters[0][3][axis] - last[2][axis] for axis in (0, 1))
    ahead, aside = (x * (right - left) + y * (low - top)) / run, (y * (right - left) - x * (low - top)) / run
    size = max(text.size, letter.size)
    is_next = -_DEEPEST_KERN_EM * size < ahead < _WIDEST_SPACE_EM * size
    return is_next and abs(aside) < _FURTHEST_SCRIPT_EM * size
