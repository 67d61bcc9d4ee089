"""Lists what a PDF's page draws, through its forms, clips and layers."""

import ctypes
import math
import struct
import zlib
from collections import deque
from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pypdfium2
from pypdfium2 import raw

from perceptdocs.checker.model.bounds import MAX_ELEMENTS
from perceptdocs.checker.model.drawing import Group, Item, Origin, Paint, Shape, Text, Texture, copy_of
from perceptdocs.checker.model.geometry import (
    Box,
    Outline,
    around,
    bounds_of,
    box_area,
    corners_of,
    grown,
    holds,
    overlap,
    rectangle_of,
    shifted,
    touches,
)
from perceptdocs.checker.model.sizing import PX_PER_POINT
from perceptdocs.checker.readers.affine import IDENTITY, Transform
from perceptdocs.checker.readers.labels import join_labels
from perceptdocs.checker.readers.pdf import outlines, text_paints, text_runs
from perceptdocs.checker.readers.pdf.decorations import without_decorations
from perceptdocs.checker.readers.pdf.fonts import Fonts, address
from perceptdocs.checker.readers.pdf.painter import Drawn, PdfPainter
from perceptdocs.checker.readers.pdf.symbols import without_symbols
from perceptdocs.checker.readers.pdf.text_runs import PdfRun
from perceptdocs.errors import InputError
from perceptdocs.models.color import Rgba

_CHANNELS = tuple(ctypes.c_uint() for _ in range(4))
_EDGES = tuple(ctypes.c_float() for _ in range(4))
_FILLING_MODES, _STROKING_MODES, _CLIPPING_MODES = (0, 2, 4, 6), (1, 2, 5, 6), (4, 5, 6, 7)
_KINDS = {
    raw.FPDF_PAGEOBJ_TEXT: "text object",
    raw.FPDF_PAGEOBJ_PATH: "path object",
    raw.FPDF_PAGEOBJ_IMAGE: "image object",
    raw.FPDF_PAGEOBJ_SHADING: "shading object",
}
_NEARBY_EM = 3  # text just off the page is kept, as it may have been meant to show
_TEXTS_BACK = 100  # pdfium looks no further back for the original of a copy
_MOST_MARKER_PARTS = 2  # a form with no more is a marker's fill and stroke, and one with more is a figure

# A path may be filled, and then written again to be stroked.
_SAME_BOX_PX = 0.15  # rounding moves its box by less
_MOST_EXTRA_POINTS = 2  # closing it adds no more

# A soft mask shows only in a rendering.
_PALED_SHARE = 0.9  # of the stated opacity: a shape that shows less is under a mask
_MOST_STRAY_PIXELS = 8  # no more pixels at the top opacity are a smoothed speck, and more are a flat inside
_LEAST_FILLED_SHARE = 0.25  # of its box: a shape that fills less is thin, and is paled by smoothing alone

# So does a gradient.
_TRIED_SIDE_PX = 24  # enough to show a change of colour
_INSIDE_SHARE = 0.5  # of the top opacity: a fainter pixel is on the shape's edge
_MOST_WHITE_STEP = 5  # of 255: a pixel further from white is tinted
_LEAST_TINTED_SHARE = 0.2  # of its pixels: a white shape has fewer tinted ones, and a gradient more


class _PdfContext(NamedTuple):
    """What an object takes from the forms and clips around it."""

    matrix: Transform
    clip: Box
    group: Group
    clips: tuple[Outline, ...] = ()
    veil: float = 1.0
    forms: tuple[int, ...] = ()
    is_copy: bool = False


def page_matrix(page: pypdfium2.PdfPage) -> Transform:
    """From the page's own space to px from its top left corner, as it is shown."""
    left, bottom, right, top = page.get_bbox()
    upright = {0: (1, 0, 0, -1, -left, top), 90: (0, 1, 1, 0, -bottom, -left)}
    upright |= {180: (-1, 0, 0, 1, right, -bottom), 270: (0, -1, -1, 0, top, right)}
    return Transform().scale(PX_PER_POINT).transform(upright[page.get_rotation()])


def drawn_on(
    document: pypdfium2.PdfDocument, page: pypdfium2.PdfPage, painter: PdfPainter, stand_in_fonts: frozenset[str]
) -> list[Drawn]:
    matrix = page_matrix(page)
    width, height = (side * PX_PER_POINT for side in page.get_size())
    walker = _PdfWalker(document, page, painter, stand_in_fonts)
    context = _PdfContext(matrix, (0.0, 0.0, width, height), Group())
    for index in range(raw.FPDFPage_CountObjects(page)):
        walker.walk(raw.FPDFPage_GetObject(page, index), context)
    return walker.finished()


