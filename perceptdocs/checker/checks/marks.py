"""mark-size."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import Case, judges
from perceptdocs.checker.checks.color_scales import by_paint, shown_labs
from perceptdocs.checker.model.remedy import EnlargeKeys, EnlargePoints
from perceptdocs.checker.model.scene import Element, Layer
from perceptdocs.checker.model.verdict import Verdict, is_under, severity
from perceptdocs.checker.recognize.glyphs import glyphs_of, lattice_step
from perceptdocs.data.catalog import value
from perceptdocs.models import healey
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.limit_types import AgeLimits

_NO_INK_PX = 1e-9  # stands in for the disc of a mark that has no ink
_SHOWS = {"hue": "their colour", "luminance": "how dark they are", "size": "their size", "orientation": "their angle"}


class _Channel(NamedTuple):
    """Something that varies among marks."""

    name: str
    lightness_step: float = 0.0
    """For `hue`: the least difference in lightness between two of the colours."""

    def needs(self, limits: AgeLimits) -> float:
        points = limits["min_point_css_px"]
        if self.name == "hue":
            return healey.colored_point_size(points["luminance"], points["hue"], self.lightness_step)
        return points.get(self.name) or limits["min_mark_css_px"][self.name]

    def size_of(self, mark: Element) -> float:
        """An angle shows by a mark's length, and all else by its area."""
        return mark.size if self.name == "orientation" else mark.equal_disc


def _hues(marks: Sequence[Element]) -> _Channel:
    one_of_each = list({mark.paint[:3]: mark for mark in marks if mark.paint}.values())
    steps = np.diff(np.sort(shown_labs(one_of_each)[:, 0]))
    return _Channel("hue", float(steps.min()) if len(steps) else 0)


def _reads_by_lightness(layer: Layer) -> bool:
    kind = layer.scale.kind if layer.scale else None
    lightness, *hues = np.ptp(shown_labs(layer.elements), axis=0)
    # A scale such as viridis changes its hue too, but can be read without.
    is_enough = kind == "ordered" and lightness >= value("mark-size.ordered_lightness_span")
    return bool(is_enough or (kind != "categorical" and lightness > max(hues)))


def _channels(case: Case, layer: Layer) -> list[_Channel]:
    found = []
    paints = {element.paint[:3] for element in layer.elements if element.paint}
    lines = (line for other in case.scene.data("line") for line in other.elements)
    on_lines = {(line.panel, line.paint[:3]) for line in lines if line.paint}
    off_lines = any((mark.panel, mark.paint[:3]) not in on_lines for mark in layer.elements if mark.paint)
    if "color" in layer.channels and len(paints) > 1 and off_lines:
        found.append(_Channel("luminance") if _reads_by_lightness(layer) else _hues(layer.elements))
    if "opacity" in layer.channels and len({element.paint for element in layer.elements}) > len(paints):
        found.append(_Channel("luminance"))
    if "size" in layer.channels and len({element.size for element in layer.elements}) > 1:
        found.append(_Channel("size"))
    if glyphs_of(layer):
        found.append(_Channel("orientation"))
    return found


def _series(layer: Layer) -> list[list[Element]]:
    return by_paint(layer.elements) if layer.scale and layer.scale.kind == "categorical" else [layer.elements]


@judges("mark-size")
def mark_size(case: Case) -> Iterator[Verdict]:
    verdicts = [verdict for layer in case.scene.data("point") for verdict in _marks(case, layer)]
    yield from verdicts
    # Keys are usually copies of the marks, and grow with them.
    if all(verdict.status == "pass" for verdict in verdicts):
        yield from _keys(case)


def _keys(case: Case) -> Iterator[Verdict]:
    keys = [key for key in case.scene.keys if key.layer.kind != "line" and key.paint]
    # The keys of a legend of sizes share one colour, and the small ones are meant to be small.
    keys = list({key.paint: key for key in sorted(keys, key=lambda key: key.size)}.values())
    needed = _hues(keys).needs(case.limits)

    def takes_across(key: Element) -> float:
        return needed if key.is_stroke else _across(key, needed)

    if len(keys) > 1 and (small := [key for key in keys if is_under(key.size, takes_across(key))]):
        worst = min(small, key=lambda key: key.size)
        across = max(map(takes_across, small))
        has, takes = case.canvas.measured(worst.size), case.canvas.needed(across)
        message = f"Legend keys of {has} are small to show their colour, which takes {takes}."
        fix = f"Make the keys at least {case.own_units(across)} across{_and_fill(worst)}."
        remedy = EnlargeKeys(case.drawn_px(across))
        yield Verdict("warning", message, small, worst.size, across, "CSS px", fix, remedy=remedy, name="legend keys")


