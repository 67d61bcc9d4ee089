"""The Python function `check`, and the report that it shares with the command."""

import io
import json
import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from perceptdocs.checker.model.bounds import MAX_SECONDS
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.report_types import Report
from perceptdocs.checker.model.result import Result, share_setup
from perceptdocs.checker.model.source import Source, page_ranges
from perceptdocs.checker.run.batch import check_one
from perceptdocs.checker.run.sources import file_source, spooled
from perceptdocs.data.displays import DEFAULT_DISPLAY
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.rules.canvas import canvas_for, one_width, shown_css_px
from perceptdocs.rules.limits import version_record, viewing_record
from perceptdocs.rules.viewing import viewing_for


def check(
    chart: Any,
    display: str = DEFAULT_DISPLAY,
    distance_cm: float | None = None,
    age: float | None = None,
    *,
    width_css_px: float | None = None,
    background: str | None = None,
    ignore: Sequence[str] = (),
    equal_weight: bool = False,
    allow_remote: bool = False,
    timeout_s: float = MAX_SECONDS,
    displays: str | Path | None = None,
    canvas: str | float | None = None,
    width: str | float | None = None,
    grayscale: bool = False,
    pages: str | int | Iterable[int] | None = None,
) -> Report:
    """Apply the rules to a file, a spec as a dict, SVG text, an Altair chart or a matplotlib figure.

    `width` is how wide it is shown, such as "85mm" or "60%", and `canvas` how wide it is drawn.
    `pages` selects from a PDF, a document, a deck or a TIFF, as "1,3-5" or as numbers.

    Returns the dictionary that `perceptdocs check --format json` prints. Raises ValueError if the chart
    cannot be read; where only some pages or cells cannot, each of those has its `error`. If nothing could be
    judged, no finding has the outcome `pass` or `fail`.
    """
    viewing, width = viewing_for(display, distance_cm, age, displays, grayscale), one_width(width, width_css_px)
    drawn = None if canvas is None else canvas_for(viewing, canvas, width)
    options = Options(
        viewing,
        Path.cwd(),
        drawn.shown_css_px if drawn else shown_css_px(viewing, width),
        None if background is None else color.parse(background),
        (ignore,) if isinstance(ignore, str) else tuple(ignore),
        equal_weight,
        allow_remote,
        timeout_s=timeout_s,
        canvas=drawn,
        pages=page_ranges(_pages_text(pages)),
    )
    with ExitStack() as cleanup:
        results = check_one(spooled(_source_of(chart), cleanup), options)
    if all(result.report["error"] for result in results):
        raise InputError(results[0].report["error"])
    return report_of(results)


def _pages_text(pages: str | int | Iterable[int] | None) -> str | None:
    if pages is None or isinstance(pages, str):
        return pages
    return ",".join(map(str, pages)) if isinstance(pages, Iterable) else str(pages)


def report_of(results: Sequence[Result]) -> Report:
    first, charts = results[0].options.viewing, [result.report.copy() for result in results]
    for chart, result in zip(charts, results, strict=True):
        if not share_setup(results):
            chart["viewing"] = viewing_record(result.options.viewing)
        if result.options.config:
            chart["config"] = result.options.config
    return {**version_record(), "viewing": viewing_record(first), "charts": charts}


def _source_of(chart: Any) -> Source:
    if isinstance(chart, str) and chart.lstrip().startswith(("<", "{")):
        return Source("<chart>", Path.cwd(), content=chart.encode())
    if isinstance(chart, str | os.PathLike):
        return file_source(Path(chart))
    if any(kind.__module__.startswith("altair.") for kind in type(chart).__mro__):
        import altair

        with altair.data_transformers.enable("default", max_rows=None):
            chart = chart.to_dict()
    if isinstance(chart, dict):
        try:
            return Source("<chart>", Path.cwd(), content=json.dumps(chart, default=_plain).encode())
        except (TypeError, ValueError, RecursionError) as error:
            raise InputError(f"the spec cannot be written as JSON: {error}") from error
    figure = chart if hasattr(chart, "savefig") else getattr(chart, "figure", None)
    if figure is None:
        raise InputError(f"cannot check a {type(chart).__name__}; give a path, a spec, an Altair chart or a figure")
    buffer = io.BytesIO()
    figure.savefig(buffer, format="svg")
    return Source("<figure>", Path.cwd(), content=buffer.getvalue())


def _plain(item: Any) -> Any:
    """A NumPy value or a date, as JSON can hold it."""
    return item.tolist() if hasattr(item, "tolist") else str(item)
