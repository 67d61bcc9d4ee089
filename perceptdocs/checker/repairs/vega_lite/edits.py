"""Small changes to a Vega-Lite spec, none of which lowers a size."""

from collections.abc import Iterator
from typing import Any

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.repairs.measures import diameter

NO_PAINT = (None, "", "none", "transparent")


def nodes(node: Any) -> Iterator[Spec]:
    """Every object in the spec, except the user's data."""
    if isinstance(node, dict):
        yield node
    for key, child in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        if key not in ("values", "datasets", "usermeta"):
            yield from nodes(child)


def given(spec: Spec, *keys: str) -> list[tuple[Spec, str]]:
    return [(node, key) for node in nodes(spec) for key in keys if key in node]


def config(spec: Spec, part: str) -> Spec:
    for key in ("config", part):  # either may be null
        if not isinstance(spec.get(key), dict):
            spec[key] = {}
        spec = spec[key]
    return spec


def mark_of(unit: Spec) -> Spec:
    if isinstance(unit["mark"], str):
        unit["mark"] = {"type": unit["mark"]}
    mark: Spec = unit["mark"]
    return mark


def channel_of(unit: Spec, channel: str) -> Spec:
    definition = (unit.get("encoding") or {}).get(channel)
    return definition if isinstance(definition, dict) else {}


def point_area(point: Element) -> int:
    """The `size` that draws this marker."""
    return round(diameter(point) ** 2)


def at_least(size: Any, least: float) -> Any:
    """A size in any of the forms that Vega-Lite allows. Zero stays, since it hides a thing on purpose."""
    if isinstance(size, int | float):
        return size and max(size, least)
    if isinstance(size, list):
        return [at_least(item, least) for item in size]
    if not isinstance(size, dict):
        return size
    raised = {key: at_least(item, least) if key in ("value", "condition") else item for key, item in size.items()}
    for key in ("expr", "signal"):
        if key in size and not str(size[key]).startswith(f"max({least:g}, "):
            raised[key] = f"max({least:g}, {size[key]})"
    return raised


def raise_to(node: Spec, key: str, least: float, inherited: float = 0) -> None:
    """`inherited` is what applies while the key is absent."""
    if node.get(key) is not None:
        node[key] = at_least(node[key], least)
    elif least > inherited:
        node[key] = least


def raise_channel(unit: Spec, channel: str, least: float) -> None:
    """Raise a channel's fixed values, and the ends of its scale."""
    if definition := channel_of(unit, channel):
        definition.update(at_least(definition, least))
        for key in {"range", "rangeMin", "rangeMax"} & set(definition.get("scale") or {}):
            raise_to(definition["scale"], key, least)
