"""A mask as its runs, the unbroken stretches of each row. There are far fewer of them than of pixels."""

from typing import NamedTuple

import numpy as np

from perceptdocs.checker.recognize.neighbors import groups_of
from perceptdocs.models.arrays import Mask, Whole


class Runs(NamedTuple):
    """In reading order. Each end is the column after the run's last."""

    rows: Whole
    starts: Whole
    ends: Whole

    @property
    def lengths(self) -> Whole:
        return self.ends - self.starts


def pixels_of(mask: Mask) -> tuple[Whole, Whole]:
    """The rows and columns that `np.nonzero` gives, which is several times slower in two dimensions than in one."""
    return np.divmod(np.flatnonzero(mask), mask.shape[1])


def runs_of(mask: Mask) -> Runs:
    padded = np.zeros((len(mask), mask.shape[1] + 2), dtype=bool)
    padded[:, 1:-1] = mask
    rows, columns = pixels_of(padded[:, 1:] != padded[:, :-1])
    return Runs(rows[::2], columns[::2], columns[1::2])


def counted_from(starts: Whole, lengths: Whole) -> Whole:
    """The numbers of several ranges, one range after another."""
    numbers: Whole = np.arange(lengths.sum()) + np.repeat(starts - (lengths.cumsum() - lengths), lengths)
    return numbers


def patches_of(runs: Runs, joins_corners: bool) -> Whole:
    """For each run, the index of the first run in its connected patch."""
    pitch, slack = runs.ends.max(initial=0) + 2, int(joins_corners)
    starts, ends = runs.rows * pitch + runs.starts, runs.rows * pitch + runs.ends
    first_below = np.searchsorted(ends, starts + pitch - slack, "right")
    counts = np.searchsorted(starts, ends + pitch + slack) - first_below
    return groups_of(len(starts), np.repeat(np.arange(len(starts)), counts), counted_from(first_below, counts))


def flooded(seeds: Mask, within: Mask) -> Mask:
    """All of a mask that can be reached from the seeds by level and upright steps. The seeds lie in the mask."""
    runs, sown = runs_of(within), runs_of(seeds)
    patches, width = patches_of(runs, joins_corners=False), within.shape[1]
    holders = np.searchsorted(runs.rows * width + runs.starts, sown.rows * width + sown.starts, "right") - 1
    is_dry = np.bincount(patches[holders], minlength=len(patches))[patches] == 0
    found = within.copy()
    found.flat[counted_from((runs.rows * width + runs.starts)[is_dry], runs.lengths[is_dry])] = False
    return found
