"""Legends: swatches with their labels, and colour bars."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from perceptdocs.check.geometry import around, gap_to, grown, holds, touches
from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, Element, Scene, direction
from perceptdocs.models.color import Rgb

_MOST_TEXTS = 500
_LONGEST_KEY_PX = 70
_ROW_PX = 8
_FEWEST_STEPS = 5


class Entry(NamedTuple):
    label: Piece
    swatches: list[Piece]
    """Such as a line and its marker. The nearest to the label is first."""
    legend: int = 0
    """The same for entries that surely belong together."""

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
    for piece in filter(_may_be_swatch, shapes):
        rows[round(piece.element.center[1] / _ROW_PX)].append(piece)
    labels = [piece for piece in pieces if piece.kind == "text" and piece.role in ("data", "legend")]
    labels = sorted(labels, key=lambda piece: piece.role != "legend")[:_MOST_TEXTS]
    series = [p.element for p in shapes if p.kind == "line" and not _may_be_swatch(p)]
    ends = [point for line in series[:_MOST_TEXTS] for point in (line.path[0], line.path[-1])]
    found: dict[Piece, Entry] = {}
    used: set[Piece] = set()
    for side in ("left", "right", "above"):
        entries = [entry for label in labels if label not in found and (entry := _entry(label, side, rows, used))]
        named = [entry for entry in entries if all(piece.role == "legend" for piece in entry.swatches)]
        # A marker at the end of its line makes the word beside it a direct label.
        loose = [
            e
            for e in entries
            if e not in named and not any(math.dist(e.swatches[0].element.center, end) < 3 for end in ends)
        ]
        for group in [
            named,
            *(group for group in _aligned(loose, side) if _is_legend(group, uses, side) and _stands_free(group, rows)),
        ]:
            number = 0 if group is named else len(found) + 1
            for entry in sorted(
                group, key=lambda entry: math.dist(entry.label.element.center, entry.swatches[0].element.center)
            ):
                if group is not named or used.isdisjoint(entry.swatches):  # a label may run over several lines
                    found[entry.label] = entry._replace(legend=number)
                    used.update(entry.swatches)
    for entry in found.values():
        for piece in (entry.label, *entry.swatches):
            piece.role = "legend"
    return list(found.values())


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
    parts = [
        piece
        for piece in near
        if piece is not first
        and touches(whole, piece.element.box)
        and abs(piece.element.center[1] - first.element.center[1]) < 1.5
    ]
    return Entry(
        label, [first, *(piece for piece in parts if side != "above" and not gap_to(piece.element.center, whole))]
    )


def _aligned(entries: list[Entry], side: str) -> Iterator[list[Entry]]:
    for axis in (1,) if side == "above" else (0, 1):
        run: list[Entry] = []
        for entry in sorted(entries, key=lambda entry: entry.swatches[0].element.center[axis]):
            if run and entry.swatches[0].element.center[axis] - run[0].swatches[0].element.center[axis] > 1:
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
    sizes = [entry.swatches[0].element.size for entry in group]
    if (
        side == "above"
        and max(entry.swatches[0].element.thickness for entry in group) > 2 * group[0].label.element.size
    ):
        return False
    if len(group) < 2 or len(shared) < max(2, len(group) / 2) or len({e.swatches[0] for e in group}) < len(group):
        return False
    is_even = max(sizes) - min(sizes) < 1
    looks = len({entry.look for entry in group})
    if looks == len(group) and len({e.colors[0] for e in group}) > 1:
        return is_even or len({e.swatches[0].kind for e in group}) > 1 or (max(sizes) < 20 and side == "left")
    # Entries that look the same are a legend only if nothing else could be: like swatches, packed, with names.
    words = {entry.label.element.text for entry in group if any(map(str.isalpha, entry.label.element.text))}
    _left, top, _right, bottom = around(
        [piece.element.box for entry in group for piece in (entry.label, *entry.swatches)]
    )
    is_packed = bottom - top <= 2.2 * len(group) * group[0].label.element.size
    is_key = looks > len(group) / 2 or all(
        e.swatches[0].kind == "line" or e.swatches[0].element.form == "square" for e in group
    )
    return is_even and is_packed and is_key and len(words) == len(group) and side != "above" and min(sizes) > 5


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


def find_color_bars(scene: Scene, pieces: list[Piece]) -> list[list[Piece]]:
    """Narrow strips with labels beside them: of a gradient or an image, or of equal steps in many colours."""
    strips = [[p] for p in pieces if p.kind == "area" and p.texture and p.texture.kind in ("gradient", "image")]
    run: list[Piece] = []
    for piece in (p for p in pieces if p.element.form == "square" and p.role in ("data", "legend") and not p.texture):
        if not run or not _adjoins(run[-1].element, piece.element):
            strips += [run] * (len(run) >= _FEWEST_STEPS)
            run = []
        run.append(piece)
    strips += [run] * (len(run) >= _FEWEST_STEPS)
    texts = [piece.element for piece in pieces if piece.kind == "text"][:_MOST_TEXTS]
    narrow = [strip for strip in strips if _is_narrow(strip, scene)]
    bars = [
        strip
        for strip in narrow
        if strip[0].role == "legend" or (len(narrow) <= 4 and _is_labelled(strip, texts, pieces))
    ]
    for piece in (piece for bar in bars for piece in bar):
        piece.role = "legend"
    return bars


def _adjoins(first: Element, second: Element) -> bool:
    (x0, y0), (x1, y1) = first.center, second.center
    is_equal = abs(first.size - second.size) + abs(first.thickness - second.thickness) < 1
    return (
        is_equal
        and min(abs(x1 - x0), abs(y1 - y0)) < 0.1 < math.dist((x0, y0), (x1, y1))
        and touches(grown(first.box, 1), second.box)
    )


def _is_narrow(strip: list[Piece], scene: Scene) -> bool:
    left, top, right, bottom = around([piece.element.box for piece in strip])
    short, long = sorted((right - left, bottom - top))
    is_varied = len(strip) == 1 or len({piece.element.paint for piece in strip}) > 0.8 * len(strip) or len(strip) > 50
    return is_varied and long > 2.5 * short and short < max(LARGEST_MARKER_PX, 0.06 * max(scene.width, scene.height))


def _is_labelled(strip: list[Piece], texts: list[Element], pieces: list[Piece]) -> bool:
    box = around([piece.element.box for piece in strip])
    beside = [text for text in texts if touches(grown(box, 2 * text.size), text.box)]
    # The bars of a bar chart may have gradients and labels too, but then nothing else has their colours.
    others = (
        len({p.element.paint for p in pieces if p.role == "data" and p not in strip[:300] and p.kind != "text"}) > 2
    )
    has_image = any(p.texture and p.texture.kind == "image" and p is not strip[0] for p in pieces)
    return len(beside) >= 2 and (others or has_image)
