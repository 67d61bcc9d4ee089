"""The markers along a line, against where Chromium draws them."""

import io

import numpy as np
import pytest
from charts import svg
from PIL import Image
from scipy import ndimage

from perceptdocs.checker.model.source import ReadOptions
from perceptdocs.checker.readers.svg.reader import read_svg
from perceptdocs.checker.run.graphics import NativeGraphics

MARKER = '<marker id="m" viewBox="0 0 4 4" refX="2" refY="2"><circle cx="2" cy="2" r="2" fill="red"/></marker>'
SHAPES = [
    'polyline points="20,20 80,90 150,40 220,120"',
    'polygon points="20,20 80,90 150,40 220,10"',
    'path d="M20,20L80,90L150,40"',
    'path d="M50 200C70 200 80 100 100 100S130 160 150 160s30-100 50-100S230 120 250 120"',
    'path d="M20 200q45-90 90 0t90 0h50v-60H300V40"',
    'path d="M20 200l90-60a30 30 0 0 1 60 9l50 50"',
    'path d="M20 20l60 70l70-50m40 40l60 70l70-50"',
    'path d="M20 20l60 70l70-50zm40 140l60 70l70-50z"',
]


def test_markers_stand_on_the_middle_vertices(browser):
    line = 'fill="none" stroke="blue" stroke-width="3" marker-mid="url(#m)"'
    charts = [svg(f"{MARKER}<{shape} {line}/>") for shape in SHAPES]
    with browser.new_page(viewport={"width": 400, "height": 300 * len(charts)}) as page:
        page.set_content(f"<style>* {{ margin: 0 }} svg {{ display: block }}</style>{''.join(charts)}")
        pixels = np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), dtype=int)
    for chart, is_red in zip(charts, np.split(pixels[..., 0] - pixels[..., 2] > 127, len(charts)), strict=True):
        drawn = [(x.start, y.start, x.stop, y.stop) for y, x in ndimage.find_objects(ndimage.label(is_red)[0])]
        # Where a subpath closes, two markers lie on each other.
        read = {item.box for item in read_svg(chart, ReadOptions(), NativeGraphics()).items if item.fill}
        assert drawn
        assert np.array(sorted(read)) == pytest.approx(np.array(sorted(drawn)), abs=1), chart
