"""The verdict on a palette, as a record and in words."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import VISIONS
from perceptdocs.rules import palette, reach
from perceptdocs.rules.advice import setup_words
from perceptdocs.rules.canvas import Canvas
from perceptdocs.rules.limits import version_record, viewing_record
from perceptdocs.rules.palette import GRADES
from perceptdocs.rules.palette_repair.repair import Codes, repaired
from perceptdocs.rules.palette_repair.scorer import PaletteScorer
from perceptdocs.rules.wording import down, listed, up

MOST_COLORS = 12
_ONE_COLOR = re.compile(r"""[\w-]+\([^()]*\)|[^\s,;"'\[\]]+""")


def read_colors(texts: Sequence[str], background: Rgb) -> list[Codes]:
    """The colours in lists as people paste them. A shell takes # for a comment, so it may be left out."""
    words = _ONE_COLOR.findall(" ".join(texts))
    if not 1 <= len(words) <= MOST_COLORS:
        raise InputError(f"there are {len(words)} colours; give from 1 to {MOST_COLORS}, such as 1f77b4 '#ff7f0e' teal")
    found = []
    for number, word in enumerate(words, 1):
        try:
            rgba = color.parse_rgba("#" + word if re.fullmatch(r"(?i)[0-9a-f]{3}|[0-9a-f]{6}", word) else word)
        except InputError as error:
            raise InputError(f"colour {number}: {error}") from error
        red, green, blue = (int(255 * part + 0.5) for part in color.blend(rgba, background, rgba[3]))
        found.append((red, green, blue))
    return found


def review(scorer: PaletteScorer, given: Sequence[Codes], repair: bool = False) -> dict[str, Any]:
    paints = np.array(repaired(scorer, given) if repair else given) / 255
    names, rgbs = [color.to_hex(paint) for paint in paints], [tuple(paint) for paint in paints.tolist()]
    graded = [(pair, name) for name, mark in scorer.marks.items() for pair in palette.pairs(rgbs, mark, scorer.viewing)]
    worst: dict[tuple[int, int], dict[str, Any]] = {}
    for pair, name in sorted(graded, key=lambda item: _rank(item[0])):
        record = {"colors": [names[pair.first], names[pair.second]], **pair._asdict(), "mark": name}
        worst.setdefault((pair.first, pair.second), record)
    multiples, margin = scorer.multiples(paints), value("detail-visible.margin")
    faint = [
        {"color": name, "grade": "error" if least < 1 else "warning", "multiple": least, "required": margin}
        for name, least, like_grid in zip(names, multiples.min(axis=0).tolist(), scorer.grid_faint(paints), strict=True)
        if least < margin or like_grid
    ]
    grades = {finding["grade"] for finding in (*worst.values(), *faint)} | {"pass"}
    return {
        **version_record(),
        "viewing": viewing_record(scorer.viewing),
        "background": color.to_hex(scorer.background),
        "mark_css_px": {name: mark.size_deg * scorer.viewing.css_px_per_deg for name, mark in scorer.marks.items()},
        "given": [color.to_hex(np.array(codes) / 255) for codes in given],
        "colors": names,
        "grade": min(grades, key=GRADES.index),
        "pairs": list(worst.values()),
        "faint": faint,
    }


def _rank(pair: palette.Pair) -> tuple[float, ...]:
    return GRADES.index(pair.grade), round(pair.score, 6), pair.first, pair.second


def _move(old: str, new: str, background: Rgb) -> str:
    least = value("grid-strength.wcag_graphics_ratio")
    before, after = (color.wcag_ratio(color.parse(paint), background) for paint in (old, new))
    return f"  moved   {old} to {new}" + f", which is visible, but now under WCAG's {least}:1" * (
        after < least <= before
    )


def review_text(record: dict[str, Any], scorer: PaletteScorer, canvas: Canvas, was_repaired: bool) -> str:
    marks = listed(f"{name}s of {canvas.needed(size)}" for name, size in record["mark_css_px"].items())
    pairs = zip(record["given"], record["colors"], strict=True)
    moves = [_move(old, new, scorer.background) for old, new in pairs if old != new]
    faults = sorted(_faults(record, scorer.viewing.display.gray_only), key=lambda fault: fault[0])
    rows = [
        textwrap.fill(text, 88, initial_indent=f"  {grade:<8}", subsequent_indent=" " * 10) for grade, text in faults
    ]
    count = len(record["colors"])
    if record["grade"] == "pass":
        verdict = "These colours pass."
    elif was_repaired:
        free = "with no error" if record["grade"] == "error" else "that also keep the safety margin"
        verdict = f"We found no {count} colours {free}. Use fewer, or add dashes, shapes or labels."
    else:
        verdict = "Add dashes, shapes or labels, or pass --repair for the nearest colours that pass."
    heading = f"{setup_words(scorer.viewing)}, on {record['background']}\nAs {marks}"
    parts = (heading, "\n".join(moves + rows), f"{' '.join(record['colors'])}\n{verdict}")
    return "\n\n".join(filter(None, parts)) + "\n"


def _faults(record: dict[str, Any], is_gray: bool) -> Iterator[tuple[str, str]]:
    for pair in (pair for pair in record["pairs"] if pair["grade"] != "pass"):
        who = "in grey" if is_gray else f"with {VISIONS[pair['vision']]}"
        who += f" (about {share} people)" if not is_gray and (share := reach.one_in([pair["vision"]])) else ""
        apart = f"{down(pair['score'], 2)} noticeable differences apart {who}"
        yield (
            pair["grade"],
            f"{' and '.join(pair['colors'])}, as {pair['mark']}s, are {apart}; they need {up(pair['required'], 2)}.",
        )
    for faint in record["faint"]:
        seen = "cannot be seen" if faint["grade"] == "error" else "is barely visible"
        seen = "is as faint as a gridline" if faint["multiple"] >= faint["required"] else seen
        yield faint["grade"], f"{faint['color']} {seen} on {record['background']}."
