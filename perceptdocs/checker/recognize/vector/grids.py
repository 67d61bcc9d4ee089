"""Straight gridlines, among the lines that might be data."""

from collections import Counter, defaultdict
from collections.abc import Hashable

import numpy as np

from perceptdocs.checker.model.geometry import Box, around, box_area, gap_to, grown, holds, touches
from perceptdocs.checker.model.scene import MOST_CATEGORIES, Element, direction, over
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, LONGEST_TICK_PX, SAME_PLACE_PX, TOUCH_PX
from perceptdocs.checker.recognize.vector.axes import has_ticks, short_among
from perceptdocs.checker.recognize.vector.cells import are_tiled
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_SHORTEST_SHARE = 0.1  # of the page's side: shorter lines are whiskers or keys
_SAME_EXTENT_PX = 1.5  # the ends of a grid's lines, rounded to whole pixels, differ by less
_FEWEST_PARALLELS = 3  # two lines of one extent are a grid only if each continues a tick
_MOST_LONE_SHARE = 0.25  # of a style's lines: stems and whiskers may share a length by chance, but more stand alone
_MOST_AXES_TRIED = 20  # if so many of a set have ticks, they are the axes of parallel coordinates
_THICKEST_COLORED_PX = 2.5  # thicker coloured lines are bars, unless they are evenly spaced
_UNEVEN_PX = 2  # gridlines that were rounded to whole pixels differ by so much in their spacing
_FEWEST_LATTICE_CELLS = 6  # fewer empty rectangles are the frames of panels
_RECTANGLE_POINTS = (5, 6)  # of a closed path, whose first point may come once more
_ON_FRAME_PX = 1.1  # a gridline this near a background's edge is drawn over by its outline
_QUIET_RATIO = 2.5  # the contrast with the page up to which a grey line is meant to stay behind the data
_MOST_REFERENCES = 6  # lines in one plot; more are a grid even off the ticks, as those of a logarithmic scale are
_FEWEST_TICKS = 2  # fewer do not show where a scale's values lie
_HIGHEST_ROW_EM = 5  # a higher rectangle with a word on it is a bar, or a tile of a mosaic
_MOST_TABLES = 50  # to try; more would take long
_SAME_WIDTH_PX = 0.01  # widths that differ by less were only rounded


def find_named(lines: list[Element]) -> Claims:
    """Straight lines that are named as a grid, where their own length and slant agree."""
    straight = [line for line in lines if line.angle_deg is not None]
    named = [e for e in straight if e.hint == "grid" or (e.hint == "tick" and e.size > LARGEST_MARKER_PX)]
    spines = (line for line in straight if line.hint == "patch" and direction(line))
    slanted = (line for line in named if not (direction(line) or line.is_gray))
    short = (line for line in named if line.size <= LONGEST_TICK_PX)
    return (
        claim(named, "grid", "It is a straight line that is named as a grid, or as a tick but is long.", find_named)
        | claim(slanted, "data", "It is named as a grid, but is slanted and coloured.", find_named)
        | claim(short, "axis", "It is named as a grid, but is as short as a tick.", find_named)
        | claim(spines, "axis", "It is a level or upright line that matplotlib names as it names spines.", find_named)
    )


def find_parallels(lines: list[Element], page: Box, plots: list[Box], paper: Rgb) -> Claims:
    """Styles of line that come in sets that are parallel and of one extent, within one plot."""
    straight = [line for line in lines if direction(line) and line.hint != "patch"]
    ticks, long = short_among(straight), [line for line in straight if line.size > LARGEST_MARKER_PX]
    curves = Counter(map(_run_of, (line for line in lines if line.size > LARGEST_MARKER_PX and not direction(line))))
    styles = set()
    for style, sets in _parallel_sets(long, page, plots).items():
        first = sets[0][0]
        is_quiet = first.is_gray and color.wcag_ratio(over(first.paint or (*paper, 1), paper), paper) < _QUIET_RATIO
        is_ensemble = curves[_run_of(first)] > max(sum(map(len, sets)), MOST_CATEGORIES)
        if _is_grid(sets, ticks, is_quiet) and not is_ensemble and (is_quiet or not _are_references(sets, ticks)):
            styles.add(style)
    why = "Lines of its style come in a set that is parallel and of one extent."
    return claim((line for line in long if line.style in styles), "grid", why, find_parallels)


