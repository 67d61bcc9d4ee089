"""Design tokens."""

from typing import Any

from perceptdocs.models import color
from perceptdocs.rules.canvas import CSS_PX_PER_INCH
from perceptdocs.rules.themes.design import Design


def document(design: Design) -> dict[str, Any]:
    """The tokens in the Design Tokens Community Group's format 2025.10, which has no points, so sizes are px."""
    sizes = design.px | ({"width": design.inches()[0] * CSS_PX_PER_INCH} if design.canvas.width else {})

    def paint(text: str) -> dict[str, Any]:
        components = [round(part, 4) for part in color.parse(text)]
        return {"$type": "color", "$value": {"colorSpace": "srgb", "components": components, "hex": text}}

    def length(px: float) -> dict[str, Any]:
        return {"value": round(px, 3), "unit": "px"}

    def stroke(dash: tuple[float, ...]) -> dict[str, Any]:
        style = {"dashArray": [length(part * sizes["line-width"]) for part in dash], "lineCap": "butt"}
        return {"$type": "strokeStyle", "$value": style if dash else "solid"}

    return {
        "$description": design.about,
        "size": {name: {"$type": "dimension", "$value": length(px)} for name, px in sizes.items()},
        "color": {name: paint(text) for name, text in design.colors.items()},
        "series": {str(index): paint(text) for index, (text, _) in enumerate(design.series, 1)},
        "dash": {str(index): stroke(dash) for index, (_, dash) in enumerate(design.series, 1)},
    }
