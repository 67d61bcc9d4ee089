"""Colour: palettes and scales compared, and rotated lines under each deficiency."""

from typing import Any

import numpy as np

from perceptdocs.data.catalog import table
from perceptdocs.data.displays import DEFAULT_DISPLAY, Display, presets
from perceptdocs.figures.charts import colors as charts
from perceptdocs.figures.line_raster import line_sprites, rotated_lines
from perceptdocs.models import color, color_difference, cvd
from perceptdocs.models.arrays import Floats
from perceptdocs.models.color_order import order_of
from perceptdocs.rules.limits import advised_marks, limits_for
from perceptdocs.rules.palette import pairs_that_matter
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.drawing import add_charts, add_image

VARIANTS = {"color": (True, False), "both": (True, True), "lines": (False, True)}


def make(displays: dict[str, Display]) -> ChapterOutput:
    output = ChapterOutput()
    output.facts = {
        "palettes": [_palette(record) for record in charts.shown_palettes().values()],
        "visions": {"normal": "normal vision"} | cvd.DEFICIENCIES,
    }
    output.facts["cell_counts"] = {side: _add_magnified_cells(output, side) for side in (3, 4)}
    rain = _grid("example_rainfall", "latitude", "rainfall_mm")[:20, 2:26]
    span = (0.0, round(float(np.percentile(rain, 95)), -3))
    for variant, (colors, lines) in VARIANTS.items():
        image = rotated_lines(
            rain, cell_px=20, value_range=span, scheme="red-green", colors=colors, lines=lines, legend=True
        )
        add_image(output, f"rain-{variant}-normal", image)
        for deficiency in cvd.DEFICIENCIES:
            add_image(output, f"rain-{variant}-{deficiency}", cvd.simulate_cvd(np.asarray(image), deficiency))
    holed = rain.copy()
    holed[4:8, 18:22] = np.nan
    add_image(
        output, "rain-large-cells", rotated_lines(holed, cell_px=40, shape=(10, 12), value_range=span, legend=True)
    )
    warming, mean = (_grid("example_climate", "row", field) for field in ("warming_c", "mean_c"))
    base = rotated_lines(-mean, cell_px=1, lines=False, scheme="red-blue")
    add_image(
        output,
        "warming-over-base",
        rotated_lines(
            warming, cell_px=20, shape=(20, 24), value_range=(2, 10), colors=False, base_image=base, legend=True
        ),
    )
    add_charts(output, displays, charts.palette_viewer(), charts.color_by_size(), charts.lightness_along_scales())
    return output


def _grid(name: str, northward: str, field: str) -> Floats:
    rows = sorted(table(name), key=lambda row: -row[northward])
    return np.array([row[field] for row in rows]).reshape(len({row[northward] for row in rows}), -1)


def _palette(record: dict[str, Any]) -> dict[str, Any]:
    paints = [color.parse(css) for css in record["colors"]]
    viewing = viewing_for(presets()[DEFAULT_DISPLAY])
    limits = limits_for(viewing)
    worst = {}
    for mark in advised_marks(viewing, limits):
        pairs = pairs_that_matter(paints, mark, viewing, record["kind"])
        worst[mark.kind] = pairs[0]._asdict() | {
            "vision": color_difference.VISIONS[pairs[0].vision],
            "count": sum(pair.grade == pairs[0].grade for pair in pairs),
        }
    return record | {"worst": worst, "course": None if record["kind"] == "categorical" else order_of(paints).course}


def _add_magnified_cells(output: ChapterOutput, side: int) -> int:
    distinct = list({sprite.tobytes(): sprite for sprite in line_sprites(side, 1)}.values())
    zoom = 18
    strips = []
    for sprite in distinct:
        cell = np.kron(np.where(sprite, 30, 225), np.pad(np.ones((zoom - 2, zoom - 2)), 1))
        strips.append(np.pad(np.where(cell == 0, 255, cell), 8, constant_values=255))
    add_image(output, f"cells-{side}", np.hstack(strips).astype(np.uint8))
    return len(distinct)
