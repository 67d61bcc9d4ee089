"""The pictures of the HTML report."""

from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.judge import Judgement
from perceptdocs.checker.model.pixels import flatten, in_shape, on_display, shrunk
from perceptdocs.checker.model.result import Result
from perceptdocs.checker.reports.callouts import callouts_for
from perceptdocs.checker.reports.png import png, small_png
from perceptdocs.models import cvd
from perceptdocs.models.arrays import Bytes
from perceptdocs.models.preview import preview
from perceptdocs.rules.wording import distance

_LARGEST_PX, _LARGEST_OF_MANY_PX, _SIDE_VIEW_PX, _THUMBNAIL_PX = 1400, 1000, 560, 400


def add_pictures(result: Result, judgement: Judgement) -> None:
    case, verdicts = judgement.case, [verdict for _, verdict in judgement.verdicts]
    has_color_fault = any(f["severity"] and f["rule"].startswith("color") for f in result.report["findings"])
    drawing, place = case.scene.drawing, result.place
    is_one_of_many = bool(place.number or place.figure or result.is_text or result.options.is_one_of_many)
    if result.is_sound_text:
        return
    try:
        chart = in_shape(flatten(drawing.picture(), case.page), *result.size)
        result.views = _simulated_views(chart, case, is_one_of_many, has_color_fault)
        result.callouts = callouts_for(verdicts, case.scene, on_display(chart, _LARGEST_OF_MANY_PX))
        if drawing.surroundings:
            page, result.frame = drawing.surroundings()
            chart = flatten(page, case.page)
        result.thumbnail = small_png(shrunk(chart, _THUMBNAIL_PX / max(chart.shape[:2])))
    except ValueError as error:
        result.report["notes"].append(f"No picture: {error}")


def _simulated_views(whole: Bytes, case: Case, is_one_of_many: bool, has_color_fault: bool) -> dict[str, bytes]:
    """PNGs by caption: the chart itself, as the chosen readers see it, and then with each colour-vision deficiency.

    A report on many charts must stay small enough to send, so its views have 256 colours, and the last are smaller,
    and given only where they matter.
    """
    viewing, largest = case.viewing, _LARGEST_OF_MANY_PX if is_one_of_many else _LARGEST_PX
    chart = on_display(whole, largest)
    shown = on_display(chart, case.scene.width * viewing.display.device_pixel_ratio)
    seen = preview(shown, viewing.css_px_per_deg * shown.shape[1] / case.scene.width, viewing.age, viewing.display)
    views = {"The chart": chart, f"At {viewing.age:g}, from {distance(viewing.distance_cm)}": seen.rgb}
    kinds = cvd.DEFICIENCIES if has_color_fault or not is_one_of_many else {}
    small = on_display(shown, _SIDE_VIEW_PX) if is_one_of_many else shown
    views |= {name.capitalize(): cvd.simulate_cvd(small, key) for key, name in kinds.items()}
    return {name: small_png(view) if is_one_of_many else png(view) for name, view in views.items()}
