"""What is to be read: a file or a part of one, and the little that reading needs to know besides."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple

from perceptdocs.checker.model.bounds import MAX_PAGES, MAX_SECONDS
from perceptdocs.errors import InputError
from perceptdocs.models.color import Rgb


@dataclass(frozen=True)
class ReadOptions:
    """The options that change what a file draws. The display, the distance and the readers are not among them."""

    working_folder: Path = field(default_factory=Path.cwd)
    container_css_px: float | None = None
    """The width that a responsive chart lays itself out for."""
    background: Rgb | None = None
    """The colour of the page that the chart is put on, if the user said."""
    allow_remote: bool = False
    timeout_s: float = MAX_SECONDS
    pages: tuple[range, ...] = ()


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
