"""The borders of a table, which are ruled as a grid is."""

from dataclasses import replace
from itertools import pairwise

from perceptdocs.checker.model.geometry import around, holds
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim
from perceptdocs.checker.recognize.picture.grids import Ruled, RulingStyle
from perceptdocs.checker.recognize.picture.labels import Label

_TALLEST_ROW_EM = 4  # a taller band is no row of a table
_WRITTEN_LENGTH = 0.2  # of a row: a table's words take up more, and a bar's value less
_WRITTEN_ROWS = 0.7  # of the bands: a legend or some notes lie in fewer


def without_tables(ruled: Ruled, labels: list[Label]) -> Ruled:
    tables = [grid for grid in ruled.grids if _is_table(grid, labels)]
    claim = Claim("left-out", Reason("Words fill the rows between its lines, as in a table.", _is_table))
    return ruled._replace(
        grids=[grid for grid in ruled.grids if grid not in tables],
        others=ruled.others + [replace(table, claim=claim) for table in tables],
    )


def _is_table(grid: RulingStyle, labels: list[Label]) -> bool:
    if not (level := [line for line in grid.lines if line.is_level]):
        return False
    left, _, right, _ = around([line.box for line in level])
    written = 0
    for top, bottom in pairwise(sorted(line.place for line in level)):
        own = (label for label in labels if holds((left, top, right, bottom), label.word.box))
        length = sum(label.word.length for label in own if bottom - top < _TALLEST_ROW_EM * label.size)
        written += length > _WRITTEN_LENGTH * (right - left)
    return written > _WRITTEN_ROWS * max(len(level) - 1, 1)
