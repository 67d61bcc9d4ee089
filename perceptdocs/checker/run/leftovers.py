"""What must not outlast this process: its children, and its copies of the user's data. The janitor hears of each.

Each child leads a process group of its own. So a Ctrl+C, or Jupyter's Stop, reaches only us, and we choose what ends.
"""

import atexit
import marshal
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from perceptdocs.checker.run import janitor

_children: set[int] = set()
_folders: set[str] = set()
_janitor: subprocess.Popen[bytes] | None = None
_telling = threading.Lock()


def _tell_janitor() -> None:
    global _janitor
    with _telling:
        if _janitor is None or _janitor.poll() is not None:
            command, quiet = [sys.executable, "-I", "-S", janitor.__file__], subprocess.DEVNULL
            _janitor = subprocess.Popen(
                command, bufsize=0, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True
            )
        assert _janitor.stdin
        with suppress(BrokenPipeError):  # the next message starts another janitor
            _janitor.stdin.write(marshal.dumps((list(_children), list(_folders))))


def adopt_child(pid: int) -> None:
    _children.add(pid)
    _tell_janitor()


def end_child(pid: int) -> None:
    janitor.kill_group(pid)
    _children.discard(pid)
    _tell_janitor()


@contextmanager
def scratch_folder() -> Iterator[Path]:
    import tempfile

    _folders.add(folder := os.path.abspath(tempfile.mkdtemp(prefix="perceptdocs-")))  # noqa: PTH100
    try:
        _tell_janitor()
        yield Path(folder)
    finally:
        janitor.remove_folder(folder)
        _folders.discard(folder)
        _tell_janitor()


class AbandonedError(Exception):
    """The batch that this work was for has ended."""


class Errands:
    """The children that one batch's threads are waiting for, so that the batch can be given up at once."""

    def __init__(self) -> None:
        self._awaited: set[int] = set()
        self._is_abandoned = False

    def raise_if_abandoned(self) -> None:
        if self._is_abandoned:
            raise AbandonedError

    @contextmanager
    def awaiting(self, pid: int) -> Iterator[None]:
        self._awaited.add(pid)
        try:
            self.raise_if_abandoned()
            yield
        finally:
            self._awaited.discard(pid)

    def abandon(self) -> None:
        self._is_abandoned = True
        for pid in list(self._awaited):
            janitor.kill_group(pid)


@atexit.register
def _dismiss_janitor() -> None:
    """Waits for the janitor, so that after an orderly exit nothing is left even for a moment."""
    if _janitor and _janitor.stdin:
        _janitor.stdin.close()
        _janitor.wait()


def _disown() -> None:
    """A fork has no children or folders yet, and must not hold the janitor's input open."""
    global _janitor, _telling
    if _janitor and _janitor.stdin:
        _janitor.stdin.close()
        _janitor.poll()  # which finds that it is not ours to wait for
    _janitor, _telling = None, threading.Lock()
    _children.clear()
    _folders.clear()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown)
