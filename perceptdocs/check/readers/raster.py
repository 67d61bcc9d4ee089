"""PNG and JPEG: pixels, at the resolution of the display."""

from PIL import Image

from perceptdocs.check.options import Options
from perceptdocs.check.roles.scene import Scene
from perceptdocs.data.catalog import rules
from perceptdocs.data.images import open_image

SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff")
MAX_WORKING_PX = 1984  # with its padding, this fits a transform of 2048


def read_raster(content: bytes, options: Options) -> Scene:
    image = open_image(content)
    width = options.width_css_px or image.width
    scene = Scene(width, width * image.height / image.width, lambda: image)
    if not options.width_css_px:
        scene.notes.append(f"Assumed to be shown {width} CSS px wide, one for each of its pixels. Pass --width if not.")
    scene.pixels = image
    judged = ("detail-visible", "color-distinct")
    reason = "Pixels do not say what is text, a gridline or a mark. Check the SVG or the spec instead."
    scene.unknown = {rule: reason for rule in rules() if rule not in judged}
    return scene


def on_display(image: Image.Image, shown_device_px: float) -> Image.Image:
    """No sharper than the display shows it, so that a 2× export is judged as its 1× twin."""
    zoom = min(1, shown_device_px / image.width, MAX_WORKING_PX / max(image.size))
    return image.resize((max(1, round(image.width * zoom)), max(1, round(image.height * zoom))), Image.Resampling.BOX)
