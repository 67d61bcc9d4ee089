"""Contrast sensitivity by age: Shao et al. 2024, Table 2.

Each decade's row stands at its first year. Valid from 20 to 89 years and 0.5 to 16 cycles per degree
(cpd). We use the table's sensitivities; its log threshold for the 40s at 16 cpd disagrees with them.
"""

from functools import cache, lru_cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from perceptdocs.data.catalog import table, value
from perceptdocs.errors import InputError
from perceptdocs.models.arrays import Floats

Interpolation = Literal["log", "linear"]


class SensitivityTable(NamedTuple):
    ages: Floats
    frequencies_cpd: Floats
    sensitivity: Floats


@cache
def measured() -> SensitivityTable:
    rows = table("contrast_sensitivity")
    ages, frequencies = (sorted({row[key] for row in rows}) for key in ("age", "frequency_cpd"))
    cells: dict[tuple[float, float], float] = {}
    for row in rows:
        if (row["age"], row["frequency_cpd"]) in cells:
            raise InputError(f"{row['place']}: this age and frequency already have a row")
        cells[row["age"], row["frequency_cpd"]] = row["sensitivity"]
    for row in rows:
        if gaps := [f for f in frequencies if (row["age"], f) not in cells]:
            raise InputError(f"{row['place']}: age {row['age']:g} has no row for {gaps[0]:g} cpd")
    grid = [[cells[age, frequency] for frequency in frequencies] for age in ages]
    return SensitivityTable(np.array(ages), np.array(frequencies), np.array(grid))


def age_is_tested(age: float) -> bool:
    return bool(measured().ages[0] <= age <= value("detail-visible.oldest_tested_age"))


def frequency_is_tested(frequency_cpd: float) -> bool:
    return bool(measured().frequencies_cpd[0] <= frequency_cpd <= measured().frequencies_cpd[-1])


def sensitivity(
    age: float, frequency_cpd: ArrayLike, interpolation: Interpolation = "log", dimming: ArrayLike = 1
) -> Floats:
    """One over the threshold contrast. `linear` is the paper's own method, and holds the table's edges.

    `dimming` scales the table's columns, for light other than the study's.
    """
    ages, tested, grid = measured()
    grid = grid * np.asarray(dimming)
    frequency = np.asarray(frequency_cpd, dtype=float)
    if interpolation == "linear":
        return np.asarray(np.interp(frequency, tested, [np.interp(age, ages, column) for column in grid.T]))
    row = np.array([np.interp(age, ages, column) for column in np.log(grid).T])
    inside = np.interp(np.log(frequency), np.log(tested), row)
    coarse_slope = (row[1] - row[0]) / np.log(tested[1] / tested[0])
    # Above the table the fall is taken over linear frequency: log frequency would give 93 cpd acuity.
    fine_slope = (row[-1] - row[-2]) / (tested[-1] - tested[-2])
    below = coarse_slope * np.minimum(np.log(frequency / tested[0]), 0)
    above = fine_slope * np.maximum(frequency - tested[-1], 0)
    return np.asarray(np.exp(np.maximum(inside + below + above, -700)))


def ages_up_to(age: float) -> list[float]:
    """The only ages at which a worst case can fall: the table is not monotonic."""
    return [*(float(row_age) for row_age in measured().ages if row_age < age), age]


def worst_sensitivity(oldest_age: float, frequency_cpd: ArrayLike, dimming: ArrayLike = 1) -> Floats:
    each = [sensitivity(age, frequency_cpd, dimming=dimming) for age in ages_up_to(oldest_age)]
    return np.asarray(np.min(each, axis=0))


def visible_band(
    age: float, contrast: float, interpolation: Interpolation = "log", dimming: ArrayLike = 1
) -> tuple[float, float] | None:
    """The coarsest and finest visible frequency, or None where nothing is visible."""
    tested = measured().frequencies_cpd
    knots = tested if interpolation == "linear" else np.array([1e-9, *tested, 200.0])
    surplus = sensitivity(age, knots, interpolation, dimming) * contrast
    seen = np.flatnonzero(surplus >= 1)
    if not seen.size:
        return None

    def edge(inside: int, outside: int) -> float:
        if not 0 <= outside < len(knots):
            return float(knots[inside])
        near, far = knots[inside], knots[outside]
        if interpolation == "linear":
            return float(near + (far - near) * (surplus[inside] - 1) / (surplus[inside] - surplus[outside]))
        share = np.log(surplus[inside]) / np.log(surplus[inside] / surplus[outside])
        return float(near + (far - near) * share if far > tested[-1] else near * (far / near) ** share)

    return edge(seen[0], seen[0] - 1), edge(seen[-1], seen[-1] + 1)


def shared_band(
    oldest_age: float, contrast: float, interpolation: Interpolation = "log", dimming: ArrayLike = 1
) -> tuple[float, float] | None:
    """The band that every age up to the oldest sees."""
    bands = [visible_band(age, contrast, interpolation, dimming) or (np.inf, 0) for age in ages_up_to(oldest_age)]
    low, high = max(band[0] for band in bands), min(band[1] for band in bands)
    return (low, high) if low <= high else None


def age_of_loss(frequency_cpd: float, contrast: float, interpolation: Interpolation = "log") -> float | None:
    """The first age, to a tenth of a year, that does not see the pattern; None if every age does."""
    ages = measured().ages
    at_rows = np.array([sensitivity(age, frequency_cpd, interpolation) for age in ages]) * contrast
    if at_rows.min() >= 1:
        return None
    lost = int(np.argmax(at_rows < 1))
    if lost == 0:
        return float(ages[0])
    surplus = at_rows - 1 if interpolation == "linear" else np.log(at_rows)
    return round(float(np.interp(0, surplus[[lost, lost - 1]], ages[[lost, lost - 1]])), 1)


def cutoff_cpd(age: float) -> float:
    """The finest pattern visible at full contrast. Extrapolated."""
    band = visible_band(age, 1.0)
    return band[1] if band else 0.0


@lru_cache(maxsize=256)
def acuity_factor(oldest_age: float) -> float:
    """How many times larger the finest detail must be than for the youngest adults."""
    return cutoff_cpd(measured().ages[0]) / min(cutoff_cpd(age) for age in ages_up_to(oldest_age))
