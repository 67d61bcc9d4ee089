"""The one trick for speed: the command loads the checker once, and forks its workers. No result depends on it.

With fresh processes for workers, one small SVG takes 1.35 times as long, a picture 1.24 times and the benchmark's PDF
1.21 times. To measure that again, empty `fork_workers`. A trick that gains less than a fifth does not belong here.
`perceptdocs.check()` does not fork, as the process is not its own.
"""

import atexit
import os
import sys
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

from perceptdocs.checker.run import pool
from perceptdocs.checker.run.leftovers import adopt_child
from perceptdocs.checker.run.worker import serve


def limit_blas_threads() -> None:
    """Call this before NumPy is loaded, or it starts threads, which rule out a fork. The workers fill the cores."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def fork_workers(count: int, file_names: Iterable[str]) -> None:
    """Loads the checker once and forks the workers, where each new process would load it again."""
    if count > len(pool.idle) and _may_fork():
        import_module("perceptdocs.checker.steps")
        if any(name.lower().endswith((".pdf", ".pptx", ".odp", ".docx", ".odt")) for name in file_names):
            import_module("perceptdocs.checker.readers.pdf.reader")
        while count > len(pool.idle):
            _fork_worker()


def _may_fork() -> bool:
    """Only a lone thread can safely be forked."""
    return sys.platform == "linux" and len([*Path("/proc/self/task").glob("*")]) == 1


def _fork_worker() -> None:
    import multiprocessing

    (asked, asking), (hearing, heard) = os.pipe(), os.pipe()

    def work() -> None:
        for number, given in enumerate((asked, heard, os.open(os.devnull, os.O_WRONLY))):
            os.dup2(given, number)
        os.close(asking)
        os.close(hearing)
        serve()

    def wait() -> int | None:
        process.join()
        return process.exitcode

    (process := multiprocessing.get_context("fork").Process(target=work, daemon=True)).start()
    assert process.pid
    os.setpgid(process.pid, process.pid)
    adopt_child(process.pid)
    os.close(asked)
    os.close(heard)
    pool.idle.append(pool.Worker(process.pid, os.fdopen(asking, "wb"), os.fdopen(hearing, "rb"), wait))
    atexit.register(pool.stop_idle)  # ahead of multiprocessing's own handler, which would wait for a busy engine
