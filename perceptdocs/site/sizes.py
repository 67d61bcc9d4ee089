"""Sizes in the reader's own units. static/js/sizes.js mirrors this file."""

import math
from typing import Any

from perceptdocs.data.catalog import design
from perceptdocs.data.lengths import MM_PER_UNIT
from perceptdocs.models.color import WHITE
from perceptdocs.rules.canvas import POINTS_PER_CSS_PX, canvas_for, mm_per_css_px
from perceptdocs.rules.limits import limits_record
from perceptdocs.rules.viewing import Viewing
from perceptdocs.rules.wording import distance, down, near, up
from perceptdocs.site.audience import audience
from perceptdocs.site.jobs import Job

_PAGES = design("pages")
_ROUNDINGS = {"up": up, "whole": up, "down": down, "near": near}


def page_limits(viewing: Viewing, job: Job | None = None, usual_px_per_deg: float = math.inf) -> dict[str, Any]:
    """The limits, with what a page says of them before the reader has given a setup."""
    paper = viewing.display.paper
    canvas = canvas_for(viewing, (job and job.canvas) or (_PAGES["paper_canvas"] if paper else None))
    limits = limits_record(viewing, WHITE, canvas)
    return {
        **limits,
        "audience": audience(viewing, canvas, limits["text"]["font_css_px"]),
        "screen_width": distance(viewing.screen_css_px[0] * mm_per_css_px(viewing) / 10),
        "slide_pt_per_css_px": (canvas if canvas.unit == "pt" else canvas_for(viewing, "slide")).units_per_css_px,
        "name": viewing.display.name,
        "drawn_scale": min(1, _PAGES["example_headroom"] * usual_px_per_deg / viewing.css_px_per_deg),
        "paper": paper,
        "in_points": canvas.unit == "pt" or None,
        "units": "points as printed" if paper else "CSS pixels",
        "chart": None,
        "medium": "",
        **(dict(zip(("chart", "medium", "units"), job.wording, strict=True)) if job and job.wording else {}),
    }


def show_size(css_px: float, style: str, form: str, limits: dict[str, Any]) -> str:
    """A size as text, in a style and a form. Only pixels are made `whole`; an `area` is the square of a diameter.

    The forms `number`, `css` (3pt), `text` (3 pt) and `length` (on paper, with millimetres) are in the canvas's unit.
    `px` and `pt` are bare numbers for a tool that has its own. `slide` is text in the points of a slide.
    """
    own, factor = limits["canvas"]["unit"], limits["canvas"]["units_per_css_px"]
    if form == "slide":
        own, factor, form = "pt", limits["slide_pt_per_css_px"], "text"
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
