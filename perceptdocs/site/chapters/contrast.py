"""Contrast and age: charts, Gabor patches, previews and glyphs."""

import io
from typing import Any

import numpy as np
import vl_convert
from PIL import Image

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import Display, presets
from perceptdocs.data.export import csv_bytes
from perceptdocs.figures import glyphs
from perceptdocs.figures.charts import contrast as charts
from perceptdocs.figures.charts.sample import slide_spec
from perceptdocs.figures.gratings import MEAN_LUMINANCE, dithered, gabor_patch
from perceptdocs.models import color, geometry, shao
from perceptdocs.models.mark_detection import LineOrDot
from perceptdocs.models.preview import preview
from perceptdocs.rules.lookup import visibility_rows
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.rules.wording import down
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.drawing import add_charts, add_image

GALLERY_CPD = (1, 2, 4, 8)
GALLERY_CONTRASTS = (0.2, 0.05, 0.02, 0.01)
GALLERY_DEG = 3.5
COMPARED_SETUPS = (("desktop", 20), ("desktop", 80), ("meeting-room", 80), ("lecture-hall", 80))
# Shape, width in CSS px, colour and background.
FAINT_MARKS: tuple[tuple[LineOrDot, float, str, str], ...] = (
    ("line", 1, "#f7f7f7", "#ffffff"),
    ("line", 1, "#e6e6e6", "#ffffff"),
    ("line", 1, "#cccccc", "#ffffff"),
    ("dot", 1, "#cccccc", "#ffffff"),
    ("dot", 4, "#cccccc", "#ffffff"),
    ("line", 1, "#080808", "#000000"),
    ("line", 1, "#333333", "#000000"),
)


def make(displays: dict[str, Display]) -> ChapterOutput:
    output = ChapterOutput({"tables/visibility.csv": csv_bytes(visibility_rows())})
    oldest = value("setup.default_age")
    output.facts = {
        "band": shao.shared_band(oldest, value("detail-visible.faint_contrast")),
        "finest_threshold": 1 / float(shao.worst_sensitivity(oldest, value("detail-visible.finest_pattern_cpd"))),
        "cutoffs_cpd": [shao.cutoff_cpd(age) for age in (shao.measured().ages[0], oldest)],
        "faint_marks": {"setups": COMPARED_SETUPS, "rows": [_faint_mark_row(*mark) for mark in FAINT_MARKS]},
    }
    _add_patches(output)
    _add_previews(output)
    _add_glyphs(output)
    add_charts(
        output,
        displays,
        charts.sensitivity_curves(),
        charts.visible_band(),
        charts.visibility_grid(),
        charts.label_sizes(),
    )
    return output


def _who_sees(frequency_cpd: float, contrast: float) -> str:
    ages = shao.measured().ages
    sees = [bool(shao.sensitivity(age, frequency_cpd) * contrast >= 1) for age in ages]
    if all(sees) or not any(sees):
        verdict = "every age" if all(sees) else "no age"
    elif sees == sorted(sees, reverse=True):
        verdict = f"lost at {shao.age_of_loss(frequency_cpd, contrast):.0f}"
    else:  # the table is not monotonic
        verdict = "some ages"
    return verdict if shao.frequency_is_tested(frequency_cpd) else f"{verdict} (extrapolated)"


def _add_patches(output: ChapterOutput) -> None:
    def add(display: str, frequency_cpd: float, contrast: float, size_deg: float) -> dict[str, Any]:
        name = f"gabor-{display}-{frequency_cpd}cpd-{contrast}"
        add_image(output, name, gabor_patch(viewing_for(display), frequency_cpd, contrast, size_deg))
        return {"image": name, "cpd": frequency_cpd, "contrast": contrast, "who": _who_sees(frequency_cpd, contrast)}

    output.facts["gallery"] = [add("desktop", f, c, GALLERY_DEG) for c in GALLERY_CONTRASTS for f in GALLERY_CPD]
    size_deg = geometry.angle_deg(value("shao.patch_mm"), presets()["shao-laptop"].distance_cm)
    low, raised = value("shao.low_contrast"), value("detail-visible.faint_contrast")
    output.facts["cases"] = [add("shao-laptop", f, c, size_deg) for f, c in ((4, low), (2, low), (4, raised))]


def _faint_mark_row(shape: LineOrDot, css_px: float, paint: str, background: str) -> dict[str, Any]:
    viewings = (viewing_for(display, age=age) for display, age in COMPARED_SETUPS)
    multiples = [viewing.multiple(css_px, color.parse(paint), color.parse(background), shape) for viewing in viewings]
    shown = [down(multiple, 2 if multiple < 1 else 1) for multiple in multiples]
    return {"shape": shape, "css_px": css_px, "color": paint, "background": background, "multiples": shown}


def _add_previews(output: ChapterOutput) -> None:
    drawn = vl_convert.vegalite_to_png(slide_spec(), allowed_base_urls=[])
    slide = np.asarray(Image.open(io.BytesIO(drawn)).convert("RGB"))
    add_image(output, "slide", slide)
    add_image(  # no page shows it, but its address was released
        output, "slide-2x", Image.open(io.BytesIO(vl_convert.vegalite_to_png(slide_spec(), scale=2))).convert("RGB")
    )
    for display, age in COMPARED_SETUPS:
        viewing = viewing_for(display, age=age)
        add_image(output, f"slide-{display}-{age}", preview(slide, viewing.css_px_per_deg, age, viewing.display).rgb)


def _add_glyphs(output: ChapterOutput) -> None:
    distance_cm = presets()["shao-laptop"].distance_cm
    contrasts = value("shao.low_contrast"), value("detail-visible.faint_contrast")
    output.facts["glyphs"] = []
    for waves in glyphs.WAVES:
        whole, wave = glyphs.dominant_cycles(waves)
        sizes = []
        for size_mm in (value("shao.patch_mm"), value("shao.small_glyph_mm")):
            cpd = wave / geometry.angle_deg(size_mm, distance_cm)
            sizes.append({"cpd": cpd, "who": [_who_sees(cpd, contrast) for contrast in contrasts]})
        output.facts["glyphs"].append({"waves": waves, "whole": whole, "cycles": wave, "sizes": sizes})
        add_image(output, f"glyph-{waves}", dithered(2 * MEAN_LUMINANCE * glyphs.vizent_luminance(waves, 192)))
