"""Reading and writing users' files, pipes and standard streams."""

import os
import re
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from perceptdocs.errors import InputError

MAX_FILE_BYTES = 100 * 2**20
STDIN, STDOUT = 0, 1
Stamp = tuple[int, ...]


def descriptor_named(path: Path, dash: int) -> int | None:
    """The open descriptor that a name such as /dev/stdout stands for. `dash` is the one that `-` stands for."""
    if numbered := re.fullmatch(r"/(?:dev|proc/self)/fd/(\d{1,9})", name := path.as_posix()):
        return int(numbered[1])
    return {"-": dash, "/dev/stdin": STDIN, "/dev/stdout": STDOUT, "/dev/stderr": 2}.get(name)


def is_stream(path: Path) -> bool:
    """Whether the path names a pipe, a device or a descriptor, which can be used only once and by this process."""
    if descriptor_named(path, STDIN) is not None:
        return True
    try:
        return stat.S_IFMT(path.stat().st_mode) not in (stat.S_IFREG, stat.S_IFDIR)
    except OSError:
        return False


def open_input(path: Path) -> BinaryIO:
    descriptor = descriptor_named(path, STDIN)
    return path.open("rb") if descriptor is None else os.fdopen(descriptor, "rb", closefd=False)


def read_bytes(path: Path, name: str = "", limit_bytes: int = MAX_FILE_BYTES) -> bytes:
    try:
        with open_input(path) as file:
            content = file.read(limit_bytes + 1)
    except OSError as error:
        raise InputError(f"{name or path}: cannot be read: {error.strerror}") from error
    if len(content) > limit_bytes:
        raise InputError(f"{name or path}: is larger than the limit of {limit_bytes >> 20} MB")
    return content


def stamp_of(path: Path) -> Stamp:
    """A value that changes when the file is saved. Empty if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


def _status(path: Path, dash: int) -> os.stat_result:
    descriptor = descriptor_named(path, dash)
    return path.stat() if descriptor is None else os.fstat(descriptor)


def check_output(out: Path, inputs: Iterable[Path | None]) -> None:
    """Refuses an output that is one of the inputs. A terminal may be both."""
    for path in filter(None, inputs):
        with suppress(OSError):
            status = _status(out, STDOUT)
            if stat.S_ISREG(status.st_mode) and os.path.samestat(status, _status(path, STDIN)):
                raise InputError(f"{out}: is also an input, and would be overwritten; choose another name")


def write_whole(out: Path, content: bytes) -> None:
    """Writes to a stream, or replaces a file in one step, so that an earlier one stays unless the new is complete."""
    try:
        if (descriptor := descriptor_named(out, STDOUT)) is not None:
            with os.fdopen(descriptor, "wb", closefd=False) as stream:
                stream.write(content)
        elif is_stream(out):
            out.write_bytes(content)
        else:
            _replace(Path(os.path.realpath(out)), content)
    except OSError as error:
        raise InputError(f"{out}: cannot be written: {error.strerror}") from error


def _replace(target: Path, content: bytes) -> None:
    """The new file has the mode of the earlier one, and its owner and group as far as we may give them."""
    target.parent.mkdir(parents=True, exist_ok=True)
    earlier = target.stat() if os.path.lexists(target) else None
    scratch = target.with_name(f".perceptdocs-{os.urandom(6).hex()}")
    try:
        scratch.touch(0o600 if earlier else 0o666, exist_ok=False)
        scratch.write_bytes(content)
        if earlier:
            with suppress(OSError, AttributeError):  # Windows has no owners
                os.chown(scratch, -1, earlier.st_gid)
                os.chown(scratch, earlier.st_uid, -1)
            with suppress(OSError):  # some disks have no modes
                scratch.chmod(stat.S_IMODE(earlier.st_mode))
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)
