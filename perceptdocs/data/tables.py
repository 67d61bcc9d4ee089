"""One reader for CSV, TSV and xlsx tables, as people save them."""

import csv
import io
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from perceptdocs.data.files import read_bytes
from perceptdocs.data.lengths import MM_PER_UNIT, Length, read_length, unit_named
from perceptdocs.data.signatures import OLD_OFFICE_START, ZIP_START
from perceptdocs.data.text import decode
from perceptdocs.errors import InputError

_MAX_WORKBOOK_BYTES = 500 * 2**20  # unpacked
MAX_CELLS = 25_000_000
_LAST_SHEET_ROW = 2**20
_LARGEST = 1e100  # so that sums and products stay finite
MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "."}
_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0b-\x1f\x7f-\x9f\u200b\ufeff]")
_SIGNS = re.compile(r"\s{0,9}[$€£¥]\s*|\s{0,9}%$")
_NARROW = str.maketrans("−－＋．，０１２３４５６７８９％￥", "--+.,0123456789%¥")
_PLAIN = re.compile(r"[+-]?(\d++[.,]?\d*+|[.,]\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’ \xa0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Table:
    """Rows of trimmed text, all as long as the longest, without empty rows or columns at the edges."""

    name: str
    rows: list[Row]
    delimiter: str | None  # None for a workbook

    def place(self, row: Row) -> str:
        return f"{self.name}, {'line' if self.delimiter else 'row'} {row.line}"

    def number(self, cell: str, row: Row, column: str) -> float:
        """The cell's value; NaN where it is missing."""
        text = _bare(cell)
        if cell.endswith(("%", "％")) and is_number(cell):
            return self.number(text, row, column) / 100
        if (either := _EITHER.fullmatch(text)) and not self._is_decimal(either[1], cell, row, column):
            return float(text.replace(either[1], ""))
        if _PLAIN.fullmatch(text):
            number = float(text.replace(",", "."))
        elif grouped := _GROUPED.fullmatch(text):
            number = float(text.replace(grouped[1], "").replace(",", "."))
        elif text.lower() in MISSING:
            return math.nan
        else:
            raise InputError(f"{self.place(row)}: {column} is {cell[:80]!r}, which is not a number")
        if abs(number) > _LARGEST:
            raise InputError(f"{self.place(row)}: {column} is {cell[:80]!r}, which is too large to work with")
        return number if abs(number) > 1 / _LARGEST else 0.0

    def length(self, cell: str, row: Row, column: str, unit: str) -> float:
        """The cell's length, in that unit. A cell may name its own, as in `250 cm` or `65"`."""
        if is_number(cell) or cell.lower() in MISSING:
            return self.number(cell, row, column)
        number, own = with_unit(cell)
        if own in MM_PER_UNIT and is_number(number):
            return Length(self.number(number, row, column), own).to(unit)
        return read_length(cell, f"{self.place(row)}: {column}", f"24 or 24 {unit}").to(unit)

    def _is_decimal(self, mark: str, cell: str, row: Row, column: str) -> bool:
        """Settle 1,234 or 1.234 by the table's other numbers, and failing that by its delimiter."""
        if self.delimiter is None and mark == ".":
            return True
        if len(self._decimal_marks) == 1:
            return mark in self._decimal_marks
        if (mark == ",") == (self.delimiter == ";"):
            return True
        raise InputError(
            f"{self.place(row)}: {column} is {cell!r}, and the table does not show whether {mark!r} "
            "marks decimals or thousands; save the numbers without thousands separators, "
            "or with a decimal point in a comma-separated file"
        )

    @cached_property
    def _decimal_marks(self) -> set[str]:
        marks: set[str] = set()
        for cell in (_bare(with_unit(cell)[0]) for row in self.rows for cell in row.cells):
            if _EITHER.fullmatch(cell):
                continue
            if _PLAIN.fullmatch(cell):
                marks.update(mark for mark in ".," if mark in cell)
            elif grouped := _GROUPED.fullmatch(cell):
                marks.update(grouped[2] or {".": ",", ",": "."}.get(grouped[1], ""))
        return marks


def _bare(cell: str) -> str:
    """The cell without a currency or percent sign."""
    if cell.isascii() and "$" not in cell and "%" not in cell:
        return cell
    return _SIGNS.sub("", cell.translate(_NARROW))


def with_unit(cell: str) -> tuple[str, str | None]:
    """What stands before a unit at the cell's end, and that unit; or else the cell."""
    match = None if not cell or cell[-1].isdigit() else re.fullmatch(r"(.*\d)[\s-]*(\D+)", cell[:80])
    unit = unit_named(match[2]) if match else None
    return (match[1], unit) if match and unit else (cell, None)


def is_number(cell: str) -> bool:
    text = _bare(cell)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def is_note(row: Row) -> bool:
    """Whether the row is a comment, a line of credit under the table, or the fence around pasted Markdown."""
    first = row.cells[0]
    return first.startswith(("# ", "```")) or bool(
        re.match(r"(source|note)s?\s*:", first, re.IGNORECASE) and not any(map(is_number, row.cells))
    )


def is_total(label: str) -> bool:
    return column_key(label) in ("total", "totals", "sum", "grand_total")


def column_key(heading: str) -> str:
    """A heading in one spelling: `Width (px)`, `width px` and `WIDTH_PX` all become `width_px`."""
    return re.sub(r"[\W_]+", "_", heading.lower().replace("²", "2")).strip("_")


def read_table(path: Path) -> Table:
    content, name = read_bytes(path), str(path)
    if content.startswith(OLD_OFFICE_START):
        raise InputError(f"{name}: is an old or password-protected Excel file; save it as xlsx or CSV")
    if content.startswith(ZIP_START):
        rows, delimiter = _workbook_rows(content, name), None
    else:
        rows, delimiter = _text_rows(decode(content, name), name)
    rows = [row for row in rows if any(row.cells)]
    if not rows:
        raise InputError(f"{name}: the table is empty")
    first = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    width = max(filled_width(row.cells) for row in rows)
    if len(rows) * width > 4 * MAX_CELLS:  # each x, y and value takes three
        widest = max(rows, key=lambda row: filled_width(row.cells))
        raise InputError(f"{name}: {len(rows):,} rows of {width:,} cells are too many; see row {widest.line}")
    padded = [Row(line, (cells + [""] * (width - len(cells)))[first:width]) for line, cells in rows]
    return Table(name, padded, delimiter)


def filled_width(cells: list[str]) -> int:
    return next((len(cells) - i for i, cell in enumerate(reversed(cells)) if cell), 0)


def _tidy(cell: str) -> str:
    """The cell trimmed, with accents in one spelling and no control characters."""
    cell = cell.strip()
    return cell if cell.isascii() and cell.isprintable() else unicodedata.normalize("NFC", _CONTROL.sub("", cell))


def _text_rows(text: str, name: str) -> tuple[list[Row], str]:
    hint = re.match(r'"?sep=(.)"?(?=[\r\n])', text)
    if hint:
        text = text[hint.end() :]
    delimiter = hint[1] if hint else max("\t;,|", key=lambda mark: _regularity(text[:200_000], mark))
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith("\n") and not text.rstrip().endswith('"'):
                raise InputError(f"{name}, line {line}: a quotation mark is never closed")
            rows.append(Row(line, [_tidy(cell) for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {line}: {error}") from error
    return rows, delimiter


def _regularity(sample: str, delimiter: str) -> int:
    """How many of the first rows this delimiter splits into the same number of cells."""
    reader = csv.reader(io.StringIO(sample, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        widths = Counter(len(cells) for cells in islice(reader, 50) if len(cells) > 1)
    except csv.Error:
        return 0
    return max(widths.values(), default=0)


def _workbook_rows(content: bytes, name: str) -> list[Row]:
    """The rows of the first visible sheet that holds anything."""
    import zipfile

    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(item.file_size for item in archive.infolist()) > _MAX_WORKBOOK_BYTES:
                raise ValueError(f"it unpacks to more than {_MAX_WORKBOOK_BYTES >> 20} MB")
        for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
            # Some writers record a wrong sheet size.
            sheet.reset_dimensions()
            rows = list(_sheet_rows(sheet.iter_rows(values_only=True)))
            if sheet.sheet_state == "visible" and any(any(row.cells) for row in rows):
                return rows
    except Exception as error:  # openpyxl lets zip, XML and key errors through
        raise InputError(f"{name}: is not a readable xlsx workbook: {error}") from error
    return []


def _sheet_rows(lines: Iterable[tuple[object, ...]]) -> Iterator[Row]:
    """A sheet's rows, within limits. A few bytes can name a far cell, and all before it are then filled in."""
    count = 0
    for line, values in enumerate(lines, start=1):
        if line > _LAST_SHEET_ROW or (count := count + len(values)) > 4 * MAX_CELLS:
            raise ValueError(f"at row {line:,}, it has more rows or cells than a sheet can hold")
        if values:
            yield Row(line, ["" if v is None else _tidy(str(v)).removesuffix(" 00:00:00") for v in values])
