"""What recognition hands on, and every rule reads. Sizes are the drawing's CSS px, until `Scene.shown`."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from operator import attrgetter
from typing import Literal, NamedTuple

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Drawing, Item, Kind, Origin, Role, Statement, Text, Texture
from perceptdocs.checker.model.geometry import Box, Point, scaled
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.reason import Reason
from perceptdocs.models import color
from perceptdocs.models.color import WHITE, Rgb, Rgba

MOST_CATEGORIES = 12  # more colours than this, with no scale to say otherwise, are a ramp
_GRAY_SPREAD = 0.08  # between a colour's channels: a bluish grey has less, and a pale series more
_STRAIGHT_SLACK_PX, _STRAIGHT_SLOPE = 0.05, 0.001  # rounding in a file tilts a level line by less
_UNSEEN_STEP = 0.012  # a paint that is nearer to its backdrop differs from it only by rounding
_MOST_QUOTED = 40  # letters: enough to find a text by
_SIZE_DIGITS = 10  # scaling there and back leaves noise beyond these


class Claim(NamedTuple):
    """A role that something may have, and the evidence for it."""

    role: Role
    reason: Reason


UNSORTED = "labels"  # a chart's texts of no known sort


class Naming(NamedTuple):
    """What a report calls a text."""

    sort: str
    """Such as "axis labels" or "body text"."""
    where: str
    """Such as "on the x axis" or "at the top left"."""


@dataclass(eq=False)
class Layer(Statement):
    """Elements that were made together, and are reported together, with what was stated or found about them."""

    elements: list["Element"] = field(default_factory=list)


_UNPLACED = Layer("", "data", "area")


@dataclass(slots=True, eq=False)
class Element:
    """One thing that a reader of the chart sees: a marker, a line, an area or a run of text."""

    item: Item
    """What draws it. Its places and sizes are in a unit of their own, so only their ratios mean anything."""
    kind: Kind
    kind_reason: Reason
    box: Box
    paint: Rgba | None
    """None for an image. For a gradient or a pattern, a typical colour of it."""
    size: float
    """The long side, or the font size."""
    thickness: float
    """A line's width, or the short side."""
    outline: Rgba | None = None
    outline_width: float = 0.0
    outline_is_under: bool = False
    """The outline of a text lies beneath its letters, as a halo does."""
    form: Hashable = None
    """The shape, dash or pattern."""
    ink_share: float = 1.0
    """How much of a dashed line or a hollow mark is drawn."""
    box_share: float = math.pi / 4
    """How much of its box a marker's shape fills."""
    angle_deg: float | None = None
    path: Sequence[Point] = ()
    """A line's points, or the border of an area that is not its box."""
    index: int = 0
    """The item's place in the drawing order."""
    hint: str = ""
    """What the names around it suggest."""
    claims: Sequence[Claim] = ()
    """Every role that there was evidence for. The first is the one that it has."""
    doubt: Doubt | None = None
    """Why it cannot be measured."""
    covered: float = 0.0
    """The share of its letters that other things or a mask hide."""
    ground: Rgb = WHITE
    """The page or background behind it."""
    backdrop: Rgb | None = None
    """The ground, with any data drawn on it. None where that is unknown."""
    layer: Layer = _UNPLACED
    panel: Panel | None = None
    """None in a figure of one plot, and for what the panels share."""
    may_widen: float = 1.0
    """How many times wider and paler a traced ruling may be. It is taken for one CSS px as shown, if it can be."""
    naming: Naming | None = None
    """Set for each text that a report may speak of."""

    @property
    def name(self) -> str:
        """What a finding calls it and its like."""
        return self.naming.sort if self.naming else self.layer.name

    @property
    def role(self) -> Role:
        return self.claims[0].role

    @property
    def reason(self) -> Reason:
        return self.claims[0].reason

    @property
    def origin(self) -> Origin:
        return self.item.origin

    @property
    def stated(self) -> Statement | None:
        return self.item.group.stated

    @property
    def lettering(self) -> Text | None:
        """The item of a text, unless the text was found in pixels."""
        return self.item if isinstance(self.item, Text) else None

    @property
    def texture(self) -> Texture | None:
        paint = self.item.stroke if self.kind == "line" and self.item.stroke else self.item.fill
        return paint if isinstance(paint, Texture) else None

    @property
    def center(self) -> Point:
        left, top, right, bottom = self.box
        return (left + right) / 2, (top + bottom) / 2

    @property
    def is_gray(self) -> bool:
        return self.paint is not None and is_gray(self.paint)

    @property
    def ink_step(self) -> float | None:
        """How far its paint is from its backdrop, in the channel that differs most. None if it has an outline."""
        if not (self.paint and self.backdrop) or self.outline:
            return None
        return max(abs(ink - own) for ink, own in zip(over(self.paint, self.backdrop), self.backdrop, strict=True))

    @property
    def is_invisible(self) -> bool:
        return (step := self.ink_step) is not None and step < _UNSEEN_STEP

    @property
    def is_stroke(self) -> bool:
        """Whether it is a line, or a marker that is only a short one, as the key of a line may be."""
        return self.kind == "line" or str(self.form).startswith("flat")

    @property
    def blank_edge(self) -> float:
        """How much of a marker's width is an outline in the ground's colour."""
        return 2 * self.outline_width if self.outline and self.outline[:3] == self.ground else 0

    @property
    def equal_disc(self) -> float:
        """The diameter of the disc with as much ink as this marker."""
        box = max(self.size - self.blank_edge, 0) * max(self.thickness - self.blank_edge, 0)
        return math.sqrt(box * self.ink_share * self.box_share * 4 / math.pi)

    @property
    def style(self) -> Hashable:
        return self.paint, round(self.thickness, 2), self.form

    @property
    def text(self) -> str:
        return self.lettering.label or self.lettering.words if self.lettering else ""

    @property
    def quoted(self) -> str:
        """A text's words, or else its place in the chart."""
        if not (words := self.text.strip()):
            return f"one {self.naming.where}" if self.naming else "one whose words are unknown"
        return quoted(words)

    def transform(self, factor: float, origin: Point = (0, 0)) -> None:
        """Scales it, and then puts what was (0, 0) at the origin."""
        (x, y), (left, top, right, bottom) = origin, self.box
        self.box = (left * factor + x, top * factor + y, right * factor + x, bottom * factor + y)
        self.path = [(u * factor + x, v * factor + y) for u, v in self.path] if self.path else ()
        self.size = round(self.size * factor, _SIZE_DIGITS)
        self.thickness = round(self.thickness * factor, _SIZE_DIGITS)
        self.outline_width = self.outline_width and round(self.outline_width * factor, _SIZE_DIGITS)


