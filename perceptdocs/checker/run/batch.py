"""Shares files, and the pages and cells in them, among the workers."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.result import Reply, Result, failed, not_judged
from perceptdocs.checker.model.source import Parts, Place, Source, ranges_text
from perceptdocs.checker.run.pool import StoppedError, ask, start_workers
from perceptdocs.data.files import OLD_OFFICE_START, ZIP_START
from perceptdocs.errors import InputError

_MAX_WORKERS = 4
_FILES_PER_WORKER = 8  # fewer are done before another worker has started
_LONG_FILES = (".pdf", ".pptx", ".odp", ".ipynb")
_MOST_STOPS = 3  # a file that hangs on every page must not take a minute for each
Progress = Callable[[Source, int, int], None]


def check_one(source: Source, options: Options) -> list[Result]:
    """One result for each chart in it, and never none."""
    (results,) = check_all([(source, options)])
    return results


def check_all(
    jobs: Sequence[tuple[Source, Options]], progress: Progress | None = None, owns_process: bool = False
) -> Iterator[list[Result]]:
    """In the order given. `progress` hears how many of a file's parts are done, and of how many."""
    is_long = any(source.name.lower().endswith(_LONG_FILES) for source, _ in jobs)
    workers = min(_MAX_WORKERS, os.cpu_count() or 1, _MAX_WORKERS if is_long else 1 + len(jobs) // _FILES_PER_WORKER)
    if owns_process and is_long:
        import_module("perceptdocs.checker.readers.pdf.reader")  # once, for all the forks
    start_workers(workers, owns_process)
    with ExitStack() as cleanup:
        pool = ThreadPoolExecutor(workers)
        try:
            replies = pool.map(lambda job: _open(job[0], job[1], cleanup), jobs)
            for (source, options), reply in zip(jobs, replies, strict=True):
                yield _check_parts(source, options, reply, pool, progress) if isinstance(reply, Parts) else reply
        finally:
            pool.shutdown(cancel_futures=True)


def _ask(source: Source, options: Options) -> Reply:
    try:
        reply: Reply = ask((source, options), options.timeout_s)
    except StoppedError as error:
        return [replace(failed(source, options, str(error)), was_stopped=True)]
    return reply


def _open(source: Source, options: Options, cleanup: ExitStack) -> Reply:
    if source.head().startswith((ZIP_START, OLD_OFFICE_START)):
        import tempfile

        from perceptdocs.checker.run import decks

        scratch = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="perceptdocs-", ignore_cleanup_errors=True))
        try:
            source = decks.as_pdf(source, Path(scratch), options.timeout_s)
        except (InputError, OSError) as error:
            return [failed(source, options, str(error))]
    return _ask(source, options)


def _check_parts(
    source: Source, options: Options, parts: Parts, pool: Executor, progress: Progress | None
) -> list[Result]:
    results: list[Result] = []
    blank: list[Place] = []
    pending = [pool.submit(_ask, part, options) for part in parts.sources]
    for done, (part, future) in enumerate(zip(parts.sources, pending, strict=True), 1):
        reply = future.result()
        results += [failed(part, options, "holds a document, and not a chart")] if isinstance(reply, Parts) else reply
        blank += [] if reply else [part.place]
        if progress:
            progress(part, done, len(pending))
        if reply and results[-1].was_stopped and sum(result.was_stopped for result in results) >= _MOST_STOPS:
            for later in pending[done:]:
                later.cancel()
            if rest := parts.sources[done:]:
                results.append(
                    failed(rest[0], options, f"this and the rest were left, after {_MOST_STOPS} such failures")
                )
            break
    if not results:
        return [not_judged(replace(source, place=Place()), options, parts.if_none)]
    results[0].report["notes"] += parts.notes
    if blank:
        kind = blank[0].kind + "s" * (len(blank) > 1)
        results[-1].report["notes"].append(f"No chart was found on {kind} {ranges_text([p.number for p in blank])}.")
    return results
