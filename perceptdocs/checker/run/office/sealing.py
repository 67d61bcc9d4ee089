"""Copies an office file without its macros, and without anything that reaches outside it."""

import re
import shutil
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from perceptdocs.checker.run.leftovers import Errands
from perceptdocs.errors import InputError

OUTSIDE = re.compile(r"\s*(?!data:)([\w+.-]+:|[/\\]|.*\.\.)", re.IGNORECASE | re.DOTALL)
_MACROS = re.compile(r"(^|/)(Basic|Scripts)/|vbaProject\.bin$", re.IGNORECASE)
_REMOTE = re.compile(r"\s*([\w+.-]+:|[/\\]{2})")
_MAY_REACH_OUT = re.compile(rb"href|src|Target|[iI]nstr|dde-|altChunk|\0")
# Links to other programs, and whole files within a document, whose own links we cannot see.
_INCLUDES = {"dde-source", "dde-connection-decl", "section-source", "altChunk"}
# Word's fields that need only the document itself. Any other shows the result that was saved with it.
_INWARD_FIELD = re.compile(
    r"\s*(PAGE|NUMPAGES|SECTIONPAGES|SEQ|REF|PAGEREF|NOTEREF|STYLEREF|TOC|TC|INDEX|XE|SYMBOL|EQ|FORM[A-Z]+)\b", re.I
)


def is_markup(name: str) -> bool:
    return name.lower().endswith((".xml", ".rels", ".svg"))


def copy_sealed(archive: zipfile.ZipFile, path: Path, errands: Errands) -> None:
    with zipfile.ZipFile(path, "w") as copy:
        for name in dict.fromkeys(name for name in archive.namelist() if not _MACROS.search(name)):
            errands.raise_if_abandoned()
            if is_markup(name):
                copy.writestr(name, _without_links(archive.read(name), name))
            else:
                with archive.open(name) as given, copy.open(name, "w") as written:
                    shutil.copyfileobj(given, written)


def parsed(markup: bytes, name: str) -> minidom.Document:
    """The tree of one part. minidom keeps the prefixes, which Office files depend on."""
    try:
        return minidom.parseString(markup)
    except (ExpatError, LookupError, ValueError) as error:
        raise InputError(f"its part {name} is not valid XML: {error}") from error


def _without_links(markup: bytes, name: str) -> bytes:
    if not _MAY_REACH_OUT.search(markup):
        return markup
    try:
        nodes = (tree := parsed(markup, name)).getElementsByTagName("*")
    except RecursionError:
        raise InputError(f"its part {name} is nested too deeply") from None
    for node in nodes:
        for key, target in node.attributes.items():
            kind = key.rpartition(":")[2]
            if (kind in ("href", "src") and OUTSIDE.match(target)) or (
                kind == "instr" and not _INWARD_FIELD.match(target)
            ):
                node.setAttribute(key, "")
        is_link = node.localName == "Relationship" and (
            _REMOTE.match(node.getAttribute("Target")) or node.getAttribute("TargetMode") == "External"
        )
        if node.parentNode and (is_link or node.localName in _INCLUDES):
            node.parentNode.removeChild(node)
    for pieces in _field_codes(nodes):
        if not _INWARD_FIELD.match("".join(piece.data for piece in pieces)):
            for piece in pieces:
                piece.data = ""
    return tree.toxml("utf-8")


def _field_codes(nodes: Sequence[minidom.Element]) -> Iterator[list[minidom.Text]]:
    """The pieces of each field's code. Word cuts a code anywhere, and may put one field inside another."""
    begun: list[list[minidom.Text]] = [[]]
    for node in nodes:
        if node.localName in ("instrText", "delInstrText"):
            begun[-1] += [child for child in node.childNodes if isinstance(child, minidom.Text)]
        elif node.localName == "fldChar":
            step = node.getAttributeNS(node.namespaceURI, "fldCharType")
            if step == "begin":
                begun.append([])
            elif step == "end" and len(begun) > 1:
                yield begun.pop()
    yield from begun
