"""What the commands in the manual's two walks print. A test runs the commands themselves, and compares."""

import math
from pathlib import Path

import vl_convert

from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.source import Source
from perceptdocs.checker.reports.text import text_report
from perceptdocs.checker.run.graphics import NativeGraphics
from perceptdocs.checker.steps import examine
from perceptdocs.data.catalog import FOLDER
from perceptdocs.data.displays import Display
from perceptdocs.data.export import json_text
from perceptdocs.data.json_types import Spec
from perceptdocs.figures.charts.example_data import electricity
from perceptdocs.models.color import WHITE
from perceptdocs.rules.advice import limits_text
from perceptdocs.rules.canvas import Canvas, canvas_for
from perceptdocs.rules.limits import limits_for
from perceptdocs.rules.viewing import Viewing, viewing_for
from perceptdocs.site.chapter_output import ChapterOutput


def make(displays: dict[str, Display]) -> ChapterOutput:
    output = ChapterOutput()
    hall = viewing_for("lecture-hall")
    slide = canvas_for(hall, "slide")
    config = _config(hall, slide)
    output.facts["talk"] = {"limits": limits_text(hall, WHITE, slide), "config": config}
    for name, spec in (("talk", _slide(slide)), ("talk-fixed", _slide(slide) | {"config": config})):
        output.files[f"walks/{name}.svg"] = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[]).encode()
        _add_report(output, f"{name}.vl.json", json_text(spec).encode(), hall, slide, None)
    page = viewing_for("print", grayscale=True)
    column = canvas_for(page, "6.4in", "85mm")
    for name in ("figure", "figure_fixed"):
        drawn = (FOLDER / f"example_{name}.svg").read_bytes()
        _add_report(output, f"{name.replace('_', '-')}.svg", drawn, page, column, "perceptdocs.toml")
    return output


def _add_report(
    output: ChapterOutput, name: str, content: bytes, viewing: Viewing, canvas: Canvas, config: str | None
) -> None:
    options = Options(viewing, Path(), canvas.shown_css_px, canvas=canvas, config=config)
    output.files[f"walks/{name}"] = content
    results = examine(Source(name, Path(), content=content), options, NativeGraphics())
    assert isinstance(results, list)
    output.facts[name] = text_report(results)


def _slide(canvas: Canvas) -> Spec:
    axes = {
        "x": {"field": "Year", "type": "quantitative", "axis": {"format": "d"}},
        "y": {"field": "TWh", "type": "quantitative", "title": "Iowa’s electricity, TWh"},
    }
    return {
        "$schema": "https://vega.github.io/schema/vega-lite/v6.json",
        "width": canvas.width,
        "height": (canvas.width or 0) * 9 / 16,
        "padding": 30,
        "autosize": {"type": "fit", "contains": "padding"},
        "mark": "line",
        "encoding": axes | {"color": {"field": "Source"}},
        "data": {"values": electricity(2)},
    }


def _config(viewing: Viewing, canvas: Canvas) -> Spec:
    limits = limits_for(viewing)
    font, line, grid, key = (
        math.ceil(css_px * canvas.units_per_css_px)
        for css_px in (
            limits["text"]["font_css_px"],
            limits["line"]["width_css_px"],
            limits["grid"]["width_css_px"],
            limits["min_mark_css_px"]["hue"],
        )
    )
    text = {"labelFontSize": font, "titleFontSize": font}
    return {
        "axis": text | {"tickCount": 5, "gridWidth": grid, "gridColor": limits["grid"]["color"]},
        "legend": text | {"symbolSize": key**2, "symbolStrokeWidth": line},
        "line": {"strokeWidth": line},
        "range": {"category": limits["series"]["colors"][:2]},
    }
