"""Works out what each SVG shape is for: by the names that chart libraries use, then by geometry."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable
from functools import lru_cache
from itertools import pairwise

from perceptdocs.check.readers.svg_pieces import LONGEST_TICK_PX, Piece, direction
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, Element, Scene, is_gray

_WORD = r"(?<![a-z])[xy]?\d?"
_HINTS = {
    "legend": rf"(?<!with.)(?<!has.)(?<!no.){_WORD}(legend|colorbar)",
    "grid": rf"{_WORD}grid",
    "tick": rf"{_WORD}ticks?(?![a-z])",
    "axis": rf"{_WORD}(axis|domain|spine|zeroline|lines-(above|below))",
    "panel": r"\b(bg|background|foreground)\b",
    "patch": r"^patch_\d",
    "data": r"role-mark|^line2d_\d|collection_\d|\btrace\b",
}
_MOST_MARKER_SHAPES = 12
_MOST_TEXTS = 500


@lru_cache(maxsize=4096)
def hint_for(inherited: str, identifier: str, classes: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", "-", f"{identifier} {classes}").lower()
    own = next((hint for hint, names in _HINTS.items() if re.search(names, words)), inherited)
    # matplotlib names the lines in its ticks and legends as it names data.
    return inherited if inherited == "legend" or (inherited in ("tick", "grid") and own in ("data", "axis")) else own


def assign_roles(scene: Scene, pieces: list[Piece]) -> bool:
    """Returns whether the chart is made of cells."""
    _find_panels(scene, pieces)
    _find_legends(pieces)
    _find_grids(scene, [piece for piece in pieces if piece.kind == "line" and piece.role == "data"])
    return _find_cells([piece for piece in pieces if piece.role == "data" and piece.kind in ("point", "area")])


def is_color_bar(piece: Piece) -> bool:
    strip = piece.element
    is_picture = piece.drawn.fill == "image" or (strip.paint is None and piece.role == "legend")
    return piece.kind == "area" and is_picture and strip.size > 3 * strip.thickness


def _find_panels(scene: Scene, pieces: list[Piece]) -> None:
    """A large, plain rectangle or disc with things drawn inside it is a background."""
    for index, piece in enumerate(pieces):
        element = piece.element
        share = element.size * element.thickness / (scene.width * scene.height)
        is_plain = element.form in ("square", "circle") or (piece.kind == "area" and not element.path)
        if not is_plain or element.ink_share < 1 or share < 0.01 or piece.drawn.fill == "image":
            continue
        left, top, right, bottom = element.box
        later = (
            other.element.box
            for other in pieces[index + 1 : index + 200]
            if other.kind != "text" or piece.role == "legend"
        )
        holds = any(left - 1 <= b[0] and top - 1 <= b[1] and b[2] <= right + 1 and b[3] <= bottom + 1 for b in later)
        if share > 0.9 or (holds and (share > 0.4 or (element.paint and is_gray(element.paint)))):
            piece.role = "panel"
    for piece, following in pairwise(pieces):
        # The grey tile behind a legend key, as ggplot2 draws it.
        tile = piece.element
        is_tile = (
            piece.kind == "point" and tile.form == "square" and tile.size > 20 and is_gray(tile.paint or (1, 0, 0))
        )
        if is_tile and following.kind != "text" and math.dist(tile.center, following.element.center) < 1:
            piece.role, piece.kind, following.role = "panel", "area", "legend"


def _find_legends(pieces: list[Piece]) -> None:
    """Swatches in a row or a column, each with a label to its right and its own colour from the data."""
    shapes = [piece for piece in pieces if piece.kind != "text" and piece.role in ("data", "legend")]
    uses = Counter(piece.element.paint and piece.element.paint[:3] for piece in shapes)
    line_ends = [piece.element.path[-1] for piece in shapes if len(piece.element.path) > 2 and piece.kind == "line"]
    by_height: dict[int, list[Piece]] = defaultdict(list)
    for piece in shapes:
        swatch = piece.element
        if is_color_bar(piece):
            piece.role = "legend"
        elif swatch.size <= LARGEST_MARKER_PX and swatch.paint and uses[swatch.paint[:3]] > 1:
            by_height[round(swatch.center[1] / 8)].append(piece)
    aligned: dict[Hashable, list[tuple[Piece, Piece]]] = defaultdict(list)
    for label in [piece for piece in pieces if piece.kind == "text" and piece.role == "data"][:_MOST_TEXTS]:
        row = round(label.element.center[1] / 8)
        for key in (piece for step in (-1, 0, 1) for piece in by_height.get(row + step, ())):
            x, y = key.element.center
            # A marker at the end of its line makes the word beside it a direct label.
            if _labels(label.element, key.element) and not any(math.dist((x, y), end) < 3 for end in line_ends):
                aligned["column", round(x), key.kind].append((key, label))
                aligned["row", round(y), key.kind].append((key, label))
    for entries in aligned.values():
        if len({key.element.paint for key, _ in entries}) == len({label for _, label in entries}) == len(entries) > 1:
            for key, label in entries:
                key.role = label.role = "legend"


def _labels(text: Element, swatch: Element) -> bool:
    gap, rise = text.box[0] - swatch.box[2], abs(text.center[1] - swatch.center[1])
    return -1 <= gap <= 1.5 * text.size and rise <= 0.5 * text.size


def _find_grids(scene: Scene, lines: list[Piece]) -> None:
    """A style of line is a grid if it comes in sets of three or more, parallel and of one extent."""
    straight = [piece for piece in lines if direction(piece.element) and piece.drawn.hint != "data"]
    slanted = {_style(piece.element) for piece in lines if not direction(piece.element)}
    sets: dict[Hashable, dict[Hashable, set[int]]] = defaultdict(lambda: defaultdict(set))
    for line in (piece.element for piece in straight):
        along = 0 if direction(line) == "level" else 1
        if line.size >= 0.15 * (scene.width, scene.height)[along]:
            extent = (along, round(line.box[along]), round(line.box[along + 2]))
            sets[_style(line)][extent].add(round(line.box[1 - along]))
    counts = {style: [len(places) for places in extents.values()] for style, extents in sets.items()}
    # Stems and whiskers may share a length by chance, but then others stand alone.
    grids = {style for style, sizes in counts.items() if max(sizes) >= 3 and sizes.count(1) <= sum(sizes) / 4}
    for piece in straight:
        line = piece.element
        if line.size <= LONGEST_TICK_PX and line.paint and is_gray(line.paint) and _style(line) not in slanted:
            piece.role = "axis"
        elif _style(line) in grids and line.size > LARGEST_MARKER_PX:
            piece.role = "grid"


def _style(line: Element) -> Hashable:
    return line.paint, round(line.thickness, 3)


def _find_cells(pieces: list[Piece]) -> bool:
    """Equal rectangles that tile are the cells of a heatmap, and irregular small shapes are regions."""
    rectangles = [piece for piece in pieces if piece.element.form == "square"]
    boxes = [piece.element.box for piece in rectangles]
    starts = {(round(box[0]), round(box[1])) for box in boxes}

    def joined(x: float, y: float) -> bool:
        return any((round(x) + dx, round(y) + dy) in starts for dx, dy in ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)))

    sizes = {(round(box[2] - box[0]), round(box[3] - box[1])) for box in boxes}
    beside, below = sum(joined(b[2], b[1]) for b in boxes), sum(joined(b[0], b[3]) for b in boxes)
    tiled = len(boxes) >= 4 and len(sizes) <= max(2, len(boxes) / 4) and min(beside, below) >= 0.3 * len(boxes)
    irregular = len({piece.element.form for piece in pieces if piece.kind == "point"}) > _MOST_MARKER_SHAPES
    for piece in pieces:
        if piece.element.form == "square":
            if tiled or (len(sizes) > 2 and piece.element.size >= LONGEST_TICK_PX and not piece.drawn.reused):
                piece.kind, piece.element.angle_deg = "area", None
        elif irregular and piece.element.form != "circle" and not piece.drawn.turn_deg:
            piece.kind = "area"
    return tiled
