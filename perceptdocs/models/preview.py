"""An image as a reader of some age sees it from some distance. Derived.

Detail is taken away an octave at a time, finest first, for as long as the detection model cannot see what
is gone. The filters ring beside a strong edge, which no eye does, so each pixel is kept within the light of those
that blur into it, and no blur reaches out from an edge that is seen. A pixel whose light moves towards its
neighbours' takes on as much of their colour. static/js/vision.js does the same in the browser, and a test holds the
two together.
"""

from typing import Literal, NamedTuple

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import Display
from perceptdocs.models import color, cvd, detection, light, shao
from perceptdocs.models.arrays import Bytes, Floats, Mask

_PADDING_PX = 64
_NEIGHBORHOOD_PX = 5
_STRETCHES = 8  # of a line, in the length over which the eye pools
_FADE = 4  # detail comes in over the last quarter of the way to its threshold
# Of a filter's cutoff: a line is blurred so far to each side. Even the corner of such a square is short of 0.55, where
# an edge's ringing swings back.
_BLUR_CYCLES = 0.35
_MIXING_DEG = 0.08  # neighbours within this lend their colour
_MOST_HUE_PER_LIGHT = 2  # an edge with more is one of hue, of which the model knows nothing, so it is blurred less
_LEAST_VARIANCE = 1e-5  # of relative luminance: less is rounding, and not an edge


class Preview(NamedTuple):
    rgb: Bytes
    visibility: Floats  # the threshold multiple of the detail around each pixel
    detail: Mask  # pixels that differ from their neighbours
    lost: Mask  # detail that is under threshold


def preview(rgb: Bytes, px_per_deg: float, oldest_age: float, display: Display) -> Preview:
    linear_rgb = cvd.simulate_linear(color.LINEAR_FROM_BYTE[rgb], "monochromacy" if display.gray_only else "normal")
    luminance = linear_rgb @ color.LUMINANCE_WEIGHTS.astype(np.float32)
    shown = light.luminance_cd_m2(display, luminance)
    mixing, of_light = _mixing(linear_rgb, luminance, px_per_deg)
    seen, visibility = _visible_part(shown, of_light, px_per_deg, oldest_age, display)
    change = (seen - shown) / (display.peak_cd_m2 - display.black_cd_m2)
    around = square_sums(shown, _NEIGHBORHOOD_PX, "edge") / _NEIGHBORHOOD_PX**2
    detail = np.abs(shown - around) > value("detail-visible.image_detail_contrast") * np.maximum(around, 1e-3)
    lost = detail & (visibility < 1)
    return Preview(color.bytes_from_linear(linear_rgb + change[..., None] * mixing), visibility, detail, lost)


def _mixing(linear_rgb: Floats, luminance: Floats, px_per_deg: float) -> tuple[Floats, Floats]:
    """How each channel moves with a pixel's luminance as it blurs, and how far, from 0 to 1, its edge is one of light.

    Adding grey instead would line each coloured shape with a paler or a darker band of its own hue.
    """
    side = 2 * max(1, int(_MIXING_DEG * px_per_deg + 0.5)) + 1

    def mean(plane: Floats) -> Floats:
        return square_sums(plane, side, "edge") / side**2

    red, green, blue = color.LUMINANCE_WEIGHTS.tolist()
    around = mean(luminance)
    variance = mean(luminance * luminance) - around * around + _LEAST_VARIANCE
    hues = (linear_rgb[..., channel] - luminance for channel in (0, 2))
    reds, blues = ((mean(hue * luminance) - mean(hue) * around) / variance for hue in hues)
    greens = -(red * reds + blue * blues) / green  # so that the three leave the luminance as it is
    hue_per_light = (reds * reds + greens * greens + blues * blues) / _MOST_HUE_PER_LIGHT**2
    return 1 + np.dstack((reds, greens, blues)), 1 / np.maximum(hue_per_light, 1)


