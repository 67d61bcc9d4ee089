"""--fix: try each finding's remedy on a Vega-Lite spec, and keep it only if it helps and does no harm."""

import copy
import json
import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.result import Result
from perceptdocs.checker.model.source import Source
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.readers.vega.data import is_local, local_path, read_url
from perceptdocs.checker.readers.vega.reader import parse_spec
from perceptdocs.checker.repairs.harm import Loss, Remedy, losses
from perceptdocs.checker.repairs.vega_lite import embedding, remedies
from perceptdocs.checker.repairs.vega_lite.edits import nodes
from perceptdocs.checker.repairs.vega_lite.inventory import Inventory, draw
from perceptdocs.checker.repairs.vega_lite.labels import Room
from perceptdocs.checker.run.batch import check_one
from perceptdocs.data.files import check_output, read_bytes
from perceptdocs.data.text import decode
from perceptdocs.errors import InputError

_STEPS = 4  # a remedy may need a stronger second step, and larger text needs room
_MOST_REMEDIES = 24
# Sizes come first, since they decide how much room labels need and which colours can be told apart.
_FIRST = ("font-size", "whole-labels", "spread-labels", "uncut-labels", "mark-size", "grid", "strengthen")


@dataclass
class _Version:
    spec: Spec
    result: Result
    drawn: Inventory


def fix(source: Source, out: Path, options: Options) -> tuple[str, Result, list[str]]:
    """The corrected spec, its own result, and what was and was not mended."""
    before = check_one(source, options)[0]
    if before.report["error"]:
        raise InputError(before.report["error"])
    check_output(out, before.data_files)
    assert source.path
    try:
        spec = parse_spec(decode(read_bytes(source.path), source.name))
    except InputError:
        spec = {}
    if not vega_lite.is_vega_lite(spec):
        raise InputError(f"{source.name}: --fix works on Vega-Lite specs only")
    result, refused = before, list[str]()
    if any(before.remedies):
        whole = embedding.folded(spec)
        best, refused = _mend(_Version(whole, before, draw(whole, source.folder, options)), source, options)
        spec, result = embedding.unfolded(best.spec, spec), best.result
    _repoint_data(spec, source.folder, out, options)
    result = replace(result, report=result.report | {"path": str(out)})
    return json.dumps(spec, indent=2, ensure_ascii=False) + "\n", result, list(_account(before, result, refused))


def _mend(original: _Version, source: Source, options: Options) -> tuple[_Version, list[str]]:
    """One remedy at a time, so that a harmful one does not cost the others. Also returns the harms avoided."""
    best, tried, refused = original, list[Remedy](), list[str]()
    while len(tried) < _MOST_REMEDIES and (left := [r for r in _remedies(best.result) if r not in tried]):
        tried.append(remedy := left[0])
        start = trial = best
        steps, harms = [remedy], list[Loss]()
        for step in range(_STEPS):
            if not (changed := _changed(trial, steps, step > 0, source, options)):
                break
            trial = changed
            harms = [*losses(original.drawn, trial.drawn), *_new_failures(start.result, trial.result)]
            if not harms and _badness(trial.result) < _badness(best.result):
                best = trial
            steps = [cure for _, cure in harms if cure]
            steps += [again for again in _remedies(trial.result) if _aim(again) == _aim(remedy)]
        refused += [harm for harm, _ in harms if best is start]
    return best, refused


def _changed(old: _Version, steps: list[Remedy], insist: bool, source: Source, options: Options) -> _Version | None:
    """None if the steps change nothing, or give a spec that cannot be drawn."""
    spec = copy.deepcopy(old.spec)
    for name, target, marks in {_aim(step): step for step in steps}.values():
        remedies.apply(spec, name, target, marks, insist=insist, room=_room(old.drawn, options), drawn=old.drawn)
    if (spec := embedding.unfolded(spec, old.spec)) == old.spec:
        return None
    (result,) = check_one(Source(source.name, source.folder, content=json.dumps(spec).encode()), options)
    return None if result.report["error"] else _Version(spec, result, draw(spec, source.folder, options))


