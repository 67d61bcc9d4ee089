"""A user's table of values over two axes: a matrix, or x, y, value rows."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from perceptdocs.data.lengths import MM_PER_UNIT, Length, unit_named
from perceptdocs.data.tables import (
    MAX_CELLS,
    MISSING,
    Row,
    Table,
    column_key,
    filled_width,
    is_note,
    is_number,
    is_total,
    with_unit,
)
from perceptdocs.errors import InputError, unknown
from perceptdocs.notes import note

LAYOUTS = ("rows", "matrix", "values")
_YEARS = range(1800, 2201)
_NAMES = ("x", "y", "value")
_MOST_LISTED = 20  # headings in one message


@dataclass(frozen=True)
class FieldAxis:
    title: str
    labels: list[str] | list[float]
    """The labels run from the left, or from the top. Numbers are evenly spaced."""


@dataclass(frozen=True)
class Field:
    values: NDArray[np.floating]
    x: FieldAxis
    y: FieldAxis
    title: str = ""


class Columns(NamedTuple):
    """The headings that the user chose."""

    x: str | None = None
    y: str | None = None
    value: str | None = None


def counted_axis(title: str, count: int) -> FieldAxis:
    return FieldAxis(title, [float(number) for number in range(1, count + 1)])


def _is_text(cell: str) -> bool:
    return not is_number(cell) and cell.lower() not in MISSING


def _is_words(cell: str) -> bool:
    """Whether the cell is text, and not a length either."""
    return _is_text(cell) and not _unit_of(cell)


def read_field(table: Table, layout: str | None = None, chosen: Columns | None = None) -> Field:
    if layout not in (None, *LAYOUTS):
        raise InputError(f"unknown layout {layout!r}; choose from {', '.join(LAYOUTS)}")
    rows = _body(table)
    if chosen and any(chosen):
        if layout not in (None, "rows"):
            raise InputError(
                f"--x, --y and --value name the columns of a table of rows, so --layout cannot be {layout}"
            )
        rows, unit = _in_one_unit(table, _chosen_columns(table, rows, chosen), "rows", [2])
        field = _from_columns(table, rows[1:], [0, 1, 2], rows[0].cells)
    else:
        if layout is None:
            _ask_for_columns(table, rows)
        rows, unit = _in_one_unit(table, rows, layout, _value_columns(rows, layout))
        layout = layout or _layout(table, rows)
        field = _from_rows(table, rows) if layout == "rows" else _from_matrix(table, rows, layout == "matrix")
    if np.isnan(field.values).all():
        raise InputError(f"{table.name}: the table holds no numbers")
    for axis in (field.x, field.y):
        _note_odd_labels(table, [label for label in axis.labels if isinstance(label, str)])
    if unit and unit_named(column_key(field.title).rpartition("_")[2]) != unit:
        return replace(field, title=f"{field.title or 'value'} ({unit})")
    return field


def _chosen_columns(table: Table, rows: list[Row], chosen: Columns) -> list[Row]:
    """The rows, cut down to x, y and the value. A column that was not chosen must be the only one that it can be."""
    header, headings = rows[0], rows[0].cells
    keys, found = list(map(column_key, headings)), dict[str, int]()
    for name, heading in zip(_NAMES, chosen, strict=True):
        if heading is None:
            continue
        matches = [i for i, cell in enumerate(headings) if cell == heading]
        matches = matches or [
            i for i, key in enumerate(keys) if key == column_key(unicodedata.normalize("NFC", heading))
        ]
        if not matches:
            raise InputError(f"{table.place(header)}: --{name}: {unknown('column', heading, headings[:_MOST_LISTED])}")
        if len(matches) > 1:
            raise InputError(f"{table.place(header)}: --{name}: {len(matches)} columns are headed {heading!r}")
        if matches[0] in found.values():
            raise InputError(f"{table.name}: the column {heading!r} was chosen twice; --x, --y and --value must differ")
        found[name] = matches[0]
    for name in _NAMES:
        if name not in found and name in keys and keys.index(name) not in found.values():
            found[name] = keys.index(name)
    missing = [name for name in _NAMES if name not in found]
    left = [index for index in range(len(keys)) if index not in found.values()]
    if missing and len(left) != len(missing):
        raise InputError(f"{table.place(header)}: {_how_to_choose(headings)}")
    found |= dict(zip(missing, left, strict=False))
    return [Row(line, [cells[found[name]] for name in _NAMES]) for line, cells in rows]


def _how_to_choose(headings: list[str]) -> str:
    listed = ", ".join(headings[:_MOST_LISTED]) + ", …" * (len(headings) > _MOST_LISTED)
    return f"say which columns to draw with --x, --y and --value, or name them x, y and value. They are {listed}"


def _ask_for_columns(table: Table, rows: list[Row]) -> None:
    """Stops at a table of rows with more than three columns. Unlike a matrix, it repeats its first labels."""
    headings, body = rows[0].cells, rows[1:]
    if len(headings) <= 3 or len(body) < 2 or set(_NAMES) <= set(map(column_key, headings)):
        return
    if not all(map(_is_words, headings[1:])):
        return
    across, down = (len({row.cells[index] for row in body}) for index in (0, 1))
    if across == len(body):
        return
    columns = list(zip(*(row.cells for row in body), strict=True))
    is_worded = [not any(map(is_number, column)) and any(map(_is_words, column)) for column in columns]
    if any(is_worded[1:]) or (is_worded[0] and across <= len(body) / 2):
        raise InputError(f"{table.place(rows[0])}: there are {len(headings)} columns; {_how_to_choose(headings)}")
    if min(across, down) > 1 and across * down == len(body) == len(set(zip(*columns[:2], strict=True))):
        note(
            f"{table.name}: every column was drawn as values. If the first two are places, {_how_to_choose(headings)}."
        )


def _value_columns(rows: list[Row], layout: str | None) -> Sequence[int]:
    """The columns that hold values, as far as that can be told before their units are taken off."""
    keys = [column_key(cell) for cell in rows[0].cells]
    if set(_NAMES) <= set(keys):
        return [keys.index("value")]
    x_repeats = len({row.cells[0] for row in rows}) < len(rows)
    is_rows = layout == "rows" or (layout is None and len(keys) == 3 and x_repeats)
    return range(2 if is_rows else int(layout != "values"), len(keys))


def _in_one_unit(
    table: Table, rows: list[Row], layout: str | None, columns: Sequence[int]
) -> tuple[list[Row], str | None]:
    """Values such as `250 cm` as plain numbers, in their heading's unit or else the commonest. Labels stay text."""
    keys = [column_key(cell) for cell in rows[0].cells]
    units = [Counter(_unit_of(row.cells[index]) for row in rows[1:]) for index in columns]
    used = Counter({unit: n for unit, n in sum(units, Counter()).items() if unit})
    # Lengths in the first row could be labels or values.
    if not used or (layout != "matrix" and rows[0].cells[0] and any(_unit_of(rows[0].cells[i]) for i in columns)):
        return rows, None
    headed = [unit_named(keys[index].rpartition("_")[2]) if "_" in keys[index] else None for index in columns]
    unit = headed[0] if len(set(headed)) == 1 and headed[0] in MM_PER_UNIT else used.most_common(1)[0][0]
    assert unit
    converted = [Row(line, list(cells)) for line, cells in rows]
    for index, own in zip(columns, headed, strict=True):
        own = own if own in MM_PER_UNIT else unit if len(used) == 1 else None
        for row in (row for row in converted[1:] if is_number(row.cells[index]) or _unit_of(row.cells[index])):
            cell, name = row.cells[index], f"column {index + 1}"
            if own is None and is_number(cell):
                raise InputError(f"{table.place(row)}: {name} is {cell}, with no unit, among {' and '.join(used)}")
            length = Length(table.length(cell, row, name, own or unit), own or unit)
            row.cells[index] = f"{round(length.to(unit) * 1e9)}e-9"  # no decimal mark, which could be misread
    return converted, unit