def _run_of(line: Element) -> Hashable:
    """What the members of an ensemble share, whatever their opacity."""
    return line.paint and line.paint[:3], round(line.thickness, 2), line.form


def _parallel_sets(lines: list[Element], page: Box, plots: list[Box]) -> dict[Hashable, list[list[Element]]]:
    """For each style, its lines gathered by their plot, and by where they start and end."""
    styles: dict[Hashable, dict[Hashable, list[Element]]] = defaultdict(lambda: defaultdict(list))
    snaps: dict[Hashable, Snap] = defaultdict(lambda: Snap(_SAME_EXTENT_PX))
    plots = sorted(plots, key=box_area) if len(plots) > 1 else []
    for line in sorted(lines, key=lambda line: line.box):
        axis = 0 if direction(line) == "level" else 1
        plot = next((plot for plot in plots if holds(grown(plot, _SAME_EXTENT_PX), line.box)), page)
        if line.size >= _SHORTEST_SHARE * (plot[axis + 2] - plot[axis]):
            snap = snaps[line.style, axis]
            styles[line.style][plot, axis, snap(line.box[axis]), snap(line.box[axis + 2])].append(line)
    return {style: list(extents.values()) for style, extents in styles.items()}


def _are_references(sets: list[list[Element]], ticks: list[Element]) -> bool:
    """Whether a few lines mark values of their own, such as limits or events, on an axis whose ticks are elsewhere."""
    if max(map(len, sets)) > _MOST_REFERENCES:
        return False
    on_ticks, off_ticks = 0, 0
    for lines in sets:
        way, reach = direction(lines[0]), grown(around([line.box for line in lines]), LONGEST_TICK_PX)
        axis = int(way == "level")
        own = (t for t in ticks if direction(t) == way and reach[1 - axis] <= t.center[1 - axis] <= reach[3 - axis])
        if len(places := [tick.center[axis] for tick in own]) >= _FEWEST_TICKS:
            on = sum(any(abs(line.center[axis] - place) < TOUCH_PX for place in places) for line in lines)
            on_ticks, off_ticks = on_ticks + on, off_ticks + len(lines) - on
    return off_ticks > on_ticks


def _is_grid(sets: list[list[Element]], ticks: list[Element], is_quiet: bool) -> bool:
    counts = [len(_places(lines)) for lines in sets]
    longest = max(sets, key=lambda lines: lines[0].size * (len(lines) >= _FEWEST_PARALLELS))
    members = [line for lines in sets for line in lines]
    are_facets = is_quiet and counts.count(2) > 1  # small panels have room for only two lines each
    is_pair = max(counts) == 2 and (are_facets or all(_continues_tick(line, ticks) for line in members))
    if not (max(counts) >= _FEWEST_PARALLELS or is_pair) or counts.count(1) > _MOST_LONE_SHARE * sum(counts):
        return False
    own_ticks = [tick for tick in ticks if not is_quiet or tick.paint == members[0].paint]  # and no whiskers or crosses
    if all(has_ticks(line, own_ticks) for line in longest[:_MOST_AXES_TRIED]):
        return False
    if all(line.hint == "data" for line in members):  # against its name, it must be ruled just like a grid
        return members[0].is_gray and _is_regular(longest) and len(sets) <= 2
    return members[0].is_gray or members[0].thickness <= _THICKEST_COLORED_PX or _is_regular(longest)


def _places(parallels: list[Element]) -> list[float]:
    return sorted(set(map(Snap(SAME_PLACE_PX), sorted(sum(line.center) for line in parallels))))


def _is_regular(parallels: list[Element]) -> bool:
    steps = np.diff(_places(parallels))
    return len(steps) > 1 and bool(np.ptp(steps) <= _UNEVEN_PX)


def _continues_tick(line: Element, ticks: list[Element]) -> bool:
    return any(direction(tick) == direction(line) and touches(grown(tick.box, TOUCH_PX), line.box) for tick in ticks)


