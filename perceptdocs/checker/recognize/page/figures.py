"""Cuts a page into its figures, and the text of a slide. A paper's running text, tables and ornaments are left."""

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import combinations
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.drawing import Drawing, Group, Page, Statement, Text
from perceptdocs.checker.model.geometry import Box, around, box_area, grown, holds, overlap
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.page.captions import by_caption
from perceptdocs.checker.recognize.page.clusters import Cluster, charts_on, members
from perceptdocs.checker.recognize.page.layout import MARGIN, Layout, are_touching, is_picture
from perceptdocs.checker.recognize.page.slide_text import margins_of, text_groups, title_of
from perceptdocs.checker.recognize.unit import TOUCH_PX, UnitDrawing

_MOST_NOTES_EM, _MOST_LONE_NOTES_EM = 200, 1000  # of running text, in a figure by itself; more makes it a document
_MOST_LINES_ON_SCREENSHOT = 2  # a picture that fills a slide with more text on it is a template
_ROWS = 8  # of a page: charts whose tops share one are numbered from the left
_PICTURE_BAND = 0.14  # of the page's height: a picture that lies wholly so near the top or the bottom may be a logo


class Piece(NamedTuple):
    drawing: Drawing
    box: Box
    """Where it is on the page."""
    reason: Reason
    may_be_logo: bool = False
    may_be_ornament: bool = False
    """Whether it lies where logos, templates and ornaments do, and so is a chart only if it has labels."""


class Cut(NamedTuple):
    figures: list[list[Piece]]
    """The drawn charts and the pictures, from the top and then from the left. The parts of one figure are together."""
    text: Piece | None = None
    """The rest of a slide or a poster."""
    is_whole: bool = False
    """Whether the file is one figure, and not a page that has figures on it."""


def cut_up(page: Page) -> Cut:
    has_text = sum(isinstance(item, Text) for item in page.whole.items) > 2
    converted = UnitDrawing(page.whole, finds_lettering=not has_text)
    layout, whole = Layout(converted, page.is_sheet), (0, 0, page.whole.width, page.whole.height)
    notes_em = sum(line.ems for line in layout.lines)
    is_bare = not page.is_sheet and notes_em <= (_MOST_LONE_NOTES_EM if page.is_alone else _MOST_NOTES_EM)
    figure = Piece(page.whole, whole, Reason("The page was cut to a figure's size, and has little prose.", cut_up))
    is_drawn = is_bare and not page.is_shown_whole and not layout.pictures and layout.has_artwork(page.is_alone)
    if is_drawn and not _are_tiles(layout, layout.cards):
        return Cut([[figure]], is_whole=True)
    title = title_of(layout) if page.is_shown_whole else set()
    margins = margins_of(layout, title, page.other_pages) if page.is_shown_whole else set()
    charts = charts_on(layout, margins, title)
    inside = {chart: members(layout, chart, margins | title) for chart in charts}
    taken = set[int]().union(*inside.values())
    pictures = [index for index in layout.pictures if index not in taken]
    is_dashboard = _are_tiles(layout, {chart.card for chart in charts if chart.card is not None})
    if is_bare and (charts or is_drawn) and not pictures and not is_dashboard:
        return Cut([[figure]], is_whole=True)
    cutter = _Cutter(page, layout, converted)
    if (
        not (charts or pictures)
        and len({round(text.box[3]) for text in layout.texts.values()}) <= _MOST_LINES_ON_SCREENSHOT
    ):
        pictures = sorted(index for index in layout.backdrops if is_picture(layout.items[index]))[-1:]
    parts: list[Cluster | int] = [*charts, *pictures]
    boxes = [chart.box for chart in charts] + [layout.around([index]) for index in pictures]
    groups = _by_host(boxes) if page.is_shown_whole else by_caption(layout, boxes)
    top, row = layout.box[1], (layout.box[3] - layout.box[1]) / _ROWS
    groups.sort(key=lambda own: (round((min(boxes[n][1] for n in own) - top) / row), min(boxes[n][0] for n in own)))
    figures = [[*cutter.pieces([parts[n] for n in own], inside)] for own in groups]
    is_whole = page.is_alone and not page.is_sheet
    has_own_text = page.is_shown_whole and bool(pictures or not taken.issuperset(layout.texts))
    return Cut(figures, cutter.text(taken, title, margins) if has_own_text else None, is_whole)


