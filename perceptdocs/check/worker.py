"""Checks run in worker processes, because only a process can be stopped when a render takes too long.

They are plain subprocesses, or forks of the command: multiprocessing would run the caller's own script again.
"""

import atexit
import ctypes
import gc
import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import Empty, SimpleQueue

from perceptdocs.check.bounds import MAX_MEMORY_BYTES
from perceptdocs.check.options import Options, Parts, Source
from perceptdocs.check.result import Result, failed
from perceptdocs.errors import InputError

_OUT_OF_MEMORY = 71  # an exit status
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
Reply = list[Result] | Parts


class _Fork:
    """As much of `Popen` as is used here. It needs no time to load, as this process has done that."""

    def __init__(self) -> None:
        import_module("perceptdocs.check.judge")
        gc.freeze()
        (asked, asking), (hearing, heard) = os.pipe(), os.pipe()
        self.returncode: int | None = None
        self.pid = os.fork()
        if not self.pid:
            try:
                for number, pipe in enumerate((asked, heard, os.open(os.devnull, os.O_WRONLY))):
                    os.dup2(pipe, number)
                os.close(asking)
                os.close(hearing)
                serve()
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
_idle: SimpleQueue[_Worker] = SimpleQueue()


def _start() -> _Worker:
    # -P and the explicit path keep a file in the user's folder from standing in for a library.
    code = f"import sys; sys.path[:] = {[str(Path(__file__).parents[2]), *filter(None, sys.path)]!r}\n"
    command = [sys.executable, "-P", "-c", code + "from perceptdocs.check.worker import serve; serve()"]
    environment = {"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ)
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    )


def start_workers(count: int, owns_process: bool) -> None:
    """So that they load together, and not each when it is first needed. Only a lone thread can safely be forked."""
    may_fork = owns_process and sys.platform == "linux" and len([*Path("/proc/self/task").glob("*")]) == 1
    for _ in range(count - _idle.qsize()):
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


def ask(source: Source, options: Options) -> Reply:
    try:
        process = _idle.get_nowait()
    except Empty:
        process = _start()
    assert process.stdin and process.stdout
    timer = threading.Timer(options.timeout_s, process.kill)
    try:
        pickle.dump((source, options), process.stdin)
        process.stdin.flush()
        process.stdout.read(1)  # it has started, so the time from here on is the chart's
        timer.start()
        reply: Reply = pickle.load(process.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        _stop(process)
        if timer.finished.wait(0.1):
            cause = f"took longer than the limit of {options.timeout_s:g} seconds; see --timeout"
        elif process.returncode == _OUT_OF_MEMORY:
            cause = f"needs more than the limit of {MAX_MEMORY_BYTES >> 30} GB of memory"
        else:
            cause = "stopped the renderer. It may be damaged, or need too much memory"
        result = failed(source, options, cause)
        result.was_stopped = True
        return [result]
    except BaseException:
        _stop(process)
        raise
    finally:
        timer.cancel()
    _idle.put(process)
    return reply


def _watch_memory() -> None:
    """A small PDF can unpack to any size, inside a library that has no limit of its own."""
    with suppress(ImportError):  # Windows has no such module
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        inherited = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # Linux starts from the parent's peak
        while (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - inherited) * unit < MAX_MEMORY_BYTES:
            time.sleep(0.1)
        os._exit(_OUT_OF_MEMORY)


def _keep_freed_memory() -> None:
    """Otherwise glibc hands each rendering back to the system, and getting it again costs more than drawing it."""
    with suppress(AttributeError, OSError, TypeError):
        for setting, size in ((_M_TRIM_THRESHOLD, 128 * 2**20), (_M_MMAP_THRESHOLD, 32 * 2**20)):
            ctypes.CDLL(None).mallopt(setting, size)


def serve() -> None:
    _keep_freed_memory()
    gc.set_threshold(100_000)  # charts make many small objects that all live to the end
    from perceptdocs.check.judge import judge  # the parent has no need to load the readers and the rules

    threading.Thread(target=_watch_memory, daemon=True).start()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # the renderer prints its warnings
    notes: list[str] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            notes.append(record.getMessage())

    logging.getLogger("perceptdocs").addHandler(Collector())
    while requests.peek(1):
        source, options = pickle.load(requests)
        replies.write(b".")
        replies.flush()
        notes.clear()
        try:
            reply = judge(source, options)
        except InputError as error:
            reply = [failed(source, options, str(error))]
        except Exception as error:  # one chart must not hide the others' results
            reply = [failed(source, options, f"could not be checked, which is a fault in perceptdocs: {error!r}")]
        if isinstance(reply, Parts):
            reply.notes += notes
        elif reply:
            reply[0].report["notes"] += notes
        pickle.dump(reply, replies)
        replies.flush()
