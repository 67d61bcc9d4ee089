"""The detection model worked out for lines and dots, as a table by age, light and width.

Limits, the checker and static/js/perceptdocs.js all read this one table.
"""

import math
from functools import cache, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.models import detection, shao
from perceptdocs.models.arrays import Floats

LineOrDot = Literal["line", "dot"]
_STEP_CPD, _FINEST_CPD = 0.125, 40
_PLACES = 128  # from a mark's centre to the edge of the pool
_LIGHT_LEVELS, _WIDTH_OCTAVES = 7, 8


class Axes(NamedTuple):
    ages: Floats
    lights_cd_m2: Floats
    widths_deg: Floats


@cache
def axes() -> Axes:
    lights = value("shao.luminance_cd_m2") / 4.0 ** np.arange(_LIGHT_LEVELS)[::-1]
    widths = value("detail-visible.pooling_length_deg") * 2 ** np.arange(-_WIDTH_OCTAVES, 0.1, 0.5)
    return Axes(shao.measured().ages, _rounded(lights), _rounded(widths))


def _rounded(numbers: Floats) -> Floats:
    """The numbers to four digits, so that the published table is exactly what we compute with."""
    scale = 10 ** (3 - np.floor(np.log10(numbers)))
    return np.asarray(np.rint(numbers * scale) / scale)


@cache
def _bessel_table() -> tuple[Floats, Floats, Floats]:
    """J0 and J1 by Bessel's integral: importing SciPy would double the time of `perceptdocs limits`."""
    argument = np.arange(0, 2.4 * math.pi * _FINEST_CPD * value("detail-visible.pooling_length_deg") / 2, 0.1)
    count = len(argument) // 30
    sine = np.sin((np.arange(count) + 0.5) * math.pi / 2 / count)
    phase = (argument[:, None] * sine).astype(np.float32)
    return argument, np.cos(phase).mean(axis=1, dtype=float), (np.sin(phase) * sine).mean(axis=1)


@cache
def gains(shape: LineOrDot) -> Floats:
    """The threshold multiple at a Weber contrast of 1, by oldest age, light and width."""
    ages, lights, widths = axes()
    length = value("detail-visible.pooling_length_deg")
    frequency = np.arange(_STEP_CPD / 2, _FINEST_CPD, _STEP_CPD)
    # A dot is pooled over the circle that is as large as the square pool.
    step = length / (2 if shape == "line" else math.sqrt(math.pi)) / _PLACES
    place = (np.arange(_PLACES) + 0.5) * step
    phase, width = 2 * math.pi * frequency[:, None] * place, widths[:, None]
    if shape == "line":
        spectrum, waves, area = 2 * width * np.sinc(frequency * width), np.cos(phase), np.array(2 * step * length)
    else:
        argument, j0, j1 = _bessel_table()
        spectrum = math.pi * width * np.interp(math.pi * frequency * width, argument, j1)
        waves, area = np.interp(phase, argument, j0), 2 * math.pi * place * step
    spectra = (detection.dimming(frequency, lights[:, None])[:, None] * spectrum).reshape(-1, len(frequency))
    filters = (detection.sensitivity(age, frequency)[:, None] * _STEP_CPD for age in ages)
    table = np.array([detection.pooled(spectra @ (gain * waves), area) for gain in filters])
    table = table.reshape(len(ages), len(lights), len(widths))
    # Past its best width a mark's two edges stop helping each other. We hold it level: larger is never worse.
    return _rounded(np.minimum.accumulate(np.maximum.accumulate(table, axis=2), axis=0))


def _between(table: Floats, at: float, knots: Floats) -> Floats:
    index = float(np.interp(at, knots, np.arange(len(knots))))
    low = min(int(index), len(knots) - 2)
    return np.asarray(table[low] + (index - low) * (table[low + 1] - table[low]))


@lru_cache(maxsize=1024)
def _log_gains(shape: LineOrDot, oldest_age: float, light_cd_m2: float) -> Floats:
    by_light = _between(np.log(gains(shape)), oldest_age, axes().ages)
    return _between(by_light, math.log(light_cd_m2), np.log(axes().lights_cd_m2))


def gain(shape: LineOrDot, width_deg: float, oldest_age: float, light_cd_m2: float) -> float:
    """The threshold multiple of a long line or a dot, at a Weber contrast of 1."""
    widths = axes().widths_deg
    tabled = np.interp(math.log(max(width_deg, widths[0])), np.log(widths), _log_gains(shape, oldest_age, light_cd_m2))
    # Under the table, only the amount of ink counts.
    return float(math.exp(tabled) * min(1, width_deg / widths[0]) ** (1 if shape == "line" else 2))


def stroke_gain(width_deg: float, length_deg: float, oldest_age: float, light_cd_m2: float) -> float:
    """`gain` for a line or bar of any length. A short one is no better than the dot of equal area."""
    long_line = gain("line", width_deg, oldest_age, light_cd_m2)
    if (share := length_deg / value("detail-visible.pooling_length_deg")) >= 1:
        return long_line
    dot = gain("dot", 2 * math.sqrt(width_deg * length_deg / math.pi), oldest_age, light_cd_m2)
    return float(min(long_line * share ** (1 / value("detail-visible.pooling_exponent")), dot))
