"""The display presets, and users' own display tables."""

import math
import re
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any

from perceptdocs.data.catalog import FOLDER
from perceptdocs.data.lengths import MM_PER_UNIT, Length, unit_named
from perceptdocs.data.tables import Row, Table, column_key, filled_width, is_note, is_number, is_total, read_table
from perceptdocs.errors import InputError
from perceptdocs.notes import note

DEFAULT_DISPLAY = "desktop"
RANGES = {
    "width_px": (16, 100_000),
    "height_px": (16, 100_000),
    "diagonal_in": (0.1, 10_000),
    "distance_cm": (1, 100_000),
    "device_pixel_ratio": (0.25, 16),
    "peak_cd_m2": (1, 100_000),
    "black_cd_m2": (0, 100_000),
    "ambient_lux": (0, 200_000),
    "reflectance": (0, 1),
}
_REQUIRED = list(RANGES)[:4]
_LENGTHS = {"diagonal": "in", "distance": "cm"}
_OWN_UNITS = {"px": "px|pixels?", "ratio": "[x×]", "m2": "nits?|cd/m[2²]", "lux": "lux|lx"}
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(("no", "n", "false", "0"), False)


@dataclass(frozen=True)
class Display:
    id: str
    name: str
    width_px: int
    height_px: int
    diagonal_in: float
    distance_cm: float
    device_pixel_ratio: float
    peak_cd_m2: float
    black_cd_m2: float
    ambient_lux: float
    reflectance: float
    gray_only: bool
    paper: bool
    source: str


@cache
def presets() -> dict[str, Display]:
    return _read(FOLDER / "displays.csv", fallback=None)


def load_displays(path: str | Path | None = None) -> dict[str, Display]:
    """The presets, added to or replaced by the rows of a user's table."""
    return presets() | (_read(Path(path), presets()[DEFAULT_DISPLAY]) if path else {})


def _read(path: Path, fallback: Display | None) -> dict[str, Display]:
    table = read_table(path)
    header = max(table.rows[:50], key=lambda row: len({_heading(cell)[0] for cell in row.cells} & set(RANGES)))
    columns, units = _columns(table, header), dict(map(_heading, header.cells))
    found: dict[str, Display] = {}
    first_line: dict[str, int] = {}
    rows = [row for row in table.rows[table.rows.index(header) + 1 :] if not is_note(row)]
    for row in rows:
        if filled_width(row.cells) > filled_width(header.cells):
            raise InputError(f"{table.place(row)}: there are more cells than headings; is a comma unquoted?")
        cells = dict(zip(columns, row.cells, strict=True))
        if is_total(cells.get("id") or cells.get("name", "")):
            # A display may bear such a name too.
            width = _number(table, row, "width_px", cells["width_px"], None)
            if math.isnan(width) or width == sum(above.width_px for above in found.values()):
                note(f"{table.place(row)}: left out, as a total is not a display")
                continue
        display = _display(table, row, cells, units, fallback)
        if display.id in found:
            earlier = first_line[display.id]
            raise InputError(f"{table.place(row)}: the id {display.id!r} is already used in row {earlier}")
        found[display.id], first_line[display.id] = display, row.line
    if not found:
        raise InputError(f"{table.place(header)}: there is no display below the header")
    return found


def _heading(cell: str) -> tuple[str, str | None]:
    """The column, and the unit that the heading gives to a length: `Distance (m)` is distance_cm, in metres."""
    key = column_key(cell.replace('"', " in"))
    stem, _, word = key.partition("_")
    if stem in _LENGTHS and ((unit := unit_named(word.removeprefix("in_"))) in MM_PER_UNIT or not word):
        return f"{stem}_{_LENGTHS[stem]}", unit
    return column_key(cell), None


def _number(table: Table, row: Row, column: str, cell: str, unit: str | None) -> float:
    stem, ending = column.partition("_")[0], column.rpartition("_")[2]
    if stem not in _LENGTHS:
        return table.number(re.sub(rf"(?i)(?<=\d)\s*({_OWN_UNITS.get(ending, '')})$", "", cell), row, column)
    if unit is None and is_number(cell):
        raise InputError(f"{table.place(row)}: {stem} is {cell}, and neither it nor its heading has a unit")
    return Length(table.length(cell, row, column, unit or ending), unit or ending).to(ending)


def _columns(table: Table, header: Row) -> list[str]:
    columns = [_heading(cell)[0] for cell in header.cells]
    missing = [] if {"id", "name"} & set(columns) else ["id or name"]
    missing += [column for column in _REQUIRED if column not in columns]
    if missing:
        raise InputError(f"{table.place(header)}: the header has no column {', '.join(missing)}")
    known = [field.name for field in fields(Display)]
    if twice := [column for column in known if columns.count(column) > 1]:
        raise InputError(f"{table.place(header)}: the column {twice[0]} appears twice")
    if unused := [column for column in columns if column and column not in known]:
        note(f"{table.name}: columns not used: {', '.join(unused)}")
    return columns


def _display(
    table: Table, row: Row, cells: dict[str, str], units: dict[str, str | None], fallback: Display | None
) -> Display:
    place = table.place(row)
    name = " ".join((cells.get("name") or cells.get("id", "")).split())
    slug = re.sub(r"[\W_]+", "-", name.lower()).strip("-")
    key = " ".join(cells.get("id", "").split()) or slug
    if not key:
        raise InputError(f"{place}: the display needs an id, or a name with a letter or digit")
    numbers: dict[str, Any] = {}
    assumed = []
    for column, (low, high) in RANGES.items():
        number = _number(table, row, column, cells.get(column, ""), units.get(column))
        if math.isnan(number):
            if fallback is None or column in _REQUIRED:
                raise InputError(f"{place}: {column} is {cells.get(column) or 'empty'}; it needs a number")
            number = getattr(fallback, column)
            assumed.append(column)
        if not low <= number <= high:
            raise InputError(f"{place}: {column} is {cells[column]}; it must be from {low:,} to {high:,}")
        if column.endswith("_px") and number != int(number):
            raise InputError(f"{place}: {column} is {cells[column]}; it must be a whole number")
        numbers[column] = int(number) if column.endswith("_px") else number
    if numbers["black_cd_m2"] >= numbers["peak_cd_m2"]:
        raise InputError(f"{place}: black_cd_m2 must be below peak_cd_m2")
    source = " ".join(cells.get("source", "").split())
    if not source and fallback is None:
        raise InputError(f"{place}: source is empty")
    note = f" Assumed, as for the desktop preset: {', '.join(assumed)}." if assumed else ""
    replaced = presets().get(key) if fallback else None
    numbers |= {column: _answer(column, cells.get(column, ""), place, replaced) for column in ("gray_only", "paper")}
    return Display(id=key, name=name, source=(source or "From your own table.") + note, **numbers)


def _answer(column: str, cell: str, place: str, replaced: Display | None) -> bool:
    """A yes-or-no cell. An empty one keeps the replaced preset's answer, so that an e-reader stays grey."""
    answer = re.sub(r"[.,]0+$", "", cell.strip().lower())
    if answer and answer not in _ANSWERS:
        raise InputError(f"{place}: {column} is {cell}; it must be yes or no")
    return _ANSWERS[answer] if answer else getattr(replaced, column, False)
