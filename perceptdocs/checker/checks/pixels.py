"""Lost detail, for a picture in which no marks can be made out."""

import numpy as np

from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.pixels import flatten, in_shape, on_display
from perceptdocs.checker.model.verdict import Status, Verdict, cannot_tell
from perceptdocs.data.catalog import value
from perceptdocs.models.arrays import Bytes
from perceptdocs.models.preview import preview
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.wording import show

_FEWEST_PIXELS = 30  # of CSS px: less lost detail is a speck, and not a line
_TILE_PX = 12  # the squares that mark lost detail in the HTML report


def _shown_pixels(case: Case) -> Bytes:
    image = in_shape(flatten(case.scene.drawing.picture(), case.page), case.scene.width, case.scene.height)
    return on_display(image, case.scene.width * case.viewing.display.device_pixel_ratio)


def lost_detail(case: Case) -> Verdict:
    pixels, viewing = _shown_pixels(case), case.viewing
    zoom = pixels.shape[1] / case.scene.width
    seen = preview(pixels, viewing.css_px_per_deg * zoom, viewing.age, viewing.display)
    if not seen.detail.any():
        return cannot_tell(Doubt("no-detail", "The picture has no detail to judge."))
    share, allowed = float(seen.lost.sum() / seen.detail.sum()), value("detail-visible.image_lost_share")
    fails = share > allowed and seen.lost.sum() >= _FEWEST_PIXELS * zoom**2
    tiles = np.unique(np.argwhere(seen.lost) // _TILE_PX, axis=0)[:, ::-1] * _TILE_PX / zoom
    width = case.own_units(case.limits["line"]["width_css_px"])
    # Beside labels, what is lost may be a texture, a shadow or a grid, since the data was not made out.
    failure: Status = "warning" if case.scene.texts() else "error"
    return Verdict(
        failure if fails else "pass",
        f"{show(share, 'percent')} of the picture's fine detail falls below the threshold of vision.",
        measured=share,
        required=allowed,
        unit="share of detail",
        fix=UNMET["line"].message
        if "line" in case.limits["unmet"]
        else f"Give the faintest lines more contrast, and draw them {width} wide. "
        "The HTML report shows where they are.",
        name="fine detail",
        boxes=[(x, y, x + _TILE_PX / zoom, y + _TILE_PX / zoom) for x, y in tiles.tolist()],
    )
