"""Gridline strength: Stone and Bartram 2008. Greys are encoded values from 0 to 1."""

from perceptdocs.models import color, light
from perceptdocs.models.color import Rgb


def _luminances(alpha: float, gamma: float, line: float, background: float) -> tuple[float, float]:
    return (alpha * line + (1 - alpha) * background) ** gamma, background**gamma


def michelson(alpha: float, gamma: float, line: float = 0.0, background: float = 1.0) -> float:
    """A gridline's Michelson contrast. For a black line, it is the same on every background."""
    return light.michelson(*_luminances(alpha, gamma, line, background))


def weber(alpha: float, gamma: float, line: float = 0.0, background: float = 1.0) -> float:
    return light.weber(*_luminances(alpha, gamma, line, background))


def alpha_at_gamma(alpha: float, from_gamma: float, to_gamma: float) -> float:
    """The alpha that gives a black line the same contrast on another display."""
    return float(1 - (1 - alpha) ** (from_gamma / to_gamma))


def lightness_difference(line: Rgb, background: Rgb) -> float:
    """The step from the background to the line, in CIELAB's L*."""
    first, second = color.lab_from_srgb([line, background])[:, 0]
    return float(abs(first - second))


def equivalent_alpha(line: Rgb, background: Rgb) -> float:
    """The alpha of black, or of white on a dark background, that makes as large a step in grey.

    So white on pale grey counts as the small step that it is, not as an alpha of 1.
    """
    line_gray, background_gray, ink = color.srgb_from_linear(
        [color.luminance(rgb) for rgb in (line, background, color.ink_for(background))]
    )
    return min(1.0, float(abs(line_gray - background_gray) / abs(ink - background_gray)))


def opaque_color(alpha: float, background: Rgb) -> Rgb:
    """Black or white at this alpha, as one solid colour. It undoes `equivalent_alpha`."""
    return color.blend(color.ink_for(background), background, alpha)
