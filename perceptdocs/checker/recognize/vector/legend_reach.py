"""Which legends explain the colours of each panel."""

from collections import defaultdict

import numpy as np

from perceptdocs.checker.model.geometry import Box, around, center_of, gap_to
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.scene import Element, is_gray
from perceptdocs.checker.recognize.neighbors import groups_of
from perceptdocs.checker.recognize.vector.legends import Entry
from perceptdocs.models.color import Rgb

_ACROSS_EM, _DOWN_EM = 4, 2  # entries that lie further apart are in different legends
_FEWEST_BORROWED = 2  # a panel may have one colour of its neighbour's legend by chance


class _Legend:
    def __init__(self, entries: list[Entry], plots: dict[Panel, Box]) -> None:
        self.entries = entries
        self.colors = {paint for entry in entries for paint in entry.colors}
        self.middle = center_of(around([_box(entry) for entry in entries]))
        homes = [entry.key.panel for entry in entries if entry.key.panel]
        self.home = homes[0] if homes and not gap_to(self.middle, plots[homes[0]]) else None


def entries_by_panel(
    entries: list[Entry], marks: dict[Panel | None, list[Element]], plots: dict[Panel, Box]
) -> dict[Panel | None, list[Entry]]:
    """The entries that key each panel's marks. A legend that serves one panel alone becomes part of it."""
    if not plots or not entries:
        return dict.fromkeys(marks, entries)
    legends = [_Legend(own, plots) for own in _gathered(entries)]
    serving = {panel: _serving(panel, own, legends, plots) for panel, own in marks.items()}
    for legend in legends:
        served = [panel for panel, own in serving.items() if legend in own]
        for element in (element for entry in legend.entries for element in (entry.label, *entry.swatches)):
            element.panel = legend.home or (served[0] if len(served) == 1 else None)
    return {
        panel: [entry for legend in legends if legend in own for entry in legend.entries]
        for panel, own in serving.items()
    }


def _box(entry: Entry) -> Box:
    return around([entry.label.box, entry.key.box])


def _gathered(entries: list[Entry]) -> list[list[Entry]]:
    """Entries that lie together, or in line outside the plots, unless they are in different plots."""
    left, top, right, bottom = np.array([_box(entry) for entry in entries]).T
    em = np.array([entry.label.size for entry in entries])
    across, down = (
        np.maximum(low[:, None] - high, low - high[:, None]) for low, high in ((left, right), (top, bottom))
    )
    panels = [entry.key.panel for entry in entries]
    homes = np.array([panels.index(panel) if panel else -1 for panel in panels])
    is_outside = homes < 0
    are_near = (across < _ACROSS_EM * em) & (down < _DOWN_EM * em)
    are_near &= (homes[:, None] == homes) | is_outside[:, None] | is_outside
    found: dict[int, list[Entry]] = defaultdict(list)
    for entry, group in zip(entries, groups_of(len(entries), *np.nonzero(are_near)).tolist(), strict=True):
        found[group].append(entry)
    return list(found.values())


def _serving(
    panel: Panel | None, marks: list[Element], legends: list[_Legend], plots: dict[Panel, Box]
) -> list[_Legend]:
    """A panel's own legends; then those outside the plots that key more of its colours; or else a neighbour's."""
    paints: set[Rgb] = {paint[:3] for paint in {p for mark in marks for p in (mark.paint, mark.outline)} if paint}
    hues = {paint for paint in paints if not is_gray(paint)}
    found = [legend for legend in legends if panel and legend.home is panel]
    has_own, left = bool(found), paints.difference(*(legend.colors for legend in found))

    def rank(legend: _Legend) -> tuple[int, float]:
        return -len(legend.colors & paints), gap_to(legend.middle, plots[panel]) if panel else 0

    for legend in sorted(legends, key=rank):
        keyed = legend.colors & left
        if legend.home and panel:
            serves = not found and len(keyed) >= _FEWEST_BORROWED and hues <= keyed
        else:  # a legend of dashes or shapes is all grey, and has no colour to add
            serves = bool(keyed & hues if has_own else keyed) or (not legend.home and all(map(is_gray, legend.colors)))
        if serves:
            found.append(legend)
            left -= keyed
    return found