def square_sums(pixels: Floats, side: int, beyond: Literal["edge", "constant"]) -> Floats:
    """The sum over the square around each pixel, whose side is odd. Beyond the picture is its edge again, or zero."""
    for _ in range(2):
        # Past twice its length, a wider square takes in only more zeros.
        own = min(side, 2 * len(pixels) - 1) if beyond == "constant" else side
        sums = np.pad(pixels, ((own // 2, own // 2), (0, 0)), mode=beyond)
        total, covered, stretch = sums[: len(pixels)].copy(order="K"), 1, 1
        while 2 * stretch <= own:  # each step doubles the stretch that a sum stands for
            sums, stretch = sums[:-stretch] + sums[stretch:], 2 * stretch
            if own & stretch:
                total += sums[covered : covered + len(pixels)]
                covered += stretch
        pixels = total.T
    return pixels


def _widened(extremes: Floats, pick: np.ufunc, reach: int, wanted: int) -> Floats:
    """From the least or the most within `reach` pixels of each, that within `wanted` pixels."""
    while reach < wanted:
        step = min(wanted - reach, 2 * reach + 1)
        for _ in range(2):
            padded = np.pad(extremes, ((step, step), (0, 0)), mode="edge")
            extremes = pick(extremes, pick(padded[: -2 * step], padded[2 * step :])).T
        reach += step
    return extremes


def _low_pass(frequency: Floats, center: float) -> Floats:
    """All up to `center`, then a raised cosine over one octave. Only the columns in which some of it passes."""
    frequency = frequency[:, : np.count_nonzero(frequency[0] < 2 * center)]
    gain, falls = (frequency <= center).astype(np.float32), (frequency > center) & (frequency < 2 * center)
    gain[falls] = (1 + np.cos(np.pi * np.log2(frequency[falls] / center))) / 2
    return np.asarray(gain)


def _pooled(response: Floats, px_per_deg: float) -> Floats:
    """The threshold multiple around each pixel, to the power of the pooling exponent.

    Nothing counts for more than a line as strong as it is there, or a chart's bold parts would lend their
    visibility to the faint ones beside them.
    """
    exponent, length_px = (
        value("detail-visible.pooling_exponent"),
        value("detail-visible.pooling_length_deg") * px_per_deg,
    )
    size = np.abs(response)
    power = (size * size * size if exponent == 3 else size**exponent) / px_per_deg**2  # `**` is slow
    wide, narrow = (2 * int(side / 2) + 1 for side in (length_px, max(length_px / _STRETCHES, _NEIGHBORHOOD_PX)))
    whole, stretch = (square_sums(power, side, "constant") for side in (wide, narrow))
    return np.asarray(np.minimum(whole, stretch * max(1, wide / narrow)))


def _visible_part(
    luminance: Floats, may_blur: Floats, px_per_deg: float, oldest_age: float, display: Display
) -> tuple[Floats, Floats]:
    """The luminance that survives, and the threshold multiple of all the detail around each pixel."""
    shape = tuple(1 << (side + _PADDING_PX - 1).bit_length() for side in luminance.shape)
    pads = [((n - side) // 2, (n - side + 1) // 2) for n, side in zip(shape, luminance.shape, strict=True)]
    crop = tuple(slice(pad[0], pad[0] + side) for pad, side in zip(pads, luminance.shape, strict=True))
    # Unless it has to scale the result, NumPy transforms in double precision, which takes four times as long.
    spectrum = np.fft.rfft2(np.pad(luminance, pads, mode="edge"), norm="ortho")
    frequency = detection.frequencies_cpd(shape, px_per_deg).astype(np.float32)
    # Looked up on a fine ladder, which is many times quicker than computing it for every term.
    ladder = np.linspace(0, frequency.max(), 4096)
    sensitivity = np.interp(frequency, ladder, detection.sensitivity(oldest_age, ladder)).astype(np.float32)

    def filtered(gain: Floats) -> Floats:
        """The gain is for the first columns. The others are empty, and the padding's rows are never needed."""
        terms = spectrum[:, : gain.shape[1]] * gain
        rows = np.fft.ifft(terms, axis=0, norm="ortho", out=terms)[crop[0]]
        return np.asarray(np.fft.irfft(rows, shape[1], norm="ortho")[:, crop[1]])

    tested = shao.measured().frequencies_cpd.tolist()
    cutoffs = [tested[-1] * 2, *tested[::-1], tested[0] / 2]
    adapted = light.with_glare_cd_m2(display, np.maximum(filtered(_low_pass(frequency, cutoffs[-1])), 0))
    seen, response, power = luminance, np.zeros_like(luminance), np.zeros_like(luminance)
    unnoticed, finer = may_blur.copy(), np.ones_like(frequency)
    exponent = value("detail-visible.pooling_exponent")
    darkest, lightest, reach = luminance, luminance, 0
    for cutoff in (cutoff for cutoff in cutoffs if cutoff < frequency.max()):
        kept = _low_pass(frequency, cutoff)
        finer[:, : kept.shape[1]] -= kept
        band = filtered(finer * sensitivity[:, : finer.shape[1]])
        response += band * detection.dimming(2 * cutoff, adapted) / adapted
        power = _pooled(response, px_per_deg)
        unnoticed *= power < 1
        # Fading over the last of the way to threshold leaves no seams between blurs.
        fades = (power > (1 - 1 / _FADE) ** exponent) & (power < 1)
        unnoticed[fades] *= _FADE * (1 - power[fades] ** (1 / exponent))
        wanted = max(1, int(_BLUR_CYCLES * px_per_deg / cutoff + 0.5))
        unnoticed = _widened(unnoticed, np.minimum, reach, wanted)
        darkest, lightest = _widened(darkest, np.minimum, reach, wanted), _widened(lightest, np.maximum, reach, wanted)
        seen, finer, reach = seen + unnoticed * (filtered(kept).clip(darkest, lightest) - seen), kept, wanted
    return seen, power ** (1 / exponent)
