"""Which parts of a paper's page are one figure: those that share a caption."""

import re
from collections.abc import Sequence

from perceptdocs.checker.model.geometry import Box, around, center_of, touches
from perceptdocs.checker.recognize.page.layout import Layout
from perceptdocs.checker.recognize.page.prose import FIGURE_CAPTION, TextLine

_SUBCAPTION = re.compile(r"\(?[a-z]\)")
_FURTHEST_BELOW = 0.2  # of the page's long side: a caption, or the next part of a figure, is nearer


def by_caption(layout: Layout, parts: Sequence[Box]) -> list[list[int]]:
    """The parts, by their places in the list, in groups that are each one figure."""
    captions = [line for line in layout.lines if FIGURE_CAPTION.match(line.opening)]
    prose = [line.box for own in layout.paragraphs if not _SUBCAPTION.match(own[0].opening) for line in own]
    found: dict[int, TextLine] = {}
    for place in sorted(range(len(parts)), key=lambda place: -parts[place][3]):
        left, _, right, bottom = parts[place]
        below = [(line.box, line) for line in captions] + [(parts[other], line) for other, line in found.items()]
        below = [(box, line) for box, line in below if center_of(box)[1] > bottom and box[0] < right and left < box[2]]
        if below:
            box, line = min(below, key=lambda pair: pair[0][1])
            if box[1] - bottom < _FURTHEST_BELOW * layout.side and _is_clear((left, bottom, right, box[1]), prose):
                found[place] = line
    # A short caption does not reach under every part of a row.
    for place in (place for place in range(len(parts)) if place not in found):
        own = parts[place]
        beside = [other for other in found if parts[other][1] < center_of(own)[1] < parts[other][3]]
        beside = [other for other in beside if _is_clear(around([own, parts[other]]), prose)]
        if beside:
            found[place] = found[min(beside, key=lambda other: abs(parts[other][0] - own[0]))]
    groups: dict[object, list[int]] = {}
    for place in range(len(parts)):
        groups.setdefault(found[place].box if place in found else place, []).append(place)
    return [*groups.values()]


def _is_clear(box: Box, prose: Sequence[Box]) -> bool:
    """Whether no line of prose runs through the box."""
    return not any(touches(box, (line[0], y, line[2], y)) for line in prose for y in center_of(line)[1:])