def _color(getter: Any, handle: Any) -> Rgba | None:
    if not getter(handle, *_CHANNELS):
        return (0, 0, 0, 1)
    red, green, blue, alpha = _CHANNELS
    return (red.value / 255, green.value / 255, blue.value / 255, alpha.value / 255) if alpha.value else None


def _matrix(handle: Any, outer: Transform) -> Transform:
    raw.FPDFPageObj_GetMatrix(handle, own := raw.FS_MATRIX())
    numbers = struct.unpack("6f", own)
    return outer if numbers == IDENTITY else outer.transform(numbers)


def _placed(matrix: Transform, left: float, bottom: float, right: float, top: float) -> Box:
    x, y = matrix.point(((left + right) / 2, (bottom + top) / 2))
    across = (abs(matrix.xx) * (right - left) + abs(matrix.yx) * (top - bottom)) / 2
    down = (abs(matrix.xy) * (right - left) + abs(matrix.yy) * (top - bottom)) / 2
    return x - across, y - down, x + across, y + down


def _line_width(handle: Any) -> float:
    raw.FPDFPageObj_GetStrokeWidth(handle, _EDGES[0])
    return _EDGES[0].value


def _set_stroke_width(item: Item, width: float) -> None:
    """In a PDF, a line of no width is the thinnest that the device can draw."""
    item.stroke_width, item.is_hairline = width or 1, not width


def _may_be_masked(handle: Any, fill: Rgba | None) -> bool:
    """Whether an object has transparency, though its colours have none."""
    if not (fill and fill[3] == 1 and raw.FPDFPageObj_HasTransparency(handle)):
        return False
    stroke = _color(raw.FPDFPageObj_GetStrokeColor, handle)
    return stroke is not None and stroke[3] == 1


def _is_on_layer(handle: Any) -> bool:
    if (count := raw.FPDFPageObj_CountMarks(handle)) < 1:
        return False
    name, length = (ctypes.c_ushort * 8)(), ctypes.c_ulong()
    marks = (raw.FPDFPageObj_GetMark(handle, index) for index in range(count))
    return any(
        raw.FPDFPageObjMark_GetName(mark, name, 16, length) and length.value == 6 and name[:2] == [*b"OC"]
        for mark in marks
    )


def _drawn(entry: Drawn | PdfRun) -> Drawn:
    return entry.drawn if isinstance(entry, PdfRun) else entry


