"""One plot of a figure that has several."""

from dataclasses import dataclass

from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.model.reason import Reason


@dataclass(frozen=True, eq=False)
class Panel:
    name: str
    """Its letter, its title, or else its place: "b", "Sales" or "top left"."""
    plot: Box
    """The area of its data, in the drawing's own px."""
    reason: Reason
