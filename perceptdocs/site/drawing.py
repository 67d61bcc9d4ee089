"""Adds charts and images to a chapter's output."""

import io
import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

import vl_convert
from altair.utils.schemapi import disable_debug_mode
from PIL import Image

from perceptdocs.data.displays import DEFAULT_DISPLAY, Display
from perceptdocs.data.export import csv_bytes, json_text
from perceptdocs.data.images import png
from perceptdocs.figures.chart import Chart
from perceptdocs.models.arrays import Bytes
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.build_cache import cached_file, digest
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.compute import library_versions
from perceptdocs.site.sizes import page_limits

# Altair otherwise validates every object as it is made. The tests validate the finished specs.
disable_debug_mode()
_CUTTING_PX = (176, 140)
_LARGEST_CUTTING_BYTES, _LARGEST_PNG_BYTES = 60_000, 20_000


def add_charts(output: ChapterOutput, displays: dict[str, Display], *charts: Chart) -> None:
    limits = page_limits(viewing_for(displays[DEFAULT_DISPLAY]))
    for chart in charts:
        spec, stem = chart.spec(limits), f"charts/{chart.name}"
        output.files[f"{stem}.vl.json"] = json_text(spec, indent=None).encode()
        output.files[f"{stem}.csv"] = csv_bytes(chart.rows)
        drawings = {width: _svg(spec | {"width": width}, f"{chart.name}-{width}") for width in chart.widths}
        if chart.stimulus:  # it needs no restyling, so it can load lazily as an image
            output.files |= {f"{stem}-{width}.svg": svg.encode() for width, svg in drawings.items()}
        output.facts.setdefault("charts", {})[chart.name] = {
            "description": chart.description,
            "widths": chart.widths,
            "height": chart.height,
            "controls": [asdict(control) for control in chart.controls],
            "follows": chart.follows,
            "stimulus": chart.stimulus,
            "svg": [] if chart.stimulus else list(drawings.values()),
        }


def _svg(spec: dict[str, Any], prefix: str) -> str:
    def draw() -> bytes:
        svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
        # Vega numbers its ids across all charts of a process.
        ids = {old: f"{prefix}-{index}" for index, old in enumerate(re.findall(r' id="([^"]+)"', svg))}
        svg = re.sub(r'( id="|url\(#)([^")]+)', lambda match: match[1] + ids.get(match[2], match[2]), svg)
        svg = re.sub(r"<[^>]+>", lambda tag: re.sub(r"(\.\d{3})\d+(?![\de])", r"\1", tag[0]), svg)
        return svg.encode()

    key = digest([json_text(spec, indent=None), prefix, library_versions(), Path(__file__).read_bytes()])
    return cached_file(key, draw).decode()


def add_image(output: ChapterOutput, name: str, image: Image.Image | Bytes) -> None:
    """Adds an image as a PNG. Pages show a large one as a WebP of the very same pixels, at about half the size."""
    picture = image if isinstance(image, Image.Image) else Image.fromarray(image)
    output.files[path := f"images/{name}.png"] = png(image)
    if len(output.files[path]) > _LARGEST_PNG_BYTES:
        picture.save(saved := io.BytesIO(), "WEBP", lossless=True, method=2)
        output.files[path := f"images/{name}.webp"] = saved.getvalue()
    output.facts.setdefault("images", {})[name] = (path, *picture.size)


def webp(image: Image.Image, quality: int = 65) -> bytes:
    """A lossy WebP, for a picture that only illustrates. A stimulus needs its exact levels."""
    image.save(saved := io.BytesIO(), "WEBP", quality=quality, method=6)
    return saved.getvalue()


def add_cutting(output: ChapterOutput, chart: Chart, words: str, across: float, down: float) -> dict[str, Any]:
    """A cutting of a stimulus at its true size, for a card. `across` and `down` place it, from 0 to 1."""
    width, height = _CUTTING_PX
    left, top = round(across * (chart.widths[0] - width)), round(down * (chart.height - height))
    frame = f'width="{width}" height="{height}" viewBox="{left} {top} {width} {height}"'
    whole = output.files[f"charts/{chart.name}-{chart.widths[0]}.svg"].decode()
    svg = re.sub(r'width="\d+" height="\d+" viewBox="[^"]+"', frame, whole, count=1)
    ending, content = "svg", svg.encode()
    if len(content) > _LARGEST_CUTTING_BYTES:
        ending, content = "webp", webp(Image.open(io.BytesIO(vl_convert.svg_to_png(svg, scale=1.25))).convert("RGB"))
    output.files[path := f"images/{chart.name}-detail.{ending}"] = content
    return {"path": path, "size": _CUTTING_PX, "alt": chart.description, "words": words}
