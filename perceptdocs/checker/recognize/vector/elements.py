"""Makes elements of each drawn item, and decides their kind: a marker, an area, lines or text."""

import math
from collections.abc import Iterator, Sequence

from perceptdocs.checker.model.drawing import Group, Item, Paint, Shape, Statement, Text, Texture
from perceptdocs.checker.model.geometry import Outline, Point, bounds_of, holds, overlap, sides_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Element, direction, is_gray, ring_share
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, THICKEST_RULE_PX
from perceptdocs.checker.recognize.vector.forms import Form, form_of
from perceptdocs.checker.recognize.vector.names import hint_for, hint_of
from perceptdocs.models.color import Rgba

_SQUAREST_BAR = 0.95  # short side over long: a small rectangle that is squarer is a marker
_FLATTEST_MARKER = 0.2  # the same for other shapes: a flatter one is a sliver of an area
_FLATTEST_CROSS = 0.5  # the same for open strokes: flatter ones are error bars or dashes
_MOST_MARKER_STROKES = 4  # an asterisk has no more, and a field of short lines has
_NO_GIRTH_PX = 1e-3  # a fill that is thinner covers nothing
_CLOSING_GAP_PX = 0.5  # a path whose ends are nearer is closed
_STRAIGHT_SLACK_PX = 0.05  # a path that strays less from level or upright is one straight line
_RECTANGLE_POINTS = 5  # with the first repeated


class Forms:
    """The form of each shape. The copies of a marker share theirs."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, float], Form] = {}

    def of(self, shape: Shape) -> Form:
        if (key := (id(shape.outline), shape.turn_deg)) not in self._known:
            self._known[key] = form_of(shape.outline, shape.turn_deg)
        return self._known[key]


def solid(paint: Paint) -> Rgba | None:
    return None if isinstance(paint, Texture) else paint


def elements_of(items: Sequence[tuple[int, Item]], forms: Forms) -> list[Element]:
    hints: dict[Group, str] = {}
    elements = []
    for index, item in items:
        stated = item.group.stated
        hint = "" if stated else hint_for(hint_of(item.group, hints), item.names)
        if isinstance(item, Shape):
            found = _stated_shape(item, forms.of(item), stated) if stated else _shape(item, forms.of(item), hint)
        else:
            assert isinstance(item, Text)
            found = _text(item)
        for element in found:
            element.index, element.hint, element.doubt = index, hint, item.doubt
            elements.append(element)
    return elements


def _text(item: Text) -> Iterator[Element]:
    reason = item.reason or Reason("The file draws it as text.", _text)
    text = Element(item, "text", reason, item.box, solid(item.fill), item.size, item.size)
    text.outline, text.outline_width, text.outline_is_under = (
        solid(item.stroke),
        item.stroke_width,
        item.stroke_is_under,
    )
    yield text


def _stated_shape(item: Shape, form: Form, stated: Statement) -> Iterator[Element]:
    reason = Reason("The file says what kind of mark it is.", _stated_shape)
    if stated.kind == "point" and form.long:
        if item.fill and form.short:
            yield _filled_marker(item, form, reason)
        elif item.stroke:
            yield _hollow_marker(item, form, reason)
    elif item.fill and form.short:
        yield _area(item, form, reason)
    elif item.stroke and stated.role != "background":
        yield from lines_of(item, reason)


def _shape(item: Shape, form: Form, hint: str) -> Iterator[Element]:
    fill = solid(item.fill)
    if fill and (rules := _as_rules(item, fill, hint)):
        yield from rules
    elif _is_filled(item, form, hint):
        is_image = isinstance(item.fill, Texture) and item.fill.kind in ("image", "missing")
        if _has_marker_form(form) and not is_image:
            yield _filled_marker(item, form, Reason("It is a disc, or a small and compact shape.", _has_marker_form))
        else:
            yield _area(item, form, Reason("It is filled, and too large or too long for a marker.", _has_marker_form))
    elif item.stroke and _is_hollow_marker(item, form):
        yield _hollow_marker(item, form, Reason("It is a small closed outline, or a small cross.", _is_hollow_marker))
    elif item.stroke:
        yield from lines_of(item, Reason("It is a stroke with no fill, and no marker.", _shape))


def _is_filled(item: Shape, form: Form, hint: str) -> bool:
    """Lines in one path may have a fill too, with next to nothing to cover."""
    is_all_stroke = bool(item.stroke) and form.girth < _NO_GIRTH_PX and hint != "legend"
    return bool(item.fill and form.short) and any(len(points) > 2 for points, _ in item.outline) and not is_all_stroke


def _has_marker_form(form: Form) -> bool:
    flattest = _SQUAREST_BAR if form.name == "square" else _FLATTEST_MARKER
    return form.name == "circle" or (form.long <= LARGEST_MARKER_PX and form.short >= flattest * form.long)


def _is_hollow_marker(item: Shape, form: Form) -> bool:
    is_closed = any(closed for _, closed in item.outline) or form.name == "circle"
    is_cross = 1 < len(item.outline) <= _MOST_MARKER_STROKES and form.short > _FLATTEST_CROSS * form.long
    return form.long > 0 and _has_marker_form(form) and (is_closed or item.is_copy or is_cross)


def _as_rules(item: Shape, fill: Rgba, hint: str) -> list[Element]:
    """Long, thin rectangles in a neutral colour, as the lines that they stand for."""
    if not (is_gray(fill) or hint == "grid") or item.stroke_width > THICKEST_RULE_PX:
        return []
    parts, width = [], 0.0
    for points, _ in item.outline:
        left, top, right, bottom = box = bounds_of(points)
        width, long = sides_of(box)
        if len(points) > _RECTANGLE_POINTS or not 0 < width <= THICKEST_RULE_PX or long <= LARGEST_MARKER_PX:
            return []
        x, y = (left + right) / 2, (top + bottom) / 2
        parts.append(_moved(((left, y), (right, y)) if right - left == long else ((x, top), (x, bottom)), item.offset))
    paint = solid(item.stroke) if item.stroke_width >= width else fill
    reason = Reason("It is a long, thin, grey rectangle, which stands for a line.", _as_rules)
    return [_line(item, reason, path, paint, width + item.stroke_width) for path in parts]


def _filled_marker(item: Shape, form: Form, reason: Reason) -> Element:
    width = item.stroke_width
    marker = Element(item, "point", reason, item.box, solid(item.fill), form.long + width, form.short + width)
    marker.outline, marker.outline_width, marker.box_share = solid(item.stroke), width, form.box_share
    marker.form = "diamond" if form.name == "square" and round(item.turn_deg) % 90 == 45 else form.name
    marker.angle_deg = None if form.name == "circle" else item.turn_deg
    return marker


def _hollow_marker(item: Shape, form: Form, reason: Reason) -> Element:
    width = item.stroke_width
    ring = Element(item, "point", reason, item.box, solid(item.stroke), form.long + width, form.short + width)
    ring.form, ring.ink_share, ring.box_share = f"{form.name} hollow", ring_share(width, ring.thickness), form.box_share
    ring.angle_deg = None if form.name == "circle" else item.turn_deg
    return ring


def _area(item: Shape, form: Form, reason: Reason) -> Element:
    area = Element(item, "area", reason, item.box, solid(item.fill), form.long, form.girth)
    area.outline, area.outline_width = solid(item.stroke), item.stroke_width
    area.form, area.box_share = form.name, form.box_share
    if form.name != "square" or item.turn_deg % 90:
        area.path = _moved(max((points for points, _ in item.outline), key=len), item.offset)
    if not holds(item.clip, item.box):
        area.box = overlap(item.box, item.clip)
        short, long = (max(side, 0) for side in sides_of(area.box))
        area.size, area.thickness = min(area.size, long), min(area.thickness, short)
    return area


def lines_of(item: Shape, reason: Reason) -> Iterator[Element]:
    """The lines that an item's stroke draws. A dot with round caps is a marker."""
    is_dashed = item.dashes and item.dashes[0] < sides_of(item.box)[1]
    share = _dash_share(item.dashes, item.stroke_width * item.round_caps) if is_dashed else 1
    form = tuple(round(round(dash / item.stroke_width, 6), 1) for dash in item.dashes) if share < 1 else None
    for part in _separate_lines(item.outline):
        line = _line(item, reason, _moved(part, item.offset), solid(item.stroke), item.stroke_width)
        line.form, line.ink_share = form, share
        if line.size:
            yield line
        elif item.round_caps:
            line.kind, line.kind_reason = "point", Reason("It is a stroke of no length, with round ends.", lines_of)
            line.size, line.form, line.path, line.angle_deg = item.stroke_width, "circle", (), None
            yield line