def find_lattice(frames: list[Element], plots: list[Box]) -> Claims:
    """Empty grey rectangles that tile, and are not the frames of panels."""
    cells = [frame for frame in frames if len(frame.path) in _RECTANGLE_POINTS]
    if len(cells) < _FEWEST_LATTICE_CELLS or len({cell.box for cell in cells}.intersection(plots)) > 1:
        return {}
    if not are_tiled([cell.box for cell in cells]):
        return {}
    return claim(cells, "grid", "It is one of empty grey rectangles that tile.", find_lattice)


def find_tables(grid: list[Element], marks: list[Element], texts: list[Element]) -> Claims:
    """Rulings with words between each two of them, and no data but the fills of cells."""
    sets: dict[Hashable, list[Element]] = defaultdict(list)
    snap = Snap(_SAME_EXTENT_PX)
    for line in grid:
        way = direction(line)
        axis = int(way == "upright")
        sets[line.style, way and (axis, snap(line.box[axis]), snap(line.box[axis + 2]))].append(line)
    borders = []
    for lines in list(sets.values())[:_MOST_TABLES]:
        box = around([line.box for line in lines])
        words = [text for text in texts if holds(box, text.box)]
        if len(words) >= max(len(lines) - 1, _FEWEST_PARALLELS):
            within = (mark for mark in marks if touches(grown(box, -_SAME_EXTENT_PX), mark.box))
            borders += lines * all(_is_of_table(mark, lines, words) for mark in within)
    return claim(borders, "axis", "It is a border of a table: words lie between its like, and no data.", find_tables)


def _is_of_table(mark: Element, borders: list[Element], words: list[Element]) -> bool:
    """Whether it is another border, or the fill of a cell or a row. A bar crosses gridlines, or stays clear of them."""
    if mark.kind == "line":
        return mark.is_gray and direction(mark) is not None
    inner, outer = grown(mark.box, -_SAME_EXTENT_PX), grown(mark.box, _SAME_EXTENT_PX)
    adjoining = [line for line in borders if direction(line) and touches(outer, line.box)]
    fits = bool(adjoining) and not any(touches(inner, line.box) for line in adjoining)
    own = (word for word in words if not gap_to(word.center, mark.box))
    is_row_high = any(mark.box[3] - mark.box[1] < _HIGHEST_ROW_EM * word.size for word in own)
    return mark.form == "square" and fits and is_row_high


def find_doubles(grid: list[Element], backgrounds: list[Element]) -> Claims:
    """Gridlines drawn on top of each other are one. The upper is given the ink of both."""
    frames = [background.box for background in backgrounds if background.outline and background.form == "square"]
    to_edge, snap = (Snap(_ON_FRAME_PX), Snap(_ON_FRAME_PX)), (Snap(SAME_PLACE_PX), Snap(SAME_PLACE_PX))
    edges = {(side % 2, to_edge[side % 2](edge)) for box in frames for side, edge in enumerate(box)}
    beneath: dict[Hashable, Element] = {}
    on_frame, covered = [], []
    for line in grid:
        if line.kind != "line" or not line.paint:
            continue
        across = int(direction(line) == "level")
        if direction(line) and (across, to_edge[across](line.box[across])) in edges:
            on_frame.append(line)
        place = (*(snap[side % 2](edge) for side, edge in enumerate(line.box)), round(line.angle_deg or 0) % 180)
        under, beneath[place] = beneath.get(place), line
        if under and under.ink_share <= line.ink_share and under.thickness <= line.thickness + _SAME_WIDTH_PX:
            covered.append(under)
            if under.paint and under.thickness > line.thickness - _SAME_WIDTH_PX:
                alpha = line.paint[3] + under.paint[3] * (1 - line.paint[3])
                line.paint = (*color.blend(line.paint, under.paint[:3], line.paint[3] / alpha), alpha)
    doubled = claim(
        covered, "left-out", "Another gridline lies on it, and is judged with the ink of both.", find_doubles
    )
    return doubled | claim(on_frame, "left-out", "It is a gridline that lies on a background's outline.", find_doubles)
