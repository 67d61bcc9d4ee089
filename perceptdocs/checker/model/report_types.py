"""The shape of the checker's JSON report. These types also give check.schema.json."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from perceptdocs.rules.limit_types import CanvasRecord, Reach, Versions, ViewingRecord


class Wcag(TypedDict):
    ratio: float
    required: float
    met: bool


class Finding(TypedDict):
    rule: str
    outcome: Literal["pass", "fail", "cannot-tell", "not-applicable"]
    severity: Literal["error", "warning"] | None
    """Null unless the outcome is `fail`."""
    element: str
    panel: NotRequired[str | None]
    """In a figure of several panels, those that it is in: each by its letter, its title or its place."""
    box: NotRequired[list[float] | None]
    """Left, top, right and bottom of all that it names, in CSS px as shown, from the top left corner of its chart.
    Null for a pass, and where there is no place."""
    count: int
    """How many like elements this finding stands for."""
    measured: float | None
    """The worst among them. Sizes are CSS px as shown."""
    required: float | None
    unit: str | None
    affects: str | None
    reach: NotRequired[Reach | None]
    """For the size of text, and for colours that only some colour vision confuses. Null where there are no data."""
    message: str
    fix: str | None
    """Its sizes are in the chart's own units."""
    help_url: str
    """Relative to the site's root, unless a site URL was given."""
    extrapolated: bool
    cause: NotRequired[str]
    """For a `cannot-tell`: a key for why, which keeps its meaning in later releases. New ones may be added."""
    wcag: NotRequired[Wcag]
    """For gridlines: success criterion 1.4.11, which does not affect the outcome."""


class ChartReport(TypedDict):
    path: str
    kind: NotRequired[Literal["chart", "text"]]
    """`text` is the rest of a slide or a poster, which only the rules for text judge."""
    page: NotRequired[int]
    """Of a PDF, or the slide of a deck, counted from 1."""
    cell: NotRequired[int]
    """Of a notebook, counted from 1 over cells of every kind."""
    figure: NotRequired[int]
    """Counted from 1, where a page, a cell or an HTML file holds several."""
    error: str | None
    """Why the file could not be checked. It then has no findings."""
    notes: list[str]
    """What was assumed."""
    findings: list[Finding]
    canvas: NotRequired[CanvasRecord]
    """The unit of the sizes in its messages."""
    viewing: NotRequired[ViewingRecord]
    """Its own setup, where the charts of a report do not all share one."""
    config: NotRequired[str]
    """The configuration file that it was checked with."""


class Report(Versions):
    """What `check()` returns, and `perceptdocs check --format json` prints."""

    viewing: ViewingRecord
    """That of the first chart."""
    charts: list[ChartReport]
