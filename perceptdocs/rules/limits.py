"""The numbers to use for a viewing setup. static/js/perceptdocs.js mirrors this file."""

import math
from pathlib import Path

from perceptdocs.data.catalog import value, versions
from perceptdocs.data.displays import DEFAULT_DISPLAY
from perceptdocs.models import bands, color, gfeller, healey, light, shao, stone
from perceptdocs.models.color import BLACK, WHITE, Rgb
from perceptdocs.rules import limit_types as types
from perceptdocs.rules.viewing import Viewing, viewing_for

EXTRAPOLATIONS = {
    "age": "This age is outside the study; the nearest tested decade is used.",
    "dim-background": "The background is far dimmer than in the study, so faint detail may be harder to see.",
    "pattern": "The visible range of stripes runs past the tested frequencies.",
    "acuity": "The growth of label size with age extends the study to finer detail than it tested.",
}


def limits(
    display: str = DEFAULT_DISPLAY,
    distance_cm: float | None = None,
    age: float | None = None,
    *,
    background: str = "#ffffff",
    displays: str | Path | None = None,
) -> types.Limits:
    """The sizes and colours to use, as the dictionary that `perceptdocs limits --format json` prints.

    The distance defaults to the display's own, and the age of the oldest reader to 80.
    `displays` is a table of your own screens.
    """
    found = limits_for(viewing_for(display, distance_cm, age, displays), color.parse(background))
    return {**version_record(), **found}


def version_record() -> types.Versions:
    return {"schema_version": versions()["schema_version"], "rules_version": versions()["rules_version"]}


def viewing_record(viewing: Viewing) -> types.ViewingRecord:
    return {
        "display": viewing.display.id,
        "distance_cm": viewing.distance_cm,
        "age": viewing.age,
        "device_px_per_deg": viewing.device_px_per_deg,
        "css_px_per_deg": viewing.css_px_per_deg,
        "device_pixel_ratio": viewing.display.device_pixel_ratio,
    }


def limits_for(viewing: Viewing, background: Rgb = WHITE) -> types.AgeLimits:
    display, ratio = viewing.display, viewing.display.device_pixel_ratio
    floors = {name: floor.on_screen_px(viewing.device_px_per_deg) for name, floor in healey.floors().items()}
    strict = {
        name: limit.on_screen_px(viewing.device_px_per_deg) if limit else None
        for name, limit in healey.strict_limits().items()
    }
    band = shao.shared_band(viewing.age, value("detail-visible.faint_contrast"))
    grid = grid_limits(viewing, background)
    beyond = {
        "age": not shao.age_is_tested(viewing.age),
        "dim-background": is_dim(viewing, background),
        "pattern": band is not None and not all(map(shao.frequency_is_tested, band)),
        "acuity": shao.acuity_factor(viewing.age) > 1,
    }
    return {
        "viewing": viewing_record(viewing),
        "background": color.to_hex(background),
        "ink": color.to_hex(color.ink_for(background)),
        "min_mark_css_px": {name: px / ratio for name, px in floors.items()},
        "strict_mark_css_px": {name: px and px / ratio for name, px in strict.items()},
        "marks_that_fit": {
            name: healey.marks_that_fit(display.width_px, display.height_px, px) for name, px in floors.items()
        },
        "pattern": _pattern(viewing, band),
        "line": _line(viewing, background, grid["width_css_px"]),
        "grid": grid,
        "text": text_limits(viewing, background),
        "heatmap": _heatmap(ratio, floors["orientation"], strict["orientation"]),
        "extrapolated": [key for key, applies in beyond.items() if applies],
    }


def is_dim(viewing: Viewing, background: Rgb) -> bool:
    return viewing.cd_m2(background) < value("detail-visible.dim_background_cd_m2")


def _pattern(viewing: Viewing, band: tuple[float, float] | None) -> types.PatternLimits:
    low, high = (value(f"detail-visible.{end}_pattern_cpd") for end in ("coarsest", "finest"))
    between = [low, high, *(f for f in shao.measured().frequencies_cpd if low < f < high)]
    threshold = 1 / float(shao.worst_sensitivity(viewing.age, between).min())
    finest_drawable = 2 / viewing.display.device_pixel_ratio
    return {
        "min_contrast": threshold,
        "safe_contrast": threshold * value("detail-visible.margin"),
        "finest_period_css_px": max(viewing.css_px_per_deg / band[1], finest_drawable) if band else None,
        "coarsest_period_css_px": viewing.css_px_per_deg / band[0] if band else None,
    }


def _alpha_for_luminance(target: float, background: Rgb) -> float | None:
    """The alpha of the ink that takes the background to a relative luminance, if any does."""
    if not 0 <= target <= 1:
        return None
    start, low, high = color.luminance(background), 0.0, 1.0
    for _ in range(36):
        middle = (low + high) / 2
        short = abs(color.luminance(stone.opaque_color(middle, background)) - start) < abs(target - start)
        low, high = (middle, high) if short else (low, middle)
    return high


