"""What a PDF draws apart from a label, but is only its style: an underline, a line through it, or a soft shadow."""

from collections.abc import Sequence
from itertools import takewhile

from perceptdocs.checker.model.drawing import Item, Shape, Text, Texture
from perceptdocs.checker.model.geometry import around, box_area, grown, holds, rectangle_of
from perceptdocs.checker.readers.pdf.painter import Drawn, PdfPainter
from perceptdocs.models import color

_THICKEST_LINE_EM, _SHORTEST_LINE_EM = 0.15, 0.5  # an underline is no thicker, and a tick or a marker is shorter
_LINE_REACH_EM = 0.3  # beyond its letters' ink
_MOST_SHADOWED = 200  # texts, or letters as outlines, that one shadow lies under
_LEAST_OF_SHADOW = 0.3  # of a shadow's box: its letters span more, and a caption on a picture less
_DENSEST_SHADOW = 0.6  # mean opacity over the top one: a picture or a plate behind text is more even
_TRIED_SIDE_PX = 48
_HELPFUL_RATIO = 3  # a shadow with more contrast sets its letters off, and so is their backdrop


def without_decorations(painter: PdfPainter, found: Sequence[Drawn]) -> list[Drawn]:
    dropped = set()
    for index, drawn in enumerate(found):
        if isinstance(drawn.item, Text):
            beside = found[max(index - 1, 0) : index + 2]
            dropped |= {other for other in beside if _is_line_of(other.item, drawn.item)}
        elif _is_shadow(painter, found, index):
            dropped.add(drawn)
    return [drawn for drawn in found if drawn not in dropped]


def _is_line_of(line: Item, text: Text) -> bool:
    if not isinstance(line, Shape) or line.stroke or line.fill != text.fill:
        return False
    (left, top, right, bottom), em = line.box, text.size
    is_thin = bottom - top < _THICKEST_LINE_EM * em and right - left > _SHORTEST_LINE_EM * em
    return is_thin and holds(grown(text.box, _LINE_REACH_EM * em), line.box) and bool(rectangle_of(line.outline))


def _is_shadow(painter: PdfPainter, found: Sequence[Drawn], index: int) -> bool:
    """Whether a picture or a masked shape is a blurred copy of what follows it, in a like shade.

    It would pass for a poor backdrop.
    """
    picture = found[index]
    if index + 1 == len(found) or not holds(box := picture.item.box, found[index + 1].item.box):
        return False
    ink, later = found[index + 1].item.fill, found[index + 1 : index + 1 + _MOST_SHADOWED]
    if (
        not ink
        or isinstance(ink, Texture)
        or not (box_area(box) and (any(picture.pixels) or painter.has_transparency([picture])))
    ):
        return False
    on_it = [*takewhile(lambda item: item.fill == ink and holds(box, item.box), (drawn.item for drawn in later))]
    # Letters may be outlines, of many contours each. One plain shape on a picture is a mark.
    if not any(isinstance(item, Text) or (isinstance(item, Shape) and len(item.outline) > 1) for item in on_it):
        return False
    if box_area(around([item.box for item in on_it])) < _LEAST_OF_SHADOW * box_area(box):
        return False
    rows = painter.alone([picture], box, _TRIED_SIDE_PX / (box[2] - box[0]), _TRIED_SIDE_PX / (box[3] - box[1])) / 255
    red, green, blue, densest = rows.reshape(-1, 4)[rows[..., 3].argmax()].tolist()
    is_blurred = bool(rows[..., 3].mean() < _DENSEST_SHADOW * densest)
    return is_blurred and color.wcag_ratio((red, green, blue), ink[:3]) < _HELPFUL_RATIO
