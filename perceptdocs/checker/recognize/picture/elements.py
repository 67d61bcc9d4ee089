"""Makes a scene's elements of what was found in the pixels."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.drawing import Group, Item, Kind, Origin, Scale
from perceptdocs.checker.model.geometry import Box, scaled, sides_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim, Element, Layer, Scene
from perceptdocs.checker.recognize.picture.backgrounds import Background, find_backgrounds
from perceptdocs.checker.recognize.picture.belief import Belief
from perceptdocs.checker.recognize.picture.blobs import mask_of
from perceptdocs.checker.recognize.picture.grids import Ruled, RulingStyle
from perceptdocs.checker.recognize.picture.ink import Estimate, as_rgb
from perceptdocs.checker.recognize.picture.labels import CAPITAL_EM, Label
from perceptdocs.checker.recognize.picture.marks import TracedMark
from perceptdocs.checker.recognize.picture.rulings import ruling_of
from perceptdocs.checker.recognize.picture.scales import coded_series, lone_scale, shared_scale
from perceptdocs.checker.recognize.picture.series import Series
from perceptdocs.checker.recognize.picture.word_shapes import Word, word_of

_THICKNESS_LEEWAY = 1.4  # times the measured size, as smoothing and crossings eat into a mark
_SAME_THING = 0.5  # of its pixels: a shape that shares more with another is that one
_NAMES = {"point": "points", "line": "lines", "area": "filled shapes"}
_WORD = Reason("It is made of thin strokes that stand on one baseline, with room around them.", word_of)
_RULING = Reason("It is a long, thin, level or upright run of one ink.", ruling_of)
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
    keyed: list[Series]


@dataclass
class Builder:
    scene: Scene
    found: Found
    shrinkage: float
    """The picture's own pixels for each one that was traced."""
    at_best: bool = False
    """Whether each estimate is taken at its most favourable."""

    def add_layers(self) -> None:
        texts, gridlines = Layer("texts", "data", "text"), Layer("gridlines", "grid", "line")
        for word, belief, size, leeway, ink in self.found.labels:
            if belief.is_sure or not self.at_best:
                self.scene.add(self._text(word, belief.claim, ink, size * (leeway if self.at_best else 1)), texts)
        for grid in self.found.ruled.grids:
            self._add(self._lines(grid, grid.claim), gridlines)
        self._add_series()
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
        keys = [mark for series in found.keyed for mark, claim in series.aside.items() if claim.role == "legend"]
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

    def _add(self, elements: list[Element], layer: Layer) -> None:
        for element in elements:
            self.scene.add(element, layer)

    def _add_series(self) -> None:
        data, keyed = list(self.found.data), self.found.keyed
        scale, coded = shared_scale(data, keyed, self.found.labels, self.at_best), coded_series(data, keyed)
        layers: dict[tuple[Kind, Scale], Layer] = {}
        for series, claim in self.found.data.items():
            if self.at_best and not series.is_exact and not (keyed and series in coded):
                continue  # a thin colour with no key may be a curved grid, or an edge
            own = scale if scale and series in coded else lone_scale(series in coded)
            for mark in series.marks:
                layer = Layer(_NAMES[mark.kind], "data", mark.kind, own, {"color"} if own.kind == "ordered" else set())
                self.scene.add(self._mark(mark, claim, series.ink), layers.setdefault((mark.kind, own), layer))

    def _text(self, word: Word, claim: Claim, ink: Estimate, size: float) -> Element:
        return self._element("text", _WORD, claim, word.box, ink, size, size)

    def _lines(self, style: RulingStyle, claim: Claim) -> list[Element]:
        elements = [
            self._element("line", _RULING, claim, line.box, style.ink, line.end - line.start, style.width)
            for line in style.lines
        ]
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
        self, kind: Kind, why: Reason, claim: Claim, box: Box, ink: Estimate, size: float, thickness: float
    ) -> Element:
        zoom, paint = self.scene.width / self.found.shape[1], (*ink.rgb(self.at_best), 1.0)
        item = Item(scaled(box, zoom), paint, None, 0, Group(), origin=_origin(scaled(box, self.shrinkage)))
        element = Element(item, kind, why, item.box, paint, size * zoom, thickness * zoom, claims=[claim])
        element.ground = element.backdrop = as_rgb(ink.ground)
        return element


def _origin(box: Box) -> Origin:
    """The first and last columns and rows of a box, counted from 0 at the top left, as picture editors do."""

    def span(low: float, high: float) -> str:
        first, last = math.floor(low), math.ceil(high) - 1
        return f"{first}–{last}" if last > first else str(first)

    return Origin(f"pixels at x {span(box[0], box[2])}, y {span(box[1], box[3])}")
