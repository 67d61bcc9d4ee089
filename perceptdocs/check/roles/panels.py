"""Backgrounds: of the page, of a plot, of a legend or of a label."""

import math
from itertools import pairwise

from perceptdocs.check.geometry import box_area, grown, holds, touches
from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, Element, Scene, is_gray, over
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_LOOKAHEAD = 200
_TINT = 1.25  # the contrast ratio with the page of a band that is meant to stay behind


def find_panels(scene: Scene, pieces: list[Piece], page: Rgb) -> None:
    keyed = {
        p.element.paint
        for p in pieces
        if p.role == "legend" and p.kind != "text" and p.element.size <= LARGEST_MARKER_PX
    }
    for index, piece in enumerate(pieces):
        element = piece.element
        if piece.kind not in ("area", "point") or element.ink_share < 1 or element.size < 12:
            continue
        share = box_area(element.box) / (scene.width * scene.height)
        if share > 0.9 and element.thickness > 0.6 * min(scene.width, scene.height) and element.paint:
            piece.role, page = "panel", over(element.paint, page)
        elif element.paint is None or (element.paint in keyed and share <= 0.4 and piece.role != "legend"):
            continue
        elif _is_background(piece, share, pieces[index + 1 : index + _LOOKAHEAD], page):
            piece.role = "panel"
    _find_tiles(pieces)


def _find_tiles(pieces: list[Piece]) -> None:
    """The grey tile behind a legend key, as ggplot2 draws it."""
    keys = [piece for piece in pieces if piece.role == "legend" and piece.kind != "text"][:_LOOKAHEAD]
    for piece, following in pairwise(pieces):
        tile = piece.element
        if piece.kind == "point" and tile.form == "square" and tile.size > 12 and is_gray(tile.paint or (1, 0, 0)):
            later = (key for key in (following, *keys) if key.kind != "text" and key.index > piece.index)
            if key := next((key for key in later if math.dist(tile.center, key.element.center) < 1), None):
                piece.role, piece.kind, key.role = "panel", "area", "legend"


def _is_background(piece: Piece, share: float, later: list[Piece], page: Rgb) -> bool:
    element = piece.element
    assert element.paint
    shown = over(element.paint, page)
    is_tint, is_neutral = color.wcag_ratio(shown, page) < _TINT, is_gray(shown)
    if not (is_tint or is_neutral or share > 0.4) or (share < 0.01 and piece.kind == "point") or not _is_plain(element):
        return False
    held = [other for other in later if holds(grown(element.box, 1), other.element.box)]
    if (
        is_neutral
        and color.wcag_ratio(shown, page) < 2
        and any(_frames(element, other.element) for other in held if other.kind == "text")
    ):
        return True
    if share < 0.01 and piece.role != "legend":
        return False
    crossed = is_tint and any(
        other.kind != "text" and touches(grown(element.box, -2), other.element.box) for other in later
    )
    return crossed or any(other.kind != "text" or piece.role == "legend" for other in held)


def _is_plain(element: Element) -> bool:
    """A rectangle, even with round corners; a disc; or a regular polygon."""
    left, top, right, bottom = element.box
    return element.form in ("square", "circle") or (
        element.thickness >= 0.85 * min(right - left, bottom - top) and str(element.form).startswith("even")
    )


def _frames(box: Element, text: Element) -> bool:
    return box.thickness < 3 * text.size and math.dist(box.center, text.center) < 0.6 * text.size
