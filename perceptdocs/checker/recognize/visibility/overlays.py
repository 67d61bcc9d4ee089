"""Legends and boxed labels, which may have been laid over the data."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from perceptdocs.checker.model.geometry import Box, around, box_area, gap_to, grown, holds
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, TOUCH_PX

_LOOKAHEAD = 12  # items after a box, among which its first word comes
_MOST_HELD = 300  # items after a box, among which all that it holds comes
_LEAST_FILLED = 0.3  # of a box, by the span of its words: an emptier one is an inset, a band or a bar
_LEAST_BOXY = 0.85  # of its box: a frame with round corners fills more, and a disc or a slice less
_WIDTH_SLACK_EM = 1  # an estimate of a label's width may reach so far out of its frame
_CROWDING_EM = 0.4  # a mark that is nearer to a legend's words runs into them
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
        # Coloured words beside points may be those points' own labels.
        plain = (e for e in bare if e.kind != "text" or e.is_gray)
        boxes = [grown(e.box, _CROWDING_EM * e.size) if e.kind == "text" else e.box for e in plain]
        found.append(Overlay("legend", boxes, None, [*_stray_keys(later), *bare]))
    return found


def _stray_keys(elements: list[Element]) -> Iterator[Element]:
    """Small marks that are drawn in the midst of a legend, and so are parts of its keys."""
    places = [place for place, element in enumerate(elements) if element.role == "legend" and not element.stated]
    for first, second in pairwise(places):
        if second - first <= _LOOKAHEAD:
            yield from (e for e in elements[first + 1 : second] if e.role == "data" and e.size <= LARGEST_MARKER_PX)


def _framed(elements: list[Element], place: int) -> Overlay | None:
    frame = elements[place]
    if frame.kind not in ("area", "point") or not frame.paint or frame.ink_share < 1 or frame.box_share < _LEAST_BOXY:
        return None

    def is_held(element: Element) -> bool:
        slack = _WIDTH_SLACK_EM * element.size if element.kind == "text" else TOUCH_PX
        return holds(grown(frame.box, slack), element.box) and not gap_to(element.center, frame.box)

    if not any(element.kind == "text" and is_held(element) for element in elements[place + 1 : place + 1 + _LOOKAHEAD]):
        return None
    held = [element for element in elements[place + 1 : place + _MOST_HELD] if is_held(element)]
    span = around([element.box for element in held if element.kind == "text" or element.role == "legend"])
    if box_area(span) < _LEAST_FILLED * box_area(frame.box):
        return None
    # A legend of one entry is known only by the key in its box.
    has_keys = any(e.role == "legend" or (e.kind != "text" and not e.stated) for e in held)
    return Overlay("legend" if has_keys and frame.role != "data" else "label", [frame.box], frame, held)
