"""Checks run in worker processes, because only a process can be stopped when a render takes too long.

Workers are plain subprocesses, as multiprocessing would run the caller's own script again. They are kept for reuse.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from perceptdocs.checker.model.bounds import MAX_MEMORY_BYTES
from perceptdocs.checker.run.janitor import kill_group
from perceptdocs.checker.run.leftovers import Errands, adopt_child, end_child
from perceptdocs.checker.run.worker import OUT_OF_MEMORY

_BROKEN = (OSError, EOFError, pickle.UnpicklingError)


class StoppedError(Exception):
    """A worker crashed, or passed a limit."""


class Worker(NamedTuple):
    pid: int
    requests: IO[bytes]
    replies: IO[bytes]
    wait: Callable[[], int | None]
    """Waits for the process to end, and returns its exit status."""

    def close_pipes(self) -> None:
        self.replies.close()
        with suppress(OSError):
            self.requests.close()


idle: list[Worker] = []
"""The last is taken first, as it has the most loaded and compiled."""


def _start() -> Worker:
    # -P and the explicit path keep a file in the user's folder from standing in for a library.
    code = f"import sys; sys.path[:] = {[str(Path(__file__).parents[3]), *filter(None, sys.path)]!r}\n"
    command = [sys.executable, "-P", "-c", code + "from perceptdocs.checker.run.worker import serve; serve()"]
    process = subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, process_group=0
    )
    adopt_child(process.pid)
    assert process.stdin and process.stdout
    return Worker(process.pid, process.stdin, process.stdout, process.wait)


def _stop(worker: Worker) -> int | None:
    end_child(worker.pid)
    worker.close_pipes()
    return worker.wait()


@atexit.register
def stop_idle() -> None:
    for worker in idle:  # so that they end side by side
        kill_group(worker.pid)
    while idle:
        _stop(idle.pop())


def _disown_idle() -> None:
    """A fork must not share its parent's workers."""
    while idle:
        idle.pop().close_pipes()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown_idle)


def ask(request: object, timeout_s: float, errands: Errands) -> Any:
    """A worker's reply to the request."""
    errands.raise_if_abandoned()
    try:
        worker, was_idle = idle.pop(), True
    except IndexError:
        worker, was_idle = _start(), False
    timer, has_begun = threading.Timer(timeout_s, kill_group, [worker.pid]), False
    try:
        with errands.awaiting(worker.pid):
            pickle.dump(request, worker.requests)
            worker.requests.flush()
            has_begun = bool(worker.replies.read(1))  # the time from here on is the chart's
            timer.start()
            reply = pickle.load(worker.replies)
    except _BROKEN:
        status = _stop(worker)
        if has_begun or not was_idle:
            raise StoppedError(_cause(status, timeout_s, timer.finished.wait(0.1))) from None
    except BaseException:
        _stop(worker)
        raise
    else:
        idle.append(worker)
        return reply
    finally:
        timer.cancel()
    return ask(request, timeout_s, errands)  # the worker had died while idle, which is no fault of this chart


def _cause(status: int | None, timeout_s: float, is_late: bool) -> str:
    if is_late:
        return f"took longer than the limit of {timeout_s:g} seconds; see --timeout"
    if status == OUT_OF_MEMORY:
        return f"needs more than the limit of {MAX_MEMORY_BYTES >> 30} GB of memory"
    return "stopped the renderer. It may be damaged, or need too much memory"
