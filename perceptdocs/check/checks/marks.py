"""mark-size and salience-balance."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median

import numpy as np

from perceptdocs.check.checks.verdict import Case, Verdict, judges, severity
from perceptdocs.check.roles.glyphs import glyphs_of, lattice_step
from perceptdocs.check.roles.scene import Layer, over
from perceptdocs.data.catalog import value
from perceptdocs.models import berg, color
from perceptdocs.models.arrays import Floats
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.wording import near, up

_MOST_COLORS = 64
_SHOWS = {"hue": "their colour", "luminance": "how dark they are", "size": "their size", "orientation": "their angle"}


def _labs(layer: Layer) -> Floats:
    paints = sorted({over(element.paint, element.ground) for element in layer.elements if element.paint})
    return color.lab_from_srgb(paints[:: len(paints) // _MOST_COLORS + 1] or [color.BLACK])


def _reads_by_lightness(layer: Layer) -> bool:
    kind = layer.scale.kind if layer.scale else None
    lightness, *hues = np.ptp(_labs(layer), axis=0)
    # A scale such as viridis changes its hue too, but can be read without.
    is_enough = kind == "ordered" and lightness >= value("mark-size.ordered_lightness_span")
    return bool(is_enough or (kind != "categorical" and lightness > max(hues)))


def _channels(case: Case, layer: Layer) -> list[str]:
    """Those that really vary among the marks."""
    found = []
    paints = {element.paint[:3] for element in layer.elements if element.paint}
    on_lines = {line.paint[:3] for other in case.scene.data("line") for line in other.elements if line.paint}
    if "color" in layer.channels and len(paints) > 1 and not paints <= on_lines:
        found.append("luminance" if _reads_by_lightness(layer) else "hue")
    if "opacity" in layer.channels and len({element.paint for element in layer.elements}) > len(paints):
        found.append("luminance")
    if "size" in layer.channels and len({element.size for element in layer.elements}) > 1:
        found.append("size")
    if glyphs_of(layer):
        found.append("orientation")
    return found


def _smallest_series(layer: Layer) -> float:
    """The largest mark of the series whose marks are smallest. Each series that a legend names must show its colour."""
    is_named = layer.scale is not None and layer.scale.kind == "categorical" and layer.scale.has_legend
    largest: dict[object, float] = defaultdict(float)
    for element in layer.elements:
        series = element.paint[:3] if is_named and element.paint else None
        largest[series] = max(largest[series], element.size)
    return min(largest.values())


@judges("mark-size")
def mark_size(case: Case) -> Iterator[Verdict]:
    verdicts = list(_marks(case))
    yield from verdicts
    # Keys are usually copies of the marks, and grow with them.
    if all(verdict.status == "pass" for verdict in verdicts):
        yield from _keys(case)


def _keys(case: Case) -> Iterator[Verdict]:
    least, advised = case.young_limits["min_mark_css_px"]["luminance"], case.limits["min_mark_css_px"]["hue"]
    keys = [key for key in case.scene.keys if key.layer.kind != "line" and key.paint]
    # The keys of a legend of sizes share one colour, and the small ones are meant to be small.
    largest = {key.paint: key for key in sorted(keys, key=lambda key: key.size)}
    if len(largest) > 1 and (small := [key for key in largest.values() if key.size < least]):
        size = min(key.size for key in small)
        has, takes = case.canvas.measured(size), case.canvas.needed(advised)
        message = f"Legend keys of {has} are too small to show their colour, which takes {takes}."
        fix = f"Make the keys at least {case.own_units(advised)} across."
        remedy = ("key-size", advised / case.scene.css_px_per_unit)
        yield Verdict("warning", message, small, size, advised, "CSS px", fix, remedy=remedy, name="legend keys")


def _marks(case: Case) -> Iterator[Verdict]:
    for layer in case.scene.data("point"):
        # Marks that tile are an image, or belong to rotated-line-cell.
        channels = _channels(case, layer)
        if not channels or lattice_step(layer.elements):
            continue
        floors, least = case.limits["min_mark_css_px"], case.young_limits["min_mark_css_px"]["luminance"]
        sizes = [element.size for element in layer.elements]
        # Where size carries data, the smallest marks are small on purpose.
        size = _smallest_series(layer) if "size" in channels else median(sizes)
        channel = max(channels, key=lambda name: floors[name])
        # One series of small values is no error, as its position still shows.
        status = severity(size, least if "size" not in channels or max(sizes) < least else 0, floors[channel])
        shows, takes = _SHOWS[channel], case.canvas.needed(floors[channel])
        needs = {
            "error": f"are too small: under {case.canvas.needed(least)} even young adults cannot tell them apart, "
            f"and it takes {takes} to show {shows}",
            "warning": f"are small to show {shows}, which takes {takes}",
            "pass": f"are large enough to show {shows}",
        }
        yield Verdict(
            status,
            f"Marks {'up to ' if 'size' in channels else ''}{case.canvas.measured(size)} across {needs[status]}.",
            layer.elements,
            size,
            least if status == "error" else floors[channel],
            "CSS px",
            UNMET["marks"].message
            if "marks" in case.limits["unmet"]
            else f"Make them at least {case.own_units(floors[channel])} across, or aggregate the data.",
            affects="readers of any age at this distance"
            if size < case.young_limits["min_mark_css_px"][channel]
            else None,
            extrapolated=status != "error" and "acuity" in case.limits["extrapolated"],
            remedy=("mark-size", floors[channel] / case.scene.css_px_per_unit),
        )


@judges("salience-balance")
def salience_balance(case: Case) -> Iterator[Verdict]:
    if not case.options.equal_weight:
        yield Verdict("not-applicable", "It applies only with --equal-weight.")
        return
    tolerance = value("salience-balance.tolerance")
    size_step = value("salience-balance.size_step") * value("salience-balance.balanced_size_factor")
    for layer in case.scene.data("point"):
        labs, sizes = _labs(layer), [element.size for element in layer.elements]
        color_span = float(np.linalg.norm(labs[:, None] - labs, axis=2).max())
        size_steps = (max(sizes) - min(sizes)) / ((max(sizes) + min(sizes)) / 2) / size_step
        if not ({"color", "size"} <= layer.channels and color_span and size_steps):
            continue
        ratio = color_span / berg.color_step_lab() / size_steps
        leader, lead = ("Colour", ratio) if ratio > 1 else ("Size", 1 / ratio)
        yield Verdict(
            "warning" if lead > tolerance else "pass",
            f"{leader} spans {up(lead)} times as many matched steps as {'size' if ratio > 1 else 'colour'}.",
            layer.elements,
            lead,
            tolerance,
            "ratio",
            f"To match these sizes, let the colours span about {near(color_span / ratio, 0)} CIELAB units "
            f"instead of {near(color_span, 0)}.",
            affects="readers who search by both",
            extrapolated=True,
        )
