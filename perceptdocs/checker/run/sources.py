"""The charts among the files and folders that a user names."""

import os
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from perceptdocs.checker.model.source import Source
from perceptdocs.data.files import MAX_FILE_BYTES, Stamp, stamp_of

_CHART_ENDINGS = (".vl.json", ".vg.json", ".svg", ".png", ".jpg", ".jpeg", ".webp", ".pdf", ".pptx", ".odp", ".ipynb")
_LOOKS_LIKE_SPEC = re.compile(rb'schema/vega|"marks?"\s*:\s*[\[{]|"encoding"\s*:\s*\{')
_HOLDS_SPEC = re.compile(rb'"\$schema":\s*"https://vega\.github\.io/schema/vega')
_SIGNS = {".json": _LOOKS_LIKE_SPEC, ".html": _HOLDS_SPEC, ".htm": _HOLDS_SPEC}


def file_source(path: Path) -> Source:
    return Source(str(path), path.absolute().parent, path.absolute())


def sources_in(paths: Iterable[Path]) -> list[Source]:
    found: list[Path] = []
    for path in paths:
        inside = list(_charts_in(path)) if path.is_dir() else [path]
        found += inside or [path]  # an empty folder is reported as that file's error
    return [file_source(path) for path in dict.fromkeys(found)]


def _charts_in(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name != "node_modules")
        # Office keeps a lock file, named ~$ and so on, beside a deck that is open.
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith((".", "~$"))):
            may_have_spec = path.suffix.lower() in _SIGNS
            if path.name.lower().endswith(_CHART_ENDINGS) or (may_have_spec and _has_spec(path, stamp_of(path))):
                yield path


@lru_cache(maxsize=65536)
def _has_spec(path: Path, _: Stamp) -> bool:
    """Data files and other pages lie beside charts, with the same endings."""
    sign = _SIGNS[path.suffix.lower()]
    try:
        with path.open("rb") as file:
            return bool(
                sign.search(file.read(2**20 if sign is _LOOKS_LIKE_SPEC else MAX_FILE_BYTES).replace(b"\0", b""))
            )
    except OSError:
        return True  # so that the failure is reported
