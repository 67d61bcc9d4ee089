"""Runs the chapters that the cache does not hold, on all cores."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, as_completed
from functools import cache
from importlib import import_module, metadata
from pathlib import Path

from perceptdocs.data.displays import Display
from perceptdocs.site import build_cache
from perceptdocs.site.chapter_output import ChapterOutput

PACKAGE = Path(__file__).parents[1]
# Slowest first, so that the cores finish together.
CHAPTERS = (
    "themes",
    "contrast",
    "marks",
    "examples",
    "walks",
    "runtime",
    "displays",
    "predictions",
    "colors",
    "hero",
    "salience",
    "grids",
    "evidence",
)
_LIBRARIES = ("altair", "coloraide", "numpy", "pillow", "pydantic", "python-pptx", "scipy", "vl-convert-python")
_MAX_WORKERS = 2  # each holds a JavaScript engine


@cache
def library_versions() -> str:
    return " ".join(metadata.version(name) for name in _LIBRARIES)


def _inputs_digest(displays: dict[str, Display]) -> str:
    sources = sorted(
        path for pattern in ("*.py", "data/*.csv", "data/*.toml", "data/*.svg") for path in PACKAGE.rglob(pattern)
    )
    contents = (piece for path in sources for piece in (path.relative_to(PACKAGE).as_posix(), path.read_bytes()))
    return build_cache.digest([library_versions(), repr(displays), *contents])


def _make(chapter: str, key: str, displays: dict[str, Display]) -> ChapterOutput:
    return build_cache.cached(key, lambda: import_module(f"perceptdocs.site.chapters.{chapter}").make(displays))


def _start_worker() -> None:
    def stop_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=stop_with_parent, daemon=True).start()


def compute(
    displays: dict[str, Display], report: Callable[[str], None], meanwhile: Callable[[], None] = lambda: None
) -> dict[str, ChapterOutput]:
    """Each chapter's output, by its name. `meanwhile` runs beside the workers, if any are needed."""
    inputs = _inputs_digest(displays)
    keys = {chapter: build_cache.digest([chapter, inputs]) for chapter in CHAPTERS}
    outputs = {chapter: found for chapter, key in keys.items() if (found := build_cache.load(key))}
    report(f"Figures: {len(outputs)} of {len(CHAPTERS)} chapters are cached")
    if missing := [chapter for chapter in CHAPTERS if chapter not in outputs]:
        workers = min(_MAX_WORKERS, os.cpu_count() or 1, len(missing))
        # One thread each: the workers already fill the cores.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker) as pool:
            jobs = {pool.submit(_make, chapter, keys[chapter], displays): chapter for chapter in missing}
            try:
                meanwhile()
                for job in as_completed(jobs):
                    outputs[jobs[job]] = job.result()
                    report(f"  [{len(outputs)}/{len(CHAPTERS)}] {jobs[job]}")
            finally:
                pool.shutdown(cancel_futures=True)
        build_cache.prune()
    return {chapter: outputs[chapter] for chapter in CHAPTERS}
