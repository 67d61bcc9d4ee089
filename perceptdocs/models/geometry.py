"""Sizes on a flat screen, and the angles that they make at the eye."""

import math

from perceptdocs.data.displays import Display
from perceptdocs.data.lengths import MM_PER_INCH


def pixel_pitch_mm(display: Display) -> float:
    return display.diagonal_in * MM_PER_INCH / math.hypot(display.width_px, display.height_px)


def angle_deg(size_mm: float, distance_cm: float) -> float:
    """The exact visual angle of an object centred on the line of sight."""
    return math.degrees(2 * math.atan(size_mm / (20 * distance_cm)))


def size_mm(size_deg: float, distance_cm: float) -> float:
    return 20 * distance_cm * math.tan(math.radians(size_deg) / 2)


def device_px_per_deg(display: Display, distance_cm: float) -> float:
    """The density at the centre of the screen, where a pixel looks largest."""
    return 1 / angle_deg(pixel_pitch_mm(display), distance_cm)
