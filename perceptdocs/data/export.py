"""Tables and documents for download."""

import csv
import io
import json
from collections.abc import Mapping, Sequence
from typing import Any


def csv_bytes(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """The rows as CSV in UTF-8, marked as such for Excel where the text needs it."""
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows({key: _cell(item) for key, item in row.items()} for row in rows)
    text = buffer.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _cell(item: Any) -> Any:
    if isinstance(item, float):
        return f"{item:.6g}"
    # A spreadsheet would run such text as a formula.
    return f"'{item}" if isinstance(item, str) and item.lstrip().startswith(("=", "+", "-", "@")) else item


def json_text(document: Any, indent: int | None = 2) -> str:
    separators = None if indent else (",", ":")
    return json.dumps(document, indent=indent, separators=separators, allow_nan=False) + "\n"
