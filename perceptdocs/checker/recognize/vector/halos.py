"""Copies drawn beneath a thing to set it off, and strokes drawn over letters."""

import math
from collections import defaultdict

from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, SAME_PLACE_PX
from perceptdocs.models import color

_STEM_EM, _BOLD_STEM_EM, _COUNTER_EM = 0.09, 0.14, 0.25  # how wide letters' strokes are, and the spaces within them
_FURTHEST_HALO_PX = 2.5  # a copy of a text in its own colour that lies further off is another label
_FURTHEST_SHADOW_EM = 0.35  # the same for a copy in another colour
_THINNEST_HALO_PX = 0.7  # both sides together: a copy that is hardly wider is only drawn twice
_LIKE_FILL = 0.1  # in RGB: a stroke that is nearer to its letters' fill only makes them bold
_CELL_PX = 16  # of the lookup for copies; wider than a label's shadow reaches
_MOST_COPIES = 9  # a halo of shifted copies has eight


def find_halos(elements: list[Element], data: set[Element]) -> Claims:
    """Copies that lie beneath a text or a mark. Each becomes the outline of what lies on it."""
    marks = [element for element in elements if element in data and element.kind in ("line", "point")]
    return _text_copies([element for element in elements if element.kind == "text"]) | _mark_halos(marks)


def _mark_halos(marks: list[Element]) -> Claims:
    halos, middles = [], []
    earlier: dict[object, Element] = {}
    snap_x, snap_y = Snap(SAME_PLACE_PX), Snap(SAME_PLACE_PX)
    for top in marks:
        if not top.paint:
            continue
        places = (top.path[0], top.path[-1], top.box[:2], top.box[2:]) if top.kind == "line" else (top.center,)
        # A marker's halo or middle has its form, filled or hollow. A line on a heatmap's cell is neither.
        form = str(top.form).split()[0] if top.kind == "point" else None
        key = form, *[(snap_x(x), snap_y(y)) for x, y in places]
        under, earlier[key] = earlier.get(key), top
        if not under or under.thickness < top.thickness + _THINNEST_HALO_PX:
            continue
        if top.kind == "point" and top.paint == (1, 1, 1, 1) and under.size <= LARGEST_MARKER_PX:
            middles.append(top)
        elif under.is_gray and under.paint != top.paint and not under.outline:
            top.outline, top.outline_width = under.paint, (under.thickness - top.thickness) / 2
            halos.append(under)
    found = claim(halos, "left-out", "It is a wider, grey copy beneath a mark, and so that mark's halo.", _mark_halos)
    return found | claim(middles, "left-out", "It is the white middle of a marker.", _mark_halos)


def _text_copies(texts: list[Element]) -> Claims:
    copies: list[Element] = []
    places: dict[tuple[str, int, int], list[Element]] = defaultdict(list)
    for top in texts:
        x, y = int(top.box[0] // _CELL_PX), int(top.box[1] // _CELL_PX)
        cells = (places.get((top.text, x + dx, y + dy), ()) for dx in (-1, 0, 1) for dy in (-1, 0, 1))
        beneath = [other for cell in cells for other in cell[-_MOST_COPIES:] if _is_copy(other, top)]
        halo = max(beneath, key=lambda under: under.outline_width, default=None)
        if halo and not top.outline:
            reach = max(_shift(other, top) for other in beneath) if len(beneath) > 2 else 0
            if halo.outline or reach:
                top.outline, top.outline_width = halo.outline or halo.paint, halo.outline_width + 2 * reach
                top.outline_is_under = True
        copies += beneath
        places[top.text, x, y].append(top)
    return claim(
        copies, "left-out", "The same words are drawn on top of it, so it is a halo or a shadow.", _text_copies
    )


def _is_copy(under: Element, top: Element) -> bool:
    return _shift(under, top) <= (_FURTHEST_HALO_PX if under.paint == top.paint else _FURTHEST_SHADOW_EM * top.size)


def _shift(first: Element, second: Element) -> float:
    return max(abs(a - b) for a, b in zip(first.box, second.box, strict=True))


def settle_strokes(text: Element) -> None:
    """A stroke over the letters eats into them, and a thick one fills them in."""
    assert text.lettering
    stroke, width = text.outline, text.outline_width
    if stroke is None or (text.outline_is_under and text.paint):
        return
    covered = stroke[3] * min(1, width / text.size / (_BOLD_STEM_EM if text.lettering.is_bold else _STEM_EM))
    fill = text.paint or stroke
    text.paint = (*color.blend(stroke, fill[:3], covered), max(fill[3], covered))
    if width >= _COUNTER_EM * text.size and text.backdrop and math.dist(stroke[:3], fill[:3]) > _LIKE_FILL:
        text.backdrop = color.blend(stroke, text.backdrop, stroke[3])
