"""What would mend a finding, in words that no format owns.

Sizes are the drawing's px: CSS px at the size that the file gives itself, however large it is shown. Colours are hex.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace

from perceptdocs.checker.model.drawing import Origin, Role
from perceptdocs.checker.model.label_set import Axis
from perceptdocs.checker.model.scene import Element


@dataclass(frozen=True)
class Target:
    """What a remedy applies to. A format uses the parts that it can find again."""

    roles: frozenset[Role] = frozenset()
    mark_names: tuple[str, ...] = ()
    """The format's own names for the data marks among them."""
    origins: tuple[Origin, ...] = ()
    """Where the file draws the elements that the format states nothing of."""
    axis: Axis | None = None
    """The axis that they lie along, if that matters."""

    @property
    def has_data(self) -> bool:
        return "data" in self.roles


def target_of(elements: Sequence[Element], axis: Axis | None = None) -> Target:
    names = {(e.stated or e.layer).mark_name for e in elements if e.layer.role == "data"} - {""}
    origins = dict.fromkeys(element.origin for element in elements if not element.stated)
    return Target(frozenset(element.layer.role for element in elements), tuple(sorted(names)), tuple(origins), axis)


@dataclass(frozen=True)
class Remedy:
    """A check gives the amounts, and `aimed` adds the target from the verdict's elements."""

    _: KW_ONLY
    target: Target = Target()


@dataclass(frozen=True)
class EnlargeText(Remedy):
    font_size_px: float


@dataclass(frozen=True)
class RecolorText(Remedy):
    color: str


@dataclass(frozen=True)
class SpreadLabels(Remedy):
    """Part labels that collide, or bring back those that were hidden for want of room."""


@dataclass(frozen=True)
class UncutLabels(Remedy):
    """Show all of the labels that an edge or a clip cuts."""


@dataclass(frozen=True)
class UnshortenLabels(Remedy):
    """Write out the labels that end in an ellipsis."""


@dataclass(frozen=True)
class ClearAxes(Remedy):
    """Move the axes' labels out from under marks that reach beyond the plot."""


@dataclass(frozen=True)
class EnlargePlot(Remedy):
    added_width_px: int
    added_height_px: int


@dataclass(frozen=True)
class EnlargePoints(Remedy):
    diameter_px: float


@dataclass(frozen=True)
class EnlargeKeys(Remedy):
    diameter_px: float


@dataclass(frozen=True)
class RestyleGrid(Remedy):
    color: str
    width_px: float


@dataclass(frozen=True)
class StrengthenMarks(Remedy):
    """Make marks solid and this wide. The colour is for marks that are still too faint then."""

    width_px: float
    color: str


@dataclass(frozen=True)
class RaiseOpacity(Remedy):
    alpha: float


@dataclass(frozen=True)
class MoveLegend(Remedy):
    """Put a legend that lies on the data beside the plot."""


@dataclass(frozen=True)
class BringForward(Remedy):
    """Draw a buried series on top. Where that cannot be done, or buries the other, make what covers it translucent."""

    name: str
    """Its label in the legend, if it has one."""
    cover: Target


@dataclass(frozen=True)
class ThinPoints(Remedy):
    """Let a pile of points show its density."""

    alpha: float
    diameter_share: float


@dataclass(frozen=True)
class RecolorSeries(Remedy):
    colors: tuple[str, ...]
    """In the order to use them. There may be more than the chart has series."""


@dataclass(frozen=True)
class RecolorAndVarySeries(Remedy):
    """Give each series its own dash or shape as well, where colour alone cannot carry so many."""

    colors: tuple[str, ...]
    line_width_px: float
    """Dashes are in proportion to this."""


@dataclass(frozen=True)
class RecolorScale(Remedy):
    """Replace the colours of an ordered scale."""

    colors: tuple[str, ...]
    """From the lowest value to the highest: one for each class, or else evenly spaced stops."""
    is_stepped: bool
    palette: str
    """The key in `palettes.toml` of the ramp that they come from, for a format that has it built in; or empty."""
    is_reversed: bool


def aimed(remedy: Remedy, elements: Sequence[Element]) -> list[Remedy]:
    """The text of axes and legends can often be mended where text among the data cannot, so each has its own."""
    groups = [elements]
    if isinstance(remedy, EnlargeText | RecolorText):
        groups = [[e for e in elements if (e.layer.role == "data") == is_data] for is_data in (False, True)]
    return [replace(remedy, target=target_of(group, remedy.target.axis)) for group in groups if group]
