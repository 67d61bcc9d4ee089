"""Lays one config over another, as Vega's `mergeConfig` does."""

from typing import Any

from perceptdocs.checker.model.graphics import Spec


def merged_config(under: Spec, over: Spec) -> Spec:
    """Part by part, and signals by name. A property is replaced whole, unless it is a style or the legends' layout."""
    merged = under | over
    for part in _objects_in_both(under, over):
        below, above = under[part], over[part]
        shared = _objects_in_both(below, above)
        deeper = [key for key in shared if part == "style" or (part, key) == ("legend", "layout")]
        merged[part] = below | above | {key: below[key] | above[key] for key in deeper}
    if all(isinstance(config.get("signals"), list) for config in (under, over)):
        taken = [_name(signal) for signal in over["signals"]]
        merged["signals"] = over["signals"] + [signal for signal in under["signals"] if _name(signal) not in taken]
    return merged


def _objects_in_both(under: Spec, over: Spec) -> list[str]:
    return [key for key in over if isinstance(under.get(key), dict) and isinstance(over[key], dict)]


def _name(signal: Any) -> Any:
    return signal.get("name") if isinstance(signal, dict) else None
