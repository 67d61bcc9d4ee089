"""The numbers to use for a viewing setup. static/js/perceptdocs.js mirrors this file."""

import math
from pathlib import Path

from perceptdocs.data.catalog import value, versions
from perceptdocs.data.displays import DEFAULT_DISPLAY
from perceptdocs.models import color, detection, gfeller, healey, light, shao, stone
from perceptdocs.models.color import EIGHT_BIT_STEP, WHITE, Rgb
from perceptdocs.models.color_difference import Mark
from perceptdocs.rules import ink, palette, reach
from perceptdocs.rules import limit_types as types
from perceptdocs.rules.canvas import Canvas, canvas_for
from perceptdocs.rules.series import series_for
from perceptdocs.rules.viewing import Viewing, viewing_for


def limits(
    display: str = DEFAULT_DISPLAY,
    distance_cm: float | None = None,
    age: float | None = None,
    *,
    background: str = "#ffffff",
    displays: str | Path | None = None,
    canvas: str | float | None = None,
    width: str | float | None = None,
    grayscale: bool = False,
) -> types.Limits:
    """The sizes and colours to use, as the dictionary that `perceptdocs limits --format json` prints.

    The distance defaults to the display's own, and the age of the oldest reader to 80.
    `displays` is a table of your own screens. `canvas` is how wide the chart is drawn, such as "6.4in" or "slide",
    and `width` how wide it is shown, such as "85mm" or "60%". Sizes stay CSS px; the result's `canvas` converts them.
    """
    viewing = viewing_for(display, distance_cm, age, displays, grayscale)
    return limits_record(viewing, color.parse(background), canvas_for(viewing, canvas, width))


def limits_record(viewing: Viewing, background: Rgb, canvas: Canvas) -> types.Limits:
    return {**version_record(), **limits_for(viewing, background), "canvas": canvas.record()}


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
    display, ratio, factor = viewing.display, viewing.display.device_pixel_ratio, shao.acuity_factor(viewing.age)
    floors = {name: floor.on_screen_px(viewing.device_px_per_deg, factor) for name, floor in healey.floors().items()}
    strict = {
        name: limit.on_screen_px(viewing.device_px_per_deg, factor) if limit else None
        for name, limit in healey.strict_limits().items()
    }
    pattern, band = _pattern(viewing, background)
    grid, text = _grid(viewing, background), _text(viewing, background)
    line = _line(viewing, background, grid["width_css_px"])
    marks = {name: px / ratio for name, px in floors.items()}
    points = {name: healey.disc_of_equal_area(px) for name, px in marks.items() if name != "orientation"}
    series = _series(viewing, background, _marks(viewing, line["width_css_px"], points["hue"], marks["hue"]))
    solid, margin = color.ink_for(background), value("detail-visible.margin")
    unmet = {
        "text": text["screen_ratio"] < value("text-legible.min_ratio"),
        "line": viewing.multiple(line["width_css_px"], solid, background) < margin,
        "hairline": line["min_alpha"] is None,
        "marks": viewing.multiple(min(points.values()), solid, background, "dot") < margin,
        "series": not any(series["by_color_alone"].values()),
        "grid": grid["threshold_multiple"] < margin,
        "pattern": pattern["safe_contrast"] > light.reachable_contrast(display),
        "screen": text["font_css_px"] * value("text-legible.fewest_label_rows") > min(viewing.screen_css_px),
    }
    beyond = {
        "age": not shao.age_is_tested(viewing.age),
        "dim-background": is_dim(viewing, background),
        "pattern": band is not None and not all(map(shao.frequency_is_tested, band)),
        "acuity": factor > 1,
    }
    return {
        "viewing": viewing_record(viewing),
        "background": color.to_hex(background),
        "ink": color.to_hex(solid),
        "min_mark_css_px": marks,
        "min_point_css_px": points,
        "strict_mark_css_px": {name: px and px / ratio for name, px in strict.items()},
        "marks_that_fit": {
            name: healey.marks_that_fit(display.width_px, display.height_px, px) for name, px in floors.items()
        },
        "pattern": pattern,
        "line": line,
        "grid": grid,
        "text": text,
        "reach": reach.ladder(viewing, text["font_css_px"]),
        "heatmap": _heatmap(ratio, floors["orientation"], strict["orientation"]),
        "series": series,
        "unmet": [key for key, applies in unmet.items() if applies],
        "extrapolated": [key for key, applies in beyond.items() if applies],
    }


def is_dim(viewing: Viewing, background: Rgb) -> bool:
    return viewing.cd_m2(background) < value("detail-visible.dim_background_cd_m2")


