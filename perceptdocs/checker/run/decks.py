"""PowerPoint and Impress decks, which LibreOffice turns into PDFs."""

import os
import posixpath
import re
import shutil
import subprocess
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from perceptdocs.checker.model.bounds import MAX_DECK_BYTES, MAX_DOCUMENT_BYTES, MAX_PAGES
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.source import Place, Source, places_text
from perceptdocs.checker.run.leftovers import Errands, adopt_child, end_child
from perceptdocs.data.signatures import OLD_OFFICE_START
from perceptdocs.errors import InputError

_EXPORT = "export it as a PDF (File > Export, in PowerPoint, Keynote or Impress), and check that"
_PLACES = ("/Applications/LibreOffice.app/Contents/MacOS/soffice", r"C:\Program Files\LibreOffice\program\soffice.exe")
_MACROS = re.compile(r"(^|/)(Basic|Scripts)/|vbaProject\.bin$", re.IGNORECASE)
_OUTSIDE = re.compile(r"\s*(?!data:)([\w+.-]+:|[/\\]|.*\.\.)", re.IGNORECASE | re.DOTALL)
_LINKED_BLIP = re.compile(rb"<(?:\w+:)?blip\b(?![^<>]*:embed=)[^<>]*:link=")  # one that is also embedded still shows
_SLIDE_ID = re.compile(rb"""<(?:\w+:)?sldId\s[^<>]*:id=["']([^"']*)""")
_ODP_PAGE = re.compile(rb"<draw:page[\s>]")
_ODP_PICTURE = re.compile(rb"""<draw:image\b[^<>]*:href=["']([^"']*)""")
_OTHER_ARCHIVES = {  # by the start of a member's name
    ("Index/", "Index.zip", "index.apxl"): "a Keynote, Pages or Numbers file",
    ("word/",): "a Word document",
    ("xl/",): "an Excel workbook",
    ("visio/",): "a Visio drawing",
    ("Report/",): "a Power BI report",
    ("content.xml",): "an OpenDocument file other than a deck",
}
_LARGEST_MARKUP_BYTES = 100 * 2**20
_SETTINGS = {
    "Office.Common/Security/Scripting": {"DisableMacrosExecution": "true", "BlockUntrustedRefererLinks": "true"},
    # With hidden slides left out, the others would get the wrong numbers.
    "Office.Common/Filter/PDF/Export": {
        "ExportHiddenSlides": "true",
        "UseLosslessCompression": "true",
        "ReduceImageResolution": "false",
    },
    # On a first start it would test its graphics and copy its presets, which takes longer than a short deck does.
    "Setup/Product": {"ooSetupLastVersion": "999.0"},
    "Setup/Office": {"ooSetupInstCompleted": "true"},
}


def as_pdf(source: Source, scratch: Path, options: Options, errands: Errands) -> tuple[Source, list[str]]:
    """The deck as a PDF in the scratch folder, and notes on what was left out. The time limit grows with its length."""
    if not source.path:
        raise InputError("is a ZIP archive or an Office file, and not a chart")
    if source.head().startswith(OLD_OFFICE_START):
        raise InputError(f"is encrypted, or an old Office file. Save it as a .pptx with no password, or {_EXPORT}")
    if source.path.stat().st_size > MAX_DOCUMENT_BYTES:
        raise InputError(f"is larger than the limit of {MAX_DOCUMENT_BYTES >> 20} MB")
    try:
        with zipfile.ZipFile(source.path) as archive:
            ending, slides = _survey(archive)
            program = next(filter(None, map(shutil.which, ("soffice", "libreoffice", *_PLACES))), None)
            if not program:
                raise InputError(f"is a deck, and LibreOffice was not found to read it. Install that, or {_EXPORT}")
            _copy_sealed(archive, deck := scratch / f"deck{ending}", errands)
            linked = list(_slides_with_linked_pictures(archive, ending))
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise InputError(f"is not a whole deck; it may be cut off or damaged: {error}") from error
    _convert(program, deck, min(options.timeout_s * (1 + slides / 20), 86_400), errands)
    chosen = [Place("slide", n) for n in linked if not options.pages or any(n in pages for pages in options.pages)]
    way_out = "as links are not followed. Embed it, or check the picture's own file."
    notes = [f"A linked picture was left out of {places_text(chosen)}, {way_out}"] if chosen else []
    return replace(source, path=deck.with_suffix(".pdf"), place=Place("slide")), notes


