import csv

import numpy as np
import pytest
from coloraide import Color
from support import REFERENCE

import perceptdocs
from perceptdocs.data.catalog import palettes
from perceptdocs.models import color, color_difference, cvd

SAMPLE = np.random.default_rng(1).integers(0, 256, (150, 3), dtype=np.uint8)


def test_tritan_matches_daltonlens():
    rows = list(csv.DictReader((REFERENCE / "cvd_brettel_tritan.csv").read_text().splitlines()))
    given = np.array([[int(row[key]) for key in "rgb"] for row in rows])
    expected = np.array([[float(row[f"{key}_float"]) for key in "rgb"] for row in rows]) * 255
    assert np.abs(perceptdocs.simulate_cvd(given, "tritan") - expected).max() <= 0.55


@pytest.mark.parametrize("severity", [0, 0.3, 0.7, 1])
@pytest.mark.parametrize("deficiency", ["protan", "deutan"])
def test_machado_matches_coloraide(deficiency, severity):
    expected = [
        Color("srgb", (rgb / 255).tolist()).filter(deficiency, severity, method="machado").convert("srgb").clip()[:3]
        for rgb in SAMPLE
    ]
    assert np.abs(perceptdocs.simulate_cvd(SAMPLE, deficiency, severity) - np.array(expected) * 255).max() <= 0.55


def test_machado_between_tenths():
    assert [cvd.machado_matrix("protan", s)[0, 0] for s in (0.55, 0.15)] == pytest.approx([0.42176, 0.79547], abs=1e-5)


def test_red_without_long_cones_or_colour():
    assert perceptdocs.simulate_cvd([255, 0, 0], "protan").tolist() == [109, 95, 0]
    assert perceptdocs.simulate_cvd([255, 0, 0], "monochromacy").tolist() == [127] * 3  # a luminance of 0.2126


def test_lab_matches_coloraide():
    expected = [Color("srgb", (rgb / 255).tolist()).convert("lab-d65")[:3] for rgb in SAMPLE]
    assert np.abs(color.lab_from_srgb(SAMPLE / 255) - expected).max() < 0.05


def test_noticeable_difference_of_stone_szafir_and_setlur():
    assert color_difference.noticeable_lab(1) == pytest.approx([5.83, 6.88, 8.22])
    assert color_difference.noticeable_lab(0.01) == pytest.approx([7.33, 9.96, 13.96])


def test_closest_pairs():
    okabe_ito = [color.parse(css) for css in palettes()["okabe-ito"]["colors"]]
    assert color_difference.pairs(okabe_ito, 1 / 3)[0].score == pytest.approx(1.4, abs=0.05)
    pair = color_difference.pairs([color.parse("#ff7f0e"), color.parse("#2ca02c")], 1 / 3)[0]
    assert (pair.score, pair.vision) == (pytest.approx(0.33, abs=0.005), "protan")
