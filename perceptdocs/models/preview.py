"""An image as a reader of some age sees it from some distance: bands below threshold removed. Derived.

static/js/vision.js does the same in the browser, and a test holds the two together.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import Display
from perceptdocs.models import bands, color, light, shao
from perceptdocs.models.arrays import Bytes, Floats, Mask

_PADDING_PX = 64
_NEIGHBORHOOD_PX = 5


class Preview(NamedTuple):
    rgb: Bytes
    visibility: Floats  # each pixel's best threshold multiple
    detail: Mask  # pixels that differ from their neighbours
    lost: Mask  # detail with no band above threshold near it


def preview(rgb: Bytes, px_per_deg: float, oldest_age: float, display: Display) -> Preview:
    linear_rgb = color.LINEAR_FROM_BYTE[rgb]
    shown = light.luminance_cd_m2(display, linear_rgb @ color.LUMINANCE_WEIGHTS.astype(np.float32))
    seen, visibility = _visible_part(shown, px_per_deg, oldest_age)
    change = (seen - shown) / (display.peak_cd_m2 - display.black_cd_m2)
    around = ndimage.uniform_filter(shown, _NEIGHBORHOOD_PX, mode="nearest")
    detail = np.abs(shown - around) > value("detail-visible.image_detail_contrast") * np.maximum(around, 1e-3)
    lost = detail & (ndimage.maximum_filter(visibility, _NEIGHBORHOOD_PX, mode="nearest") < 1)
    return Preview(color.bytes_from_linear(linear_rgb + change[..., None]), visibility, detail, lost)


def _visible_part(luminance: Floats, px_per_deg: float, oldest_age: float) -> tuple[Floats, Floats]:
    """The luminance that survives, and each pixel's best threshold multiple."""
    shape = tuple(1 << (side + _PADDING_PX - 1).bit_length() for side in luminance.shape)
    pads = [((n - side) // 2, (n - side + 1) // 2) for n, side in zip(shape, luminance.shape, strict=True)]
    crop = tuple(slice(pad[0], pad[0] + side) for pad, side in zip(pads, luminance.shape, strict=True))
    spectrum = fft.rfft2(np.pad(luminance, pads, mode="edge"))
    cycles_per_px = np.hypot(fft.fftfreq(shape[0])[:, None], fft.rfftfreq(shape[1]))
    frequency = (cycles_per_px * px_per_deg).astype(np.float32)

    def up_to(center: float) -> Floats:
        return np.asarray(fft.irfft2(spectrum * bands.low_pass(frequency, center), s=shape)[crop])

    tested = shao.measured().frequencies_cpd.tolist()
    local_mean = up_to(tested[0] / 2)
    seen, visibility = local_mean.copy(), np.zeros_like(local_mean)
    for center in [*tested, 2 * tested[-1]]:
        finer = up_to(center)
        band = finer - local_mean
        multiple = np.abs(band) / np.maximum(local_mean, 1e-3) * float(shao.worst_sensitivity(oldest_age, center))
        seen += np.where(multiple >= 1, band, 0)
        visibility = np.maximum(visibility, multiple)
        local_mean = finer
    return seen, visibility
