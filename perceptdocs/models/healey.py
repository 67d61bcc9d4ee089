"""The smallest mark for each channel: Healey and Sawant 2012, Tables II(a) and IV(a).

These are floors, for young adults who look for a patch of marks. They have no margin.
The study has no age term either: `acuity_factor` is our derivation, and enlarges only the angle.
"""

import math
from typing import NamedTuple

import numpy as np

from perceptdocs.data.catalog import table, value
from perceptdocs.errors import InputError

CHANNELS = ("luminance", "hue", "size", "orientation")


class MarkLimit(NamedTuple):
    """The least pixels and the least angle. A mark's long side must reach both."""

    device_px: float
    size_deg: float

    def on_screen_px(self, device_px_per_deg: float, acuity_factor: float = 1) -> float:
        return max(self.device_px, self.size_deg * device_px_per_deg * acuity_factor)


class WeibullFit(NamedTuple):
    threshold: float
    slope: float
    # With under two accuracies between chance and perfect, any steep curve fits as well as another.
    degenerate: bool


def disc_of_equal_area(bar_length: float) -> float:
    """The diameter of the disc as large as a bar of the study's shape."""
    return 2 * bar_length / math.sqrt(math.pi * value("mark-size.bar_aspect"))


def colored_point_size(for_luminance: float, for_hue: float, lightness_step: float) -> float:
    """The diameter that two colours need. Derived: area makes up for a smaller step, as far as the hue limit."""
    shortfall = value("mark-size.lightness_step") / max(lightness_step, 1e-9)
    return min(for_hue, for_luminance * math.sqrt(max(1, shortfall)))


def accuracies(channel: str, measure: str) -> list[tuple[float, float]]:
    """Tested levels with their accuracy; `measure` is `device_px` or `size_deg`."""
    rows = [row for row in table("mark_accuracy") if (row["channel"], row["measure"]) == (channel, measure)]
    return sorted((row["level"], row["accuracy"]) for row in rows)


def limit(channel: str, cutoff: float) -> MarkLimit | None:
    """The smallest tested levels that reach the accuracy; None where the tables never do."""
    device_px, size_deg = (
        next((level for level, accuracy in accuracies(channel, measure) if accuracy >= cutoff), None)
        for measure in MarkLimit._fields
    )
    return None if device_px is None or size_deg is None else MarkLimit(device_px, size_deg)


def floors() -> dict[str, MarkLimit]:
    found = {}
    for channel in CHANNELS:
        if (reached := limit(channel, value("mark-size.accuracy_cutoff"))) is None:
            raise InputError(f"mark_accuracy.csv: {channel} never reaches the accuracy_cutoff of rules.toml")
        found[channel] = reached
    return found


def strict_limits() -> dict[str, MarkLimit | None]:
    return {channel: limit(channel, value("mark-size.strict_accuracy_cutoff")) for channel in CHANNELS}


def usable_channels(mark_device_px: float, device_px_per_deg: float) -> list[str]:
    """The perceptual level of detail: what a mark of this size can still carry."""
    return [name for name, floor in floors().items() if mark_device_px >= floor.on_screen_px(device_px_per_deg)]


def marks_that_fit(width_px: int, height_px: int, mark_device_px: float) -> int:
    cell = math.ceil(mark_device_px)
    return (width_px // cell) * (height_px // cell)


def weibull(level: float, threshold: float, slope: float) -> float:
    """Equation 1, with the minus sign inside the root: as printed, the root is of a negative number."""
    chance, target = value("healey.chance"), value("mark-size.accuracy_cutoff")
    return float(1 - (1 - chance) * ((1 - target) / (1 - chance)) ** ((level / threshold) ** slope))


def fit_weibull(points: list[tuple[float, float]]) -> WeibullFit:
    """The curve of maximum likelihood, for equal numbers of trials at each level."""
    from scipy.optimize import minimize

    levels, observed = np.array(points).T

    def surprise(logs: np.ndarray) -> float:
        predicted = np.clip([weibull(level, *np.exp(logs)) for level in levels], 1e-9, 1 - 1e-9)
        return float(-(observed * np.log(predicted) + (1 - observed) * np.log1p(-predicted)).sum())

    bounds = [(np.log(levels[0] / 4), np.log(levels[-1] * 4)), (np.log(0.2), np.log(20))]
    fits = [minimize(surprise, [np.log(start), 1.0], bounds=bounds, method="Nelder-Mead") for start in levels]
    threshold, slope = np.exp(min(fits, key=lambda fit: fit.fun).x)
    informative = int(((observed > value("healey.chance")) & (observed < 1)).sum())
    return WeibullFit(float(threshold), float(slope), informative < 2)
