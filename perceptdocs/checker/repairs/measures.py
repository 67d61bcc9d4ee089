"""What the test of harm and the formats' repairs read off a scene. Sizes are the drawing's px."""

from collections import defaultdict

from perceptdocs.checker.model.drawing import Role
from perceptdocs.checker.model.geometry import Box, sides_of
from perceptdocs.checker.model.label_set import LabelSet
from perceptdocs.checker.model.scene import Element, Scene


def meant_role(element: Element) -> Role:
    """The role that an element has, or would have if it were not left out."""
    return next((claim.role for claim in element.claims if claim.role != "left-out"), "left-out")


def meant_as(scene: Scene, *roles: Role) -> list[Element]:
    """One element for each item of these roles, even if it is hidden, in drawing order."""
    found = {element.index: element for element in scene.elements() if meant_role(element) in roles}
    return [found[index] for index in sorted(found)]


def marks_by_name(scene: Scene) -> dict[str, list[Element]]:
    """The data marks, by the format's name for them. Those that it does not name are all under the empty one."""
    found = defaultdict(list)
    for mark in meant_as(scene, "data"):
        found[mark.stated.mark_name if mark.stated else ""].append(mark)
    return found


def plots_of(scene: Scene) -> list[Box]:
    return scene.drawing.plots or [background.box for background in meant_as(scene, "background")]


def label_set_of(text: Element) -> LabelSet | None:
    return text.lettering.label_set if text.lettering else None


def diameter(point: Element) -> float:
    """How wide a marker is without its stroke."""
    return sides_of(point.box)[1]


def stroke_width(element: Element) -> float:
    """The width of an element's own stroke. Its outline will not do: a hollow marker has none, and a halo is one."""
    if element.kind == "line":
        return element.thickness
    own = sides_of(element.item.box)[1]
    if element.kind == "area" or not own:
        return element.outline_width
    return element.item.stroke_width * sides_of(element.box)[1] / own
