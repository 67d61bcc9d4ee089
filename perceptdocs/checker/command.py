"""`perceptdocs check`, once its options are read."""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from perceptdocs.checker.api import report_of
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.result import Result
from perceptdocs.checker.model.source import Source
from perceptdocs.checker.reports import wording, writers
from perceptdocs.checker.run.batch import check_all, check_one
from perceptdocs.checker.run.sources import sources_in
from perceptdocs.data.export import json_text
from perceptdocs.data.files import check_output, write_whole
from perceptdocs.errors import InputError
from perceptdocs.rules.wording import printable

Note = Callable[[str], None]
Jobs = list[tuple[Source, Options]]
_PARTS_PER_LINE = 10


def run_check(
    files: Sequence[Path],
    options_for: Callable[[Path], Options],
    style: str,
    fix: bool,
    output: Path | None,
    note: Note,
) -> int:
    """Returns the exit status."""
    jobs = jobs_for(files, options_for, output)
    if fix:
        results = [_fixed(jobs, output, note)]
    else:
        results = [result for charts in checked(jobs, files, note) for result in charts]
    report(results, style, None if fix else output, note)
    if any(result.refusal for result in results):
        return 2
    failures = ((f["severity"], result.options.strict) for result in results for f in wording.failures(result.report))
    return int(any(severity == "error" or strict for severity, strict in failures))


def jobs_for(files: Sequence[Path], options_for: Callable[[Path], Options], output: Path | None) -> Jobs:
    jobs = [(source, options_for(Path(source.name))) for source in sources_in(files)]
    if output:
        check_output(output, [source.path for source, _ in jobs])
    return jobs


def report(results: Sequence[Result], style: str, output: Path | None, note: Note) -> None:
    styles = {"text": writers.text_report, "github": writers.github_report, "html": writers.html_report}
    text = styles[style](results) if style in styles else json_text(report_of(results))
    if output:
        check_output(output, [path for result in results for path in result.data_files])
        write_whole(output, text.encode(errors="replace"))
        note(wording.summary(results))
    else:
        sys.stdout.write(text)
        sys.stdout.flush()


def checked(jobs: Jobs, files: Sequence[Path], note: Note) -> Iterator[list[Result]]:
    """The results of each job, with progress and refusals noted on the way."""

    def progress(part: Source, done: int, total: int) -> None:
        if total >= _PARTS_PER_LINE and (done % _PARTS_PER_LINE == 0 or done in (1, total)):
            note(printable(f"{part.name}: {done} of {total} {part.place.kind}s"))

    named = set(map(str, files))
    for done, ((source, options), charts) in enumerate(
        zip(jobs, check_all(jobs, progress, owns_process=True), strict=True), 1
    ):
        _explain_silence(charts, source, options)
        if len(jobs) > 1:
            note(printable(f"[{done}/{len(jobs)}] {source.name}"))
        for result in charts:
            result.named = source.name in named and all(chart.unjudged for chart in charts)
            if result.refusal:
                note(printable(f"perceptdocs: {result.refusal}"))
        yield charts


def _explain_silence(charts: list[Result], source: Source, options: Options) -> None:
    silent = [chart for chart in charts if not (chart.report["error"] or chart.has_verdict or chart.unjudged)]
    # Only running the ignored rules shows whether the silence is the user's own choice.
    in_full = check_one(source, replace(options, ignore=(), pictures=False)) if silent and options.ignore else []
    for chart in silent:
        if not any(other.place == chart.place and other.has_verdict for other in in_full):
            chart.unjudged = " ".join(wording.doubts(chart.report)) or "It draws nothing that a rule covers."


def _fixed(jobs: Jobs, output: Path | None, note: Note) -> Result:
    from perceptdocs.checker.repairs.fix import fix

    if output is None or len(jobs) != 1:
        raise InputError("--fix takes one Vega-Lite spec, and -o with the name for the corrected one")
    ((source, options),) = jobs
    text, result, account = fix(source, output, options)
    _explain_silence([result], source, options)
    if cause := result.unjudged:
        raise InputError(f"{source.name}: nothing could be judged, so {output} was not written. {cause}")
    write_whole(output, text.encode(errors="backslashreplace"))
    note("\n".join([f"Wrote {output}.", *account]))
    return result
