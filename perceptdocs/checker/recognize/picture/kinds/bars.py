"""Signs of a chart that are made of rectangles or regions: bars, cells, and the parts of a map."""

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.ink import TWO_PIXELS_AROUND, furthest
from perceptdocs.checker.recognize.picture.kinds.boxes import areas_of, lie_in
from perceptdocs.checker.recognize.picture.kinds.patches import PatchSet, count_unlike
from perceptdocs.checker.recognize.picture.kinds.sketch import (
    ALIGNED_PIXELS,
    EDGE_LEVELS,
    RECTANGLE_FILL,
    Sketch,
    is_colorful,
    within,
)
from perceptdocs.checker.recognize.picture.windows import largest_in
from perceptdocs.models.arrays import Mask, Whole

_MOST_WORDED = 0.15  # of bars or cells: words cover more of buttons, boxes and highlighted lines
_FEWEST_LENGTHS = 3  # with fewer, shapes may be boxes of two sizes
_SAME_THICKNESS = 0.08  # of a bar's thickness, beyond rounding
_SHORTEST_LONGEST_BAR = 0.12  # of the picture: if all are shorter, they are buttons or the parts of an icon
_PAIR_RATIO = 1.2  # two shapes that differ less in length are a pair of boxes

_FEWEST_CELLS, _FEWEST_CELL_COLORS = 4, 4  # a table has fewer colours, for its head and its stripes
_MOST_SLANTED = 0.05  # of the edges: the corners of cells make fewer, and curves far more
_WIDEST_GUTTER = 0.02  # of the long side: the tiles of a mosaic are no further apart
_TILED, _SMALLEST_TILING = 0.7, 0.2  # of their box, cells cover the first; and of the picture, the second
_SHORTEST_DIAGONAL = 0.4  # of the picture's height: cells that span less are a pattern in a drawing
_SAME_SHADE_LEVELS = 4  # the squares of a board differ by no more

_FEWEST_REGIONS, _FEWEST_REGION_COLORS = 8, 3  # a logo has fewer
_REGION_FILL, _SMALLEST_MAP = 0.3, 0.06  # of its box, which a stroke fills less; and of the picture


def sign_of_bars(sketch: Sketch) -> Reason | None:
    boxes, colors = sketch.patches.boxes[sketch.rectangles], sketch.colors[sketch.rectangles]
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T
    for bases, thicknesses, lengths, side in (
        (boxes[:, 3], widths, heights, sketch.height),
        (boxes[:, 0], heights, widths, sketch.width),
    ):
        is_mate = np.abs(bases[:, None] - bases) <= ALIGNED_PIXELS
        is_mate &= np.abs(thicknesses[:, None] - thicknesses) <= ALIGNED_PIXELS + _SAME_THICKNESS * thicknesses
        for mates in is_mate[(is_mate.sum(axis=1) > 1) & (lengths >= _SHORTEST_LONGEST_BAR * side)]:
            longest, shortest = lengths[mates].max(), lengths[mates].min()
            is_pair = longest >= max(_PAIR_RATIO * shortest, thicknesses[mates].max() / 2)
            is_varied = count_unlike(lengths[mates], ALIGNED_PIXELS) >= _FEWEST_LENGTHS
            if (is_varied or (is_pair and is_colorful(colors[mates]).any())) and _are_bare(sketch, boxes[mates]):
                return Reason("It has bars of one thickness and several lengths, on one baseline.", sign_of_bars)
    return None


def _are_bare(sketch: Sketch, boxes: Whole) -> bool:
    return bool(sum(within(sketch.worded, box).sum() for box in boxes) <= _MOST_WORDED * areas_of(boxes).sum())


def sign_of_cells(sketch: Sketch) -> Reason | None:
    patches = sketch.patches
    # Neighbours of nearly one colour make one patch, which is no rectangle, but has only level and upright sides.
    slants = (np.minimum(sketch.steps_across, sketch.steps_down) > EDGE_LEVELS) & ~sketch.lettered
    is_square_cut = slants.sum() <= _MOST_SLANTED * (sketch.edges & ~sketch.lettered).sum()
    is_cell = sketch.is_shape & ((patches.fills >= RECTANGLE_FILL) | is_square_cut)
    if is_cell.sum() < _FEWEST_CELLS:
        return None
    box, _ = _largest_clump(patches, is_cell, int(_WIDEST_GUTTER * sketch.side) | 1)
    is_cell &= lie_in(patches.boxes, box)
    is_tiled = patches.areas[is_cell].sum() >= max(_TILED * areas_of(box), _SMALLEST_TILING * sketch.area)
    if is_cell.sum() < _FEWEST_CELLS or not is_tiled or not _are_bare(sketch, box[None]):
        return None
    colors = count_unlike(sketch.colors[is_cell], EDGE_LEVELS)
    sizes = min(count_unlike(sides[is_cell], ALIGNED_PIXELS) for sides in (patches.widths, patches.heights))
    if colors >= _FEWEST_CELL_COLORS or (colors > 1 and sizes >= _FEWEST_LENGTHS):
        return Reason("It is tiled with cells of several colours, as a heatmap or a treemap is.", sign_of_cells)
    return None


def sign_of_diagonal(sketch: Sketch) -> Reason | None:
    """The other cells of a confusion matrix are often as pale as the page."""
    boxes, colors = sketch.patches.boxes[sketch.rectangles], sketch.colors[sketch.rectangles]
    sides = boxes[:, 2:] - boxes[:, :2]
    is_next = (np.abs(boxes[:, :2] - boxes[:, None, 2:]) <= 2 * ALIGNED_PIXELS).all(axis=2)
    is_next &= (np.abs(sides[:, None] - sides) <= ALIGNED_PIXELS).all(axis=2)
    is_next &= furthest(colors[:, None] - colors) > _SAME_SHADE_LEVELS
    own = boxes[is_next.any(axis=0) | is_next.any(axis=1)]
    is_numbered = len(own) and all(within(sketch.lettered, box).any() for box in own)
    if is_numbered and np.ptp(own[:, 1::2]) >= _SHORTEST_DIAGONAL * sketch.height:
        return Reason("It has numbered cells of several shades on a diagonal, as a heatmap may.", sign_of_diagonal)
    return None


def sign_of_regions(sketch: Sketch) -> Reason | None:
    patches = sketch.patches
    is_region = sketch.is_shape & (patches.fills >= _REGION_FILL) & (patches.fills < RECTANGLE_FILL)
    if is_region.sum() < _FEWEST_REGIONS:
        return None
    box, area = _largest_clump(patches, is_region, TWO_PIXELS_AROUND)
    colors = sketch.colors[is_region & lie_in(patches.boxes, box)]
    is_large = area >= _SMALLEST_MAP * sketch.area and len(colors) >= _FEWEST_REGIONS
    if is_large and count_unlike(colors[is_colorful(colors)], EDGE_LEVELS) >= _FEWEST_REGION_COLORS:
        return Reason("It has many uneven regions side by side, in several colours, as a map does.", sign_of_regions)
    return None


def _largest_clump(patches: PatchSet, is_chosen: Mask, gap: int) -> tuple[Whole, int]:
    """The box and the area of the largest lot of these patches that no wider gap divides."""
    clumps = PatchSet(largest_in(patches.mask(is_chosen), gap))
    return clumps.boxes[clumps.areas.argmax()], int(clumps.areas.max())
