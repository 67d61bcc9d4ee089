"""A quick, coarse reading of a picture: its straight lines, its lines of text and its filled shapes."""

import math
from functools import cached_property

import numpy as np

from perceptdocs.checker.model.pixels import shrunk
from perceptdocs.checker.recognize.picture.ink import Levels, as_levels, furthest
from perceptdocs.checker.recognize.picture.kinds.patches import PatchSet, painted, steps_of
from perceptdocs.checker.recognize.picture.runs import runs_of
from perceptdocs.checker.recognize.picture.windows import largest_in
from perceptdocs.models.arrays import Bytes, Mask, Whole

PixelBox = tuple[int, int, int, int]
_LARGEST_PIXELS = 1200  # a longer picture is sketched at a half or a third, where small labels are still blots
EDGE_LEVELS = 20  # between neighbours: a gradient, a pale gridline and the ripples of compression make smaller steps
FAINT_LINE_LEVELS = 8  # a pale gridline or the side of a grey plot makes a larger step, and compression a smaller
_BLUR_PIXELS = 5  # the gaps in a blurred edge are narrower
_STRAIGHT_PIXELS, _STRAIGHT_SHARE = (
    24,
    0.07,
)  # of the long side: the strokes of letters are shorter than a straight line
_LOWEST_LETTER_PIXELS, _TALLEST_LETTER = 4, 0.08  # of the long side: between a speck, and a shape
_LETTER_FILL = 0.22  # of its box: the edges of a letter cover more, and those of a curve or a frame less
_SLIMMEST, _TALLEST_SLIM = 3, 1.7  # times its width, and the usual letter: a blot beyond both is the side of a box
_WORD_GAP = 0.6  # of the usual letter's height: the words of a line are nearer, and the labels of an axis further
_TALLEST_LINE = 2.2  # times its tallest letter: a taller run of small shapes is a cloud of markers
_WORD_ASPECT, _WORD_FILL = 1.8, 0.3  # a word is longer than a marker, and has denser edges than a piece of a curve
_NARROWEST_SHAPE_PIXELS, _SMALLEST_SHAPE = 3, 1 / 5000  # of the picture: a smaller patch is the inside of a letter
ALIGNED_PIXELS = 2  # smoothing moves an edge by no more
RECTANGLE_FILL = 0.82  # of its box: a disc fills less, and a bar with a number on it more
MOST_SHAPES = 400  # the largest so many speak for the rest
_COLOR_LEVELS = 40  # between the channels: text, and the lines of a diagram, are greyer
_GROUND_LEVELS = 14  # a patch nearer to the ground's colour is a stripe, or the inside of an outline


