"""How much of each series other things hide. Geometry finds what may be hidden, and only that is rendered."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from perceptdocs.checker.model.geometry import Box, around, grown, touches
from perceptdocs.checker.model.scene import DrawnSeries, Element, Overlap, Scene, direction, is_gray
from perceptdocs.checker.recognize.visibility.confirming import Suspect, hidden_shares
from perceptdocs.checker.recognize.visibility.covering import covering, within
from perceptdocs.checker.recognize.visibility.overlays import Overlay, overlays_of
from perceptdocs.checker.recognize.visibility.probing import Prober
from perceptdocs.checker.recognize.visibility.renderings import Renderings
from perceptdocs.checker.recognize.visibility.series import series_of
from perceptdocs.checker.recognize.visibility.spots import are_bars, spots_of
from perceptdocs.data.catalog import value

_SPOTS, _FEWEST_SPOTS, _SPOTS_IN_CHART = 200, 40, 3000  # on one series: the first tells a share to about 4 in 100
_PALEST_INK = 0.35  # in RGB: a darker grey is a series' colour, and a paler one is context
_MOST_TURNS = 0.1  # of its points: a series that is interrupted more often is drawn in turns with the others
_SOLID = 0.95  # a more opaque shape hides no more, and an opacity of 1 has no logarithm
_SPARE_COVERS = 4  # times what would hide a probe is rendered over it, as a marker may not fill its disc
_HIDDEN_BY = {"point": ("point", "line", "area"), "line": ("point", "line", "area"), "area": ("area",)}


def find_overlaps(scene: Scene, renderings: Renderings) -> list[Overlap]:
    """The series of which enough is hidden to matter."""
    marks = [element for layer in scene.data("point", "line", "area") for element in layer.elements]
    if not (marks := [mark for mark in (*marks, *filter(_is_hidden_mark, scene.left_out)) if mark.paint]):
        return []
    shown = sorted((element for layer in scene.layers for element in layer.elements), key=lambda e: e.index)
    overlays = overlays_of(shown, min(mark.index for mark in marks))
    laid_over = {element for overlay in overlays for element in (overlay.frame, *overlay.held)}
    legend = [element for element in shown if element.role == "legend"]
    found = series_of([mark for mark in marks if mark not in laid_over], legend, renderings.page)
    finder = _Finder(
        renderings,
        {element.index for element in shown if element.role == "background" and element not in laid_over},
        min(max(_SPOTS_IN_CHART // max(len(found), 1), _FEWEST_SPOTS), _SPOTS),
        {series: around([mark.box for mark in series.marks]) for series in found},
    )
    parts: dict[Hashable, list[DrawnSeries]] = defaultdict(list)
    for series in (series for series in found if series.color):
        parts[_identity(series), series.plot].append(series)
    buried = [overlap for kinds in parts.values() if (overlap := finder.buried(kinds))]
    overlaid = [overlap for series in found for overlay in overlays if (overlap := finder.under(overlay, series))]
    return [*overlaid, *(overlap for overlap in buried if _is_lost_or_usual(overlap, buried, found))]


@dataclass
class _Finder:
    renderings: Renderings
    backgrounds: set[int]
    spot_count: int
    spans: dict[DrawnSeries, Box]

    def under(self, overlay: Overlay, series: DrawnSeries) -> Overlap | None:
        if not any(touches(box, self.spans[series]) for box in overlay.boxes) or _is_backdrop(series):
            return None
        words = [element for element in overlay.held if element.kind == "text"]
        if overlay.kind == "label" and any(word.paint and word.paint[:3] == series.color for word in words):
            return None  # a label in a series' own colour names it
        spots, top = spots_of(series.marks, self.spot_count), overlay.frame or overlay.held[-1]
        is_under = np.zeros(spots.probes.shape[:2], dtype=bool)
        is_under.flat[within(np.array(overlay.boxes), spots.probes.reshape(-1, 2))[1]] = True
        # The hidden part of a level or upright line can be guessed.
        is_spared = (m.index > top.index or (m.kind == "line" and direction(m)) for m in series.marks)
        is_under[np.fromiter(map(bool, is_spared), bool)[spots.owners]] = False
        suspect, least = Suspect(series, spots, is_under), value(f"data-clear.{overlay.kind}_share")
        share, lost = suspect.share, 0.0
        if overlay.frame and share >= least:
            limits = value("data-clear.faded_through"), value("data-clear.lost_through")
            share, lost = hidden_shares(self.renderings, suspect, self.backgrounds, {top.index}, *limits)
        first_words = words[0].text if words else ""
        return Overlap(series, share, overlay.kind, first_words, lost < share / 2) if share >= least else None

    def buried(self, kinds: list[DrawnSeries]) -> Overlap | None:
        """A series shows as long as any kind of its marks does: its line, its markers or its band."""
        suspects, overlaps = [], []
        for series in kinds:
            if not (found := self._suspect(series)):
                return None
            suspects.append(found)
        for suspect, covers, top in suspects:
            limit = value("data-clear.lost_through")
            (share,) = hidden_shares(self.renderings, suspect, self.backgrounds, covers, limit)
            if share < _least_buried(suspect.series):
                return None
            overlaps.append(Overlap(suspect.series, share, top))
        return min(overlaps, key=lambda overlap: overlap.share)

    def _suspect(self, series: DrawnSeries) -> tuple[Suspect, set[int], DrawnSeries] | None:
        """For a series that geometry takes to be buried: the items to render over it, and its main cover."""
        if not (others := self._later(series)) or not _may_be_buried(series):
            return None
        spots = spots_of(series.marks, self.spot_count)
        places, probes = spots.probes.reshape(-1, 2), spots.probes.shape[1]
        depths = np.repeat([series.marks[number].index for number in spots.owners], probes)
        parts, weights = [], Counter[DrawnSeries]()
        for other in others if len(places) else ():
            shape, place = covering(other.marks, places)
            indices = np.array([mark.index for mark in other.marks])[shape]
            if (is_above := indices > depths[place]).any():
                densities = np.array([*map(_density, other.marks)])[shape]
                parts.append((indices[is_above], place[is_above], densities[is_above]))
                weights[other] = int(np.count_nonzero(np.bincount(place[is_above])))
        if not parts:
            return None
        indices, place, densities = map(np.concatenate, zip(*parts, strict=True))
        hiding = -math.log(value("data-clear.lost_through"))
        suspect = Suspect(series, spots, (np.bincount(place, densities, len(places)) > hiding).reshape(-1, probes))
        if are_bars(series.marks):  # a bar that shows at one end may start under another, as in a bullet chart
            suspect.is_under[np.isin(spots.owners, np.delete(spots.owners, suspect.covered))] = False
        ((top, _),) = weights.most_common(1)
        if suspect.share < _least_buried(series) or (series.name is None and _is_redrawn(series, top)):
            return None
        # In a deep pile, the first few shapes over each probe are enough.
        order = (tried := np.flatnonzero(np.isin(place // probes, suspect.tried)))[place[tried].argsort(kind="stable")]
        before = densities[order].cumsum() - densities[order]
        is_needed = before - before[place[order].searchsorted(place[order])] < _SPARE_COVERS * hiding
        return suspect, set(indices[order][is_needed].tolist()), top

    def _later(self, series: DrawnSeries) -> list[DrawnSeries]:
        """The other series that are drawn near this one, and after some of it."""
        first, kinds = min(mark.index for mark in series.marks), _HIDDEN_BY[series.marks[0].kind]
        return [
            other
            for other, span in self.spans.items()
            if other.marks[0].kind in kinds
            and _identity(other) != _identity(series)
            and touches(grown(span, other.marks[0].thickness), self.spans[series])
            and any(mark.index > first for mark in reversed(other.marks))
        ]


def _is_hidden_mark(element: Element) -> bool:
    """Whether it is data that was left out only because other things cover it."""
    if element.kind == "text" or element.reason.decided_by is not Prober.find_hidden:
        return False
    return element.claims[1].role == "data" and not (element.item.is_masked or element.doubt)


def _identity(series: DrawnSeries) -> Hashable:
    """A line and its markers are one series if they share their colour, or their entry in the legend."""
    return series.name or series.color


def _density(mark: Element) -> float:
    """How much a mark dims what is under it, on a scale on which marks add up. Dashes and patterns have gaps."""
    is_open = (mark.kind == "line" and mark.ink_share < 1) or (mark.texture and mark.texture.kind == "pattern")
    return 0 if is_open or not mark.paint else -math.log(1 - min(mark.paint[3], _SOLID))


def _is_context(series: DrawnSeries) -> bool:
    return series.color is not None and is_gray(series.color) and series.color[0] > _PALEST_INK


def _is_backdrop(series: DrawnSeries) -> bool:
    """Whether it is no data that must be read: grey context, or a shaded span, that no legend names."""
    is_span = len(series.marks) == 1 and are_bars(series.marks)
    return series.name is None and (is_span or (_is_context(series) and series.marks[0].kind == "area"))


def _least_buried(series: DrawnSeries) -> float:
    """Context is meant to lie beneath, and lines often run together for a stretch, so those count only if lost."""
    is_lenient = series.name is None or _is_context(series) or series.marks[0].kind == "line"
    return value("data-clear.lost_share" if is_lenient else "data-clear.buried_share")


def _may_be_buried(series: DrawnSeries) -> bool:
    """Without a legend's word that it is a series, a grey, a lone mark or a region may be a shadow or a map's layer."""
    marks = series.marks
    if marks[0].kind == "point":
        indices = np.sort([mark.index for mark in marks])
        if (np.diff(indices) > 2).sum() > max(_MOST_TURNS * len(marks), 2):  # a marker's edge may be an item of its own
            return False
    if series.name is not None:
        return True
    is_curve = marks[0].kind == "line" and any(len(mark.path) > 2 for mark in marks)
    is_many = len(marks) > 2 and (marks[0].kind == "point" or are_bars(marks))
    return (is_curve or is_many) and not (series.color and is_gray(series.color))


def _is_redrawn(series: DrawnSeries, top: DrawnSeries) -> bool:
    """Whether the same marks are drawn again on top, as a highlight or a hover effect does."""
    own, again = ({(round(mark.center[0]), round(mark.center[1])) for mark in each.marks} for each in (series, top))
    return 2 * len(own & again) > len(own)


def _is_lost_or_usual(overlap: Overlap, buried: list[Overlap], everything: list[DrawnSeries]) -> bool:
    """Among many plots of the same series, some are bound to overlap, as on the diagonal of a scatter plot matrix."""
    own = overlap.series.color, overlap.series.name
    plots = {series.plot for series in everything if (series.color, series.name) == own}
    is_usual = 2 * sum((other.series.color, other.series.name) == own for other in buried) >= len(plots)
    return is_usual or overlap.share >= value("data-clear.lost_share")
