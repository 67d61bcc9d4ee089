"""data-clear."""

import math
from collections.abc import Iterator

from perceptdocs.checker.checks import clouds
from perceptdocs.checker.checks.case import Case, judges
from perceptdocs.checker.checks.color_scales import by_paint
from perceptdocs.checker.model.remedy import BringForward, MoveLegend, ThinPoints, target_of
from perceptdocs.checker.model.scene import DrawnSeries, Element, Overlap
from perceptdocs.checker.model.verdict import Status, Verdict
from perceptdocs.data.catalog import value
from perceptdocs.models import color

_OPACITIES = (0.5, 0.3, 0.2, 0.1)  # round amounts, tried from the least change; a fainter stray point is lost
_SHRINKINGS = (1, 0.7, 0.5, 0.35)  # the same, of the diameter
_SMALLEST_ADVICE_PX = 2  # a smaller translucent point hardly colours a pixel
_CLEARED_SHARE = 0.05  # advice leaves no more of the points in a blot, so that it does more than just pass
_LONGEST_NAME = 40  # letters of a name in a message
_NOUNS = {"point": "points", "line": "line", "area": "shapes"}
_UNBURY = {
    "point": "Draw the smaller series last, make the points smaller or translucent, or give each series a panel.",
    "line": "Dash the upper line, make the lower one wider, or give each series a panel.",
    "area": "Draw the smaller series last, set them side by side, or make them translucent.",
}


@judges("data-clear")
def data_clear(case: Case) -> Iterator[Verdict]:
    marks = [mark for layer in case.scene.data("point", "line", "area") for mark in layer.elements]
    if case.scene.is_traced or not marks:
        return
    worst_first = sorted(case.scene.overlaps, key=lambda overlap: -overlap.share)
    found = [_buried(o, o.cover) if isinstance(o.cover, DrawnSeries) else _overlaid(o) for o in worst_first]
    found += _blots(case)
    for verdict in found:
        verdict.affects = "all readers"
    yield from found or [
        Verdict("pass", "No legend, label or series hides the data, and no points make a blot.", marks)
    ]


def _called(series: DrawnSeries) -> str:
    if series.name:
        return f"“{series.name[:_LONGEST_NAME]}”"
    noun = _NOUNS[series.marks[0].kind]
    return f"the {noun} in {color.to_hex(series.color)}" if series.color else "the data"


def _percent(share: float) -> str:
    """Rounded down, so that no more is claimed than was measured."""
    return f"{math.floor(round(100 * share, 6))}%"


def _verdict(overlap: Overlap, message: str, fix: str, limit: float) -> Verdict:
    """Only a legend says for sure that marks are a series which must be read, so others are at most a warning."""
    series, lost = overlap.series, value("data-clear.lost_share")
    is_lost = overlap.share >= lost and not overlap.is_faded and series.name is not None
    status: Status = "error" if is_lost else "warning"
    required, name = lost if is_lost else limit, f"{series.marks[0].kind}s"
    return Verdict(status, message, series.marks, overlap.share, required, "share hidden", fix, name=name)


def _overlaid(overlap: Overlap) -> Verdict:
    what = f"{_percent(overlap.share)} of {_called(overlap.series)}"
    verb = "lies over" if overlap.is_faded else "hides"
    if overlap.cover == "legend":
        fix = "Move the legend out of the plot, or into an empty corner."
        verdict = _verdict(overlap, f"The legend {verb} {what}.", fix, value("data-clear.legend_share"))
        verdict.remedy = MoveLegend()
    else:
        label = f"The label “{overlap.words[:_LONGEST_NAME]}”" if overlap.words else "A label"
        fix = "Move the label to an empty place, and point from there with a line."
        verdict = _verdict(overlap, f"{label} {verb} {what}.", fix, value("data-clear.label_share"))
    verdict.fault = overlap.cover, overlap.words
    return verdict


def _buried(overlap: Overlap, top: DrawnSeries) -> Verdict:
    series, kind = overlap.series, overlap.series.marks[0].kind
    message = f"{_percent(overlap.share)} of {_called(series)} lies hidden under {_called(top)}."
    is_alike = top.marks[0].kind == kind
    fix = _UNBURY[kind] if is_alike else f"Draw it after {_called(top)}, so that it lies on top."
    verdict = _verdict(overlap, message, fix, value("data-clear.buried_share"))
    verdict.fault = series.color, series.name
    if kind != "line" or not is_alike:  # of two lines that coincide, either would hide the other
        verdict.remedy = BringForward(series.name or "", target_of(top.marks))
    return verdict


def _blots(case: Case) -> Iterator[Verdict]:
    """Where colour shows a value, a solid field of points is a picture of that value."""
    limit = value("data-clear.blot_share")
    layers = (layer for layer in case.scene.data("point") if not layer.scale or layer.scale.kind == "categorical")
    found = [(clouds.blot_share(points), points) for layer in layers for points in by_paint(layer.elements)]
    for share, points in sorted(found, key=lambda pair: -pair[0]):
        if share >= limit:
            message = (
                f"{_percent(share)} of {len(points):,} points are piled into a blot, "
                "which does not show where they are densest."
            )
            fix, remedy = _thinning(case, points)
            yield Verdict("warning", message, points, share, limit, "share hidden", fix, remedy=remedy, fault="blot")


def _thinning(case: Case, points: list[Element]) -> tuple[str, ThinPoints | None]:
    """The least change that leaves next to none of the points in a blot."""
    mark = points[len(points) // 2]
    assert mark.paint
    for times in (times for times in _SHRINKINGS if times == 1 or times * mark.size >= _SMALLEST_ADVICE_PX):
        for alpha in (alpha for alpha in (mark.paint[3], *_OPACITIES) if alpha <= mark.paint[3]):
            if clouds.blot_share(points, alpha, times) < _CLEARED_SHARE:
                changes = [f"{alpha:.0%} opaque"] * (alpha < mark.paint[3])
                changes += [f"{case.own_units(times * mark.size)} across"] * (times < 1)
                return f"Make them {' and '.join(changes)}, or bin them into a heatmap.", ThinPoints(alpha, times)
    return "Bin them into a heatmap, or draw contours of their density.", None
