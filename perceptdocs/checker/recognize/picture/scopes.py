"""The marks whose colours a reader compares: those of one plot, or of all the plots that share a legend."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from perceptdocs.checker.model.geometry import Box, center_of, gap_to
from perceptdocs.checker.recognize.picture.keys import Legend
from perceptdocs.checker.recognize.picture.marks import TracedMark
from perceptdocs.checker.recognize.picture.plots import nearest_plot, plot_at
from perceptdocs.checker.recognize.picture.series import Series


class Scope(NamedTuple):
    parts: dict[Series, Series]
    """Each series, with a copy that has only its marks here."""
    legend: Legend | None

    @property
    def found(self) -> list[Series]:
        return list(self.parts.values())

    @property
    def named(self) -> list[Series]:
        return [self.parts[series] for series in self.legend.series if series in self.parts] if self.legend else []


def scopes_of(data: list[Series], legends: list[Legend], panels: Sequence[Box]) -> list[Scope]:
    by_panel: dict[int | None, list[tuple[Series, TracedMark]]] = defaultdict(list)
    for series in data:
        for mark in series.marks:
            by_panel[plot_at(mark.box, panels)].append((series, mark))
    scopes: dict[Legend | int | None, Scope] = {}
    for panel, marks in by_panel.items():
        own = [legend for legend in legends if nearest_plot(legend.box, panels) == panel]
        shown = {series for series, _ in marks}
        shared = (legend for legend in legends if panel is not None or plot_at(legend.box, panels) is None)
        usable = own or [legend for legend in shared if shown & {*legend.series}]
        for series, mark in marks:
            legend = _legend_for(series, mark, usable)
            parts = scopes.setdefault(legend or panel, Scope({}, legend)).parts
            if series not in parts:
                parts[series] = replace(series, marks=[])
            parts[series].marks.append(mark)
    return list(scopes.values())


def _legend_for(series: Series, mark: TracedMark, legends: list[Legend]) -> Legend | None:
    """The nearest legend that names a mark's colour, or else the nearest of all."""
    naming = [legend for legend in legends if series in legend.series]
    return min(naming or legends, key=lambda legend: gap_to(center_of(mark.box), legend.box), default=None)
