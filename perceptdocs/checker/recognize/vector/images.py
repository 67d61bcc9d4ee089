"""Images inside a drawn chart: logos, heatmaps, or something that cannot be read."""

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.geometry import Box, box_area
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.visibility.renderings import Renderings
from perceptdocs.checker.recognize.visibility.textures import cells_of
from perceptdocs.models.color import Rgb

_LARGEST_LOGO = 0.03  # of the chart's area, for all its images together
_DOUBTS = {
    "image": Doubt(
        "image-in-chart", "Part of the chart is an image that is not a heatmap. Check a PNG of the chart too."
    ),
    "missing": Doubt(
        "missing-image", "An image is linked, and not in the file. Embed it, or check a PNG of the chart too."
    ),
}


def _is_image(element: Element) -> bool:
    return element.texture is not None and element.texture.kind in _DOUBTS


def find_logos(data: list[Element], page: Box) -> Claims:
    images = list(filter(_is_image, data))
    if sum(box_area(image.box) for image in images) >= _LARGEST_LOGO * box_area(page):
        return {}
    why = "It is an image, and all the images together are as small as a logo."
    return claim((image for image in images if not image.stated), "left-out", why, find_logos)


def with_images_read(elements: list[Element], renderings: Renderings, bars: list[list[Rgb]]) -> list[Element]:
    """Each image among the data becomes the cells of a heatmap, or gets a doubt."""
    kept, cells = [], []
    for element in elements:
        if element.role == "data" and element.texture and _is_image(element):
            if element.texture.kind == "image" and (own := cells_of(renderings, element, bars)):
                cells += own
                continue
            element.doubt = _DOUBTS[element.texture.kind]
        kept.append(element)
    return kept + cells
