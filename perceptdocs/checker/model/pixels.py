"""Pictures as arrays: rows of RGBA from a reader, and rows of RGB once they are on their page."""

import numpy as np
from numpy.typing import NDArray

from perceptdocs.data.catalog import design
from perceptdocs.models.arrays import Bytes, Whole
from perceptdocs.models.color import Rgb

_ROUNDING_PX = 2  # a picture that misses its shape by no more was only cut to whole pixels


def flatten(rgba: Bytes, page: Rgb) -> Bytes:
    if rgba[..., 3].min() == 255:
        return rgba[..., :3]
    alpha = rgba[..., 3:].astype(np.uint16)
    behind = np.rint(np.multiply(page, 255)).astype(np.uint16)
    return np.asarray((rgba[..., :3] * alpha + behind * (255 - alpha) + 255 // 2) // 255, dtype=np.uint8)


def shrunk(rgb: Bytes, zoom: float) -> Bytes:
    """Each new pixel is the mean of the old ones whose middles it covers. A zoom above 1 changes nothing."""
    return rgb if zoom >= 1 else _averaged(rgb, *(max(1, round(old * zoom)) for old in rgb.shape[:2]))


def _averaged(rgb: Bytes, rows: int, columns: int) -> Bytes:
    tops, lefts = _cuts(len(rgb), rows), _cuts(rgb.shape[1], columns)
    counts = np.outer(np.diff(tops), np.diff(lefts)).astype(np.uint32)
    sums = (_sums(_sums(np.ascontiguousarray(plane), tops).T.copy(), lefts).T for plane in rgb.transpose(2, 0, 1))
    return np.dstack([((each + counts // 2) // counts).astype(np.uint8) for each in sums])


def _cuts(old: int, new: int) -> Whole:
    return np.floor(np.arange(new + 1) * (old / new) + 0.5).astype(np.intp)


def _sums(rows: NDArray[np.unsignedinteger], cuts: Whole) -> NDArray[np.uint32]:
    """The sums of the rows between each two cuts. `np.add.reduceat` gives the same, several times slower."""
    sums, counts = rows[cuts[:-1]].astype(np.uint32), np.diff(cuts)
    for step in range(1, counts.max()):
        longer = slice(None) if step < counts.min() else counts > step
        sums[longer] += rows[cuts[:-1][longer] + step]
    return sums


def on_display(rgb: Bytes, shown_device_px: float) -> Bytes:
    """A picture no sharper than the display shows it, so that a 2× export is judged as its 1× twin."""
    return shrunk(rgb, min(shown_device_px / rgb.shape[1], design("pictures")["working_px"] / max(rgb.shape[:2])))


def in_shape(rgb: Bytes, width: float, height: float) -> Bytes:
    """A picture with square pixels, in the shape that its page gives it. A page may stretch it either way."""
    rows, columns = rgb.shape[:2]
    zooms = columns / width, rows / height
    if (max(zooms) - min(zooms)) * min(width, height) <= _ROUNDING_PX:
        return rgb
    zoom = min(max(zooms), design("pictures")["working_px"] / max(width, height))
    new_rows, new_columns = (max(1, round(side * zoom)) for side in (height, width))
    rgb = _averaged(rgb, min(rows, new_rows), min(columns, new_columns))
    for new in (new_rows, new_columns):
        if new > (old := len(rgb)):
            places = ((np.arange(new) + 0.5) * old / new - 0.5).clip(0, old - 1)
            before, shares = places.astype(np.intp), (places % 1).astype(np.float32)[:, None, None]
            rgb = np.rint(rgb[before] * (1 - shares) + rgb[np.minimum(before + 1, old - 1)] * shares).astype(np.uint8)
        rgb = rgb.swapaxes(0, 1)
    return np.ascontiguousarray(rgb)
