"""Shares files, and the pages and cells in them, among the workers."""

import os
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace

from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.result import Reply, Result, failed, not_judged
from perceptdocs.checker.model.source import Parts, Place, Source, places_text
from perceptdocs.checker.run.leftovers import Errands, scratch_folder
from perceptdocs.checker.run.pool import StoppedError, ask
from perceptdocs.checker.run.sources import DECK_ENDINGS
from perceptdocs.data.signatures import OLD_OFFICE_START, ZIP_START
from perceptdocs.errors import InputError

_MAX_WORKERS = 4
_FILES_PER_WORKER = 8  # fewer are done before another worker has started
_LONG_FILES = (".pdf", ".ipynb", *DECK_ENDINGS)
_MOST_STOPS = 3  # a file that hangs on every page must not take a minute for each
FileToCheck = tuple[Source, Options]
Progress = Callable[[Source, int, int], None]


def check_one(source: Source, options: Options) -> list[Result]:
    """One result for each chart in the source, and never none."""
    (results,) = check_all([(source, options)])
    return results


def worker_count(jobs: Sequence[FileToCheck]) -> int:
    is_long = any(source.name.lower().endswith(_LONG_FILES) for source, _ in jobs)
    return min(_MAX_WORKERS, os.cpu_count() or 1, _MAX_WORKERS if is_long else 1 + len(jobs) // _FILES_PER_WORKER)


def check_all(jobs: Sequence[FileToCheck], progress: Progress | None = None) -> Generator[list[Result], None, None]:
    """The results of each job, in order. `progress` hears how many of a file's parts are done, and of how many.

    Closing the generator, or an interruption, stops all the work that is under way.
    """
    with ExitStack() as cleanup:
        batch = _Batch(ThreadPoolExecutor(worker_count(jobs)), cleanup, progress)
        try:
            for (source, options), reply in zip(jobs, batch.threads.map(batch.open, jobs), strict=True):
                results = batch.check_parts(source, options, reply) if isinstance(reply, Parts) else reply
                yield _excused(results, source)
        finally:
            batch.errands.abandon()
            batch.threads.shutdown(cancel_futures=True)


def _excused(results: list[Result], source: Source) -> list[Result]:
    """The results, in which an optional source's errors only say that it was not judged."""

    def excused(result: Result) -> Result:
        if not (source.is_optional and (error := result.report["error"])):
            return result
        cause = error.replace(f"{result.name}: is ", "It is ", 1).removesuffix(".") + "."
        excuse = not_judged(replace(source, place=result.place), result.options, cause)
        return replace(excuse, was_stopped=result.was_stopped)

    return list(map(excused, results))


class _Batch:
    def __init__(self, threads: ThreadPoolExecutor, cleanup: ExitStack, progress: Progress | None) -> None:
        self.threads, self.cleanup, self.progress, self.errands = threads, cleanup, progress, Errands()

    def ask(self, source: Source, options: Options) -> Reply:
        try:
            reply: Reply = ask((source, options), options.timeout_s, self.errands)
        except StoppedError as error:
            return [replace(failed(source, options, str(error)), was_stopped=True)]
        return reply

    def open(self, job: FileToCheck) -> Reply:
        """A file's results, or its parts. A deck is first turned into a PDF."""
        source, options = job
        if not source.head().startswith((ZIP_START, OLD_OFFICE_START)):
            return self.ask(source, options)
        from perceptdocs.checker.run import decks

        try:
            pdf, notes = decks.as_pdf(source, self.cleanup.enter_context(scratch_folder()), options, self.errands)
        except (InputError, OSError) as error:
            return [failed(source, options, str(error))]
        if isinstance(reply := self.ask(pdf, options), Parts):
            reply.notes += notes
            reply.if_none = " ".join([*notes, reply.if_none])
        return reply

    def check_parts(self, source: Source, options: Options, parts: Parts) -> list[Result]:
        results: list[Result] = []
        blank: list[Place] = []
        pending = [self.threads.submit(self.ask, part, options) for part in parts.sources]
        for done, (part, future) in enumerate(zip(parts.sources, pending, strict=True), 1):
            if isinstance(reply := future.result(), Parts):
                reply = [failed(part, options, "holds a document, and not a chart")]
            results += _excused(reply, part)
            blank += [] if any(result.report["kind"] == "chart" for result in reply) else [part.place]
            if self.progress:
                self.progress(part, done, len(pending))
            if reply and results[-1].was_stopped and sum(result.was_stopped for result in results) >= _MOST_STOPS:
                for later in pending[done:]:
                    later.cancel()
                if rest := parts.sources[done:]:
                    cause = f"this and the rest were left, after {_MOST_STOPS} such failures"
                    results.append(failed(rest[0], options, cause))
                break
        if not results:
            return [not_judged(replace(source, place=Place()), options, parts.if_none)]
        results[0].report["notes"] += parts.notes
        if blank:
            results[-1].report["notes"].append(f"No chart was found on {places_text(blank)}.")
        return results
