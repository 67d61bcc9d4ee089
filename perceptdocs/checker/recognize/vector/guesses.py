"""The role that an element has if geometry finds no other: what its format states, or what its names suggest."""

from functools import cache

from perceptdocs.checker.model.drawing import Role, Shape, Statement, Texture
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim, Element, is_gray
from perceptdocs.checker.recognize.claims import Claims
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, THICKEST_RULE_PX
from perceptdocs.checker.recognize.vector.elements import Forms

_MOST_AXIS_POINTS = 5  # a frame has no more, and a series that was put in an axis's group has


def stated_roles(elements: list[Element]) -> Claims:
    @cache
    def stating(stated: Statement) -> Claim:
        return Claim(stated.role, stated.reason or Reason(f"The file names it as “{stated.name}”.", stated_roles))

    return {element: stating(stated) for element in elements if (stated := element.stated)}


def first_guesses(elements: list[Element], forms: Forms) -> Claims:
    guessing = cache(lambda role, why: Claim(role, Reason(why, first_guess)))
    return {element: guessing(*first_guess(element, forms)) for element in elements if not element.stated}


def first_guess(element: Element, forms: Forms) -> tuple[Role, str]:
    """`names.py` says which names give which hint."""
    hint, item = element.hint, element.item
    if isinstance(item, Shape) and (form := forms.of(item)).name == "square":
        has_gray_stroke = item.stroke is not None and not isinstance(item.stroke, Texture) and is_gray(item.stroke)
        if element.kind == "line" and (hint == "background" or (has_gray_stroke and form.short > THICKEST_RULE_PX)):
            return "axis", "It is the grey or named outline of an empty rectangle, as a frame is."
        if hint == "background":
            return "background", "It is a rectangle that is named as a background."
    if hint == "legend":
        return "legend", "It, or a group around it, is named as a legend."
    if hint in ("tick", "axis"):
        if element.kind == "line" and len(element.path) > _MOST_AXIS_POINTS and not element.is_gray:
            return "data", "It is named as part of an axis, but is a coloured line with many corners."
        if isinstance(item, Shape) and item.fill and element.kind != "line" and form.long > LARGEST_MARKER_PX:
            return "data", "It is named as part of an axis, but is a large filled shape."
        return "axis", "It, or a group around it, is named as an axis or a tick."
    if element.kind == "text":
        return "data", "No name and no legend claims it, so it is a label of the plot."
    if hint == "data":
        return "data", "It is named as data, and no finder claims it."
    return "data", "No finder claims it, and what is left is data."
