"""What we do with NumPy alone, so that it runs in a browser, gives what SciPy and Pillow give."""

import io

import numpy as np
import pytest
from charts import figure
from PIL import Image
from scipy import ndimage, sparse, spatial

from perceptdocs.checker.model.pixels import shrunk
from perceptdocs.checker.recognize import neighbors
from perceptdocs.checker.recognize.neighbors import groups_of, nearest
from perceptdocs.checker.recognize.picture.blobs import Blobs
from perceptdocs.checker.recognize.picture.filling import nearest_in
from perceptdocs.checker.recognize.picture.runs import flooded
from perceptdocs.checker.recognize.picture.windows import largest_in, smallest_in
from perceptdocs.checker.reports.png import png, small_png
from perceptdocs.models.preview import square_sums


def masks():
    chance = np.random.default_rng(0)
    for shape in ((1, 1), (1, 40), (40, 1), (23, 37), (90, 61)):
        yield from (chance.random(shape) < share for share in (0, 0.01, 0.2, 0.45, 0.6, 0.95, 1))
    yield ndimage.gaussian_filter(chance.normal(size=(700, 650)), 12) > 0.02  # taken in several bands
    yield np.indices((31, 31)).sum(axis=0) % 2 == 0


def test_blobs_are_those_of_scipy():
    for mask in masks():
        blobs, (expected, count) = Blobs(mask), ndimage.label(mask, np.ones((3, 3)))
        labels = np.zeros_like(expected)
        for index in range(blobs.count):
            labels[blobs.pixels([index])] = index + 1
        assert blobs.count == count
        assert (labels == expected).all()
        boxes = [[x.start, y.start, x.stop, y.stop] for y, x in ndimage.find_objects(expected)]
        assert blobs.boxes().tolist() == boxes


def test_flooding_is_that_of_scipy():
    for mask in masks():
        seeds = mask & (np.random.default_rng(1).random(mask.shape) < 0.02)
        assert (flooded(seeds, mask) == ndimage.binary_propagation(seeds, mask=mask)).all()


def test_the_nearest_pixels_are_those_of_scipy():
    for mask in filter(np.any, masks()):
        places = ndimage.distance_transform_edt(~mask, return_distances=False, return_indices=True)
        assert nearest_in(mask).tolist() == np.ravel_multi_index(places, mask.shape)[~mask].tolist()


@pytest.mark.parametrize("side", [1, 3, 7, 11, 21, 45, 101])
def test_windows_are_those_of_scipy(side):
    levels = np.random.default_rng(side).integers(0, 256, (19, 33, 3), dtype=np.int16)
    assert (largest_in(levels, side) == ndimage.maximum_filter(levels, (side, side, 1))).all()
    assert (smallest_in(levels[..., 0] > 5, side) == ndimage.minimum_filter(levels[..., 0] > 5, side)).all()
    plane = levels[..., 0].astype(float)
    for ours, theirs in (("edge", "nearest"), ("constant", "constant")):
        assert square_sums(plane, side, ours) == pytest.approx(
            ndimage.uniform_filter(plane, side, mode=theirs) * side**2
        )


def spreads(count):
    chance = np.random.default_rng(count)
    return {
        "even": chance.random((2, count, 2)),
        "on a lattice, with ties": chance.integers(0, 25, (2, count, 2)).astype(float),
        "in a line": chance.random((2, count, 2)) * (1, 0),
        "in clumps": chance.normal(size=(2, count, 2)) + 1e4 * chance.integers(0, 2, (2, count, 2)),
        "in one place": np.full((2, count, 2), 0.3),
    }


@pytest.mark.parametrize("count", [6, 200, 1200])
@pytest.mark.parametrize("spread", spreads(6))
def test_neighbours_are_those_of_scipy(count, spread):
    points, places = spreads(count)[spread]
    expected = spatial.distance.cdist(places, points, "sqeuclidean").argsort(axis=1, kind="stable")[:, :6]
    assert (nearest(points, places, 6) == expected).all()


@pytest.mark.parametrize("spread", spreads(6))
def test_each_of_many_places_is_measured_against_few_points(monkeypatch, spread):
    pairs, measure = [], neighbors._nearest_of_all

    def counted(points, places, count):
        pairs.append(len(points) * len(places))
        return measure(points, places, count)

    monkeypatch.setattr(neighbors, "_nearest_of_all", counted)
    nearest(*spreads(20_000)[spread], 6)
    assert sum(pairs) < 500 * 20_000


@pytest.mark.parametrize("count", [6, 200, 1200])
def test_groups_are_those_of_scipy(count):
    links = np.random.default_rng(count).integers(0, count, (2, 2 * count // 3))
    graph = sparse.coo_array((np.ones(links.shape[1]), links), shape=(count, count))
    ranks = np.unique(groups_of(count, *links), return_inverse=True)[1]
    assert (ranks == sparse.csgraph.connected_components(graph, directed=False)[1]).all()


@pytest.fixture(scope="module")
def pictures():
    figure(kind="scatter").savefig(buffer := io.BytesIO(), dpi=96)
    noise = np.random.default_rng(0).normal(size=(240, 300, 3))
    blurs = {"photograph": (6, 6, 0), "level streaks": (0, 20, 0), "upright streaks": (20, 0, 0)}
    smooth = {name: ndimage.gaussian_filter(noise, blur) for name, blur in blurs.items()}
    found = {name: (255 * (each - each.min()) / np.ptp(each)).astype(np.uint8) for name, each in smooth.items()}
    return found | {"chart": np.asarray(Image.open(buffer))[..., :3], "dot": np.array([[[1, 2, 3]]], dtype=np.uint8)}


def opened(content):
    Image.open(io.BytesIO(content)).verify()
    return np.asarray(Image.open(io.BytesIO(content)).convert("RGB"))


def written_by_pillow(image):
    image.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def test_a_png_is_exact_and_about_as_small_as_pillows(pictures):
    for name, rgb in pictures.items():
        assert np.array_equal(opened(png(rgb)), rgb), name
        assert len(png(rgb)) < 1.25 * len(written_by_pillow(Image.fromarray(rgb))), name


def test_256_colours_are_as_true_as_pillows_and_about_as_small(pictures):
    for name, rgb in pictures.items():
        files = small_png(rgb), written_by_pillow(Image.fromarray(rgb).quantize())
        ours, theirs = (np.square(opened(content) - rgb.astype(float)).mean() for content in files)
        assert ours <= theirs, name
        assert len(files[0]) < 1.25 * len(files[1]), name


def test_a_picture_with_256_colours_keeps_them_all():
    chance = np.random.default_rng(0)
    rgb = chance.integers(100, 110, (256, 3), dtype=np.uint8)[chance.integers(0, 256, (50, 70))]
    assert np.array_equal(opened(small_png(rgb)), rgb)


@pytest.mark.parametrize("zoom", [1 / 2, 1 / 3, 0.37, 0.83, 0.001])
def test_shrinking_is_that_of_pillow(pictures, zoom):
    rgb = pictures["photograph"]
    size = [max(1, round(side * zoom)) for side in (rgb.shape[1], len(rgb))]
    planes = [
        Image.fromarray(plane.astype(np.float32)).resize(size, Image.Resampling.BOX) for plane in rgb.T.swapaxes(1, 2)
    ]
    assert np.abs(shrunk(rgb, zoom) - np.dstack(planes)).max() <= 0.501
