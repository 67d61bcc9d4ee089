"""`perceptdocs check`, once its options are read."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from perceptdocs.checker.api import report_of
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.result import Result
from perceptdocs.checker.model.source import Source
from perceptdocs.checker.reports import wording, writers
from perceptdocs.checker.reports.text import text_report
from perceptdocs.checker.run import head_start
from perceptdocs.checker.run.batch import FileToCheck, check_all, check_one, worker_count
from perceptdocs.checker.run.sources import file_source, sources_in, spooled
from perceptdocs.data import outputs
from perceptdocs.data.export import json_text
from perceptdocs.data.files import STDOUT, check_output, descriptor_named, is_stream, write_whole
from perceptdocs.errors import InputError
from perceptdocs.rules.wording import printable

Note = Callable[[str], None]
_PARTS_PER_LINE = 10


class ReportStyle(NamedTuple):
    write: Callable[[Sequence[Result]], str]
    endings: tuple[str, ...]
    """The endings of the files that hold such a report. An output's ending chooses the first style that has it."""


def _html_page(results: Sequence[Result]) -> str:
    if not results[0].options.show_roles:
        return writers.html_report(results)
    from perceptdocs.checker.reports.roles import roles_report

    return roles_report(results)


STYLES = {
    "text": ReportStyle(text_report, (".txt", ".log", ".out")),
    "json": ReportStyle(lambda results: json_text(report_of(results)), (".json",)),
    "github": ReportStyle(writers.github_report, (".txt", ".log", ".out")),
    "html": ReportStyle(_html_page, (".html", ".htm")),
}


def style_for(output: Path | None) -> str:
    """The style of report that an output's ending asks for."""
    ending = output.suffix.lower() if output else ""
    return next((name for name, style in STYLES.items() if ending in style.endings), "text")


def run_check(
    files: Sequence[Path],
    options_for: Callable[[Path], Options],
    style: str,
    fix: bool,
    output: Path | None,
    note: Note,
) -> int:
    """Checks the files and reports on them. Returns the exit status."""
    jobs = jobs_for(files, options_for, output, None if fix else style)
    with ExitStack() as cleanup:
        jobs = [(spooled(source, cleanup), options) for source, options in jobs]
        if fix:
            results = [_fixed(jobs, output, note)]
        else:
            results = [result for charts in checked(jobs, files, note) for result in charts]
    if fix and output:  # the spec went there, and the report must not be mixed with it
        output = Path("/dev/stderr") if descriptor_named(output, STDOUT) == STDOUT else None
    report(results, style, output, note)
    if any(result.refusal for result in results):
        return 2
    failures = ((f["severity"], result.options.strict) for result in results for f in wording.failures(result.report))
    return int(any(severity == "error" or strict for severity, strict in failures))


def jobs_for(
    files: Sequence[Path], options_for: Callable[[Path], Options], output: Path | None, style: str | None
) -> list[FileToCheck]:
    """Each file with its options. An output that a report in `style` must not replace is refused before any work."""
    sources = list(sources_in(files))
    jobs = [(source, replace(options_for(Path(source.name)), is_one_of_many=len(sources) > 1)) for source in sources]
    if output:
        check_output(output, [source.path for source, _ in jobs])
        if style:
            outputs.check_kind(output, outputs.report_kind(STYLES[style].endings))
    return jobs


def report(results: Sequence[Result], style: str, output: Path | None, note: Note) -> None:
    text = STYLES[style].write(results)
    if output:
        check_output(output, [path for result in results for path in result.data_files])
        write_whole(output, text.encode(errors="replace"))
        note(wording.summary(results))
    else:
        sys.stdout.write(text)
        sys.stdout.flush()
    if style == "github" and (summary := os.environ.get("GITHUB_STEP_SUMMARY")):
        try:
            with Path(summary).open("ab") as file:
                file.write(writers.github_summary(results, os.fstat(file.fileno()).st_size).encode())
        except OSError as error:  # such as in a container that was given the variable, but not the file
            note(f"{summary}: the step's summary cannot be written: {error.strerror}")


def checked(jobs: Sequence[FileToCheck], files: Sequence[Path], note: Note) -> list[list[Result]]:
    """The results of each job, with progress and refusals noted on the way."""

    def progress(part: Source, done: int, total: int) -> None:
        if total >= _PARTS_PER_LINE and (done % _PARTS_PER_LINE == 0 or done in (1, total)):
            note(printable(f"{part.name}: {done} of {total} {part.place.kind}s"))

    head_start.fork_workers(worker_count(jobs), [source.name for source, _ in jobs])
    named, results = {file_source(path).name for path in files}, []
    with closing(check_all(jobs, progress)) as replies:
        for (source, options), charts in zip(jobs, replies, strict=True):
            results.append(charts)
            _explain_silence(charts, source, options)
            if len(jobs) > 1:
                note(printable(f"[{len(results)}/{len(jobs)}] {source.name}"))
            for result in charts:
                result.named = source.name in named and all(chart.unjudged for chart in charts)
            for _, refusal in wording.refusals(charts):
                note(printable(f"perceptdocs: {refusal}"))
    return results


def _explain_silence(charts: list[Result], source: Source, options: Options) -> None:
    """Gives each chart that has no verdict and no error its cause."""
    silent = [chart for chart in charts if not (chart.report["error"] or chart.has_verdict or chart.unjudged)]
    # Only running the ignored rules shows whether the silence is the user's own choice.
    in_full = (
        check_one(source, replace(options, ignore=(), pictures=False, show_roles=False))
        if silent and options.ignore
        else []
    )
    for chart in silent:
        if not any(other.place == chart.place and other.has_verdict for other in in_full):
            chart.unjudged = " ".join(wording.doubts(chart.report)) or "It draws nothing that a rule covers."


def _fixed(jobs: Sequence[FileToCheck], output: Path | None, note: Note) -> Result:
    from perceptdocs.checker.repairs.fix import fix

    if output is None or len(jobs) != 1:
        raise InputError("--fix takes one Vega-Lite spec, and -o with the name for the corrected one")
    if output.suffix.lower() in STYLES["html"].endings:
        raise InputError(f"{output}: with --fix, -o names the corrected spec, and not a page; end it in .vl.json")
    ((source, options),) = jobs
    # What goes to a stream is taken to land in the working folder, which its data's addresses then start from.
    text, result, account = fix(source, Path("-") if is_stream(output) else output, options)
    _explain_silence([result], source, options)
    if cause := result.unjudged:
        raise InputError(f"{source.name}: nothing could be judged, so {output} was not written. {cause}")
    outputs.check_kind(output, outputs.SPEC)
    write_whole(output, text.encode(errors="backslashreplace"))
    note("\n".join([f"Wrote {output}.", *account]))
    return result
