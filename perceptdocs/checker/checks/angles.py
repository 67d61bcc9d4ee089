"""rotated-line-cell and orientation-levels."""

from collections.abc import Iterator

import numpy as np

from perceptdocs.checker.checks.case import Case, judges
from perceptdocs.checker.model.verdict import Verdict, severity
from perceptdocs.checker.recognize.glyphs import FEWEST_STROKES, glyphs_of, lattice_step
from perceptdocs.checker.recognize.neighbors import nearest
from perceptdocs.data.catalog import value
from perceptdocs.models import gfeller
from perceptdocs.rules.wording import down, show

_CELL_DIGITS, _CELL_SLACK_PX = 2, 0.01  # a cell that misses its limit by less was only rounded in the file
_NEIGHBORS = 4  # in a lattice, those on each side


@judges("rotated-line-cell")
def rotated_line_cell(case: Case) -> Iterator[Verdict]:
    heatmap = case.limits["heatmap"]
    floor, advised = case.young_limits["heatmap"]["min_cell_css_px"], heatmap["cell_css_px"]
    for layer in case.scene.data("point", "line"):
        glyphs = glyphs_of(layer)
        if (cell := lattice_step(glyphs)) is None:
            continue
        cell = round(cell, _CELL_DIGITS)
        status = severity(cell + _CELL_SLACK_PX, floor, advised)
        needs = {
            "error": f"are too small to show {heatmap['levels']} angles: young adults need {case.canvas.needed(floor)}",
            "warning": f"show their angles only just: {case.canvas.needed(advised)} is safe",
            "pass": "are large enough for their lines",
        }
        yield Verdict(
            status,
            f"Cells of {case.canvas.measured(cell)} {needs[status]}.",
            glyphs,
            cell,
            floor if status == "error" else advised,
            "CSS px",
            f"Make the cells {case.own_units(advised)} wide, by averaging the data onto fewer of them.",
            affects="readers who rely on the lines instead of the colours",
            extrapolated=status != "error" and "acuity" in case.limits["extrapolated"],
        )


@judges("orientation-levels")
def orientation_levels(case: Case) -> Iterator[Verdict]:
    apart, smooth = value("orientation-levels.min_separation_deg"), value("orientation-levels.smooth_share")
    for layer in case.scene.data("point", "line"):
        if not (glyphs := glyphs_of(layer)):
            continue
        turn = 360 if str(glyphs[0].form).startswith("pointed") else 180
        angles = np.array([glyph.angle_deg for glyph in glyphs], dtype=float) % turn
        if len(levels := np.unique(angles.round() % turn)) < 2:
            continue
        closest = float(np.diff(levels, append=levels[0] + turn).min())
        centers = np.array([glyph.center for glyph in glyphs])
        neighbors = nearest(centers, centers, min(1 + _NEIGHBORS, len(glyphs)))[:, 1:]
        differences = np.abs((angles[neighbors] - angles[:, None] + turn / 2) % turn - turn / 2)
        share = float((differences < apart).mean())
        is_smooth = share >= smooth and len(glyphs) >= FEWEST_STROKES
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
