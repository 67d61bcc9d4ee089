"""What a PDF's fonts are, by their names, and which characters their codes stand for."""

import ctypes
import re
from typing import Any, NamedTuple

from pypdfium2 import raw

from perceptdocs.checker.readers.spelling import UNKNOWN

_BOLD = re.compile(r"bold|black|heavy|cmbx", re.IGNORECASE)
_PICTURES = re.compile(r"dingbat|wingding|webding|marker(?!felt)|^D050000L", re.IGNORECASE)
_LARGE_SIGNS = re.compile(r"cmex|MathExtension|[tp]xex", re.IGNORECASE)
_TEX_SIGNS = {  # by their places in TeX's font of large signs
    code: sign
    for sign, codes in (
        *(("∑", b"PX"), ("∏", b"QY"), ("∫", b"RZ"), ("⋃", b"S["), ("⋂", b"T\\"), ("⋀", b"V^"), ("⋁", b"W_")),
        *(("√", b"pqrs"), ("(", b"\0\x10\x12 "), (")", b"\x01\x11\x13!"), ("[", b'\x02\x14"h'), ("]", b"\x03\x15#i")),
    )
    for code in codes
}
_HYPHEN_AT_LINE_END = 2  # pdfium's own code
_LAST_CODE = 0x10FFFF


class Font(NamedTuple):
    handle: Any
    name: str
    is_bold: bool
    has_pictures: bool
    """Whether it holds dingbats, whatever characters it says that they are."""


def address(handle: Any) -> int:
    return ctypes.addressof(handle.contents) if handle else 0


class Fonts:
    def __init__(self) -> None:
        self._known: dict[int, Font] = {}

    def of(self, text_object: Any) -> Font:
        handle = raw.FPDFTextObj_GetFont(text_object)
        if (key := address(handle)) not in self._known:
            raw.FPDFFont_GetBaseFontName(handle, buffer := ctypes.create_string_buffer(256), 256)
            name = buffer.value.decode(errors="replace").rpartition("+")[2]
            self._known[key] = Font(handle, name, bool(_BOLD.search(name)), bool(_PICTURES.search(name)))
        return self._known[key]


def character(font: Font | None, code: int, is_unmapped: bool) -> str:
    """Where a font maps a code to no character, pdfium gives the code. Only TeX's nameless fonts keep to ASCII."""
    if font and _LARGE_SIGNS.search(font.name) and is_unmapped:
        return _TEX_SIGNS.get(code, UNKNOWN)
    if code > _LAST_CODE or (is_unmapped and font and font.name and not font.has_pictures and code != ord(" ")):
        return UNKNOWN
    return "-" if code == _HYPHEN_AT_LINE_END and not is_unmapped else chr(code)
