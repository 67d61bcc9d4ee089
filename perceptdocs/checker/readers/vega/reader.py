"""Vega-Lite and Vega specs: compiled, sealed, and read from the SVG that Vega draws."""

import json
import re
from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np

from perceptdocs.checker.model.bounds import MAX_DEPTH
from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Drawing, Text
from perceptdocs.checker.model.graphics import Graphics, Spec
from perceptdocs.checker.model.sizing import Scalable
from perceptdocs.checker.model.source import ReadOptions
from perceptdocs.checker.readers.svg.document import parse_svg
from perceptdocs.checker.readers.svg.reader import read_tree
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.readers.vega.config import merged_config
from perceptdocs.checker.readers.vega.data import seal, settle_samples
from perceptdocs.checker.readers.vega.label_sets import name_labels, take_label_sets
from perceptdocs.checker.readers.vega.marks import Marks, remove_controls
from perceptdocs.checker.readers.vega.scales import add_probes, read_probes
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_LOCALES = ("formatLocale", "timeFormatLocale")
_FEWEST_ONE_WAY, _FEWEST_DIVERGING = 4, 7  # fewer colours of categories may fall into such an order by chance
_MIDDLE_STEPS = 1  # a turn in lightness that is further from the middle is not that of a diverging scale
_LONGEST_CAUSE = 400  # letters of Vega's own message; the rest quotes the spec
_TOO_DEEP = f"is nested deeper than the limit of {MAX_DEPTH} levels"
_NO_DATA = Doubt("no-data", "The chart draws no data. Are its rows empty, or all filtered out?")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def parse_spec(text: str) -> Spec:
    return as_spec(parse_json(text))


def parse_json(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from error
    except ValueError:
        raise InputError("holds a number with thousands of digits") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None


def as_spec(spec: Any) -> Spec:
    if not isinstance(spec, dict) or not (vega_lite.is_vega_lite(spec) or "marks" in spec):
        raise InputError("is JSON, but not a Vega-Lite or Vega spec: it has no mark, layer or marks")
    level: list[Any] = [spec]
    for _ in range(MAX_DEPTH):
        inside = (item.values() if isinstance(item, dict) else item for item in level)
        if not (level := [child for children in inside for child in children if isinstance(child, dict | list)]):
            return spec
    raise InputError(_TOO_DEEP)


def read_vega(spec: Spec, folder: Path, options: ReadOptions, graphics: Graphics) -> Drawing:
    """What a spec draws. The spec is changed on the way."""
    notes, places, ordered = [], {}, set()
    fills_container = spec.get("width") == "container"
    try:
        embed = _embed(spec, graphics)
        if vega_lite.is_vega_lite(spec):
            for side in vega_lite.prepare(spec, options.container_css_px):
                notes.append(f"Its container was taken to have a {side} of {spec[side]:g} px.")
            places = {re.sub(r"\W", "_", name) + "_": place for name, place, _ in vega_lite.unit_names(spec)}
            ordered = vega_lite.ordered_fields(spec)
            spec = graphics.compile_vega_lite(spec)
        spec |= {key: embed[key] for key in ("width", "height", "padding") if key in embed}
        files = seal(spec, folder, options)
        settle_samples(spec)
        encodings, named = add_probes(spec, ordered), name_labels(spec)
        locales = (embed[key] if isinstance(embed.get(key), dict) else None for key in _LOCALES)
        root = parse_svg(_NOT_XML.sub("", graphics.draw_vega(spec, *locales)))
    except InputError:
        raise
    except (ValueError, TypeError, AttributeError, KeyError) as error:
        cause = " ".join(line.strip() for line in str(error).splitlines() if not line.lstrip().startswith("at "))
        raise InputError(f"is not a spec that Vega can draw: {cause[:_LONGEST_CAUSE]}") from error
    read_probes(root, encodings)
    remove_controls(root)
    label_sets, by_text = take_label_sets(root, named)
    root.set("color", color.to_hex(color.ink_for(options.background or color.WHITE)))  # the page's, for currentColor
    for scale in encodings.by_probe.values() if not places else ():
        # Plain Vega does not say whether an ordinal scale has an order, but its colours do.
        if scale in encodings.on_areas and _looks_ordered(scale.colors):
            scale.kind = "ordered"
    marks = Marks(encodings, places)
    drawing = read_tree(root, replace(options, container_css_px=None), graphics, marks.stated)
    drawing.notes, drawing.data_files = notes, files
    drawing.plots, drawing.label_sets = marks.plots, label_sets
    for text in (item for item in drawing.items if isinstance(item, Text)):
        text.label_set = by_text.get(text.origin.number)
    drawing.sizing = Scalable(fills_container=fills_container, is_spec=True)
    if not any(item.group.stated and item.group.stated.role == "data" for item in drawing.items):
        drawing.items = []
        drawing.unread = [("everything", _NO_DATA)]
    for key in ("config", "patch"):
        if embed.get(key) and (key == "patch" or isinstance(embed[key], str)):
            cause = f"The {key} in usermeta.embedOptions was not applied. Write it into the spec itself."
            drawing.unread.append(("everything", Doubt("unread-embed-option", cause)))
    return drawing


def _embed(spec: Spec, graphics: Graphics) -> Spec:
    """The options that the spec leaves for vega-embed, with their theme and config put beneath its own."""
    meta = spec.get("usermeta")
    embed = meta.get("embedOptions") if isinstance(meta, dict) else None
    if not isinstance(embed, dict):
        return {}
    theme = graphics.vega_theme(str(embed["theme"])) if "theme" in embed else None
    configs = [config for config in (theme, embed.get("config"), spec.get("config")) if isinstance(config, dict)]
    spec["config"] = reduce(merged_config, configs, Spec())
    return embed


def _looks_ordered(paints: list[Rgb]) -> bool:
    """Whether the colours grow steadily lighter or darker, or do so from the middle of a diverging scale."""
    lighter = np.diff([color.luminance(paint) for paint in paints]) > 0
    turns = np.flatnonzero(lighter[1:] != lighter[:-1]) + 1
    is_diverging = (
        len(paints) >= _FEWEST_DIVERGING and len(turns) == 1 and abs(turns[0] - len(lighter) / 2) <= _MIDDLE_STEPS
    )
    return bool(is_diverging or (len(paints) >= _FEWEST_ONE_WAY and not len(turns)))
