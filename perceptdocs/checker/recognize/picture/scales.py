"""Which of a picture's colours stand for something, and so must be told apart."""

from itertools import combinations

from perceptdocs.checker.model.drawing import Scale
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.labels import Label
from perceptdocs.checker.recognize.picture.series import Series
from perceptdocs.checker.recognize.ramps import chained

_MOST_SERIES = 12  # more colours are gradients or blends, even with a legend
_MOST_UNNAMED = 8  # more colours with no legend are a ramp, or else decoration
_MOST_SURE, _MOST_SURE_IN_ALL = 3, 6  # coded colours, and all: with more and no legend, some may be blends or shades
_EDGE_AREA = 8  # areas with so many times the ink of the thin lines have those lines as their edges
_LIKE_AREA = (0.5, 2)  # times a named series' area, and
_LIKE_THICKNESS = (0.8, 1.25)  # times its thickness: a series within both is drawn as that one is
_TINT_COSINE = 0.98  # a colour nearer in hue to a named one is its tint, and no series that the legend missed
_SHADE_COSINE = 0.97  # two colours nearer in hue may be one series and its band
_LABEL_COSINE = 0.995  # a word nearer in hue to a series is its direct label


def coded_series(found: list[Series], keyed: list[Series]) -> list[Series]:
    """The series whose colours must be told apart. Beside areas, thin lines that no legend names are their edges."""
    plain = [series for series in found if not series.is_faint and (series.is_exact or not series.is_gray)]
    if named := [series for series in keyed if series in found]:
        return named + [series for series in plain if _was_missed(series, named)]
    broad = [series for series in plain if series.is_exact]
    is_mostly_broad = sum(s.area for s in broad) > _EDGE_AREA * sum(s.area for s in plain if not s.is_exact)
    return broad if is_mostly_broad else plain


def _was_missed(series: Series, named: list[Series]) -> bool:
    """Whether a series with no key is drawn as the named ones are, and is no tint of one."""
    is_like = any(
        other.marks[0].kind == series.marks[0].kind
        and _LIKE_AREA[0] < series.area / other.area < _LIKE_AREA[1]
        and _LIKE_THICKNESS[0] < series.marks[0].thickness / other.marks[0].thickness < _LIKE_THICKNESS[1]
        for other in named
    )
    return is_like and not series.is_gray and all(series.ink.hue @ other.ink.hue < _TINT_COSINE for other in named)


def shared_scale(found: list[Series], keyed: list[Series], labels: list[Label], at_best: bool) -> Scale | None:
    """The scale of the coded series. None if their colours need not be told apart."""
    coded = coded_series(found, keyed)
    paints = [series.ink.rgb(at_best) for series in coded]
    if at_best and len(found) > _MOST_SERIES:
        return None
    if keyed:
        return Scale(
            "categorical", paints, has_legend=True, reason=Reason("A legend names these colours.", shared_scale)
        )
    if len(paints) > _MOST_UNNAMED:
        reason = Reason("It has many solid colours and no legend, and they lie along one ramp.", shared_scale)
        return Scale("ordered", reason=reason) if chained(paints) and all(s.is_exact for s in coded) else None
    colored = [series.ink.hue for series in coded if not series.is_gray]
    labelled = sum(any(hue @ label.ink.hue > _LABEL_COSINE for label in labels) for hue in colored)
    are_shades = any(first @ second > _SHADE_COSINE for first, second in combinations(colored, 2))
    are_many = len(coded) > _MOST_SURE or len(found) > _MOST_SURE_IN_ALL
    if at_best and (labelled > len(colored) / 2 or are_shades or are_many):
        return None
    return Scale(
        "categorical", reason=Reason("No legend was found, and the colours are too few for a ramp.", shared_scale)
    )


def lone_scale(is_coded: bool = False) -> Scale:
    """The scale of one series whose colour is compared with no other."""
    if is_coded:
        why = "The picture has too many colours, with no legend or ramp, to say which must be told apart."
        return Scale("categorical", reason=Reason(why, shared_scale))
    why = "Its colour is compared with no other. That is so for faint ink, grey lines, edges and what no legend names."
    return Scale("categorical", reason=Reason(why, coded_series))
