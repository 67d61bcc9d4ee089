"""What the user asked the checker to assume."""

from dataclasses import dataclass
from pathlib import Path

from perceptdocs.check.bounds import MAX_SECONDS
from perceptdocs.data.catalog import rules
from perceptdocs.errors import InputError
from perceptdocs.models.color import Rgb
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

    def __post_init__(self) -> None:
        if unknown := [rule for rule in self.ignore if rule not in rules()]:
            raise InputError(f"there is no rule {unknown[0]!r} to ignore; choose from {', '.join(rules())}")
        if self.width_css_px is not None and not 1 <= self.width_css_px <= 100_000:
            raise InputError(f"the width is {self.width_css_px:g}; it must be from 1 to 100,000 CSS px")
        if not 0 < self.timeout_s <= 86_400:
            raise InputError(f"the timeout is {self.timeout_s:g}; it must be above 0 seconds, and at most a day")


@dataclass(frozen=True)
class Source:
    """A chart to check: a file, or the content of one."""

    name: str
    folder: Path
    path: Path | None = None
    content: bytes = b""
