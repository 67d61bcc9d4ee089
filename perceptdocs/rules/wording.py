"""Numbers and limits as people read them. Rounding never makes a failure look like a pass."""

import json
import math
from collections.abc import Callable, Iterable

from perceptdocs.data.catalog import value
from perceptdocs.rules.caveats import EXTRAPOLATIONS, UNMET, is_unmet
from perceptdocs.rules.limit_types import AgeLimits


def _plain(number: float, digits: int) -> str:
    text = f"{number:.{digits}f}"
    return text.rstrip("0").rstrip(".") if digits else text


def up(number: float, digits: int = 1) -> str:
    """For a required minimum."""
    return _plain(math.ceil(number * 10**digits - 1e-7) / 10**digits, digits)


def down(number: float, digits: int = 1) -> str:
    """For a measured value that must reach a minimum."""
    return _plain(math.floor(number * 10**digits + 1e-7) / 10**digits, digits)


def near(number: float, digits: int = 1) -> str:
    return down(number + 0.5 / 10**digits, digits)


def distance(distance_cm: float) -> str:
    return f"{near(distance_cm / 100, 2)} m" if distance_cm >= 100 else f"{near(distance_cm)} cm"


# Named, so that a page can ask the browser for the same wording; see static/js/format.js.
FORMATS: dict[str, Callable[[float], str]] = {
    "up": up,
    "down": down,
    "near": near,
    "whole": lambda number: up(number, 0),
    "fine": lambda number: near(number, 2),
    "percent": lambda share: f"{up(share * 100)}%",
    "count": lambda number: f"{number:,.0f}",
    "points": lambda css_px: up(css_px * 0.75),
    "area": lambda diameter: up(math.ceil(diameter - 1e-7) ** 2, 0),
    "area-points": lambda diameter: up((math.ceil(diameter - 1e-7) * 0.75) ** 2, 0),
    "distance": distance,
}


def show(number: float | str | list[str] | None, style: str = "up") -> str:
    if isinstance(number, list):
        return json.dumps(number)
    return "n/a" if number is None else number if isinstance(number, str) else FORMATS[style](number)


def printable(text: str) -> str:
    """Users' text on one line, with no control character for a terminal to act on."""
    return "".join(char if char.isprintable() else " " if char.isspace() else "\ufffd" for char in text)


def limits_text(limits: AgeLimits) -> str:
    viewing, line, grid, text = limits["viewing"], limits["line"], limits["grid"], limits["text"]
    marks = ", ".join(f"{channel} {up(px)} px" for channel, px in limits["min_mark_css_px"].items())
    series, heatmap = limits["series"], limits["heatmap"]
    counts = ", ".join(f"{count} as {kind}s" for kind, count in series["by_color_alone"].items())

    def met(path: str, advice: str) -> str:
        return "none is safe here" if is_unmet(limits, path) else advice

    rows = {
        "Smallest mark": met("min_mark_css_px", marks),
        "Data lines": met("line.width_css_px", f"{up(line['width_css_px'])} px wide"),
        "Faintest line": f"{limits['ink']} at {show(line['min_alpha'], 'percent')} opacity, "
        f"{up(line['thin_css_px'])} px wide"
        if line["min_alpha"]
        else "none is safe here",
        "Faint patterns": met(
            "pattern.safe_contrast",
            f"{show(limits['pattern']['safe_contrast'], 'percent')} Michelson contrast; more if they repeat "
            f"within {up(viewing['css_px_per_deg'] / value('detail-visible.finest_pattern_cpd'))} px",
        ),
        "Gridlines": met("grid", f"{grid['color']} (alpha {grid['alpha']:g}), {up(grid['width_css_px'])} px wide"),
        "Labels": f"{up(text['font_css_px'])} px (unreadable below {up(text['min_font_css_px'])}, comfortable "
        f"from {up(text['comfortable_font_css_px'])}), "
        + ("but no colour is safe here" if "text" in limits["unmet"] else f"no fainter than {text['faintest_color']}"),
        "Series colours": met("series.colors", " ".join(series["colors"])),
        "By colour alone": met("series.colors", f"the first {counts}; add dashes or shapes for more"),
        "Heatmap cell": met(
            "heatmap.cell_css_px",
            f"{up(heatmap['cell_css_px'])} px with rotated lines (at least {up(heatmap['min_cell_css_px'])})",
        ),
    }
    heading = (
        f"{printable(viewing['display'])} at {distance(viewing['distance_cm'])}, readers up to {viewing['age']:g}, "
        f"on {limits['background']}\nSizes are CSS px; one degree is {near(viewing['css_px_per_deg'])} of them.\n"
    )
    notes = [f"Cannot be met: {UNMET[key].message}" for key in limits["unmet"]]
    notes += [f"Extrapolated: {EXTRAPOLATIONS[key]}" for key in limits["extrapolated"]]
    return "\n".join([heading, *(f"  {name:<20}{row}" for name, row in rows.items()), "", *notes]).rstrip()


def listed(words: Iterable[str], most: int = 4) -> str:
    unique = list(dict.fromkeys(words))
    if len(unique) > most:
        unique[most - 1 :] = [f"{len(unique) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(unique[:-1]), *unique[-1:]]))
