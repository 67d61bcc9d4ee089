"""The fonts that LibreOffice put in the place of missing ones. Their letters take other room than the author saw."""

import html
import mmap
import re
import zipfile
from collections import Counter
from pathlib import Path

from perceptdocs.checker.run.office.sealing import is_markup
from perceptdocs.rules.wording import listed

_ASKED = re.compile(
    rb"""(?:<(?:\w+:)?(latin|ea|cs|sym|buFont) typeface|:(ascii|hAnsi|eastAsia|font-family))="([^"]+)\""""
)
_FOR_LATIN = (b"latin", b"ascii", b"hAnsi", b"font-family")  # the other slots name fonts that few files go on to use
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
_BUNDLED = ("liberationsans", "liberationserif", "liberationmono")  # these come with LibreOffice
_BULLETS = "opensymbol"  # LibreOffice draws bullets in this, whatever font they ask for


def stand_in_fonts(archive: zipfile.ZipFile, pdf: Path) -> tuple[frozenset[str], list[str]]:
    """The PDF's names for those of its fonts that the office file does not ask for, and the fonts they may replace."""
    latin, others = Counter[str](), Counter[str]()
    for part in (archive.read(name) for name in archive.namelist() if is_markup(name)):
        for (tag, attribute, name), count in Counter(_ASKED.findall(part)).items():
            family = html.unescape(name.decode(errors="replace")).replace("'", "")
            (latin if (tag or attribute) in _FOR_LATIN else others)[family] += count
    if not (latin or others):
        return frozenset(), []
    with pdf.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        drawn = {name.decode(errors="replace") for name in _DRAWN.findall(content)}
    spellings = {name: {_plain(name), _plain(name.partition("-")[0])} for name in drawn}
    asked = {_BULLETS}.union(*map(_served_by, latin + others))
    at_hand = set(_BUNDLED).union(*spellings.values())

    def missing(uses: Counter[str]) -> list[str]:
        # A name that starts with a plus only points to one of the theme's fonts.
        return [name for name, _ in uses.most_common() if name[:1] != "+" and at_hand.isdisjoint(_served_by(name))]

    return frozenset(name for name in drawn if asked.isdisjoint(spellings[name])), missing(latin) or missing(others)


def _served_by(name: str) -> set[str]:
    return {_plain(name), *_SAME_WIDTHS.get(_plain(name), ())}


def _plain(name: str) -> str:
    """A font's name as both files would spell it: "Times New Roman" is "TimesNewRomanPSMT" in a PDF."""
    return _FAMILY_END.sub("", re.sub(r"\W", "", name.lower()))


def note_on_fonts(stand_ins: frozenset[str], missing: list[str]) -> list[str]:
    """A font may also be absent from the PDF because no text uses it, so the note says "or"."""
    which = f" ({listed(missing, last='or')})" * bool(missing)
    families = ", ".join(sorted({name.partition("-")[0] for name in stand_ins}))
    note = (
        f"A font that is not installed here{which} was drawn as {families}, "
        "so its lines may break or shrink otherwise. Install the font, or check a PDF that you export."
    )
    return [note] if stand_ins else []
