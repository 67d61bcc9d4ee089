"""Which values a heatmap's key shows."""

import math
from decimal import Decimal

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.models.arrays import Floats

# Each step, with how much of the range it must cover beyond a rounder one's to be chosen.
_STEPS = {"1": 0, "2": 0, "5": 0, "2.5": 0.1, "3": 0.2, "4": 0.2, "1.5": 0.25, "6": 0.25, "8": 0.25, "1.2": 0.3}


def key_of(low: float, high: float) -> tuple[Floats, list[str]]:
    """Round values within the range, and their labels. Their angles are far enough apart to be told."""
    if not high > low:
        return np.array([low]), [f"{low:.6g}"]
    start, end = (Decimal(f"{number:.15g}") for number in (low, high))
    if start == end:
        start, end = Decimal(low), Decimal(high)
    least_share = (value("orientation-levels.min_separation_deg") + 1) / value("rotated-line-cell.max_angle_deg")
    choices = []
    for digits, penalty in _STEPS.items():
        for power in range((end - start).adjusted() - 1, (end - start).adjusted() + 1):
            step = Decimal(digits).scaleb(power)
            counts = range(math.ceil(start / step), math.floor(end / step) + 1)
            if len(counts) >= 3 and float(step / (end - start)) > least_share:
                covered = float((len(counts) - 1) * step / (end - start))
                choices.append((covered - penalty + 0.1 * len(counts), [float(count * step) for count in counts]))
    numbers = max(choices)[1]
    return np.array(numbers), [f"{number + 0.0:.15g}" for number in numbers]
