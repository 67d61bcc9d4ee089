"""PNG and JPEG: pixels, at the resolution of the display."""

from PIL import Image

from perceptdocs.check.options import Options
from perceptdocs.check.readers.drawing import Drawing
from perceptdocs.data.images import open_image

SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff")
MAX_WORKING_PX = 1984  # with its padding, this fits a transform of 2048


def read_raster(content: bytes, options: Options) -> Drawing:
    image = open_image(content)
    width = options.width_css_px or image.width
    drawing = Drawing(width, width * image.height / image.width, lambda: image)
    if not options.width_css_px:
        drawing.notes.append(
            f"Assumed to be shown {width} CSS px wide, one for each of its pixels. Pass --width if not."
        )
    return drawing


def on_display(image: Image.Image, shown_device_px: float) -> Image.Image:
    """No sharper than the display shows it, so that a 2× export is judged as its 1× twin."""
    zoom = min(1, shown_device_px / image.width, MAX_WORKING_PX / max(image.size))
    return image.resize((max(1, round(image.width * zoom)), max(1, round(image.height * zoom))), Image.Resampling.BOX)
