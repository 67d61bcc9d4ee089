"""The charts that were saved in a notebook's outputs and attachments. Nothing is run."""

import base64
import binascii
import json
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from perceptdocs.checker.model.source import Parts, Place, Source
from perceptdocs.checker.readers.html_pages import embedded_picture, numbered, pictures_in, specs_in, within_limit
from perceptdocs.data.signatures import PICTURES
from perceptdocs.errors import InputError

_SPEC = re.compile(r"application/vnd\.vega(lite)?\.v[\d.]+[+.]json")
_BINARY = ("application/pdf", *(f"image/{known.name.lower()}" for known in PICTURES))
_WIDGET, _WIDGET_STATE = (f"application/vnd.jupyter.widget-{part}+json" for part in ("view", "state"))
_SCRIPTED = re.compile(r"plotly\.v\d|bokehjs_exec|holoviews_exec|Plotly\.newPlot|JupyterChart|FigureWidget")
_NEEDS_SCRIPT = "A script draws it, and none is run. Show it as an SVG or a PNG, as fig.show('svg') does in Plotly."
_MARKDOWN_PICTURE = re.compile(r"\]\((data:image/[^\s)]+)")
_MARKDOWN_CODE = re.compile(r"(?s)(`++).*?(?:\1|\Z)")


def read_notebook(notebook: dict[str, Any], source: Source) -> Parts:
    if not isinstance(notebook.get("cells"), list):
        raise InputError("is a notebook with no list of cells. If it is an old one, open it in Jupyter and save it")
    charts: list[Source] = []
    for number, cell in enumerate(notebook["cells"], 1):
        place = replace(source, path=None, content=b"", place=Place("cell", number))
        charts += numbered(_unless_damaged(partial(_charts_in_cell, cell, notebook), place))
    return Parts(within_limit(charts), "No cell has a chart among its saved outputs. Run the notebook, and save it.")


def _unless_damaged(find: Callable[[Source], list[Source]], place: Source) -> list[Source]:
    """What `find` gives, or else one error in its stead, so that the other outputs are still judged."""
    try:
        return find(place)
    except binascii.Error:
        return [replace(place, error="its saved output is damaged: a picture in it is cut off. Run the cell again")]
    except (AttributeError, TypeError, ValueError) as error:
        return [replace(place, error=f"its saved output is damaged: {error}")]


def _charts_in_cell(cell: dict[str, Any], notebook: dict[str, Any], place: Source) -> list[Source]:
    """A picture that was pasted among the words need not be a chart, so it is optional."""
    pasted = replace(place, is_optional=True)
    outputs = [(output, place) for output in cell.get("outputs") or ()]
    outputs += [({"data": forms}, pasted) for forms in (cell.get("attachments") or {}).values()]
    charts = [
        chart for output, at in outputs for chart in _unless_damaged(partial(_charts_in_output, output, notebook), at)
    ]
    if cell.get("cell_type") == "markdown":  # its links are mostly badges, or files that are checked by themselves
        charts += [chart for chart in _pictures_in_markdown(cell.get("source", ""), pasted) if not chart.unreadable]
    return charts


def _charts_in_output(output: dict[str, Any], notebook: dict[str, Any], place: Source) -> list[Source]:
    """An output may hold one chart in several forms. This takes the form that says most."""
    forms = output.get("data", {})
    if spec := next((forms[kind] for kind in forms if _SPEC.fullmatch(kind)), None) or _widget_spec(forms, notebook):
        return [replace(place, content=(json.dumps(spec) if isinstance(spec, dict) else "".join(spec)).encode())]
    markup = "".join(forms.get("text/html", ""))
    if specs := list(specs_in(markup)):
        return [replace(place, content=spec) for spec in specs]
    if "image/svg+xml" in forms:
        svg = "".join(forms["image/svg+xml"])
        return [replace(place, content=svg.encode(errors="replace") if "<" in svg else base64.b64decode(svg))]
    if kind := next((kind for kind in _BINARY if kind in forms), None):
        metadata = output.get("metadata", {})
        width = metadata.get(kind, metadata).get("width")  # a figure saved at twice the scale gives it
        shown = float(width) if isinstance(width, int | float) and 1 <= width <= 100_000 else None
        return [replace(place, content=base64.b64decode("".join(forms[kind])), width_css_px=shown)]
    is_library = "plotly.js v" in markup[:2000] and "plotly-graph-div" not in markup
    signs = " ".join([*forms, markup, "".join(forms.get("text/plain", "")) if _WIDGET in forms else ""])
    if _SCRIPTED.search(signs) and not is_library:
        return [replace(place, unreadable=_NEEDS_SCRIPT)]
    return list(pictures_in(markup, place)) or _pictures_in_markdown(forms.get("text/markdown", ""), place)


def _pictures_in_markdown(lines: str | list[str], place: Source) -> list[Source]:
    text, optional = _MARKDOWN_CODE.sub("", "".join(lines)), replace(place, is_optional=True)
    return [
        *pictures_in(text, place),
        *(embedded_picture(found, optional) for found in _MARKDOWN_PICTURE.findall(text)),
    ]


def _widget_spec(forms: dict[str, Any], notebook: dict[str, Any]) -> dict[str, Any] | None:
    """The spec of Altair's widget, which is in the notebook's metadata, if the state of widgets was saved."""
    if _WIDGET not in forms:
        return None
    models = notebook.get("metadata", {}).get("widgets", {}).get(_WIDGET_STATE, {})
    spec = models.get("state", models).get(forms[_WIDGET].get("model_id"), {}).get("state", {}).get("spec")
    return spec if isinstance(spec, dict) and "schema/vega" in str(spec.get("$schema")) else None
