"""The edits that are planted in real charts: which charts can carry each, and what a right report then says."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from benchmarks.accuracy.command import failures
from benchmarks.accuracy.visanatomy import LabeledChart
from perceptdocs.checker.model.report_types import Finding

_TYPES_WITH_SERIES = re.compile("LineGraph|Scatterplot|Stacked|Grouped|Pie|Donut|StreamGraph|Radar|Bubble|Parallel")
# In a stack or a pie, its neighbours would still outline a white series.
_TYPES_WITH_LONE_MARKS = re.compile("LineGraph|Scatterplot|Grouped|Bubble|DotPlot")
_FEWEST_LABELS, _FEWEST_GRIDLINES = 4, 3
_TINY_RANGE_CSS_PX = (3.5, 6.5)  # around the 5.5 px that plant.js sets; a picture's sizes are estimates


class PlantedCase(NamedTuple):
    suits: Callable[[LabeledChart], bool]
    is_right: Callable[[Sequence[Finding]], bool]


def _has_labels(chart: LabeledChart) -> bool:
    return len(chart.nodes["axis_labels"]) >= _FEWEST_LABELS


def _has_grid(chart: LabeledChart) -> bool:
    return len(chart.nodes["grid"]) >= _FEWEST_GRIDLINES


def _has_series(chart: LabeledChart) -> bool:
    return bool(chart.nodes["legend_marks"] and _TYPES_WITH_SERIES.search(chart.name))


def _has_lone_series(chart: LabeledChart) -> bool:
    return bool(chart.nodes["legend_marks"] and _TYPES_WITH_LONE_MARKS.search(chart.name))


def _errors(findings: Sequence[Finding], rule: str) -> list[Finding]:
    return [finding for finding in failures(findings, rule) if finding["severity"] == "error"]


def _outcomes(findings: Sequence[Finding], rule: str) -> set[str]:
    return {finding["outcome"] for finding in findings if finding["rule"] == rule}


def _finds_tiny_text(findings: Sequence[Finding]) -> bool:
    least, most = _TINY_RANGE_CSS_PX
    sizes = (error["measured"] for error in _errors(findings, "text-legible") if error["unit"] == "CSS px")
    return any(size is not None and least < size < most for size in sizes)


def _finds_pale_text(findings: Sequence[Finding]) -> bool:
    return any(error["unit"] == "contrast ratio" for error in _errors(findings, "text-legible"))


def _accepts_colors(findings: Sequence[Finding]) -> bool:
    is_judged = bool(_outcomes(findings, "color-distinct") & {"pass", "fail"})
    return is_judged and not _errors(findings, "color-distinct") and not _errors(findings, "detail-visible")


# plant.js has an edit under each of these names.
CASES = {
    "tiny-labels": PlantedCase(_has_labels, _finds_tiny_text),
    "pale-labels": PlantedCase(_has_labels, _finds_pale_text),
    "heavy-grid": PlantedCase(_has_grid, lambda findings: bool(failures(findings, "grid-strength"))),
    "twin-colors": PlantedCase(_has_series, lambda findings: bool(_errors(findings, "color-distinct"))),
    "faint-series": PlantedCase(_has_lone_series, lambda findings: bool(failures(findings, "detail-visible"))),
    # The controls must be judged, and found sound.
    "good-grid": PlantedCase(_has_grid, lambda findings: _outcomes(findings, "grid-strength") == {"pass"}),
    "good-colors": PlantedCase(_has_series, _accepts_colors),
}
