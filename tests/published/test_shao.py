import io
import math

import numpy as np
import pytest
from PIL import Image
from support import measure_gabor

import perceptdocs
from perceptdocs.data.catalog import table
from perceptdocs.data.images import png
from perceptdocs.figures.glyphs import dominant_cycles
from perceptdocs.models import shao


def test_model_gives_the_printed_log_thresholds_but_for_one_cell():
    differing = [
        (row["age"], row["frequency_cpd"])
        for row in table("contrast_sensitivity")
        if abs(math.log10(perceptdocs.contrast_threshold(row["age"], row["frequency_cpd"])) - row["log_threshold"])
        > 0.006
    ]
    assert differing == [(40, 16)]


@pytest.mark.parametrize(
    ("interpolation", "band", "lost", "at_70", "finest"),
    [("log", (0.82, 4.36), 63.1, 98.3, 8.44), ("linear", (0.79, 4.71), 63.5, 102.0, 9.07)],
)
def test_the_papers_cases(interpolation, band, lost, at_70, finest):
    assert shao.shared_band(89, 0.02, interpolation) == pytest.approx(band, abs=0.005)
    assert shao.age_of_loss(4, 0.01, interpolation) == lost
    assert shao.age_of_loss(4, 0.02, interpolation) is None
    assert 1 / perceptdocs.contrast_threshold(70, 2.5, interpolation=interpolation) == pytest.approx(at_70, abs=0.05)
    assert perceptdocs.visible_band(20, 0.01, interpolation=interpolation)[1] == pytest.approx(finest, abs=0.005)


def test_cutoffs():
    assert [shao.cutoff_cpd(20), shao.cutoff_cpd(80)] == pytest.approx([36.3, 24.7], abs=0.05)


@pytest.mark.parametrize(("frequency", "contrast"), [(4, 0.01), (2, 0.01), (4, 0.02)])
def test_published_gabor_cases(site, frequency, contrast):
    codes = np.asarray(Image.open(site / "images" / f"gabor-shao-laptop-{frequency}cpd-{contrast}.png"))
    assert len(codes) == round(42 / 310 * 1920)
    measured, cycles = measure_gabor(codes)
    assert measured == pytest.approx(contrast, rel=0.05)
    assert cycles / 20 * 2.497 == pytest.approx(frequency, rel=0.01)  # the paper: 20 cycles are 2.5 cpd


@pytest.mark.parametrize("contrast", [0.01, 0.02, 0.05, 0.2])
@pytest.mark.parametrize("frequency", [1, 2, 4, 8])
def test_gabor_gallery(site, frequency, contrast):
    codes = np.asarray(Image.open(site / "images" / f"gabor-desktop-{frequency}cpd-{contrast}.png"))
    measured, cycles = measure_gabor(codes)
    assert measured == pytest.approx(contrast, rel=0.05)
    assert cycles / len(codes) * 37.8425 == pytest.approx(frequency, rel=0.02)


def test_gabor_at_full_contrast_and_turned():
    image = Image.open(io.BytesIO(png(perceptdocs.gabor(3, 1, orientation_deg=90))))
    assert measure_gabor(np.asarray(image).T) == pytest.approx((1, 12), rel=0.02)


@pytest.mark.parametrize("waves", [24, 48, 96])
def test_glyph_frequency_is_that_of_its_waves_along_the_ring(waves):
    ring_length_in_images = 2 * math.pi * 0.8 / 2
    assert dominant_cycles(waves)[1] == pytest.approx(waves / ring_length_in_images, rel=0.1)
