"""The charts among the files, folders and streams that a user names."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from perceptdocs.checker.model.bounds import MAX_DOCUMENT_BYTES
from perceptdocs.checker.model.source import Source
from perceptdocs.checker.run.leftovers import scratch_folder
from perceptdocs.data import signatures
from perceptdocs.data.files import MAX_FILE_BYTES, STDIN, Stamp, descriptor_named, is_stream, read_bytes, stamp_of
from perceptdocs.data.outputs import is_report
from perceptdocs.errors import InputError

_CHART_ENDINGS = (".vl.json", ".vg.json", ".svg", ".png", ".jpg", ".jpeg", ".webp", ".pdf", ".pptx", ".odp", ".ipynb")
_DECK_ENDINGS = (".pptx", ".ppsx", ".potx", ".pptm", ".ppsm", ".potm", ".odp", ".otp")
_DOCUMENT_ENDINGS = (".docx", ".docm", ".dotx", ".dotm", ".odt", ".ott")
OFFICE_ENDINGS = (*_DECK_ENDINGS, *_DOCUMENT_ENDINGS)
_POSSIBLE_ENDINGS = (
    *signatures.endings_of(signatures.PICTURES + signatures.UNREADABLE),
    *_DECK_ENDINGS,
    *(".ppt", ".pps", ".odg", ".ai", ".pbix", ".twb", ".twbx"),
)
_ARCHIVE_ENDINGS = (".key", ".xlsx", ".xlsm", ".ods", *_DOCUMENT_ENDINGS)
_CHART_MEMBER = re.compile(r"(word|xl)/(charts|media)/|Object \d+/|Pictures/|Index[./]|index\.apxl")
_JSON_END_BYTES = 2**20  # a spec's own keys come before or after its data
_LOOKS_LIKE_SPEC = re.compile(rb'schema/vega|"marks?"\s*:\s*[\[{]|"encoding"\s*:\s*\{')
_PLOTLY_KEYS = (re.compile(rb'"data"\s*:\s*\[\s*\{'), re.compile(rb'"layout"\s*:\s*\{'))
_HOLDS_SPEC = re.compile(rb'"\$schema":\s*"https://vega\.github\.io/schema/vega')
_DRAWS_CHART = re.compile(
    rb"Plotly\.(newPlot|react)|Bokeh\.embed|vegaEmbed\(|new Chart\(|echarts\.init|Highcharts\.\w*[cC]hart\("
    rb"|ApexCharts\(|d3\.select\(|Plot\.plot\(|google\.visualization|mpld3\.|html-widget|<text\b|src=.data:image/"
)


def file_source(path: Path) -> Source:
    name = "<stdin>" if path == Path("-") else str(path)
    folder = path.absolute().parent if descriptor_named(path, STDIN) is None else Path.cwd()
    return Source(name, folder, path if is_stream(path) else path.absolute())


def spooled(source: Source, cleanup: ExitStack) -> Source:
    """A stream's source, with its bytes in a scratch file that workers can read as often as they need."""
    if not (source.path and is_stream(source.path)):
        return source
    try:
        content = read_bytes(source.path, source.name, MAX_DOCUMENT_BYTES)
    except InputError as error:
        return replace(source, path=None, error=str(error))
    (copy := cleanup.enter_context(scratch_folder()) / "input").write_bytes(content)
    return replace(source, path=copy)


def sources_in(paths: Iterable[Path]) -> list[Source]:
    found: dict[Path, Source] = {}
    for path in paths:
        inside = dict(_charts_in(path)) if not is_stream(path) and path.is_dir() else {}
        found |= {each: source for each, source in inside.items() if each not in found}
        if not inside:  # an empty folder is reported as that file's error
            found[path] = file_source(path)
    return list(found.values())


def _charts_in(folder: Path) -> Iterator[tuple[Path, Source]]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name != "node_modules")
        # Office keeps a lock file, named ~$ and so on, beside a file that is open.
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith((".", "~$"))):
            name = path.name.lower()
            if name.endswith((".json", ".html", ".htm", *_ARCHIVE_ENDINGS)) and not name.endswith(_CHART_ENDINGS):
                is_chart, may_be_chart = (False, False) if is_stream(path) else _look_inside(path, stamp_of(path))
            else:
                is_chart, may_be_chart = name.endswith(_CHART_ENDINGS), name.endswith(_POSSIBLE_ENDINGS)
            if (is_chart or may_be_chart) and not is_stream(path):  # a pipe that nobody named may never end
                yield path, replace(file_source(path), is_optional=not is_chart)


@lru_cache(maxsize=65536)
def _look_inside(path: Path, _: Stamp) -> tuple[bool, bool]:
    """Whether a file holds a spec, and whether it may hold another chart. Data and prose have the same endings."""
    ending = path.suffix.lower()
    if ending in _ARCHIVE_ENDINGS:
        return False, _has_chart_member(path)
    try:
        with path.open("rb") as file:
            start = file.read(_JSON_END_BYTES if ending == ".json" else MAX_FILE_BYTES)
            file.seek(max(file.tell(), path.stat().st_size - _JSON_END_BYTES))
            end = file.read()
    except OSError:
        return True, True  # so that the failure is reported
    start, end = start.replace(b"\0", b""), end.replace(b"\0", b"")
    if ending == ".json":
        return bool(_LOOKS_LIKE_SPEC.search(start)), all(key.search(start + end) for key in _PLOTLY_KEYS)
    return bool(_HOLDS_SPEC.search(start)), bool(_DRAWS_CHART.search(start)) and not is_report(start)


def _has_chart_member(path: Path) -> bool:
    import zipfile

    try:
        with zipfile.ZipFile(path) as archive:
            return any(map(_CHART_MEMBER.match, archive.namelist()))
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False
