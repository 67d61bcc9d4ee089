"""The cache that keeps chapters' outputs, and single files that are slow to make, between builds."""

import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from perceptdocs.site.chapter_output import ChapterOutput

_ONLY_FILE = "content"
_FACTS = "facts.json"
_MAX_ENTRIES = 1000


def digest(pieces: Iterable[bytes | str]) -> str:
    hasher = hashlib.sha256()
    for piece in pieces:
        hasher.update(hashlib.sha256(piece.encode() if isinstance(piece, str) else piece).digest())
    return hasher.hexdigest()[:32]


def cache_folder() -> Path:
    if chosen := os.environ.get("PERCEPTDOCS_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "perceptdocs"


def load(key: str) -> ChapterOutput | None:
    """The cache's entry for a key. None if it is absent, or fails its checksums."""
    try:
        with zipfile.ZipFile(cache_folder() / f"{key}.zip") as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        record = json.loads(files.pop(_FACTS))
        whole = record["key"] == key and record["files"] == list(files)
        return ChapterOutput(files, record["facts"]) if whole else None
    except (OSError, KeyError, ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return None


def cached(key: str, make: Callable[[], ChapterOutput]) -> ChapterOutput:
    if found := load(key):
        return found
    output = make()
    record = json.dumps({"key": key, "files": list(output.files), "facts": output.facts})
    with suppress(OSError):  # without a cache the build is only slower
        cache_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache_folder()) as scratch:
            with zipfile.ZipFile(Path(scratch, "entry"), "w") as archive:
                for name, content in {**output.files, _FACTS: record.encode()}.items():
                    archive.writestr(name, content)
            Path(scratch, "entry").replace(cache_folder() / f"{key}.zip")
    # Through JSON either way, so that a clean build and a cached one see the same types.
    return ChapterOutput(output.files, json.loads(record)["facts"])


def load_file(key: str) -> bytes | None:
    return found.files[_ONLY_FILE] if (found := load(key)) else None


def cached_file(key: str, make: Callable[[], bytes]) -> bytes:
    return cached(key, lambda: ChapterOutput({_ONLY_FILE: make()})).files[_ONLY_FILE]


def prune() -> None:
    with suppress(OSError):
        entries = sorted(cache_folder().glob("[0-9a-f]" * 32 + ".zip"), key=lambda path: -path.stat().st_mtime)
        for path in entries[_MAX_ENTRIES:]:
            path.unlink()