_ELEMENT_FIELDS = attrgetter(*(part.name for part in fields(Element)))


@dataclass(eq=False)
class DrawnSeries:
    """Marks of one colour and kind in one plot, even those that do not show."""

    marks: list[Element]
    color: Rgb | None
    """None for marks whose colours stand for values."""
    name: str | None
    """None if no legend has its colour, and empty if the legend's words for it are unknown."""
    plot: Hashable = None


class Overlap(NamedTuple):
    """A series, and something that hides a share of it."""

    series: DrawnSeries
    share: float
    cover: DrawnSeries | Literal["legend", "label"]
    words: str = ""
    """The first words of a legend or a label, by which it is told from others."""
    is_faded: bool = False
    """Whether the marks still show, faintly or between the words."""


@dataclass
class Scene:
    """One chart, or the text of a slide. It says nothing of any display or reader, so it can be judged for several."""

    drawing: Drawing
    """What it was recognised in, for its picture and for what the file says of itself."""
    width: float
    height: float
    reason: Reason | None = None
    """Why it is taken for its kind, if it was found on a page."""
    kind: Literal["chart", "text"] = "chart"
    """Only the rules for text judge a scene of text."""
    panels: list[Panel] = field(default_factory=list)
    """In reading order. Empty for a figure of one plot."""
    layers: list[Layer] = field(default_factory=list)
    left_out: list[Element] = field(default_factory=list)
    """What is in no layer, and is not judged: halos, hidden things, and elements with a doubt."""
    keys: list[Element] = field(default_factory=list)
    """The swatches that show a legend's colours."""
    strays: list[Element] = field(default_factory=list)
    """Labels that lie just off the page."""
    overlaps: list[Overlap] = field(default_factory=list)
    is_traced: bool = False
    """Whether pixels are all that there is, so that sizes and colours are estimates."""
    at_best: "Scene | None" = None
    """A traced scene's twin, with each estimate as favourable as it could be."""
    page_shows: bool = False
    unknown: dict[str, Doubt] = field(default_factory=dict)
    """Rules that cannot pass on what was read."""

    def add(self, element: Element, layer: Layer) -> None:
        if not layer.elements:
            self.layers.append(layer)
        element.layer = layer
        layer.elements.append(element)

    def elements(self) -> Iterator[Element]:
        """Every element, with those that are left out."""
        yield from (element for layer in self.layers for element in layer.elements)
        yield from self.left_out

    def data(self, *kinds: Kind) -> list[Layer]:
        return [layer for layer in self.layers if layer.role == "data" and layer.kind in kinds]

    def texts(self) -> list[Element]:
        return [element for layer in self.layers if layer.kind == "text" for element in layer.elements]

    def shown(self, zoom: float, device_px: float) -> "Scene":
        """The scene in CSS px as shown, on a display with pixels so many CSS px wide. This one is left as it is."""
        if zoom == 1 and not any(element.item.is_hairline or element.may_widen > 1 for element in self.elements()):
            return self
        copies = {element: _shown(element, zoom, device_px) for element in self.elements()}
        scene = replace(self, width=self.width * zoom, height=self.height * zoom, layers=[])
        scene.at_best = self.at_best and self.at_best.shown(zoom, device_px)
        scene.left_out, scene.keys, scene.strays = (
            [copies[element] for element in elements] for elements in (self.left_out, self.keys, self.strays)
        )
        scene.overlaps = [
            overlap._replace(series=replace(overlap.series, marks=[copies[mark] for mark in overlap.series.marks]))
            for overlap in self.overlaps
        ]
        for layer in self.layers:
            copy = replace(layer, elements=[], view=layer.view and scaled(layer.view, zoom))
            for element in layer.elements:
                scene.add(copies[element], copy)
        return scene


