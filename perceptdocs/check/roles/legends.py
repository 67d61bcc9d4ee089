"""Legends: swatches with their labels."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from functools import cache
from typing import NamedTuple

from perceptdocs.check.geometry import around, gap_to, grown, holds, touches
from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, LONGEST_TICK_PX, Element, direction
from perceptdocs.models.color import Rgb

_MOST_TEXTS = 500
_LONGEST_KEY_PX = 70
_ROW_PX = 8


class Entry(NamedTuple):
    label: Piece
    swatches: list[Piece]
    """Such as a line and its marker. The nearest to the label is first."""
    legend: int = 0
    """The same for entries that surely belong together."""

    @property
    def key(self) -> Element:
        return self.swatches[0].element

    @property
    def colors(self) -> list[Rgb]:
        paints = [p.element.paint for p in self.swatches] + [p.element.outline for p in self.swatches]
        return [paint[:3] for paint in paints if paint]

    @property
    def look(self) -> Hashable:
        parts = (piece.element for piece in self.swatches)
        return frozenset((e.paint, e.outline, e.form, round(e.size), round(e.thickness, 1)) for e in parts)


def find_entries(pieces: list[Piece]) -> list[Entry]:
    """Swatches in a row or a column, each with a label beside it and a colour that the data has too."""
    shapes = [piece for piece in pieces if piece.kind != "text" and piece.role in ("data", "legend")]
    uses = Counter(paint[:3] for p in shapes for paint in {p.element.paint, p.element.outline} if paint)
    rows: dict[int, list[Piece]] = defaultdict(list)
    # A short bar beside its axis label is no swatch, if longer ones start from the same line.
    bars = {_start_of(p.element) for p in shapes if p.kind == "area" and not _may_be_swatch(p)}
    for piece in (p for p in shapes if _may_be_swatch(p) and (p.role == "legend" or _start_of(p.element) not in bars)):
        rows[round(piece.element.center[1] / _ROW_PX)].append(piece)
    labels = [piece for piece in pieces if piece.kind == "text" and piece.role in ("data", "legend")]
    labels = sorted(labels, key=lambda piece: piece.role != "legend")[:_MOST_TEXTS]
    series = [p.element for p in shapes if p.kind == "line" and not _may_be_swatch(p)]
    ends = [point for line in series[:_MOST_TEXTS] for point in (line.path[0], line.path[-1])]
    corners = cache(
        lambda paint: {(round(x), round(y)) for e in series if e.paint and e.paint[:3] == paint for x, y in e.path}
    )
    found: dict[Piece, Entry] = {}
    used: set[Piece] = set()
    for side in ("left", "right", "above"):
        entries = [entry for label in labels if label not in found and (entry := _entry(label, side, rows, used))]
        named = [entry for entry in entries if all(piece.role == "legend" for piece in entry.swatches)]
        # A label may run over several lines, and the nearest stands for it.
        for entry in sorted(named, key=lambda entry: math.dist(entry.label.element.center, entry.key.center)):
            if used.isdisjoint(entry.swatches):
                found[entry.label] = entry
                used.update(entry.swatches)
        # A marker at the end of its line makes the word beside it a direct label.
        loose = [e for e in entries if e not in named and all(math.dist(e.key.center, end) >= 3 for end in ends)]
        # One on a corner of its line is data, even if an axis label is near.
        loose = [e for e in loose if tuple(map(round, e.key.center)) not in corners(e.colors[0])]
        for group in _aligned(_first_words(loose), side):
            if _is_legend(group, uses, side) and _stands_free(group, rows):
                found |= {entry.label: entry._replace(legend=group[0].label.index + 1) for entry in group}
                used.update(piece for entry in group for piece in entry.swatches)
    for entry in found.values():
        for piece in (entry.label, *entry.swatches):
            piece.role = "legend"
    return list(found.values())


def _start_of(element: Element) -> Hashable:
    return element.paint, round(element.box[0]), round(element.box[3] - element.box[1])


def _may_be_swatch(piece: Piece) -> bool:
    element = piece.element
    is_small = element.size <= _LONGEST_KEY_PX and element.thickness <= LARGEST_MARKER_PX
    return (
        is_small
        and element.paint is not None
        and (piece.kind != "line" or direction(element) is not None or piece.role == "legend")
    )


def _entry(label: Piece, side: str, rows: dict[int, list[Piece]], used: set[Piece]) -> Entry | None:
    text = label.element
    row, (x, y) = round(text.center[1] / _ROW_PX), text.center

    def gap(swatch: Element) -> float:
        if side == "above":
            return text.box[1] - swatch.box[3] if abs(swatch.center[0] - x) < 0.5 * text.size else math.inf
        if abs(swatch.center[1] - y) > max(0.6 * text.size, (swatch.box[3] - swatch.box[1]) / 2):
            return math.inf
        return text.box[0] - swatch.box[2] if side == "left" else swatch.box[0] - text.box[2]

    near = [
        piece
        for step in range(-4 if side == "above" else -2, 3)
        for piece in rows.get(row + step, ())
        if piece not in used
    ]
    reach = (3 if label.role == "legend" else 2) * text.size
    if not (beside := [piece for piece in near if -1 <= gap(piece.element) <= reach]):
        return None
    first = min(beside, key=lambda piece: gap(piece.element))
    whole = grown(first.element.box, 0.5)
    level = [p for p in near if p is not first and abs(p.element.center[1] - first.element.center[1]) < 1.5]
    return Entry(label, [first, *(p for p in level if side != "above" and not gap_to(p.element.center, whole))])


def _first_words(entries: list[Entry]) -> list[Entry]:
    """Kerning may cut a label into runs. The nearest to the swatch stands for those on its line."""
    by_gap = sorted(entries, key=lambda entry: -gap_to(entry.key.center, entry.label.element.box))
    nearest = {entry.key: entry for entry in by_gap}

    def continues(label: Element, first: Element) -> bool:
        return label is not first and abs(label.center[1] - first.center[1]) < 0.3 * first.size

    return [entry for entry in entries if not continues(entry.label.element, nearest[entry.key].label.element)]


def _aligned(entries: list[Entry], side: str) -> Iterator[list[Entry]]:
    for axis in (1,) if side == "above" else (0, 1):
        run: list[Entry] = []
        for entry in sorted(entries, key=lambda entry: entry.key.center[axis]):
            if run and entry.key.center[axis] - run[0].key.center[axis] > 1:
                yield from _by_size(run)
                run = []
            run.append(entry)
        yield from _by_size(run)


def _by_size(entries: list[Entry]) -> list[list[Entry]]:
    groups: list[list[Entry]] = []
    for entry in sorted(entries, key=lambda entry: entry.label.element.size):
        if not groups or entry.label.element.size > 1.2 * groups[-1][0].label.element.size:
            groups.append([])
        groups[-1].append(entry)
    return groups


def _is_legend(group: list[Entry], uses: Counter[Rgb], side: str) -> bool:
    own = Counter(paint for entry in group for paint in entry.colors)
    shared = [entry for entry in group if any(uses[paint] > own[paint] for paint in entry.colors)]
    sizes = [entry.key.size for entry in group]
    if side == "above" and max(entry.key.thickness for entry in group) > 2 * group[0].label.element.size:
        return False
    if len(group) < 2 or len(shared) < max(2, len(group) / 2) or len({e.swatches[0] for e in group}) < len(group):
        return False
    is_even = max(sizes) - min(sizes) < 1
    looks = len({entry.look for entry in group})
    if looks == len(group) and len({e.colors[0] for e in group}) > 1:
        return is_even or len({e.swatches[0].kind for e in group}) > 1 or (max(sizes) < 20 and side == "left")
    # Entries that look the same are a legend only if nothing else could be: like swatches, packed, with names.
    words = {entry.label.element.text for entry in group if any(map(str.isalpha, entry.label.element.text))}
    _, top, _, bottom = around([box for entry in group for box in (entry.label.element.box, entry.key.box)])
    is_packed = bottom - top <= 2.2 * len(group) * group[0].label.element.size
    is_key = looks > len(group) / 2 or all(e.swatches[0].kind == "line" or e.key.form == "square" for e in group)
    are_ticks = all(e.swatches[0].kind == "line" and e.key.size <= LONGEST_TICK_PX for e in group)
    return (
        not are_ticks
        and is_even
        and is_packed
        and is_key
        and len(words) == len(group)
        and side != "above"
        and min(sizes) > 5
    )


def _stands_free(group: list[Entry], rows: dict[int, list[Piece]]) -> bool:
    """The first cells of a heatmap have labels beside them too, but also more cells."""
    own = {piece for entry in group for piece in entry.swatches}

    def is_crowded(swatch: Piece) -> bool:
        row, box = round(swatch.element.center[1] / _ROW_PX), grown(swatch.element.box, 2)
        near = (piece for step in range(-3, 4) for piece in rows.get(row + step, ()) if piece not in own)
        return any(
            p.kind != "line" and touches(box, p.element.box) and not holds(p.element.box, swatch.element.box)
            for p in near
        )

    return sum(is_crowded(entry.swatches[0]) for entry in group) < len(group) / 2
