"""What checking one chart gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, NoReturn

from perceptdocs.checker.model.geometry import Point
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.remedy import Remedy
from perceptdocs.checker.model.report_types import ChartReport
from perceptdocs.checker.model.role_map import RoleMap
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.model.source import Parts, Place, Source


class Callout(NamedTuple):
    """How the HTML report points at what a finding names. Places are in cells of a grid that covers the chart."""

    path: str
    """The outline, as SVG path data."""
    number_at: Point
    grid: tuple[int, int]
    """The columns and the rows."""


class FixWording(NamedTuple):
    """What a report on several charts needs to know of a finding's fix. See `Verdict`."""

    general_fix: str
    example: str


@dataclass
class Result:
    """The public report, and what the other reports and --fix need besides. Lists follow the findings."""

    report: ChartReport
    options: Options
    place: Place = field(default_factory=Place)
    size: tuple[float, float] = (0, 0)
    data_files: list[Path] = field(default_factory=list)
    callouts: list[Callout | None] = field(default_factory=list)
    font_sizes: list[dict[str, tuple[float, float]]] = field(default_factory=list)
    """For text that is too small: the least and the largest size of each sort of it, in CSS px as shown."""
    fix_wordings: list[FixWording] = field(default_factory=list)
    role_map: RoleMap | None = None
    remedies: list[list[Remedy]] = field(default_factory=list)
    scene: Scene | None = None
    """At the file's own size, as remedies are. Both are there only with `keeps_scene`."""
    views: dict[str, bytes] = field(default_factory=dict)
    thumbnail: bytes = b""
    frame: tuple[float, float, float, float] | None = None
    """Where it is in its thumbnail, if that shows a page, as shares of the sides."""
    unjudged: str | None = None
    """Why no rule, ignored or not, could judge a chart that was read."""
    named: bool = False
    """The user gave this very file, not a folder that holds it, and no other chart in it was judged."""
    was_stopped: bool = False
    """Whether the chart's worker crashed, or passed a limit."""

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (self.report["path"], self.part)))

    @property
    def is_text(self) -> bool:
        return self.report.get("kind") == "text"

    @property
    def is_sound_text(self) -> bool:
        """Whether it is the text of a slide, all of which passes. A report need not show that."""
        outcomes = {finding["outcome"] for finding in self.report["findings"]} - {"not-applicable"}
        return self.is_text and outcomes == {"pass"}

    @property
    def part(self) -> str:
        """Which part of its file it is, such as "page 2, figure 1" or "slide 3, text"."""
        return ", ".join(filter(None, (str(self.place), "text" * self.is_text)))

    @property
    def has_verdict(self) -> bool:
        return any(finding["outcome"] in ("pass", "fail") for finding in self.report["findings"])

    @property
    def refusal(self) -> str | None:
        """Why this file makes the command exit with 2. A folder may hold logos and icons, so those do not."""
        if self.named and self.unjudged:
            return f"{self.name}: nothing could be judged. {self.unjudged}"
        return self.report["error"]


Reply = list[Result] | Parts


def portable(scene: Scene) -> Scene:
    """The same scene without the means to render it, which cannot leave a worker."""
    drawing = replace(scene.drawing, picture=_no_picture, render=None, surroundings=None, items=[])
    return replace(scene, drawing=drawing, at_best=None)


def _no_picture() -> NoReturn:
    raise LookupError("the scene in a result has no picture")


def share_setup(results: Sequence[Result]) -> bool:
    return all(result.options.viewing == results[0].options.viewing for result in results)


def blank(source: Source, options: Options) -> Result:
    report: ChartReport = {"path": source.name, "kind": "chart", "error": None, "notes": [], "findings": []}
    kind, number, figure = source.place
    if number:
        report["cell" if kind == "cell" else "page"] = number
    if figure:
        report["figure"] = figure
    return Result(report, options, source.place)


def failed(source: Source, options: Options, cause: str) -> Result:
    result = blank(source, options)
    rest = cause.removeprefix(source.name) if cause.startswith((f"{source.name}:", f"{source.name},")) else f": {cause}"
    result.report["error"] = result.name + rest
    return result


def not_judged(source: Source, options: Options, cause: str) -> Result:
    """The result for what was read, but holds nothing to apply the rules to."""
    result = blank(source, options)
    result.report["notes"].append(cause)
    result.unjudged = cause
    return result
