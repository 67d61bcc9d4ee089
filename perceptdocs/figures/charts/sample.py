"""The chart that the previews start from."""

from typing import Any

import altair as alt
import numpy as np

from perceptdocs.figures.chart import layer


def slide_spec() -> dict[str, Any]:
    """An ordinary chart in Vega-Lite's default style, of invented numbers, to be previewed."""
    rng = np.random.default_rng(3)
    walks = np.cumsum(rng.normal(0.6, 2.2, (3, 24)), axis=1) + np.array([[12], [26], [40]])
    rows = [
        {"Month": month + 1, "Orders": round(float(orders), 1), "Region": region}
        for region, walk in zip(("North", "South", "West"), walks, strict=True)
        for month, orders in enumerate(walk)
    ]
    paints = alt.Color("Region:N").scale(range=["#ff7f0e", "#2ca02c", "#c6dbef"])
    chart = (
        layer(rows)
        .mark_line(strokeWidth=1)
        .encode(alt.X("Month:Q").axis(tickCount=6), alt.Y("Orders:Q").axis(tickCount=4), paints)
    )
    frame = {"width": 400, "height": 260, "padding": 12, "autosize": {"type": "fit", "contains": "padding"}}
    return (
        dict(chart.to_dict(validate=False))
        | frame
        | {"config": {"axis": {"gridColor": "#eeeeee"}, "view": {"stroke": None}}}
    )
