"""How much room letters take, without their font. Everything is in ems."""

import re
import unicodedata
from functools import lru_cache

from perceptdocs.data.catalog import document

_NARROWEST_USUAL = 0.92  # of Arial's width, for a font that we do not know
_MONOSPACED, _JOINED, _CAPITAL, _LOWERCASE = 0.6, 0.36, 0.66, 0.52  # the advances of letters that no table has
_FAMILIES = (
    (r"mono|courier|consol|menlo", "mono", 1.0),
    (r"condensed|narrow|oswald|bebas|impact|anton", "sans", 0.78),
    (r"verdana|dejavu sans|bitstream vera", "sans", 1.12),
    (r"calibri|carlito|source sans|myriad|gill", "sans", 0.88),
    (r"arial|helvetica|liberation sans|arimo|sans-serif|open sans", "sans", 1.0),
    (r"times|serif|georgia|cambria|garamond|^$", "serif", 1.0),
)
_LOW, _DESCENDING = set("acegmnopqrsuvwxyz"), set("gjpqy()[]{}|@")
_SMALL = {".": (-0.1, 0.0), ",": (-0.1, 0.12), "…": (-0.1, 0.0), "_": (0.1, 0.2)}
_SMALL |= dict.fromkeys("-−–—·", (-0.36, -0.24)) | dict.fromkeys("'\"’‘“”°*", (-0.72, -0.45))


@lru_cache(maxsize=256)
def face_of(families: str, is_bold: bool) -> tuple[str, float]:
    """The table of letter widths and a factor on it, by the first of a CSS list of families."""
    first = families.split(",")[0].strip(" \"'").lower()
    unknown = ("serif" if re.search(r"(?<!sans-)serif\W*$", families) else "sans", _NARROWEST_USUAL)
    table, factor = next(((t, f) for names, t, f in _FAMILIES if re.search(names, first)), unknown)
    return table + "-bold" * is_bold, factor


@lru_cache(maxsize=8192)
def extent(letter: str, face: tuple[str, float]) -> tuple[float, float, float]:
    """A letter's advance, and the top and bottom of its ink from the baseline. Those are equal if it has no ink."""
    category, base = unicodedata.category(letter), unicodedata.normalize("NFD", letter)[0]
    if category in ("Mn", "Me", "Cf", "Cc"):
        return 0, 0, 0
    if unicodedata.east_asian_width(letter) in "WF":
        return (1, 0, 0) if letter.isspace() else (1, -0.8, 0.08)
    table, factor = face
    if table.startswith("mono"):
        advance = _MONOSPACED
    elif " " <= base <= "~" or letter.isspace():
        advance = factor * document("letter_widths")[table][0 if letter.isspace() else ord(base) - 32] / 1000
    else:  # joined scripts are narrow
        is_joined = unicodedata.bidirectional(letter) == "AL"
        advance = factor * (
            1 if letter in "…—" else _JOINED if is_joined else _CAPITAL if letter.isupper() else _LOWERCASE
        )
    usual = (-0.52 if letter in _LOW else -0.72, 0.2 if base in _DESCENDING else 0)
    top, bottom = (0, 0) if letter.isspace() else _SMALL.get(letter, usual)
    return advance, top, bottom
