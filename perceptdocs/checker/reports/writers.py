"""Results as GitHub annotations and HTML. A chart's own text stays text in each."""

import base64
import html
import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from perceptdocs.checker.model.result import Result
from perceptdocs.checker.reports import wording
from perceptdocs.checker.reports.changes import failures_of, listing_of
from perceptdocs.checker.reports.digest import RANKING, Digest, first_changes
from perceptdocs.checker.reports.text import wrapped
from perceptdocs.rules.wording import printable

_LEVELS = ("error", "warning", "notice")
_SUMMARY_BYTES = 1_000_000  # GitHub drops the whole of a step's summary if it is over 1 MiB


class _Annotation(NamedTuple):
    level: str
    path: str
    title: str
    message: str
    shortfall: float = 1.0


def _annotations(results: Sequence[Result]) -> list[_Annotation]:
    """All that a run has to say, worst first, as GitHub shows only the first ten of each level."""
    found = [
        _Annotation("error", result.report["path"], "not checked", cause, math.inf)
        for result, cause in wording.refusals(results)
        if result.report["error"]
    ]
    for result, notes in zip(results, wording.asides(results), strict=True):
        path, place = result.report["path"], f"{result.part.capitalize()}: " * bool(result.part)
        for failure in failures_of([result]):
            finding = failure.finding
            beyond = " (Extrapolated beyond the studies.)" * finding["extrapolated"]
            fault = f"{place}{wording.subject(finding)}: {finding['message']} Affects {finding['affects']}.{beyond}"
            message = f"{fault} Fix: {finding['fix']} See {finding['help_url']}"
            found.append(_Annotation(str(finding["severity"]), path, finding["rule"], message, failure.shortfall))
        if result.unjudged:
            level = "error" if result.refusal else "notice"
            found.append(_Annotation(level, path, "not judged", place + " ".join(notes), math.inf))
        elif notes:
            found.append(_Annotation("notice", path, "notes", place + " ".join(notes)))
    if wcag := wording.wcag_note(results):
        found.append(_Annotation("notice", "", "gridlines", wcag))
    return sorted(found, key=lambda annotation: (_LEVELS.index(annotation.level), -annotation.shortfall))


def github_report(results: Sequence[Result]) -> str:
    def escaped(text: str, special: str = "%") -> str:
        return "".join(f"%{ord(char):02X}" if char in special else char for char in printable(text))

    def command(annotation: _Annotation) -> str:
        properties = {"file": annotation.path, "title": annotation.title}
        where = ",".join(f"{name}={escaped(text, '%:,')}" for name, text in properties.items() if text)
        return f"::{annotation.level} {where}::{escaped(annotation.message)}"

    return "\n".join([*map(command, _annotations(results)), wording.summary(results)]) + "\n"


def github_summary(results: Sequence[Result], used_bytes: int = 0) -> str:
    """Every annotation, for the summary of a step that has `used_bytes` already. Markdown leaves a `<pre>` alone."""
    entries, annotations = [html.escape(wording.summary(results))], _annotations(results)
    for shown, (level, path, title, message, _) in enumerate(annotations):
        heading = printable(f"{level:<7} {title}" + f" in {path}" * bool(path))
        entry = html.escape("\n".join([heading, *wrapped(message, indent=8)]))
        if (used_bytes := used_bytes + len(entry.encode()) + len("\n\n")) > _SUMMARY_BYTES:
            entries.append(f"A summary has no room for the other {len(annotations) - shown:,}. They are in the log.")
            break
        entries.append(entry)
    return "\n### perceptdocs check\n\n<pre>" + "\n\n".join(entries) + "</pre>\n\n"


def html_report(results: Sequence[Result]) -> str:
    from perceptdocs.checker.reports import callouts

    context = {"digest": Digest(results), "listing_of": listing_of, "ranking": RANKING, "callouts": callouts}
    return html_page("report.html", results, first_changes=first_changes, **context)


def html_page(template: str, results: Sequence[Result], **context: object) -> str:
    import jinja2

    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters["png"] = lambda content: "data:image/png;base64," + base64.b64encode(content).decode()
    paths = list(dict.fromkeys(result.report["path"] for result in results))
    return environment.get_template(template).render(results=results, paths=paths, wording=wording, **context)
