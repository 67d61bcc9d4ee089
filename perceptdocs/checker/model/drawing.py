"""What a reader hands on. Places and sizes are CSS px, at the size that the file gives itself."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields
from operator import attrgetter
from pathlib import Path
from typing import Literal, NamedTuple, TypeVar

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.geometry import EVERYWHERE, Box, Outline, Point
from perceptdocs.checker.model.label_set import LabelSet
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.sizing import Scalable, Sizing
from perceptdocs.models.arrays import Bytes
from perceptdocs.models.color import WHITE, Rgb, Rgba
from perceptdocs.rules.palette import ScaleKind

Kind = Literal["point", "line", "area", "text"]
Role = Literal["data", "grid", "axis", "legend", "title", "background", "left-out"]
"""What a thing is to the chart. Nothing that is `left-out` is judged."""
Subject = Literal["text", "shapes", "everything"]


class Texture(NamedTuple):
    """A paint of more than one colour, which only the rendering shows. A `missing` one is not in the file."""

    kind: Literal["gradient", "pattern", "image", "missing"]
    name: str


Paint = Rgba | Texture | None


@dataclass(eq=False)
class Scale:
    """A colour scale. Without colours, its order is unknown."""

    kind: ScaleKind
    colors: list[Rgb] = field(default_factory=list)
    repeated_by: Literal["position", "labels"] | None = None
    has_legend: bool = False
    is_stepped: bool = False
    """Whether the colours are classes, and not samples of a ramp."""
    middle: float | None = 0.5
    """How far along the colours the middle of its values lies. None where its breaks could put it anywhere."""
    states_middle: bool = False
    plain_keys: tuple[Kind, ...] = ()
    """The kinds of mark that its legend draws all alike, or not at all. Their forms cannot be looked up."""
    ramp: list[Rgb] = field(default_factory=list)
    """Those of its categories that are the steps of one ramp, in order."""
    reason: Reason | None = None
    """Why it is taken for this kind, unless the file says."""


@dataclass(eq=False)
class Statement:
    """What the format itself says about some items."""

    name: str
    role: Role
    kind: Kind
    scale: Scale | None = None
    channels: set[str] = field(default_factory=set)
    """What carries data, among `color`, `opacity` and `size`; and `selection` if interaction dims it."""
    mark_name: str = ""
    """The format's own name for these marks, by which a repair finds them. Empty where the marks were recognised."""
    view: Box | None = None
    """The plot that it is drawn in."""
    reason: Reason | None = None
    """Set where it is not the file that says so, but the layout of a page."""


@dataclass(slots=True, eq=False)
class Group:
    """Items that the file keeps together, and the names that it gives them."""

    names: str = ""
    parent: "Group | None" = None
    stated: Statement | None = None


class Origin(NamedTuple):
    """Where an item is in its file."""

    kind: str = ""
    """Such as `<path>` in an SVG, or `text object` in a PDF."""
    number: int = 0
    """Counted from 1, in the order of the file: in an SVG among its kind, and in a PDF among the page's objects."""
    name: str = ""
    """The node's id, if it has one."""

    def __str__(self) -> str:
        return self.kind + f" no. {self.number}" * bool(self.number) + f", id “{self.name}”" * bool(self.name)


@dataclass(slots=True, eq=False)
class Item:
    """One thing that a file draws. Recognition makes one element of it, or several."""

    box: Box
    """The box around the whole item, even what is clipped away."""
    fill: Paint
    stroke: Paint
    stroke_width: float
    group: Group
    names: str = ""
    clip: Box = EVERYWHERE
    veil: float = 1.0
    """The opacity of the groups around it. Its paints include this."""
    is_masked: bool = False
    """Something other than `clip` may hide part of it."""
    doubt: Doubt | None = None
    """Why it may not look as described."""
    origin: Origin = field(default_factory=Origin)
    is_hairline: bool = False
    """Whether the stroke is one pixel of whatever shows it. Then `stroke_width` only stands in for that."""


