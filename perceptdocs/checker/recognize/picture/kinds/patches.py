"""The patches of a picture: stretches of one colour, or of a smooth gradient, that edges enclose."""

import numpy as np

from perceptdocs.checker.recognize.picture.ink import Levels, furthest
from perceptdocs.checker.recognize.picture.runs import Runs, counted_from, patches_of, runs_of
from perceptdocs.models.arrays import Mask, Whole


def steps_of(rgb: Levels) -> tuple[Levels, Levels]:
    """How far each pixel's colour is from that of the next to the right, and of the next below."""
    across, down = np.zeros((2, *rgb.shape[:2]), dtype=np.int16)
    across[:, :-1], down[:-1] = furthest(rgb[:, 1:] - rgb[:, :-1]), furthest(rgb[1:] - rgb[:-1])
    return across, down


def painted(runs: Runs, is_chosen: Mask, shape: tuple[int, ...]) -> Mask:
    """A mask of the chosen runs."""
    mask = np.zeros(shape[:2], dtype=bool)
    mask.flat[counted_from((runs.rows * shape[1] + runs.starts)[is_chosen], runs.lengths[is_chosen])] = True
    return mask


class PatchSet:
    """The connected parts of a mask. Each array has an entry for each of them."""

    def __init__(self, mask: Mask, joins_corners: bool = False) -> None:
        self.shape, self.runs = mask.shape, runs_of(mask)
        firsts, self.owners = np.unique(patches_of(self.runs, joins_corners), return_inverse=True)
        self.count = len(firsts)
        self.tops = self.runs.rows[firsts]
        self.lefts = -self.largest(-self.runs.starts)
        self.rights, self.bottoms = self.largest(self.runs.ends), self.largest(self.runs.rows) + 1
        self.widths, self.heights = self.rights - self.lefts, self.bottoms - self.tops
        self.areas = self.summed(self.runs.lengths)
        self.fills = self.areas / (self.widths * self.heights)
        """How much of its box each covers."""

    @property
    def boxes(self) -> Whole:
        return np.column_stack([self.lefts, self.tops, self.rights, self.bottoms])

    def largest(self, per_run: Whole) -> Whole:
        found = np.full(self.count, np.iinfo(np.intp).min)
        np.maximum.at(found, self.owners, per_run)
        return found

    def summed(self, per_run: Whole | Mask) -> Whole:
        return np.bincount(self.owners, per_run, self.count).astype(np.intp)

    def colors(self, rgb: Levels) -> Levels:
        """The mean colour of each, from the middles of its runs."""
        rows, starts, ends = self.runs
        middles = rgb[rows, (starts + ends) // 2]
        means = [self.summed(channel * self.runs.lengths) // self.areas for channel in middles.T]
        return np.column_stack(means).astype(np.int16)

    def mask(self, is_chosen: Mask) -> Mask:
        return painted(self.runs, is_chosen[self.owners], self.shape)


def count_unlike(values: Whole | Levels, slack: float) -> int:
    """How many of the numbers, or colours, differ by more than the slack from all that were counted before them."""
    count = 0
    while len(values):
        values, count = values[np.abs(values - values[0]).reshape(len(values), -1).max(axis=1) > slack], count + 1
    return count
