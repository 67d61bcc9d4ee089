"""What a changed chart has lost. Each loss comes with the remedy that may undo it, if there is one."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from perceptdocs.checker.repairs.vega_lite.inventory import Inventory, Item, number, text_of

Remedy = tuple[str, Any, list[str]]
Loss = tuple[str, Remedy | None]
_SIZES = {"size": 64, "fontSize": 11, "strokeWidth": 1}
_MOST_LOOKS = 20  # more are a ramp, whose neighbours may round to one colour


def losses(before: Inventory, after: Inventory) -> Iterator[Loss]:
    yield from _plots(before, after)
    yield from _labels(before, after)
    for name, items in before.marks.items():
        now = after.marks.get(name, [])
        if len(now) < len(items) or len(_looks(now)) < min(len(_looks(items)), _MOST_LOOKS):
            yield "drop or merge marks", None
        elif _shrunk(items, now) or (not before.fills_container and _thickness(now) < _thickness(items) - 1):
            yield "shrink or fade marks", None
    for role in ("legend-symbol", "axis-grid"):
        old, new = before.guides.get(role, []), after.guides.get(role, [])
        if old and (not new or _shrunk(old, new, fading=False)):
            yield "shrink keys or gridlines", None
    drowned = _drowned(before)
    for name, width in _drowned(after).items():
        if name not in drowned:
            yield "hide points in their line", ("mark-size", 2.5 * width, [name])
    if _covers(before, after):
        yield "cover marks", None


def _plots(before: Inventory, after: Inventory) -> Iterator[Loss]:
    # In a container the chart cannot grow, so larger labels must take their room from the plot.
    kept = 2 / 3 if before.fills_container else 1
    pairs = list(zip(before.plots, after.plots, strict=False))
    lost = [max((kept * old[side] - new[side] for old, new in pairs), default=0) for side in (0, 1)]
    if max(lost) > 0.5:
        yield "shrink the plot", ("plot-size", [max(0, math.ceil(px)) for px in lost], [])


def _labels(before: Inventory, after: Inventory) -> Iterator[Loss]:
    old, new = _texts(before), _texts(after)
    for key, sizes in old.items():
        if len(new[key]) < len(sizes):
            yield "drop labels", ("spread-labels", key[0], []) if key[0] in ("x", "y") else None
        elif any(now < size for size, now in zip(sorted(sizes)[::-1], sorted(new[key])[::-1], strict=False)):
            yield "shrink text", None
    for was, now in zip(_ticks(before), _ticks(after), strict=False):
        if len(now[1]) < min(2, len(was[1])):
            yield "leave a scale without numbers", ("spread-labels", was[0], [])
        elif now[1] and was[1] and min(now[1]) < min(was[1]):
            yield "shrink text", None
    # A label that was shortened already may show more of itself, but not less.
    for text in Counter(after.shortened) - Counter(before.shortened):
        if len(after.shortened) > len(before.shortened) or not any(text.startswith(t[:-1]) for t in before.shortened):
            yield "shorten labels", ("whole-labels", None, [])


def _texts(drawn: Inventory) -> dict[tuple[str | None, str], list[float]]:
    """The sizes at which each text shows, ticks apart."""
    groups = [(labels.along, labels.items) for labels in drawn.labels if labels.are_names]
    groups += [(role, items) for role, items in drawn.guides.items() if not role.endswith("-label")]
    found = defaultdict(list)
    for place, items in groups:
        for item in filter(text_of, items):
            found[place, text_of(item)].append(number(item, "fontSize", 11))
    return found


def _ticks(drawn: Inventory) -> list[tuple[str | None, list[float]]]:
    """The sizes of the numbers on each continuous axis, and on all such legends."""
    sizes = [
        (labels.along, [number(item, "fontSize", 11) for item in labels.items if text_of(item)])
        for labels in drawn.labels
        if not labels.are_names
    ]
    return [entry for entry in sizes if entry[0]] + [(None, [s for along, group in sizes if not along for s in group])]


def _looks(items: list[Item]) -> set[str]:
    return {str([item.get(key) for key in ("fill", "stroke", "strokeDash", "shape")]) for item in items}


def _alpha(item: Item, part: str) -> float:
    shows = item.get(part) not in (None, "none", "transparent")
    return shows * number(item, "opacity", 1) * number(item, f"{part}Opacity", 1)


def _shrunk(old: list[Item], new: list[Item], fading: bool = True) -> bool:
    """Ranks are compared, since a changed spec may draw its items in another order, or fewer gridlines."""

    def ranked(items: list[Item]) -> Any:
        rows = [[number(item, key, default) for key, default in _SIZES.items()] for item in items]
        inks = [[fading * max(_alpha(item, "fill"), _alpha(item, "stroke"))] for item in items]
        ranks = np.sort(np.hstack([rows, inks]), axis=0)
        return ranks if len(old) == len(new) else ranks[[0, -1]]

    return bool(old and (ranked(new) < ranked(old) - 1e-6).any())


def _thickness(items: list[Item]) -> float:
    bars = [item for item in items if item["type"] == "rect"]
    return max((min(abs(number(item, "width")), abs(number(item, "height"))) for item in bars), default=0)


def _drowned(drawn: Inventory) -> dict[str, float]:
    """The marks whose points hardly stand out from the line that they sit on, with its width."""
    lines = [item for items in drawn.marks.values() for item in items if item["type"] == "line"]
    widths = {_place(item): number(item, "strokeWidth", 1) for item in lines}
    return {
        name: width
        for name, items in drawn.marks.items()
        for item in items
        if item["type"] == "symbol" and max(_alpha(item, "fill"), _alpha(item, "stroke"))
        if 0 < number(item, "size", 64) < (1.5 * (width := widths.get(_place(item), 0))) ** 2
    }


def _place(item: Item) -> tuple[float, float]:
    return item["origin"][0] + number(item, "x"), item["origin"][1] + number(item, "y")


def _covers(before: Inventory, after: Inventory) -> bool:
    """Whether a mark that could be seen through is now solid, and buries something smaller."""
    pairs = [pair for name, items in after.marks.items() for pair in zip(before.marks[name], items, strict=False)]
    pairs = [(old, new) for old, new in pairs if _alpha(old, "fill") or _alpha(old, "stroke")]
    boxes = np.array([_box(new) for _, new in pairs])
    for index, (old, new) in enumerate(pairs):
        if _alpha(old, "fill") < 1 == _alpha(new, "fill") and new["type"] in ("rect", "area", "symbol"):
            # An area is a row of upright slices, so what lies between two of them is looked for too.
            low, high = boxes[index, :2], boxes[index, 2:]
            if new["type"] == "area" and index and pairs[index - 1][1].get("fill") == new["fill"]:
                low, high = np.minimum(low, boxes[index - 1, :2]), np.maximum(high, boxes[index - 1, 2:])
            inside = ((boxes[:index, :2] >= low - 0.01) & (boxes[:index, 2:] <= high + 0.01)).all(axis=1)
            for other in np.flatnonzero(inside):
                is_same = new["type"] == "symbol" and np.allclose(boxes[other], boxes[index])
                if not is_same and _looks([pairs[other][1]]) != _looks([new]):
                    return True
    return False


def _box(item: Item) -> tuple[float, float, float, float]:
    x, y = _place(item)
    reach = math.sqrt(max(0, number(item, "size", 64))) / 2 if item["type"] == "symbol" else 0
    return x - reach, y - reach, x + number(item, "width") + reach, y + number(item, "height") + reach
