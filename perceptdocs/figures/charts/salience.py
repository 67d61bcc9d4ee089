"""Node-link diagrams and fields of bars."""

from functools import cache
from typing import Any

import altair as alt
import numpy as np

from perceptdocs.data.catalog import value
from perceptdocs.data.json_types import Rows
from perceptdocs.figures.chart import NARROW_PX, Chart, Control, in_pixels, layer
from perceptdocs.figures.colors import INK
from perceptdocs.models import berg

NODE_PX = 19  # smaller than the study's nodes, so that fifty fit a phone


@cache
def network() -> tuple[Rows, Rows]:
    """Seeded nodes that keep their distance, joined by a spanning tree and then the shortest other edges."""
    from scipy.sparse.csgraph import minimum_spanning_tree

    rng = np.random.default_rng(7)
    count, levels = int(value("berg.nodes")), int(value("berg.levels"))
    points = rng.uniform(0.06, 0.94, (1, 2))
    while len(points) < count:
        candidates = rng.uniform(0.06, 0.94, (40, 2))
        room = np.linalg.norm(candidates[:, None] - points, axis=2).min(axis=1)
        points = np.vstack([points, candidates[room.argmax()]])
    lengths = np.linalg.norm(points[:, None] - points, axis=2)
    tree = minimum_spanning_tree(lengths).toarray()
    ranked = sorted((not (tree[i, j] or tree[j, i]), lengths[i, j], i, j) for i in range(count) for j in range(i))
    color_levels, size_levels = (rng.permutation(np.arange(count) % levels).tolist() for _ in range(2))
    xy = points.tolist()
    nodes = [
        {"across": x, "down": y, "color_level": color_levels[i], "size_level": size_levels[i]}
        for i, (x, y) in enumerate(xy)
    ]
    edges = [
        {"across": xy[i][0], "down": xy[i][1], "to_across": xy[j][0], "to_down": xy[j][1]}
        for _, _, i, j in ranked[: int(value("berg.edges"))]
    ]
    return nodes, edges


def node_link(name: str, description: str, color_factor: str, size_factor: str, **options: Any) -> Chart:
    """A network whose nodes vary in colour and size. The factors are Vega expressions."""
    nodes, edges = network()
    middle = (value("berg.levels") - 1) / 2
    center, step = berg.color_axis_lab()
    steps = f"(datum.color_level - {middle}) * {color_factor}"
    lab = ", ".join(f"{c:.3f} + {s:.4f} * {steps}" for c, s in zip(center, step, strict=True))
    diameter = (
        f"{NODE_PX} * (1 + (datum.size_level - {middle}) * {size_factor} * {value('salience-balance.size_step')})"
    )
    place = {"x": "datum.across * width", "y": "datum.down * height"}
    links = (
        layer(edges)
        .transform_calculate(x2="datum.to_across * width", y2="datum.to_down * height", **place)
        .mark_rule(color="#4a4a4a")
        .encode(x2="x2:Q", y2="y2:Q", **in_pixels("x", "y"))
    )
    discs = (
        layer()
        .transform_calculate(paint=f"'' + lab({lab})", area=f"pow({diameter}, 2)", **place)
        .mark_circle(opacity=1, clip=True)
        .encode(
            alt.Color("paint:N", scale=None),
            alt.Size("area:Q", scale=None),
            tooltip=["color_level:Q", "size_level:Q"],
            **in_pixels("x", "y"),
        )
    )
    return Chart(name, description, nodes, [links, discs], height=NARROW_PX, stimulus=berg.background(), **options)


def explorer() -> Chart:
    return node_link(
        "salience-explorer",
        "A network whose nodes carry one value in colour and another in size. Raise the colour factor and the "
        "colours take over; raise the size factor and the sizes do.",
        "color_factor",
        "size_factor",
        controls=[
            Control("color_factor", "Colour factor", 1, (0, 8, 0.5)),
            Control("size_factor", "Size factor", value("salience-balance.balanced_size_factor"), (0, 3, 0.25)),
        ],
    )


def bar_field(name: str, description: str, angle: str, grid: tuple[int, int] = (12, 8), **options: Any) -> Chart:
    """A grid of bars. `angle` is a Vega expression of each one's `shuffled`, `smooth` or `ring` value, from 0 to 1."""
    rng = np.random.default_rng(5)
    columns, lines = grid
    places = [(i, j) for i in range(columns) for j in range(lines)]
    field = np.array([np.sin(i / 3.6 - 0.9) + np.cos(j / 3 + i / 8) for i, j in places])
    smooth = (field - field.min()) / np.ptp(field)
    rows = [
        {"across": (i + 0.5) / columns, "down": (j + 0.5) / lines, "smooth": float(even), "shuffled": float(mixed)}
        for (i, j), even, mixed in zip(places, smooth, rng.permutation(len(places)) / len(places), strict=True)
    ]
    for row, (i, j) in zip(rows, places, strict=True):
        is_on_ring = 0.24 < np.hypot(i - (columns - 1) / 2, j - (lines - 1) / 2) / lines < 0.38
        row["ring"] = 0.7 + 0.29 * row["shuffled"] if is_on_ring else 0.66 * row["shuffled"] ** 2
    bars = (
        layer()
        .transform_calculate(x="datum.across * width", y="datum.down * height", degrees=angle, turn="-datum.degrees")
        .mark_point(shape="M-1,-0.17H1V0.17H-1Z", filled=True, opacity=1, color=INK, size=(240 / columns) ** 2)
        .encode(
            alt.Angle("turn:Q", scale=None), tooltip=[alt.Tooltip("degrees:Q", format=".0f")], **in_pixels("x", "y")
        )
    )
    return Chart(
        name,
        description,
        rows,
        [bars],
        height=round(NARROW_PX * lines / columns),
        stimulus="#ffffff",
        widths=(NARROW_PX,),
        **options,
    )


def orientation_explorer() -> Chart:
    return bar_field(
        "orientation-explorer",
        "Bars at evenly spaced angles within a right angle. Shuffled, more than a few levels become a jumble; "
        "arranged smoothly, many levels read as one flow.",
        "min(floor(datum[arrangement] * levels), levels - 1) * 90 / (levels - 1)",
        controls=[
            Control("levels", "Levels", value("berg.levels"), (2, 16, 1)),
            Control("arrangement", "Arrangement", "smooth", options=[("smooth", "smooth"), ("shuffled", "shuffled")]),
        ],
    )
