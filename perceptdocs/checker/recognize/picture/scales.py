"""Which of a picture's colours stand for something, and so must be told apart."""

from perceptdocs.checker.model.drawing import Scale
from perceptdocs.checker.model.geometry import holds
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.labels import Label
from perceptdocs.checker.recognize.picture.scopes import Scope
from perceptdocs.checker.recognize.picture.series import Series
from perceptdocs.checker.recognize.picture.slots import may_be_labelled, repeated_by
from perceptdocs.checker.recognize.ramps import chained

_MOST_SERIES = 12  # more colours are gradients or blends, even with a legend
_MOST_UNNAMED = 8  # more colours with no legend are a ramp, or else decoration
_FEWEST_SHADES = 3  # two shades of one hue may be two series, and more with no legend are steps of a scale
_HUE_PIXELS = 2.5  # a thinner line in a compressed picture has lost much of its hue to the ground
_EDGE_AREA = 8  # areas with so many times the ink of the thin lines have those lines as their edges
_LIKE_AREA = (0.5, 2)  # times a named series' area, and
_LIKE_THICKNESS = (0.8, 1.25)  # times its thickness: a series within both is drawn as that one is
_TINT_COSINE = 0.98  # a colour nearer in hue to a named one is its tint, and no series that the legend missed
_SHADE_COSINE = 0.97  # two colours nearer in hue may be one series and its band


def coded_series(found: list[Series], named: list[Series]) -> list[Series]:
    """The series whose colours must be told apart. Beside areas, thin lines that no legend names are their edges."""
    plain = [series for series in found if not series.is_faint and (series.is_exact or not series.is_gray)]
    plain = [series for series in plain if not series.is_shaded]
    if named:
        return named + [series for series in plain if _was_missed(series, named)]
    broad = [series for series in plain if series.is_exact]
    is_mostly_broad = sum(s.area for s in broad) > _EDGE_AREA * sum(s.area for s in plain if not s.is_exact)
    return broad if is_mostly_broad else [series for series in plain if series.shades < _FEWEST_SHADES]


def _was_missed(series: Series, named: list[Series]) -> bool:
    """Whether a series with no key is drawn as the named ones are, and is no tint of one."""
    is_like = any(
        other.marks[0].kind == series.marks[0].kind
        and _LIKE_AREA[0] < series.area / other.area < _LIKE_AREA[1]
        and _LIKE_THICKNESS[0] < series.marks[0].thickness / other.marks[0].thickness < _LIKE_THICKNESS[1]
        for other in named
    )
    return is_like and not series.is_gray and all(series.ink.hue @ other.ink.hue < _TINT_COSINE for other in named)


def shared_scale(scope: Scope, labels: list[Label], is_noisy: bool, at_best: bool) -> Scale | None:
    """The scale of the coded series. None if their colours need not be told apart.

    At best only a legend shows that they must be: without one, a label, a sign or a shape may say the same.
    """
    coded = coded_series(scope.found, scope.named)
    paints = [series.ink.rgb(at_best) for series in coded]
    if scope.legend and scope.named:
        # Compression keeps hues at half the resolution, and so moves those of thin lines.
        is_blurred = is_noisy and any(not s.is_exact and s.marks[0].thickness < _HUE_PIXELS for s in coded)
        if at_best and (len(scope.found) > _MOST_SERIES or scope.legend.has_shapes or is_blurred):
            return None
        others = [label for label in labels if not holds(scope.legend.box, label.word.box)]
        if at_best and may_be_labelled(coded, others):
            return None
        is_named = all(series.marks[0].kind == "area" for series in coded) and repeated_by(coded, others) == "labels"
        reason = Reason("A legend names these colours.", shared_scale)
        return Scale("categorical", paints, "labels" if is_named else None, has_legend=True, reason=reason)
    if at_best:
        return None
    if (repeater := repeated_by(coded, labels)) != "labels" and _are_steps(coded):
        reason = Reason("It has solid colours and no legend, and they lie along one ramp.", _are_steps)
        return Scale("ordered", reason=reason)
    if len(coded) > _MOST_UNNAMED and repeater != "labels":
        return None
    if repeater:
        reason = Reason("No legend was found, and each colour has a place of its own.", repeated_by)
        return Scale("categorical", repeated_by=repeater, reason=reason)
    reason = Reason("No legend was found, and the colours are too few for a ramp.", shared_scale)
    return Scale("categorical", reason=reason)


def _are_steps(coded: list[Series]) -> bool:
    """Whether solid colours are steps of one scale: many along a ramp, or a few shades of one hue."""
    if len(coded) < _FEWEST_SHADES or not all(series.is_exact for series in coded):
        return False
    if len(coded) > _MOST_UNNAMED:
        return bool(chained([series.ink.rgb() for series in coded]))
    return all(series.marks[0].kind != "line" for series in coded) and any(
        all(_are_shades(middle, series) for series in coded) for middle in coded
    )


def _are_shades(first: Series, second: Series) -> bool:
    return bool(first.ink.hue @ second.ink.hue > _SHADE_COSINE)


def lone_scale(is_coded: bool = False) -> Scale:
    """The scale of one series whose colour is compared with no other."""
    if is_coded:
        why = "The picture has too many colours, with no legend or ramp, to say which must be told apart."
        return Scale("categorical", reason=Reason(why, shared_scale))
    why = "Its colour is compared with no other. That is so for faint ink, grey lines, edges and what no legend names."
    return Scale("categorical", reason=Reason(why, coded_series))