def _by_host(boxes: Sequence[Box]) -> list[list[int]]:
    """The boxes, by their places in the list, each with those that lie within it, as a pasted key or inset does."""
    groups: dict[int, list[int]] = {}
    for place, box in enumerate(boxes):
        hosts = (n for n, other in enumerate(boxes) if holds(grown(other, TOUCH_PX), box))
        groups.setdefault(max(hosts, key=lambda n: box_area(boxes[n]), default=place), []).append(place)
    return [*groups.values()]


def _are_tiles(layout: Layout, cards: Iterable[int]) -> bool:
    """Whether several cards show against the page, and lie apart."""
    behind = [layout.items[index].fill for index in sorted(layout.backdrops) if layout.items[index].fill]
    blank = (None, behind[-1] if behind else (1, 1, 1, 1))
    shown = [
        card.box for card in (layout.items[i] for i in cards) if card.stroke not in blank or card.fill not in blank
    ]
    return any(not box_area(overlap(first, second)) for first, second in combinations(shown, 2))


class _Cutter:
    def __init__(self, page: Page, layout: Layout, converted: UnitDrawing) -> None:
        self.page, self.layout, self.unit = page, layout, converted.unit
        reason = Reason("It is the paper, or lies behind and reaches beyond what is judged.", _Cutter._behind)
        self.backdrop = Group(stated=Statement("background", "background", "area", reason=reason))

    def pieces(self, parts: list[Cluster | int], inside: dict[Cluster, list[int]]) -> Iterator[Piece]:
        """The drawn parts of a figure as one piece, as they may share a legend, and each picture by itself."""
        layout, charts = self.layout, [part for part in parts if isinstance(part, Cluster)]
        if charts:
            box = overlap(grown(around([chart.box for chart in charts]), MARGIN * layout.side), layout.box)
            own = sorted({index for chart in charts for index in inside[chart]})
            drawing = self.page.part(self.unit.box_out(box), own, self._behind(box, own[0]))
            yield Piece(drawing, self.unit.box_out(box), charts[0].reason)
        for index in (part for part in parts if isinstance(part, int)):
            box, (_, top, _, bottom) = layout.around([index]), layout.box
            may_be_logo = min(box[3] - top, bottom - box[1]) < _PICTURE_BAND * (bottom - top)
            reason = Reason("It is a picture that no drawn chart takes in.", cut_up)
            may_be_ornament = may_be_logo or index in layout.backdrops or layout.runs_off(box)
            yield Piece(self.page.pixels(index), self.unit.box_out(box), reason, may_be_logo, may_be_ornament)

    def _behind(self, box: Box, first: int) -> dict[int, Group]:
        """The paper, and the filled shapes that were drawn at this place before the chart's first item."""
        layout = self.layout
        earlier = np.flatnonzero(are_touching(layout.boxes[:first], box)).tolist()
        found = (index for index in earlier if layout.items[index].fill and not isinstance(layout.items[index], Text))
        return dict.fromkeys(found, self.backdrop)

    def text(self, taken: Set[int], title: Set[int], margins: Set[int]) -> Piece:
        """All the text that is in no chart. Whatever shape it touches is there only as its background."""
        layout, whole = self.layout, (0, 0, self.page.whole.width, self.page.whole.height)
        texts = [index for index in layout.texts if index not in taken and isinstance(layout.items[index], Text)]
        groups = text_groups(layout, texts, title, margins)
        is_met = np.zeros(len(layout.items), dtype=bool)
        for index in texts:
            is_met |= are_touching(layout.boxes, layout.texts[index].box)
        shapes = (index for index in np.flatnonzero(is_met).tolist() if not isinstance(layout.items[index], Text))
        groups |= {index: self.backdrop for index in shapes if layout.items[index].fill and index not in layout.texts}
        # Words that are drawn as outlines are left to be found again, with all their letters.
        loose = {i for i, item in enumerate(layout.items) if not isinstance(item, Text) and not item.group.stated}
        outlined = loose - layout.shapes.keys() - taken
        drawing = self.page.part(
            whole, sorted(outlined), {i: group for i, group in groups.items() if i not in outlined}
        )
        return Piece(drawing, whole, Reason("It is the text of a slide or a poster, outside its charts.", cut_up))
