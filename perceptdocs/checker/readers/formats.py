"""Picks the reader by a file's content."""

import re

from perceptdocs.checker.model.drawing import Drawing, Page
from perceptdocs.checker.model.graphics import Graphics
from perceptdocs.checker.model.source import Parts, ReadOptions, Source
from perceptdocs.data import signatures
from perceptdocs.data.files import read_bytes
from perceptdocs.data.text import decode
from perceptdocs.errors import InputError

_UNKNOWN = (
    "is not a Vega-Lite or Vega spec, an SVG, a PDF, a deck, a .docx or .odt, a notebook or a picture "
    f"({', '.join(known.name for known in signatures.PICTURES)}). Export the chart as a PDF, an SVG or a PNG"
)
_PLOTLY = "is a Plotly figure, which only a script can draw. Export it as an SVG, as fig.write_image('a.svg') does"
_HTML = re.compile(
    r"(?is)\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*+<(!doctype\s+html|html|head|body|meta|div|script|style)\b"
)


def read(source: Source, options: ReadOptions, graphics: Graphics) -> Drawing | Page | Parts:
    """The first step: what a chart or a page draws, or the parts that a longer file must be read in."""
    if source.error:
        raise InputError(source.error)
    if source.path and source.path.is_dir():
        raise InputError("is a folder with no charts in it")
    if known := signatures.unreadable_format(head := source.head()):
        raise InputError(f"is {known.name}, which cannot be read. {known.way_out}")
    if signatures.is_pdf(head):
        from perceptdocs.checker.readers.pdf.reader import read_pdf

        return read_pdf(source, options)
    content = read_bytes(source.path, source.name) if source.path else source.content
    if signatures.picture_format(head):
        from perceptdocs.checker.readers.raster import read_raster

        return read_raster(content, source, options, graphics)
    # Only what starts as markup or JSON does is decoded, so that no other file is blamed for its encoding.
    if signatures.ascii_part(head)[:1] not in (b"<", b"{", b"[", b""):
        raise InputError(_UNKNOWN)
    declared = re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf-16)([\w-]+)", content, re.IGNORECASE)
    return _read_text(
        decode(content, source.name, declared[1].decode() if declared else None), source, options, graphics
    )


def _read_text(text: str, source: Source, options: ReadOptions, graphics: Graphics) -> Drawing | Parts:
    if _HTML.match(text):
        from perceptdocs.checker.readers.html_pages import read_html

        return read_html(text, source)
    if text.lstrip().startswith("<"):
        from perceptdocs.checker.readers.svg.reader import read_svg

        return read_svg(text, options, graphics)
    if not text.lstrip().startswith(("{", "[")):
        raise InputError(_UNKNOWN if text.strip() else "is empty")
    from perceptdocs.checker.readers.vega.reader import as_spec, parse_json, read_vega

    keys = parsed if isinstance(parsed := parse_json(text), dict) else {}
    if "nbformat" in keys:
        from perceptdocs.checker.readers.notebooks import read_notebook

        return read_notebook(parsed, source)
    if isinstance(keys.get("data"), list) and "layout" in keys and "marks" not in keys:
        raise InputError(_PLOTLY)
    return read_vega(as_spec(parsed), source.folder, options, graphics)
