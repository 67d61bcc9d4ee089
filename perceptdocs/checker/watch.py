"""`check --watch`: the workers stay loaded, and a chart is checked again when it, or what it depends on, is saved."""

import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Protocol

from perceptdocs.checker.command import Note, checked, jobs_for, report
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.result import Result
from perceptdocs.checker.reports import wording
from perceptdocs.checker.run.sources import sources_in
from perceptdocs.data.files import Stamp, is_stream, stamp_of
from perceptdocs.errors import InputError

_PAUSE_S = 0.1
Stamps = dict[Path, Stamp]


class Settings(Protocol):
    files: set[Path]
    """The files of settings that have a say, or would if they were there."""

    def forget(self) -> None: ...


def _stamps(paths: Iterable[Path]) -> Stamps:
    return {path: stamp_of(path) for path in paths}


class Watcher:
    def __init__(
        self,
        files: Sequence[Path],
        options_for: Callable[[Path], Options],
        settings: Settings,
        style: str,
        output: Path | None,
        note: Note,
    ) -> None:
        self.files, self.options_for, self.settings = files, options_for, settings
        self.style, self.output, self.note = style, output, note
        self._results: dict[str, list[Result]] = {}
        self._data: dict[str, set[Path]] = {}
        """What each spec has ever read, since a spec whose data is broken reports none."""

    def run(self) -> None:
        """Watches until it is interrupted. Bad settings end it at the start, but later it waits for better ones."""
        if streams := list(filter(is_stream, self.files)):
            raise InputError(f"{streams[0]}: can be read only once, so it cannot go with --watch")
        seen, began = self._look(), time.time_ns()
        self._report(seen, {})
        while True:
            # A file that was first met during the check is taken as it is now, unless it was saved meanwhile.
            before = {path: stamp for path, stamp in self._beside().items() if stamp[:1] < (began,)} | seen
            self.note("Watching for changes. Ctrl+C stops.")
            seen, began = self._after_a_save(before), time.time_ns()
            try:
                self._report(seen, before)
            except (InputError, OSError) as error:
                self._results = {}
                self.note(f"perceptdocs: {error}")

    def _beside(self) -> Stamps:
        return _stamps(self.settings.files.union(*self._data.values()))

    def _look(self) -> Stamps:
        return _stamps(Path(source.name) for source in sources_in(self.files)) | self._beside()

    def _after_a_save(self, before: Stamps) -> Stamps:
        """The stamps after the next save. Two looks must agree, as a save may take several steps."""
        last = before
        while True:
            start = time.monotonic()
            if (now := self._look()) == last != before:
                return now
            last = now
            time.sleep(max(_PAUSE_S, 4 * (time.monotonic() - start)))

    def _report(self, now: Stamps, before: Stamps) -> None:
        saved = {path for path in now if now[path] != before.get(path)}
        if not saved.isdisjoint(self.settings.files):
            self.settings.forget()
        jobs = jobs_for(self.files, self.options_for, self.output, self.style)
        stale = [
            (source, options)
            for source, options in jobs
            if source.name not in self._results
            or self._results[source.name][0].options != options
            or not saved.isdisjoint({Path(source.name), *self._data[source.name]})
        ]
        for (source, _), charts in zip(stale, checked(stale, self.files, self.note) if stale else (), strict=True):
            self._results[source.name] = charts
            self._data.setdefault(source.name, set()).update(path for chart in charts for path in chart.data_files)
        everything, fresh = ([r for source, _ in some for r in self._results[source.name]] for some in (jobs, stale))
        # In a terminal, the other charts would bury the one that was saved.
        if self.output or self.style != "text" or len(fresh) == len(everything):
            report(everything, self.style, self.output, self.note)
            return
        if fresh:
            report(fresh, self.style, None, self.note)
        self.note(f"In all: {wording.summary(everything)}")
