import csv
from dataclasses import replace

import pytest
from support import REFERENCE

from perceptdocs.data.catalog import table
from perceptdocs.data.displays import presets
from perceptdocs.models import geometry, light

ROWS = [
    row for row in csv.DictReader((REFERENCE / "displays_colorvideovdp.csv").read_text().splitlines()) if row["diag_in"]
]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["id"])
def test_geometry_and_light_match_colorvideovdp(row):
    columns = {"width_px": "w_px", "height_px": "h_px", "diagonal_in": "diag_in"}
    columns |= {name: name for name in ("peak_cd_m2", "black_cd_m2", "ambient_lux")}
    display = replace(presets()["desktop"], **{ours: float(row[theirs]) for ours, theirs in columns.items()})
    assert geometry.device_px_per_deg(display, 100 * float(row["distance_m"])) == pytest.approx(
        float(row["ppd"]), rel=1e-6
    )
    reflected = float(row["reflected_cd_m2"])
    assert light.luminance_cd_m2(display, 0.0) == pytest.approx(display.black_cd_m2 + reflected, rel=1e-5)
    assert light.luminance_cd_m2(display, 1.0) == pytest.approx(display.peak_cd_m2 + reflected)


def test_exact_angle_of_shaos_laptop():
    assert [geometry.angle_deg(mm, 30) for mm in (310, 174)] == pytest.approx([54.6, 32.3], abs=0.05)


def test_contrast_of_shaos_screens():
    found = [light.michelson(row["max_cd_m2"], row["min_cd_m2"]) for row in table("measured_screens")]
    assert found == pytest.approx([0.93, 0.94, 0.90, 0.91], abs=0.0055)
    assert light.reachable_contrast(presets()["shao-laptop"]) == pytest.approx(0.94, abs=0.005)
