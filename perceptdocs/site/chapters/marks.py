"""Mark size: the accuracy tables and their fits, the glyph map, and the paper's two displays."""

from typing import Any

from perceptdocs.data.catalog import value
from perceptdocs.data.displays import Display, presets
from perceptdocs.data.lengths import Length
from perceptdocs.figures.charts import marks as charts
from perceptdocs.figures.checkerboard import checkerboard, study_hue
from perceptdocs.models import color, healey
from perceptdocs.rules.viewing import viewing_for
from perceptdocs.site.chapter_output import ChapterOutput
from perceptdocs.site.drawing import add_charts, add_image


def make(displays: dict[str, Display]) -> ChapterOutput:
    phone_px, wall_px = value("healey.phone_mark_px"), value("healey.wall_mark_px")
    near_cm = Length(value("healey.wall_near_in"), "in").to("cm")
    pink, brown = (color.to_hex(color.srgb_from_linear(study_hue(name))) for name in ("pink", "brown"))
    output = ChapterOutput()
    output.facts = {
        "accuracy": {m: [_accuracy_row(channel, m) for channel in healey.CHANNELS] for m in healey.MarkLimit._fields},
        "cases": [
            _case("healey-phone", None, phone_px),
            _case("healey-phone", None, 2 * phone_px),
            _case("healey-powerwall", None, wall_px),
            _case("healey-powerwall", near_cm, wall_px),
        ],
        "boards": [],
    }
    far_cm = presets()["healey-powerwall"].distance_cm
    for index, (distance_cm, check_px) in enumerate([(near_cm, wall_px), (near_cm, 1), (far_cm, wall_px), (far_cm, 1)]):
        case = _case("healey-powerwall", distance_cm, check_px)
        add_image(output, f"checkerboard-{index}", checkerboard(case["size_deg"] * viewing_for().css_px_per_deg, 136))
        output.facts["boards"].append(case)
    add_charts(output, displays, charts.glyph_map(), charts.find_the_patch(pink, brown))
    return output


def _accuracy_row(channel: str, measure: str) -> dict[str, Any]:
    points = healey.accuracies(channel, measure)
    limit = getattr(healey.floors()[channel], measure)
    return {"channel": channel, "points": points, "limit": limit, "fit": healey.fit_weibull(points)._asdict()}


def _case(display: str, distance_cm: float | None, device_px: float) -> dict[str, Any]:
    viewing = viewing_for(display, distance_cm)
    return {
        "display": display,
        "distance_cm": viewing.distance_cm,
        "device_px": device_px,
        "size_deg": device_px / viewing.device_px_per_deg,
        "channels": healey.usable_channels(device_px, viewing.device_px_per_deg),
    }
