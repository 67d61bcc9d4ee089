"""Finds the colour behind each element, by painting the scene's areas in order on a small canvas."""

from collections import Counter
from itertools import groupby

from PIL import Image, ImageDraw

from perceptdocs.check.roles.scene import Element, Point, Scene
from perceptdocs.models.color import Rgb

_CANVAS_PX = 900
_UNKNOWN = (1, 254, 3)  # a colour that no chart uses
_SMALLEST_BACKDROP_PX = 12


class _Canvas:
    def __init__(self, scene: Scene, page: Rgb) -> None:
        self.zoom = min(2, _CANVAS_PX / max(scene.width, scene.height))
        self.width, self.height = (int(side * self.zoom) + 1 for side in (scene.width, scene.height))
        self.image = Image.new("RGB", (self.width, self.height), tuple(round(part * 255) for part in page))
        self.pen = ImageDraw.Draw(self.image, "RGBA")
        self.plain: Rgb | None = page

    def paint(self, element: Element) -> None:
        fill = _UNKNOWN if element.paint is None else tuple(round(part * 255) for part in element.paint)
        box = [min(max(edge * self.zoom, -1e5), 1e5) for edge in element.box]
        if len(element.path) > 2:
            self.pen.polygon([(x * self.zoom, y * self.zoom) for x, y in element.path], fill)
        elif element.layer.kind == "point" and element.form != "square":
            self.pen.ellipse(box, fill)
        else:
            self.pen.rectangle(box, fill)
        self.plain = None

    def at(self, point: Point) -> Rgb | None:
        if self.plain:
            return self.plain
        x, y = int(point[0] * self.zoom), int(point[1] * self.zoom)
        pixel = self.image.getpixel((min(max(x, 0), self.width - 1), min(max(y, 0), self.height - 1)))
        assert isinstance(pixel, tuple)
        return None if pixel == _UNKNOWN else (pixel[0] / 255, pixel[1] / 255, pixel[2] / 255)

    def behind(self, element: Element, avoid: Rgb | str | None = "nothing") -> Rgb | None:
        """For a line, the commonest colour along it, other than `avoid` if there is another."""
        if self.plain or element.layer.kind != "line":
            return self.at(element.center)
        (x0, y0), (x1, y1) = element.path[0], element.path[-1]
        samples = element.path[:: len(element.path) // 5 + 1] if len(element.path) > 2 else []
        samples = samples or [(x0 + (x1 - x0) * share, y0 + (y1 - y0) * share) for share in (0.1, 0.3, 0.5, 0.7, 0.9)]
        found = Counter(map(self.at, samples))
        return max(found, key=lambda paint: (paint != avoid, found[paint]))


def find_backdrops(scene: Scene, page: Rgb) -> bool:
    """Returns whether the page shows through anywhere that matters."""
    panels, everything = _Canvas(scene, page), _Canvas(scene, page)
    for layer, group in groupby(scene.elements, lambda element: element.layer):
        run = list(group)
        # A layer is judged before it is painted, so that its marks do not hide each other.
        for element in run:
            ground = panels.behind(element)
            element.ground = ground or page
            element.backdrop = ground and everything.behind(element, ground if layer.role == "grid" else "nothing")
        if layer.kind in ("area", "point"):
            for element in run:
                if element.ink_share == 1 and (layer.kind == "area" or element.thickness >= _SMALLEST_BACKDROP_PX):
                    everything.paint(element)
                    if layer.role == "panel":
                        panels.paint(element)
    first = scene.elements[0] if scene.elements else None
    if first is None or first.layer.role != "panel" or (first.paint and first.paint[3] < 1):
        return True
    return (first.box[2] - first.box[0]) * (first.box[3] - first.box[1]) < 0.95 * scene.width * scene.height
