"""rotated-line-cell and orientation-levels."""

from collections.abc import Iterator, Sequence
from statistics import median

import numpy as np

from perceptdocs.check.checks.verdict import Case, Verdict, severity
from perceptdocs.check.roles.scene import Element, Layer
from perceptdocs.data.catalog import value
from perceptdocs.models import gfeller
from perceptdocs.rules.wording import down, show, up

_FEWEST_STROKES = 6
_POINTING = ("arrow", "wedge", "triangle")


def glyphs_of(layer: Layer) -> list[Element]:
    """The layer's marks whose angle carries data: turned symbols, or many short lines of one length."""
    turned = [element for element in layer.elements if element.angle_deg is not None]
    if layer.kind == "line" and turned:
        typical = median(element.size for element in turned)
        alike = [element for element in turned if 0.65 * typical <= element.size <= 1.5 * typical]
        # Lines that only run level or upright are ticks, whiskers or rules.
        slanted = any(round(element.angle_deg or 0) % 90 for element in alike)
        turned = alike if slanted and len(alike) >= max(_FEWEST_STROKES, 0.9 * len(turned)) else []
    return turned if len({round(element.angle_deg or 0) % 360 for element in turned}) > 1 else []


def lattice_step(elements: Sequence[Element]) -> float | None:
    """The cell size, if the elements sit close together in rows and columns."""
    if len(elements) < 4:
        return None
    centers = np.array([element.center for element in elements])
    gaps = [np.diff(np.sort(centers[:, axis])) for axis in (0, 1)]
    gaps = [steps[steps > 0.3] for steps in gaps]
    places = (len(gaps[0]) + 1) * (len(gaps[1]) + 1)
    if not (len(gaps[0]) and len(gaps[1])) or not len(elements) <= places <= 3 * len(elements):
        return None
    steps = [float(np.median(axis)) for axis in gaps]
    is_close = max(steps) <= 2.5 * median(element.size for element in elements)
    return (
        min(steps)
        if is_close and all(np.mean(np.abs(g - s) < 0.1 * s + 0.3) > 0.7 for g, s in zip(gaps, steps, strict=True))
        else None
    )


def rotated_line_cell(case: Case) -> Iterator[Verdict]:
    heatmap = case.limits["heatmap"]
    floor, advised = case.young_limits["heatmap"]["min_cell_css_px"], heatmap["cell_css_px"]
    for layer in case.scene.data("point", "line"):
        glyphs = glyphs_of(layer)
        if (cell := lattice_step(glyphs)) is None:
            continue
        cell = round(cell, 2)
        status = severity(cell + 0.01, floor, advised)
        needs = {
            "error": f"are too small to show {heatmap['levels']} angles: young adults need {up(floor)} px",
            "warning": f"show their angles only just: {up(advised)} px is safe",
            "pass": "are large enough for their lines",
        }
        yield Verdict(
            status,
            f"Cells of {down(cell)} px {needs[status]}.",
            glyphs,
            cell,
            floor if status == "error" else advised,
            "CSS px",
            f"Make the cells {case.own_units(advised)} wide, by averaging the data onto fewer of them.",
            affects="readers who rely on the lines instead of the colours",
            extrapolated=status != "error" and "acuity" in case.limits["extrapolated"],
        )


def orientation_levels(case: Case) -> Iterator[Verdict]:
    apart, smooth = value("orientation-levels.min_separation_deg"), value("orientation-levels.smooth_share")
    for layer in case.scene.data("point", "line"):
        if not (glyphs := glyphs_of(layer)):
            continue
        from scipy.spatial import KDTree

        turn = 360 if str(glyphs[0].form).startswith(_POINTING) else 180
        angles = np.array([glyph.angle_deg for glyph in glyphs], dtype=float) % turn
        if len(levels := np.unique(angles.round() % turn)) < 2:
            continue
        closest = float(np.diff(levels, append=levels[0] + turn).min())
        centers = np.array([glyph.center for glyph in glyphs])
        neighbors = np.asarray(KDTree(centers).query(centers, k=min(5, len(glyphs)))[1])[:, 1:]
        differences = np.abs((angles[neighbors] - angles[:, None] + turn / 2) % turn - turn / 2)
        share = float((differences < apart).mean())
        is_smooth = share >= smooth and len(glyphs) >= _FEWEST_STROKES
        yield Verdict(
            "pass" if closest >= apart or is_smooth else "warning",
            f"{len(levels)} angles lie as close as {down(closest)}° ({apart}° is clear), and {share:.0%} of neighbours "
            f"agree ({show(smooth, 'percent')} is a smooth field).",
            glyphs,
            closest,
            apart,
            "degrees",
            f"Group the values into {gfeller.clear_levels()} angles or fewer, or show them by size or colour.",
            affects="all readers",
        )
