"""File formats by their first bytes: those that we read, and those that we can only name."""

import re
from typing import NamedTuple

HEAD_BYTES = 1024
"""Enough of a file to tell its format."""
ZIP_START, OLD_OFFICE_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PDF = re.compile(rb"(?s)(?!\s*[<{]|%!|PK\x03\x04).{0,1000}?%PDF-\d")


class FileFormat(NamedTuple):
    name: str
    endings: str
    """Separated by spaces."""
    signature: bytes
    """A pattern for the start of the file."""
    way_out: str = "Export the chart as a PDF, an SVG or a PNG"


PICTURES = (  # under Pillow's names
    FileFormat("PNG", ".png", rb"\x89PNG"),
    FileFormat("JPEG", ".jpg .jpeg .jfif", rb"\xff\xd8\xff"),
    FileFormat("WebP", ".webp", rb"RIFF....WEBP"),
    FileFormat("TIFF", ".tif .tiff", rb"II[*+]\0|MM\0[*+]"),
    FileFormat("AVIF", ".avif", rb"....ftyp(....){0,8}avi[fs]"),
    FileFormat("GIF", ".gif", rb"GIF8[79]a"),
    FileFormat("BMP", ".bmp", rb"BM.{12}[\x0c-\x7c]\0\0\0"),
)
_AS_PNG = "Export it as a PNG"
UNREADABLE = (
    FileFormat("an EMF drawing", ".emf", rb"\x01\0\0\0.{36} EMF"),
    FileFormat("a WMF drawing", ".wmf", rb"\xd7\xcd\xc6\x9a|[\x01\x02]\0\x09\0\0[\x01\x03]"),
    FileFormat(
        "an EPS or PostScript file",
        ".eps .epsf .ps",
        rb"\x04?%!|\xc5\xd0\xd3\xc6",
        "Export the chart as a PDF, or convert it with epstopdf or ps2pdf",
    ),
    FileFormat("a HEIC picture", ".heic .heif", rb"....ftyp(he[iv][cxms]|mif1|msf1)", _AS_PNG),
    FileFormat("a JPEG XL picture", ".jxl", rb"\xff\x0a|\0\0\0\x0cJXL ", _AS_PNG),
    FileFormat("a JPEG 2000 picture", ".jp2 .j2k", rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51", _AS_PNG),
    FileFormat("a Photoshop file", ".psd", rb"8BPS", _AS_PNG),
    FileFormat("a CorelDRAW file", ".cdr", rb"RIFF....CDR"),
    FileFormat("a MATLAB file", ".fig", rb"MATLAB \d\.\d MAT-file"),
    FileFormat("an Origin project", ".opj .opju", rb"CPYU?A \d"),
    FileFormat("a Stata graph", ".gph", rb"StataFileTM:"),
    FileFormat("compressed with gzip", ".svgz .emz .wmz", rb"\x1f\x8b", "Unpack it, or export the chart as a PDF"),
)


def _matching(head: bytes, formats: tuple[FileFormat, ...]) -> FileFormat | None:
    return next((known for known in formats if re.match(known.signature, head, re.DOTALL)), None)


def picture_format(head: bytes) -> str | None:
    """The name of the format, if it is one of `PICTURES`."""
    return known.name if (known := _matching(head, PICTURES)) else None


def unreadable_format(head: bytes) -> FileFormat | None:
    return None if picture_format(head) else _matching(head, UNREADABLE)


def is_pdf(head: bytes) -> bool:
    """Readers of PDF allow other bytes before its header."""
    return bool(_PDF.match(head)) and not _matching(head, PICTURES + UNREADABLE)


def endings_of(formats: tuple[FileFormat, ...]) -> tuple[str, ...]:
    return tuple(ending for known in formats for ending in known.endings.split())


def ascii_part(content: bytes) -> bytes:
    """Text in any encoding, near enough to search it for ASCII: without zero bytes, byte-order mark or margins."""
    return content.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").strip()
