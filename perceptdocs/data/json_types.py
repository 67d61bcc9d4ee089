"""Names for the plain JSON that several layers pass around."""

from typing import Any

Rows = list[dict[str, Any]]
"""A table, as a record for each row."""
Spec = dict[str, Any]
"""A Vega or Vega-Lite specification, or a piece of one."""