@dataclass(slots=True, eq=False)
class Shape(Item):
    outline: Outline = ()
    offset: Point = (0, 0)
    """To add to the outline, which copies of a marker share."""
    is_copy: bool = False
    dashes: Sequence[float] = ()
    round_caps: bool = False
    turn_deg: float = 0.0


@dataclass(slots=True, eq=False)
class Text(Item):
    """A run of letters in one style, on one line."""

    words: str = ""
    size: float = 0.0
    """For a power, an index or the like, the size of its label."""
    letters: Sequence[Sequence[Point]] = ()
    """The corners around each letter's ink, clockwise from its top left. For an unknown font, they are narrow."""
    block: object = field(default_factory=object)
    """The pieces of one label share this, and may overlap."""
    stroke_is_under: bool = False
    is_bold: bool = False
    is_estimate: bool = False
    """Whether the size is estimated, as the file does not give it."""
    reason: Reason | None = None
    """Why it is taken for text, where the file draws only its outlines."""
    label_set: LabelSet | None = None
    """The axis or legend that it labels, if the format says."""
    label: str = ""
    """The words of the whole label, if this is one of several pieces."""
    script_share: float = 1.0
    """The size of its label's smallest letters, such as a power's, as a share of `size`."""
    is_sign: bool = False
    """Whether its own letters are only operators, brackets or accents, which are set to touch others."""
    stand_in_font: str = ""
    """The font that it is drawn in here, if the one that its author chose is missing."""


_FIELDS = {kind: attrgetter(*(part.name for part in fields(kind))) for kind in (Item, Shape, Text)}
_AnyItem = TypeVar("_AnyItem", bound=Item)


def copy_of(item: _AnyItem) -> _AnyItem:
    """A copy of an item. `replace` is slow, and a page may have many markers."""
    return type(item)(*_FIELDS[type(item)](item))


Patches = Mapping[int, Sequence[tuple[Box, Rgb]]]


@dataclass
class Drawing:
    width: float
    height: float
    picture: Callable[[], Bytes]
    """The whole drawing, as rows of RGBA."""
    render: Callable[[Collection[int], Patches, Box, float], Bytes] | None = None
    """The items of these indices alone, within a frame and at a zoom, as rows of RGBA. Each patch is drawn at its
    item's place in the order, under that item's masks and veil. None where pixels are all that there is."""
    items: list[Item] = field(default_factory=list)
    """In drawing order."""
    unread: list[tuple[Subject, Doubt]] = field(default_factory=list)
    """What was not understood: what it may affect, and why."""
    notes: list[str] = field(default_factory=list)
    data_files: list[Path] = field(default_factory=list)
    sizing: Sizing = field(default_factory=Scalable)
    background: Rgb | None = None
    """The colour of the page that it is put on, if the user said. Otherwise that is taken to be white."""
    surroundings: Callable[[], tuple[Bytes, Box]] | None = None
    """A small picture of the page that it was cut from, and its own place there as shares of the sides."""
    is_lossy: bool = False
    """Whether the pixels were compressed in a way that moves their colours."""
    plots: list[Box] = field(default_factory=list)
    label_sets: list[LabelSet] = field(default_factory=list)
    """The plots, and the labels of each axis and legend, where the format states them."""

    @property
    def page_color(self) -> Rgb:
        return self.background or WHITE


@dataclass
class Page:
    """A page of a PDF, which may hold one chart, several or none."""

    whole: Drawing
    part: Callable[[Box, Sequence[int], Mapping[int, Group]], Drawing]
    """A region, with the items of these indices. Items of the second lot are put in the groups given."""
    pixels: Callable[[int], Drawing]
    """The picture of this index, as sharp as it was saved."""
    is_sheet: bool
    """Whether the page has the size of a sheet of paper, a poster or a slide, and not one chosen for a figure."""
    is_alone: bool
    """Whether it is the file's only page."""
    is_shown_whole: bool
    """Whether it may be a slide or a poster, all of whose text is read from where its charts are."""
    other_pages: Callable[[], Sequence[str]]
    """The text of a few pages from all through the file, by which a footer is known."""
    dims_text: bool = False
    """Whether its maker dims the text that is to come, as Beamer does."""
