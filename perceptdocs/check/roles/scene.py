"""What every reader produces and every rule reads. Sizes are in the chart's own units until `resize`."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Literal

from PIL import Image

from perceptdocs.models import color
from perceptdocs.models.color import WHITE, Rgb, Rgba
from perceptdocs.rules.palette import ScaleKind

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right, bottom
Kind = Literal["point", "line", "area", "text"]
Role = Literal["data", "grid", "axis", "legend", "title", "panel"]
LETTER_WIDTH_EM = 0.55  # enough to place a text's box without its font
LARGEST_MARKER_PX = 40
MOST_CATEGORIES = 12  # more colours than this, with no scale to say otherwise, are a ramp


@dataclass(eq=False)
class Scale:
    """A colour scale. Without colours, its order is unknown."""

    kind: ScaleKind
    colors: list[Rgb] = field(default_factory=list)
    repeated_by: Literal["position", "labels"] | None = None
    has_legend: bool = False
    is_stepped: bool = False
    """Its colours are classes, and not samples of a ramp."""
    middle: float | None = 0.5
    """How far along the colours the middle of its values lies. None where its breaks could put it anywhere."""
    states_middle: bool = False


@dataclass(eq=False)
class Layer:
    """Elements that were made together, and are reported together."""

    name: str
    role: Role
    kind: Kind
    scale: Scale | None = None
    channels: set[str] = field(default_factory=set)
    """What carries data, among `color`, `opacity` and `size`; and `selection` if interaction dims it."""
    source: str = ""
    """The name of the Vega mark."""
    view: Box | None = None
    """The plot that it is drawn in."""
    elements: list["Element"] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Element:
    layer: Layer
    box: Box
    paint: Rgba | None
    """None for a pattern, gradient or image."""
    size: float
    """The long side, or the font size."""
    thickness: float
    """A line's width, or the short side."""
    outline: Rgba | None = None
    outline_width: float = 0.0
    form: Hashable = None
    """The shape, dash or pattern."""
    ink_share: float = 1.0
    """How much of a dashed line or a hollow mark is drawn."""
    angle_deg: float | None = None
    path: Sequence[Point] = ()
    """A line's points, or the border of an area that is not its box."""
    text: str = ""
    ground: Rgb = WHITE
    """The page or panel behind it."""
    backdrop: Rgb | None = None
    """The same, with any data drawn on it. None where that is unknown."""

    @property
    def center(self) -> Point:
        return ((self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2)


@dataclass
class Scene:
    width: float
    height: float
    draw: Callable[[], Image.Image]
    """The picture, for the HTML report."""
    elements: list[Element] = field(default_factory=list)
    """In drawing order."""
    layers: list[Layer] = field(default_factory=list)
    pixels: Image.Image | None = None
    """Set when pixels are all that there is."""
    notes: list[str] = field(default_factory=list)
    unknown: dict[str, str] = field(default_factory=dict)
    """Rules that cannot pass on what was read, with the reason."""
    data_files: list[Path] = field(default_factory=list)
    unit: str = "px"
    css_px_per_unit: float = 1.0

    def add(self, element: Element) -> None:
        if not element.layer.elements:
            self.layers.append(element.layer)
        element.layer.elements.append(element)
        self.elements.append(element)

    def data(self, *kinds: Kind) -> list[Layer]:
        return [layer for layer in self.layers if layer.role == "data" and layer.kind in kinds]

    def resize(self, factor: float) -> None:
        """From the chart's own units to CSS pixels as shown."""
        if factor == 1:
            return
        self.width, self.height = self.width * factor, self.height * factor
        self.css_px_per_unit *= factor
        for element in self.elements:
            left, top, right, bottom = element.box
            element.box = (left * factor, top * factor, right * factor, bottom * factor)
            element.path = [(x * factor, y * factor) for x, y in element.path]
            element.size *= factor
            element.thickness *= factor
            element.outline_width *= factor


def bounds_of(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return (min(xs), min(ys), max(xs), max(ys))


def overlap(first: Box, second: Box) -> Box:
    return (max(first[0], second[0]), max(first[1], second[1]), min(first[2], second[2]), min(first[3], second[3]))


def touches(first: Box, second: Box) -> bool:
    return first[0] <= second[2] and second[0] <= first[2] and first[1] <= second[3] and second[1] <= first[3]


@lru_cache(maxsize=65536)
def over(paint: Rgba, below: Rgb) -> Rgb:
    return color.blend(paint, below, paint[3])


def dash_share(dashes: Sequence[float]) -> float:
    pattern = list(dashes) * (1 + len(dashes) % 2)
    return sum(pattern[::2]) / sum(pattern) if sum(pattern[::2]) > 0 else 1.0


def ring_share(diameter: float, stroke_width: float) -> float:
    return 1 - max(0.0, 1 - 2 * stroke_width / diameter) ** 2


def is_gray(paint: Sequence[float]) -> bool:
    return max(paint[:3]) - min(paint[:3]) < 0.08
