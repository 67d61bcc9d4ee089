"""Picks the reader by a file's content."""

import re

from perceptdocs.check.options import Options, Source
from perceptdocs.check.readers import raster
from perceptdocs.check.readers.drawing import Drawing
from perceptdocs.data.text import decode, read_bytes
from perceptdocs.errors import InputError

_UNKNOWN = "is not a Vega-Lite or Vega spec, an SVG, a PNG or a JPEG"


def read(source: Source, options: Options) -> Drawing:
    if source.path and source.path.is_dir():
        raise InputError("is a folder with no charts in it")
    content = read_bytes(source.path, source.name) if source.path else source.content
    if content.startswith(raster.SIGNATURES):
        return raster.read_raster(content, options)
    declared = re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf-16)([\w-]+)", content, re.IGNORECASE)
    if content.startswith((b"%PDF", b"GIF8", b"RIFF", b"PK", b"\x1f\x8b")):
        raise InputError(_UNKNOWN)
    text = decode(content, source.name, declared[1].decode() if declared else None)
    if text.lstrip().startswith("<"):
        from perceptdocs.check.readers.svg import read_svg

        return read_svg(text, options)
    if text.lstrip().startswith(("{", "[")):
        from perceptdocs.check.readers.vega import parse_spec, read_vega

        return read_vega(parse_spec(text), source.folder, options)
    raise InputError(_UNKNOWN if text.strip() else "is empty")
