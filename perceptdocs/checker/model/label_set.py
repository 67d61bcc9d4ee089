"""What a format may say about the labels of an axis or a legend. Sizes are the drawing's px."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Axis = Literal["x", "y"]


class AxisLabel(NamedTuple):
    """The room that a label takes, or would take if it showed."""

    place: float
    """Where the label's anchor is, along the axis."""
    length: float
    font_size: float
    lines: int
    turn_deg: float
    is_hidden: bool


@dataclass(eq=False)
class LabelSet:
    """The labels of one axis or legend."""

    axis: Axis | None
    """None for a legend."""
    are_names: bool
    """Whether the labels name categories. A reader can do without some of a scale's numbers, but not without a name."""
    labels: list[AxisLabel] = field(default_factory=list)
    """All of an axis's labels, with those that the format hid for want of room."""
