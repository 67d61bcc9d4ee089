"""Checks run in worker processes, because only a process can be stopped when a render takes too long.

They are plain subprocesses: multiprocessing would run the caller's own script again.
"""

import atexit
import gc
import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from perceptdocs.check.judge import judge
from perceptdocs.check.options import Options, Source
from perceptdocs.check.result import Result, failed
from perceptdocs.errors import InputError

_MAX_WORKERS = 4
_FILES_PER_WORKER = 8  # fewer are done before another worker has started
_idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()


def _start() -> subprocess.Popen[bytes]:
    # -P and the explicit path keep a file in the user's folder from standing in for a library.
    code = f"import sys; sys.path[:] = {[str(Path(__file__).parents[2]), *filter(None, sys.path)]!r}\n"
    command = [sys.executable, "-P", "-c", code + "from perceptdocs.check.worker import serve; serve()"]
    environment = {"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ)
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    )


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with suppress(OSError):
        process.communicate()


@atexit.register
def _stop_all() -> None:
    while not _idle.empty():
        _stop(_idle.get())


def check_one(source: Source, options: Options) -> Result:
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
        result: Result = pickle.load(process.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        _stop(process)
        if timer.finished.wait(0.1):
            return failed(
                source, options, f"took longer than the limit of {options.timeout_s:g} seconds; see --timeout"
            )
        return failed(source, options, "stopped the renderer, probably by using too much memory")
    except BaseException:
        _stop(process)
        raise
    finally:
        timer.cancel()
    _idle.put(process)
    return result


def check_all(jobs: Sequence[tuple[Source, Options]]) -> Iterator[Result]:
    """In the order given."""
    workers = min(_MAX_WORKERS, os.cpu_count() or 1, 1 + len(jobs) // _FILES_PER_WORKER)
    pool = ThreadPoolExecutor(workers)
    try:
        yield from pool.map(lambda job: check_one(*job), jobs)
    finally:
        pool.shutdown(cancel_futures=True)


def serve() -> None:
    gc.set_threshold(100_000)  # charts make many small objects that all live to the end
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # the renderer prints its warnings
    notes: list[str] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            notes.append(record.getMessage())

    logging.getLogger("perceptdocs").addHandler(Collector())
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        source, options = pickle.load(sys.stdin.buffer)
        replies.write(b".")
        replies.flush()
        notes.clear()
        try:
            result = judge(source, options)
        except InputError as error:
            result = failed(source, options, str(error))
        except Exception as error:  # one chart must not hide the others' results
            result = failed(source, options, f"could not be checked, which is a fault in perceptdocs: {error!r}")
        result.report["notes"] += notes
        pickle.dump(result, replies)
        replies.flush()