def _separate_lines(outline: Outline) -> list[Sequence[Point]]:
    """One path may hold a whole grid, a field of short lines, or a series and its key. The rest is a line with gaps."""
    parts, broken = list[Sequence[Point]](), list[Point]()
    for points, closed in outline:
        is_loop = closed or math.dist(points[0], points[-1]) < _CLOSING_GAP_PX
        if len(points) == 2 or is_loop or sides_of(bounds_of(points))[0] < _STRAIGHT_SLACK_PX:
            parts.append(points + points[:1] * closed)
        else:
            broken += points
    return [*parts, broken] if broken else parts


def _line(item: Shape, reason: Reason, path: list[Point], paint: Rgba | None, width: float) -> Element:
    box = bounds_of(path)
    line = Element(item, "line", reason, box, paint, math.hypot(*sides_of(box)), width, path=path)
    if len(path) == 2 or direction(line):
        (x0, y0), (x1, y1) = line.path = path if len(path) == 2 else [box[:2], box[2:]]
        line.angle_deg = math.degrees(math.atan2(y0 - y1, x1 - x0))
    return line


def _moved(points: Sequence[Point], offset: Point) -> list[Point]:
    return [(x + offset[0], y + offset[1]) for x, y in points]


def _dash_share(dashes: Sequence[float], cap: float) -> float:
    pattern = list(dashes) * (1 + len(dashes) % 2)
    return min(1, (sum(pattern[::2]) + cap * len(pattern) / 2) / sum(pattern)) or 1
