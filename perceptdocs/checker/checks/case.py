"""What a check is given, and how it is registered."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from perceptdocs.checker.checks.clouds import Clouds
from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.checker.showing import Showing
from perceptdocs.models import shao
from perceptdocs.models.color import WHITE, Rgb
from perceptdocs.rules import wording
from perceptdocs.rules.canvas import Canvas
from perceptdocs.rules.limit_types import AgeLimits
from perceptdocs.rules.limits import limits_for
from perceptdocs.rules.viewing import Viewing

ON_MISSING_IMAGE = Doubt(
    "missing-image", "Some of it lies on an image or a background that is not in the file. Embed that, or check a PNG."
)
limits_on = lru_cache(maxsize=256)(limits_for)


@dataclass
class Case:
    """A scene as it is shown in one setup, with that setup's limits."""

    scene: Scene
    showing: Showing
    options: Options

    @property
    def page(self) -> Rgb:
        return self.scene.drawing.page_color

    @property
    def viewing(self) -> Viewing:
        return self.options.viewing

    @cached_property
    def limits(self) -> AgeLimits:
        return limits_on(self.viewing, WHITE)

    @cached_property
    def clouds(self) -> Clouds:
        return Clouds(self.limits)

    @cached_property
    def young_limits(self) -> AgeLimits:
        """Marks were measured on young adults. Their growth with age is derived, so it only ever warns."""
        return limits_on(replace(self.viewing, age=float(shao.measured().ages[0])), WHITE)

    @cached_property
    def canvas(self) -> Canvas:
        """The unit of messages: that of the user's canvas, points for a file of a physical size, or else CSS px."""
        if (given := self.options.canvas) and given.width:
            return Canvas(given.unit, given.width * self.showing.share_of_file / self.scene.width, given.width)
        return Canvas("pt", 1 / self.showing.css_px_per_unit) if self.showing.unit == "pt" else Canvas()

    def drawn_px(self, css_px: float) -> float:
        """A size as shown, in the drawing's own px, which are those of a remedy."""
        return css_px / self.showing.zoom

    def own_units(self, css_px: float) -> str:
        """A required size, as the chart's author would type it."""
        if self.canvas != Canvas():
            return self.canvas.needed(css_px)
        return f"{wording.up(css_px / self.showing.css_px_per_unit)} {self.showing.unit}"


Check = Callable[[Case], Iterable[Verdict]]
CHECKS: dict[str, Check] = {}


def judges(rule: str) -> Callable[[Check], Check]:
    return lambda check: CHECKS.setdefault(rule, check)
