"""PowerPoint and Impress decks, which LibreOffice turns into PDFs."""

import os
import re
import shutil
import signal
import subprocess
import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from perceptdocs.checker.model.bounds import MAX_DECK_BYTES, MAX_DOCUMENT_BYTES, MAX_PAGES
from perceptdocs.checker.model.source import Place, Source
from perceptdocs.data.files import OLD_OFFICE_START
from perceptdocs.errors import InputError

_EXPORT = "export it as a PDF (File > Export, in PowerPoint, Keynote or Impress), and check that"
_PLACES = ("/Applications/LibreOffice.app/Contents/MacOS/soffice", r"C:\Program Files\LibreOffice\program\soffice.exe")
_MACROS = re.compile(r"(^|/)(Basic|Scripts)/|vbaProject\.bin$", re.IGNORECASE)
_OUTSIDE = re.compile(r"\s*(?!data:)([\w+.-]+:|[/\\]|.*\.\.)", re.IGNORECASE | re.DOTALL)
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


def as_pdf(source: Source, scratch: Path, timeout_s: float) -> Source:
    """The PDF is written in the scratch folder. The time limit grows with the number of slides."""
    assert source.path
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
            _copy_sealed(archive, deck := scratch / f"deck{ending}")
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise InputError(f"is not a whole deck; it may be cut off or damaged: {error}") from error
    _convert(program, deck, min(timeout_s * (1 + slides / 20), 86_400))
    return replace(source, path=deck.with_suffix(".pdf"), place=Place("slide"))


def _survey(archive: zipfile.ZipFile) -> tuple[str, int]:
    """The ending that LibreOffice knows it by, and its number of slides."""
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
        ending, slides = ".pptx", len(re.findall(rb"<(?:\w+:)?sldId\s[^>]*:id=", archive.read("ppt/presentation.xml")))
    elif {"mimetype", "content.xml"} <= names and b"opendocument.presentation" in archive.open("mimetype").read(99):
        ending, slides = ".odp", len(re.findall(rb"<draw:page[\s>]", archive.read("content.xml")))
    else:
        raise InputError("is a ZIP archive, but not a .pptx or .odp deck. If it is a document, export it as a PDF")
    if slides > MAX_PAGES:
        raise InputError(f"has {slides:,} slides, which is more than the limit of {MAX_PAGES:,}")
    return ending, slides


def _is_markup(name: str) -> bool:
    return name.lower().endswith((".xml", ".rels", ".svg"))


def _copy_sealed(archive: zipfile.ZipFile, path: Path) -> None:
    """Without macros, and without links to anything outside it."""
    with zipfile.ZipFile(path, "w") as copy:
        for name in dict.fromkeys(name for name in archive.namelist() if not _MACROS.search(name)):
            if _is_markup(name):
                copy.writestr(name, _without_links(archive.read(name), name))
            else:
                with archive.open(name) as given, copy.open(name, "w") as written:
                    shutil.copyfileobj(given, written)


def _without_links(markup: bytes, name: str) -> bytes:
    if not re.search(rb"href|Target|\0", markup):
        return markup
    try:
        tree = minidom.parseString(markup)  # it keeps the prefixes, which Office files depend on
        nodes = tree.getElementsByTagName("*")
    except (ExpatError, RecursionError, LookupError, ValueError) as error:
        raise InputError(f"its part {name} is not valid XML: {error}") from error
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


def _convert(program: str, deck: Path, timeout_s: float) -> None:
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
        process.wait(timeout_s)
    except subprocess.TimeoutExpired:
        raise InputError(f"took LibreOffice longer than the limit of {timeout_s:.3g} seconds; see --timeout") from None
    finally:
        if process.poll() is None:
            _stop(process)
    if not deck.with_suffix(".pdf").exists():
        raise InputError(f"LibreOffice could not open it, or lacks Impress. Instead, {_EXPORT}")


def _stop(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    process.wait()
