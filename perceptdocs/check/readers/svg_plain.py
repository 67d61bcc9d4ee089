"""Renders shapes of plain colours with pdfium, straight into memory.

The SVG renderer can only give a PNG, and packing and unpacking that takes ten times as long as the drawing.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pypdfium2

from perceptdocs.check.geometry import Box, Outline, Point, corners_of, grown, rectangle_of
from perceptdocs.models.arrays import Bytes
from perceptdocs.models.color import Rgba

_FILE = """%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {height}]/Contents 4 0 R/Resources<</ExtGState<<{states}>>>>>>
endobj
4 0 obj <</Length {length}>> stream
{content}
endstream endobj
trailer <</Root 1 0 R>>"""
_LARGE_PX = 40
# A stroke that draws nothing. Without one, pdfium would draw a line where a shape has no thickness.
_ALL_GAP = "[1 1000000000] 2 d"
_NO_AREA = "0 0 m 1 0 l"  # without it, pdfium would move a lone rectangle onto whole pixels


class Plain(NamedTuple):
    outline: Outline
    fill: Rgba | None
    stroke: Rgba | None = None
    stroke_width: float = 0
    dashes: Sequence[float] = ()
    is_even_odd: bool = False
    offset: Point = (0, 0)
    clip: Box | None = None


def render(shapes: Sequence[Plain], width: int, height: int, zoom: float) -> Bytes:
    """Rows of RGBA. Corners and the ends of lines are as in an SVG that says nothing of them."""
    states: dict[str, int] = {}
    steps = (step for shape in shapes for step in _steps(shape, zoom, states))
    content = f"{zoom:.9f} 0 0 {-zoom:.9f} 0 {height} cm 4 M\n" + "\n".join(steps)
    named = "".join(f"/S{number}<<{state}>>" for state, number in states.items())
    file = _FILE.format(width=width, height=height, states=named, length=len(content), content=content)
    with pypdfium2.PdfDocument(file.encode()) as document:
        return np.asarray(document[0].render(fill_color=(0, 0, 0, 0), rev_byteorder=True).to_numpy())


def _steps(shape: Plain, zoom: float, states: dict[str, int]) -> Iterator[str]:
    def opacity(fill: float, stroke: float) -> str:
        return f"/S{states.setdefault(f'/ca {fill:.4f}/CA {stroke:.4f}', len(states))} gs"

    if not (path := _path(shape.outline)):
        return
    yield f"q {_box_path(shape.clip)} W n" if shape.clip else "q"
    yield f"1 0 0 1 {_numbers(shape.offset)} cm"
    if shape.fill:
        yield f"{opacity(shape.fill[3], 1)} {_numbers(shape.fill[:3])} rg {_ALL_GAP}"
        yield _large_box(shape, path, zoom) or f"{path} {_NO_AREA} B{'*' * shape.is_even_odd}"
    if shape.stroke and shape.stroke_width > 0:
        alpha = shape.stroke[3] * min(1, shape.stroke_width * zoom)  # pdfium draws nothing thinner than a pixel
        line = f"{shape.stroke_width:.6f} w [{_numbers(shape.dashes)}] 0 d"
        yield f"{opacity(0, alpha)} {_numbers(shape.stroke[:3])} RG {line} {path} S"
    yield "Q"


def _large_box(shape: Plain, path: str, zoom: float) -> str | None:
    """Its rim, and apart from that its whole pixels, which pdfium fills ten times as fast."""
    box = rectangle_of(shape.outline)
    if not box or min(box[2] - box[0], box[3] - box[1]) * zoom < _LARGE_PX:
        return None
    if set(shape.outline[0][0]) != set(corners_of(box)):
        return None
    left, top, right, bottom = (
        (round((edge + by) * zoom) + inward) / zoom - by
        for edge, by, inward in zip(box, shape.offset * 2, (1, 1, -1, -1), strict=True)
    )
    hole = left, top, right, bottom
    return f"{path} {_box_path(hole)} f* {_box_path(grown(hole, -0.1 / zoom))} f"  # pdfium rounds a box outwards


def _box_path(box: Box) -> str:
    return _path(((corners_of(box), True),))


def _numbers(numbers: Sequence[float]) -> str:
    return " ".join(f"{number:.6f}" for number in numbers)


def _path(outline: Outline) -> str:
    return " ".join(
        f"{_numbers(points[0])} m" + "".join([f" {x:.6f} {y:.6f} l" for x, y in points[1:]]) + " h" * closed
        for points, closed in outline
        if len(points) > 1
    )
