"""Whether a difference in light can be seen. Derived; `threshold_studies` holds it against people.

The pattern of contrast is filtered by Shao et al.'s sensitivities, and the response is pooled over area:
`(Σ |response|³ · area in deg²)^(1/3)`. At 1 the average reader just sees it.
"""

import numpy as np
from numpy.typing import ArrayLike

from perceptdocs.data.catalog import value
from perceptdocs.models import shao
from perceptdocs.models.arrays import Floats

_COARSEST_CPD = 1e-3  # stands for zero, which has no logarithm


def sensitivity(oldest_age: float, frequency_cpd: ArrayLike) -> Floats:
    """Contrast sensitivity in good light. The table's gratings understate it for a broad patch, hence the floor."""
    frequency = np.maximum(frequency_cpd, _COARSEST_CPD)
    peak = shao.worst_sensitivity(oldest_age, shao.measured().frequencies_cpd).max()
    floor = value("detail-visible.coarse_floor") * peak * (frequency < value("detail-visible.coarse_below_cpd"))
    return np.asarray(np.maximum(shao.worst_sensitivity(oldest_age, frequency), floor))


def dimming(frequency_cpd: ArrayLike, light_cd_m2: ArrayLike) -> Floats:
    """The share of sensitivity left in this light. Fine detail suffers first; brighter than the study gains nothing."""
    frequency = np.minimum(frequency_cpd, value("detail-visible.dimming_levels_off_cpd"))
    knee_cd_m2, study_cd_m2 = value("detail-visible.dimming_cd_m2") * frequency**2, value("shao.luminance_cd_m2")
    return np.asarray(np.sqrt((1 + knee_cd_m2 / study_cd_m2) / (1 + knee_cd_m2 / np.minimum(light_cd_m2, study_cd_m2))))


def pooled(response: Floats, area_deg2: Floats | float) -> Floats:
    """The threshold multiple of responses along the last axis, each standing for an area."""
    exponent = value("detail-visible.pooling_exponent")
    return np.asarray((np.abs(response) ** exponent * area_deg2).sum(axis=-1) ** (1 / exponent))


def frequencies_cpd(shape: tuple[int, ...], px_per_deg: float) -> Floats:
    """The frequency of each term in an image's real Fourier transform."""
    return np.asarray(np.hypot(np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1])) * px_per_deg)


def pattern_multiple(contrast: Floats, px_per_deg: float, oldest_age: float, light_cd_m2: float) -> float:
    """How many times above threshold an image of Weber contrasts is, for a reader who looks at its centre."""
    frequency = frequencies_cpd(contrast.shape, px_per_deg)
    gain = sensitivity(oldest_age, frequency) * dimming(frequency, light_cd_m2)
    response = np.fft.irfft2(np.fft.rfft2(contrast) * gain, contrast.shape)
    reach = round(value("detail-visible.pooling_length_deg") * px_per_deg / 2)
    window = tuple(slice(max(0, side // 2 - reach), side // 2 + reach) for side in contrast.shape)
    return float(pooled(response[window].ravel(), px_per_deg**-2))
