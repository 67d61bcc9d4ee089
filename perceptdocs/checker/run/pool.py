"""Checks run in worker processes, because only a process can be stopped when a render takes too long.

They are plain subprocesses, or forks of the command: multiprocessing would run the caller's own script again.
This module loads nothing slow, so that the command can start a worker before it has loaded the rest.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import Empty, LifoQueue
from typing import Any

from perceptdocs.checker.model.bounds import MAX_MEMORY_BYTES
from perceptdocs.checker.run.worker import OUT_OF_MEMORY, serve


class StoppedError(Exception):
    """A worker crashed, or passed a limit."""


class _Fork:
    """As much of `Popen` as is used here. It has all that this process has loaded."""

    def __init__(self, expects_specs: bool = False) -> None:
        (asked, asking), (hearing, heard) = os.pipe(), os.pipe()
        self.returncode: int | None = None
        self.pid = os.fork()
        if not self.pid:
            try:
                for number, pipe in enumerate((asked, heard, os.open(os.devnull, os.O_WRONLY))):
                    os.dup2(pipe, number)
                os.close(asking)
                os.close(hearing)
                serve(expects_specs)
            finally:
                os._exit(1)
        os.close(asked)
        os.close(heard)
        self.stdin, self.stdout = os.fdopen(asking, "wb"), os.fdopen(hearing, "rb")

    def kill(self) -> None:
        if self.returncode is None:
            os.kill(self.pid, signal.SIGKILL)

    def communicate(self) -> None:
        self.returncode = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        self.stdout.close()
        self.stdin.close()


_Worker = subprocess.Popen[bytes] | _Fork
_idle: LifoQueue[_Worker] = LifoQueue()  # the last to work has the most loaded and compiled


def _start(expects_specs: bool = False) -> _Worker:
    # -P and the explicit path keep a file in the user's folder from standing in for a library.
    code = f"import sys; sys.path[:] = {[str(Path(__file__).parents[3]), *filter(None, sys.path)]!r}\n"
    command = [
        sys.executable,
        "-P",
        "-c",
        code + f"from perceptdocs.checker.run.worker import serve; serve({expects_specs})",
    ]
    environment = {"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ)
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    )


def _may_fork() -> bool:
    """Only a lone thread can safely be forked."""
    return sys.platform == "linux" and len([*Path("/proc/self/task").glob("*")]) == 1


def start_early() -> None:
    """A worker for specs, which starts Vega while the command is still loading."""
    if _idle.empty():
        _idle.put((_Fork if _may_fork() else _start)(expects_specs=True))


def start_workers(count: int, owns_process: bool) -> None:
    """So that they load together, and not each when it is first needed."""
    missing, may_fork = count - _idle.qsize(), owns_process and _may_fork()
    if may_fork and missing > 0:
        import_module("perceptdocs.checker.steps")  # once, for all the forks
    for _ in range(missing):
        _idle.put(_Fork() if may_fork else _start())


def _stop(*processes: _Worker) -> None:
    for process in processes:
        process.kill()
    for process in processes:
        with suppress(OSError):
            process.communicate()


@atexit.register
def _stop_all() -> None:
    _stop(*(_idle.get() for _ in range(_idle.qsize())))


def ask(request: object, timeout_s: float) -> Any:
    try:
        process = _idle.get_nowait()
    except Empty:
        process = _start()
    assert process.stdin and process.stdout
    timer = threading.Timer(timeout_s, process.kill)
    try:
        pickle.dump(request, process.stdin)
        process.stdin.flush()
        process.stdout.read(1)  # it has started, so the time from here on is the chart's
        timer.start()
        reply = pickle.load(process.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        _stop(process)
        if timer.finished.wait(0.1):
            cause = f"took longer than the limit of {timeout_s:g} seconds; see --timeout"
        elif process.returncode == OUT_OF_MEMORY:
            cause = f"needs more than the limit of {MAX_MEMORY_BYTES >> 30} GB of memory"
        else:
            cause = "stopped the renderer. It may be damaged, or need too much memory"
        raise StoppedError(cause) from None
    except BaseException:
        _stop(process)
        raise
    finally:
        timer.cancel()
    _idle.put(process)
    return reply