class Sketch:
    """Places are in the sketch's own pixels, and a box is a row of left, top, right and bottom."""

    def __init__(self, image: Bytes) -> None:
        self.image, self.shrinkage = image, math.ceil(max(image.shape[:2]) / _LARGEST_PIXELS)
        self.rgb = as_levels(shrunk(image, 1 / self.shrinkage))
        self.height, self.width = self.rgb.shape[:2]
        self.side, self.area = max(self.height, self.width), self.height * self.width
        self.steps_across, self.steps_down = steps_of(self.rgb)
        self.steps: Levels = np.maximum(self.steps_across, self.steps_down)
        self.edges: Mask = self.steps > EDGE_LEVELS

    def in_picture(self, box: Whole, inset: int = 0) -> PixelBox:
        """A box in the picture's own pixels."""
        zooms = np.divide(self.image.shape[1::-1], (self.width, self.height))
        left, top, right, bottom = np.rint((box + np.array([1, 1, -1, -1]) * inset) * np.tile(zooms, 2)).tolist()
        return int(left), int(top), int(right), int(bottom)

    @cached_property
    def straight(self) -> Mask:
        """The edges that are long level or upright lines."""
        shortest = max(_STRAIGHT_PIXELS, _STRAIGHT_SHARE * self.side)
        return _long_runs(self.edges, shortest) | _long_runs(self.edges.T, shortest).T

    @cached_property
    def strokes(self) -> Mask:
        """The other edges: those of letters, markers and curves."""
        return self.edges & ~self.straight

    @cached_property
    def blots(self) -> PatchSet:
        return PatchSet(self.strokes, joins_corners=True)

    @cached_property
    def labels(self) -> Whole:
        """The boxes of level lines of text, and of the markers that pass for one letter."""
        blots = self.blots
        is_letter = (blots.heights >= _LOWEST_LETTER_PIXELS) & (blots.heights <= _TALLEST_LETTER * self.side)
        is_letter &= (blots.fills >= _LETTER_FILL) & (blots.widths >= _NARROWEST_SHAPE_PIXELS)
        if not is_letter.any():
            return np.zeros((0, 4), dtype=np.intp)
        is_slim = blots.heights > _SLIMMEST * blots.widths
        is_letter &= ~is_slim | (blots.heights <= _TALLEST_SLIM * np.median(blots.heights[is_letter]))
        boxes, joined = blots.boxes[is_letter], np.zeros((self.height, self.width + self.side), dtype=bool)
        reaches = np.ceil(_WORD_GAP * np.minimum(blots.heights, 2 * blots.widths)[is_letter]).astype(np.intp)
        for (left, top, right, bottom), reach in zip(boxes.tolist(), reaches.tolist(), strict=True):
            inset = (bottom - top) // 4
            joined[top + inset : bottom - inset, left : right + reach] = True
        lines = PatchSet(joined)
        rows, starts, _ = lines.runs
        pitch = joined.shape[1]
        middles = (boxes[:, 1] + boxes[:, 3] - 1) // 2 * pitch + boxes[:, 0]
        owners = lines.owners[np.searchsorted(rows * pitch + starts, middles, "right") - 1]
        extents = np.column_stack([-boxes[:, :2], boxes[:, 2:], blots.heights[is_letter]])
        found = np.full((lines.count, extents.shape[1]), -self.side)
        np.maximum.at(found, owners, extents)
        found[:, :2] *= -1
        return found[found[:, 3] - found[:, 1] <= _TALLEST_LINE * found[:, 4], :4]

    @cached_property
    def words(self) -> Whole:
        """The labels that are too long for markers."""
        boxes = self.labels
        widths, heights = (boxes[:, 2:] - boxes[:, :2]).T
        boxes = boxes[widths >= _WORD_ASPECT * heights]
        words: Whole = boxes[[within(self.strokes, box).mean() >= _WORD_FILL for box in boxes]]
        return words

    @cached_property
    def worded(self) -> Mask:
        return self._mask_of(self.words)

    @cached_property
    def lettered(self) -> Mask:
        return self._mask_of(self.labels)

    def _mask_of(self, boxes: Whole) -> Mask:
        mask = np.zeros_like(self.edges)
        for box in boxes:
            within(mask, box)[:] = True
        return mask

    @cached_property
    def patches(self) -> PatchSet:
        """A blurred edge makes small steps in places, through which a shape would leak into its ground."""
        return PatchSet(~((self.steps > FAINT_LINE_LEVELS) & largest_in(self.edges, _BLUR_PIXELS)))

    @cached_property
    def colors(self) -> Levels:
        """The colour of each patch."""
        return self.patches.colors(self.rgb)

    @cached_property
    def ground(self) -> Levels:
        """The colour of the patch that is largest and reaches furthest. The last pixel is never an edge."""
        patches = self.patches
        color: Levels = self.colors[(patches.widths * patches.heights * np.sqrt(patches.areas)).argmax()]
        return color

    @cached_property
    def is_shape(self) -> Mask:
        """For each patch, whether it is a filled shape, and not a ground or a speck."""
        patches = self.patches
        is_broad = np.minimum(patches.widths, patches.heights) >= _NARROWEST_SHAPE_PIXELS
        is_broad &= patches.areas >= _SMALLEST_SHAPE * self.area
        is_rim = (patches.widths == self.width) & (patches.heights == self.height)
        found: Mask = is_broad & ~is_rim & (furthest(self.colors - self.ground) > _GROUND_LEVELS)
        return found

    @cached_property
    def rectangles(self) -> Whole:
        """The indices of the shapes that are upright rectangles, largest first."""
        found = np.flatnonzero(self.is_shape & (self.patches.fills >= RECTANGLE_FILL))
        return found[np.argsort(-self.patches.areas[found], kind="stable")[:MOST_SHAPES]]


def is_colorful(colors: Levels) -> Mask:
    red, green, blue = (colors[..., channel] for channel in range(3))
    return np.asarray(
        np.maximum(np.maximum(red, green), blue) - np.minimum(np.minimum(red, green), blue) >= _COLOR_LEVELS
    )


def within(pixels: Mask, box: Whole | PixelBox) -> Mask:
    left, top, right, bottom = box
    return pixels[max(top, 0) : max(bottom, 0), max(left, 0) : max(right, 0)]


def _long_runs(edges: Mask, shortest: float) -> Mask:
    runs = runs_of(edges)
    return painted(runs, runs.lengths >= shortest, edges.shape)
