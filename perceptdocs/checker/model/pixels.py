"""Pictures as arrays: rows of RGBA from a reader, and rows of RGB once they are on their page."""

import numpy as np

from perceptdocs.data.catalog import design
from perceptdocs.models.arrays import Bytes
from perceptdocs.models.color import Rgb


def flatten(rgba: Bytes, page: Rgb) -> Bytes:
    if rgba[..., 3].min() == 255:
        return rgba[..., :3]
    alpha = rgba[..., 3:].astype(np.uint16)
    behind = np.rint(np.multiply(page, 255)).astype(np.uint16)
    return np.asarray((rgba[..., :3] * alpha + behind * (255 - alpha) + 255 // 2) // 255, dtype=np.uint8)


def shrunk(rgb: Bytes, zoom: float) -> Bytes:
    """Each new pixel is the mean of the old ones whose middles it covers. A zoom above 1 changes nothing."""
    for axis in (0, 1) if zoom < 1 else ():
        old = rgb.shape[axis]
        new = max(1, round(old * zoom))
        starts = np.floor(np.arange(new) * (old / new) + 0.5).astype(int)
        counts = np.diff(starts, append=old).astype(np.uint32).reshape(-1, *[1] * (2 - axis))
        rgb = ((np.add.reduceat(rgb, starts, axis=axis, dtype=np.uint32) + counts // 2) // counts).astype(np.uint8)
    return rgb


def on_display(rgb: Bytes, shown_device_px: float) -> Bytes:
    """A picture no sharper than the display shows it, so that a 2× export is judged as its 1× twin."""
    return shrunk(rgb, min(shown_device_px / rgb.shape[1], design("pictures")["working_px"] / max(rgb.shape[:2])))
