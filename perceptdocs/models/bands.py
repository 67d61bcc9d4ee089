"""Visibility of thin lines and small dots, by band-limited contrast (after Peli 1990). Derived.

A line is not a grating: it is seen through its lower frequencies. We split it into octave bands
centred on the frequencies of the sensitivity table, and take the band furthest above threshold.
"""

from functools import cache, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from perceptdocs.models import shao
from perceptdocs.models.arrays import Floats

Shape = Literal["line", "dot"]


class Response(NamedTuple):
    """A band's answer to a shape of unit amplitude. It depends only on the width in the band's cycles."""

    width_cycles: Floats
    peak: Floats
    local_mean: Floats  # what the coarser bands add where the peak is


def low_pass(frequency: Floats, center: float) -> Floats:
    """The sum of the band at `center` and all coarser ones."""
    octaves_above = np.log2(np.clip(frequency / center, 1, 2))
    return np.asarray((1 + np.cos(np.pi * octaves_above)) / 2)


def band_pass(frequency: Floats, center: float) -> Floats:
    """A raised cosine on log frequency, one octave to each side."""
    return low_pass(frequency, center) - low_pass(frequency, center / 2)


@cache
def response(shape: Shape) -> Response:
    step = 1 / 64
    frequency = np.arange(step / 2, 2, step)
    widths = 2 ** np.arange(-8, 3.01, 0.25)
    peaks, means = [0.0], [0.0]
    for width in widths:
        # The peak lies at the centre of a narrow shape, and just inside the edge of a wide one.
        offset = np.linspace(max(0, width / 2 - 1), width / 2, 33)[:, None]
        if shape == "line":
            waves = 2 * width * np.sinc(frequency * width) * np.cos(2 * np.pi * frequency * offset)
        else:
            from scipy.special import j0, j1

            waves = np.pi * width * j1(np.pi * frequency * width) * j0(2 * np.pi * frequency * offset)
        in_band = waves @ band_pass(frequency, 1) * step
        best = int(in_band.argmax())
        peaks.append(in_band[best])
        means.append(waves[best] @ low_pass(frequency, 0.5) * step)
    # Rounded, so that the published table is exactly what we compute with.
    columns = ([0.0, *widths], peaks, means)
    return Response(*(np.array([float(f"{number:.5g}") for number in column]) for column in columns))


@lru_cache(maxsize=256)
def band_sensitivities(oldest_age: float) -> Floats:
    return shao.worst_sensitivity(oldest_age, shao.measured().frequencies_cpd)


def threshold_multiple(
    width_deg: float, mark_cd_m2: float, background_cd_m2: float, sensitivities: Floats, shape: Shape = "line"
) -> float:
    """How many times above the detection threshold a line or a dot is."""
    widths, peak, local_mean = response(shape)
    cycles = width_deg * shao.measured().frequencies_cpd
    step = mark_cd_m2 - background_cd_m2
    mean = background_cd_m2 + step * np.interp(cycles, widths, local_mean)
    contrast = abs(step) * np.interp(cycles, widths, peak) / np.maximum(mean, 1e-9)
    return float((contrast * sensitivities).max())


def narrowest_deg(
    multiple: float, mark_cd_m2: float, background_cd_m2: float, sensitivities: Floats, shape: Shape = "line"
) -> float | None:
    """The least width that reaches a threshold multiple, or None where no width does."""
    widths, peak, local_mean = response(shape)
    step = mark_cd_m2 - background_cd_m2
    found = []
    for frequency, sensitivity in zip(shao.measured().frequencies_cpd, sensitivities, strict=True):
        # Between the table's rows the surplus is linear in width, so the crossing is exact.
        surplus = abs(step) * peak * sensitivity - multiple * (background_cd_m2 + step * local_mean)
        if (enough := np.flatnonzero(surplus[1:] > 0)).size:
            span = slice(enough[0], enough[0] + 2)
            found.append(float(np.interp(0, surplus[span], widths[span]) / frequency))
    return min(found, default=None)


def faintest_cd_m2(
    multiple: float, width_deg: float, background_cd_m2: float, sensitivities: Floats, darker: bool
) -> float:
    """The luminance at which a line reaches a threshold multiple. It may lie beyond any display."""
    widths, peak, local_mean = response("line")
    cycles = width_deg * shao.measured().frequencies_cpd
    sign = -1 if darker else 1
    gain = np.interp(cycles, widths, peak) * sensitivities - sign * multiple * np.interp(cycles, widths, local_mean)
    return background_cd_m2 * (1 + sign * multiple / max(float(gain.max()), 1e-9))
