"""Colour bars: the legends of ordered scales."""

import math

from perceptdocs.check.geometry import around, grown, touches
from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, Element, Scene

_FEWEST_STEPS, _MOST_UNNAMED = 5, 4


def find_color_bars(scene: Scene, pieces: list[Piece]) -> list[list[Piece]]:
    """Narrow strips with labels beside them: of a gradient or an image, or of equal steps in many colours."""
    strips = [[p] for p in pieces if p.kind == "area" and p.texture and p.texture.kind in ("gradient", "image")]
    run: list[Piece] = []
    for piece in (p for p in pieces if p.element.form == "square" and p.role in ("data", "legend") and not p.texture):
        if not run or not _adjoins(run[-1].element, piece.element):
            strips += [run] * (len(run) >= _FEWEST_STEPS)
            run = []
        run.append(piece)
    strips += [run] * (len(run) >= _FEWEST_STEPS)
    narrow = [strip for strip in strips if _is_narrow(strip, scene)]
    is_few = len(narrow) <= _MOST_UNNAMED
    bars = [strip for strip in narrow if strip[0].role == "legend" or (is_few and _explains(strip, pieces))]
    for piece in (piece for bar in bars for piece in bar):
        piece.role = "legend"
    return bars


def _adjoins(first: Element, second: Element) -> bool:
    (x0, y0), (x1, y1) = first.center, second.center
    is_equal = abs(first.size - second.size) + abs(first.thickness - second.thickness) < 1
    return (
        is_equal
        and min(abs(x1 - x0), abs(y1 - y0)) < 0.1 < math.dist((x0, y0), (x1, y1))
        and touches(grown(first.box, 1), second.box)
    )


def _is_narrow(strip: list[Piece], scene: Scene) -> bool:
    left, top, right, bottom = around([piece.element.box for piece in strip])
    short, long = sorted((right - left, bottom - top))
    is_varied = len(strip) == 1 or len({piece.element.paint for piece in strip}) > 0.8 * len(strip) or len(strip) > 50
    return is_varied and long > 2.5 * short and short < max(LARGEST_MARKER_PX, 0.06 * max(scene.width, scene.height))


def _explains(strip: list[Piece], pieces: list[Piece]) -> bool:
    """It has labels, stands apart, and there are colours for it to explain. A bar or a row of cells does not."""
    box, own = around([piece.element.box for piece in strip]), set(strip)
    labels = [p for p in pieces if p.kind == "text" and touches(grown(box, 2 * p.element.size), p.element.box)]
    data = [piece for piece in pieces if piece.role == "data" and piece.kind != "text" and piece not in own]
    cells = (p.element for p in data if p.element.form == "square" and abs(p.element.size - strip[0].element.size) < 1)
    has_colors = len({p.element.paint for p in data}) > 2 or any(p.texture and p.texture.kind == "image" for p in data)
    return len(labels) >= 2 and has_colors and not any(touches(grown(box, 2), cell.box) for cell in cells)
