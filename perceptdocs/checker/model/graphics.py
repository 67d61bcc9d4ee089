"""The one interface to native code, on the way from reading to the HTML report.

The command's is `run/graphics.py`. A web page can give its own, from the browser's decoders and Vega itself.
"""

from typing import NamedTuple, Protocol

from perceptdocs.data.json_types import Spec as Spec
from perceptdocs.models.arrays import Bytes


class Picture(NamedTuple):
    rgba: Bytes
    """Rows of upright, eight-bit sRGB with straight alpha."""
    dpi: float = 0.0
    is_lossy: bool = False
    """Whether the file's compression moves colours."""
    page_count: int = 1
    """How many pages its file has. The frames of an animation are not pages."""


class Graphics(Protocol):
    """Each method raises ValueError for what it cannot do. None reads a file or fetches anything."""

    def decode_picture(self, content: bytes, page: int = 1) -> Picture: ...

    def draw_svg(self, markup: str) -> Bytes:
        """Rows of RGBA, as many as the root's width and height say."""

    def compile_vega_lite(self, spec: Spec) -> Spec: ...

    def draw_vega(self, spec: Spec, format_locale: Spec | None, time_format_locale: Spec | None) -> str:
        """The SVG of a Vega spec that holds all its data."""

    def vega_theme(self, name: str) -> Spec | None:
        """The config of one of vega-embed's themes."""
