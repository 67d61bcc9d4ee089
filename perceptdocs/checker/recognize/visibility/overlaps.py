"""How much of each series other things hide. Geometry finds what may be hidden, and only that is rendered."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from perceptdocs.checker.model.geometry import Box, around, grown, touches
from perceptdocs.checker.model.scene import Element, Overlap, Scene, Series, direction, is_gray, over
from perceptdocs.checker.recognize.visibility.covering import covering, within
from perceptdocs.checker.recognize.visibility.overlays import Overlay, overlays_of
from perceptdocs.checker.recognize.visibility.probing import Prober
from perceptdocs.checker.recognize.visibility.renderings import Renderings
from perceptdocs.checker.recognize.visibility.series import series_of
from perceptdocs.checker.recognize.visibility.spots import Spots, are_bars, spots_of
from perceptdocs.data.catalog import value

_SPOTS, _FEWEST_SPOTS, _SPOTS_IN_CHART = 200, 40, 3000  # on one series: the first tells a share to within 4 in 100
_MOST_SHOWING = 1  # of a spot's five probes: with no more, only a sliver of it shows
_LEAST_INK = 0.5  # of a mark's own step from its ground: a probe with less lies in a gap, or on a smoothed edge
_PALEST_INK = 0.35  # in RGB: a darker grey is a series' colour, and a paler one is context
_MOST_TURNS = 0.1  # of its points: a series that is interrupted more often is drawn in turns with the others
_SOLID = 0.999  # stands in for an opacity of 1, which has no logarithm
_HIDDEN_BY = {"point": ("point", "line", "area"), "line": ("point", "line", "area"), "area": ("area",)}
Flags = NDArray[np.bool_]


class _Suspect(NamedTuple):
    """A series with the probes that geometry puts under some shapes."""

    series: Series
    spots: Spots
    is_under: Flags
    shapes: list[Element]

    @property
    def covered(self) -> Flags:
        return np.asarray((~self.is_under).sum(axis=1) <= _MOST_SHOWING)


def find_overlaps(scene: Scene, renderings: Renderings, plots: Sequence[Box]) -> list[Overlap]:
    """The series of which enough is hidden to matter."""
    shown = [element for layer in scene.layers for element in layer.elements]
    marks = [element for layer in scene.data("point", "line", "area") for element in layer.elements]
    if not (marks := [mark for mark in (*marks, *filter(_is_hidden_mark, scene.left_out)) if mark.paint]):
        return []
    shown.sort(key=lambda element: element.index)
    overlays = overlays_of(shown, min(mark.index for mark in marks))
    laid_over = {element for overlay in overlays for element in (overlay.frame, *overlay.held)}
    marks = [mark for mark in marks if mark not in laid_over]
    found = series_of(marks, [element for element in shown if element.role == "legend"], renderings.page, plots)
    count = min(max(_SPOTS_IN_CHART // max(len(found), 1), _FEWEST_SPOTS), _SPOTS)
    backgrounds = {element.index for element in shown if element.role == "background" and element not in laid_over}
    finder = _Finder(
        renderings, backgrounds, count, {series: around([m.box for m in series.marks]) for series in found}
    )
    covered = [overlap for series in found for overlay in overlays if (overlap := finder.under(overlay, series))]
    buried = list(finder.buried())
    return [*covered, *(overlap for overlap in buried if _is_lost_or_usual(overlap, buried, found))]


def _is_lost_or_usual(overlap: Overlap, buried: list[Overlap], everything: list[Series]) -> bool:
    """Among many plots of the same series, some are bound to overlap, as on the diagonal of a scatter plot matrix."""
    paint = overlap.series.color
    plots = {series.plot for series in everything if series.color == paint}
    is_usual = 2 * sum(other.series.color == paint for other in buried) >= len(plots)
    return is_usual or overlap.share >= value("data-clear.lost_share")


def _is_hidden_mark(element: Element) -> bool:
    """Whether it is data that was left out only because other things cover it."""
    if element.kind == "text" or element.reason.decided_by is not Prober.find_hidden:
        return False
    return element.claims[1].role == "data" and not (element.item.is_masked or element.doubt)


def _identity(series: Series) -> Hashable:
    """A line and its markers are one series if they share their colour, or their entry in the legend."""
    return series.name or series.color


def _is_context(series: Series) -> bool:
    return series.color is not None and is_gray(series.color) and series.color[0] > _PALEST_INK


class _Finder(NamedTuple):
    renderings: Renderings
    backgrounds: set[int]
    spot_count: int
    """How many spots to try on a series."""
    spans: dict[Series, Box]

    def under(self, overlay: Overlay, series: Series) -> Overlap | None:
        if not any(touches(box, self.spans[series]) for box in overlay.boxes) or _is_backdrop(series):
            return None
        if overlay.kind == "label" and any(
            e.paint and e.paint[:3] == series.color for e in overlay.held if e.lettering
        ):
            return None  # a label in a series' own colour names it
        spots = spots_of(series.marks, self.spot_count)
        is_under = np.zeros(spots.probes.shape[:2], dtype=bool)
        is_under.flat[within(np.array(overlay.boxes), spots.probes.reshape(-1, 2))[1]] = True
        top = overlay.frame or overlay.held[-1]
        owners = [series.marks[number] for number in spots.owners]
        # The hidden part of a level or upright line can be guessed.
        is_under[[mark.index > top.index or (mark.kind == "line" and bool(direction(mark))) for mark in owners]] = False
        suspect, least = _Suspect(series, spots, is_under, [top]), value(f"data-clear.{overlay.kind}_share")
        if not len(owners) or (share := float(suspect.covered.mean())) < least:
            return None
        is_faded = True
        if overlay.frame:
            share, lost = self._shares(suspect, value("data-clear.faded_through"), value("data-clear.lost_through"))
            is_faded = lost < share / 2
        words = next(element.text for element in (*overlay.held, top) if element.kind == "text" or element is top)
        return Overlap(series, share, overlay.kind, words, is_faded) if share >= least else None

    def buried(self) -> Iterator[Overlap]:
        """A series shows as long as any kind of its marks does: its line, its markers or its band."""
        parts: dict[Hashable, list[Series]] = {}
        for series in (series for series in self.spans if series.color):
            parts.setdefault((_identity(series), series.plot), []).append(series)
        for kinds in parts.values():
            suspects = []
            for series in kinds:
                if not (found := self._suspect(series)):
                    break
                suspects.append(found)
            else:
                shares = [self._shares(suspect, value("data-clear.lost_through"))[0] for suspect, _ in suspects]
                if all(share >= _least_buried(series) for share, series in zip(shares, kinds, strict=True)):
                    share, (suspect, top) = min(zip(shares, suspects, strict=True), key=lambda pair: pair[0])
                    yield Overlap(suspect.series, share, top)

    def _suspect(self, series: Series) -> tuple[_Suspect, Series] | None:
        """The series, and the one that covers most of it, if geometry says that it is buried."""
        marks, first = series.marks, min(mark.index for mark in series.marks)
        others = [
            other
            for other, span in self.spans.items()
            if _identity(other) != _identity(series)
            and other.marks[0].kind in _HIDDEN_BY[marks[0].kind]
            and touches(grown(span, other.marks[0].thickness), self.spans[series])
            and any(mark.index > first for mark in reversed(other.marks))
        ]
        if not others or not _may_be_buried(series):
            return None
        spots = spots_of(marks, self.spot_count)
        places = spots.probes.reshape(-1, 2)
        depths = np.repeat([marks[number].index for number in spots.owners], spots.probes.shape[1])
        dimming, shapes, weights = np.zeros(len(places)), list[Element](), Counter[Series]()
        for other in others if len(places) else ():
            shape, place = covering(other.marks, places)
            is_above = np.array([mark.index for mark in other.marks])[shape] > depths[place]
            if is_above.any():
                opacities = np.array([*map(_opacity, other.marks)])[shape[is_above]]
                dimming += np.bincount(place[is_above], np.log1p(-opacities), len(places))
                shapes += [other.marks[number] for number in np.unique(shape[is_above])]
                weights[other] = len(np.unique(place[is_above]))
        is_under = (dimming < math.log(value("data-clear.lost_through"))).reshape(spots.probes.shape[:2])
        suspect = _Suspect(series, spots, is_under, shapes)
        if not shapes or suspect.covered.mean() < _least_buried(series):
            return None
        return None if series.name is None and _is_redrawn(series, shapes) else (suspect, weights.most_common(1)[0][0])

    def _shares(self, suspect: _Suspect, *most_through: float) -> list[float]:
        """The share of the spots of which less than so much gets through, in renderings with and without them."""
        covered, marks = suspect.covered, [suspect.series.marks[number] for number in suspect.spots.owners]
        marks = [mark for mark, is_covered in zip(marks, covered, strict=True) if is_covered]
        own, above = {mark.index for mark in marks}, {shape.index for shape in suspect.shapes}
        below = {index for index in self.backgrounds if index < min(own)}
        scenes = (below, below | own, below | above, below | own | above)
        bare, alone, covers, both = self.renderings.closely(scenes, suspect.spots.probes[covered])
        ink = np.linalg.norm(alone - bare, axis=2) * suspect.is_under[covered]
        best = np.arange(len(ink)), ink.argmax(axis=1)
        grounds = [(red, green, blue) for red, green, blue in bare[best].tolist()]
        steps = [math.dist(over(m.paint, ground), ground) for m, ground in zip(marks, grounds, strict=True) if m.paint]
        is_inked = ink[best] > _LEAST_INK * np.array(steps)
        through = np.linalg.norm(both - covers, axis=2)[best][is_inked] / ink[best][is_inked]
        return [int((through < most).sum()) / max(len(covered) - int((~is_inked).sum()), 1) for most in most_through]


def _opacity(mark: Element) -> float:
    """A dashed line or a pattern lets the rest through."""
    is_open = (mark.kind == "line" and mark.ink_share < 1) or (mark.texture and mark.texture.kind == "pattern")
    return 0 if is_open or not mark.paint else min(mark.paint[3], _SOLID)


def _least_buried(series: Series) -> float:
    """Context is meant to lie beneath, and lines often run together for a stretch, so those count only if lost."""
    is_lenient = series.name is None or _is_context(series) or series.marks[0].kind == "line"
    return value("data-clear.lost_share" if is_lenient else "data-clear.buried_share")


def _is_backdrop(series: Series) -> bool:
    """Whether it is no data that must be read: grey context, or a shaded span, that no legend names."""
    is_span = len(series.marks) == 1 and are_bars(series.marks)
    return series.name is None and (is_span or (_is_context(series) and series.marks[0].kind == "area"))


def _may_be_buried(series: Series) -> bool:
    """Without a legend's word that it is a series, a grey, a lone mark or a region may be a shadow or a map's layer."""
    marks = series.marks
    if marks[0].kind == "point":
        indices = np.sort([mark.index for mark in marks])
        if (np.diff(indices) > 1).sum() > max(_MOST_TURNS * len(marks), 2):
            return False
    if series.name is not None:
        return True
    is_curve = marks[0].kind == "line" and any(len(mark.path) > 2 for mark in marks)
    is_many = len(marks) > 2 and (marks[0].kind == "point" or are_bars(marks))
    return (is_curve or is_many) and not (series.color and is_gray(series.color))


def _is_redrawn(series: Series, shapes: list[Element]) -> bool:
    """Whether the same marks are drawn again on top, as a highlight or a hover effect does."""
    again = {tuple(np.round(shape.center)) for shape in shapes}
    return 2 * sum(tuple(np.round(mark.center)) in again for mark in series.marks[:_SPOTS]) > len(series.marks[:_SPOTS])
