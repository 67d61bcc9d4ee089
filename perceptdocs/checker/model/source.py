"""What is to be read: a file or a part of one, and the little that reading needs to know besides."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple

from perceptdocs.checker.model.bounds import MAX_PAGES, MAX_SECONDS
from perceptdocs.data.signatures import HEAD_BYTES
from perceptdocs.errors import InputError
from perceptdocs.models.color import Rgb

Expected = Literal["chart", "likely chart", "anything"]
"""What a picture is taken for. A file that the user gave is a chart whatever it looks like, a notebook's picture is
one unless it looks like something else, and one on a page must show that it is."""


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


def chosen_pages(count: int, kind: str, ranges: Sequence[range]) -> list[int]:
    """The numbers in these ranges, or all if there is no range."""
    if beyond := [pages.start for pages in ranges if pages.start > count]:
        raise InputError(f"has no {kind} {beyond[0]}; the last is {count:,}")
    parts = [range(pages.start, min(pages.stop, count + 1)) for pages in ranges] or [range(1, count + 1)]
    if max(map(len, parts)) > MAX_PAGES or len(chosen := set[int]().union(*parts)) > MAX_PAGES:
        raise InputError(f"has {count:,} {kind}s, and the limit is {MAX_PAGES:,}. Choose some with --pages")
    return sorted(chosen)


class Place(NamedTuple):
    """Where a chart is in its file. Numbers start at 1, and 0 stands for none."""

    kind: Literal["page", "slide", "cell"] = "page"
    number: int = 0
    figure: int = 0
    """The chart's number among several in one place."""

    def __str__(self) -> str:
        return ", ".join(f"{name} {n}" for name, n in ((self.kind, self.number), ("figure", self.figure)) if n)


def places_text(places: Sequence[Place]) -> str:
    """Places of one kind in words, such as "slides 1-3, 7"."""
    numbers = sorted({place.number for place in places})
    return f"{places[0].kind}{'s' * (len(numbers) > 1)} {ranges_text(numbers)}"


@dataclass(frozen=True)
class Source:
    """Something to check: a file, a page of one, or a chart's own bytes."""

    name: str
    folder: Path
    path: Path | None = None
    content: bytes = b""
    place: Place = field(default_factory=Place)
    width_css_px: float | None = None
    """How wide a notebook shows this picture."""
    unreadable: str = ""
    """Set for a chart that is known to be there, but cannot be drawn: why, with a way forward."""
    error: str = ""
    """Set where the bytes could not be had, such as a notebook's damaged output: why."""
    is_optional: bool = False
    """The source was met on the way, and may be no chart. If it cannot be read, it is listed and fails no run."""
    is_text_document: bool = False
    """Whether this PDF was made of a word processor's file, whose pages are printed sheets at any size."""
    stand_in_fonts: frozenset[str] = frozenset()
    """The fonts that took the place of missing ones when this PDF was made of an office file."""

    def head(self) -> bytes:
        """The first bytes, which tell the format. A file that cannot be opened, or read twice, gives nothing."""
        if self.path is None:
            return self.content[:HEAD_BYTES]
        try:
            if not self.path.is_file():
                return b""
            with self.path.open("rb") as file:
                return file.read(HEAD_BYTES)
        except OSError:
            return b""


@dataclass
class Parts:
    """The pages, slides or charts of a file, each to be checked by itself."""

    sources: list[Source]
    if_none: str
    """What to say if the parts hold no chart."""
    notes: list[str] = field(default_factory=list)