def _unit_of(cell: str) -> str | None:
    number, unit = with_unit(re.sub("[¼-¾⅐-⅞]", " 1/2", cell) if not cell.isascii() else cell)
    return unit if unit in MM_PER_UNIT and re.match(r"[\s+−-]*[.,]?\d", number) else None


def _note_odd_labels(table: Table, labels: list[str]) -> None:
    spellings: dict[str, str] = {}
    for label in labels:
        key = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
        if spellings.setdefault(key, label) != label:
            note(f"{table.name}: {spellings[key]!r} and {label!r} are drawn apart. Spell them alike if they are one.")
        if is_total(key):
            note(f"{table.name}: {label!r} is drawn as data, and stretches the scale. Remove it if it is a total.")


def _body(table: Table) -> list[Row]:
    """The rows without the title above and the notes below."""
    rows = [row for row in table.rows if not is_note(row)]
    width = max((filled_width(row.cells) for row in rows[len(rows) // 2 :]), default=0)
    while len(rows) > 1 and filled_width(rows[0].cells) < width and _is_text(rows[0].cells[0]):
        cells = rows[0].cells[: filled_width(rows[0].cells)]
        if len(cells) == width - 1 > 2 and _is_text(rows[1].cells[0]) and not any(map(_is_text, rows[1].cells[1:])):
            if all(map(_is_text, cells)):  # R leaves out the corner
                rows[0] = Row(rows[0].line, ["", *cells])
            break
        if any(map(is_number, cells[1:])) and not any(map(_is_text, rows[1].cells[1:])):
            break
        rows.pop(0)
    if not rows:
        raise InputError(f"{table.name}: the table is empty")
    width = max(filled_width(row.cells) for row in rows)
    return [Row(line, cells[:width]) for line, cells in rows]


def _numeric_columns(rows: list[Row]) -> list[int]:
    """The columns with any number below the first row."""
    return [index for index in range(len(rows[0].cells)) if any(is_number(row.cells[index]) for row in rows[1:])]


def _layout(table: Table, rows: list[Row]) -> str:
    first, below = rows[0].cells, [row.cells for row in rows[1:]]
    has_headings = any(map(_is_text, first[1:]))
    if set(_NAMES) <= set(map(column_key, first)):
        return "rows"
    if len(first) == 3 and len(below) > 2:
        xs, ys = ({cells[index] for cells in below} for index in (0, 1))
        worded = [all(_is_text(cells[index]) for cells in below) for index in range(3)]
        if worded[1] or sum(worded) == 2:
            return "rows"
        if max(len(xs), len(ys)) < len(below) and len(xs) * len(ys) <= 4 * len(below):
            if has_headings:
                return "rows"
            raise InputError(
                f"{table.place(rows[0])}: with no header, three columns could be x, y and value, or a matrix; "
                "add a header, or pass --layout rows or --layout values"
            )
    column = [cells[0] for cells in below]
    if column and (all(map(_is_text, column)) or (_is_text(first[0]) and not has_headings)):
        return "matrix"
    if not first[0] and column and all(column) and len(set(first)) == len(first) and len(set(column)) == len(column):
        return "matrix"
    if has_headings and len(column) > 1 and all(map(is_number, column)):
        steps = np.diff([table.number(row.cells[0], row, "the first column") for row in rows[1:]])
        if steps[0] and np.allclose(steps, steps[0]):
            note(
                f"{table.name}: the first column counts evenly, so it was read as row labels. "
                "Pass --layout values if it holds values."
            )
            return "matrix"
    return "matrix" if sum(map(_is_text, column)) > len(column) / 2 else "values"


def _from_matrix(table: Table, rows: list[Row], has_row_labels: bool) -> Field:
    start, first = int(has_row_labels), rows[0].cells
    texts = sum(map(_is_text, first[start:]))
    has_header = texts > (len(first) - start) / 2
    if has_row_labels and not has_header:
        has_header = texts > 0 or not first[0] or _numbers_are_headings(table, rows)
    header, body = (rows[0], rows[1:]) if has_header else (None, rows)
    if not body or len(first) <= start:
        raise InputError(f"{table.name}: the table holds no numbers")
    for index in range(start, len(first)):
        if len(body) > 1 and all(_is_text(row.cells[index]) for row in body):
            raise InputError(
                f"{table.place(body[0])}: column {index + 1} holds text such as {body[0].cells[index]!r}; "
                "a matrix needs plain numbers after its first column, or else choose three with --x, --y and --value"
            )
    values = np.array(
        [
            [table.number(cell, row, f"column {index}") for index, cell in enumerate(row.cells[start:], start + 1)]
            for row in body
        ]
    )
    x, y = counted_axis("column", values.shape[1]), counted_axis("row", len(values))
    if header:
        x = _labelled_axis(table, "", [(cell, header) for cell in header.cells[start:]], "column")
    if has_row_labels:
        y = _labelled_axis(table, first[0] if header else "", [(row.cells[0], row) for row in body], "row")
    return Field(values, x, y)


def _numbers_are_headings(table: Table, rows: list[Row]) -> bool:
    """Whether a first row such as `City, 2020, 2021`, which looks like any other, is the header."""
    numbers = np.array([table.number(cell, rows[0], "a heading") for cell in rows[0].cells[1:]])
    steps = np.diff(numbers)
    if _is_text(rows[0].cells[0]) and all(is_number(row.cells[0]) for row in rows[1:]):
        return True
    if not ((steps > 0).all() or (steps < 0).all()):
        return False
    if all(number in _YEARS for number in numbers) or (len(steps) > 1 and np.allclose(steps, steps[0])):
        return True
    raise InputError(
        f"{table.place(rows[0])}: these numbers could be column labels or values; "
        "empty the first cell if they are labels, or add a header row above"
    )


def _labelled_axis(table: Table, title: str, cells: Sequence[tuple[str, Row]], what: str) -> FieldAxis:
    seen: set[str] = set()
    for label, row in cells:
        if not label or label in seen:
            cause = f"the {what} label {label!r} is used twice" if label else f"a {what} has no label"
            raise InputError(f"{table.place(row)}: {cause}")
        seen.add(label)
    if len(cells) > 1 and all(is_number(label) and not re.match(r"0\d", label) for label, _ in cells):
        numbers = [table.number(label, row, f"the {what} label") for label, row in cells]
        steps = np.diff(numbers)
        if steps[0] and np.allclose(steps, steps.mean(), rtol=0.02, atol=0):
            return FieldAxis(title, numbers)
    return FieldAxis(title, [label for label, _ in cells])


def _from_rows(table: Table, rows: list[Row]) -> Field:
    keys = [column_key(cell) for cell in rows[0].cells]
    named = set(_NAMES) <= set(keys)
    numeric = _numeric_columns(rows)
    if not named and len(keys) != 3:
        raise InputError(f"{table.place(rows[0])}: rows need three columns; {_how_to_choose(rows[0].cells)}")
    columns = [keys.index(name) for name in _NAMES] if named else [0, 1, 2]
    if not named and len(numeric) == 1:
        columns.sort(key=lambda column: column in numeric)
    has_header = _is_text(rows[0].cells[columns[2]])
    titles = [rows[0].cells[column] for column in columns] if has_header and not named else list(_NAMES)
    return _from_columns(table, rows[has_header:], columns, titles)


def _from_columns(table: Table, body: list[Row], columns: list[int], titles: list[str]) -> Field:
    """`columns` and `titles` are those of x, y and the value."""
    if not body:
        raise InputError(f"{table.name}: the table holds no numbers")
    (x, across), (y, down) = (_positions(table, body, columns[axis], titles[axis], bool(axis)) for axis in (0, 1))
    if len(x.labels) * len(y.labels) > MAX_CELLS:
        raise InputError(
            f"{table.name}: {len(x.labels):,} × {len(y.labels):,} positions are not a grid; bin them first"
        )
    values = np.full((len(y.labels), len(x.labels)), np.nan)
    lines: dict[tuple[int, int], int] = {}
    for row, cell in zip(body, zip(down, across, strict=True), strict=True):
        if lines.setdefault(cell, row.line) != row.line:
            raise InputError(
                f"{table.place(row)}: this {titles[0]} and {titles[1]} already have a value in row {lines[cell]}"
            )
        values[cell] = table.number(row.cells[columns[2]], row, titles[2])
    return Field(values, x, y, titles[2])


def _positions(table: Table, rows: list[Row], column: int, title: str, upward: bool) -> tuple[FieldAxis, list[int]]:
    """An axis, and each row's index on it. Names keep their order; numbers are sorted, and gaps stay gaps."""
    if empty := next((row for row in rows if not row.cells[column]), None):
        raise InputError(f"{table.place(empty)}: {title} is empty")
    cells = [row.cells[column] for row in rows]
    if not all(map(is_number, cells)):
        names = list(dict.fromkeys(cells))
        if all(re.match(r"\d{4}-\d\d", name) for name in names):
            names.sort()
        index = {name: position for position, name in enumerate(names)}
        return FieldAxis(title, names), [index[cell] for cell in cells]
    numbers = [table.number(cell, row, title) for cell, row in zip(cells, rows, strict=True)]
    unique = sorted(set(numbers), reverse=upward)
    span = unique[-1] - unique[0]
    count = round(min(abs(span) / min((abs(b - a) for a, b in pairwise(unique)), default=1), MAX_CELLS))
    places = {number: (number - unique[0]) / (span or 1) * count for number in unique}
    if 0 < count < 1.5 * len(unique) and all(math.isclose(p, round(p), abs_tol=0.05) for p in places.values()):
        return FieldAxis(title, np.linspace(unique[0], unique[-1], count + 1).tolist()), [
            round(places[n]) for n in numbers
        ]
    order = {number: position for position, number in enumerate(unique)}
    return FieldAxis(title, [f"{number:.10g}" for number in unique]), [order[number] for number in numbers]
