import io
import json
import math

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from support import canvas_pixels, measure_gabor, violations

CARD_CSS_PX, DISTANCE_MM = 342, 700


def calibrated(visit, ratio, query="", **options):
    page = visit(f"tools/true-size/{query}", 800, device_scale_factor=ratio, **options)
    expect(page.locator(".stimuli")).to_be_hidden()
    page.get_by_label("Length of the box").fill(str(CARD_CSS_PX))
    assert page.locator(".bank-card").bounding_box()["width"] == CARD_CSS_PX
    page.get_by_label("From your eyes").fill(str(DISTANCE_MM / 10))
    page.get_by_role("button", name="Save").press("Enter")
    return page


def on_screen(page, kind):
    """The canvas's pixels, once a screenshot has shown that they reach the screen unchanged."""
    canvas = page.locator(f"[data-stimulus={kind}] canvas")
    canvas.evaluate("c => c.scrollIntoView({block: 'center'})")
    painted = canvas_pixels(canvas)[..., 0].astype(int)
    side = len(painted)
    screen = np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"))[..., 0]
    box, ratio = canvas.bounding_box(), page.evaluate("devicePixelRatio")
    left, top = round(box["x"] * ratio), round(box["y"] * ratio)
    nearby = [(top + dy, left + dx) for dy in range(-2, 3) for dx in range(-2, 3)]
    assert any((screen[y + 1 : y + side - 1, x + 1 : x + side - 1] == painted[1:-1, 1:-1]).all() for y, x in nearby)
    return painted


def runs(line):
    edges = np.flatnonzero(np.diff(np.concatenate([[0], line, [0]])))
    return edges[::2], edges[1::2] - edges[::2]


@pytest.mark.parametrize("ratio", [1, 1.5, 3])
def test_stimuli_have_their_true_angle_on_device_pixels(visit, ratio):
    page = calibrated(visit, ratio)
    page.set_viewport_size({"width": 800, "height": 450})  # for smaller screenshots
    px_per_deg = DISTANCE_MM * math.radians(1) * CARD_CSS_PX * ratio / 85.6
    page.get_by_role("combobox", name="Contrast").select_option("1")
    patch = on_screen(page, "gabor")
    contrast, cycles = measure_gabor(patch)
    assert contrast == pytest.approx(0.01, rel=0.05)
    assert cycles / len(patch) * px_per_deg == pytest.approx(4, rel=0.01)

    starts, widths = runs(on_screen(page, "grid")[3] == 204)
    assert set(widths) == {round(px_per_deg / 37.8425)}
    assert np.diff(starts).mean() == pytest.approx(px_per_deg, abs=1)

    marks = on_screen(page, "marks")
    hue_row = marks[len(marks) // 4 : len(marks) // 2]
    assert set(runs((hue_row < 255).any(axis=0))[1]) == {round(0.245 * 36.3 / 24.7 * px_per_deg)}  # at 80

    cells = on_screen(page, "cells")
    assert (
        np.flatnonzero(np.diff(cells[0])).tolist()[0] % round(14 / 37.8425 * px_per_deg)
        == round(14 / 37.8425 * px_per_deg) - 1
    )


def test_too_fine_zoomed_and_kept_apart_from_the_design(visit, base_url):
    page = calibrated(visit, 1, "?display=phone", color_scheme="dark")
    page.get_by_role("combobox", name="Cycles per degree").select_option("32")
    expect(page.locator("[data-stimulus=gabor]")).to_contain_text("Too fine for this screen")
    expect(page.locator(".stimuli")).to_contain_text("no eye test")
    assert page.url.endswith("?display=phone")
    assert violations(page) == ""
    stored = json.dumps(page.evaluate("localStorage['perceptdocs.calibration']"))
    zoomed = visit(
        "guidelines/grid-strength/",
        device_scale_factor=1.25,
        script=f"localStorage['perceptdocs.calibration'] = {stored}",
    )
    expect(zoomed.locator(".calibration-status")).to_contain_text("zoom or the screen has changed")


def test_a_damaged_calibration_asks_again(visit):
    page = visit("tools/true-size/", script="localStorage['perceptdocs.calibration'] = '{\"distance_cm\": -1'")
    expect(page.locator(".uncalibrated")).to_be_visible()
