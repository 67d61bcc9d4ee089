"""`perceptdocs check`, once its options are read."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from perceptdocs.check.api import report_of, sources_in
from perceptdocs.check.options import Options, Source
from perceptdocs.check.reports import wording, writers
from perceptdocs.check.result import Result
from perceptdocs.check.worker import check_all, check_one
from perceptdocs.data.export import json_text
from perceptdocs.data.files import check_output, write_whole
from perceptdocs.errors import InputError
from perceptdocs.rules.wording import printable

Note = Callable[[str], None]


def run_check(
    files: Sequence[Path], options: Options, style: str, strict: bool, fix: bool, output: Path | None, note: Note
) -> int:
    """Returns the exit status."""
    sources = sources_in(files)
    if output:
        check_output(output, [source.path for source in sources])
    results = [_fixed(sources, output, options, note)] if fix else _checked(sources, files, options, note)
    if output:
        check_output(output, [path for result in results for path in result.data_files])
    styles = {"text": writers.text_report, "github": writers.github_report, "html": writers.html_report}
    text = (
        styles[style](results, options.viewing) if style in styles else json_text(report_of(results, options.viewing))
    )
    if output and not fix:
        write_whole(output, text.encode(errors="replace"))
        note(wording.summary(results, options.viewing))
    else:
        sys.stdout.write(text)
    if any(result.refusal for result in results):
        return 2
    found = wording.counts(results)
    return 1 if found["error"] or (strict and found["warning"]) else 0


def _checked(sources: list[Source], files: Sequence[Path], options: Options, note: Note) -> list[Result]:
    results, named = [], set(map(str, files))
    for source, result in zip(sources, check_all(sources, options), strict=True):
        result.named, result.unjudged = source.name in named, _why_unjudged(result, source, options)
        results.append(result)
        if len(sources) > 1:
            note(printable(f"[{len(results)}/{len(sources)}] {result.report['path']}"))
        if result.refusal:
            note(printable(f"perceptdocs: {result.refusal}"))
    return results


def _why_unjudged(result: Result, source: Source, options: Options) -> str | None:
    if result.report["error"] or result.has_verdict:
        return None
    # Only running the ignored rules shows whether the silence is the user's own choice.
    if options.ignore and check_one(source, replace(options, ignore=(), pictures=False)).has_verdict:
        return None
    return " ".join(wording.doubts(result.report)) or "It draws nothing that a rule covers."


def _fixed(sources: list[Source], output: Path | None, options: Options, note: Note) -> Result:
    from perceptdocs.check.repairs.fix import fix

    if output is None or len(sources) != 1:
        raise InputError("--fix takes one Vega-Lite spec, and -o with the name for the corrected one")
    text, result, account = fix(sources[0], output, options)
    if cause := _why_unjudged(result, sources[0], options):
        raise InputError(f"{sources[0].name}: nothing could be judged, so {output} was not written. {cause}")
    write_whole(output, text.encode(errors="backslashreplace"))
    note("\n".join([f"Wrote {output}.", *account]))
    return result