def _aim(remedy: Remedy) -> tuple[str, ...]:
    """What stays the same when a remedy is proposed again with new amounts."""
    name, target, marks = remedy
    return (name, str(target)) if name == "spread-labels" else (name, *marks)


def _remedies(result: Result) -> list[Remedy]:
    found: list[Remedy] = []
    for name, target, marks in filter(None, result.remedies):
        # Axes and legends can often be mended where text marks cannot.
        found += [(name, target, [])] * (name in ("font-size", "text-color") and bool(marks)) + [(name, target, marks)]
    return sorted(found, key=lambda remedy: (*_FIRST, remedy[0]).index(remedy[0]))


def _room(drawn: Inventory, options: Options) -> Room:
    """A chart that is shown at a set width gains nothing by being wider."""
    wide, high = (screen / side for screen, side in zip(options.viewing.screen_css_px, drawn.size, strict=True))
    return 0 if options.width_css_px or drawn.fills_container else wide, high


def _new_failures(before: Result, after: Result) -> Iterator[Loss]:
    errors, failing = _failing(before, "error"), _failing(before, "error", "warning")
    spoiled = _spoiled(after) - _spoiled(before)
    for finding, remedy in zip(after.report["findings"], after.remedies, strict=True):
        rule, severity = finding["rule"], finding["severity"]
        if severity and (rule not in (errors if severity == "error" else failing) or _fault(remedy) in spoiled):
            yield f"break {rule}", remedy
            if rule == "text-legible":  # larger marks may now lie behind an axis's labels
                yield f"break {rule}", ("clear-axes", None, [])


def _fault(remedy: Remedy | None) -> str | None:
    """What is wrong with a label: it collides, is cut, is shortened, or needs a darker or a lighter ink."""
    name, target, _ = remedy or ("", None, [])
    return str(target) if name == "text-color" else name if name.endswith("-labels") else None


def _spoiled(result: Result) -> Counter[str]:
    """How many labels have each fault. A rule that fails already must not fail for more of them."""
    found = Counter[str]()
    for finding, remedy in zip(result.report["findings"], result.remedies, strict=True):
        if fault := _fault(remedy):
            found[fault] += finding["count"]
    return found


def _failing(result: Result, *severities: str) -> list[str]:
    return [finding["rule"] for finding in result.report["findings"] if finding["severity"] in severities]


def _badness(result: Result) -> list[tuple[int, int]]:
    """For errors and then warnings: how many findings, and how many elements."""
    findings = result.report["findings"]
    counts = ([f["count"] for f in findings if f["severity"] == severity] for severity in ("error", "warning"))
    return [(len(group), sum(group)) for group in counts]


def _account(before: Result, after: Result, refused: list[str]) -> Iterator[str]:
    remaining = dict.fromkeys(_failing(after, "error", "warning"))
    if mended := [rule for rule in dict.fromkeys(_failing(before, "error", "warning")) if rule not in remaining]:
        yield f"Fixed: {', '.join(mended)}."
    if remaining:
        yield f"Could not fix: {', '.join(remaining)}. The report says what to change by hand."
    if remaining and refused:
        yield f"Changes were left out that would {' or '.join(dict.fromkeys(refused))}."
    if not mended and not remaining:
        yield "Nothing needed fixing."


def _repoint_data(spec: Spec, old_folder: Path, out: Path, options: Options) -> None:
    """Keep relative data URLs working from the new folder. Data that the checker could not read there is inlined."""
    new_folder = out.absolute().parent
    if old_folder.resolve() == new_folder.resolve():
        return
    for node in nodes(spec):
        data = node.get("data")
        if isinstance(data, dict) and isinstance(url := data.get("url"), str) and is_local(url):
            path = local_path(url, old_folder, options.reading)
            if any(path.is_relative_to(root.resolve()) for root in (new_folder, options.working_folder)):
                data["url"] = Path(os.path.relpath(path, new_folder.resolve())).as_posix()
            else:
                text = read_url(data.pop("url"), old_folder, options.reading)
                ending = path.suffix[1:].lower()
                kind = data.setdefault("format", {}).setdefault(
                    "type", ending if ending in ("csv", "tsv", "topojson") else "json"
                )
                data["values"] = json.loads(text) if kind.endswith("json") else text
