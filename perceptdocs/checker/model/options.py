"""What the user asked the checker to assume."""

from dataclasses import dataclass
from pathlib import Path

from perceptdocs.checker.model.bounds import MAX_SECONDS
from perceptdocs.checker.model.source import ReadOptions
from perceptdocs.data.catalog import rule_named
from perceptdocs.errors import InputError
from perceptdocs.models.color import Rgb
from perceptdocs.rules.canvas import Canvas
from perceptdocs.rules.viewing import Viewing


@dataclass(frozen=True)
class Options:
    viewing: Viewing
    working_folder: Path
    width_css_px: float | None = None
    background: Rgb | None = None
    ignore: tuple[str, ...] = ()
    equal_weight: bool = False
    allow_remote: bool = False
    site_url: str = ""
    timeout_s: float = MAX_SECONDS
    pictures: bool = False
    """Whether results carry the pictures of the HTML report."""
    show_roles: bool = False
    """Whether results carry what each thing was taken for."""
    lists_all: bool = False
    """Whether the text report on several charts goes on to every finding of each."""
    keeps_scene: bool = False
    """Whether results carry the scene and the remedies, for a repair."""
    canvas: Canvas | None = None
    """How wide the user says that the chart is drawn. Otherwise the file says."""
    strict: bool = False
    config: str | None = None
    """The name of the configuration file that had a say."""
    pages: tuple[range, ...] = ()
    """The pages to read of each PDF, document, deck and TIFF. Empty for all."""
    is_one_of_many: bool = False
    """Whether the report is on other files too, so that its pictures must be small."""

    def __post_init__(self) -> None:
        for rule in self.ignore:
            rule_named(rule)
        if not 0 < self.timeout_s <= 86_400:
            raise InputError(f"the timeout is {self.timeout_s:g}; it must be above 0 seconds, and at most a day")

    @property
    def reading(self) -> ReadOptions:
        return ReadOptions(
            self.working_folder, self.width_css_px, self.background, self.allow_remote, self.timeout_s, self.pages
        )
