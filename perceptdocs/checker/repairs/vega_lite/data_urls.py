"""Keeps a spec's data within reach when the mended spec is written to another folder."""

import json
import os
from pathlib import Path

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.source import ReadOptions
from perceptdocs.checker.readers.vega.data import is_local, local_path, read_url
from perceptdocs.checker.repairs.vega_lite.edits import nodes


def repoint_data(spec: Spec, old_folder: Path, out: Path, options: ReadOptions) -> None:
    """Rewrites relative data URLs. Data that the checker could not read from the new folder is inlined."""
    new_folder = out.absolute().parent
    if old_folder.resolve() == new_folder.resolve():
        return
    for node in nodes(spec):
        data = node.get("data")
        if isinstance(data, dict) and isinstance(url := data.get("url"), str) and is_local(url):
            path = local_path(url, old_folder, options)
            if any(path.is_relative_to(root.resolve()) for root in (new_folder, options.working_folder)):
                data["url"] = Path(os.path.relpath(path, new_folder.resolve())).as_posix()
            else:
                text = read_url(data.pop("url"), old_folder, options)
                ending = path.suffix[1:].lower()
                kind = data.setdefault("format", {}).setdefault(
                    "type", ending if ending in ("csv", "tsv", "topojson") else "json"
                )
                data["values"] = json.loads(text) if kind.endswith("json") else text
