"""Precomputed lookup tables, as rows."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import Display
from perceptdocs.data.json_types import Rows
from perceptdocs.models import geometry, shao

ANGLES_DEG = (0.025, 0.05, 0.1, 0.125, 0.25, 0.5, 1, 2, 5, 10)
FREQUENCIES_CPD = tuple(round(2 ** (step / 2), 3) for step in range(-2, 9))
CONTRASTS = (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5)


def display_rows(bundle: dict[str, Any]) -> Rows:
    return [{key: item for key, item in display.items() if key != "limits"} for display in bundle["displays"]]


def size_rows(displays: Iterable[Display]) -> Rows:
    rows = []
    for display in displays:
        for size_deg in ANGLES_DEG:
            size_mm = geometry.size_mm(size_deg, display.distance_cm)
            device_px = size_mm / geometry.pixel_pitch_mm(display)
            css_px = device_px / display.device_pixel_ratio
            rows.append(
                {"display": display.id, "size_deg": size_deg, "css_px": css_px, "device_px": device_px, "mm": size_mm}
            )
    return rows


def limit_rows(bundle: dict[str, Any]) -> Rows:
    return [dict(_flatten({key: item for key, item in own.items() if key != "reach"})) for own in _limits_in(bundle)]


def reach_rows(bundle: dict[str, Any]) -> Rows:
    setup = ("display", "distance_cm", "age")
    return [{key: own["viewing"][key] for key in setup} | rung for own in _limits_in(bundle) for rung in own["reach"]]


def _limits_in(bundle: dict[str, Any]) -> Rows:
    return [limits for display in bundle["displays"] for limits in display["limits"].values()]


def _flatten(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, item in record.items():
        if isinstance(item, dict):
            yield from _flatten(item, "" if key == "viewing" else f"{key}.")
        else:
            yield prefix + key, " ".join(item) if isinstance(item, list) else item


def tested_ages() -> range:
    return range(int(shao.measured().ages[0]), int(value("detail-visible.oldest_tested_age")) + 1)


def visibility_rows() -> Rows:
    """Every year of age by frequency by contrast: for that age alone, and for all ages up to it."""
    rows = []
    for age in tested_ages():
        own, worst = shao.sensitivity(age, FREQUENCIES_CPD), shao.worst_sensitivity(age, FREQUENCIES_CPD)
        rows += [
            {
                "age": age,
                "frequency_cpd": frequency,
                "contrast": contrast,
                "threshold_multiple": float(own[index] * contrast),
                "visible": bool(own[index] * contrast >= 1),
                "visible_to_all_up_to_age": bool(worst[index] * contrast >= 1),
            }
            for index, frequency in enumerate(FREQUENCIES_CPD)
            for contrast in CONTRASTS
        ]
    return rows
