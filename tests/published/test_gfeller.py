import numpy as np
import pytest

import perceptdocs
from perceptdocs.models import gfeller


def cells(image, side):
    pixels = np.asarray(image, dtype=float)
    rows, columns = pixels.shape[0] // side, pixels.shape[1] // side
    return pixels.reshape(rows, side, columns, side, -1).swapaxes(1, 2).reshape(rows * columns, side, side, -1)


@pytest.mark.parametrize(("side", "count"), [(3, 5), (4, 7), (5, 9), (7, 13)])
def test_distinct_rasters(side, count):
    image = perceptdocs.rotated_lines([np.linspace(0, 1, 500)], cell_px=side, colors=False)
    assert len(np.unique(cells(image, side), axis=0)) == count == gfeller.drawable_angles(side, side)


@pytest.mark.parametrize("side", [10, 16, 40])
def test_values_come_back_from_the_angles_once_colour_is_gone(side):
    values = np.random.default_rng(0).uniform(0, 1, (8, 9))
    image = perceptdocs.rotated_lines(values, cell_px=side, value_range=(0, 1), scheme="red-green", lines_per_cell=1)
    gray = cells(perceptdocs.simulate_cvd(image, "monochromacy"), side)[..., 0]
    ink = np.abs(gray - gray[:, :1, :1])
    down, across = np.indices((side, side)) - (side - 1) / 2
    xx, yy, xy = ((ink * moment).sum(axis=(1, 2)) for moment in (across**2, down**2, -across * down))
    angles = (np.degrees(np.arctan2(2 * xy, xx - yy)) / 2 + 45) % 180 - 45
    assert np.abs(angles - 90 * values.ravel()).max() < 3
