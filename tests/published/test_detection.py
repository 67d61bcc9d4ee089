"""The detection model against people outside the five papers, and against a second implementation."""

import csv

import numpy as np
import oracle
import pytest
from support import ROOT, decode_srgb

from perceptdocs.data.displays import presets
from perceptdocs.models import mark_detection, threshold_studies
from perceptdocs.models.preview import preview
from perceptdocs.rules.viewing import viewing_for

SETUPS = [("desktop", 20), ("desktop", 80), ("meeting-room", 80), ("lecture-hall", 80)]


@pytest.fixture(scope="module")
def stimuli():
    return threshold_studies.stimuli()


def log_ratios(stimuli):
    return np.log10([stimulus.measured / stimulus.predicted for stimulus in stimuli])


def test_modelfest(stimuli):
    errors = log_ratios([stimulus for stimulus in stimuli if stimulus.study == "modelfest"])
    assert len(errors) == 21
    assert errors.std() <= 0.15


def test_thresholds_by_luminance(stimuli):
    errors = log_ratios([s for s in stimuli if s.study == "mantiuk-2011" and s.background_cd_m2 >= 0.2])
    assert len(errors) == 48
    assert errors.std() <= 0.2


def test_no_stimulus_needs_more_than_our_margin(stimuli):
    assert 10 ** log_ratios(stimuli).max() <= 2


def test_the_predictions_are_those_of_a_second_implementation(stimuli):
    for stimulus in stimuli[:18] + stimuli[21::7]:
        envelope = np.exp(-((oracle.RADIUS / stimulus.gaussian_sd_deg) ** 2) / 2)
        pattern = envelope * np.cos(2 * np.pi * stimulus.frequency_cpd * oracle.X)
        assert 1 / stimulus.predicted == pytest.approx(
            oracle.multiple(pattern, 20, stimulus.background_cd_m2), rel=0.03
        )


def test_the_table_for_marks_predicts_modelfests_disc_and_line():
    text = (ROOT / "perceptdocs/data/thresholds_modelfest.csv").read_text()
    measured = {row["shape"]: 10 ** float(row["log10_sensitivity"]) for row in csv.DictReader(text.splitlines())}
    length_deg = 0.5 * np.sqrt(2 * np.pi / 3)  # of the even line that pools as much as its Gaussian one
    assert mark_detection.gain("dot", 0.25, 20, 30) == pytest.approx(measured["disc"], rel=0.3)
    assert mark_detection.stroke_gain(0.00833, length_deg, 20, 30) == pytest.approx(measured["line"], rel=0.3)


@pytest.mark.parametrize(("age", "light"), [(20, 200), (20, 0.7), (80, 103), (80, 12)])
@pytest.mark.parametrize("width_deg", [0.025, 0.08, 1.5])
def test_the_table_for_marks_matches_filtered_images(age, light, width_deg):
    for shape, image in (("line", oracle.bar(width_deg)), ("dot", oracle.disc(width_deg))):
        expected = oracle.multiple(image, age, light)
        assert mark_detection.gain(shape, width_deg, age, light) == pytest.approx(expected, rel=0.08)
    for length_deg in (width_deg, max(width_deg, 0.5)):
        expected = oracle.multiple(oracle.bar(width_deg, length_deg), age, light)
        assert mark_detection.stroke_gain(width_deg, length_deg, age, light) == pytest.approx(expected, rel=0.2)


@pytest.mark.parametrize("gray", [249, 235, 190])
@pytest.mark.parametrize(("display", "age"), SETUPS)
def test_limits_and_preview_see_the_same_thin_line(display, age, gray):
    expected, viewing = oracle.line_multiple(1, decode_srgb(gray), display, age), viewing_for(display, age=age)
    assert viewing.multiple(1, (gray / 255,) * 3, (1, 1, 1)) == pytest.approx(expected, rel=0.05)
    image = np.full((400, 700, 3), 255, dtype=np.uint8)
    image[:, 350] = gray
    seen = preview(image, viewing.css_px_per_deg, age, viewing.display)
    assert seen.visibility[200, 350] == pytest.approx(expected, rel=0.08)
    assert seen.lost[200, 350] == (expected < 1)
    if not 0.75 < expected < 1.5:  # between these, it is fading
        assert (seen.rgb[200, 350, 0] >= 254) == (expected < 1)


@pytest.mark.parametrize(("ink", "ground"), [(235, 255), (4, 0), (60, 0), (48, 30)])
def test_limits_and_preview_see_the_same_dot_on_light_and_dark(ink, ground):
    viewing, (y, x) = viewing_for("desktop", 180), np.ogrid[-200:200, -200:200]
    inside = np.hypot(x, y) <= 8.5
    image = np.repeat(np.where(inside, ink, ground).astype(np.uint8)[..., None], 3, axis=2)
    seen = preview(image, viewing.css_px_per_deg, viewing.age, presets()["desktop"])
    expected = viewing.multiple(2 * np.sqrt(inside.sum() / np.pi), (ink / 255,) * 3, (ground / 255,) * 3, "dot")
    assert seen.visibility[200, 200] == pytest.approx(expected, rel=0.1)
