"""Reading and writing users' files."""

import os
from collections.abc import Iterable
from pathlib import Path

from perceptdocs.errors import InputError

MAX_FILE_BYTES = 100 * 2**20
ZIP_START, OLD_OFFICE_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
Stamp = tuple[int, ...]


def read_bytes(path: Path, name: str = "") -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{name or path}: cannot be read: {error.strerror}") from error
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{name or path}: is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    return content


def stamp_of(path: Path) -> Stamp:
    """It changes when the file is saved. Empty if there is none."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


def check_output(out: Path, inputs: Iterable[Path | None]) -> None:
    for path in filter(None, inputs):
        if out.exists() and path.exists() and out.samefile(path):
            raise InputError(f"{out}: is also an input, and would be overwritten; choose another name")


def write_whole(out: Path, content: bytes) -> None:
    """An earlier file stays as it was unless the new one is complete."""
    target = out.resolve()
    scratch = target.with_name(f".perceptdocs-{os.urandom(6).hex()}")
    try:
        if target.exists() and not target.is_file():  # such as /dev/stdout
            target.write_bytes(content)
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch.write_bytes(content)
        scratch.replace(target)
    except OSError as error:
        if os.path.lexists(scratch):
            scratch.unlink()
        raise InputError(f"{out}: cannot be written: {error.strerror}") from error
