"""How many adults can name letters of some size: NHANES 2005–06.

Sizes are logMAR: the logarithm of a letter's height over that of the eye chart's 20/20 line.
"""

import math
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from perceptdocs.data.catalog import table, value
from perceptdocs.errors import InputError
from perceptdocs.models.arrays import Floats

_LINE_COLUMN = "reads_20_"


class AcuityTable(NamedTuple):
    ages: Floats
    population_shares: Floats
    snellen_feet: Floats
    """The 40 of 20/40."""
    reads: Floats
    """One row per decade, one column per line of the eye chart."""


@cache
def measured() -> AcuityTable:
    rows = sorted(table("acuity"), key=lambda row: row["age"])
    feet = sorted(int(column.removeprefix(_LINE_COLUMN)) for column in rows[0] if column.startswith(_LINE_COLUMN))
    reads = [[row[f"{_LINE_COLUMN}{line}"] for line in feet] for row in rows]
    for row, shares in zip(rows, reads, strict=True):
        if any(smaller > larger for smaller, larger in pairwise([0, *shares, 1])):
            raise InputError(f"{row['place']}: the shares must be from 0 to 1, and not fall as the letters grow")
    ages, weights = (np.array([row[column] for row in rows]) for column in ("age", "population_share"))
    return AcuityTable(ages, weights, np.array(feet), np.array(reads))


def log_mar(height_deg: float) -> float:
    return math.log10(max(60 * height_deg, 1e-9) / value("text-legible.letter_acuity_arcmin"))


def height_deg(size_log_mar: float) -> float:
    return float(10**size_log_mar * value("text-legible.letter_acuity_arcmin") / 60)


def decades_up_to(oldest_age: float) -> range:
    """The decades of an audience, as rows of the table. The oldest reader's decade counts in full."""
    return range(max(1, int((measured().ages <= oldest_age).sum())))


@cache
def _curve(decades: range) -> tuple[Floats, Floats]:
    """Sizes, and the share who name each among these decades in their usual mix."""
    _, weights, feet, reads = measured()
    nobody = log_mar(value("text-legible.nobody_reads_arcmin") / 60)
    return np.r_[nobody, np.log10(feet / 20)], np.r_[0, np.average(reads[decades], axis=0, weights=weights[decades])]


def share_who_name(size_log_mar: float, decades: range) -> float:
    return float(np.interp(size_log_mar, *_curve(decades)))


def size_named_by(share: float, decades: range) -> float:
    sizes, shares = _curve(decades)
    return float(np.interp(share, shares, sizes))
