"""How large a chart is shown: from what its file says of its size, and from the setup."""

from typing import NamedTuple

from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.sizing import POINTS_PER_INCH, PX_PER_POINT, Bitmap, Scalable, Sheet, Sizing
from perceptdocs.rules.canvas import true_size

_SCREEN_DPI = 97  # up to this, a resolution is only what the program always writes
_WILDEST_DPI = 10_000  # from this on, a resolution is a slip
_ROOM_CM = 200  # from here on, people watch a display together
_SMALLEST_PRINTED_POSTER_PT = 1972  # a slide with a longer side is printed at its size, and not fitted to the page


class Showing(NamedTuple):
    zoom: float
    """CSS px as shown, for each px of the drawing."""
    unit: str
    """The unit that the chart's author types sizes in."""
    css_px_per_unit: float
    """As shown."""
    note: str | None = None
    """What was assumed."""
    share_of_file: float = 1.0
    """The chart's width over that of the page that it was cut from."""


def showing_of(sizing: Sizing, width: float, options: Options) -> Showing:
    """`width` is the drawing's."""
    if isinstance(sizing, Bitmap):
        return _bitmap(sizing, width / sizing.share_of_file, options)._replace(share_of_file=sizing.share_of_file)
    if isinstance(sizing, Sheet):
        zoom, note = _sheet(sizing, options)
        return Showing(zoom, "pt", zoom * PX_PER_POINT, note, width / PX_PER_POINT / sizing.width_pt)
    return _scalable(sizing, width, options)


def _scalable(sizing: Scalable, width: float, options: Options) -> Showing:
    if options.width_css_px and not sizing.fills_container:
        zoom = options.width_css_px / width
        unit = "SVG units" if sizing.unit == "px" and not sizing.is_spec else sizing.unit
        return Showing(zoom, unit, zoom * sizing.css_px_per_unit)
    note = "It has no fixed width, so it was taken at its own size. Pass --width to say how it is shown."
    return Showing(1, sizing.unit, sizing.css_px_per_unit, None if sizing.has_width else note)


def _bitmap(sizing: Bitmap, pixels: float, options: Options) -> Showing:
    if options.width_css_px:
        return Showing(options.width_css_px / pixels, "px", 1)
    if stated := sizing.stated_css_px:
        return Showing(stated / pixels, "px", 1, f"Assumed to be shown {stated:g} CSS px wide, as the notebook says.")
    if options.viewing.display.paper and _SCREEN_DPI < (dpi := sizing.dpi) < _WILDEST_DPI:
        css_px_per_point = 1 / true_size(options.viewing).units_per_css_px
        note = f"Assumed to be printed {pixels / dpi:.3g} in wide, at its own {dpi:.0f} dpi. Pass --width if not."
        return Showing(css_px_per_point * POINTS_PER_INCH / dpi, "pt", css_px_per_point, note)
    note = (
        f"Assumed to be shown {pixels:.0f} CSS px wide, one for each of its pixels. Pass --width if not: "
        f"for a screenshot at twice the scale, --width {pixels / 2:g}."
    )
    return Showing(1, "px", 1, note)


def is_read_close_up(sizing: Sizing, options: Options) -> bool:
    """Whether a page that has the shape of a slide is a document in this setup, so that its text is left alone."""
    is_unsure = isinstance(sizing, Sheet) and sizing.is_slide == "if projected"
    return is_unsure and not _is_projected(options)


def _is_projected(options: Options) -> bool:
    return options.viewing.distance_cm >= _ROOM_CM and not options.viewing.display.paper


def _sheet(sheet: Sheet, options: Options) -> tuple[float, str | None]:
    viewing, is_paper = options.viewing, options.viewing.display.paper
    width, height = sheet.width_pt * PX_PER_POINT, sheet.height_pt * PX_PER_POINT
    if options.width_css_px:
        return options.width_css_px / width, None
    is_slide = sheet.is_slide == "yes" or (sheet.is_slide == "if projected" and _is_projected(options))
    if is_slide and not (is_paper and max(sheet.width_pt, sheet.height_pt) > _SMALLEST_PRINTED_POSTER_PT):
        fitted = min(viewing.screen_css_px[0] / width, viewing.screen_css_px[1] / height)
        return fitted, "Taken for slides that fill the display. Pass --width if not."
    zoom = 1 / PX_PER_POINT / true_size(viewing).units_per_css_px if is_paper else 1
    return (
        zoom,
        f"Taken at its own size, {sheet.width_pt / POINTS_PER_INCH:.3g} in wide. Pass --width if it is scaled.",
    )
