"""Whether a sketch is a chart: the first sign of one that it shows."""

from collections.abc import Callable

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.kinds.axes import sign_of_axes, sign_of_slanted_axes
from perceptdocs.checker.recognize.picture.kinds.bars import (
    sign_of_bars,
    sign_of_cells,
    sign_of_diagonal,
    sign_of_regions,
)
from perceptdocs.checker.recognize.picture.kinds.curves import sign_of_curve, sign_of_points
from perceptdocs.checker.recognize.picture.kinds.legends import sign_of_color_bar, sign_of_legend
from perceptdocs.checker.recognize.picture.kinds.lines import sign_of_frame, sign_of_grid, sign_of_ticks
from perceptdocs.checker.recognize.picture.kinds.sketch import Sketch
from perceptdocs.checker.recognize.picture.kinds.wedges import sign_of_wedges

_Sign = Callable[[Sketch], Reason | None]
# Icons and ornaments have stripes, curves and regions too, but fewer labels than this.
_FEWEST_LABELS: dict[_Sign, int] = {sign_of_bars: 2, sign_of_curve: 3, sign_of_regions: 4}


def firm_sign(sketch: Sketch) -> Reason | None:
    """A sign that neither a scrap of a chart nor a part of a program's window shows by chance."""
    return _first(sketch, sign_of_axes, sign_of_bars, sign_of_wedges)


def slight_sign(sketch: Sketch) -> Reason | None:
    guides = (sign_of_ticks, sign_of_frame, sign_of_grid, sign_of_color_bar, sign_of_legend, sign_of_slanted_axes)
    return _first(sketch, *guides, sign_of_points, sign_of_cells, sign_of_diagonal, sign_of_curve, sign_of_regions)


def sign_in_quarters(sketch: Sketch) -> Reason | None:
    """The panels of a large figure may be too small for a sketch of the whole."""
    if sketch.shrinkage == 1 or (sketch.strokes & sketch.worded).sum() > sketch.strokes.sum() / 2:
        return None
    quarters = (part for half in np.array_split(sketch.image, 2) for part in np.array_split(half, 2, axis=1))
    return next((reason for part in quarters if (reason := _first(Sketch(part), sign_of_axes, sign_of_bars))), None)


def sign_of_marks(sketch: Sketch) -> Reason | None:
    """A sign that does not rest on axes, which sample images have too."""
    return _first(sketch, sign_of_points, sign_of_bars, sign_of_curve)


def _first(sketch: Sketch, *signs: _Sign) -> Reason | None:
    tried = (sign for sign in signs if len(sketch.labels) >= _FEWEST_LABELS.get(sign, 0))
    return next((reason for sign in tried if (reason := sign(sketch))), None)
