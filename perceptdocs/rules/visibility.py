"""The public face of the contrast model: checked input, and results that say when they extrapolate."""

import math

from perceptdocs.errors import InputError
from perceptdocs.models import shao
from perceptdocs.rules.viewing import check_age


class Threshold(float):
    """A Michelson contrast."""

    extrapolated: bool


class Band(tuple[float, float]):
    """The coarsest and the finest frequency, in cycles per degree."""

    extrapolated: bool


def contrast_threshold(age: float, frequency_cpd: float, *, interpolation: shao.Interpolation = "log") -> Threshold:
    """The Michelson contrast at which the average reader of one age just sees a large grating.

    The result is a float with an `extrapolated` flag. `linear` reproduces Shao et al.'s own interpolation.
    """
    _check(age, interpolation)
    if not 0 < frequency_cpd < math.inf:
        raise InputError(f"the frequency is {frequency_cpd} cycles per degree; it must be above 0")
    threshold = Threshold(1 / shao.sensitivity(age, frequency_cpd, interpolation))
    threshold.extrapolated = not (shao.age_is_tested(age) and shao.frequency_is_tested(frequency_cpd))
    return threshold


def visible_band(age: float, contrast: float, *, interpolation: shao.Interpolation = "log") -> Band | None:
    """The frequencies that the average reader of one age sees at a Michelson contrast, or None.

    The result is a `(coarsest, finest)` tuple in cycles per degree, with an `extrapolated` flag.
    """
    _check(age, interpolation)
    if not 0 <= contrast <= 1:
        raise InputError(f"the contrast is {contrast}; Michelson contrast runs from 0 to 1")
    if (edges := shao.visible_band(age, contrast, interpolation)) is None:
        return None
    band = Band(edges)
    tested = shao.measured().frequencies_cpd
    band.extrapolated = not (shao.age_is_tested(age) and tested[0] < band[0] and band[1] < tested[-1])
    return band


def _check(age: float, interpolation: str) -> None:
    check_age(age)
    if interpolation not in ("log", "linear"):
        raise InputError(f"unknown interpolation {interpolation!r}; choose log or linear")
