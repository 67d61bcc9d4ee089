"""How many of a picture's pixels make the px that its chart would have at the usual size.

It comes from the pixels alone, so an export at twice the scale has twice the unit, however wide it is shown.
"""

import math
from statistics import median

from perceptdocs.checker.recognize.picture.grids import Ruled
from perceptdocs.checker.recognize.picture.labels import Label

# The three witnesses of a chart's scale, as they are in a usual picture.
_USUAL_TEXT_PX, _USUAL_SIDE_PX, _USUAL_RULING_PX = 12, 500, 1


def pixels_per_px(shape: tuple[int, ...], labels: list[Label], ruled: Ruled) -> float:
    """Any one witness may be the very fault that is looked for, such as a heavy grid, so the middle one decides."""
    witnesses = [math.sqrt(shape[0] * shape[1]) / _USUAL_SIDE_PX]
    if sizes := [label.size for label in labels if label.belief.is_sure]:
        witnesses.append(median(sizes) / _USUAL_TEXT_PX)
    if widths := [line.width for style in (*ruled.grids, *ruled.others) for line in style.lines]:
        witnesses.append(min(widths) / _USUAL_RULING_PX)
    # Smoothing widens every stroke to a pixel, so a smaller unit would take thin lines for areas.
    return max(1, math.exp(median(map(math.log, witnesses))))
