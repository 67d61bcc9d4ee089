"""The charts that were saved in a notebook's outputs, or in a page of Altair's. Nothing is run."""

import base64
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from perceptdocs.checker.model.bounds import MAX_PAGES
from perceptdocs.checker.model.source import Parts, Place, Source
from perceptdocs.errors import InputError

_SPEC = re.compile(r"application/vnd\.vega(lite)?\.v[\d.]+[+.]json")
_BINARY = ("application/pdf", "image/png", "image/jpeg", "image/webp")
_WIDGET, _WIDGET_STATE = (f"application/vnd.jupyter.widget-{part}+json" for part in ("view", "state"))
_SCRIPTED = re.compile(r"plotly\.v\d|bokehjs_exec|holoviews_exec|Plotly\.newPlot|JupyterChart|FigureWidget")
_NEEDS_SCRIPT = "A script draws it, and none is run. Show it as an SVG or a PNG, as fig.show('svg') does in Plotly."
_SCRIPT = re.compile(r"(?is)<script\b.*?(?:</script|\Z)")
_ONLY_SPECS = "Only the page's Vega specs were checked. For its other pictures, print it to a PDF."
_OBJECT = re.compile(r"""(?:[=(,]|type=["']application/json["'][^<>]{0,200}>)\s*(?=\{\s*")""")
_EMBED_OPTIONS = re.compile(r"\s*(?:,|;\s*(?:var|let|const) \w+ =)\s*(?=\{)")


def read_html(text: str, source: Source) -> Parts:
    if not (specs := list(_specs_in(text))):
        raise InputError(
            "is an HTML page with no Vega-Lite or Vega spec in it, and its scripts are not run. "
            "Export the chart as an SVG or a PNG, or print the page to a PDF"
        )
    charts = _numbered([replace(source, path=None, content=spec) for spec in specs])
    has_others = re.search(r"(?i)<(img|svg|canvas)\b", _SCRIPT.sub("", text))
    return Parts(_limited(charts), "", [_ONLY_SPECS] if has_others else [])


def read_notebook(notebook: dict[str, Any], source: Source) -> Parts:
    if not isinstance(notebook.get("cells"), list):
        raise InputError("is a notebook with no list of cells. If it is an old one, open it in Jupyter and save it")
    charts: list[Source] = []
    for number, cell in enumerate(notebook["cells"], 1):
        blank = replace(source, path=None, content=b"", place=Place("cell", number))
        try:
            outputs = cell.get("outputs", ())
            charts += _numbered([chart for output in outputs for chart in _charts_in(output, notebook, blank)])
        except (AttributeError, TypeError, ValueError) as error:
            raise InputError(f"cell {number}: its saved outputs are damaged: {error}") from error
    return Parts(_limited(charts), "No cell has a chart among its saved outputs. Run the notebook, and save it.")


def _limited(charts: list[Source]) -> list[Source]:
    if len(charts) > MAX_PAGES:
        raise InputError(f"has more than the limit of {MAX_PAGES:,} charts")
    return charts


def _numbered(charts: list[Source]) -> list[Source]:
    if len(charts) < 2:
        return charts
    return [replace(chart, place=chart.place._replace(figure=number)) for number, chart in enumerate(charts, 1)]


def _charts_in(output: dict[str, Any], notebook: dict[str, Any], blank: Source) -> list[Source]:
    """An output may hold one chart in several forms. This takes the one that says most."""
    forms = output.get("data", {})
    if spec := next((forms[kind] for kind in forms if _SPEC.fullmatch(kind)), None) or _widget_spec(forms, notebook):
        return [replace(blank, content=(json.dumps(spec) if isinstance(spec, dict) else "".join(spec)).encode())]
    page = "".join(forms.get("text/html", ""))
    if specs := list(_specs_in(page)):
        return [replace(blank, content=spec) for spec in specs]
    if "image/svg+xml" in forms:
        return [replace(blank, content="".join(forms["image/svg+xml"]).encode(errors="replace"))]
    if kind := next((kind for kind in _BINARY if kind in forms), None):
        notes = output.get("metadata", {})
        width = notes.get(kind, notes).get("width")  # a figure saved at twice the scale gives it
        shown = float(width) if isinstance(width, int | float) and 1 <= width <= 100_000 else None
        return [replace(blank, content=base64.b64decode("".join(forms[kind])), width_css_px=shown)]
    is_library = "plotly.js v" in page[:2000] and "plotly-graph-div" not in page
    signs = " ".join([*forms, page, "".join(forms.get("text/plain", "")) if _WIDGET in forms else ""])
    return [replace(blank, unreadable=_NEEDS_SCRIPT)] if _SCRIPTED.search(signs) and not is_library else []


def _widget_spec(forms: dict[str, Any], notebook: dict[str, Any]) -> dict[str, Any] | None:
    """Altair's widget keeps it in the notebook's metadata, if the state of widgets was saved."""
    if _WIDGET not in forms:
        return None
    models = notebook.get("metadata", {}).get("widgets", {}).get(_WIDGET_STATE, {})
    spec = models.get("state", models).get(forms[_WIDGET].get("model_id"), {}).get("state", {}).get("spec")
    return spec if isinstance(spec, dict) and "schema/vega" in str(spec.get("$schema")) else None


def _specs_in(page: str) -> Iterator[bytes]:
    """Each with the options that it is embedded with, as those may hold a theme."""
    end = 0
    while start := _OBJECT.search(page, end):
        spec, end = _object_at(page, start.end())
        if "schema/vega" in str(spec.get("$schema")):
            following = _EMBED_OPTIONS.match(page, end)
            options, notes = _object_at(page, following.end())[0] if following else {}, spec.get("usermeta", {})
            if options and "$schema" not in options and isinstance(notes, dict):
                spec["usermeta"] = notes | {"embedOptions": options | dict(notes.get("embedOptions") or {})}
            yield json.dumps(spec).encode()


def _object_at(page: str, start: int) -> tuple[dict[str, Any], int]:
    try:
        return json.JSONDecoder().raw_decode(page, start)
    except json.JSONDecodeError as error:
        return {}, max(error.pos, start + 1)
    except (RecursionError, ValueError):
        raise InputError("holds JSON that is nested too deeply, or has a number with thousands of digits") from None
