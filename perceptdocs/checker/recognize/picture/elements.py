"""Makes a scene's elements of what was found in the pixels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.drawing import Group, Item, Kind, Origin, Scale
from perceptdocs.checker.model.geometry import Box, around, grown, overlap, scaled, sides_of, touches
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim, Element, Layer, Scene
from perceptdocs.checker.recognize.panel_names import place_names
from perceptdocs.checker.recognize.picture.backgrounds import Background, find_backgrounds
from perceptdocs.checker.recognize.picture.belief import Belief
from perceptdocs.checker.recognize.picture.blobs import mask_of
from perceptdocs.checker.recognize.picture.grids import Ruled, RulingStyle
from perceptdocs.checker.recognize.picture.ink import FAINT_LEVELS, Estimate, as_rgb
from perceptdocs.checker.recognize.picture.keys import Legend
from perceptdocs.checker.recognize.picture.labels import CAPITAL_EM, Label
from perceptdocs.checker.recognize.picture.marks import TracedMark
from perceptdocs.checker.recognize.picture.plots import find_plots, plot_at
from perceptdocs.checker.recognize.picture.rulings import ruling_of
from perceptdocs.checker.recognize.picture.scales import coded_series, lone_scale, shared_scale
from perceptdocs.checker.recognize.picture.scopes import Scope, scopes_of
from perceptdocs.checker.recognize.picture.series import Series
from perceptdocs.checker.recognize.picture.word_shapes import Word, word_of

_THICKNESS_LEEWAY = 1.4  # times the measured size, as smoothing and crossings eat into a mark
_SAME_THING = 0.5  # of its pixels: a shape that shares more with another is that one
_FEWEST_SURE_LINES = 4  # three like lines may be the borders of boxes
_LABEL_REACH = 4  # times its size: a word that is further from every plot belongs to the whole figure
_NAMES = {"point": "points", "line": "lines", "area": "filled shapes"}
_WORD = Reason("It is made of thin strokes that stand on one baseline, with room around them.", word_of)
_RULING = Reason("It is a long, thin, level or upright run of one ink.", ruling_of)
_PANEL = Reason("It is one of several patches with axes, a frame or a ground of their own.", find_plots)
_BACKGROUND = Reason("It is a broad patch of one colour.", find_backgrounds)


class Found(NamedTuple):
    """All that was made out in a picture, in the pixels that it was traced at."""

    shape: tuple[int, ...]
    ruled: Ruled
    beliefs: dict[Word, Belief]
    labels: list[Label]
    backgrounds: list[Background]
    series: list[Series]
    """Every colour, even one with no data."""
    data: dict[Series, Claim]
    legends: list[Legend]
    panels: Sequence[Box] = ()
    """Empty for a picture of one plot."""
    is_noisy: bool = False


@dataclass
class Builder:
    scene: Scene
    found: Found
    shrinkage: float
    """The picture's own pixels for each one that was traced."""
    at_best: bool = False
    """Whether each estimate is taken at its most favourable."""

    def add_layers(self) -> None:
        plots = [self._placed(plot) for plot in self.found.panels]
        self.scene.panels = [Panel(name, plot, _PANEL) for name, plot in zip(place_names(plots), plots, strict=True)]
        texts, gridlines = Layer("texts", "data", "text"), Layer("gridlines", "grid", "line")
        for word, belief, size, leeway, ink in self.found.labels:
            if belief.is_sure or not self.at_best:
                self.scene.add(self._text(word, belief.claim, ink, size * (leeway if self.at_best else 1)), texts)
        for grid in self.found.ruled.grids:
            if not self.at_best or self._is_sure(grid):
                self._add(self._lines(grid, grid.claim), gridlines)
        for scope in scopes_of(list(self.found.data), self.found.legends, self.found.panels):
            self._add_series(scope)
        for line in self.found.ruled.references if self.found.data else ():
            self._add(self._lines(line, line.claim), Layer(_NAMES["line"], "data", "line", lone_scale()))

    def left_out(self) -> list[Element]:
        """The elements of all that was made out and is not judged."""
        found = self.found
        elements = [self._background(background) for background in found.backgrounds]
        elements += [line for style in found.ruled.others for line in self._lines(style, style.claim)]
        why = "It may be a threshold, but no other data was found, and alone it would pass for all the data."
        for style in () if found.data else found.ruled.references:
            elements += self._lines(style, Claim("left-out", Reason(why, Builder.add_layers)))
        # A shape that was not taken for text was looked at again as marks. It is shown as one or the other.
        keys = [mark for series in found.series for mark, claim in series.aside.items() if claim.role == "legend"]
        is_mark = mask_of(found.shape, (m.pixels for m in (*keys, *(m for s in found.data for m in s.marks))))
        doubted = (word for word, belief in found.beliefs.items() if belief.claim.role == "left-out")
        words = [word for word in doubted if is_mark[word.pixels].mean() <= _SAME_THING]
        elements += [self._text(w, found.beliefs[w].claim, w.ink, w.height / CAPITAL_EM) for w in words]
        is_word = mask_of(found.shape, (word.pixels for word in words))
        return elements + [
            self._mark(mark, claim, series.ink)
            for series in found.series
            for mark, claim in series.aside.items()
            if claim.role == "legend" or is_word[mark.pixels].mean() <= _SAME_THING
        ]

    def _is_sure(self, grid: RulingStyle) -> bool:
        """A few lines, lines with no data on them, and what compression left of lines may all be something else."""
        plot = around([line.box for line in grid.lines])
        has_data = any(touches(mark.box, plot) for series in self.found.data for mark in series.marks)
        is_blurred = self.found.is_noisy and np.abs(grid.ink.step).max() < FAINT_LEVELS
        return has_data and len(grid.lines) >= _FEWEST_SURE_LINES and not is_blurred

    def _add(self, elements: list[Element], layer: Layer) -> None:
        for element in elements:
            self.scene.add(element, layer)

    def _add_series(self, scope: Scope) -> None:
        scale = shared_scale(scope, self.found.labels, self.found.is_noisy, self.at_best)
        coded = coded_series(scope.found, scope.named)
        # A small cell looks like a point, but is read with its neighbours.
        cells = sum(mark.area for series in coded for mark in series.marks if mark.kind == "area" or mark.is_square)
        are_cells = cells > sum(series.area for series in coded) / 2
        layers: dict[tuple[Kind, Scale], Layer] = {}
        for whole, series in scope.parts.items():
            is_tint = series.marks[0].kind == "area" and not series.is_faint
            if self.at_best and (is_tint or not series.is_exact) and not (scope.named and series in coded):
                continue  # with no key, a thin colour may be an edge, and a tint may be meant to recede
            is_palest_step = scale is not None and scale.kind == "ordered" and series.is_exact
            own = scale if scale and (series in coded or is_palest_step) else lone_scale(series in coded)
            for mark in series.marks:
                kind = "area" if own.kind == "ordered" and are_cells else mark.kind
                layer = Layer(_NAMES[kind], "data", kind, own, {"color"} if own.kind == "ordered" else set())
                element = self._mark(mark, self.found.data[whole], series.ink)
                if series.is_exact and series.outskirts.other is not None:
                    element.backdrop = as_rgb(series.outskirts.other)
                self.scene.add(element, layers.setdefault((kind, own), layer))

    def _text(self, word: Word, claim: Claim, ink: Estimate, size: float) -> Element:
        # A picture may be stretched on its page, and it is the letters' height that counts.
        across, down = self._zooms
        size *= (max(across, down) if self.at_best else across if word.turn_deg == 90 else down) / across
        return self._element("text", _WORD, claim, word.box, ink, size, size, _LABEL_REACH * size)

    def _lines(self, style: RulingStyle, claim: Claim) -> list[Element]:
        """A line that runs through several panels is one line in each."""
        elements = []
        for line in style.lines:
            pieces = [overlap(line.box, grown(plot, 1)) for plot in self.found.panels if touches(line.box, plot)]
            for box in pieces or [line.box]:
                elements.append(self._element("line", _RULING, claim, box, style.ink, sides_of(box)[1], style.width))
        for element in elements:
            element.ink_share, element.may_widen = style.share, style.may_widen
        return elements

    def _mark(self, mark: TracedMark, claim: Claim, ink: Estimate) -> Element:
        wider = _THICKNESS_LEEWAY if self.at_best else 1
        element = self._element(
            mark.kind, mark.kind_reason, claim, mark.box, ink, mark.size * wider, mark.thickness * wider
        )
        element.path = [element.box[:2], element.box[2:]] if mark.kind == "line" else ()
        return element

    def _background(self, background: Background) -> Element:
        (short, long), ink = sides_of(background.box), Estimate(background.paint.astype(float), np.zeros(3))
        return self._element(
            "area", _BACKGROUND, Claim("background", background.reason), background.box, ink, long, short
        )

    def _element(
        self,
        kind: Kind,
        why: Reason,
        claim: Claim,
        box: Box,
        ink: Estimate,
        size: float,
        thickness: float,
        reach: float = 1,
    ) -> Element:
        """`reach` is how far outside its panel it may lie."""
        (zoom, _), paint = self._zooms, (*ink.rgb(self.at_best), 1.0)
        item = Item(self._placed(box), paint, None, 0, Group(), origin=_origin(scaled(box, self.shrinkage)))
        element = Element(item, kind, why, item.box, paint, size * zoom, thickness * zoom, claims=[claim])
        element.ground = element.backdrop = as_rgb(ink.ground)
        if claim.role != "background" and (index := plot_at(box, self.found.panels, reach)) is not None:
            element.panel = self.scene.panels[index]
        return element

    @property
    def _zooms(self) -> tuple[float, float]:
        """The scene's px for each traced pixel, across and down."""
        return self.scene.width / self.found.shape[1], self.scene.height / self.found.shape[0]

    def _placed(self, box: Box) -> Box:
        across, down = self._zooms
        return box[0] * across, box[1] * down, box[2] * across, box[3] * down


def _origin(box: Box) -> Origin:
    """The first and last columns and rows of a box, counted from 0 at the top left, as picture editors do."""

    def span(low: float, high: float) -> str:
        first, last = math.floor(low), math.ceil(high) - 1
        return f"{first}–{last}" if last > first else str(first)

    return Origin(f"pixels at x {span(box[0], box[2])}, y {span(box[1], box[3])}")
