"""Who can read a label, as a crowd or as a room's seats. static/js/audience.js mirrors this file."""

from typing import Any, Literal

from perceptdocs.data.catalog import design
from perceptdocs.rules import reach
from perceptdocs.rules.canvas import Canvas
from perceptdocs.rules.limit_types import Reach
from perceptdocs.rules.viewing import Viewing

_PAGES = design("pages")
SIDE = 10  # rows, and people in each


def audience(viewing: Viewing, canvas: Canvas, label_css_px: float) -> dict[str, Any]:
    """Who reads a usual label size that is too small, and who reads ours."""
    is_room, label = reach.is_room(viewing), label_css_px * canvas.units_per_css_px
    wanted = label * _PAGES["usual_room_label_share" if is_room else "usual_label_share"]
    usual = min(reach.ladder_sizes(label), key=lambda size: abs(size - wanted))
    views = [_view(viewing, css_px) for css_px in (usual / canvas.units_per_css_px, label_css_px)]
    return {"is_room": is_room, "who": reach.audience(viewing), "usual": usual, "side": SIDE, "views": views}


def _view(viewing: Viewing, css_px: float) -> dict[str, Any]:
    shares, rows = reach.label_reach(viewing, css_px), reach.row_reaches(viewing, css_px, SIDE)
    seats = _seats(rows, SIDE) if reach.is_room(viewing) else _seats([shares], SIDE**2)
    return {"css_px": css_px, "seats": seats, "own": _worded(shares), "room": _worded(reach.mean_reach(rows))}


def _worded(shares: Reach) -> dict[str, str]:
    return {"makes_out": reach.share_words(shares["makes_out"]), "easily": reach.share_words(shares["easily"])}


def _seats(rows: list[Reach], count: int) -> list[str]:
    """How each seat reads. The seats add up to the room's shares, and no row does worse than one behind it."""

    def counts(key: Literal["makes_out", "easily"]) -> list[int]:
        # In thousandths, so that the browser breaks each tie the same way.
        whole, left = zip(*(divmod(count * round(1000 * row[key]), 1000) for row in rows), strict=True)
        raised = sorted(range(len(rows)), key=lambda row: -left[row])[: (sum(left) + 500) // 1000]
        return [seats + (row in raised) for row, seats in enumerate(whole)]

    return [
        "lost" if seat >= makes_out else "easy" if seat < easily else "slow"
        for makes_out, easily in zip(counts("makes_out"), counts("easily"), strict=True)
        for seat in range(count)
    ]
