"""The contrast that text needs for its size. static/js/label-marks.js mirrors this file."""

from perceptdocs.data.catalog import value
from perceptdocs.models import light, shao
from perceptdocs.rules.limits import young_font_deg
from perceptdocs.rules.viewing import Viewing


def _as_regular(font_css_px: float, is_bold: bool) -> float:
    return font_css_px * (value("text-legible.wcag_bold_factor") if is_bold else 1)


def least_ratio(viewing: Viewing, font_css_px: float, is_bold: bool) -> float:
    """The ratio under which text is an error. Past a label's size, wider strokes stand in for contrast."""
    label_deg = young_font_deg() * shao.acuity_factor(viewing.age) * value("text-legible.size_margin")
    times = _as_regular(font_css_px, is_bold) / viewing.css_px_per_deg / label_deg
    if times <= 1:
        return value("text-legible.min_ratio")
    contrast = max(light.michelson(value("text-legible.min_ratio"), 1) / times, value("text-legible.least_contrast"))
    return (1 + contrast) / (1 - contrast)


def wcag_ratio_for(viewing: Viewing, font_css_px: float, is_bold: bool) -> float:
    """The ratio that WCAG asks. Text is large only if it is so both in pixels and in the angle that they stand for."""
    shrinking = min(1, 1 / (viewing.css_px_per_deg * value("text-legible.css_px_deg")))
    is_large = _as_regular(font_css_px, is_bold) * shrinking >= value("text-legible.wcag_large_css_px") - 0.01
    return value("text-legible.min_ratio" if is_large else "text-legible.wcag_text_ratio")
