"""How often `check` finds one known fault in a real chart, and accepts a sound edit."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.accuracy.cases import CASES
from benchmarks.accuracy.command import check, findings_of
from benchmarks.accuracy.corpus import Corpus
from benchmarks.accuracy.visanatomy import labeled_charts
from perceptdocs.errors import InputError

FORMATS = ("svg", "pdf", "png")


def score_planted(
    corpus: Corpus, command: Sequence[str], formats: Sequence[str], most: int, keep: Path | None
) -> dict[str, list[int]]:
    """By format, the right reports and all of them. A folder to `keep` that has files is scored as it is."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = keep or Path(scratch, "planted")
        if not folder.exists() or not any(folder.iterdir()):
            _fill(folder, corpus, most)
        return {ending: _score_format(command, folder.absolute(), ending) for ending in formats}


def _fill(folder: Path, corpus: Corpus, most: int) -> None:
    """The charts are moved in once all are made, so that an interrupted run leaves none to be reused."""
    from benchmarks.accuracy.planting import launched_chromium, plant  # only this needs Playwright

    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch, launched_chromium() as browser:
        plant(browser, labeled_charts(corpus), most, Path(scratch))
        for path in sorted(Path(scratch).iterdir()):
            path.rename(folder / path.name)


def _score_format(command: Sequence[str], folder: Path, ending: str) -> list[int]:
    by_case = {name: sorted(folder.glob(f"{name}.*.{ending}")) for name in CASES}
    if not (files := [path for paths in by_case.values() for path in paths]):
        raise InputError(f"{folder}: has no planted chart that ends in .{ending}")
    charts, right = check(command, files), 0
    for name, paths in by_case.items():
        missed = [
            path.stem.removeprefix(f"{name}.")
            for path in paths
            if not CASES[name].is_right(findings_of([chart for chart in charts if chart["path"] == str(path)]))
        ]
        right += len(paths) - len(missed)
        print(f"{ending} {name:13} {len(paths) - len(missed)}/{len(paths)}", *missed)
    return [right, len(files)]
