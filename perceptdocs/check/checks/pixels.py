"""What can be told from pixels alone."""

import math

import numpy as np

from perceptdocs.check.checks.verdict import Case, Verdict
from perceptdocs.check.readers.raster import on_display
from perceptdocs.data.catalog import value
from perceptdocs.data.images import flatten
from perceptdocs.models import color
from perceptdocs.models.arrays import Bytes
from perceptdocs.models.color import Rgb
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.wording import show

_FEWEST_PIXELS = 30
_SAME_HUE_COSINE = 0.992
_MOST_COLORS = 16
_TILE_PX = 12
_SAMPLE_STEP = 3
_OFF_COLOR = 0.15  # what JPEG may do to a colour


def shown_pixels(case: Case) -> Bytes:
    image = flatten(case.scene.pixels or case.scene.draw(), color.to_hex(case.page))
    return np.asarray(on_display(image, case.scene.width * case.viewing.display.device_pixel_ratio))


def lost_detail(case: Case) -> Verdict:
    from perceptdocs.models.preview import preview  # SciPy's transforms are slow to import

    pixels, viewing = shown_pixels(case), case.viewing
    zoom = pixels.shape[1] / case.scene.width
    seen = preview(pixels, viewing.css_px_per_deg * zoom, viewing.age, viewing.display)
    if not seen.detail.any():
        return Verdict("cannot-tell", "The picture has no detail to judge.")
    share, allowed = float(seen.lost.sum() / seen.detail.sum()), value("detail-visible.image_lost_share")
    fails = share > allowed and seen.lost.sum() >= _FEWEST_PIXELS * zoom**2
    tiles = np.unique(np.argwhere(seen.lost) // _TILE_PX, axis=0)[:, ::-1] * _TILE_PX / zoom
    width = case.own_units(case.limits["line"]["width_css_px"])
    return Verdict(
        "error" if fails else "pass",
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


def main_colors(pixels: Bytes) -> tuple[Rgb, list[Rgb]]:
    """The background, and the others. Smoothed edges lie between the two, so pixels are grouped by direction."""
    rgb = pixels.reshape(-1, 3)
    codes, counts = np.unique(rgb @ np.array([65536, 256, 1]), return_counts=True)
    paints = (codes[:, None] >> np.array([16, 8, 0]) & 255) / 255
    background = tuple(paints[counts.argmax()].tolist())
    steps = paints - background
    lengths = np.linalg.norm(steps, axis=1)
    strong = lengths > 0.2
    paints, counts, lengths = paints[strong], counts[strong], lengths[strong]
    directions = steps[strong] / lengths[:, None]
    fewest = max(_FEWEST_PIXELS, 0.01 * counts.sum())
    found: list[Rgb] = []
    for _ in range(3 * _MOST_COLORS):
        if counts.sum() < fewest or len(found) == _MOST_COLORS:
            break
        near = np.flatnonzero(directions @ directions[(counts * lengths**2).argmax()] > _SAME_HUE_COSINE)
        near = near[np.argsort(lengths[near])]
        if counts[near].sum() >= fewest:
            red, green, blue = paints[near[np.searchsorted(counts[near].cumsum(), 0.9 * counts[near].sum())]].tolist()
            found.append((red, green, blue))
        counts[near] = 0
    return background, found


def thickness_px(pixels: Bytes, paint: Rgb, background: Rgb) -> float:
    """How thick the strokes of one colour are: twice their area over their outline, on sample rows and columns."""
    step = np.subtract(paint, background, dtype=np.float32)
    area = crossings = 0
    for lines in (pixels[::_SAMPLE_STEP], pixels[:, ::_SAMPLE_STEP].swapaxes(0, 1)):
        offsets = lines.astype(np.float32) / 255 - np.array(background, dtype=np.float32)
        cover = offsets @ step / (step @ step)
        inside = (cover > 0.5) & (np.linalg.norm(offsets - cover[..., None] * step, axis=2) < _OFF_COLOR)
        area, crossings = area + int(inside.sum()), crossings + int(np.diff(inside).sum())
    # Rows and columns cross an outline of any direction 4/π times per unit of length, and count the area twice.
    return float(4 / math.pi * area / max(crossings, 1))