class _PdfWalker:
    def __init__(self, document: Any, page: Any, painter: PdfPainter, stand_in_fonts: frozenset[str]) -> None:
        self.document, self.painter, self.stand_in_fonts = document, painter, stand_in_fonts
        self.found: list[Drawn | PdfRun] = []
        self._veiled: list[slice] = []
        """The items that a soft mask or a hidden layer may act on. pdfium tells of neither."""
        self._clipping: list[Drawn] = []
        """The letters that may clip what is painted next."""
        self._outlines, self._fonts = outlines.Outlines(), Fonts()
        self._letters = text_runs.letters_by_object(page, page_matrix(page), self._fonts)
        self._last_texts: deque[tuple[Box, Sequence[text_runs.Letter]]] = deque(maxlen=_TEXTS_BACK)
        self._markers: dict[Hashable, tuple[Shape, Transform]] = {}
        self._clips: dict[tuple[int, Transform], tuple[Box, Outline]] = {}

    def walk(self, handle: Any, context: _PdfContext) -> None:
        if (number := self.painter.register(handle)) >= 2 * MAX_ELEMENTS or len(self.found) >= MAX_ELEMENTS:
            raise InputError(f"has more than the limit of {MAX_ELEMENTS:,} elements")
        kind, start = raw.FPDFPageObj_GetType(handle), len(self.found)
        context = self._clipped(handle, context)
        if context.clip[0] >= context.clip[2] or context.clip[1] >= context.clip[3]:
            return
        fill = _color(raw.FPDFPageObj_GetFillColor, handle)
        if kind == raw.FPDF_PAGEOBJ_FORM:
            self._form(handle, number, context, fill[3] if fill else 0)
        else:
            self._leaf(handle, kind, number, context, fill, _color(raw.FPDFPageObj_GetStrokeColor, handle))
        is_whole_figure = kind == raw.FPDF_PAGEOBJ_FORM and len(self.found) > start + _MOST_MARKER_PARTS
        if is_whole_figure or _may_be_masked(handle, fill) or _is_on_layer(handle):
            self._veiled.append(slice(start, len(self.found)))

    def _clipped(self, handle: Any, context: _PdfContext) -> _PdfContext:
        paths = raw.FPDFPageObj_GetClipPath(handle)
        for index in range(raw.FPDFClipPath_CountPaths(paths)):
            segment_at = partial(raw.FPDFClipPath_GetPathSegment, paths, index)
            if (key := (address(segment_at(0)), context.matrix)) not in self._clips:
                outline = outlines.flattened(
                    segment_at, raw.FPDFClipPath_CountPathSegments(paths, index), context.matrix
                )
                box = bounds_of([point for points, _ in outline for point in points] or [(0, 0)])
                self._clips[key] = box, () if rectangle_of(outline) else outline
            box, outline = self._clips[key]
            if not outline and holds(box, context.clip):
                continue
            context = _PdfContext(
                context.matrix,
                overlap(context.clip, box),
                context.group,
                context.clips + (outline,) * bool(outline),
                *context[4:],
            )
        return context

    def _form(self, handle: Any, number: int, context: _PdfContext, alpha: float) -> None:
        children = [raw.FPDFFormObj_GetObject(handle, index) for index in range(raw.FPDFFormObj_CountObjects(handle))]
        # A group applies its opacity to the whole. Any other form has handed it down already.
        first = _color(raw.FPDFPageObj_GetFillColor, children[0]) if children and alpha < 1 else None
        is_handed_down = (first[3] if first else 0) == alpha
        if (veil := context.veil * (1 if is_handed_down else alpha)) > 0:
            group = Group(parent=context.group) if len(children) > _MOST_MARKER_PARTS else context.group
            matrix, forms = _matrix(handle, context.matrix), (*context.forms, number)
            is_copy = len(children) == 1 and (is_handed_down or alpha == 1)
            inner = _PdfContext(matrix, context.clip, group, context.clips, veil, forms, is_copy)
            if is_copy:
                self._marker(children[0], inner)
                return
            for child in children:
                self.walk(child, inner)

    def _marker(self, handle: Any, context: _PdfContext) -> None:
        """One form may be placed thousands of times. Only where it is placed need be read again."""
        matrix, start, veiled = context.matrix, len(self.found), len(self._veiled)
        paints = _color(raw.FPDFPageObj_GetFillColor, handle), _color(raw.FPDFPageObj_GetStrokeColor, handle)
        key = (outlines.signature(handle), paints, matrix[:4], context[1:5])
        if known := self._markers.get(key):
            shape, x, y = copy_of(known[0]), matrix.dx - known[1].dx, matrix.dy - known[1].dy
            shape.box, shape.offset = shifted(shape.box, x, y), (shape.offset[0] + x, shape.offset[1] + y)
            objects = [*context.forms, self.painter.register(handle)]
            shape.origin = Origin(shape.origin.kind, objects[-1] + 1)
            self.found += [Drawn(shape, objects, context.clips)] * touches(shape.box, context.clip)
            return
        self.walk(handle, context)
        if key[0] and len(self.found) == start + 1 and len(self._veiled) == veiled:
            new = _drawn(self.found[-1]).item
            if isinstance(new, Shape) and new.clip == context.clip and not new.is_masked:
                self._markers[key] = copy_of(new), matrix

    def _leaf(
        self, handle: Any, kind: int, number: int, context: _PdfContext, fill: Rgba | None, stroke: Rgba | None
    ) -> None:
        raw.FPDFPageObj_GetBounds(handle, *_EDGES)
        box = _placed(context.matrix, *[edge.value for edge in _EDGES])
        if not math.isfinite(sum(box)):
            return
        if context.veil < 1:
            fill, stroke = (paint and (*paint[:3], paint[3] * context.veil) for paint in (fill, stroke))
        matrix = _matrix(handle, context.matrix)
        item: Item = (Text if kind == raw.FPDF_PAGEOBJ_TEXT else Shape)(box, fill, stroke, 0, context.group)
        item.clip, item.veil, item.is_masked = context.clip, context.veil, bool(context.clips)
        item.origin = Origin(_KINDS.get(kind, "object"), number + 1)
        drawn = Drawn(item, [*context.forms, number], context.clips)
        if isinstance(item, Text):
            self._text(handle, drawn, matrix, context)
        elif isinstance(item, Shape) and touches(box, context.clip):
            if kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(handle, item, matrix, context)
            elif fill:
                _cover(handle, drawn, kind, matrix, str(number))
            if self._clipping and self._paints_letters(drawn):
                return
            if item.outline and (item.fill or item.stroke) and not self._strokes_last(drawn):
                self.found.append(drawn)

    def _text(self, handle: Any, drawn: Drawn, matrix: Transform, context: _PdfContext) -> None:
        text, mode = drawn.item, raw.FPDFTextObj_GetTextRenderMode(handle)
        text.fill, text.stroke = (
            text.fill if mode in _FILLING_MODES else None,
            text.stroke if mode in _STROKING_MODES else None,
        )
        if text.stroke:
            _set_stroke_width(text, _line_width(handle) * context.matrix.zoom)
        letters = self._letters.get(address(handle)) or text_runs.copied_letters(text.box, self._last_texts)
        last = self.found[-1] if self.found else None
        if letters:
            self._last_texts.appendleft((text.box, letters))
        elif isinstance(last, PdfRun) and not box_area(text.box):  # pdfium lists no space that is an object by itself
            last.ends_in_space = True
        if not (text.fill or text.stroke or mode in _CLIPPING_MODES):
            return
        assert isinstance(text, Text)
        font = self._fonts.of(handle)
        text.stand_in_font = font.name.partition("-")[0] if font.name in self.stand_in_fonts else ""
        runs = text_runs.runs_of(handle, drawn, matrix, letters, font)
        near = [run for run in runs if touches(grown(text.box, _NEARBY_EM * run.text.size), context.clip)]
        if len(near) == 1 and isinstance(last, PdfRun) and text_runs.is_second_strike(last, near[0]):
            last.drawn.objects = last.drawn.objects + drawn.objects
            return
        self.found += near
        self._clipping += [run.drawn for run in near if mode in _CLIPPING_MODES]

    def _paints_letters(self, drawn: Drawn) -> bool:
        """Makes a shape the paint of the letters before it, if they clip it."""
        letters, self._clipping = self._clipping, []
        if not text_paints.shows_through(self.painter, letters, drawn):
            return False
        for own in letters:
            own.item.fill, own.objects = text_paints.UNKNOWN_PAINT, own.objects + drawn.objects
        return True

    def _path(self, handle: Any, shape: Shape, matrix: Transform, context: _PdfContext) -> None:
        fills, strokes = ctypes.c_int(), ctypes.c_int()
        raw.FPDFPath_GetDrawMode(handle, fills, strokes)
        shape.fill = self._or_pattern(shape.fill, handle) if fills.value else None
        shape.stroke = shape.stroke if strokes.value else None
        shape.outline, box, shape.offset = self._outlines.of(handle, matrix, shape.box)
        shape.box, shape.is_copy = shifted(box, *shape.offset), context.is_copy
        turn = -math.degrees(math.atan2(matrix.xy, matrix.xx))
        shape.turn_deg = turn if round(turn) % 90 else 0.0
        if shape.stroke:
            across, along = matrix.zooms_of_stroke(shape.outline)
            _set_stroke_width(shape, round(_line_width(handle) * across / PX_PER_POINT, 3) * PX_PER_POINT)
            shape.round_caps = raw.FPDFPageObj_GetLineCap(handle) == raw.FPDF_LINECAP_ROUND
            if (count := raw.FPDFPageObj_GetDashCount(handle)) > 0:
                raw.FPDFPageObj_GetDashArray(handle, dashes := (ctypes.c_float * count)(), count)
                shape.dashes = [abs(dash) * along for dash in dashes] if any(dashes) else ()
        outlines.join_dashes(shape)

    def _or_pattern(self, paint: Paint, handle: Any) -> Paint:
        if not (paint and (tile := raw.FPDFPageObj_GetRenderedFillPattern(self.document, handle))):
            return paint
        size = raw.FPDFBitmap_GetStride(tile) * raw.FPDFBitmap_GetHeight(tile)
        name = str(zlib.crc32(ctypes.string_at(raw.FPDFBitmap_GetBuffer(tile), size)))
        raw.FPDFBitmap_Destroy(tile)
        return Texture("pattern", name)

    def _strokes_last(self, drawn: Drawn) -> bool:
        """Adds a stroke to the fill before it, if both are of one path. Many writers draw a shape in two steps."""
        last, shape = self.found[-1] if self.found else None, drawn.item
        if not isinstance(last, Drawn) or shape.fill or last.item.stroke:
            return False
        assert isinstance(shape, Shape) and isinstance(last.item, Shape)
        is_same = len(shape.outline) == len(last.item.outline) and math.dist(shape.box, last.item.box) < _SAME_BOX_PX
        if not is_same or last.pixels != (0, 0):
            return False
        if abs(len(shape.outline[0][0]) - len(last.item.outline[0][0])) > _MOST_EXTRA_POINTS:
            return False
        last.item.stroke, last.item.stroke_width, last.item.dashes = shape.stroke, shape.stroke_width, shape.dashes
        last.item.is_hairline = shape.is_hairline
        last.objects += drawn.objects
        return True

    def finished(self) -> list[Drawn]:
        runs = [entry for entry in self.found if isinstance(entry, PdfRun)]
        hidden = {entry for part in self._veiled for entry in self._unveil([*map(_drawn, self.found[part])])}
        hidden |= {run.drawn for run in runs if not (run.text.fill or run.text.stroke)}
        text_runs.settle_sizes(runs)
        text_runs.forget_unreadable(runs)
        joined = text_runs.joined(without_symbols([entry for entry in self.found if _drawn(entry) not in hidden]))
        runs = [entry for entry in joined if isinstance(entry, PdfRun)]
        twins = text_runs.without_twins(runs)
        for run in runs:
            text_runs.place_letters(run)
        found = without_decorations(self.painter, [drawn for drawn in map(_drawn, joined) if drawn not in twins])
        self._find_gradients(found)
        text_paints.find_text_paints(self.painter, found)
        join_labels([drawn.item for drawn in found if isinstance(drawn.item, Text)])
        return found

    def _unveil(self, group: Sequence[Drawn]) -> list[Drawn]:
        """Returns the items that draw nothing, and pales the items that draw less than they say."""
        boxes = [overlap(grown(entry.item.box, entry.item.stroke_width / 2 + 1), entry.item.clip) for entry in group]
        if not boxes:
            return []
        whole, hidden = around(boxes), []
        alphas, zoom = self.painter.opacity(group, whole)
        for entry, box in zip(group, boxes, strict=True):
            left, top, right, bottom = (int(edge * zoom) for edge in shifted(box, -whole[0], -whole[1]))
            window, item = alphas[top : bottom + 1, left : right + 1], entry.item
            if right < left or bottom < top or not window.size:
                continue
            seen, fill = window.max() / 255, item.fill
            if not seen:
                hidden.append(entry)
            elif (
                isinstance(item, Shape)
                and fill
                and not isinstance(fill, Texture)
                and seen < _PALED_SHARE * fill[3]
                and (window == window.max()).sum() > _MOST_STRAY_PIXELS
                and window.mean() > _LEAST_FILLED_SHARE * window.max()
            ):
                item.fill = (*fill[:3], seen)
        return hidden

    def _find_gradients(self, found: Sequence[Drawn]) -> None:
        """pdfium gives white as the colour of a gradient, so each white shape is rendered to see if it is one."""
        plain: set[int] = set()
        for index, entry in enumerate(found):
            shape = entry.item
            paint = shape.fill or shape.stroke
            if not isinstance(shape, Shape) or not paint or paint[:3] != (1, 1, 1) or id(shape.outline) in plain:
                continue
            box = grown(overlap(shape.box, shape.clip), shape.stroke_width / 2)
            if min(sides := (box[2] - box[0], box[3] - box[1])) <= 0:
                continue
            rows = self.painter.alone([entry], box, *(min(_TRIED_SIDE_PX / side, 1) for side in sides))
            steps = 255.0 - rows[rows[..., 3] > _INSIDE_SHARE * rows[..., 3].max(), :3]
            if shape.fill and shape.stroke and not isinstance(shape.stroke, Texture):  # its stroke colours some pixels
                edge = 1 - np.array(shape.stroke[:3])
                steps -= (steps @ edge / max(edge @ edge, 1e-9))[:, None] * edge
            if not len(steps) or (np.abs(steps).max(axis=1) > _MOST_WHITE_STEP).mean() < _LEAST_TINTED_SHARE:
                plain.add(id(shape.outline))
            elif shape.fill:
                shape.fill = Texture("gradient", str(index))
            else:
                shape.stroke = Texture("gradient", str(index))


def _cover(handle: Any, drawn: Drawn, kind: int, matrix: Transform, name: str) -> None:
    """Gives an outline and a texture to a picture or a shading, which has no path of its own."""
    shape = drawn.item
    assert isinstance(shape, Shape)
    shape.stroke = None
    if kind == raw.FPDF_PAGEOBJ_IMAGE:
        raw.FPDFImageObj_GetImagePixelSize(handle, *_CHANNELS[:2])
        across, down = (max(count.value, 1) for count in _CHANNELS[:2])
        drawn.pixels = (across, down) if abs(matrix.xx) >= abs(matrix.xy) else (down, across)
        shape.fill, shape.outline = Texture("image", name), ((corners_of(shape.box), True),)
    else:
        shape.box = overlap(shape.box, shape.clip)
        shape.fill = Texture("gradient", name)
        shape.outline = drawn.clips[-1] if drawn.clips else ((corners_of(shape.box), True),)
