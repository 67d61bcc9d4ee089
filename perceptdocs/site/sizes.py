"""Sizes in the reader's own units. static/js/sizes.js mirrors this file."""

import math
from typing import Any

from perceptdocs.data.lengths import MM_PER_UNIT
from perceptdocs.models.color import WHITE
from perceptdocs.rules.canvas import POINTS_PER_CSS_PX, canvas_for
from perceptdocs.rules.limits import limits_record
from perceptdocs.rules.viewing import Viewing
from perceptdocs.rules.wording import down, near, up

# Any physical width gives the paper's true points.
_ON_PAPER = "100mm"
_ROUNDINGS = {"up": up, "whole": up, "down": down, "near": near}


def page_limits(viewing: Viewing) -> dict[str, Any]:
    """The limits, with what a page says of them before the reader has given a canvas."""
    paper = viewing.display.paper
    return {
        **limits_record(viewing, WHITE, canvas_for(viewing, _ON_PAPER if paper else None)),
        "name": viewing.display.name,
        "drawn_scale": 1,
        "paper": paper,
        "in_points": paper or None,
        "units": "points as printed" if paper else "CSS pixels",
        "chart": None,
        "medium": "",
    }


def show_size(css_px: float, style: str, form: str, limits: dict[str, Any]) -> str:
    """Only pixels are made `whole`, and an `area` is the square of a diameter.

    The forms `number`, `css` (3pt), `text` (3 pt) and `length` (on paper, with millimetres) are in the canvas's unit.
    `px` and `pt` are bare numbers for a tool that has its own.
    """
    own, factor = limits["canvas"]["unit"], limits["canvas"]["units_per_css_px"]
    if (unit := form if form in ("px", "pt") else own) != own:
        factor *= POINTS_PER_CSS_PX if unit == "pt" else 1 / POINTS_PER_CSS_PX
    if style == "area":
        area = (math.ceil(css_px - 1e-7) * factor) ** 2
        return up(area, 2 if area < 10 else 0)

    def rounded(size: float) -> str:
        return _ROUNDINGS[style](size, 0 if (style, unit) == ("whole", "px") else 2 if size < 1 else 1)

    text = rounded(css_px * factor) + {"text": f"\u00a0{unit}", "length": f"\u00a0{unit}", "css": unit}.get(form, "")
    in_mm = form == "length" and unit == "pt" and limits["paper"]
    return f"{text} ({rounded(css_px * factor * MM_PER_UNIT['pt'])}\u00a0mm)" if in_mm else text
