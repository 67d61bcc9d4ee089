"""Which groups of shapes on a page are charts, and which labels and keys belong to each."""

from collections.abc import Sequence

from perceptdocs.checker.model.drawing import Text, Texture
from perceptdocs.checker.model.geometry import Box, around, box_area, center_of, gap_to, grown, sides_of, touches
from perceptdocs.checker.model.scene import is_gray
from perceptdocs.checker.recognize.lettering import with_lettering
from perceptdocs.checker.recognize.page.layout import GAP, SMALLEST_AREA, SMALLEST_SIDE, Cluster, Layout, shown_box

_MOST_CLUSTERS = 400  # to try, largest first; more would take long
_LABEL_REACH_EM = 2.2  # text that is further from a chart is not its label
_ROUNDS = 3  # an axis's title lies beyond its labels, and a legend's labels beyond its keys
_FEWEST_OUTLINED_LABELS = 4  # fewer may be shapes that pass for letters
_THINNEST_BAR_PX, _OFF_BASELINE_PX = 3, 1.5  # thinner rows are rules, and rows that start further apart are unrelated
_LARGEST_KEY_AREA = 3 * SMALLEST_AREA  # of the page: a larger group is no legend
# Shares of the page's long side.
_SMALLEST_SCALED_SIDE = 2 * GAP  # a narrower group is an ornament, even beside numbers
_LABEL_REACH = 2.5 * GAP  # even for large text
_KEY_REACH, _COLORED_KEY_REACH = 3 * GAP, 0.25  # a legend may stand far off if it has the chart's colours
_LONGEST_KEY = 0.3  # a longer group is a rule or a banner
_WIDEST_BAR_GAP = 4 * GAP  # bars that lie further apart are separate things


def charts_on(layout: Layout) -> list[Cluster]:
    visible = [index for index in layout.visible() if index not in layout.pictures]
    groups = sorted(layout.gathered(visible), key=lambda cluster: -box_area(cluster.box))[:_MOST_CLUSTERS]
    groups = _with_rows_joined(layout, groups)
    charts = [cluster for cluster in groups if _is_chart(layout, cluster)]
    keys = [c for c in groups if c not in charts and box_area(c.box) < _LARGEST_KEY_AREA * box_area(layout.box)]
    keys = [key for key in keys if sides_of(key.box)[1] < _LONGEST_KEY * layout.side]
    labels = [index for index in layout.texts if index not in layout.prose]
    for _ in range(_ROUNDS):
        for index in labels[:]:
            text = layout.texts[index]
            if chart := _nearest(charts, text.box, min(_LABEL_REACH_EM * text.size, _LABEL_REACH * layout.side)):
                chart.texts.append(index)
                labels.remove(index)
        for key in keys[:]:
            alike = [chart for chart in charts if _shares_colors(layout, chart, key)]
            beside = _nearest(charts, key.box, _KEY_REACH * layout.side)
            if chart := beside or _nearest(alike, key.box, _COLORED_KEY_REACH * layout.side):
                chart.shapes += key.shapes
                keys.remove(key)
        for chart in charts:
            shapes = [shown_box(layout.shapes[index]) for index in chart.shapes]
            chart.box = around(shapes + [layout.texts[index].box for index in chart.texts])
    return [chart for chart in _merged(charts) if len(chart.texts) >= 2 or _has_outlined_labels(layout, chart)]


def _is_chart(layout: Layout, cluster: Cluster) -> bool:
    """A small group may be a logo, unless it has a scale."""
    if layout.is_large(cluster.box):
        return layout.has_marks(cluster)
    is_wide = sides_of(cluster.box)[0] > _SMALLEST_SCALED_SIDE * layout.side
    return is_wide and len(cluster.shapes) > 2 and layout.has_scale(cluster)


def _with_rows_joined(layout: Layout, groups: list[Cluster]) -> list[Cluster]:
    """Bars may stand far apart with no axis to link them, but they start from one line."""
    columns: list[list[Cluster]] = []
    rows = [c for c in groups if _THINNEST_BAR_PX < c.box[3] - c.box[1] < SMALLEST_SIDE * layout.side]
    for row in sorted(rows, key=lambda row: row.box[1]):
        aligned = (column for column in columns if abs(column[-1].box[0] - row.box[0]) < _OFF_BASELINE_PX)
        if column := next((c for c in aligned if row.box[1] - c[-1].box[3] < _WIDEST_BAR_GAP * layout.side), None):
            column.append(row)
        else:
            columns.append([row])
    for column in (column for column in columns if len(column) > 2):
        joined = Cluster(around([row.box for row in column]), [index for row in column for index in row.shapes])
        if _is_chart(layout, joined):
            groups = [*(group for group in groups if group not in column), joined]
    return groups


def _has_outlined_labels(layout: Layout, chart: Cluster) -> bool:
    """matplotlib's SVG has those, even on a page whose other text is real."""
    listed = with_lettering([layout.shapes[index] for index in sorted(chart.shapes)], layout.side).listed
    return sum(isinstance(item, Text) for _, item in listed) >= _FEWEST_OUTLINED_LABELS


def _shares_colors(layout: Layout, chart: Cluster, key: Cluster) -> bool:
    ours, theirs = ({layout.shapes[i].fill or layout.shapes[i].stroke for i in each.shapes} for each in (chart, key))
    return any(paint and not isinstance(paint, Texture) and not is_gray(paint) for paint in ours & theirs)


def _nearest(charts: Sequence[Cluster], box: Box, reach: float) -> Cluster | None:
    near = [chart for chart in charts if touches(grown(chart.box, reach), box)]
    return min(near, key=lambda chart: gap_to(center_of(box), chart.box), default=None)


def _merged(charts: list[Cluster]) -> list[Cluster]:
    """Charts that overlap once they have their labels are one."""
    found: list[Cluster] = []
    for chart in charts:
        while other := next((other for other in found if touches(other.box, chart.box)), None):
            found.remove(other)
            chart = Cluster(around([chart.box, other.box]), chart.shapes + other.shapes, chart.texts + other.texts)
        found.append(chart)
    return found