def _alpha_for_cd_m2(viewing: Viewing, target_cd_m2: float, background: Rgb) -> float | None:
    black, white = (light.luminance_cd_m2(viewing.display, end) for end in (0.0, 1.0))
    return _alpha_for_luminance((target_cd_m2 - black) / (white - black), background)


def alpha_for_multiple(viewing: Viewing, multiple: float, width_css_px: float, background: Rgb) -> float | None:
    target = bands.faintest_cd_m2(
        multiple,
        width_css_px / viewing.css_px_per_deg,
        viewing.cd_m2(background),
        bands.band_sensitivities(viewing.age),
        darker=color.ink_for(background) == BLACK,
    )
    return _alpha_for_cd_m2(viewing, target, background)


def _toward_ink(ratio: float, background: Rgb) -> float:
    return 1 / ratio if color.ink_for(background) == BLACK else ratio


def alpha_for_wcag(ratio: float, background: Rgb) -> float:
    target = (color.luminance(background) + color.WCAG_FLARE) * _toward_ink(ratio, background) - color.WCAG_FLARE
    return _alpha_for_luminance(target, background) or 1.0


def whole_percent(alpha: float) -> float:
    """Rounded up, far enough that eight-bit colour cannot take it below the limit again."""
    return min(1.0, math.ceil((alpha + 1 / 255) * 100) / 100)


def _line(viewing: Viewing, background: Rgb, grid_width_css_px: float) -> types.LineLimits:
    mid_tone = stone.opaque_color(alpha_for_wcag(value("grid-strength.wcag_graphics_ratio"), background), background)
    narrowest = viewing.narrowest_css_px(mid_tone, background)
    return {
        "thin_css_px": grid_width_css_px,
        "vanishing_alpha": alpha_for_multiple(viewing, 1, grid_width_css_px, background),
        "min_alpha": alpha_for_multiple(viewing, value("detail-visible.margin"), grid_width_css_px, background),
        "min_width_css_px": narrowest,
        "width_css_px": max(grid_width_css_px * value("detail-visible.line_to_grid_width"), math.ceil(narrowest or 0)),
    }


def grid_limits(viewing: Viewing, background: Rgb) -> types.GridLimits:
    """The study's line, kept at its visual angle, and made stronger only where the margin needs it."""
    width = max(1, math.floor(value("grid-strength.line_width_arcmin") / 60 * viewing.css_px_per_deg + 0.5))
    needed = alpha_for_multiple(viewing, value("detail-visible.margin"), width, background)
    alpha = min(max(value("grid-strength.safe_alpha"), whole_percent(needed or 1)), value("grid-strength.fence_alpha"))
    opaque = color.to_hex(stone.opaque_color(alpha, background))
    return {
        "color": opaque,
        "alpha": alpha,
        "width_css_px": width,
        "threshold_multiple": viewing.multiple(width, color.parse(opaque), background),
        "wcag_ratio": color.wcag_ratio(color.parse(opaque), background),
    }


def text_limits(viewing: Viewing, background: Rgb) -> types.TextLimits:
    px_per_deg = viewing.css_px_per_deg * shao.acuity_factor(viewing.age)
    smallest = value("text-legible.letter_acuity_arcmin") / 60 * px_per_deg / value("text-legible.cap_height_em")
    drawable = value("text-legible.min_cap_device_px") / value("text-legible.cap_height_em")
    label = max(smallest * value("text-legible.size_margin"), drawable / viewing.display.device_pixel_ratio)
    on_screen = viewing.cd_m2(background) * _toward_ink(value("text-legible.min_ratio"), background)
    alpha = max(
        alpha_for_wcag(value("text-legible.wcag_text_ratio"), background),
        _alpha_for_cd_m2(viewing, on_screen, background) or 1.0,
    )
    faintest = color.to_hex(stone.opaque_color(whole_percent(alpha), background))
    fluent = value("text-legible.fluent_x_height_deg") * px_per_deg / value("text-legible.x_height_em")
    return {
        "min_font_css_px": smallest,
        "font_css_px": label,
        "comfortable_font_css_px": max(fluent, label),
        "faintest_color": faintest,
        "screen_ratio": viewing.screen_ratio(color.parse(faintest), background),
    }


def _heatmap(pixel_ratio: float, floor_px: float, strict_px: float | None) -> types.HeatmapLimits:
    levels = gfeller.clear_levels()
    cell = max(math.ceil(floor_px), gfeller.cell_px_for(levels))
    return {
        "min_cell_css_px": cell / pixel_ratio,
        "cell_css_px": max(cell, math.ceil(strict_px or 0)) / pixel_ratio,
        "drawable_angles": gfeller.drawable_angles(cell, cell),
        "levels": levels,
    }
