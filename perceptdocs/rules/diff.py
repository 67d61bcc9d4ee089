"""What changed between two bundles, and which version step that needs."""

import json
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from perceptdocs.data.files import read_bytes
from perceptdocs.data.text import decode
from perceptdocs.errors import InputError
from perceptdocs.rules.wording import printable

STEPS = ("none", "patch", "minor", "major")
KeyPath = tuple[str, ...]
_VERSIONS = ("schema_version", "rules_version")
_WORDING = {"title", "statement", "name", "source", "sources", "where", "basis", "extrapolations", "reasons", "message"}
_COMPUTED = {"limits", "device_px_per_deg", "css_px_per_deg", "finest_cpd", "reachable_contrast"}
_SECTIONS = {"rules": "Rules", "displays": "Displays", "tables": "Tables"}
_MOST_LINES = 60
_VERSION = re.compile(r"\d{1,9}\.\d{1,9}\.\d{1,9}")


class Change(NamedTuple):
    place: KeyPath
    kind: str  # added, removed or changed
    old: Any
    new: Any
    step: str


def read_bundle(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path), str(path))
    try:
        bundle = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {error.msg}") from error
    except (RecursionError, ValueError):
        raise InputError(f"{path}: is nested too deeply to be a bundle, or has a number too long for one") from None
    # No more is asked, so that bundles of any version can be compared.
    if not isinstance(bundle, dict) or not _VERSION.fullmatch(str(bundle.get("rules_version"))):
        raise InputError(f"{path}: is not a rules bundle: it has no rules_version such as 1.0.0")
    return bundle


def _keyed(bundle: dict[str, Any]) -> dict[str, Any]:
    """The bundle with its records by id instead of by position, and sensitivities by age and frequency."""
    keyed = {key: item for key, item in bundle.items() if key not in _VERSIONS or not isinstance(item, str)}
    for key, item in keyed.items():
        if isinstance(item, list) and all(isinstance(record, dict) and "id" in record for record in item):
            keyed[key] = {str(record["id"]): record for record in item}
    with suppress(KeyError, TypeError, ValueError):
        table = keyed["tables"]["contrast_sensitivity"]
        cells = {
            f"age {age:g} at {frequency:g} cpd": cell
            for age, row in zip(table["ages"], table["sensitivity"], strict=True)
            for frequency, cell in zip(table["frequencies_cpd"], row, strict=True)
        }
        keyed["tables"] = keyed["tables"] | {"contrast_sensitivity": table | {"sensitivity": cells}}
    return keyed | {key: True for key in _VERSIONS if key in bundle}


def _kind(item: Any) -> type:
    return float if type(item) is int else type(item)


def _same(old: Any, new: Any) -> bool:
    if _kind(old) is _kind(new) is float:
        return math.isclose(old, new, rel_tol=1e-6, abs_tol=1e-12)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_same, old, new))
    return bool(old == new)


def _compare(old: Any, new: Any, place: KeyPath) -> Iterator[Change]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            if key not in new:
                yield Change((*place, key), "removed", old[key], None, "major")
            elif key not in old:
                yield Change((*place, key), "added", None, new[key], "minor")
            else:
                yield from _compare(old[key], new[key], (*place, key))
    elif not _same(old, new):
        retyped = None not in (old, new) and _kind(old) is not _kind(new)
        is_wording = place[0] in _WORDING or place[-1] in _WORDING
        step = (
            "major"
            if retyped or place[-1] == "unit" or (place[0], place[-1]) == ("rules", "url")
            else "patch"
            if is_wording
            else "minor"
        )
        yield Change(place, "changed", old, new, step)


def changes(old: dict[str, Any], new: dict[str, Any]) -> list[Change]:
    return list(_compare(_keyed(old), _keyed(new), ()))


def needed_step(found: list[Change]) -> str:
    return max((change.step for change in found), key=STEPS.index, default="none")


def taken_step(old: str, new: str) -> str:
    before, after = ([int(part) for part in version.split(".")] for version in (old, new))
    steps = (step for step, a, b in zip(STEPS[:0:-1], before, after, strict=True) if a != b)
    return next(steps, "none") if after > before else "none"


