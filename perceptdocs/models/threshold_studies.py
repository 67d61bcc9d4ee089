"""The detection model beside thresholds measured on people who took no part in the five papers.

Those people's ages are unknown, so they stand beside our youngest adults. Plain backgrounds gave them no glare.
"""

from typing import Any, NamedTuple

import numpy as np

from perceptdocs.data.catalog import table, value
from perceptdocs.models import detection, shao
from perceptdocs.models.arrays import Floats

_SIDE_PX = 384
_MODELFEST_PX_PER_DEG = 120  # its line is one such pixel wide


class Stimulus(NamedTuple):
    study: str
    shape: str
    frequency_cpd: float
    gaussian_sd_deg: float
    background_cd_m2: float
    measured: float
    predicted: float
    """The threshold contrast by our model, as `measured` is people's."""


def _pattern(shape: str, row: dict[str, Any], px_per_deg: float) -> Floats:
    x = (np.arange(_SIDE_PX) - _SIDE_PX // 2) / px_per_deg
    radius = np.hypot(x, x[:, None])
    if shape == "disc":
        return np.asarray(radius <= row["width_deg"] / 2, dtype=float)
    across = {"blob": 1, "edge": np.sign(x), "line": np.abs(x) <= row.get("width_deg", 0) / 2}
    profile = np.cos(2 * np.pi * row["frequency_cpd"] * x) if shape == "gabor" else across[shape]
    return np.asarray(profile * np.exp(-((radius / row["gaussian_sd_deg"]) ** 2) / 2))


def _stimulus(study: str, shape: str, row: dict[str, Any], background_cd_m2: float, measured: float) -> Stimulus:
    px_per_deg = min(_MODELFEST_PX_PER_DEG, _SIDE_PX / max(6 * row["gaussian_sd_deg"], 1))
    pattern = _pattern(shape, row, px_per_deg)
    predicted = 1 / detection.pattern_multiple(pattern, px_per_deg, shao.measured().ages[0], background_cd_m2)
    return Stimulus(study, shape, row["frequency_cpd"], row["gaussian_sd_deg"], background_cd_m2, measured, predicted)


def stimuli() -> list[Stimulus]:
    return [
        _stimulus("modelfest", row["shape"], row, value("modelfest.background_cd_m2"), 10 ** -row["log10_sensitivity"])
        for row in table("thresholds_modelfest")
    ] + [
        _stimulus("mantiuk-2011", "gabor", row, row["background_cd_m2"], row["michelson_threshold"])
        for row in table("thresholds_by_luminance")
    ]
