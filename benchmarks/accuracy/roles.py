"""How often recognition gives a node of a real chart the role that people labelled it with."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from benchmarks.accuracy.corpus import Corpus
from benchmarks.accuracy.visanatomy import LabeledChart, labeled_charts
from perceptdocs.checker.model.drawing import Drawing, Origin, Role
from perceptdocs.checker.model.source import ReadOptions, Source
from perceptdocs.checker.readers.formats import read
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.checker.run.graphics import NativeGraphics
from perceptdocs.errors import InputError

ROLE_OF_LABEL: dict[str, Role] = {"grid": "grid", "marks": "data", "legend_marks": "legend"}
_WORST_LISTED = 8


class Agreement(NamedTuple):
    """One chart's nodes, for one label."""

    chart: str
    right: int
    missed: Counter[str]
    """The nodes that have the label but not the role, by what they were taken for."""
    mistaken: Counter[str]
    """The nodes that have the role but another label, by that label."""

    @property
    def labeled(self) -> int:
        return self.right + self.missed.total()

    @property
    def recognized(self) -> int:
        return self.right + self.mistaken.total()

    @property
    def wrong(self) -> int:
        return self.missed.total() + self.mistaken.total()


def score_roles(corpus: Corpus) -> dict[str, dict[str, float | None]]:
    """By label, precision and recall over all nodes, and their means over charts."""
    agreements: dict[str, list[Agreement]] = {label: [] for label in ROLE_OF_LABEL}
    for chart in labeled_charts(corpus):
        try:
            roles = _recognized_roles(chart)
        except InputError as error:
            print(f"{chart.name} is left out: it {error}")
            continue
        for label, found in agreements.items():
            found.append(_agreement(chart, label, roles))
    scores = {label: _rates(found) for label, found in agreements.items()}
    for label, found in agreements.items():
        print(f"{label}:", ", ".join(f"{name} {rate}" for name, rate in scores[label].items()))
        _print_worst(found)
    return scores


def _node_id(origin: Origin) -> str:
    return f"{origin.kind.strip('<>')}{origin.number - 1}"


def _recognized_roles(chart: LabeledChart) -> dict[str, set[str]]:
    """The roles of each node that draws something, but for <text>. A path of many lines may have several."""
    drawing = read(Source(chart.path.name, chart.path.parent, chart.path), ReadOptions(), NativeGraphics())
    if not isinstance(drawing, Drawing):
        raise InputError("is not one drawing")
    roles: dict[str, set[str]] = {_node_id(i.origin): set() for i in drawing.items if i.origin.kind != "<text>"}
    for element in (element for scene in recognize(drawing) for element in scene.elements()):
        if (node := _node_id(element.origin)) in roles:
            # Letters drawn as outlines are no mark, even where they label the data or a legend.
            roles[node].add("text" if element.kind == "text" else element.role)
    return roles


def _agreement(chart: LabeledChart, label: str, roles: dict[str, set[str]]) -> Agreement:
    """Nodes with no label at all do not count, because the labels omit some grids."""
    labels = defaultdict(set)
    for name, nodes in chart.nodes.items():
        for node in roles.keys() & nodes:
            labels[node].add(name)
    labeled = {node for node in labels if label in labels[node]}
    recognized = {node for node in labels if ROLE_OF_LABEL[label] in roles[node]}
    missed = Counter(" and ".join(sorted(roles[node])) or "nothing" for node in labeled - recognized)
    mistaken = Counter(" and ".join(sorted(labels[node])) for node in recognized - labeled)
    return Agreement(chart.name, len(labeled & recognized), missed, mistaken)


def _rates(charts: Sequence[Agreement]) -> dict[str, float | None]:
    """One scatter plot has as many marks as a hundred bar charts, hence the means over charts."""
    rates: dict[str, float | None] = {"nodes": sum(chart.labeled for chart in charts)}
    for name, totals in (("precision", [c.recognized for c in charts]), ("recall", [c.labeled for c in charts])):
        shares = [chart.right / total for chart, total in zip(charts, totals, strict=True) if total]
        rates[name] = round(sum(chart.right for chart in charts) / sum(totals), 3) if shares else None
        rates[f"{name} by chart"] = round(fmean(shares), 3) if shares else None
    return rates


def _print_worst(charts: Sequence[Agreement]) -> None:
    faulty = [chart for chart in charts if chart.wrong]
    faulty.sort(key=lambda chart: (chart.right / (chart.right + chart.wrong), -chart.wrong, chart.chart))
    for chart in faulty[:_WORST_LISTED]:
        missed = [f"{count} taken for {role}" for role, count in sorted(chart.missed.items())]
        mistaken = [f"{count} that are labelled {label}" for label, count in sorted(chart.mistaken.items())]
        print(f"  {chart.chart}: {chart.right} right,", ", ".join(missed + mistaken))
