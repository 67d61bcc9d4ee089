"""Vega-Lite and Vega specs: compile, seal, render, and read the scenegraph."""

import io
import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import vl_convert
from PIL import Image

from perceptdocs.check.bounds import MAX_DEPTH
from perceptdocs.check.options import Options
from perceptdocs.check.readers import vega_lite
from perceptdocs.check.readers.scenegraph import ScenegraphReader
from perceptdocs.check.readers.vega_data import Spec, seal
from perceptdocs.check.readers.vega_scales import add_probes
from perceptdocs.check.roles.scene import Scene
from perceptdocs.data.catalog import rules
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_CONTAINER_PX = {"width": 600, "height": 400}


def parse_spec(text: str) -> Spec:
    too_deep = InputError(f"is nested deeper than the limit of {MAX_DEPTH} levels")
    try:
        spec = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from error
    except RecursionError:
        raise too_deep from None
    if not isinstance(spec, dict) or not (vega_lite.is_vega_lite(spec) or "marks" in spec):
        raise InputError("is JSON, but not a Vega-Lite or Vega spec: it has no mark, layer or marks")
    level: list[Any] = [spec]
    for _ in range(MAX_DEPTH):
        inside = (item.values() if isinstance(item, dict) else item for item in level)
        if not (level := [child for children in inside for child in children if isinstance(child, dict | list)]):
            return spec
    raise too_deep


def read_vega(spec: Spec, folder: Path, options: Options) -> Scene:
    """Changes the spec."""
    notes, places, ordered = [], {}, set()
    fills_container = spec.get("width") == "container"
    try:
        if vega_lite.is_vega_lite(spec):
            for side, assumed in _CONTAINER_PX.items():
                if spec.get(side) == "container":
                    spec[side] = (options.width_css_px if side == "width" else None) or assumed
                    spec.setdefault("autosize", {"type": "fit-x", "contains": "padding"})
                    notes.append(f"Its container was taken to have a {side} of {spec[side]:g} px.")
            for name, place, view in vega_lite.unit_names(spec):
                view["name"], places[re.sub(r"\W", "_", name) + "_"] = name, place
            ordered = vega_lite.ordered_fields(spec)
            spec = vl_convert.vegalite_to_vega(spec)
        files = seal(spec, folder, options)
        encodings = add_probes(spec, ordered)
        graph = vl_convert.vega_to_scenegraph(spec, allowed_base_urls=[])
    except InputError:
        raise
    except (ValueError, TypeError, AttributeError, KeyError) as error:
        cause = " ".join(line.strip() for line in str(error).splitlines() if not line.lstrip().startswith("at "))
        raise InputError(f"is not a spec that Vega can draw: {cause[:400]}") from error

    def draw() -> Image.Image:
        zoom = min(2, 2000 / max(graph["width"], graph["height"], 1))
        return Image.open(io.BytesIO(vl_convert.vega_to_png(spec, scale=zoom, allowed_base_urls=[])))

    scene = Scene(
        max(graph.get("width") or 1, 1), max(graph.get("height") or 1, 1), draw, notes=notes, data_files=files
    )
    ScenegraphReader(scene, encodings, places).read(graph)
    for layer in scene.data("area") if not places else ():
        # Plain Vega does not say whether an ordinal scale has an order, but its colours do.
        if layer.scale and _looks_ordered(layer.scale.colors):
            layer.scale.kind = "ordered"
    if not scene.data("point", "line", "area", "text"):
        scene.elements, scene.layers = [], []
        scene.unknown = dict.fromkeys(rules(), "The chart draws no data. Are its rows empty, or all filtered out?")
    if options.width_css_px and not fills_container:
        scene.resize(options.width_css_px / scene.width)
    return scene


def _looks_ordered(paints: list[Rgb]) -> bool:
    """They grow steadily lighter or darker, or do so from the middle of a diverging scale."""
    lighter = np.diff([color.luminance(paint) for paint in paints]) > 0
    turns = np.flatnonzero(lighter[1:] != lighter[:-1]) + 1
    is_diverging = len(paints) > 6 and len(turns) == 1 and abs(turns[0] - len(lighter) / 2) <= 1
    return bool(is_diverging or (len(paints) > 3 and not len(turns)))
