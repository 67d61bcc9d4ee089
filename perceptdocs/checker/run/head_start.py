"""All that exists only to make the command start sooner. No result depends on any of it.

Each function can be emptied by itself, to measure what it gains. `perceptdocs.check()` uses none of them, as the
process is not its own. This module loads nothing slow.
"""

import atexit
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from itertools import pairwise
from pathlib import Path

from perceptdocs.checker.run import pool
from perceptdocs.checker.run.leftovers import adopt_child
from perceptdocs.checker.run.worker import serve


def limit_blas_threads() -> None:
    """Keeps NumPy from starting threads as it loads. The workers fill the cores, and threads rule out a fork."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def start_vega_early(arguments: Sequence[str]) -> None:
    """If the arguments seem to name a spec, forks a worker that starts Vega while the command is still loading."""
    named = (word for before, word in pairwise(arguments) if before not in ("-o", "--output"))
    if any(word.lower().endswith((".json", ".html")) for word in named) and not pool.idle and _may_fork():
        _fork_worker(_prepare_for_specs)


def fork_workers(count: int, file_names: Iterable[str]) -> None:
    """Loads the checker once and forks the workers, where each new process would load it again."""
    if count > len(pool.idle) and _may_fork():
        import_module("perceptdocs.checker.steps")
        if any(name.lower().endswith((".pdf", ".pptx", ".odp")) for name in file_names):
            import_module("perceptdocs.checker.readers.pdf.reader")
        while count > len(pool.idle):
            _fork_worker()


def _prepare_for_specs() -> None:
    import vl_convert

    vl_convert.vega_to_html({})  # this starts the engine on a thread of its own; other calls would wait for it
    import_module("perceptdocs.checker.readers.vega.reader")


def _may_fork() -> bool:
    """Only a lone thread can safely be forked."""
    return sys.platform == "linux" and len([*Path("/proc/self/task").glob("*")]) == 1


def _fork_worker(prepare: Callable[[], None] = lambda: None) -> None:
    import multiprocessing

    (asked, asking), (hearing, heard) = os.pipe(), os.pipe()

    def work() -> None:
        for number, given in enumerate((asked, heard, os.open(os.devnull, os.O_WRONLY))):
            os.dup2(given, number)
        os.close(asking)
        os.close(hearing)
        prepare()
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
