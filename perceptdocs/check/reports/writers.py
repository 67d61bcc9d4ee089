"""Results as text, GitHub annotations and HTML. A chart's own text stays text in each."""

import base64
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from perceptdocs.check.report_types import ChartReport, Finding
from perceptdocs.check.result import Result
from perceptdocs.rules.viewing import Viewing
from perceptdocs.rules.wording import distance, down, listed, printable


def counts(results: Sequence[Result]) -> Counter[str]:
    found = Counter(str(finding["severity"]) for result in results for finding in result.report["findings"])
    return found + Counter("unread" for result in results if result.report["error"])


def _plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def summary(results: Sequence[Result], viewing: Viewing) -> str:
    found = counts(results)
    unread = f"; {found['unread']} could not be checked" if found["unread"] else ""
    return printable(
        f"{_plural(found['error'], 'error')} and {_plural(found['warning'], 'warning')} "
        f"in {_plural(len(results), 'chart')}{unread} "
        f"({viewing.display.id}, {distance(viewing.distance_cm)}, readers up to {viewing.age:g})."
    )


def subject(finding: Finding) -> str:
    return finding["element"] + (f" ({finding['count']:,})" if finding["count"] > 1 else "")


def asides(chart: ChartReport) -> list[str]:
    """What is neither a failure nor a pass."""
    doubts: dict[str, list[str]] = {}
    for finding in chart["findings"]:
        if finding["outcome"] == "cannot-tell":
            doubts.setdefault(finding["message"], []).append(finding["rule"])
    wcag = [
        f"WCAG 1.4.11 is {'met' if grid['met'] else 'not met'} by the gridlines ({down(grid['ratio'], 2)}:1). "
        f"It asks for {grid['required']}:1 where they are needed to read values."
        for finding in chart["findings"]
        if (grid := finding.get("wcag"))
    ]
    cannot_tell = [f"Cannot tell {listed(names, 8)}: {reason}" for reason, names in doubts.items()]
    return list(dict.fromkeys([*cannot_tell, *wcag, *chart["notes"]]))


def _explanation(finding: Finding) -> str:
    beyond = " (Extrapolated beyond the studies.)" if finding["extrapolated"] else ""
    return f"{finding['message']} Affects {finding['affects']}.{beyond}"


def text_report(results: Sequence[Result], viewing: Viewing) -> str:
    def wrapped(text: str, indent: int) -> str:
        pad = " " * indent
        return textwrap.fill(
            printable(text),
            86,
            initial_indent=pad,
            subsequent_indent=pad,
            break_long_words=False,
            break_on_hyphens=False,
        )

    lines = []
    for chart in (result.report for result in results if not result.report["error"]):
        failures = [finding for finding in chart["findings"] if finding["severity"]]
        lines.append(printable(chart["path"]) + ("" if failures else ": no errors or warnings"))
        for finding in failures:
            lines.append(printable(f"  {finding['severity']:<7} {finding['rule']}: {subject(finding)}"))
            lines += [
                wrapped(text, 10)
                for text in (_explanation(finding), f"Fix: {finding['fix']} See {finding['help_url']}")
            ]
        lines += [*("  note    " + wrapped(text, 10).lstrip() for text in asides(chart)), ""]
    return "\n".join([*lines, summary(results, viewing)]) + "\n"


def github_report(results: Sequence[Result], viewing: Viewing) -> str:
    def command(level: str, path: str, title: str, message: str) -> str:
        def escaped(text: str, special: str = "%") -> str:
            return "".join(f"%{ord(char):02X}" if char in special else char for char in printable(text))

        return f"::{level} file={escaped(path, '%:,')},title={escaped(title, '%:,')}::{escaped(message)}\n"

    def commands(chart: ChartReport) -> Iterator[str]:
        if chart["error"]:
            yield command("error", chart["path"], "not checked", chart["error"])
        for finding in chart["findings"]:
            if finding["severity"]:
                message = f"{subject(finding)}: {_explanation(finding)} Fix: {finding['fix']} See {finding['help_url']}"
                yield command(finding["severity"], chart["path"], finding["rule"], message)
        if notes := asides(chart):
            yield command("notice", chart["path"], "notes", " ".join(notes))

    return "".join(line for result in results for line in commands(result.report)) + summary(results, viewing) + "\n"


def html_report(results: Sequence[Result], viewing: Viewing) -> str:
    import jinja2

    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters["png"] = lambda content: "data:image/png;base64," + base64.b64encode(content).decode()
    template = environment.from_string(Path(__file__).with_name("report.html").read_text(encoding="utf-8"))
    return template.render(
        results=results, summary=summary(results, viewing), subject=subject, asides=asides, explanation=_explanation
    )
