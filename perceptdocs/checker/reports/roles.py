"""`check --show-roles`: a page that draws what each thing was taken for, and says why."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from inspect import getdoc
from typing import get_args

from perceptdocs.checker.model.drawing import Group, Role, Shape
from perceptdocs.checker.model.geometry import box_area, corners_of, scaled
from perceptdocs.checker.model.pixels import flatten, in_shape, on_display
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.result import Result
from perceptdocs.checker.model.role_map import Explanation, RoleGroup, RoleMap, Tracing
from perceptdocs.checker.model.scene import Element, Scene
from perceptdocs.checker.recognize import lettering
from perceptdocs.checker.recognize.picture.backgrounds import find_backgrounds as find_picture_backgrounds
from perceptdocs.checker.recognize.picture.belief import weigh_words
from perceptdocs.checker.recognize.picture.data_marks import keep_data
from perceptdocs.checker.recognize.picture.grids import sort_rulings
from perceptdocs.checker.recognize.picture.keys import take_keys
from perceptdocs.checker.recognize.picture.rulings import find_rulings
from perceptdocs.checker.recognize.picture.series import find_series
from perceptdocs.checker.recognize.picture.words import find_words
from perceptdocs.checker.recognize.vector import (
    axes,
    backgrounds,
    color_bars,
    grids,
    halos,
    hatches,
    legends,
    names,
    outlines,
    plots,
    polar,
)
from perceptdocs.checker.reports.png import small_png
from perceptdocs.checker.reports.writers import html_page

_PICTURE_PX = 1400
_MOST_TRACINGS = 1000  # for one group: the page must stay quick to open
_FINEST_STEP = 0.01  # of an element's size: an outline need not follow it more closely
_MOST_ORIGINS, _MOST_LETTERS = 3, 40
_NOUNS = {"point": "marker", "line": "line", "area": "area", "text": "text"}
_ROLE_WORDS: dict[Role, str] = {
    "data": "Data",
    "grid": "Grid",
    "axis": "Axis",
    "legend": "Legend",
    "title": "Title",
    "background": "Background",
    "left-out": "Left out",
}
Finders = dict[str, Sequence[Callable[..., object]]]
_IN_DRAWINGS: Finders = {
    "Labels": (lettering.with_lettering,),
    "Grid": (grids.find_named, grids.find_parallels, grids.find_lattice, polar.find_rings, polar.find_spokes),
    "Axis": (axes.find_frames, axes.find_borders, axes.find_ticks, grids.find_tables),
    "Legend": (legends.find_entries, color_bars.find_color_bars),
    "Background": (backgrounds.find_backgrounds, backgrounds.find_tiles),
    "Panels": (plots.find_plots,),
    "Left out": (halos.find_halos, hatches.find_hatches, outlines.find_outlines),
    "Any role, by name": (names.hint_for,),
}
_IN_PICTURES: Finders = {
    "Labels": (find_words, weigh_words),
    "Grid and axis": (find_rulings, sort_rulings),
    "Data": (find_series, keep_data),
    "Legend": (take_keys,),
    "Background": (find_picture_backgrounds,),
}


def roles_report(results: Sequence[Result]) -> str:
    maps = [result.role_map for result in results if result.role_map]
    in_drawings = _described(_IN_DRAWINGS) if any(not each.is_traced for each in maps) else {}
    in_pictures = _described(_IN_PICTURES) if any(each.is_traced for each in maps) else {}
    return html_page("roles.html", results, in_drawings=in_drawings, in_pictures=in_pictures)


def _described(finders: Finders) -> dict[str, list[Reason]]:
    """Each finder with the first line of its docstring, so that the page cannot drift from the code."""
    return {role: [Reason((getdoc(f) or "").partition("\n")[0], f) for f in own] for role, own in finders.items()}


def role_map(scene: Scene) -> RoleMap:
    alike: dict[Hashable, list[Element]] = defaultdict(list)
    for element in scene.elements():
        scale = element.layer.scale
        alike[
            tuple(element.claims),
            element.kind,
            element.kind_reason,
            element.doubt,
            element.stated,
            scale and scale.reason,
        ].append(element)
    groups = sorted(map(_group, alike.values()), key=lambda g: (get_args(Role).index(g.role), g.is_text, -g.size))
    groups = [_panels(scene)] * bool(scene.panels) + groups
    whole = flatten(scene.drawing.picture(), scene.drawing.page_color)
    picture = on_display(in_shape(whole, scene.width, scene.height), _PICTURE_PX)
    return RoleMap(small_png(picture), list(_about_chart(scene)), groups, scene.is_traced)


def _about_chart(scene: Scene) -> Iterator[Explanation]:
    if scene.reason:
        yield Explanation("A chart", scene.reason.why, scene.reason.place)
    for doubt in dict.fromkeys(doubt for _, doubt in scene.drawing.unread):
        yield Explanation("Not read", doubt.message)


def _panels(scene: Scene) -> RoleGroup:
    zoom = scene.width / scene.drawing.width
    corners = [corners_of(scaled(panel.plot, zoom)) for panel in scene.panels]
    tracings = [
        Tracing("M" + " ".join(f"{x:.5g} {y:.5g}" for x, y in own) + "Z", panel.name)
        for panel, own in zip(scene.panels, corners, strict=True)
    ]
    counts = Counter(element.panel for element in scene.elements())
    explanations = [
        Explanation(panel.name, f"{panel.reason.why} Elements: {counts[panel]:,}.", panel.reason.place)
        for panel in scene.panels
    ]
    return RoleGroup("title", False, f"Panels: {len(scene.panels)}", len(scene.panels), explanations, tracings)


def _group(elements: list[Element]) -> RoleGroup:
    first, count = elements[0], len(elements)
    role = "Labels" if first.role == "data" and first.kind == "text" else _ROLE_WORDS[first.role]
    title = f"{role}: {count:,} {_NOUNS[first.kind]}{'s' * (count > 1)}"
    tracings = [Tracing(_path(e), _origin(e)) for e in elements[:: (count - 1) // _MOST_TRACINGS + 1]]
    return RoleGroup(first.role, first.kind == "text", title, count, list(_about_group(elements)), tracings)


def _about_group(elements: list[Element]) -> Iterator[Explanation]:
    first, scale = elements[0], elements[0].layer.scale
    yield Explanation("Role", first.reason.why, first.reason.place)
    for role, reason in first.claims[1:]:
        if role not in (first.role, "data"):
            yield Explanation(f"Weaker claim, to {role}", reason.why, reason.place)
    if first.kind_reason != first.reason:
        yield Explanation("Kind", first.kind_reason.why, first.kind_reason.place)
    if scale and scale.reason and first.role == "data":
        yield Explanation(f"Colours, {scale.kind}", scale.reason.why, scale.reason.place)
    if first.doubt:
        yield Explanation("Not measured", first.doubt.message)
    origins = list(dict.fromkeys(map(_origin, elements[:_MOST_TRACINGS])))
    yield Explanation("In the file", "; ".join(origins[:_MOST_ORIGINS]) + "; …" * (len(origins) > _MOST_ORIGINS))


def _origin(element: Element) -> str:
    """Where it is in the file, with its words and the nearest name around it."""
    words = f"“{element.text[:_MOST_LETTERS]}”, " * bool(element.text)
    if element.stated and element.stated.mark_name and element.role == "data":
        return words + element.stated.name
    group: Group | None = element.item.group
    while group and not group.names:
        group = group.parent
    named = element.item.names.removeprefix(element.origin.name).strip() or (group.names if group else "")
    return words + str(element.origin) + f", named “{named[:_MOST_LETTERS]}”" * bool(named)


def _path(element: Element) -> str:
    item, (left, top, right, _) = element.item, element.box
    # In a picture, only the box around a line is known.
    path = element.path if isinstance(item, Shape) else ()
    points = list(path or corners_of(element.box))
    if not path and element.form != "square" and isinstance(item, Shape) and box_area(item.box):
        zoom, (x, y) = (right - left) / (item.box[2] - item.box[0]), item.offset
        outline = max((own for own, _ in item.outline), key=len)
        points = [(left + (x + u - item.box[0]) * zoom, top + (y + v - item.box[1]) * zoom) for u, v in outline]
    kept = points[:1]
    for point in points[1:-1]:
        if math.dist(point, kept[-1]) >= _FINEST_STEP * element.size:
            kept.append(point)
    return (
        "M" + " ".join(f"{x:.5g} {y:.5g}" for x, y in (*kept, points[-1])) + "Z" * (element.kind != "line" or not path)
    )
