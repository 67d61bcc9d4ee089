"""Names for the plots of a figure that have no letter or title."""

from collections import Counter
from collections.abc import Sequence

from perceptdocs.checker.model.geometry import Box, box_area, holds

_ROW_WORDS = {2: ("top", "bottom"), 3: ("top", "middle", "bottom")}
_COLUMN_WORDS = {2: ("left", "right"), 3: ("left", "middle", "right")}


def place_names(plots: Sequence[Box]) -> list[str]:
    """A name of its own for each plot, in the same order: "left", "top right", "row 2, column 3" or "inset"."""
    hosts = [_host(plot, plots) for plot in plots]
    outer = [plot for plot, host in zip(plots, hosts, strict=True) if host is None]
    rows, columns = _middles([plot[1::2] for plot in outer]), _middles([plot[::2] for plot in outer])
    names = []
    for plot, host in zip(plots, hosts, strict=True):
        place = _place(host or plot, rows, columns)
        names.append(f"{place} inset".strip() if host else place or "main")
    counts, seen = Counter(names), Counter[str]()
    for index, name in enumerate(names):
        if counts[name] > 1:
            seen[name] += 1
            names[index] = f"{name} {seen[name]}"
    return names


def _host(plot: Box, plots: Sequence[Box]) -> Box | None:
    """The largest plot that this one is an inset of."""
    larger = [other for other in plots if holds(other, plot) and box_area(other) > box_area(plot)]
    return max(larger, key=box_area, default=None)


def _middles(spans: Sequence[Sequence[float]]) -> list[float]:
    """The middles of the rows or columns. Short spans go first, so that a plot across two rows makes no third."""
    middles: list[float] = []
    for start, end in sorted(spans, key=lambda span: span[1] - span[0]):
        if not any(start <= middle <= end for middle in middles):
            middles.append((start + end) / 2)
    return sorted(middles)


def _position(start: float, end: float, middles: Sequence[float]) -> int | None:
    """The first row or column that a span lies in. None if it lies in all."""
    held = [index for index, middle in enumerate(middles) if start <= middle <= end]
    return held[0] if 0 < len(held) < len(middles) else None


def _place(plot: Box, rows: Sequence[float], columns: Sequence[float]) -> str:
    row, column = _position(plot[1], plot[3], rows), _position(plot[0], plot[2], columns)
    parts = [
        (noun, position, words.get(len(middles)))
        for noun, position, words, middles in (
            ("row", row, _ROW_WORDS, rows),
            ("column", column, _COLUMN_WORDS, columns),
        )
        if position is not None
    ]
    worded = [words[position] for _, position, words in parts if words]
    if len(worded) == len(parts):
        return " ".join(dict.fromkeys(worded))
    return ", ".join(f"{noun} {position + 1}" for noun, position, _ in parts)
