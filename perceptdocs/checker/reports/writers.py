"""Results as text, GitHub annotations and HTML. A chart's own text stays text in each."""

import base64
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from perceptdocs.checker.model.result import Result
from perceptdocs.checker.reports import wording
from perceptdocs.rules.wording import printable


def text_report(results: Sequence[Result]) -> str:
    def wrapped(text: str, label: str = "", indent: int = 10) -> str:
        return textwrap.fill(
            printable(text),
            86,
            initial_indent=label.ljust(indent),
            subsequent_indent=" " * indent,
            break_long_words=False,
            break_on_hyphens=False,
        )

    lines = []
    for result, title, notes in zip(results, wording.titles(results), wording.asides(results), strict=True):
        if result.report["error"]:
            continue
        failures = wording.failures(result.report)
        lines.append(printable(title) + ("" if failures else f": {wording.standing(result)}"))
        for finding in failures:
            lines += [
                printable(f"  {finding['severity']:<7} {finding['rule']}: {wording.subject(finding)}"),
                wrapped(wording.explanation(finding)),
                wrapped(f"Fix: {finding['fix']} See {finding['help_url']}"),
            ]
        lines += [*(wrapped(text, "  note") for text in notes), ""]
    if wcag := wording.wcag_note(results):
        lines += [wrapped(wcag, indent=0), ""]
    return "\n".join([*lines, wording.summary(results)]) + "\n"


def github_report(results: Sequence[Result]) -> str:
    def command(level: str, message: str, **properties: str) -> str:
        def escaped(text: str, special: str = "%") -> str:
            return "".join(f"%{ord(char):02X}" if char in special else char for char in printable(text))

        where = ",".join(f"{name}={escaped(text, '%:,')}" for name, text in properties.items())
        return f"::{level} {where}::{escaped(message)}"

    def commands(result: Result, notes: list[str]) -> Iterator[str]:
        path, place = result.report["path"], f"{str(result.place).capitalize()}: " * bool(str(result.place))
        if result.report["error"]:
            yield command("error", result.report["error"], file=path, title="not checked")
        for finding in wording.failures(result.report):
            fault = f"{place}{wording.subject(finding)}: {wording.explanation(finding)}"
            message = f"{fault} Fix: {finding['fix']} See {finding['help_url']}"
            yield command(str(finding["severity"]), message, file=path, title=finding["rule"])
        if result.unjudged:
            level = "error" if result.refusal else "notice"
            yield command(level, place + " ".join(notes), file=path, title="not judged")
        elif notes:
            yield command("notice", place + " ".join(notes), file=path, title="notes")

    lines = [line for pair in zip(results, wording.asides(results), strict=True) for line in commands(*pair)]
    if wcag := wording.wcag_note(results):
        lines.append(command("notice", wcag, title="gridlines"))
    return "\n".join([*lines, wording.summary(results)]) + "\n"


def html_report(results: Sequence[Result]) -> str:
    return html_page("report.html", results)


def html_page(template: str, results: Sequence[Result], **context: object) -> str:
    import jinja2

    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters["png"] = lambda content: "data:image/png;base64," + base64.b64encode(content).decode()
    paths = list(dict.fromkeys(result.report["path"] for result in results))
    return environment.get_template(template).render(results=results, paths=paths, wording=wording, **context)