def _pattern(viewing: Viewing, background: Rgb) -> tuple[types.PatternLimits, tuple[float, float] | None]:
    """The limits for stripes, and their visible band. The table measured large gratings, so they need no pooling."""
    ground, adapted = viewing.cd_m2(background), viewing.with_glare_cd_m2(background)
    tested, faint = shao.measured().frequencies_cpd, value("detail-visible.faint_contrast")
    dimming = detection.dimming(tested, adapted)

    def with_light(contrast: float, before_cd_m2: float, after_cd_m2: float) -> float:
        """The contrast of the same stripes, once their dark parts have another luminance."""
        return contrast * before_cd_m2 / (contrast * before_cd_m2 + (1 - contrast) * after_cd_m2)

    low, high = (value(f"detail-visible.{end}_pattern_cpd") for end in ("coarsest", "finest"))
    between = [low, high, *(f for f in tested if low < f < high)]
    threshold = 1 / float(shao.worst_sensitivity(viewing.age, between, dimming).min())
    least, safe = (with_light(min(1, n * threshold), adapted, ground) for n in (1, value("detail-visible.margin")))
    band = shao.shared_band(viewing.age, with_light(faint, ground, adapted), dimming=dimming)
    finest_drawable = 2 / viewing.display.device_pixel_ratio
    band = band if band and viewing.css_px_per_deg / band[0] >= finest_drawable else None
    return {
        "min_contrast": least,
        "safe_contrast": safe,
        "finest_period_css_px": max(viewing.css_px_per_deg / band[1], finest_drawable) if band else None,
        "coarsest_period_css_px": viewing.css_px_per_deg / band[0] if band else None,
    }, band


def _line(viewing: Viewing, background: Rgb, grid_width_css_px: float) -> types.LineLimits:
    wcag_alpha = ink.alpha_for_wcag(value("grid-strength.wcag_graphics_ratio"), background)
    narrowest = viewing.narrowest_css_px(stone.opaque_color(wcag_alpha, background), background)
    visible = narrowest or viewing.narrowest_css_px(color.ink_for(background), background) or 0
    shows_color = value("color-distinct.thinnest_line_deg") * viewing.css_px_per_deg
    in_front = grid_width_css_px * value("detail-visible.line_to_grid_width")
    with_margin = ink.alpha_for_multiple(viewing, value("detail-visible.margin"), grid_width_css_px, background)
    return {
        "thin_css_px": grid_width_css_px,
        "vanishing_alpha": ink.alpha_for_multiple(viewing, 1, grid_width_css_px, background),
        "min_alpha": with_margin and max(with_margin, ink.whole_percent(value("grid-strength.usable_alpha"))),
        "min_width_css_px": narrowest,
        "width_css_px": max(in_front, math.ceil(visible), math.ceil(shows_color)),
    }


def _grid(viewing: Viewing, background: Rgb) -> types.GridLimits:
    """The study's line, kept at its visual angle. Where the margin needs more it gets stronger, and then wider."""
    safe, fence = value("grid-strength.safe_alpha"), value("grid-strength.fence_alpha")
    usual = max(1, math.floor(value("grid-strength.line_width_arcmin") / 60 * viewing.css_px_per_deg + 0.5))
    for times in range(1, int(value("grid-strength.most_widening")) + 1):
        for percent in range(round(100 * safe), 101):
            paint = color.parse(color.to_hex(stone.opaque_color(percent / 100, background)))
            # On a coloured background, white at some alpha is a smaller step than it is on grey.
            if (strength := stone.equivalent_alpha(paint, background)) > fence + EIGHT_BIT_STEP:
                break
            found: types.GridLimits = {
                "color": color.to_hex(paint),
                "alpha": percent / 100,
                "width_css_px": times * usual,
                "threshold_multiple": viewing.multiple(times * usual, paint, background),
                "wcag_ratio": color.wcag_ratio(paint, background),
            }
            if strength >= safe - EIGHT_BIT_STEP and found["threshold_multiple"] >= value("detail-visible.margin"):
                return found
    return found


def _text(viewing: Viewing, background: Rgb) -> types.TextLimits:
    smallest = young_font_deg() * (viewing.css_px_per_deg * shao.acuity_factor(viewing.age))
    label = max(smallest * value("text-legible.size_margin"), reach.drawable_font_css_px(viewing))
    faintest = ink.faintest_text(viewing, value("text-legible.wcag_text_ratio"), background)
    return {
        "min_font_css_px": smallest,
        "font_css_px": label,
        "comfortable_font_css_px": max(reach.sentence_font_deg(viewing.age) * viewing.css_px_per_deg, label),
        "faintest_color": faintest,
        "screen_ratio": viewing.screen_ratio(color.parse(faintest), background),
    }


def advised_marks(viewing: Viewing, limits: types.AgeLimits) -> list[Mark]:
    """A line, a point and a bar at the sizes that we advise."""
    point, bar = limits["min_point_css_px"]["hue"], limits["min_mark_css_px"]["hue"]
    return _marks(viewing, limits["line"]["width_css_px"], point, bar)


def _marks(viewing: Viewing, *widths_css_px: float) -> list[Mark]:
    """A line, a point and a bar of these widths. The bar has the shape of Healey and Sawant's."""
    line, point, bar = (width / viewing.css_px_per_deg for width in widths_css_px)
    return [Mark("line", line), Mark("point", point), Mark("bar", bar, bar * value("mark-size.bar_aspect"))]


def _series(viewing: Viewing, background: Rgb, marks: list[Mark]) -> types.SeriesLimits:
    colors, counts = series_for(viewing, background, marks)
    return {
        "colors": colors or [color.to_hex(color.ink_for(background))],
        "by_color_alone": {mark.kind: count for mark, count in zip(marks, counts, strict=True)},
        "safe_difference": palette.margin(viewing.age),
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


def young_font_deg() -> float:
    """The smallest font whose capitals a young adult can name."""
    return value("text-legible.letter_acuity_arcmin") / 60 / value("text-legible.cap_height_em")
