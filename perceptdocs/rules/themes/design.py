"""What a setup's limits mean for a whole chart, whatever the tool."""

import math
import re
from dataclasses import dataclass

from perceptdocs.data import catalog
from perceptdocs.data.catalog import value
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import Mark
from perceptdocs.notes import note
from perceptdocs.rules.canvas import CSS_PX_PER_INCH, POINTS_PER_CSS_PX, Canvas
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.limits import limits_for, version_record
from perceptdocs.rules.series import DASHES, padded
from perceptdocs.rules.viewing import Viewing
from perceptdocs.rules.wording import distance

_STYLE = catalog.design("themes")
FONTS, SLIDE_ASPECT = _STYLE["fonts"], _STYLE["slide_aspect"]
_NO_CANVAS = Canvas()


@dataclass(frozen=True)
class Design:
    """What every format says. Sizes are CSS px as shown; `px` and `pt` give them as drawn."""

    about: str
    sizes: dict[str, float]
    colors: dict[str, str]
    palette: list[str]
    cycle: list[str]
    """The palette and spare colours, since the tools' own have ten, and two series must not come to share one."""
    by_color_alone: int
    """How many lines need no dash."""
    has_grid: bool
    gray_only: bool
    plot: tuple[int, int]
    screen: tuple[float, float]
    pixel_ratio: float
    unmet: list[str]
    canvas: Canvas

    @property
    def px(self) -> dict[str, float]:
        return {name: _rounded_up(size * self.canvas.scale) for name, size in self.sizes.items()}

    @property
    def pt(self) -> dict[str, float]:
        return {name: _rounded_up(size * self.canvas.scale * POINTS_PER_CSS_PX) for name, size in self.sizes.items()}

    def inches(self, default: tuple[float, float] = (0, 0)) -> tuple[float, float]:
        """The whole figure as drawn. Without a canvas, a tool's default grows to hold the plot, if the screen can."""
        if figure := _figure_css_px(self.canvas, self.screen):
            width, height = (side * self.canvas.scale / CSS_PX_PER_INCH for side in figure)
            return round(width, 6), round(height, 6)
        margins = 5 * self.sizes["label-size"]
        width, height = (
            round(max((side + margins) / CSS_PX_PER_INCH, min(usual, room / CSS_PX_PER_INCH - 0.01)), 2)
            for side, usual, room in zip(self.plot, default, self.screen, strict=True)
        )
        return width, height

    @property
    def dpi(self) -> float:
        """The resolution that gives a pixel for each of the display's, and never fewer than the canvas has."""
        ratio = max(1, self.pixel_ratio / self.canvas.scale) if self.canvas.width else self.pixel_ratio
        return round(CSS_PX_PER_INCH * ratio, 4)

    @property
    def series(self) -> list[tuple[str, tuple[float, ...]]]:
        """Each series' colour and dash. There are always as many, even where the colours must start again."""
        dashes = [*[()] * max(1, self.by_color_alone), *DASHES][: len(DASHES) + 1]
        return [(self.palette[index % len(self.palette)], dash) for index, dash in enumerate(dashes)]


def _rounded_up(size: float) -> float:
    hundredths = math.ceil(round(100 * size, 6))
    return hundredths / 100 if hundredths % 100 else hundredths // 100


def _figure_css_px(canvas: Canvas, screen: tuple[float, float]) -> tuple[float, float] | None:
    """The figure's size as shown. A canvas gives only the width; the shape is 4:3, or as low as the screen needs."""
    if not (width := canvas.shown_css_px):
        return None
    if (canvas.width, canvas.unit) == (value("setup.slide_width_pt"), "pt"):
        return width, SLIDE_ASPECT * width
    return width, min(_STYLE["figure_aspect"] * width, screen[1] * max(1, width / screen[0]))


def design_for(viewing: Viewing, background: Rgb, canvas: Canvas = _NO_CANVAS) -> Design:
    limits, display = limits_for(viewing, background), viewing.display
    steps = _STYLE["paper_steps_per_px"] if display.paper else 1

    def stepped(css_px: float) -> float:
        return math.ceil(css_px * steps) / steps

    font = stepped(limits["text"]["font_css_px"])
    faintest, ink = color.parse(limits["text"]["faintest_color"]), color.ink_for(background)
    screen = viewing.screen_css_px
    width = max(6 * font, min(32 * font, screen[0] - 6 * font))
    has_grid, unmet = "grid" not in limits["unmet"], [UNMET[key].message for key in limits["unmet"]]
    height = min(0.6 * width, screen[1] - 10 * font)
    if figure := _figure_css_px(canvas, screen):
        width, height = max(4 * font, figure[0] - 5 * font), figure[1] - 7 * font
        rows = value("text-legible.fewest_label_rows")
        if limits["text"]["font_css_px"] * rows > min(figure) and "screen" not in limits["unmet"]:
            unmet.append(f"Labels of {canvas.needed(font)} leave no room for a chart on this canvas. Show it wider.")
    setup = f"{file_stem(display.id)} at {distance(viewing.distance_cm)}, readers up to {viewing.age:g}"
    setup += f"; {canvas.about}" * bool(canvas.about)
    line = Mark("line", limits["line"]["width_css_px"] / viewing.css_px_per_deg)
    return Design(
        about=f"perceptdocs rules {version_record()['rules_version']} for {setup}{'. ' * bool(unmet)}{' '.join(unmet)}",
        sizes={
            "label-size": font,
            "title-size": round(_STYLE["title_ratio"] * font * steps) / steps,
            "sentence-size": stepped(limits["text"]["comfortable_font_css_px"]),
            "line-width": limits["line"]["width_css_px"],
            "grid-width": limits["grid"]["width_css_px"],
            "mark-size": stepped(max(limits["min_point_css_px"].values())),
            "cell-size": math.ceil(limits["heatmap"]["cell_css_px"]),
        },
        colors={
            "background": limits["background"],
            "text": color.to_hex(color.blend(ink, faintest, _STYLE["text_ink_share"])),
            "axis": limits["text"]["faintest_color"],
            "grid": limits["grid"]["color"] if has_grid else limits["background"],
        },
        palette=limits["series"]["colors"],
        cycle=padded(limits["series"]["colors"], _STYLE["tool_colors"], viewing, background, line),
        by_color_alone=limits["series"]["by_color_alone"]["line"],
        has_grid=has_grid,
        gray_only=display.gray_only,
        plot=(round(width), round(max(4 * font, height))),
        screen=screen,
        pixel_ratio=display.device_pixel_ratio,
        unmet=unmet,
        canvas=canvas,
    )


def warn_if_unmet(design: Design) -> Design:
    for message in design.unmet:
        note(f"This theme cannot pass every rule. {message}")
    return design


def file_stem(display_id: str) -> str:
    """A display's id, made safe in a file name and in a comment."""
    return re.sub(r"[^a-z0-9]+", "-", display_id.lower()).strip("-")[:60] or "display"
