"""One function per rule. Each yields verdicts on a scene; yielding none means that it does not apply."""

from collections.abc import Callable, Iterable

from perceptdocs.check.checks import angles, clearance, colors, detail, grids, marks, order, text
from perceptdocs.check.checks.verdict import Case, Verdict

CHECKS: dict[str, Callable[[Case], Iterable[Verdict]]] = {
    "detail-visible": detail.detail_visible,
    "mark-size": marks.mark_size,
    "color-distinct": colors.color_distinct,
    "color-order": order.color_order,
    "rotated-line-cell": angles.rotated_line_cell,
    "salience-balance": marks.salience_balance,
    "orientation-levels": angles.orientation_levels,
    "grid-strength": grids.grid_strength,
    "text-legible": text.text_legible,
    "text-clear": clearance.text_clear,
}
