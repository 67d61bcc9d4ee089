"""Runs LibreOffice on a sealed copy of an office file, with a throw-away profile and a time limit."""

import os
import shutil
import subprocess
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path

from perceptdocs.checker.model.bounds import MAX_DOCUMENT_BYTES
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.source import Place, Source
from perceptdocs.checker.run.leftovers import Errands, adopt_child, end_child
from perceptdocs.checker.run.office.fonts import note_on_fonts, stand_in_fonts
from perceptdocs.checker.run.office.sealing import copy_sealed
from perceptdocs.checker.run.office.survey import notes_on_links, survey_of
from perceptdocs.data.signatures import OLD_OFFICE_START
from perceptdocs.errors import InputError

_EXPORT = "export it as a PDF (File > Export, in the program that made it), and check that"
_PLACES = ("/Applications/LibreOffice.app/Contents/MacOS/soffice", r"C:\Program Files\LibreOffice\program\soffice.exe")
_SETTINGS = {
    "Office.Common/Security/Scripting": {"DisableMacrosExecution": "true", "BlockUntrustedRefererLinks": "true"},
    # With hidden slides or blank pages left out, the others would get the wrong numbers.
    "Office.Common/Filter/PDF/Export": {
        "ExportHiddenSlides": "true",
        "IsSkipEmptyPages": "false",
        "UseLosslessCompression": "true",
        "ReduceImageResolution": "false",
    },
    # On a first start it would test its graphics and copy its presets, which takes longer than a short deck does.
    "Setup/Product": {"ooSetupLastVersion": "999.0"},
    "Setup/Office": {"ooSetupInstCompleted": "true"},
}


def as_pdf(source: Source, scratch: Path, options: Options, errands: Errands) -> tuple[Source, list[str]]:
    """The file as a PDF in the scratch folder, and notes on what differs. The time limit grows with its length."""
    if not source.path:
        raise InputError("is a ZIP archive or an Office file, and not a chart")
    if source.head().startswith(OLD_OFFICE_START):
        way_out = f"Save it as a .pptx or a .docx with no password, or {_EXPORT}"
        raise InputError(f"is encrypted, or an old Office file. {way_out}")
    if source.path.stat().st_size > MAX_DOCUMENT_BYTES:
        raise InputError(f"is larger than the limit of {MAX_DOCUMENT_BYTES >> 20} MB")
    try:
        with zipfile.ZipFile(source.path) as archive:
            survey = survey_of(archive)
            kind, module = ("deck", "Impress") if survey.is_deck else ("document", "Writer")
            program = next(filter(None, map(shutil.which, ("soffice", "libreoffice", *_PLACES))), None)
            if not program:
                way_out = f"Install that with {module}, or {_EXPORT}"
                raise InputError(f"is a {kind}, and LibreOffice was not found to read it. {way_out}")
            copy_sealed(archive, copy := scratch / f"{kind}{survey.ending}", errands)
            notes = notes_on_links(archive, survey, options.pages)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise InputError(f"is not a whole deck or document; it may be cut off or damaged: {error}") from error
    _convert(program, copy, min(options.timeout_s * (1 + survey.length / 20), 86_400), errands)
    if not (pdf := copy.with_suffix(".pdf")).exists() or not pdf.stat().st_size:
        raise InputError(f"LibreOffice could not open it, or lacks {module}. Instead, {_EXPORT}")
    with zipfile.ZipFile(copy) as archive:
        stand_ins, missing = stand_in_fonts(archive, pdf)
    place = Place("slide" if survey.is_deck else "page")
    converted = replace(source, path=pdf, place=place, is_text_document=not survey.is_deck, stand_in_fonts=stand_ins)
    return converted, notes + note_on_fonts(stand_ins, missing)


def _convert(program: str, copy: Path, timeout_s: float, errands: Errands) -> None:
    profile = copy.parent / "profile"
    (profile / "user").mkdir(parents=True)
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}"><value>{setting}</value></prop></item>'
        for path, settings in _SETTINGS.items()
        for name, setting in settings.items()
    )
    (profile / "user/registrymodifications.xcu").write_text(
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    )
    command = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", "pdf", copy.name]
    quiet, environment = subprocess.DEVNULL, os.environ | {"TMPDIR": str(copy.parent)}
    # The program starts others, which must be stopped with it.
    process = subprocess.Popen(
        command, cwd=copy.parent, env=environment, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True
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
