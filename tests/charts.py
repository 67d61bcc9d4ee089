"""Small charts for the checker's tests, and ways to read its reports."""

import io
from collections import Counter
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

import perceptdocs
from perceptdocs.checker.model.source import ReadOptions, Source
from perceptdocs.checker.readers.formats import read
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.checker.run.graphics import NativeGraphics

ORANGE_GREEN = ["#ff7f0e", "#2ca02c"]
RAMP = ["#008696", "#0d9797", "#42a799", "#65b69c", "#86c5a1", "#a5d4a9", "#c4e2b4", "#e2f1c2", "#ffffd4"]
OKABE_ITO = ["#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00", "#cc79a7", "#000000"]


def plot(mark="line", colors=None, count=None, encoding=(), **spec):
    count = count or len(colors or "a")
    rows = [{"x": x + g / 11, "y": (x * 7 + g * 3) % 5 + 4 * g, "g": f"g{g}"} for g in range(count) for x in range(6)]
    channels = {axis: {"field": axis, "type": "quantitative"} for axis in "xy"}
    if count > 1:
        channels["color"] = {"field": "g", "type": "nominal"} | ({"scale": {"range": colors}} if colors else {})
    return {"data": {"values": rows}, "mark": mark, "encoding": channels | dict(encoding)} | spec


def heatmap(scale, kind="quantitative", cell=20):
    rows = [{"x": x, "y": y, "v": x + y} for x in range(5) for y in range(5)]
    position = {axis: {"field": axis, "type": "ordinal"} for axis in "xy"}
    cells = {"mark": "rect", "encoding": {"color": {"field": "v", "type": kind, "scale": scale}}}
    return {"data": {"values": rows}, "encoding": position, "layer": [cells], "width": 5 * cell, "height": 5 * cell}


def svg(body, attributes='width="400" height="300"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {attributes}>{body}</svg>'


def grid_lines(attributes='stroke="black"'):
    return "".join(f'<line x1="20" x2="380" y1="{y}" y2="{y}" {attributes}/>' for y in range(50, 300, 50))


def findings(chart, rule, **options):
    (report,) = perceptdocs.check(chart, **options)["charts"]
    return [finding for finding in report["findings"] if finding["rule"] == rule]


def verdict(chart, rule, **options):
    """The rule's worst outcome, with a failure named by its severity."""
    worst = findings(chart, rule, **options)[0]
    return worst["severity"] or worst["outcome"]


def verdicts(chart):
    """Of one chart in a report: each rule's worst outcome."""
    return {finding["rule"]: finding["severity"] or finding["outcome"] for finding in chart["findings"][::-1]}


def font_size(chart, **options):
    return min(f["measured"] for f in findings(chart, "text-legible", **options) if f["unit"] == "CSS px")


def figure(colors=("#0072b2", "#e69f00"), kind="line", size=(6, 4), **style):
    """A sound chart from matplotlib, until the colours or the style say otherwise."""
    with rc_context({"font.size": 12, "grid.color": "#cccccc", "grid.linewidth": 0.75, "axes.axisbelow": True} | style):
        axes = Figure(size, layout="constrained").subplots()
        for index, (paint, name) in enumerate(zip(colors, ("North", "South", "East"), strict=False)):
            weeks, orders = np.arange(1, 7), np.array([12, 18, 15, 26, 23, 31]) + 17 * index
            if kind == "bar":
                axes.bar(weeks + index * 0.4 - 0.2, orders, 0.4, color=paint, label=name)
            else:
                axes.plot(weeks, orders, "o" if kind == "scatter" else "-", color=paint, label=name, lw=2.25, ms=12)
        axes.set(xlabel="Week of the year", ylabel="Orders", xticks=range(1, 7), yticks=range(0, 81, 20))
        axes.grid()
        axes.legend(loc="upper left", ncols=3, framealpha=1)
        axes.figure.draw_without_rendering()  # ticks take their style when they are first drawn
    axes.figure.set_layout_engine(None)  # or each saving would lay it out again
    return axes.figure


def failures(chart, *severities, **options):
    (report,) = perceptdocs.check(chart, **options)["charts"]
    return [
        (f["rule"], f["message"]) for f in report["findings"] if f["severity"] in (severities or ("error", "warning"))
    ]


def svg_of(drawn):
    drawn.savefig(text := io.StringIO(), format="svg")
    return text.getvalue()


def scene_of(chart):
    """Of the text or the bytes of a file with one chart, or of a matplotlib figure."""
    chart = svg_of(chart) if hasattr(chart, "savefig") else chart
    source = Source("chart", Path(), content=chart.encode() if isinstance(chart, str) else chart)
    (scene,) = recognize(read(source, ReadOptions(), NativeGraphics()))
    return scene


def roles(chart):
    """How many elements have each role and kind, such as `grid line`."""
    return dict(Counter(f"{element.role} {element.kind}" for element in scene_of(chart).elements()))
