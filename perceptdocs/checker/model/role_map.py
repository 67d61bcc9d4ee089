"""What each thing in a chart was taken for, as the plain data that `--show-roles` draws."""

from typing import NamedTuple

from perceptdocs.checker.model.drawing import Role


class Explanation(NamedTuple):
    topic: str
    why: str
    place: str = ""
    """The file and the function that decided."""


class Tracing(NamedTuple):
    """One element, to draw."""

    path: str
    """SVG path data, in the chart's px as shown."""
    origin: str


class RoleGroup(NamedTuple):
    """Elements that have one role for the same reasons."""

    role: Role
    is_text: bool
    title: str
    size: int
    """How many elements it has."""
    explanations: list[Explanation]
    tracings: list[Tracing]
    """The outlines of all its elements, or of an even sample."""


class RoleMap(NamedTuple):
    picture: bytes
    """A PNG of the chart."""
    explanations: list[Explanation]
    """About the chart as a whole."""
    groups: list[RoleGroup]
    is_traced: bool
    """Whether the chart was recognised in pixels."""
