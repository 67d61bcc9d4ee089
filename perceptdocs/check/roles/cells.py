"""Small shapes that are not markers: the cells of a heatmap, short bars, and the regions of a map."""

from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.scene import LONGEST_TICK_PX

_MOST_MARKER_SHAPES = 12


def find_cells(pieces: list[Piece]) -> bool:
    """Returns whether the chart is made of equal rectangles that tile."""
    boxes = [piece.element.box for piece in pieces if piece.element.form == "square"]
    starts = {(round(box[0]), round(box[1])) for box in boxes}

    def joined(x: float, y: float) -> bool:
        return any((round(x) + dx, round(y) + dy) in starts for dx, dy in ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)))

    sizes = {(round(box[2] - box[0]), round(box[3] - box[1])) for box in boxes}
    beside, below = sum(joined(b[2], b[1]) for b in boxes), sum(joined(b[0], b[3]) for b in boxes)
    tiled = len(boxes) >= 4 and len(sizes) <= max(2, len(boxes) / 4) and min(beside, below) >= 0.3 * len(boxes)
    irregular = len({piece.element.form for piece in pieces if piece.kind == "point"}) > _MOST_MARKER_SHAPES
    for piece in pieces:
        if piece.element.form == "square":
            if tiled or (
                len(sizes) > 2 and piece.element.size >= LONGEST_TICK_PX and not getattr(piece.item, "is_copy", 0)
            ):
                piece.kind, piece.element.angle_deg = "area", None
        elif irregular and piece.element.form not in ("circle", "circle hollow") and not piece.element.angle_deg:
            piece.kind = "area"
    return tiled
