"""Cuts the charts out of a page, and leaves its running text, rules, tables and ornaments."""

from typing import NamedTuple

from perceptdocs.checker.model.drawing import Drawing, Group, Page, Statement, Text
from perceptdocs.checker.model.geometry import Box, grown, overlap
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.page.clusters import charts_on
from perceptdocs.checker.recognize.page.layout import MARGIN, Cluster, Layout, is_picture
from perceptdocs.checker.recognize.unit import UnitDrawing

_MOST_NOTES_EM, _MOST_LONE_NOTES_EM = 200, 1000  # of running text, in a figure by itself; more makes it a document
_ROWS = 8  # of a page: charts whose tops share one are numbered from the left
_BEHIND = Reason("It is the paper, or a backdrop of the page that reaches beyond the chart.", Layout.behind)
_BACKDROP = Group(stated=Statement("background", "background", "area", reason=_BEHIND))


class Figure(NamedTuple):
    drawing: Drawing
    reason: Reason


def figures_on(page: Page) -> list[Figure]:
    """The charts, from the top and then from the left."""
    has_text = sum(isinstance(item, Text) for item in page.whole.items) > 2
    converted = UnitDrawing(page.whole, finds_lettering=not has_text)
    layout, unit = Layout(converted, page.is_sheet), converted.unit
    notes_em = sum(line.ems for line in layout.lines)
    if not page.is_sheet and notes_em <= (_MOST_LONE_NOTES_EM if page.is_alone else _MOST_NOTES_EM):
        everything = Cluster(layout.box, [*layout.shapes], [*layout.texts])
        if not layout.pictures and (layout.has_marks(everything) or (page.is_alone and layout.is_varied())):
            return [
                Figure(page.whole, Reason("The page was cut to a figure's size, and has little prose.", figures_on))
            ]
    alone = Reason("It is a large picture that stands alone on its page.", Layout.find_pictures)
    found: list[tuple[Box, Figure]] = [(layout.items[i].box, Figure(page.pixels(i), alone)) for i in layout.pictures]
    drawn = Reason("Its shapes lie together, have labels, and hold marks or a scale of numbers.", charts_on)
    for cluster in charts_on(layout):
        box = overlap(grown(cluster.box, MARGIN * layout.side), layout.box)
        behind = dict.fromkeys(layout.behind(box), _BACKDROP)
        found.append((box, Figure(page.part(unit.box_out(box), layout.members(cluster), behind), drawn)))
    if not found and (screenshots := [i for i in layout.backdrops if is_picture(layout.items[i])]):
        reason = Reason("It is a picture that fills a page with no other chart.", figures_on)
        return [Figure(page.pixels(screenshots[-1]), reason)]
    top, row = layout.box[1], (layout.box[3] - layout.box[1]) / _ROWS
    return [figure for _, figure in sorted(found, key=lambda pair: (round((pair[0][1] - top) / row), pair[0][0]))]
