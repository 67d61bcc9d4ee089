"""--fix: apply each finding's remedy to a Vega-Lite spec, and believe only what a new check shows."""

import copy
import json
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from perceptdocs.check.options import Options, Source
from perceptdocs.check.readers import vega_data, vega_lite
from perceptdocs.check.readers.vega import parse_spec
from perceptdocs.check.readers.vega_data import Spec
from perceptdocs.check.repairs import remedies
from perceptdocs.check.result import Result
from perceptdocs.check.worker import check_one
from perceptdocs.data.files import check_output
from perceptdocs.data.text import decode, read_bytes
from perceptdocs.errors import InputError

_ROUNDS = 4  # a remedy may need a stronger second step, and larger text changes the layout


def fix(source: Source, out: Path, options: Options) -> tuple[str, Result, list[str]]:
    """The corrected spec, its own result, and what was and was not mended."""
    before = check_one(source, options)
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
    best, result = spec, before
    trial, latest = spec, before
    for round_number in range(_ROUNDS):
        if not any(latest.remedies):
            break
        trial = copy.deepcopy(trial)
        for name, target, marks in filter(None, latest.remedies):
            remedies.apply(trial, name, target, marks, insist=round_number > 0, room=_room(before, options))
        latest = check_one(Source(str(out), source.folder, content=json.dumps(trial).encode()), options)
        if not latest.report["error"] and _badness(latest) < _badness(result):
            best, result = trial, latest
    _repoint_data(best, source.folder, out, options)
    result = replace(result, report=result.report | {"path": str(out)})
    return json.dumps(best, indent=2, ensure_ascii=False) + "\n", result, list(_account(before, result))


def _room(result: Result, options: Options) -> float:
    """How much a plot may grow and still leave a third of the screen to its larger labels."""
    fits = min(screen / side for screen, side in zip(options.viewing.screen_css_px, result.size, strict=True))
    return 1 if options.width_css_px else max(1, fits * 2 / 3)


def _failing(result: Result, *severities: str) -> list[str]:
    return [finding["rule"] for finding in result.report["findings"] if finding["severity"] in severities]


def _badness(result: Result) -> tuple[int, int]:
    return len(_failing(result, "error")), len(_failing(result, "warning"))


def _account(before: Result, after: Result) -> Iterator[str]:
    remaining = dict.fromkeys(_failing(after, "error", "warning"))
    if mended := [rule for rule in dict.fromkeys(_failing(before, "error", "warning")) if rule not in remaining]:
        yield f"Fixed: {', '.join(mended)}."
    if remaining:
        yield f"Could not fix: {', '.join(remaining)}. The report says what to change by hand."
    if not mended and not remaining:
        yield "Nothing needed fixing."


def _repoint_data(spec: Spec, old_folder: Path, out: Path, options: Options) -> None:
    """Keep relative data URLs working from the new folder. Data that the checker could not read there is inlined."""
    new_folder = out.absolute().parent
    if old_folder.resolve() == new_folder.resolve():
        return
    for node in remedies.nodes(spec):
        data = node.get("data")
        if isinstance(data, dict) and isinstance(url := data.get("url"), str) and vega_data.is_local(url):
            path = vega_data.local_path(url, old_folder, options)
            if any(path.is_relative_to(root.resolve()) for root in (new_folder, options.working_folder)):
                data["url"] = Path(os.path.relpath(path, new_folder.resolve())).as_posix()
            else:
                text = vega_data.read_url(data.pop("url"), old_folder, options)
                ending = path.suffix[1:].lower()
                kind = data.setdefault("format", {}).setdefault(
                    "type", ending if ending in ("csv", "tsv", "topojson") else "json"
                )
                data["values"] = json.loads(text) if kind.endswith("json") else text
