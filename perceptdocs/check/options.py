"""What the user asked the checker to assume."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple

from perceptdocs.check.bounds import MAX_PAGES, MAX_SECONDS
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
    canvas: Canvas | None = None
    """How wide the user says that the chart is drawn. Otherwise the file says."""
    strict: bool = False
    config: str | None = None
    """The name of the configuration file that had a say."""
    pages: tuple[range, ...] = ()
    """Of each PDF and deck. Empty for all."""

    def __post_init__(self) -> None:
        for rule in self.ignore:
            rule_named(rule)
        if not 0 < self.timeout_s <= 86_400:
            raise InputError(f"the timeout is {self.timeout_s:g}; it must be above 0 seconds, and at most a day")


def page_ranges(text: str | None) -> tuple[range, ...]:
    ranges = []
    for part in re.sub(r"\s*[-–]\s*", "-", text.strip()).split(",") if text is not None else ():
        found = re.fullmatch(r"\s*(\d{1,9})(-(\d{0,9}))?\s*", part)
        first = int(found[1]) if found else 0
        last = int(found[3] or max(first, MAX_PAGES)) if found and found[2] else first
        if not 1 <= first <= last:
            raise InputError(f"the pages are {text!r}; give numbers from 1 and rising ranges, such as 1,3-5 or 7-")
        ranges.append(range(first, last + 1))
    return tuple(ranges)


def ranges_text(numbers: Sequence[int]) -> str:
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


class Place(NamedTuple):
    """Where a chart is in its file. Numbers start at 1, and 0 stands for none."""

    kind: Literal["page", "slide", "cell"] = "page"
    number: int = 0
    figure: int = 0
    """Among several in one place."""

    def __str__(self) -> str:
        return ", ".join(f"{name} {n}" for name, n in ((self.kind, self.number), ("figure", self.figure)) if n)


@dataclass(frozen=True)
class Source:
    """Something to check: a file, a page of one, or a chart's own bytes."""

    name: str
    folder: Path
    path: Path | None = None
    content: bytes = b""
    place: Place = field(default_factory=Place)
    width_css_px: float | None = None
    """How wide the file around it shows it."""
    unreadable: str = ""
    """Set for a chart that is known to be there, but cannot be drawn: why, with a way forward."""

    def head(self) -> bytes:
        """Enough to tell the format. A file that cannot be opened, or read twice, gives nothing."""
        if self.path is None:
            return self.content[:1024]
        try:
            if not self.path.is_file():
                return b""
            with self.path.open("rb") as file:
                return file.read(1024)
        except OSError:
            return b""


@dataclass
class Parts:
    """The pages, slides or charts of a file, each to be checked by itself."""

    sources: list[Source]
    if_none: str
    """What to say if they hold no chart."""
    notes: list[str] = field(default_factory=list)
