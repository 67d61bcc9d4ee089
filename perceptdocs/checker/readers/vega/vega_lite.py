"""The parts of a Vega-Lite spec."""

from collections.abc import Iterator
from typing import Any

from perceptdocs.checker.model.graphics import Spec

COLOR_CHANNELS = ("color", "fill", "stroke")
_CONTAINER_PX = {"width": 600, "height": 400}
_COMPOSITIONS = ("layer", "concat", "hconcat", "vconcat")


def is_vega_lite(spec: Spec) -> bool:
    return any(key in spec for key in ("mark", "spec", *_COMPOSITIONS)) or "vega-lite" in str(spec.get("$schema"))


def views(spec: Spec, place: str = "") -> Iterator[tuple[str, Spec]]:
    """Every view with its place in the spec, such as `vconcat[0].layer[1]`."""
    yield place, spec
    children: list[tuple[str, Any]] = [("spec", spec.get("spec"))]
    for key in _COMPOSITIONS:
        if isinstance(spec.get(key), list):
            children += [(f"{key}[{index}]", child) for index, child in enumerate(spec[key])]
    for step, child in children:
        if isinstance(child, dict):
            yield from views(child, f"{place}.{step}".lstrip("."))


def unit_names(spec: Spec) -> Iterator[tuple[str, str, Spec]]:
    """Each view that has a mark, with the name by which its Vega marks can be found, and its place."""
    for index, (place, view) in enumerate(views(spec)):
        if "mark" in view:
            yield str(view.get("name", f"unit{index}x")), place, view


def prepare(spec: Spec, width_css_px: float | None) -> list[str]:
    """Names its views, and gives it a size where it would fill a container. Returns those sides."""
    for name, _, view in unit_names(spec):
        view["name"] = name
    contained = [side for side in _CONTAINER_PX if spec.get(side) == "container"]
    for side in contained:
        spec[side] = (width_css_px if side == "width" else None) or _CONTAINER_PX[side]
        spec.setdefault("autosize", {"type": "fit-x", "contains": "padding"})
    return contained


def color_definitions(view: Spec) -> Iterator[Spec]:
    """The field definitions of a view's colour channels, also inside conditions."""
    for channel in COLOR_CHANNELS:
        definition = (view.get("encoding") or {}).get(channel) or {}
        for candidate in (definition, definition.get("condition")):
            if isinstance(candidate, dict) and {"field", "aggregate", "datum"} & set(candidate):
                yield candidate


def ordered_fields(spec: Spec) -> set[str]:
    """Vega cannot tell an ordinal field with its own colours from a nominal one."""
    definitions = [found for _, view in views(spec) for found in color_definitions(view)]
    return {str(found.get("field")) for found in definitions if found.get("type") == "ordinal"}
