"""`perceptdocs check`, once its options are read."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from perceptdocs.check.api import report_of, sources_in
from perceptdocs.check.options import Options, Source
from perceptdocs.check.reports import writers
from perceptdocs.check.result import Result
from perceptdocs.check.worker import check_all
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
    results = [_fixed(sources, output, options, note)] if fix else _checked(sources, options, note)
    if output:
        check_output(output, [path for result in results for path in result.data_files])
    styles = {"text": writers.text_report, "github": writers.github_report, "html": writers.html_report}
    text = (
        styles[style](results, options.viewing) if style in styles else json_text(report_of(results, options.viewing))
    )
    if output and not fix:
        write_whole(output, text.encode(errors="replace"))
        note(writers.summary(results, options.viewing))
    else:
        sys.stdout.write(text)
    found = writers.counts(results)
    return 2 if found["unread"] else 1 if found["error"] or (strict and found["warning"]) else 0


def _checked(sources: list[Source], options: Options, note: Note) -> list[Result]:
    results = []
    for result in check_all(sources, options):
        results.append(result)
        if len(sources) > 1:
            note(printable(f"[{len(results)}/{len(sources)}] {result.report['path']}"))
        if result.report["error"]:
            note(printable(f"perceptdocs: {result.report['error']}"))
    return results


def _fixed(sources: list[Source], output: Path | None, options: Options, note: Note) -> Result:
    from perceptdocs.check.repairs.fix import fix

    if output is None or len(sources) != 1:
        raise InputError("--fix takes one Vega-Lite spec, and -o with the name for the corrected one")
    text, result, account = fix(sources[0], output, options)
    write_whole(output, text.encode(errors="backslashreplace"))
    note("\n".join([f"Wrote {output}.", *account]))
    return result
