"""Legends and boxed labels, which may have been laid over the data."""

from typing import Literal, NamedTuple

from perceptdocs.checker.model.geometry import Box, around, box_area, grown, holds
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.unit import TOUCH_PX

_LOOKAHEAD = 12  # items after a box, among which its first word comes
_MOST_HELD = 300  # items after a box, among which all that it holds comes
_LEAST_FILLED = 0.3  # of a box, by the span of its words: an emptier one is an inset, a band or a bar
_MOST_LABELS = 2  # with more boxes in one colour, they are values or nodes, which stand on their own marks


class Overlay(NamedTuple):
    kind: Literal["legend", "label"]
    boxes: list[Box]
    frame: Element | None
    """The filled box behind it. Without one, its words and keys lie among the marks."""
    held: list[Element]


def overlays_of(elements: list[Element], first_mark: int) -> list[Overlay]:
    """`elements` are those that show, in drawing order. What is drawn before the first mark hides nothing."""
    later = [element for element in elements if element.index > first_mark]
    words = [place for place, element in enumerate(later) if element.kind == "text" and element.role != "axis"]
    before_words = sorted({place for word in words for place in range(max(word - _LOOKAHEAD, 0), word)})
    framed = [overlay for place in before_words if (overlay := _framed(later, place))]
    paints = [overlay.frame.paint for overlay in framed if overlay.frame and overlay.kind == "label"]
    found = [o for o in framed if o.kind == "legend" or (o.frame and paints.count(o.frame.paint) <= _MOST_LABELS)]
    held = {element for overlay in found for element in overlay.held}
    if bare := [e for e in later if e.role == "legend" and e not in held and not e.texture]:
        found.append(Overlay("legend", [element.box for element in bare], None, bare))
    return found


def _framed(elements: list[Element], place: int) -> Overlay | None:
    frame = elements[place]
    if frame.kind not in ("area", "point") or not frame.paint or frame.ink_share < 1 or frame.form == "circle":
        return None
    box = grown(frame.box, TOUCH_PX)
    if not any(e.kind == "text" and holds(box, e.box) for e in elements[place + 1 : place + 1 + _LOOKAHEAD]):
        return None
    held = [element for element in elements[place + 1 : place + _MOST_HELD] if holds(box, element.box)]
    is_legend = any(element.role == "legend" and element.kind == "text" for element in held)
    span = around([element.box for element in held if element.kind == "text" or element.role == "legend"])
    if box_area(span) < _LEAST_FILLED * box_area(frame.box) or (frame.stated and frame.role == "data" and is_legend):
        return None
    return Overlay("legend" if is_legend else "label", [frame.box], frame, held)
