"""The pictures of the HTML report."""

import numpy as np
from PIL import Image

from perceptdocs.check.checks.verdict import Case
from perceptdocs.check.readers.raster import on_display
from perceptdocs.data.images import flatten, png
from perceptdocs.models import color, cvd
from perceptdocs.models.color import Rgb
from perceptdocs.models.preview import preview
from perceptdocs.rules.wording import distance

_LARGEST_PX, _LARGEST_OF_MANY_PX, _THUMBNAIL_PX = 1400, 1000, 400


def simulated_views(case: Case, is_one_of_many: bool, has_color_fault: bool) -> dict[str, bytes]:
    """PNGs by caption: the chart itself, as the chosen readers see it, and then with each colour-vision deficiency.

    A report on a long file must stay small enough to send, so its views have 256 colours, and the last are given
    only where they matter.
    """
    viewing, largest = case.viewing, _LARGEST_OF_MANY_PX if is_one_of_many else _LARGEST_PX
    chart = on_display(flatten(case.scene.draw(), color.to_hex(case.page)), largest)
    shown = np.asarray(on_display(chart, case.scene.width * viewing.display.device_pixel_ratio))
    seen = preview(shown, viewing.css_px_per_deg * shown.shape[1] / case.scene.width, viewing.age, viewing.display)
    views = {"The chart": np.asarray(chart), f"At {viewing.age:g}, from {distance(viewing.distance_cm)}": seen.rgb}
    kinds = cvd.DEFICIENCIES if has_color_fault or not is_one_of_many else {}
    views |= {name.capitalize(): cvd.simulate_cvd(shown, key) for key, name in kinds.items()}
    return {name: png(Image.fromarray(view).quantize() if is_one_of_many else view) for name, view in views.items()}


def thumbnail(picture: Image.Image, page: Rgb) -> bytes:
    small = flatten(picture, color.to_hex(page))
    small.thumbnail((_THUMBNAIL_PX, _THUMBNAIL_PX))
    return png(small.quantize())
