"""The gridline explorer."""

import altair as alt
import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.figures.chart import Chart, Control, expr, in_pixels, layer, once

DENSITIES = {"flat": 0, "sparse": 30, "medium": 150, "dense": 700}
BACKGROUNDS = {"white": 255, "light grey": 215, "dark grey": 70, "near black": 30}


def explorer() -> Chart:
    rng = np.random.default_rng(2)
    rows = [
        {"order": order, "across": x, "down": y, "gray": int(90 + 100 * shade)}
        for order, (x, y, shade) in enumerate(rng.uniform(0, 1, (DENSITIES["dense"], 3)).round(3).tolist())
    ]
    ink = expr("gray > 128 ? 'black' : 'white'")
    ground = once().mark_rect(x=0, x2="width", y=0, y2="height", color=expr("'' + rgb(gray, gray, gray)"))
    points = (
        layer()
        .transform_filter("datum.order < count")
        .transform_calculate(
            x="datum.across * width", y="datum.down * height", paint="'' + rgb(datum.gray, datum.gray, datum.gray)"
        )
        .mark_circle(opacity=1, size=expr("width * 0.45"), clip=True)
        .encode(alt.Color("paint:N", scale=None), **in_pixels("x", "y"))
    )
    # Whole pixels, so that a line is not spread over two and paled.
    lines = layer([{"share": step / 6} for step in range(1, 6)]).transform_calculate(
        x="round(datum.share * width)", y="round(datum.share * height)"
    )
    rule = lines.mark_rule(color=ink, opacity=expr("alpha"), strokeWidth=expr("max(1, line_px * scale)"))
    place = in_pixels("x", "y")
    return Chart(
        "grid-explorer",
        "A grid over grey points, black on the light backgrounds and white on the dark ones. A faint grid is enough "
        "over sparse data; a strong one stands in front of the points like a fence.",
        rows,
        [ground, points, rule.encode(place["x"]), rule.encode(place["y"])],
        controls=[
            Control("alpha", "Grid alpha", value("grid-strength.safe_alpha"), (0, 1, 0.01)),
            Control("count", "Data", DENSITIES["medium"], options=[(n, name) for name, n in DENSITIES.items()]),
            Control("gray", "Background", 255, options=[(gray, name) for name, gray in BACKGROUNDS.items()]),
        ],
        follows={"line_px": "grid.width_css_px", "scale": "drawn_scale"},
        stimulus="#ffffff",
    )
