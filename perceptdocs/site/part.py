"""One chapter's computed results, and the cache that keeps them between builds."""

import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

_FACTS = "facts.json"
_MAX_ENTRIES = 1000


@dataclass
class Part:
    files: dict[str, bytes] = field(default_factory=dict)
    """Contents by their path in the site."""
    facts: dict[str, Any] = field(default_factory=dict)
    """What the templates may say; plain JSON."""


def digest(pieces: Iterable[bytes | str]) -> str:
    hasher = hashlib.sha256()
    for piece in pieces:
        hasher.update(hashlib.sha256(piece.encode() if isinstance(piece, str) else piece).digest())
    return hasher.hexdigest()[:32]


def cache_folder() -> Path:
    if chosen := os.environ.get("PERCEPTDOCS_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "perceptdocs"


def load(key: str) -> Part | None:
    """The cache's entry for a key. None if it is absent, or fails its checksums."""
    try:
        with zipfile.ZipFile(cache_folder() / f"{key}.zip") as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        record = json.loads(files.pop(_FACTS))
        whole = record["key"] == key and record["files"] == list(files)
        return Part(files, record["facts"]) if whole else None
    except (OSError, KeyError, ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return None


def cached(key: str, make: Callable[[], Part]) -> Part:
    if found := load(key):
        return found
    part = make()
    record = json.dumps({"key": key, "files": list(part.files), "facts": part.facts})
    with suppress(OSError):  # without a cache the build is only slower
        cache_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache_folder()) as scratch:
            with zipfile.ZipFile(Path(scratch, "entry"), "w") as archive:
                for name, content in {**part.files, _FACTS: record.encode()}.items():
                    archive.writestr(name, content)
            Path(scratch, "entry").replace(cache_folder() / f"{key}.zip")
    # Through JSON either way, so that a clean build and a cached one see the same types.
    return Part(part.files, json.loads(record)["facts"])


def prune() -> None:
    with suppress(OSError):
        entries = sorted(cache_folder().glob("[0-9a-f]" * 32 + ".zip"), key=lambda path: -path.stat().st_mtime)
        for path in entries[_MAX_ENTRIES:]:
            path.unlink()
