"""What checking one chart gives."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from perceptdocs.check.options import Source
from perceptdocs.check.report_types import ChartReport


@dataclass
class Result:
    """The public report, and what the HTML report and --fix need besides. Lists follow the findings."""

    report: ChartReport
    size: tuple[float, float] = (0, 0)
    data_files: list[Path] = field(default_factory=list)
    boxes: list[list[tuple[float, float, float, float]]] = field(default_factory=list)
    remedies: list[tuple[str, Any, list[str]] | None] = field(default_factory=list)
    """What to change, to what, and in which Vega marks."""
    views: dict[str, bytes] = field(default_factory=dict)


def failed(source: Source, cause: str) -> Result:
    named = cause if cause.startswith(source.name) else f"{source.name}: {cause}"
    return Result({"path": source.name, "error": named, "notes": [], "findings": []})
