"""The fonts that LibreOffice put in the place of missing ones. Their letters take other room than the author saw."""

import mmap
import re
import zipfile
from pathlib import Path

from perceptdocs.checker.run.office.sealing import is_markup

_ASKED = re.compile(
    rb"""(?:<(?:\w+:)?(?:latin|ea|cs|sym|buFont) typeface|:(?:ascii|hAnsi|eastAsia|font-family))="([^"]+)\""""
)
_DRAWN = re.compile(rb"/BaseFont\s*/(?:[A-Z]{6}\+)?([^\s/<>\[\]()]+)")
_FAMILY_END = re.compile(r"(ps)?(mt)?$")
_SAME_WIDTHS = {  # free fonts that were made to take the same room as these
    "arial": ("liberationsans", "arimo"),
    "helvetica": ("liberationsans", "arimo", "nimbussans"),
    "arialnarrow": ("liberationsansnarrow",),
    "timesnewroman": ("liberationserif", "tinos"),
    "times": ("liberationserif", "tinos", "nimbusroman"),
    "couriernew": ("liberationmono", "cousine"),
    "calibri": ("carlito",),
    "cambria": ("caladea",),
    "georgia": ("gelasio",),
}
_BULLETS = "opensymbol"  # LibreOffice draws bullets in this, whatever font they ask for


def stand_in_fonts(archive: zipfile.ZipFile, pdf: Path) -> frozenset[str]:
    """The PDF's names for those of its fonts that the office file does not ask for."""
    parts = (archive.read(name) for name in archive.namelist() if is_markup(name))
    names = {name.decode(errors="replace").replace("&apos;", "") for part in parts for name in _ASKED.findall(part)}
    if not (asked := set(map(_plain, names))):
        return frozenset()
    asked |= {_BULLETS, *(twin for name in asked for twin in _SAME_WIDTHS.get(name, ()))}
    with pdf.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        drawn = {name.decode(errors="replace") for name in _DRAWN.findall(content)}
    return frozenset(name for name in drawn if asked.isdisjoint((_plain(name), _plain(name.partition("-")[0]))))


def _plain(name: str) -> str:
    """A font's name as both files would spell it: "Times New Roman" is "TimesNewRomanPSMT" in a PDF."""
    return _FAMILY_END.sub("", re.sub(r"\W", "", name.lower()))


def note_on_fonts(stand_ins: frozenset[str]) -> list[str]:
    families = ", ".join(sorted({name.partition("-")[0] for name in stand_ins}))
    note = (
        f"A font that is not installed here was drawn as {families}, so its lines may break or shrink otherwise. "
        "Install the font, or check a PDF that you export."
    )
    return [note] if stand_ins else []