def _across(mark: Element, disc: float) -> float:
    """How wide a mark of this shape must be, to have the ink of a disc. An edge keeps its width."""
    return disc * mark.size / max(replace(mark, outline=None).equal_disc, _NO_INK_PX) + mark.blank_edge


def _and_fill(mark: Element) -> str:
    return ", with their strokes in proportion, or fill them" * (mark.ink_share < 1 and not mark.is_stroke)


def _marks(case: Case, layer: Layer) -> Iterator[Verdict]:
    # Marks that tile are an image, or belong to rotated-line-cell.
    if not (channels := _channels(case, layer)) or lattice_step(layer.elements):
        return
    names = {channel.name for channel in channels}
    single: list[list[Element]] = []
    cloud: list[Element] = []
    for series in _series(layer):
        if "orientation" not in names and case.clouds.is_cloud(series):
            cloud += series
        else:
            single.append(series)
    if cloud:
        yield Verdict("pass", f"{len(cloud):,} points are read as a cloud, and not one by one.", cloud)
    if single:
        verdicts = (_sized(case, single, channel, "size" in names) for channel in channels)
        yield max(verdicts, key=_gravity)


def _gravity(verdict: Verdict) -> tuple[bool, bool, float]:
    """Of two verdicts as grave, the one that asks for larger marks speaks for both."""
    across = verdict.remedy.diameter_px if isinstance(verdict.remedy, EnlargePoints) else 0
    return verdict.status == "error", verdict.status == "warning", across


def _middle(marks: list[Element], channel: _Channel) -> Element:
    return sorted(marks, key=channel.size_of)[len(marks) // 2]


def _weakest_bubble(single: list[list[Element]], channel: _Channel, speck: float) -> Element:
    """Where size carries data, small marks are small on purpose, so a series is judged by its largest.

    But one that a legend names must be found, so it is judged by its middle one if that is a mere speck.
    """
    scale = single[0][0].layer.scale
    if not (scale and scale.has_legend and len(single) > 1):
        return max((mark for series in single for mark in series), key=channel.size_of)
    specks = [mark for series in single if channel.size_of(mark := _middle(series, channel)) < speck]
    return min(specks or (max(series, key=channel.size_of) for series in single), key=channel.size_of)


def _sized(case: Case, single: list[list[Element]], channel: _Channel, size_is_data: bool) -> Verdict:
    marks = [mark for series in single for mark in series]
    needed, young = channel.needs(case.limits), channel.needs(case.young_limits)
    least = value("mark-size.error_share") * young
    typical = _weakest_bubble(single, channel, least) if size_is_data else _middle(marks, channel)
    size = channel.size_of(typical)
    # One series of small values is no error, as its position still shows.
    status = severity(size, 0 if size_is_data and max(map(channel.size_of, marks)) >= least else least, needed)
    across, floor = (limit if channel.name == "orientation" else _across(typical, limit) for limit in (needed, least))
    shows, takes = _SHOWS[channel.name], case.canvas.needed(across)
    how = {
        "error": f"are too small to show {shows}, which takes {takes}: by a study's figures, even young adults "
        "miss a third of such marks, or more",
        "warning": f"are small to show {shows}, which takes {takes}",
        "pass": f"are large enough to show {shows}",
    }
    fix, may_grow = _fix(case, marks, typical, channel, across)
    return Verdict(
        status,
        f"Marks {'up to ' * size_is_data}{case.canvas.measured(typical.size)} across {how[status]}.",
        marks,
        typical.size,
        floor if status == "error" else across,
        "CSS px",
        fix,
        affects="readers of any age at this distance" if size < young else None,
        extrapolated=status != "error" and "acuity" in case.limits["extrapolated"],
        remedy=EnlargePoints(case.drawn_px(across)) if may_grow else None,
    )


def _fix(case: Case, marks: list[Element], typical: Element, channel: _Channel, across: float) -> tuple[str, bool]:
    """The advice for marks that are too small, and whether there is room to enlarge them."""
    if "marks" in case.limits["unmet"]:
        return UNMET["marks"].message, True
    darker = _Channel("hue", math.inf).needs(case.limits)
    helps = channel.name == "hue" and typical.equal_disc >= darker
    recolor = f"give them colours {value('mark-size.lightness_step')} apart in lightness (L*), or " * helps
    if clouds.would_bury(marks, across):
        return (
            f"Larger marks would bury each other. Instead, {recolor}split the chart into panels, or aggregate.",
            False,
        )
    grow = f"Make them at least {case.own_units(across)} across{_and_fill(typical) * (channel.name != 'orientation')}"
    return f"{grow}. Or {recolor}aggregate the data.", True
