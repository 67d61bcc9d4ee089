"""The Vega runtime, and the dark styling of charts."""

from collections.abc import Callable

import vl_convert

from perceptdocs.data.displays import Display
from perceptdocs.figures.colors import dark_css
from perceptdocs.site.build_cache import cached_file, digest
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.compute import library_versions

_CREDIT = "/*! Vega, Vega-Lite and vega-embed (BSD-3-Clause), with D3 (ISC). Licences: ../notices/ */"


def make(displays: dict[str, Display]) -> ChapterOutput:
    draw: Callable[[], str] = vl_convert.javascript_bundle  # type: ignore[assignment]  # its stub is wrong
    bundle = cached_file(digest(["vega bundle", library_versions()]), lambda: draw().encode())
    # Loaded as a module, so that its thousands of top-level names stay out of the page's globals.
    return ChapterOutput({"js/vega.js": f"{_CREDIT}\n".encode() + bundle, "css/dark-charts.css": dark_css().encode()})
