"""The config that a spec inherits from `usermeta.embedOptions`. A remedy must see it, or it would override it."""

import copy

from perceptdocs.checker.model.graphics import Graphics, Spec
from perceptdocs.checker.readers.vega.config import merged_config


def inherited_config(spec: Spec, graphics: Graphics) -> Spec:
    embed = _part(_part(spec, "usermeta"), "embedOptions")
    theme = graphics.vega_theme(str(embed["theme"])) if "theme" in embed else None
    return merged_config(theme or {}, _part(embed, "config"))


def folded(spec: Spec, inherited: Spec) -> Spec:
    """The same chart, with all that it inherits written into its own config."""
    config = merged_config(copy.deepcopy(inherited), spec.get("config") or {})
    return spec | {"config": config} if config else spec


def unfolded(spec: Spec, original: Spec, inherited: Spec) -> Spec:
    """Takes out of the config what is empty or only inherited, unless the original had it."""
    config = _own(_part(spec, "config"), _part(folded(original, inherited), "config"), _part(original, "config"))
    return spec | {"config": config} if config else {key: item for key, item in spec.items() if key != "config"}


def _part(node: Spec, key: str) -> Spec:
    found = node.get(key)
    return found if isinstance(found, dict) else {}


def _own(config: Spec, before: Spec, original: Spec, depth: int = 2) -> Spec:
    """`before` is the original, folded. What has not changed since then is written as the original had it."""
    kept = {}
    for key, item in config.items():
        if key in before and item == before[key]:
            item = original.get(key, {})
        elif isinstance(item, dict) and depth > 1:
            item = _own(item, _part(before, key), _part(original, key), 2 if key == "style" else 1)
        if key in original or item != {}:
            kept[key] = item
    return kept
