"""How wide a chart is drawn and how wide it is shown, and so which unit its author works in."""

from dataclasses import dataclass
from typing import Literal

from perceptdocs.data.catalog import value
from perceptdocs.data.lengths import MM_PER_INCH, MM_PER_UNIT, Length, read_length
from perceptdocs.errors import InputError
from perceptdocs.models.geometry import pixel_pitch_mm
from perceptdocs.rules.limit_types import CanvasRecord
from perceptdocs.rules.viewing import Viewing
from perceptdocs.rules.wording import down, up

CSS_PX_PER_INCH = 96
POINTS_PER_CSS_PX = 0.75
WIDTH_RANGE = (1, 100_000)
Given = str | float | None


@dataclass(frozen=True)
class Canvas:
    """The unit and the width that an author draws a chart in, and how those are scaled when it is shown."""

    unit: Literal["px", "pt"] = "px"
    units_per_css_px: float = 1.0
    """What the author sets, for one CSS px that the reader is shown."""
    width: float | None = None
    """The drawn width, in `unit`. None where nothing says."""
    about: str = ""

    @property
    def scale(self) -> float:
        """`units_per_css_px` for a tool that works in pixels, at 96 to the inch."""
        return self.units_per_css_px / (POINTS_PER_CSS_PX if self.unit == "pt" else 1)

    @property
    def shown_css_px(self) -> float | None:
        return self.width and self.width / self.units_per_css_px

    def record(self) -> CanvasRecord:
        return {"unit": self.unit, "units_per_css_px": self.units_per_css_px}

    def needed(self, css_px: float) -> str:
        """A size to reach, rounded up and in the author's unit. Thin lines need a second decimal."""
        size = css_px * self.units_per_css_px
        return f"{up(size, 2 if size < 1 else 1)} {self.unit}"

    def measured(self, css_px: float, digits: int = 1) -> str:
        return f"{down(css_px * self.units_per_css_px, digits)} {self.unit}"


def mm_per_css_px(viewing: Viewing) -> float:
    return pixel_pitch_mm(viewing.display) * viewing.display.device_pixel_ratio


def true_size(viewing: Viewing) -> Canvas:
    return Canvas("pt", Length(mm_per_css_px(viewing), "mm").to("pt"), about="a chart printed at its own size")


def shown_css_px(viewing: Viewing, width: Given) -> float | None:
    return None if width is None else _css_px(viewing, _shown(width))


def one_width(width: Given, width_css_px: float | None) -> Given:
    if width is not None and width_css_px is not None:
        raise InputError("give either width or width_css_px, not both")
    return width_css_px if width is None else width


def canvas_for(viewing: Viewing, canvas: Given = None, width: Given = None) -> Canvas:
    """Given only `canvas` or only `width`, a chart is shown as large as it is drawn. A slide fills the display."""
    shown = None if width is None else _shown(width)
    if isinstance(canvas, str) and canvas.strip().lower() == "slide":
        drawn, shown, name = Length(value("setup.slide_width_pt"), "pt"), shown or Length(100, "%"), "a slide"
    elif canvas is not None:
        drawn = _length(canvas, "the canvas", "600px, 6.4in, 120mm or slide", ("", "px", *MM_PER_UNIT))
        name = f"a chart drawn {drawn} wide"
    elif shown:
        drawn, name = shown if shown.unit in MM_PER_UNIT else Length(_css_px(viewing, shown), "px"), "a chart"
    else:
        return Canvas()
    is_physical = drawn.unit in MM_PER_UNIT
    size = _in_range(drawn.to("pt") if is_physical else drawn.number, "canvas", drawn, "pt" if is_physical else "px")
    if shown:
        css_px = _css_px(viewing, shown)
    elif is_physical:  # paper has true inches, and a browser's are 96 px
        css_px = drawn.to("mm") / (mm_per_css_px(viewing) if viewing.display.paper else MM_PER_INCH / CSS_PX_PER_INCH)
    else:
        css_px = size
    verb = "printed" if viewing.display.paper else "shown"
    how = "at its own size" if not shown else f"at {shown} of the width" if shown.unit == "%" else f"{shown} wide"
    return Canvas("pt" if is_physical else "px", size / css_px, size, f"{name}, {verb} {how}")


def _shown(width: str | float) -> Length:
    return _length(width, "the width", "400, 85mm, 3.3in, 240pt or 60%", ("", "px", "%", *MM_PER_UNIT))


def _length(given: str | float, what: str, examples: str, units: tuple[str, ...]) -> Length:
    try:
        return Length(float(given), "px")
    except ValueError:
        return read_length(str(given), what, examples, units)


def _css_px(viewing: Viewing, shown: Length) -> float:
    if shown.unit in MM_PER_UNIT:
        return _in_range(shown.to("mm") / mm_per_css_px(viewing), "width", shown, "CSS px on this display")
    share = viewing.screen_css_px[0] / 100 if shown.unit == "%" else 1
    return _in_range(shown.number * share, "width", shown, "CSS px")


def _in_range(size: float, what: str, given: Length, unit: str) -> float:
    low, high = WIDTH_RANGE
    if not low <= size <= high:
        raise InputError(f"the {what} is {given}; it must be from {low} to {high:,} {unit}")
    return size
