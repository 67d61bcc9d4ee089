"""Pictures, which are nothing but pixels."""

from perceptdocs.checker.model.drawing import Drawing
from perceptdocs.checker.model.graphics import Picture
from perceptdocs.checker.model.sizing import Bitmap
from perceptdocs.checker.model.source import ReadOptions


def read_raster(picture: Picture, options: ReadOptions, stated_css_px: float | None = None) -> Drawing:
    height, width, _ = picture.rgba.shape
    sizing = Bitmap(picture.dpi, stated_css_px)
    return Drawing(
        width, height, lambda: picture.rgba, sizing=sizing, background=options.background, is_lossy=picture.is_lossy
    )
