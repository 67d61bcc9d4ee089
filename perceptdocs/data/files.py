"""Writing a user's output file."""

import os
from collections.abc import Iterable
from pathlib import Path

from perceptdocs.errors import InputError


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
