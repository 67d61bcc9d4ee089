"""The colours that we recommend for series, and how many of them colour alone tells apart."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from perceptdocs.data.catalog import design, table, value
from perceptdocs.models import color, color_difference, stone
from perceptdocs.models.color import BLACK, Rgb
from perceptdocs.models.color_difference import Mark
from perceptdocs.rules import ink, palette
from perceptdocs.rules.viewing import Viewing

DASHES = tuple(map(tuple, design("themes")["dashes"]))


class SeriesPalette(NamedTuple):
    colors: list[str]
    """Each colour shows on the background, and no two are an error. Empty where nothing shows."""
    counts: list[int]
    """For each mark, how many of the first colours have no warning either."""


def palettes() -> dict[str, list[str]]:
    """Our series colours, by the shade of the background."""
    return {row["id"]: row["colors"].split() for row in table("series_colors")}


def candidates_for(viewing: Viewing, background: Rgb) -> list[str]:
    if not viewing.display.gray_only:
        return palettes()["light" if color.ink_for(background) == BLACK else "dark"]
    faintest, step = (round(100 * value(f"color-distinct.{key}")) for key in ("faintest_gray_alpha", "gray_alpha_step"))
    percents = range(100, faintest - 1, -step)
    return [color.to_hex(stone.opaque_color(percent / 100, background)) for percent in percents]


def mark_multiple(paint: Rgb, mark: Mark, viewing: Viewing, background: Rgb) -> float:
    """How many times above the detection threshold a mark in this colour is, by its lightness."""
    width, length = (side * viewing.css_px_per_deg for side in (mark.size_deg, mark.length_deg))
    if mark.kind == "bar":
        return viewing.multiple(width, paint, background, length_css_px=length)
    return viewing.multiple(width, paint, background, "dot" if mark.kind == "point" else "line")


def series_for(viewing: Viewing, background: Rgb, marks: Sequence[Mark]) -> SeriesPalette:
    candidates = map(color.parse, candidates_for(viewing, background))
    margin = value("detail-visible.margin")
    paints = [p for p in candidates if all(mark_multiple(p, mark, viewing, background) >= margin for mark in marks)]
    if any(mark.kind == "line" for mark in marks):
        paints = [paint for paint in paints if not ink.is_as_faint_as_a_grid(paint, background)]
    if not paints:
        return SeriesPalette([], [0] * len(marks))
    grades = [{(p.first, p.second): p.grade for p in palette.pairs(paints, mark, viewing)} for mark in marks]

    def kept(indices: Sequence[int], *refused: str) -> list[int]:
        found: list[int] = []
        for index in indices:
            if not any(grade[earlier, index] in refused for grade in grades for earlier in found):
                found.append(index)
        return found

    usable = kept(range(len(paints)), "error")[: len(palettes()["light"])]
    clear = kept(usable, "error", "warning")
    order = clear + [index for index in usable if index not in clear]

    def count(grade: dict[tuple[int, int], palette.Grade]) -> int:
        close = (n for n, b in enumerate(order) if any(grade[min(a, b), max(a, b)] != "pass" for a in order[:n]))
        return next(close, len(order))

    return SeriesPalette([color.to_hex(paints[index]) for index in order], [count(grade) for grade in grades])


def padded(colors: list[str], count: int, viewing: Viewing, background: Rgb, mark: Mark) -> list[str]:
    """The colours and then spares, each as far as can be from all before it. A spare may be close, but is new."""
    if viewing.display.gray_only:
        spares = [color.parse(gray) for gray in candidates_for(viewing, background)]
    else:
        spares = [(red, green, blue) for red, green, blue in product(design("themes")["spare_levels"], repeat=3)]
    least = value("grid-strength.wcag_graphics_ratio")
    shown = [paint for paint in spares if color.wcag_ratio(paint, background) >= least]
    paints = [*map(color.parse, colors), *(shown or spares)]
    apart = np.min([color_difference.scores(paints, mark, viewing.display, v) for v in palette.COMMON_VISIONS], axis=0)
    chosen = list(range(len(colors)))
    while len(chosen) < count:
        chosen.append(int(apart[chosen].min(axis=0).argmax()))
    return [color.to_hex(paints[index]) for index in chosen]
