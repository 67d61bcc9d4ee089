"""The command's `Graphics`: Pillow and vl-convert. Each is imported when first used, as a PDF needs neither."""

import io

import numpy as np

from perceptdocs.checker.model.graphics import Picture, Spec
from perceptdocs.models.arrays import Bytes

_BLACK_PAGE = '><rect width="100%" height="100%"/>'


class NativeGraphics:
    def decode_picture(self, content: bytes, page: int = 1) -> Picture:
        from perceptdocs.data.images import decode_image

        image, dpi, is_lossy, page_count = decode_image(content, page)
        return Picture(np.asarray(image), dpi, is_lossy, page_count)

    def draw_svg(self, markup: str) -> Bytes:
        import vl_convert
        from PIL import Image

        def drawn(svg: str) -> Image.Image:
            return Image.open(io.BytesIO(vl_convert.svg_to_png(svg))).convert("RGBA")

        image = drawn(markup)
        if any((alpha := image.getchannel("A")).histogram()[1:255]):
            # vl-convert spoils translucent pixels: it caps each channel at the alpha. On black they are exact.
            on_black = drawn(markup.replace(">", _BLACK_PAGE, 1))
            on_black.putalpha(alpha)
            image = Image.frombytes("RGBa", image.size, on_black.tobytes()).convert("RGBA")
        return np.asarray(image)

    def compile_vega_lite(self, spec: Spec) -> Spec:
        import vl_convert

        return vl_convert.vegalite_to_vega(spec)

    def draw_vega(self, spec: Spec, format_locale: Spec | None, time_format_locale: Spec | None) -> str:
        import vl_convert

        return vl_convert.vega_to_svg(
            spec, allowed_base_urls=[], format_locale=format_locale, time_format_locale=time_format_locale
        )

    def vega_theme(self, name: str) -> Spec | None:
        import vl_convert

        return {str(key): theme for key, theme in vl_convert.get_themes().items()}.get(name)
