"""The one place where roles are decided. Finders only make claims, and the strongest claim on an element wins."""

from collections.abc import Iterable
from typing import NamedTuple

from perceptdocs.checker.model.drawing import Role
from perceptdocs.checker.model.geometry import Box, gap_to
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.lettering import with_lettering
from perceptdocs.checker.recognize.unit import TOUCH_PX
from perceptdocs.checker.recognize.vector import (
    axes,
    backgrounds,
    color_bars,
    grids,
    guesses,
    halos,
    hatches,
    legends,
    outlines,
    polar,
)
from perceptdocs.checker.recognize.vector.elements import Forms
from perceptdocs.checker.recognize.vector.images import find_logos
from perceptdocs.checker.recognize.vector.plots import Plot, PlotParts, find_plots
from perceptdocs.checker.recognize.visibility.probing import Prober
from perceptdocs.checker.recognize.visibility.renderings import Renderings
from perceptdocs.models.color import Rgb


class Evidence(NamedTuple):
    """Each finder's claims. The fields stand in order of strength, so this is the whole rule of precedence."""

    # What is no thing of its own, or does not show.
    stray_letters: Claims
    hatches: Claims
    halos: Claims
    hidden: Claims
    doubled_gridlines: Claims
    logos: Claims
    outlines: Claims
    # What the format itself says.
    stated: Claims
    # Geometry. A tile or a background is made of what could be a key, and a grid of what could be an axis.
    table_borders: Claims
    spokes: Claims
    rings: Claims
    lattices: Claims
    parallels: Claims
    frames: Claims
    named_lines: Claims
    tiles: Claims
    backgrounds: Claims
    legends: Claims
    color_bars: Claims
    ticks: Claims
    # Names and forms alone. Every element that the format says nothing of has one.
    guesses: Claims


class Decision(NamedTuple):
    elements: list[Element]
    """Every element, with its claims."""
    entries: list[legends.Entry]
    bars: list[list[Element]]
    prober: Prober
    plots: list[Plot]


def decide_roles(
    elements: list[Element], stray_letters: list[Element], forms: Forms, renderings: Renderings
) -> Decision:
    found = Evidence(*({} for _ in Evidence._fields))
    why = "It is an intricate outline in the ink of the words, but _as_text could make no word of it."
    found.stray_letters.update(claim(stray_letters, "left-out", why, with_lettering))
    found.stated.update(guesses.stated_roles(elements))
    found.guesses.update(guesses.first_guesses(elements, forms))
    found.hatches.update(hatches.find_hatches(elements))
    whole = _without(elements, found.hatches)
    found.halos.update(halos.find_halos(whole, set(_having("data", whole, found.stated, found.guesses))))
    prober = Prober(renderings, _without(whole, found.halos))
    found.hidden.update(prober.find_hidden())
    shown = _without(whole, found.halos, found.hidden)
    loose = _without(shown, found.stated)

    found.tiles.update(backgrounds.find_tiles(_without(whole, found.halos, found.stated)))  # a key may hide its tile
    entries, bars = _find_legends(found, loose, renderings.page)
    in_legend = set(_having("legend", loose, found.tiles, found.legends, found.color_bars, found.guesses))
    found.backgrounds.update(backgrounds.find_backgrounds(loose, in_legend, renderings.page, renderings.page_color))
    found.outlines.update(outlines.find_outlines(loose, set(_having("data", loose, *found)), in_legend))
    added, plots = _find_rulings(found, loose, renderings.page, renderings.page_color)

    shown += added
    found.doubled_gridlines.update(
        grids.find_doubles(_having("grid", shown, *found), _having("background", shown, *found))
    )
    found.logos.update(find_logos(_having("data", [e for e in shown if e.texture], *found), renderings.page))
    made = [claims for claims in found if claims]
    for element in (everything := [*elements, *stray_letters, *added]):
        element.claims = [claims[element] for claims in made if element in claims]
    return Decision(everything, entries, bars, prober, plots)


def _find_legends(found: Evidence, loose: list[Element], page: Box) -> tuple[list[legends.Entry], list[list[Element]]]:
    named = set(_having("legend", loose, found.tiles, found.guesses))
    free = _without(loose, *(_having(role, loose, found.tiles, found.guesses) for role in ("axis", "background")))
    bars, claims = color_bars.find_color_bars(free, named, [e for e in loose if e.kind == "text"], page)
    found.color_bars.update(claims)
    entries, claims = legends.find_entries(free, named | found.color_bars.keys(), list(found.hidden))
    found.legends.update(claims)
    return entries, bars


def _find_rulings(found: Evidence, loose: list[Element], page: Box, paper: Rgb) -> tuple[list[Element], list[Plot]]:
    """Grids, axes and ticks, among what is in no legend. Returns the lines added for filled rings, and the plots."""
    in_legend = set(_having("legend", loose, *found))
    shapes = [element for element in loose if element.kind != "text" and element not in in_legend]
    lines = [element for element in shapes if element.kind == "line"]
    found.named_lines.update(grids.find_named(lines))
    found.frames.update(axes.find_frames([line for line in _having("data", lines, found.guesses) if not line.hint]))
    ticks = axes.find_ticks(_having("data", lines, *found), _having("axis", lines, *found))
    parts = _parts(loose, found._replace(ticks=ticks))
    plots = find_plots(parts, page)
    boxes = [plot.box for plot in plots]
    named_grid = set(_having("grid", lines, found.named_lines))
    found.frames.update(axes.find_borders(_having("data", lines, *found), boxes))
    found.parallels.update(grids.find_parallels(_without(lines, named_grid, found.frames), page, boxes, paper))
    found.lattices.update(grids.find_lattice(_having("axis", lines, found.guesses), boxes))
    rings = polar.find_rings(shapes)
    found.rings.update(rings.claims)
    found.spokes.update(polar.find_spokes(lines, rings.centers))
    found.ticks.update(axes.find_ticks(_having("data", lines, *found), _having("axis", lines, *found)))
    if grid := _having("grid", lines, *found):
        marks = _without(parts.marks, grid, found.ticks)
        found.table_borders.update(grids.find_tables(_without(grid, named_grid), marks, parts.texts))
        if any(all(gap_to(line.center, box) > TOUCH_PX for box in boxes) for line in grid):  # a plot with no frame
            plots = find_plots(parts._replace(marks=marks, grid=grid), page)
    return rings.added, plots


def _parts(loose: list[Element], found: Evidence) -> PlotParts:
    strongest = _strongest(*found)
    parts = PlotParts([], [], [area for area in found.hidden if area.kind == "area"], [])
    by_role = {"data": parts.marks, "axis": parts.axes, "background": parts.backgrounds}
    for element in loose:
        if (own := by_role.get(strongest[element].role)) is not None:
            (parts.texts if element.kind == "text" else own).append(element)
    return parts


def _strongest(*ranked: Claims) -> Claims:
    strongest: Claims = {}
    for claims in reversed(ranked):
        strongest |= claims
    return strongest


def _having(role: Role, elements: Iterable[Element], *ranked: Claims) -> list[Element]:
    """The elements whose strongest claim, among these, is to this role."""
    strongest = _strongest(*ranked)
    return [element for element in elements if element in strongest and strongest[element].role == role]


def _without(elements: Iterable[Element], *taken: Iterable[Element]) -> list[Element]:
    gone = set[Element]().union(*taken)
    return [element for element in elements if element not in gone]
