"""What a file says about its own size. How large that is shown depends on the setup, and is left to judging."""

from dataclasses import dataclass
from typing import Literal

POINTS_PER_INCH = 72
PX_PER_POINT = 4 / 3


@dataclass(frozen=True)
class Scalable:
    """An SVG or a spec."""

    unit: Literal["px", "pt", "SVG units"] = "px"
    """The unit that its author types sizes in."""
    css_px_per_unit: float = 1.0
    has_width: bool = True
    fills_container: bool = False
    """Whether the chart was laid out for the width that it is shown at, and so is not scaled to it."""
    is_spec: bool = False
    """A spec's sizes are called px however it is scaled."""


@dataclass(frozen=True)
class Bitmap:
    """A picture, whose drawing has one px for each of its pixels."""

    dpi: float = 0.0
    stated_css_px: float | None = None
    """How wide the file around it shows it."""
    share_of_file: float = 1.0
    """The drawing's width over that of the picture that it was cut from."""


@dataclass(frozen=True)
class Sheet:
    """The page of a PDF that a drawing is, or was cut from."""

    width_pt: float
    height_pt: float
    is_slide: Literal["yes", "if projected", "no"]


Sizing = Scalable | Bitmap | Sheet
