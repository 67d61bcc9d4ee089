"""Copies drawn beneath a thing to set it off, and strokes drawn over letters."""

import math
from collections import defaultdict

from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, Element, is_gray
from perceptdocs.models import color

_STEM_EM, _BOLD_STEM_EM, _COUNTER_EM = 0.09, 0.14, 0.25  # how wide letters' strokes are, and the spaces within them
_FURTHEST_HALO_PX = 2.1
_CELL_PX = 16


def without_halos(pieces: list[Piece]) -> list[Piece]:
    """Each halo becomes the outline of what lies on it."""
    halos = _text_copies([piece for piece in pieces if piece.kind == "text"])
    earlier: dict[object, Piece] = {}
    for piece in pieces:
        top = piece.element
        if piece.role != "data" or not top.paint or piece.kind not in ("line", "point"):
            continue
        ends = (top.path[0], top.path[-1], top.box) if piece.kind == "line" else (top.center,)
        # A marker's halo or middle has its form, filled or hollow. A line on a heatmap's cell is neither.
        form = str(top.form).split()[0] if piece.kind == "point" else None
        key = form, *[round(number) for part in ends for number in part]
        if (beneath := earlier.get(key)) and (under := beneath.element).paint and under.thickness >= top.thickness + 1:
            is_ring = piece.kind == "point" and top.paint == (1, 1, 1, 1) and under.size <= LARGEST_MARKER_PX
            if is_gray(under.paint) and under.paint != top.paint and not is_ring and not under.outline:
                top.outline, top.outline_width = under.paint, (under.thickness - top.thickness) / 2
                halos.add(beneath)
            elif is_ring:  # a white middle
                halos.add(piece)
        earlier[key] = piece
    return [piece for piece in pieces if piece not in halos]


def _text_copies(texts: list[Piece]) -> set[Piece]:
    copies: set[Piece] = set()
    places: dict[tuple[str, int, int], list[Piece]] = defaultdict(list)
    for piece in texts:
        top = piece.element
        x, y = int(top.box[0] // _CELL_PX), int(top.box[1] // _CELL_PX)
        near = [
            other for dx in (-1, 0, 1) for dy in (-1, 0, 1) for other in places.get((top.text, x + dx, y + dy), ())[-9:]
        ]
        beneath = [other for other in near if _is_copy(other.element, top)]
        halo = max((other.element for other in beneath), key=lambda under: under.outline_width, default=None)
        if halo and top.lettering and not top.outline:
            reach = max(_shift(other.element, top) for other in beneath) if len(beneath) > 2 else 0
            if halo.outline or reach:
                top.outline, top.outline_width = halo.outline or halo.paint, halo.outline_width + 2 * reach
                top.lettering.stroke_is_under = True
        copies.update(beneath)
        places[top.text, x, y].append(piece)
    return copies


def _is_copy(under: Element, top: Element) -> bool:
    """A shadow, in another colour, may lie further off than a halo."""
    return _shift(under, top) <= _FURTHEST_HALO_PX * (1 if under.paint == top.paint else 2)


def _shift(first: Element, second: Element) -> float:
    return max(abs(a - b) for a, b in zip(first.box, second.box, strict=True))


def settle_strokes(text: Element) -> None:
    """A stroke over the letters eats into them, and a thick one fills them in."""
    assert text.lettering
    stroke, width = text.outline, text.outline_width
    if stroke is None or (text.lettering.stroke_is_under and text.paint):
        return
    covered = stroke[3] * min(1, width / text.size / (_BOLD_STEM_EM if text.lettering.is_bold else _STEM_EM))
    fill = text.paint or stroke
    text.paint = (*color.blend(stroke, fill[:3], covered), max(fill[3], covered))
    if width >= _COUNTER_EM * text.size and text.backdrop and math.dist(stroke[:3], fill[:3]) > 0.1:
        text.backdrop = color.blend(stroke, text.backdrop, stroke[3])