def is_versioned(old: dict[str, Any], new: dict[str, Any]) -> bool:
    taken = taken_step(old["rules_version"], new["rules_version"])
    return STEPS.index(taken) >= STEPS.index(needed_step(changes(old, new)))


def _code(item: Any) -> str:
    """A value in a code span, where nothing is Markdown or HTML."""
    text = f"{item:.6g}" if isinstance(item, float) else item if isinstance(item, str) else json.dumps(item)
    return "`" + (printable(text).replace("`", "'")[:300] or " ") + "`"


def _sentence(change: Change, bundle: dict[str, Any]) -> str:
    place = [
        part for part in change.place[change.place[0] in _SECTIONS and len(change.place) > 1 :] if part != "parameters"
    ]
    if change.place[0] == "rules" and place[-1] == "value" and change.kind == "changed":
        unit = _keyed(bundle)["rules"][place[0]]["parameters"][place[1]].get("unit")
        moved = f"went from {_code(change.old)} to {_code(change.new)} ({_code(unit)})"
        return f"The threshold {_code(place[1])} of {_code(place[0])} {moved}."
    name = _code(place[0]) if len(place) == 1 else f"In {_code(place[0])}, {_code(': '.join(place[1:]))}"
    what = f"went from {_code(change.old)} to {_code(change.new)}" if change.kind == "changed" else f"was {change.kind}"
    return f"{'**Breaking:** ' if change.step == 'major' else ''}{name} {what}."


def _reasons(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """What the newer bundle says of each version since the older one, as text that Markdown leaves alone."""
    given = new.get("reasons")
    return [
        re.sub(r"[^\w ,.;'-]|_", lambda match: "\\" * match[0].isascii() + match[0], printable(str(reason))[:400])
        for version, reasons in (given.items() if isinstance(given, dict) else ())
        if isinstance(reasons, list)
        and _VERSION.fullmatch(version)
        and taken_step(old["rules_version"], version) != "none"
        for reason in reasons
    ]


def _results(recomputed: list[Change], bundle: dict[str, Any]) -> list[str]:
    """Which displays moved, and by how much in the default setup."""
    setup = bundle.get("setup")
    default = (setup.get("default_display"), "limits", str(setup.get("default_age"))) if isinstance(setup, dict) else ()
    names = ", ".join(dict.fromkeys(_code(change.place[1]) for change in recomputed))
    return [f"The computed limits changed for {names}."] + [
        f"For {_code(change.place[1])} and readers up to {_code(change.place[3])}, {_code('.'.join(change.place[4:]))} "
        + ("was added." if change.kind == "added" else f"went from {_code(change.old)} to {_code(change.new)}.")
        for change in recomputed
        if change.place[1:4] == default and change.place[4:]
    ]


def markdown(old: dict[str, Any], new: dict[str, Any]) -> str:
    found = changes(old, new)
    if not found:
        return "# Changes to the rules\n\nNothing changed, so no version step is needed.\n"
    verdict = "which is enough" if is_versioned(old, new) else "**which is not enough**"
    lines = [
        "# Changes to the rules\n",
        f"This needs a **{needed_step(found)}** version step. `rules_version` was {old['rules_version']} "
        f"and is {new['rules_version']}, {verdict}.",
    ]
    sections: dict[str, list[str]] = {"Why": _reasons(old, new), "Results": []}
    recomputed, new_columns = [], {}
    for change in sorted(found, key=lambda change: change.step != "major"):
        if change.place[0] == "displays" and _COMPUTED & set(change.place[2:3]) and change.step != "major":
            recomputed.append(change)
        elif change.place[0] == "displays" and len(change.place) == 3 and change.kind == "added":
            new_columns[change.place[2]] = f"The column {_code(change.place[2])} was added."
        else:
            sections.setdefault(_SECTIONS.get(change.place[0], "Other"), []).append(_sentence(change, new))
    sections["Results"] = _results(recomputed, new) if recomputed else []
    sections.setdefault("Displays", []).extend(new_columns.values())
    for heading, sentences in filter(lambda section: section[1], sections.items()):
        more = [f"And {len(sentences) - _MOST_LINES} more."] if len(sentences) > _MOST_LINES else []
        lines += [f"\n## {heading}\n", *(f"- {sentence}" for sentence in sentences[:_MOST_LINES] + more)]
    return "\n".join(lines) + "\n"
