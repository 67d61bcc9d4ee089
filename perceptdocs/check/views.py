"""The pictures of the HTML report."""

import numpy as np

from perceptdocs.check.checks.verdict import Case
from perceptdocs.check.readers.raster import on_display
from perceptdocs.data.images import flatten, png
from perceptdocs.models import color, cvd
from perceptdocs.models.preview import preview
from perceptdocs.rules.wording import distance

_LARGEST_PX = 1400


def simulated_views(case: Case) -> dict[str, bytes]:
    """PNGs by caption. The first is the chart itself."""
    viewing = case.viewing
    chart = on_display(flatten(case.scene.draw(), color.to_hex(case.page)), _LARGEST_PX)
    shown = np.asarray(on_display(chart, case.scene.width * viewing.display.device_pixel_ratio))
    seen = preview(shown, viewing.css_px_per_deg * shown.shape[1] / case.scene.width, viewing.age, viewing.display)
    views = {"The chart": png(chart), f"At {viewing.age:g}, from {distance(viewing.distance_cm)}": png(seen.rgb)}
    return views | {name.capitalize(): png(cvd.simulate_cvd(shown, key)) for key, name in cvd.DEFICIENCIES.items()}
