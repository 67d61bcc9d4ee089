"""The detection model against measured thresholds."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from perceptdocs.data.catalog import sources, value
from perceptdocs.figures import colors
from perceptdocs.figures.chart import Chart, layer
from perceptdocs.models.threshold_studies import Stimulus

_LOW, _HIGH = 0.002, 4


def predicted_against_measured(stimuli: Sequence[Stimulus]) -> Chart:
    rows = [stimulus._asdict() | {"study": sources()[stimulus.study]["short"]} for stimulus in stimuli]
    margin, studies = value("detail-visible.margin"), list(dict.fromkeys(row["study"] for row in rows))
    place = [
        channel(f"{field}:Q", title=title)
        .scale(type="log", domain=[_LOW, _HIGH], nice=False)
        .axis(values=[0.01, 0.1, 1], format="%")
        for channel, field, title in (
            (alt.X, "predicted", "Contrast that we predict"),
            (alt.Y, "measured", "Contrast that people needed"),
        )
    ]

    def diagonal(ratio: float) -> Any:
        ends = [{"predicted": at, "measured": at * ratio} for at in (_LOW, _HIGH / ratio)]
        dashes = [1, 0] if ratio == 1 else [6, 4]
        return layer(ends).mark_line(color=colors.MUTED, strokeDash=dashes).encode(*place)

    def note(text: str, x: float, y: float, align: str) -> Any:
        return layer([{"predicted": x, "measured": y}]).mark_text(text=text, align=align).encode(*place)

    legend = alt.Legend(title=None, symbolStrokeWidth=2)
    points = (
        layer()
        .mark_point(size=140, opacity=1, strokeWidth=2)
        .encode(
            *place,
            alt.Color("study:N", legend=legend).scale(domain=studies, range=[colors.ORANGE, colors.BLUE]),
            alt.Shape("study:N", legend=legend).scale(domain=studies, range=["diamond", "circle"]),
            tooltip=[f"{field}:N" for field in Stimulus._fields],
        )
    )
    return Chart(
        "predicted-against-measured",
        "Each mark is one test pattern. On the solid line we are exactly right. Above it we are too lax, and the "
        "dashed line is the end of our safety margin.",
        rows,
        [
            diagonal(1),
            diagonal(margin),
            note("We are too lax", 1.3 * _LOW, 0.5, "left"),
            note("We are too strict", _HIGH / 1.3, 0.004, "right"),
            points,
        ],
        height=440,
    )
