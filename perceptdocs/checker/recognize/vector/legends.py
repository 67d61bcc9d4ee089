"""Legends: swatches with their labels."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from functools import cache
from typing import Literal, NamedTuple, get_args

from perceptdocs.checker.model.geometry import Point, around, gap_to, grown, holds, touches
from perceptdocs.checker.model.scene import Element, direction
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, LONGEST_TICK_PX, SAME_PLACE_PX, TOUCH_PX
from perceptdocs.models.color import Rgb

Side = Literal["left", "right", "above"]
"""Where a swatch stands, seen from its label."""

_MOST_TEXTS = 500  # to try as labels; more would take long, and named ones are tried first
_LONGEST_KEY_PX = 70  # longer lines and bars are data
_ROW_PX = 8  # of the lookup for swatches
_ROW_REACH_PX, _ABOVE_REACH_PX = 20, 32  # from a label's middle to its swatch's, up or down
_REACH_EM, _NAMED_REACH_EM = 2, 3  # a swatch further from a label is not its own
_OFF_LEVEL_EM, _OFF_MIDDLE_EM = 0.6, 0.5  # a swatch that is more out of line with a label is not its own
_ON_KEY_PX, _OFF_KEY_PX = 0.5, 1.5  # a marker whose middle is further from a line's, along or across, is no part of it
_AT_LINE_END_PX = 3  # a marker this near the end of a series makes the word beside it a direct label
_SAME_LINE_EM = 0.3  # runs that are more out of level are separate labels
_LIKE_LABELS = 1.2  # one legend's labels differ less in size
_THICKEST_ABOVE_EM = 2  # thicker shapes above their labels are bars
_LARGEST_UNEVEN_KEY_PX = 20  # keys of several sizes that are larger are bubbles
_SMALLEST_PLAIN_KEY_PX = 5  # smaller shapes that look the same are bullets or data
_PACKED_EM = 2.2  # for each entry: labels that lie further apart belong to an axis
_WIDEST_GAP_EM = 4  # entries that lie further apart are in the legends of different panels
_MOST_KEY_PARTS = 5  # a line, its marker, an error bar and its two caps
_CROWDING_PX = 2  # a swatch with another shape this near is a cell of a heatmap
_SHADED = ("image", "gradient")  # paints with no one colour that a key could match


class Entry(NamedTuple):
    label: Element
    swatches: list[Element]
    """The shapes of its key, such as a line and its marker. The nearest to the label is first."""
    legend: int = 0
    """A number that entries share if they surely belong to one legend."""

    @property
    def key(self) -> Element:
        return self.swatches[0]

    @property
    def colors(self) -> list[Rgb]:
        paints = [swatch.paint for swatch in self.swatches] + [swatch.outline for swatch in self.swatches]
        return [paint[:3] for paint in paints if paint]

    @property
    def look(self) -> Hashable:
        return frozenset((e.paint, e.outline, e.form, round(e.size), round(e.thickness, 1)) for e in self.swatches)


class _Swatches:
    """The shapes that may be swatches, by their height on the page."""

    def __init__(self, shapes: list[Element], named: set[Element]) -> None:
        self.named, self.used = named, set[Element]()
        self._rows: dict[int, list[Element]] = defaultdict(list)
        small = {shape for shape in shapes if _may_be_swatch(shape, shape in named)}
        self.series = [shape for shape in shapes if shape.kind == "line" and shape not in small]
        self.large = [shape for shape in shapes if shape.kind == "area" and shape not in small]
        self.has_shaded_marks = any(shape.texture and shape.texture.kind in _SHADED for shape in self.large)
        left, height = Snap(SAME_PLACE_PX), Snap(SAME_PLACE_PX)

        def start_of(shape: Element) -> Hashable:
            return shape.paint, left(shape.box[0]), height(shape.box[3] - shape.box[1])

        # A short bar beside its axis label is no swatch, if longer ones start from the same line.
        bars = set(map(start_of, self.large))
        for shape in shapes:
            if shape in small and (shape in named or not bars or start_of(shape) not in bars):
                self._rows[round(shape.center[1] / _ROW_PX)].append(shape)

    def between(self, top: float, bottom: float) -> Iterator[Element]:
        for row in range(round(top / _ROW_PX), round(bottom / _ROW_PX) + 1):
            yield from self._rows.get(row, ())


def find_entries(free: list[Element], named: set[Element], hidden: list[Element]) -> tuple[list[Entry], Claims]:
    """Swatches in a row or a column, each with a label beside it.

    `named` are the elements that are known to be in a legend. `hidden` do not show, but a legend may name them.
    """
    shapes = [element for element in free if element.kind != "text"]
    swatches = _Swatches(shapes, named)
    uses = _uses(shapes)
    labels = sorted((e for e in free if e.kind == "text"), key=lambda label: label not in named)[:_MOST_TEXTS]
    found: dict[Element, Entry] = {}
    claims: Claims = {}
    uses.update(shape.paint[:3] for shape in hidden if shape.paint and shape.kind != "text")

    def take(entries: list[Entry], why: str) -> None:
        found.update((entry.label, entry) for entry in entries)
        swatches.used.update(swatch for entry in entries for swatch in entry.swatches)
        claims.update(
            claim((e for entry in entries for e in (entry.label, *entry.swatches)), "legend", why, find_entries)
        )

    for side in get_args(Side):
        entries = [entry for label in labels if label not in found and (entry := _entry(label, side, swatches))]
        sure = [entry for entry in entries if named.issuperset(entry.swatches)]
        # A label may run over several lines, and the nearest stands for it.
        for entry in sorted(sure, key=lambda entry: math.dist(entry.label.center, entry.key.center)):
            if swatches.used.isdisjoint(entry.swatches):
                take(
                    [entry],
                    "It is a key that a name, a tile or a colour bar puts in a legend, or the label beside one.",
                )
        loose = _off_the_lines([entry for entry in entries if entry not in sure], swatches.series)
        for line in _aligned(_first_words(loose), side):
            # The legends of several panels may stand in one line.
            for group in [line] if _is_legend(line, uses, side) else _packed(line):
                why = _why_legend(group, uses, side, swatches)
                if why and ((len(group) > 1 and _is_drawn_in_turn(group)) or _stands_free(group, swatches)):
                    take([entry._replace(legend=group[0].label.index + 1) for entry in group], why)
    return sorted(found.values(), key=lambda entry: entry.label.index), claims  # an ordered scale's steps, in order


def _uses(shapes: list[Element]) -> Counter[Rgb]:
    return Counter(paint[:3] for shape in shapes for paint in {shape.paint, shape.outline} if paint)


def _may_be_swatch(shape: Element, is_named: bool) -> bool:
    is_small = shape.size <= _LONGEST_KEY_PX and shape.thickness <= LARGEST_MARKER_PX
    return is_small and shape.paint is not None and (shape.kind != "line" or direction(shape) is not None or is_named)


def _entry(label: Element, side: Side, swatches: _Swatches) -> Entry | None:
    x, y = label.center

    def gap(swatch: Element) -> float:
        left, top, right, bottom = swatch.box
        if side == "above":
            return label.box[1] - bottom if abs((left + right) / 2 - x) < _OFF_MIDDLE_EM * label.size else math.inf
        if abs((top + bottom) / 2 - y) > max(_OFF_LEVEL_EM * label.size, (bottom - top) / 2):
            return math.inf
        return label.box[0] - right if side == "left" else left - label.box[2]

    top = y - (_ABOVE_REACH_PX if side == "above" else _ROW_REACH_PX)
    near = [swatch for swatch in swatches.between(top, y + _ROW_REACH_PX) if swatch not in swatches.used]
    reach = (_NAMED_REACH_EM if label in swatches.named else _REACH_EM) * label.size
    if not (beside := [swatch for swatch in near if -TOUCH_PX <= gap(swatch) <= reach]):
        return None
    is_in_turn = any(e.index == label.index - 1 and abs(e.center[1] - y) < _OFF_LEVEL_EM * label.size for e in near)
    if is_in_turn and (own := [swatch for swatch in beside if _is_just_before(swatch, label)]):
        beside, near = own, [swatch for swatch in near if _is_just_before(swatch, label)]  # the rest is data beneath
    nearest = min(map(gap, beside))
    # A line and the band beneath it may end together.
    first = max((e for e in beside if gap(e) - nearest < SAME_PLACE_PX), key=lambda swatch: swatch.thickness)
    whole = grown(first.box, _ON_KEY_PX)
    level = [other for other in near if other is not first and abs(other.center[1] - first.center[1]) < _OFF_KEY_PX]
    return Entry(label, [first, *(other for other in level if side != "above" and not gap_to(other.center, whole))])


def _off_the_lines(entries: list[Entry], series: list[Element]) -> list[Entry]:
    """A marker at the end of a line, or on a corner of its own, is data, whatever word is near."""
    ends = [point for line in series[:_MOST_TEXTS] for point in (line.path[0], line.path[-1])]

    snap_x, snap_y = Snap(SAME_PLACE_PX), Snap(SAME_PLACE_PX)

    def snapped(point: Point) -> Point:
        return snap_x(point[0]), snap_y(point[1])

    @cache
    def corners(paint: Rgb) -> set[Point]:
        return {snapped(point) for line in series if line.paint and line.paint[:3] == paint for point in line.path}

    free = (entry for entry in entries if all(math.dist(entry.key.center, end) >= _AT_LINE_END_PX for end in ends))
    return [entry for entry in free if snapped(entry.key.center) not in corners(entry.colors[0])]


def _first_words(entries: list[Entry]) -> list[Entry]:
    """Kerning may cut a label into runs. The nearest to the swatch stands for those on its line."""
    by_gap = sorted(entries, key=lambda entry: -gap_to(entry.key.center, entry.label.box))
    nearest = {entry.key: entry for entry in by_gap}

    def continues(label: Element, first: Element) -> bool:
        return label is not first and abs(label.center[1] - first.center[1]) < _SAME_LINE_EM * first.size

    return [entry for entry in entries if not continues(entry.label, nearest[entry.key].label)]


def _aligned(entries: list[Entry], side: Side) -> Iterator[list[Entry]]:
    for axis in (1,) if side == "above" else (0, 1):
        run: list[Entry] = []
        for entry in sorted(entries, key=lambda entry: entry.key.center[axis]):
            if run and entry.key.center[axis] - run[0].key.center[axis] > TOUCH_PX:
                yield from _by_size(run)
                run = []
            run.append(entry)
        yield from _by_size(run)


def _by_size(entries: list[Entry]) -> list[list[Entry]]:
    groups: list[list[Entry]] = []
    for entry in sorted(entries, key=lambda entry: entry.label.size):
        if not groups or entry.label.size > _LIKE_LABELS * groups[-1][0].label.size:
            groups.append([])
        groups[-1].append(entry)
    return groups


def _packed(line: list[Entry]) -> list[list[Entry]]:
    """A row or a column of entries, cut at each wide gap."""
    groups: list[list[Entry]] = []
    for entry in sorted(line, key=lambda entry: sum(entry.key.center)):
        reach = _WIDEST_GAP_EM * entry.label.size
        if not groups or gap_to(entry.key.center, around([groups[-1][-1].label.box, groups[-1][-1].key.box])) > reach:
            groups.append([])
        groups[-1].append(entry)
    return groups


def _is_drawn_in_turn(group: list[Entry]) -> bool:
    """Whether the keys have one size, and each is drawn just before its label. Such a legend may lie on data."""
    sizes = [entry.key.size for entry in group]
    are_next = all(any(key.index == entry.label.index - 1 for key in entry.swatches) for entry in group)
    return are_next and max(sizes) - min(sizes) < TOUCH_PX


def _is_just_before(swatch: Element, label: Element) -> bool:
    return 0 < label.index - swatch.index <= _MOST_KEY_PARTS


def _why_legend(group: list[Entry], uses: Counter[Rgb], side: Side, swatches: _Swatches) -> str | None:
    """None for aligned entries that are no legend."""
    if _is_legend(group, uses, side):
        return "It is in a row or a column of swatches, each with a label and with a colour that the data has."
    keys = [entry.key for entry in group]
    if side != "left" or any(key.kind != "point" or key.form != "square" for key in keys):
        return None
    if len(group) == 1:
        is_lone = _is_lone_key(group[0], swatches)
        return "It is a lone square with a name, drawn after the bars that it keys, and beside them." * is_lone or None
    is_even = max(key.size for key in keys) - min(key.size for key in keys) < TOUCH_PX
    if swatches.has_shaded_marks and is_even and len({key.paint for key in keys}) == len(group):
        return "It is in a row or a column of labelled squares, and the marks are pictured or shaded."
    return None


def _is_lone_key(entry: Entry, swatches: _Swatches) -> bool:
    """Office programs give even one series a legend."""
    key, label = entry.key, entry.label
    if label.index != key.index + 1 or not any(map(str.isalpha, label.text)):
        return False
    bars = [bar for bar in swatches.large if bar.paint == key.paint or (bar.texture and key.texture)]
    if len(bars) < 2 or any(bar.form != "square" or bar.index > key.index for bar in bars):
        return False
    return not touches(key.box, around([bar.box for bar in bars]))


def _is_legend(group: list[Entry], uses: Counter[Rgb], side: Side) -> bool:
    """Whether aligned entries explain the data: half of them must have a colour that is used elsewhere."""
    own = _uses([swatch for entry in group for swatch in entry.swatches])
    shared = [entry for entry in group if any(uses[paint] > own[paint] for paint in entry.colors)]
    keys = [entry.key for entry in group]
    if side == "above" and max(key.thickness for key in keys) > _THICKEST_ABOVE_EM * group[0].label.size:
        return False
    if len(shared) < max(2, len(group) / 2) or len(set(keys)) < len(group):
        return False
    sizes = [key.size for key in keys]
    is_even = max(sizes) - min(sizes) < TOUCH_PX
    if len({entry.look for entry in group}) == len(group) and len({entry.colors[0] for entry in group}) > 1:
        is_mixed = len({key.kind for key in keys}) > 1
        return is_even or is_mixed or (max(sizes) < _LARGEST_UNEVEN_KEY_PX and side == "left")
    return is_even and side != "above" and min(sizes) > _SMALLEST_PLAIN_KEY_PX and _is_legend_with_repeats(group)


def _is_legend_with_repeats(group: list[Entry]) -> bool:
    """Entries that look the same are a legend only if nothing else could be: like swatches, packed, with names."""
    keys = [entry.key for entry in group]
    words = {entry.label.text for entry in group if any(map(str.isalpha, entry.label.text))}
    _, top, _, bottom = around([box for entry in group for box in (entry.label.box, entry.key.box)])
    is_packed = bottom - top <= _PACKED_EM * len(group) * group[0].label.size
    mostly_differ = len({entry.look for entry in group}) > len(group) / 2
    are_keys = mostly_differ or all(key.kind == "line" or key.form == "square" for key in keys)
    are_ticks = all(key.kind == "line" and key.size <= LONGEST_TICK_PX for key in keys)
    return is_packed and are_keys and not are_ticks and len(words) == len(group)


def _stands_free(group: list[Entry], swatches: _Swatches) -> bool:
    """The cells of a heatmap or a treemap may have labels beside them too, but also more cells."""
    own = {swatch for entry in group for swatch in entry.swatches}

    def is_crowded(key: Element) -> bool:
        y, box = key.center[1], grown(key.box, _CROWDING_PX)
        beside = (cell for cell in swatches.large if cell.form == "square" and touches(box, cell.box))
        if key.form == "square" and any(not touches(grown(key.box, -TOUCH_PX), cell.box) for cell in beside):
            return True
        near = (other for other in swatches.between(y - _ABOVE_REACH_PX, y + _ABOVE_REACH_PX) if other not in own)
        return any(other.kind != "line" and touches(box, other.box) and not holds(other.box, key.box) for other in near)

    return sum(is_crowded(entry.key) for entry in group) < len(group) / 2
