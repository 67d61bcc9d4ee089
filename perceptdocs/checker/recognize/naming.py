"""What a report calls each text: its sort, and its place in the chart. No verdict depends on either."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from statistics import median

from perceptdocs.checker.model.geometry import Box, around, gap_to
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.scene import UNSORTED, Element, Naming, Scene

_FEWEST_ON_AXIS = 3  # fewer labels may stand in line by chance
_IN_LINE_EM = 0.6  # the labels of an axis differ by less in their distance from the plot
_AXIS_REACH_EM = 2.5  # from the plot to the near side of its labels; a title or a legend stands further off
_TITLE_REACH_EM = 5  # from the plot to the middle of an axis's title; a caption stands further off
_CENTERED = 0.1  # of the plot's side: an axis's title is so near to its middle
_KEY_REACH_EM = 1.5  # from a legend's key to its label
_MOST_KEYS = 40  # to try for each text; no legend has more
_TITLE_GROWTH = 1.1  # over the usual size of a chart's text: a title is larger, and a note is not
_VALUE = re.compile(r"\W{0,3}\d[\d.,\s]*(\W|[kKMB]|bn)?\W?")
_THIRDS = (("top left", "top", "top right"), ("left", "middle", "right"), ("bottom left", "bottom", "bottom right"))


def name_texts(scene: Scene) -> None:
    texts = scene.texts()
    for text in (*texts, *scene.strays):
        is_sorted = scene.kind == "text" or text.layer.role != "data"
        where = "in the legend" if text.layer.role == "legend" else _whereabouts(text, scene)
        text.naming = Naming(text.layer.name if is_sorted else UNSORTED, where)
    if scene.kind == "text" or not texts:
        return
    for text in _beside_keys(scene, texts) if scene.is_traced else ():
        text.naming = Naming("legend labels", "in the legend")
    by_panel: dict[Panel | None, list[Element]] = defaultdict(list)
    for text in (text for text in texts if text.name != "legend labels" and text.layer.role in ("data", "axis")):
        by_panel[text.panel].append(text)
    for panel, own in by_panel.items():
        if plot := panel.plot if panel else _plot_of(scene):
            _name_around(plot, own, scene)


def _whereabouts(text: Element, scene: Scene) -> str:
    x, y = text.center
    column, row = (min(max(int(3 * share), 0), 2) for share in (x / scene.width, y / scene.height))
    return f"{'in' if row == column == 1 else 'at'} the {_THIRDS[row][column]}" + " of the chart" * (
        scene.kind == "chart"
    )


def _beside_keys(scene: Scene, texts: list[Element]) -> Iterator[Element]:
    """A picture's words have no roles, but its keys have."""
    keys = [element for element in scene.left_out if element.role == "legend" and element.kind != "text"][:_MOST_KEYS]
    for text in texts:
        start = text.box[0], text.center[1]
        level = (key for key in keys if text.box[1] <= key.center[1] <= text.box[3] and key.center[0] < start[0])
        if any(gap_to(start, key.box) <= _KEY_REACH_EM * text.size for key in level):
            yield text


def _plot_of(scene: Scene) -> Box | None:
    layers = (layer for layer in scene.layers if layer.kind != "text" and layer.role in ("data", "grid", "axis"))
    boxes = [element.box for layer in layers for element in layer.elements]
    return around(boxes) if boxes else None


def _name_around(plot: Box, texts: list[Element], scene: Scene) -> None:
    left, top, right, bottom = plot
    below = [text for text in texts if text.center[1] > bottom and text.box[2] > left]
    before = [text for text in texts if text.center[0] < left and text.box[1] < bottom and text.box[3] > top]
    on_x, on_y = _in_line(below, lambda text: text.box[1] - bottom), _in_line(before, lambda text: left - text.box[2])
    # A row of words under a pie is no axis.
    has_axes = (on_x and on_y) or any(layer.role in ("grid", "axis") for layer in scene.layers)
    on_axis = dict.fromkeys(on_x, "x") | dict.fromkeys(on_y, "y") if has_axes else {}
    usual = median(text.size for text in texts)
    for text in texts:
        (x, y), is_unsorted = text.center, text.name == UNSORTED
        is_over, is_level = (
            abs(place - (low + high) / 2) < _CENTERED * (high - low)
            for place, low, high in ((x, left, right), (y, top, bottom))
        )
        is_near = bool(on_axis) and gap_to(text.center, plot) <= _TITLE_REACH_EM * text.size
        if axis := on_axis.get(text):
            text.naming = Naming("axis labels" if is_unsorted else text.name, f"on the {axis} axis")
        elif not is_unsorted or text.stated:
            continue
        elif is_near and on_x and is_over and y > bottom:
            text.naming = Naming("axis titles", "under the x axis")
        elif is_near and on_y and is_level and x < left:
            text.naming = Naming("axis titles", "beside the y axis")
        elif y < top and text.size >= _TITLE_GROWTH * usual:
            text.naming = Naming("titles", "above the plot")
        elif gap_to(text.center, plot) <= text.size and _VALUE.fullmatch(text.text) and x > left and y < bottom:
            text.naming = Naming("data labels", _whereabouts(text, scene))


def _in_line(texts: list[Element], gap: Callable[[Element], float]) -> list[Element]:
    """The row or the column that is nearest to the plot, if it is near enough and long enough for an axis's labels."""
    near = sorted((text for text in texts if gap(text) <= _AXIS_REACH_EM * text.size), key=gap)
    middle = gap(near[len(near) // 2]) if near else 0
    line = [text for text in near if abs(gap(text) - middle) <= _IN_LINE_EM * text.size]
    return line if len(line) >= _FEWEST_ON_AXIS else []
