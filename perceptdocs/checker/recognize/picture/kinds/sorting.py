"""Sorts a picture by what it shows, before it is traced."""

from typing import Literal, NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.kinds.axes import sign_of_axes
from perceptdocs.checker.recognize.picture.kinds.cards import charts_on_cards
from perceptdocs.checker.recognize.picture.kinds.charts import firm_sign, sign_in_quarters, sign_of_marks, slight_sign
from perceptdocs.checker.recognize.picture.kinds.cutting import window_of, without
from perceptdocs.checker.recognize.picture.kinds.legends import sign_of_color_bar
from perceptdocs.checker.recognize.picture.kinds.lines import sign_of_frame
from perceptdocs.checker.recognize.picture.kinds.logos import is_logo
from perceptdocs.checker.recognize.picture.kinds.photographs import grain_of
from perceptdocs.checker.recognize.picture.kinds.sketch import Sketch
from perceptdocs.models.arrays import Bytes

_LEAST_LETTERED = 0.2  # of the strokes: fewer are in the labels of a drawing or a piece of clip art
_LEAST_WORDED = 0.3  # of the strokes: more are in the words of a flow chart, a tree or a table
_FULL_OF_WORDS = 0.25  # of the picture: with more under words, its grain is that of small, blurred letters
_MANY_WORDS = 6  # so many words are content, however much is drawn around them
_FEWEST_LABELS = 3  # fewer, with no word among them, are the parts of an icon


class Sorted(NamedTuple):
    kind: Literal["chart", "dashboard", "text", "photograph", "graphic"]
    """A graphic shows no sign of any other kind."""
    reason: Reason
    charts: tuple[tuple[Box, Reason], ...] = ()
    """Those of a dashboard, with their places as shares of its sides."""


def sort_picture(image: Bytes, is_likely_chart: bool = False) -> Sorted:
    """A picture that is likely a chart needs no sign of one, so long as it is not plainly something else."""
    grain = grain_of(image)
    if grain.fills_picture:
        return Sorted("photograph", Reason("Its colours change from place to place, and few are flat.", grain_of))
    sketch = Sketch(image)
    if grain.insets and sketch.worded.mean() < _FULL_OF_WORDS and not (grain.are_cut_out and sign_of_axes(sketch)):
        rest = Sketch(without(image, grain.insets))
        if dashboard := _as_dashboard(rest):
            return dashboard
        if reason := sign_of_color_bar(sketch) or sign_of_marks(rest) or _sign_on_gradient(image, grain.insets):
            return Sorted("chart", reason)
        return Sorted("photograph", Reason("It is photographs, with no colour bar or marks beside them.", grain_of))
    if dashboard := _as_dashboard(sketch):
        return dashboard
    if is_logo(sketch) and not (sign_of_axes(sketch) or sign_of_frame(sketch)):
        return Sorted("graphic", Reason("It has a few words in very large letters, as a logo does.", is_logo))
    if reason := firm_sign(sketch) or slight_sign(sketch) or sign_in_quarters(sketch):
        return Sorted("chart", reason)
    if grain.is_ramp or (grain.is_surface and len(sketch.labels) > _FEWEST_LABELS and sketch.words.size):
        return Sorted("chart", Reason("It is shaded in the colours of one ramp, as a heatmap is.", grain_of))
    if is_likely_chart and (sketch.strokes & sketch.worded).sum() <= _LEAST_WORDED * sketch.strokes.sum():
        return Sorted("chart", Reason("It is a notebook's picture, and neither a photograph nor words.", sort_picture))
    if _carries_words(sketch):
        return Sorted("text", Reason("It carries words, and shows no sign of a chart.", _carries_words))
    return Sorted("graphic", Reason("It is no photograph, and has few words.", sort_picture))


def _sign_on_gradient(image: Bytes, insets: tuple[Box, ...]) -> Reason | None:
    """A chart on a shaded ground passes for one photograph, but has its axes within it."""
    return sign_of_axes(Sketch(image[window_of(image, insets[0])])) if len(insets) == 1 else None


def as_dashboard(image: Bytes) -> Sorted | None:
    return _as_dashboard(Sketch(image))


def _as_dashboard(sketch: Sketch) -> Sorted | None:
    sides = np.tile(sketch.image.shape[1::-1], 2)
    charts = tuple((tuple((box / sides).tolist()), why) for box, why in charts_on_cards(sketch).items())
    reason = Reason("It is what a dashboard says around its charts.", charts_on_cards)
    return Sorted("dashboard", reason, charts) if charts else None


def _carries_words(sketch: Sketch) -> bool:
    if len(sketch.words) >= _MANY_WORDS:
        return True
    is_lettered = (sketch.strokes & sketch.lettered).sum() >= _LEAST_LETTERED * sketch.strokes.sum()
    return bool(is_lettered and (len(sketch.words) or len(sketch.labels) >= _FEWEST_LABELS))
