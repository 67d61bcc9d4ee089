"""What checking one chart gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from perceptdocs.check.options import Options, Source
from perceptdocs.check.report_types import ChartReport


@dataclass
class Result:
    """The public report, and what the other reports and --fix need besides. Lists follow the findings."""

    report: ChartReport
    options: Options
    size: tuple[float, float] = (0, 0)
    data_files: list[Path] = field(default_factory=list)
    boxes: list[list[tuple[float, float, float, float]]] = field(default_factory=list)
    remedies: list[tuple[str, Any, list[str]] | None] = field(default_factory=list)
    """What to change, to what, and in which Vega marks."""
    views: dict[str, bytes] = field(default_factory=dict)
    unjudged: str | None = None
    """Why no rule, ignored or not, could judge a chart that was read."""
    named: bool = False
    """The user gave this very file, not a folder that holds it."""

    @property
    def has_verdict(self) -> bool:
        return any(finding["outcome"] in ("pass", "fail") for finding in self.report["findings"])

    @property
    def refusal(self) -> str | None:
        """Why this file makes the command exit with 2. A folder may hold logos and icons, so those do not."""
        if self.named and self.unjudged:
            return f"{self.report['path']}: nothing could be judged. {self.unjudged}"
        return self.report["error"]


def share_setup(results: Sequence[Result]) -> bool:
    return all(result.options.viewing == results[0].options.viewing for result in results)


def failed(source: Source, options: Options, cause: str) -> Result:
    named = cause if cause.startswith(source.name) else f"{source.name}: {cause}"
    return Result({"path": source.name, "error": named, "notes": [], "findings": []}, options)
