"""What an office file is, how long it is, and what it links to."""

import posixpath
import re
import zipfile
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from perceptdocs.checker.model.bounds import MAX_PAGES, MAX_UNPACKED_BYTES
from perceptdocs.checker.model.source import Place, places_text
from perceptdocs.checker.run.office.sealing import OUTSIDE, is_markup, parsed
from perceptdocs.errors import InputError

_LINKED_BLIP = re.compile(rb"<(?:\w+:)?blip\b(?![^<>]*:embed=)[^<>]*:link=")  # one that is also embedded still shows
_SLIDE_ID = re.compile(rb"""<(?:\w+:)?sldId\s[^<>]*:id=["']([^"']*)""")
_ODP_PAGE = re.compile(rb"<draw:page[\s>]")
_ODF_PICTURE = re.compile(rb"""<draw:image\b[^<>]*:href=["']([^"']*)""")
_STATED_PAGES = re.compile(rb"""(?:Pages>|:page-count=["'])(\d{1,9})""")
_WORD_BODY = re.compile(r"word/document\d*\.xml")  # Word for the web numbers it
_INSERTED_FILE = re.compile(rb"<(?:\w+:)?altChunk\b")
_OTHER_ARCHIVES = {  # by the start of a member's name
    ("Index/", "Index.zip", "index.apxl"): "a Keynote, Pages or Numbers file",
    ("xl/",): "an Excel workbook",
    ("visio/",): "a Visio drawing",
    ("Report/",): "a Power BI report",
    ("content.xml",): "an OpenDocument file other than a deck or a text document",
}
_LARGEST_MARKUP_BYTES = 100 * 2**20
_EMBED = "as links are not followed. Embed it, or check the picture's own file."


class Survey(NamedTuple):
    ending: str
    """The ending that LibreOffice knows the file by."""
    length: int
    """A deck's slides, or the pages that a text document says it has."""

    @property
    def is_deck(self) -> bool:
        return self.ending in (".pptx", ".odp")


def survey_of(archive: zipfile.ZipFile) -> Survey:
    members, names = archive.infolist(), set(archive.namelist())
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES or len(members) > 50 * MAX_PAGES:
        limit = f"{MAX_UNPACKED_BYTES >> 20:,} MB or {50 * MAX_PAGES:,} files"
        raise InputError(f"unpacks to more than the limit of {limit}")
    if large := [m.filename for m in members if is_markup(m.filename) and m.file_size > _LARGEST_MARKUP_BYTES]:
        raise InputError(f"its part {large[0]} unpacks to more than the limit of {_LARGEST_MARKUP_BYTES >> 20} MB")
    manifest = "META-INF/manifest.xml"
    if any(member.flag_bits & 1 for member in members) or (
        manifest in names and b"encryption-data" in archive.read(manifest)
    ):
        raise InputError("is encrypted. Save a copy with no password, and check that")
    media_type = archive.open("mimetype").read(99) if {"mimetype", "content.xml"} <= names else b""
    if "ppt/presentation.xml" in names:
        found = Survey(".pptx", len(_SLIDE_ID.findall(archive.read("ppt/presentation.xml"))))
    elif b"opendocument.presentation" in media_type:
        found = Survey(".odp", len(_ODP_PAGE.findall(archive.read("content.xml"))))
    elif any(map(_WORD_BODY.fullmatch, names)):
        found = Survey(".docx", _stated_pages(archive, "docProps/app.xml"))
    elif b"opendocument.text" in media_type:
        found = Survey(".odt", _stated_pages(archive, "meta.xml"))
    else:
        kinds = (kind for starts, kind in _OTHER_ARCHIVES.items() if any(name.startswith(starts) for name in names))
        kind = next(kinds, "a ZIP archive other than a .pptx, .odp, .docx or .odt file")
        raise InputError(f"is {kind}, which cannot be read. To check its charts, export it as a PDF")
    if found.length > MAX_PAGES:
        unit = "slides" if found.is_deck else "pages"
        raise InputError(f"has {found.length:,} {unit}, which is more than the limit of {MAX_PAGES:,}")
    return found


def _stated_pages(archive: zipfile.ZipFile, name: str) -> int:
    stated = _STATED_PAGES.search(archive.read(name)) if name in archive.namelist() else None
    return int(stated[1]) if stated else 0


def notes_on_links(archive: zipfile.ZipFile, survey: Survey, pages: Sequence[range]) -> list[str]:
    """What the sealed copy lacks. A text document has no pages until it is laid out, so no place is named in one."""
    if survey.is_deck:
        linked = _slides_with_linked_pictures(archive, survey.ending)
        chosen = [Place("slide", n) for n in linked if not pages or any(n in own for own in pages)]
        return [f"A linked picture was left out of {places_text(chosen)}, {_EMBED}"] if chosen else []
    if survey.ending == ".odt":
        body = archive.read("content.xml")
    else:
        body = archive.read(next(filter(_WORD_BODY.fullmatch, archive.namelist())))
    notes = []
    if count := len(_LINKED_BLIP.findall(body)) + _linked_odf_pictures(body):
        notes.append(f"A linked picture was left out{f' in {count} places' * (count > 1)}, {_EMBED}")
    if _INSERTED_FILE.search(body):
        notes.append("A file that is inserted whole was left out. Save the document again in Word, which merges it.")
    return notes


def _linked_odf_pictures(markup: bytes) -> int:
    return sum(bool(OUTSIDE.match(address.decode(errors="replace"))) for address in _ODF_PICTURE.findall(markup))


def _slides_with_linked_pictures(archive: zipfile.ZipFile, ending: str) -> Iterator[int]:
    if ending == ".odp":
        for number, slide in enumerate(_ODP_PAGE.split(archive.read("content.xml"))[1:], 1):
            if _linked_odf_pictures(slide):
                yield number
        return
    names, index = set(archive.namelist()), "ppt/_rels/presentation.xml.rels"
    links = parsed(archive.read(index), index).getElementsByTagNameNS("*", "Relationship") if index in names else []
    targets = {link.getAttribute("Id").encode(): link.getAttribute("Target") for link in links}
    for number, slide_id in enumerate(_SLIDE_ID.findall(archive.read("ppt/presentation.xml")), 1):
        name = posixpath.normpath(posixpath.join("/ppt", targets.get(slide_id, ""))).lstrip("/")
        if name in names and is_markup(name) and _LINKED_BLIP.search(archive.read(name)):
            yield number
