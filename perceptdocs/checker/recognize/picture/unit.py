"""How many of a picture's pixels make the px that its chart would have at the usual size.

It comes from the pixels alone, so an export at twice the scale has twice the unit, however wide it is shown.
"""

import math
from statistics import median

from perceptdocs.checker.recognize.picture.grids import Ruled
from perceptdocs.checker.recognize.picture.labels import Label
from perceptdocs.checker.recognize.unit import USUAL_SIDE_PX, USUAL_STROKE_PX, USUAL_TEXT_PX


def pixels_per_px(shape: tuple[int, ...], labels: list[Label], ruled: Ruled) -> float:
    """Any one witness may be the very fault that is looked for, such as a heavy grid, so the middle one decides."""
    witnesses = [math.sqrt(shape[0] * shape[1]) / USUAL_SIDE_PX]
    if sizes := [label.size for label in labels if label.belief.is_sure]:
        witnesses.append(median(sizes) / USUAL_TEXT_PX)
    if widths := [line.width for style in (*ruled.grids, *ruled.others) for line in style.lines]:
        witnesses.append(min(widths) / USUAL_STROKE_PX)
    # Smoothing widens every stroke to a pixel, so a smaller unit would take thin lines for areas.
    return max(1, math.exp(median(map(math.log, witnesses))))
