"""Picks the reader by a file's content."""

import re

from perceptdocs.checker.model.drawing import Drawing, Page
from perceptdocs.checker.model.graphics import Graphics
from perceptdocs.checker.model.source import Parts, ReadOptions, Source
from perceptdocs.data.files import read_bytes
from perceptdocs.data.text import decode
from perceptdocs.errors import InputError

_UNKNOWN = "is not a Vega-Lite or Vega spec, an SVG, a PDF, a deck, a notebook, a PNG, a JPEG or a WebP"
_PDF = re.compile(rb"(?s)(?!\s*[<{]|\x89PNG|\xff\xd8|RIFF).{0,1000}?%PDF-\d")
_PICTURE = re.compile(rb"(?s)\x89PNG|\xff\xd8\xff|RIFF....WEBP")
_HTML = re.compile(
    r"(?is)\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*+<(!doctype\s+html|html|head|body|meta|div|script|style)\b"
)


def read(source: Source, options: ReadOptions, graphics: Graphics) -> Drawing | Page | Parts:
    """The first step: what a chart or a page draws, or the parts that a longer file must be read in."""
    if source.path and source.path.is_dir():
        raise InputError("is a folder with no charts in it")
    if _PDF.match(source.head()):
        from perceptdocs.checker.readers.pdf.reader import read_pdf

        return read_pdf(source, options)
    content = read_bytes(source.path, source.name) if source.path else source.content
    if _PICTURE.match(content):
        from perceptdocs.checker.readers.raster import read_raster

        return read_raster(graphics.decode_picture(content), options, source.width_css_px)
    declared = re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf-16)([\w-]+)", content, re.IGNORECASE)
    if content.startswith((b"GIF8", b"RIFF", b"PK", b"\x1f\x8b")):
        raise InputError(_UNKNOWN)
    text = decode(content, source.name, declared[1].decode() if declared else None)
    if _HTML.match(text):
        from perceptdocs.checker.readers.notebooks import read_html

        return read_html(text, source)
    if text.lstrip().startswith("<"):
        from perceptdocs.checker.readers.svg.reader import read_svg

        return read_svg(text, options, graphics)
    if text.lstrip().startswith(("{", "[")):
        from perceptdocs.checker.readers import notebooks
        from perceptdocs.checker.readers.vega.reader import as_spec, parse_json, read_vega

        parsed = parse_json(text)
        if isinstance(parsed, dict) and "nbformat" in parsed:
            return notebooks.read_notebook(parsed, source)
        return read_vega(as_spec(parsed), source.folder, options, graphics)
    raise InputError(_UNKNOWN if text.strip() else "is empty")