def _shown(element: Element, zoom: float, device_px: float) -> Element:
    copy = Element(*_ELEMENT_FIELDS(element))
    copy.transform(zoom)
    if copy.paint and copy.may_widen > 1 and copy.thickness < 1:
        wider = min(copy.may_widen, 1 / copy.thickness)
        copy.thickness, copy.paint = copy.thickness * wider, (*color.blend(copy.paint, copy.ground, 1 / wider), 1.0)
    if not element.item.is_hairline:
        return copy
    if copy.kind == "line":
        copy.thickness = device_px
    elif copy.outline:
        copy.outline_width = device_px
    elif copy.kind == "point":
        copy.ink_share = ring_share(device_px, copy.thickness)
    return copy


def quoted(words: str) -> str:
    return f"“{words}”" if len(words) <= _MOST_QUOTED else f"“{words[:_MOST_QUOTED].rsplit(' ', 1)[0]} …”"


def ring_share(stroke_width: float, across: float) -> float:
    """How much of a hollow marker is ink. It stays under 1, which stands for a filled one."""
    return min(0.99, 1 - max(0.0, 1 - 2 * stroke_width / across) ** 2)


@lru_cache(maxsize=65536)
def over(paint: Rgba, below: Rgb) -> Rgb:
    return color.blend(paint, below, paint[3])


def is_gray(paint: Sequence[float]) -> bool:
    return max(paint[:3]) - min(paint[:3]) < _GRAY_SPREAD


def direction(line: Element) -> str | None:
    left, top, right, bottom = line.box
    slack = _STRAIGHT_SLACK_PX + _STRAIGHT_SLOPE * (right - left + bottom - top)
    return "level" if bottom - top < slack else "upright" if right - left < slack else None
