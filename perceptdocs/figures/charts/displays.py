"""The displays, side by side."""

from typing import Any

import altair as alt

from perceptdocs.figures import colors
from perceptdocs.figures.chart import DASHED_RULE, Chart, layer, once


def pixels_per_degree(displays: list[dict[str, Any]]) -> Chart:
    rows = [{"display": display["id"], "css_px_per_deg": display["css_px_per_deg"]} for display in displays]
    bars = layer().encode(
        alt.X("css_px_per_deg:Q", title="CSS px per degree").axis(tickCount=4),
        alt.Y("display:N", title=None, sort={"field": "css_px_per_deg"}).axis(ticks=False, labelPadding=6),
        tooltip=["display:N", alt.Tooltip("css_px_per_deg:Q", format=".1f")],
    )
    yours = once().transform_calculate(at="px_per_deg").encode(x="at:Q")
    return Chart(
        "pixels-per-degree",
        "CSS pixels in one degree of vision on each display. The longer the bar, the larger everything must be "
        "drawn. The dashed line is your setup.",
        rows,
        [bars.mark_bar(color=colors.MID_BLUE), yours.mark_rule(**DASHED_RULE)],
        height=60 + 24 * len(rows),
        follows={"px_per_deg": "viewing.css_px_per_deg"},
    )
