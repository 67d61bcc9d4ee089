"""The colour that each element stands on, once the backgrounds are known."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import partial

from perceptdocs.checker.model.geometry import Point, gap_to
from perceptdocs.checker.model.scene import Element, direction, over
from perceptdocs.checker.recognize.visibility.places import just_outside
from perceptdocs.checker.recognize.visibility.probing import Prober
from perceptdocs.checker.recognize.visibility.renderings import Renderings, rgbs
from perceptdocs.models.arrays import Bytes
from perceptdocs.models.color import EIGHT_BIT_STEP, Rgb

_LIKE_GROUND = 0.25  # in RGB: an area that is further from its ground shows, whatever borders on it
_CLEAR_OF_EDGE_PX = 2  # of a rendering: nearer pixels are smoothed with the edge
_LEAST_BARE_SHARE = 0.05  # of the page: if less shows through the backgrounds, that is only round corners
_BARE_STRIDE_PX = 8  # enough to tell that share


def find_grounds(prober: Prober, elements: list[Element]) -> bool:
    """Gives each element its ground, and each mark its backdrop. Returns whether the page shows through."""
    renderings = prober.renderings
    backgrounds = {element.index for element in elements if element.role == "background"}
    image, last_background = renderings.render(backgrounds), max(backgrounds, default=-1)
    # A ring's stroke was not probed. It is rendered with its own background, so its ground is just inside it.
    places = {e: prober.places.get(e) or [*just_outside(e, -_CLEAR_OF_EDGE_PX / renderings.zoom)] for e in elements}
    grounds = iter(rgbs(renderings.colors(image, [renderings.pixel(p) for own in places.values() for p in own])))
    for element in elements:
        element.ground = _commonest([next(grounds) for _ in places[element]])
        if element.kind == "line" and direction(element) and _step(element, element.ground) < EIGHT_BIT_STEP:
            element.ground = _ground_beside(element, places[element], renderings, image)
        if element.kind != "text":
            behind = prober.behind.get(element, ())
            # A grid in the colour of its background shows only where it cuts through the data.
            others = [paint for paint in behind if paint != element.ground] if element.role == "grid" else ()
            element.backdrop = _commonest(others or behind or [element.ground])
        # A tint that is drawn over a mark colours it too, so the mark does not stand out against it.
        if element in prober.beneath_tint and element.role == "data":
            element.backdrop = prober.beneath_tint[element]
            element.ground = element.backdrop if element.index < last_background else element.ground
    scenery = [element for element in elements if element.index in prober.scenery]
    _find_surroundings(
        prober,
        [element for element in scenery if element.role == "data" and _step(element, element.ground) < _LIKE_GROUND],
    )
    for gap in (element for element in prober.places if _is_unknown(element) and element.index in prober.scenery):
        for element in elements:
            if element.index > gap.index and not gap_to(places[element][0], gap.box):
                element.backdrop = None
    return bool((image[::_BARE_STRIDE_PX, ::_BARE_STRIDE_PX, 3] < 255).mean() > _LEAST_BARE_SHARE)


def _ground_beside(line: Element, places: list[Point], renderings: Renderings, image: Bytes) -> Rgb:
    """A line along a background's edge stands on two grounds, and shows by the one that is not its own colour."""
    reach = max(line.thickness / 2, 1 / renderings.zoom)
    across, down = (0, reach) if direction(line) == "level" else (reach, 0)
    sides = ([renderings.pixel((x + side * across, y + side * down)) for x, y in places] for side in (-1, 1))
    return max((_commonest(rgbs(renderings.colors(image, pixels))) for pixels in sides), key=partial(_step, line))


def _find_surroundings(prober: Prober, faint: list[Element]) -> None:
    """An area hides its own backdrop, so it is judged against what borders on it."""
    renderings = prober.renderings
    pixels = [[*map(renderings.pixel, just_outside(area, _CLEAR_OF_EDGE_PX / renderings.zoom))] for area in faint]
    if flat := [pixel for found in pixels for pixel in found]:
        image = renderings.render(renderings.near(sorted(prober.scenery), flat))
        colors = iter(rgbs(renderings.colors(image, flat)))
        for area, found in zip(faint, pixels, strict=True):
            area.backdrop = _commonest([next(colors) for _ in found])


def _commonest(paints: Sequence[Rgb]) -> Rgb:
    return paints[0] if 2 * paints.count(paints[0]) > len(paints) else Counter(paints).most_common(1)[0][0]


def _is_unknown(element: Element) -> bool:
    return bool(element.doubt) or (element.texture is not None and element.texture.kind == "missing")


def _step(element: Element, ground: Rgb) -> float:
    """How far an element's colour is from a ground, in RGB. An image is taken to differ from any."""
    return math.dist(over(element.paint, ground), ground) if element.paint else math.inf
