"""A setup's limits in a designer's words and units."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from perceptdocs.data.catalog import value
from perceptdocs.models import color, stone
from perceptdocs.models.color import Rgb
from perceptdocs.rules import ink, reach
from perceptdocs.rules.canvas import Canvas
from perceptdocs.rules.caveats import EXTRAPOLATIONS, UNMET, is_unmet
from perceptdocs.rules.limit_types import AgeLimits
from perceptdocs.rules.limits import limits_for
from perceptdocs.rules.viewing import Viewing
from perceptdocs.rules.wording import distance, near, printable, show

_COLUMNS, _NAME_COLUMNS = 88, 19


class Advice(NamedTuple):
    name: str
    text: str
    rules: tuple[str, ...]


def setup_words(viewing: Viewing) -> str:
    gray = ", in grey" * viewing.display.gray_only
    return f"{printable(viewing.display.id)} at {distance(viewing.distance_cm)}, readers up to {viewing.age:g}{gray}"


def advice(viewing: Viewing, background: Rgb, limits: AgeLimits, canvas: Canvas) -> Iterator[Advice]:
    """The rows of advice, with what most charts need first."""
    line, grid, text, points = limits["line"], limits["grid"], limits["text"], limits["min_point_css_px"]
    series, heatmap, size = limits["series"], limits["heatmap"], canvas.needed
    counts = series["by_color_alone"]

    def row(name: str, path: str, words: str, *rules: str) -> Advice:
        return Advice(name, "None is safe here." if is_unmet(limits, path) else words, rules)

    yield Advice(
        "Labels",
        f"Set them to {size(text['font_css_px'])} or more, "
        + ("but no colour is safe here." if "text" in limits["unmet"] else f"no fainter than {text['faintest_color']}.")
        + f" Sentences read well from {size(text['comfortable_font_css_px'])}.",
        ("text-legible", "text-clear"),
    )
    for index, sentence in enumerate(_who_reads(viewing, text["font_css_px"], canvas)):
        yield Advice("" if index else "Who can read", sentence, ("text-legible",))
    yield row("Lines", "line.width_css_px", f"Draw them {size(line['width_css_px'])} wide.", "detail-visible")
    yield row(
        "Points",
        "min_point_css_px",
        f"Make them {size(points['hue'])} across if their colour matters, or {size(points['luminance'])} if the "
        "colours differ much in lightness. Keep the points of a dense cloud small. A mark that shows an angle needs "
        f"a length of {size(limits['min_mark_css_px']['orientation'])}.",
        "mark-size",
        "orientation-levels",
    )
    yield row(
        "Gridlines",
        "grid",
        f"Draw them {size(grid['width_css_px'])} wide in {grid['color']}, "
        f"which is {limits['ink']} at {near(100 * grid['alpha'], 0)}% opacity.",
        "grid-strength",
    )
    yield row(
        "Series colours",
        "series.colors",
        f"Use {' '.join(series['colors'])}, in this order. Colour alone tells apart the first {counts['line']} as "
        f"lines, {counts['point']} as points and {counts['bar']} as bars; for more, add dashes, shapes or hatching.",
        "color-distinct",
    )
    yield Advice(
        "Hairlines",
        f"At {size(line['thin_css_px'])} wide, give {limits['ink']} {show(line['min_alpha'], 'percent')} opacity "
        "or more."
        if line["min_alpha"]
        else "None is safe here.",
        ("detail-visible",),
    )
    finest, coarsest = (
        viewing.css_px_per_deg / value(f"detail-visible.{e}_pattern_cpd") for e in ("finest", "coarsest")
    )
    contrast = min(limits["pattern"]["safe_contrast"], 0.999)
    alpha = ink.alpha_for_screen_ratio(viewing, (1 + contrast) / (1 - contrast), background) or 1
    stripe = color.to_hex(stone.opaque_color(ink.whole_percent(alpha), background))
    yield row(
        "Stripes",
        "pattern.safe_contrast",
        f"If they repeat every {size(finest)} to {canvas.measured(coarsest)}, draw them in {stripe} or stronger. "
        "Finer ones need more.",
        "detail-visible",
    )
    yield row(
        "Heatmap cells",
        "heatmap.cell_css_px",
        f"With a rotated line in each, make them {size(heatmap['cell_css_px'])} wide, "
        f"and never under {size(heatmap['min_cell_css_px'])}.",
        "rotated-line-cell",
    )


def _who_reads(viewing: Viewing, label_css_px: float, canvas: Canvas) -> Iterator[str]:
    """Sentences on who reads the advised size, and some usual sizes below it in the author's own unit."""
    label = label_css_px * canvas.units_per_css_px
    smaller = [size for size in reach.ladder_sizes(label) if size < label][::-2]
    for size in (label, *smaller):
        css_px = size / canvas.units_per_css_px
        words = reach.reach_words(reach.label_reach(viewing, css_px), reach.audience(viewing))
        yield f"At {canvas.needed(css_px)}, {words}."


def rows_text(rows: Iterable[tuple[str, str]]) -> str:
    indent = " " * _NAME_COLUMNS
    return "\n".join(
        textwrap.fill(
            text,
            _COLUMNS,
            initial_indent=f"  {name}".ljust(_NAME_COLUMNS),
            subsequent_indent=indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
        for name, text in rows
    )


def heading(viewing: Viewing, limits: AgeLimits, canvas: Canvas) -> str:
    unit = "points" if canvas.unit == "pt" else "px" if canvas.about else "CSS px"
    about = f", for {canvas.about}." if canvas.about else ". For points, say how wide you draw: --canvas slide, or 6in."
    return f"{setup_words(viewing)}, on {limits['background']}\nSizes are {unit}{about}"


def caveats(limits: AgeLimits) -> list[tuple[str, str]]:
    unmet = [("Cannot be met", UNMET[key].message) for key in limits["unmet"]]
    return unmet + [("Extrapolated", EXTRAPOLATIONS[key]) for key in limits["extrapolated"]]


def limits_text(viewing: Viewing, background: Rgb, canvas: Canvas) -> str:
    limits = limits_for(viewing, background)
    rows = ((row.name, row.text) for row in advice(viewing, background, limits, canvas))
    return "\n\n".join([heading(viewing, limits, canvas), rows_text(rows), rows_text(caveats(limits))]).rstrip() + "\n"
