"""Array types shared by the models."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Bytes = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Whole = NDArray[np.intp]


def true_runs(mask: Mask) -> Whole:
    """A row for each stretch of a flat mask that is true: its start, and the place after its end."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
