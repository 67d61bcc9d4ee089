"""Letters that have no plain colour: those filled with a gradient, and those that clip what is painted next."""

from collections.abc import Sequence

import numpy as np

from perceptdocs.checker.model.drawing import Text, Texture
from perceptdocs.checker.model.geometry import around, box_area, overlap, shifted
from perceptdocs.checker.readers.pdf.painter import Drawn, PdfPainter

UNKNOWN_PAINT = (1.0, 1.0, 1.0, 1.0)
"""What pdfium gives as the colour of a gradient."""
_LARGEST_RENDERING_PX = 700  # enough for each label to have some inked pixels
_INSIDE_SHARE = 0.5  # of the top opacity: a fainter pixel is on a letter's edge
_MOST_WHITE_STEP = 5  # of 255: a colour further from white is a tint
_FULLEST_LETTERS = 0.75  # of their box: what fills more is not clipped by them


def shows_through(painter: PdfPainter, letters: Sequence[Drawn], painted: Drawn) -> bool:
    """Whether something is painted only within these letters. pdfium applies such a clip, but does not tell of it."""
    box = overlap(around([drawn.item.box for drawn in letters]), painted.item.box)
    if not box_area(box):
        return False
    alphas, _ = painter.opacity([painted], box)
    return bool(0 < alphas.mean() < _FULLEST_LETTERS * alphas.max())


def find_text_paints(painter: PdfPainter, found: Sequence[Drawn]) -> None:
    """Gives the middle one of its colours to each label that is said to be white, and is not."""
    white = [
        (drawn, fill)
        for drawn in found
        if isinstance(drawn.item, Text) and not drawn.item.stroke
        if (fill := drawn.item.fill) and not isinstance(fill, Texture) and fill[:3] == UNKNOWN_PAINT[:3]
        if box_area(overlap(drawn.item.box, drawn.item.clip))
    ]
    if not white:
        return
    whole = around([overlap(drawn.item.box, drawn.item.clip) for drawn, _ in white])
    zoom = min(_LARGEST_RENDERING_PX / max(whole[2] - whole[0], whole[3] - whole[1]), 1)
    rows = painter.alone((drawn for drawn, _ in white), whole, zoom, zoom)
    for drawn, fill in white:
        left, top, right, bottom = (max(int(e * zoom), 0) for e in shifted(drawn.item.box, -whole[0], -whole[1]))
        window = rows[top : bottom + 1, left : right + 1]
        if len(inked := window[window[..., 3] > _INSIDE_SHARE * window[..., 3].max(initial=0), :3]):
            red, green, blue = inked[np.argsort(inked.sum(axis=1))[len(inked) // 2]].tolist()
            if min(red, green, blue) < 255 - _MOST_WHITE_STEP:
                drawn.item.fill = (red / 255, green / 255, blue / 255, fill[3])