def _survey(archive: zipfile.ZipFile) -> tuple[str, int]:
    """The ending that LibreOffice knows the deck by, and its number of slides."""
    members, names = archive.infolist(), set(archive.namelist())
    if sum(member.file_size for member in members) > MAX_DECK_BYTES or len(members) > 50 * MAX_PAGES:
        raise InputError(f"unpacks to more than the limit of {MAX_DECK_BYTES >> 20:,} MB or {50 * MAX_PAGES:,} files")
    if large := [m.filename for m in members if _is_markup(m.filename) and m.file_size > _LARGEST_MARKUP_BYTES]:
        raise InputError(f"its part {large[0]} unpacks to more than the limit of {_LARGEST_MARKUP_BYTES >> 20} MB")
    manifest = "META-INF/manifest.xml"
    if any(member.flag_bits & 1 for member in members) or (
        manifest in names and b"encryption-data" in archive.read(manifest)
    ):
        raise InputError("is encrypted. Save a copy with no password, and check that")
    if "ppt/presentation.xml" in names:
        ending, slides = ".pptx", len(_SLIDE_ID.findall(archive.read("ppt/presentation.xml")))
    elif {"mimetype", "content.xml"} <= names and b"opendocument.presentation" in archive.open("mimetype").read(99):
        ending, slides = ".odp", len(_ODP_PAGE.findall(archive.read("content.xml")))
    else:
        kinds = (kind for starts, kind in _OTHER_ARCHIVES.items() if any(name.startswith(starts) for name in names))
        kind = next(kinds, "a ZIP archive other than a .pptx or .odp deck")
        raise InputError(f"is {kind}, which cannot be read. To check its charts, export it as a PDF")
    if slides > MAX_PAGES:
        raise InputError(f"has {slides:,} slides, which is more than the limit of {MAX_PAGES:,}")
    return ending, slides


def _slides_with_linked_pictures(archive: zipfile.ZipFile, ending: str) -> Iterator[int]:
    if ending == ".odp":
        for number, slide in enumerate(_ODP_PAGE.split(archive.read("content.xml"))[1:], 1):
            if any(_OUTSIDE.match(address.decode(errors="replace")) for address in _ODP_PICTURE.findall(slide)):
                yield number
        return
    names, index = set(archive.namelist()), "ppt/_rels/presentation.xml.rels"
    links = _parsed(archive.read(index), index).getElementsByTagNameNS("*", "Relationship") if index in names else []
    targets = {link.getAttribute("Id").encode(): link.getAttribute("Target") for link in links}
    for number, slide_id in enumerate(_SLIDE_ID.findall(archive.read("ppt/presentation.xml")), 1):
        name = posixpath.normpath(posixpath.join("/ppt", targets.get(slide_id, ""))).lstrip("/")
        if name in names and _is_markup(name) and _LINKED_BLIP.search(archive.read(name)):
            yield number


def _is_markup(name: str) -> bool:
    return name.lower().endswith((".xml", ".rels", ".svg"))


def _copy_sealed(archive: zipfile.ZipFile, path: Path, errands: Errands) -> None:
    """Copies the deck without macros, and without links to anything outside it."""
    with zipfile.ZipFile(path, "w") as copy:
        for name in dict.fromkeys(name for name in archive.namelist() if not _MACROS.search(name)):
            errands.raise_if_abandoned()
            if _is_markup(name):
                copy.writestr(name, _without_links(archive.read(name), name))
            else:
                with archive.open(name) as given, copy.open(name, "w") as written:
                    shutil.copyfileobj(given, written)


def _parsed(markup: bytes, name: str) -> minidom.Document:
    """The tree of one part. minidom keeps the prefixes, which Office files depend on."""
    try:
        return minidom.parseString(markup)
    except (ExpatError, LookupError, ValueError) as error:
        raise InputError(f"its part {name} is not valid XML: {error}") from error


def _without_links(markup: bytes, name: str) -> bytes:
    if not re.search(rb"href|Target|\0", markup):
        return markup
    try:
        nodes = (tree := _parsed(markup, name)).getElementsByTagName("*")
    except RecursionError:
        raise InputError(f"its part {name} is nested too deeply") from None
    for node in nodes:
        for key, target in node.attributes.items():
            if key.rpartition(":")[2] == "href" and _OUTSIDE.match(target):
                node.setAttribute(key, "")
        is_remote = re.match(r"\s*([\w+.-]+:|[/\\]{2})", node.getAttribute("Target"))
        if (
            node.localName == "Relationship"
            and node.parentNode
            and (is_remote or node.getAttribute("TargetMode") == "External")
        ):
            node.parentNode.removeChild(node)
    return tree.toxml("utf-8")


def _convert(program: str, deck: Path, timeout_s: float, errands: Errands) -> None:
    profile = deck.parent / "profile"
    (profile / "user").mkdir(parents=True)
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}"><value>{setting}</value></prop></item>'
        for path, settings in _SETTINGS.items()
        for name, setting in settings.items()
    )
    (profile / "user/registrymodifications.xcu").write_text(
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    )
    command = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", "pdf", deck.name]
    quiet, environment = subprocess.DEVNULL, os.environ | {"TMPDIR": str(deck.parent)}
    # The program starts others, which must be stopped with it.
    process = subprocess.Popen(
        command, cwd=deck.parent, env=environment, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True
    )
    try:
        adopt_child(process.pid)
        with errands.awaiting(process.pid):
            process.wait(timeout_s)
    except subprocess.TimeoutExpired:
        raise InputError(f"took LibreOffice longer than the limit of {timeout_s:.3g} seconds; see --timeout") from None
    finally:
        end_child(process.pid)
        process.wait()
    if not deck.with_suffix(".pdf").exists():
        raise InputError(f"LibreOffice could not open it, or lacks Impress. Instead, {_EXPORT}")
