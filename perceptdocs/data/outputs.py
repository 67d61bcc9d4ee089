"""The kinds of file that we write, and the guard that keeps each from replacing a file of another kind."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from perceptdocs.data import signatures
from perceptdocs.data.files import is_stream, read_bytes
from perceptdocs.data.signatures import HEAD_BYTES, ZIP_START, ascii_part
from perceptdocs.errors import InputError

_LARGEST_BYTES = 2**30  # the HTML report on a long document is large
_TEXT_REPORT_END = re.compile(
    rb"(?m)^(\d[\d,]* errors?|No verdict)\b.*\d (charts?|slides?|pages?|cells?|not judged|could not be checked)\b.*\Z"
)
_HTML_REPORT_START = re.compile(rb"(?is)<!doctype html>.{0,400}<title>([^<]*: )?perceptdocs check</title>")
_SPEC_KEYS = {"mark", "layer", "facet", "repeat", "concat", "hconcat", "vconcat"}
_STRUCTURED = re.compile(rb"\A\[|[<{\x01-\x08\x0e-\x1a]")  # markup, JSON, code, or bytes that no text has
_CHART_ENDINGS = (
    *signatures.endings_of(signatures.PICTURES + signatures.UNREADABLE),
    *(".svg", ".pdf", ".vl.json", ".vg.json", ".ipynb", ".pptx", ".potx", ".ppsx", ".odp", ".key", ".xlsx"),
    *(".docx", ".odt"),
)


class OutputKind(NamedTuple):
    name: str
    endings: tuple[str, ...]
    """The endings that speak for this kind, in lower case."""
    is_shown_by: Callable[[bytes], object]
    """Whether a file's content is of this kind, whatever its name."""
    replaces_plain_text: bool = True
    """False where plain text under these endings is someone's own code."""


def _json_object(content: bytes) -> dict[str, Any]:
    with suppress(ValueError, RecursionError):
        if isinstance(parsed := json.loads(content), dict):
            return parsed
    return {}


def is_report(content: bytes) -> bool:
    """Whether the content is a report of `check`, in any style and from any release."""
    start = ascii_part(content[: 16 * HEAD_BYTES])
    if _HTML_REPORT_START.match(start) or _TEXT_REPORT_END.search(ascii_part(content[-4 * HEAD_BYTES :])):
        return True
    return b'"rules_version"' in start and {"rules_version", "charts"} <= _json_object(content).keys()


def _is_svg(content: bytes) -> bool:
    return bool(re.match(rb"(?s)(<\?xml.*?>\s*|<!--.*?-->\s*|<!DOCTYPE svg.*?>\s*)*+<svg\b", ascii_part(content)))


def _text_theme(name: str, ending: str, word: bytes) -> OutputKind:
    """A kind of theme that starts with our comment. `word` tells it from the others."""

    def is_ours(content: bytes) -> bool:
        return ascii_part(content).startswith(
            (b"# perceptdocs rules ", b"/* perceptdocs rules ")
        ) and word in ascii_part(content)

    return OutputKind(name, (ending,), is_ours, replaces_plain_text=False)


def _is_vega_theme(content: bytes) -> bool:
    return list(_json_object(content)) == ["config"]


def _is_plotly_template(content: bytes) -> bool:
    """A Plotly figure has the same keys, but its data are a list."""
    parsed = _json_object(content)
    return "layout" in parsed and isinstance(parsed.get("data"), dict)


def _is_tokens(content: bytes) -> bool:
    return str(_json_object(content).get("$description")).startswith("perceptdocs rules ")


def report_kind(endings: tuple[str, ...]) -> OutputKind:
    return OutputKind("a report", endings, is_report)


SPEC = OutputKind("a Vega-Lite spec", (".json", ".vl.json"), lambda content: _SPEC_KEYS & _json_object(content).keys())
CHARTS = {
    "png": OutputKind("a PNG", (".png",), lambda content: signatures.picture_format(content) == "PNG"),
    "svg": OutputKind("an SVG", (".svg",), _is_svg),
    "vega-lite": SPEC,
}
THEMES = {
    "vega-lite": OutputKind("a Vega-Lite theme", (".json", ".vl.json"), _is_vega_theme),
    "matplotlib": _text_theme("one of our matplotlib styles", ".mplstyle", b"font.size"),
    "css": _text_theme("one of our style sheets", ".css", b":root"),
    "tokens": OutputKind("a file of our design tokens", (".json", ".tokens"), _is_tokens),
    "ggplot2": _text_theme("one of our ggplot2 themes", ".r", b"theme_perceptdocs"),
    "plotly": OutputKind("a Plotly template", (".json",), _is_plotly_template),
    "powerpoint": OutputKind("a deck", (".pptx", ".potx"), lambda content: content.startswith(ZIP_START)),
}


def check_kind(out: Path, kind: OutputKind, way_out: str = "choose another name") -> None:
    """Refuses an output whose present content, or whose ending, is that of another kind of file.

    The content decides where it can. Plain text could be anything, so for that the ending decides.
    """
    if is_stream(out):
        return
    if out.is_dir():
        raise InputError(f"{out}: is a folder; name a file")
    content = read_bytes(out, limit_bytes=_LARGEST_BYTES) if out.exists() else b""
    if content and kind.is_shown_by(content):
        return
    if text := ascii_part(content[:HEAD_BYTES]):
        is_plain = not (_STRUCTURED.search(text) or signatures.is_pdf(text) or signatures.unreadable_format(text))
        name = out.resolve().name.lower()  # that of the file that would be lost, if `out` is a link
        if not ((is_plain or text == b"{}") and kind.replaces_plain_text and name.endswith(kind.endings)):
            raise InputError(f"{out}: is not {kind.name}, and would be lost; {way_out}")
    for ending in _CHART_ENDINGS:
        if out.name.lower().endswith(ending) and ending not in kind.endings:
            raise InputError(f"{out}: a name that ends in {ending} does not suit {kind.name}; {way_out}")
