"""How much black or white a background needs, to reach a contrast."""

import math

from perceptdocs.data.catalog import value
from perceptdocs.models import color, light, stone
from perceptdocs.models.color import BLACK, Rgb
from perceptdocs.models.mark_detection import LineOrDot
from perceptdocs.rules.viewing import Viewing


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


def _toward_ink(ratio: float, background: Rgb) -> float:
    return 1 / ratio if color.ink_for(background) == BLACK else ratio


def alpha_for_multiple(
    viewing: Viewing,
    multiple: float,
    width_css_px: float,
    background: Rgb,
    shape: LineOrDot = "line",
    length_css_px: float = math.inf,
) -> float | None:
    """The alpha that takes a mark so many times above threshold, if any does. The multiple follows the light."""
    ink, start = color.ink_for(background), viewing.cd_m2(background)
    if (solid := viewing.multiple(width_css_px, ink, background, shape, length_css_px)) < multiple:
        return None
    return _alpha_for_cd_m2(viewing, start + multiple / solid * (viewing.cd_m2(ink) - start), background)


def alpha_for_screen_ratio(viewing: Viewing, ratio: float, background: Rgb) -> float | None:
    return _alpha_for_cd_m2(viewing, viewing.cd_m2(background) * _toward_ink(ratio, background), background)


def alpha_for_wcag(ratio: float, background: Rgb) -> float:
    target = (color.luminance(background) + color.WCAG_FLARE) * _toward_ink(ratio, background) - color.WCAG_FLARE
    return _alpha_for_luminance(target, background) or 1.0


def faintest_grid_step(background: Rgb) -> float:
    """The faintest grid's step in relative luminance, once rounded to eight bits. A data line must make more."""
    grid = stone.opaque_color(value("grid-strength.usable_alpha") + color.EIGHT_BIT_STEP / 2, background)
    return abs(color.luminance(grid) - color.luminance(background)) + 1e-9


def is_as_faint_as_a_grid(paint: Rgb, background: Rgb) -> bool:
    return abs(color.luminance(paint) - color.luminance(background)) < faintest_grid_step(background)


def whole_percent(alpha: float) -> float:
    """An alpha rounded up, far enough that eight-bit colour cannot take it below the limit again."""
    return min(1.0, math.ceil((alpha + color.EIGHT_BIT_STEP) * 100) / 100)


def faintest_text(viewing: Viewing, wcag_ratio: float, background: Rgb) -> str:
    """The palest colour that has the WCAG ratio, and also our least ratio in the room's light."""
    in_room = alpha_for_screen_ratio(viewing, value("text-legible.min_ratio"), background) or 1.0
    alpha = whole_percent(max(alpha_for_wcag(wcag_ratio, background), in_room))
    return color.to_hex(stone.opaque_color(alpha, background))
