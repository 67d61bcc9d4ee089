"""A viewing setup: one display, one distance and the oldest reader."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import DEFAULT_DISPLAY, RANGES, Display, load_displays
from perceptdocs.data.lengths import read_length
from perceptdocs.errors import InputError, unknown
from perceptdocs.models import color, geometry, light, mark_detection
from perceptdocs.models.color import Rgb
from perceptdocs.models.mark_detection import LineOrDot


@dataclass(frozen=True)
class Viewing:
    display: Display
    distance_cm: float
    age: float

    @cached_property
    def device_px_per_deg(self) -> float:
        return geometry.device_px_per_deg(self.display, self.distance_cm)

    @cached_property
    def css_px_per_deg(self) -> float:
        return self.device_px_per_deg / self.display.device_pixel_ratio

    @property
    def screen_css_px(self) -> tuple[float, float]:
        ratio = self.display.device_pixel_ratio
        return self.display.width_px / ratio, self.display.height_px / ratio

    def cd_m2(self, srgb: Rgb) -> float:
        return light.luminance_cd_m2(self.display, color.luminance(srgb))

    def screen_ratio(self, first: Rgb, second: Rgb) -> float:
        """The contrast ratio with this display's black level and room light."""
        darker, lighter = sorted((self.cd_m2(first), self.cd_m2(second)))
        return lighter / max(darker, 1e-3)

    def with_glare_cd_m2(self, background: Rgb) -> float:
        return light.with_glare_cd_m2(self.display, self.cd_m2(background))

    def multiple(
        self,
        width_css_px: float,
        mark: Rgb,
        background: Rgb,
        shape: LineOrDot = "line",
        length_css_px: float = math.inf,
    ) -> float:
        """How many times above the detection threshold a line or a dot is."""
        width_deg, adapted = width_css_px / self.css_px_per_deg, self.with_glare_cd_m2(background)
        if shape == "dot":
            gain = mark_detection.gain(shape, width_deg, self.age, adapted)
        else:
            gain = mark_detection.stroke_gain(width_deg, length_css_px / self.css_px_per_deg, self.age, adapted)
        return gain * abs(self.cd_m2(mark) - self.cd_m2(background)) / adapted

    def narrowest_css_px(
        self, mark: Rgb, background: Rgb, shape: LineOrDot = "line", length_css_px: float = math.inf
    ) -> float | None:
        """The least width that is visible with the safety margin; None if no width is."""

        def is_enough(width_css_px: float) -> bool:
            return self.multiple(width_css_px, mark, background, shape, length_css_px) >= value("detail-visible.margin")

        low, high = 0.0, value("detail-visible.pooling_length_deg") * self.css_px_per_deg
        if not is_enough(high):
            return None
        while high - low > 1e-8 * high:
            middle = (low + high) / 2
            low, high = (low, middle) if is_enough(middle) else (middle, high)
        return high


def check_age(age: float) -> float:
    youngest, oldest = value("setup.youngest_accepted_age"), value("setup.oldest_accepted_age")
    if not youngest <= age <= oldest:
        raise InputError(f"the age is {age:g}; it must be from {youngest} to {oldest} years")
    return int(age) if age == int(age) else float(age)


def display_named(name: str, known: dict[str, Display]) -> Display:
    by_name = {text.lower(): row for row in known.values() for text in (row.name, row.id)}
    if (found := known.get(name) or by_name.get(name.lower())) is None:
        raise InputError(unknown("display", name, known))
    return found


def viewing_for(
    display: str | Display = DEFAULT_DISPLAY,
    distance_cm: float | None = None,
    age: float | None = None,
    displays: str | Path | None = None,
    grayscale: bool = False,
) -> Viewing:
    if isinstance(display, str):
        display = display_named(display, load_displays(displays))
    display = replace(display, gray_only=True) if grayscale else display
    distance_cm = display.distance_cm if distance_cm is None else distance_cm
    nearest, farthest = RANGES["distance_cm"]
    if not nearest <= distance_cm <= farthest:
        raise InputError(f"the distance is {distance_cm:g} cm; it must be from {nearest} to {farthest:,} cm")
    return Viewing(display, float(distance_cm), check_age(value("setup.default_age") if age is None else age))


def parse_distance_cm(text: str) -> float:
    return read_length(text, "the distance", "60cm, 2.5m, 24in or 8ft").to("cm")
