"""What the names that chart libraries give to things suggest."""

import re
from functools import lru_cache

from perceptdocs.checker.model.drawing import Group

_WORD = r"(?<![a-z])[xy]?\d?"
_HINTS = {
    "legend": rf"(?<!with.)(?<!has.)(?<!no.){_WORD}(legend|colorbar)",
    "grid": rf"{_WORD}grid",
    "tick": rf"{_WORD}ticks?(?![a-z])",
    "axis": rf"{_WORD}(axis|domain|spine|zeroline|lines-(above|below))",
    "background": r"\b(bg|background|foreground)\b",
    "patch": r"^patch_\d",
    "data": r"role-mark|^line2d_\d|collection_\d|\btrace\b|\bseries\b",
    "text": r"^text_\d",
}


@lru_cache(maxsize=4096)
def hint_for(inherited: str, names: str) -> str:
    """What a thing's id and classes suggest, together with those of the groups around it."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", "-", names).lower()
    own = next((hint for hint, pattern in _HINTS.items() if re.search(pattern, words)), inherited)
    # matplotlib names the lines and texts in its ticks and legends as it names others.
    stays = inherited == "legend" or (inherited in ("tick", "grid") and own in ("data", "axis", "text"))
    return inherited if stays or (inherited, own) == ("axis", "text") else own


def hint_of(group: Group | None, known: dict[Group, str]) -> str:
    if group is None:
        return ""
    if group not in known:
        known[group] = hint_for(hint_of(group.parent, known), group.names)
    return known[group]
