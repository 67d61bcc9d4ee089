"""The largest and smallest value in the square around each pixel."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

_Kind = TypeVar("_Kind", bound=np.generic)


def largest_in(pixels: NDArray[_Kind], side: int) -> NDArray[_Kind]:
    return _over_squares(np.maximum, pixels, side)


def smallest_in(pixels: NDArray[_Kind], side: int) -> NDArray[_Kind]:
    return _over_squares(np.minimum, pixels, side)


def _over_squares(pick: np.ufunc, pixels: NDArray[_Kind], side: int) -> NDArray[_Kind]:
    """The side is odd. Each step doubles the stretch that a value stands for."""
    if pixels.ndim == 3:
        return np.stack([_over_squares(pick, plane, side) for plane in pixels.transpose(2, 0, 1)]).transpose(1, 2, 0)
    found = np.pad(pixels, side // 2, mode="edge")
    covered = 1
    while step := min(covered, side - covered):
        found = pick(found[:-step], found[step:])
        found = pick(found[:, :-step], found[:, step:])
        covered += step
    return found
