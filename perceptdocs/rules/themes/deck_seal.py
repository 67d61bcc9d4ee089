"""A checksum in each deck that we write, which tells it from one that someone has worked on."""

import io
import re
import zipfile
import zlib

BLANK_SEAL = "perceptdocs-00000000"
_PROPERTIES = "docProps/core.xml"
_SEAL = re.compile(rb"(?<=<dc:identifier>)perceptdocs-[0-9a-f]{8}(?=<)")
_MOST_BYTES = 2**22  # many times any deck of ours
_UNDATED = (1980, 1, 1, 0, 0, 0)
DeckParts = dict[str, bytes]


def unsealed(parts: DeckParts) -> DeckParts:
    return parts | {_PROPERTIES: _SEAL.sub(BLANK_SEAL.encode(), parts[_PROPERTIES])}


def sealed(parts: DeckParts) -> DeckParts:
    checksum = zlib.crc32(b"".join(unsealed(parts).values()))
    return parts | {_PROPERTIES: _SEAL.sub(b"perceptdocs-%08x" % checksum, parts[_PROPERTIES])}


def parts_of(package: bytes) -> DeckParts:
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def is_untouched(package: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(package)) as archive:
            entries = archive.infolist()
        if sum(entry.file_size for entry in entries) > _MOST_BYTES:
            return False
        properties = (parts := parts_of(package))[_PROPERTIES]
    except Exception:  # zipfile has many ways to refuse a file, and each means that it is not ours
        return False
    if _SEAL.search(properties):
        return sealed(parts) == parts
    # Rules 1.1.0 wrote no seal. But they left out every date, which each program that saves a deck puts back.
    is_undated = all(entry.date_time == _UNDATED for entry in entries) and b"dcterms:modified" not in properties
    return is_undated and b">perceptdocs rules 1.1.0 for " in properties
