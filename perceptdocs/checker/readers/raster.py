"""Pictures, which are nothing but pixels."""

from dataclasses import replace

from perceptdocs.checker.model.drawing import Drawing
from perceptdocs.checker.model.graphics import Graphics
from perceptdocs.checker.model.sizing import Bitmap
from perceptdocs.checker.model.source import Parts, Place, ReadOptions, Source, chosen_pages


def read_raster(content: bytes, source: Source, options: ReadOptions, graphics: Graphics) -> Drawing | Parts:
    """A picture, or the pages of a TIFF that has several."""
    kind, number, _ = source.place
    picture = graphics.decode_picture(content, number if kind == "page" and number else 1)
    if picture.page_count > 1 and not number:
        pages = chosen_pages(picture.page_count, "page", options.pages)
        return Parts([replace(source, place=Place("page", page)) for page in pages], "")
    height, width, _ = picture.rgba.shape
    sizing = Bitmap(picture.dpi, source.width_css_px)
    return Drawing(
        width, height, lambda: picture.rgba, sizing=sizing, background=options.background, is_lossy=picture.is_lossy
    )
