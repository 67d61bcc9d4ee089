"""PNG, JPEG and WebP: pixels, and how wide they are taken to be shown."""

from PIL import Image

from perceptdocs.check.options import Options
from perceptdocs.check.readers.drawing import Drawing
from perceptdocs.data.catalog import design
from perceptdocs.data.images import open_image
from perceptdocs.rules.canvas import true_size

MAX_WORKING_PX = design("pictures")["working_px"]
_SCREEN_DPI = 96  # up to this, a resolution is only what the program always writes


def read_raster(content: bytes, options: Options, stated_css_px: float | None = None) -> Drawing:
    image = open_image(content)
    drawing = Drawing(image.width, image.height, lambda: image, shown_width=options.width_css_px or stated_css_px)
    drawing.is_lossy = content.startswith(b"\xff\xd8") or (
        content.startswith(b"RIFF") and b"VP8L" not in content[:8192]
    )
    dpi = float(image.info.get("dpi", (0, 0))[0])
    if drawing.shown_width:
        drawing.width, drawing.height = drawing.shown_width, drawing.shown_width * image.height / image.width
        if not options.width_css_px:
            drawing.notes.append(f"Assumed to be shown {drawing.width:g} CSS px wide, as the notebook says.")
    elif options.viewing.display.paper and _SCREEN_DPI + 1 < dpi < 10_000:
        drawing.unit, drawing.css_px_per_unit = "pt", dpi / 72
        drawing.shown_width = image.width / dpi * 72 / true_size(options.viewing).units_per_css_px
        drawing.notes.append(
            f"Assumed to be printed {image.width / dpi:.3g} in wide, at its own {dpi:.0f} dpi. Pass --width if not."
        )
    else:
        drawing.notes.append(
            f"Assumed to be shown {image.width} CSS px wide, one for each of its pixels. Pass --width if not: "
            f"for a screenshot at twice the scale, --width {image.width / 2:g}."
        )
    return drawing


def on_display(image: Image.Image, shown_device_px: float) -> Image.Image:
    """No sharper than the display shows it, so that a 2× export is judged as its 1× twin."""
    zoom = min(1, shown_device_px / image.width, MAX_WORKING_PX / max(image.size))
    return image.resize((max(1, round(image.width * zoom)), max(1, round(image.height * zoom))), Image.Resampling.BOX)
