"""Glyphs that are no text: the points of a plot, as R draws them, and the bullets of a list."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields
from functools import partial

from pypdfium2 import raw

from perceptdocs.checker.model.drawing import Item, Shape
from perceptdocs.checker.model.geometry import Outline, bounds_of, center_of, holds, shifted, touches
from perceptdocs.checker.readers.affine import Transform
from perceptdocs.checker.readers.labels import SAME_WAY_RADIANS, WIDEST_JOIN_EM
from perceptdocs.checker.readers.pdf.fonts import Font
from perceptdocs.checker.readers.pdf.outlines import flattened
from perceptdocs.checker.readers.pdf.painter import Drawn
from perceptdocs.checker.readers.pdf.text_runs import PdfRun

_MARKERS = re.compile("[•∙∘◦⋆\u25a0-\u25ff★☆♦⚪⚫\u2719-\u274b\u274d-\u2752\u2b1b-\u2b2f ]+")
_TICKS_AND_ARROWS = re.compile("[\u2713-\u2718\u2794-\u27bf\uf0d8-\uf0fe]")  # these are read, as in a table
_BULLETS = re.compile("[‣⁃·\u25a0-\u27bf\ue000-\uf8ff]")
_DASHES = re.compile("[-–—*∗»›>→⇒\ufffd]")  # bullets only if they stand clear of their line, as a minus does not
_LEAST_DASH_GAP_EM, _WIDEST_INDENT_EM = 0.35, 3.5
_OFF_LINE_EM = 0.5  # a bullet's baseline is nearer to that of its line
_FEWEST_POINTS = 3  # a glyph that stands free so often is a plot's, also where a legend puts words after it
_GLYPH_UNITS = 100  # to the em: outlines are rounded, so they are read large
_DISC = [(math.cos(n * math.tau / 24), math.sin(n * math.tau / 24)) for n in range(24)]  # if a font gives no outline


def without_symbols(found: Sequence[Drawn | PdfRun]) -> list[Drawn | PdfRun]:
    """What a page draws, with shapes in the place of points, and without bullets."""
    runs = [entry for entry in found if isinstance(entry, PdfRun)]
    free, bullets = list[PdfRun](), set[int]()
    for before, run, after in zip([None, *runs], runs, [*runs[1:], None], strict=False):
        glyph = run.text.words.strip()
        is_marker = _is_marker(run)
        if not (is_marker or _BULLETS.fullmatch(glyph) or _DASHES.fullmatch(glyph)):
            continue
        if before and _gap_em(before, run) < WIDEST_JOIN_EM and not _is_marker(before):
            continue
        gap = _gap_em(run, after) if after and len(run.boxes) == 1 and not _is_marker(after) else math.inf
        if gap < _WIDEST_INDENT_EM and (is_marker or not _DASHES.match(glyph) or gap > _LEAST_DASH_GAP_EM):
            bullets.add(id(run))
        elif is_marker:
            free.append(run)
    counts = Counter(map(_glyph_of, free))
    points = {*map(id, free), *(id(run) for run in runs if counts[_glyph_of(run)] >= _FEWEST_POINTS)}
    outlines: dict[tuple[object, ...], tuple[Outline, float]] = {}
    kept: list[Drawn | PdfRun] = []
    for entry in found:
        if isinstance(entry, PdfRun) and id(entry) in points:
            kept += _points(entry, outlines)
        elif id(entry) not in bullets:
            kept.append(entry)
    return kept


def _glyph_of(run: PdfRun) -> tuple[str, str]:
    return run.font.name, run.text.words.strip()


def _is_marker(run: PdfRun) -> bool:
    words = run.text.words
    return not _TICKS_AND_ARROWS.search(words) if run.font.has_pictures else bool(_MARKERS.fullmatch(words))


def _gap_em(first: PdfRun, second: PdfRun) -> float:
    """How far on the second starts, if it carries on the first one's line."""
    em = max(first.text.size, second.text.size)
    gap = (second.boxes[0][0] - first.boxes[-1][2]) / em
    is_level = abs(first.baseline - second.baseline) < _OFF_LINE_EM * em
    return gap if is_level and gap > -_OFF_LINE_EM and math.dist(first.way, second.way) < SAME_WAY_RADIANS else math.inf


def _points(run: PdfRun, outlines: dict[tuple[object, ...], tuple[Outline, float]]) -> Iterator[Drawn]:
    """A shape for each glyph. Those of one kind and size share an outline, as the copies of a marker do."""
    turn, glyphs = Transform(run.way[0], run.way[1], -run.way[1], run.way[0]), run.text.words.replace(" ", "")
    for index, box in enumerate(run.boxes):
        glyph, width, height = glyphs[index : index + 1], box[2] - box[0], box[3] - box[1]
        if (key := (run.font.name, glyph, run.text.size, run.way)) not in outlines:
            outlines[key] = _outline(run.font, glyph, width, height, turn)
        shape = Shape(**{part.name: getattr(run.text, part.name) for part in fields(Item)}, is_copy=True)
        (shape.outline, ring), shape.offset = outlines[key], turn.point(center_of(box))
        shape.box = shifted(bounds_of([point for points, _ in shape.outline for point in points]), *shape.offset)
        if ring and shape.fill:
            shape.fill, shape.stroke, shape.stroke_width = None, shape.fill, ring + shape.stroke_width
        if touches(shape.box, shape.clip):
            yield Drawn(shape, run.drawn.objects, run.drawn.clips)


def _outline(font: Font, glyph: str, width: float, height: float, turn: Transform) -> tuple[Outline, float]:
    """A glyph of this size around the origin. A hollow one is the middle of its ring, and that ring's width."""
    path = raw.FPDFFont_GetGlyphPath(font.handle, ord(glyph), 1) if glyph else None
    count = raw.FPDFGlyphPath_CountGlyphSegments(path) if path else 0
    upright = Transform().scale(_GLYPH_UNITS, -_GLYPH_UNITS)
    parts = [points for points, _ in flattened(partial(raw.FPDFGlyphPath_GetGlyphPathSegment, path), count, upright)]
    parts = sorted((points for points in parts if len(points) > 2), key=lambda points: bounds_of(points)[0])
    left, top, right, bottom = box = bounds_of([point for points in parts for point in points] or [(0, 0)])
    if left == right or top == bottom:
        return ((tuple(turn.scale(width / 2, height / 2).points(_DISC)), True),), 0
    ring = 0.0
    if len(parts) == 2 and holds(bounds_of(parts[0]), hole := bounds_of(parts[1])):
        ring, parts = width * (1 - (hole[2] - hole[0]) / (right - left)) / 2, parts[:1]
    x, y = center_of(box)
    fitted = turn.scale((width - ring) / (right - left), (height - ring) / (bottom - top)).translate(-x, -y)
    return tuple((tuple(fitted.points(points)), True) for points in parts), ring
