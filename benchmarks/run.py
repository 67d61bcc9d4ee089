"""Measures each piece of work beside its peer, and prints a Markdown table.

python build.py --benchmark [FOLDER OF VEGA-LITE SPECS] [--only NAME...]
"""

import argparse
import compileall
import io
import json
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from measure import Cost, call, process, side_by_side

import perceptdocs
from perceptdocs.checker.repairs.vega_lite.edits import nodes
from perceptdocs.data.displays import presets
from perceptdocs.data.images import tiled_png
from perceptdocs.models import color, cvd
from perceptdocs.site import pages
from perceptdocs.site.compute import compute

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "perceptdocs"]
RNG = np.random.default_rng(0)
TableLines = Iterator[str]


def row(work: str, peer: str, costs: list[Cost], target: float, note: str = "") -> str:
    """A line of the table. A target under 1 asks for a speed-up."""
    ratio = costs[0].seconds / costs[1].seconds
    said = [f"{1 / r:.1f} times faster" if target < 1 else f"{r:.2f} times" for r in (ratio, target)]
    times = " | ".join(f"{cost.seconds:.3g}\N{NO-BREAK SPACE}s" for cost in costs)
    return f"| {work} | {peer} | {times} | {said[0]}{note} | {said[1]}{'' if ratio <= target else ', **missed**'} |"


def growth(work: str, costs: list[Cost]) -> str:
    return row(
        f"Ten times the {work}",
        "the usual size",
        costs,
        11,
        f"; {costs[0].megabytes / costs[1].megabytes:.1f} times the memory",
    )


def builds(scratch: Path, _: Path | None) -> TableLines:
    project, staged = scratch / "project", scratch / "staged"
    shutil.copytree(ROOT, project, ignore=shutil.ignore_patterns(".*", "tests"))
    staged.mkdir()
    pages.stage(compute(presets(), lambda _: None), staged)
    bare = partial(process, [sys.executable, "-m", "mkdocs", "build", "--strict"], cwd=staged)

    def build(*options: object, clean: bool = False) -> Cost:
        if clean:
            shutil.rmtree(scratch / "cache", ignore_errors=True)
        with (project / "site_src/glossary.md").open("a") as page:
            page.write("\nOne more paragraph.\n")
        settings = os.environ | {"PERCEPTDOCS_CACHE": str(scratch / "cache")}
        return process([*COMMAND, "build", "--out", scratch / "site", *options], cwd=project, env=settings)

    costs = side_by_side(partial(build, clean=True), bare, 3)
    yield row("Clean build", "`mkdocs build`", costs, 10, f"; {costs[0].megabytes:.0f} MB")
    yield row("Rebuild after editing a paragraph", "`mkdocs build`", side_by_side(build, bare, 7), 1.5)
    extra = "".join(f"screen {n},1920,1080,{10 + n},{50 + n}\n" for n in range(9 * len(presets())))
    (scratch / "many.csv").write_text("name,width_px,height_px,diagonal_in,distance_cm\n" + extra)
    yield growth(
        "displays",
        side_by_side(partial(build, "--displays", scratch / "many.csv", clean=True), partial(build, clean=True), 3),
    )


def simulation(*_: Path | None) -> TableLines:
    from daltonlens import simulate

    image = RNG.integers(0, 256, (1080, 1920, 3), dtype=np.uint8)
    for name, peer in (("protan", simulate.Simulator_Machado2009()), ("tritan", simulate.Simulator_Brettel1997())):
        exact = color.srgb_from_linear(cvd.simulate_linear(color.linear_from_srgb(image / 255), name)) * 255
        error = np.abs(perceptdocs.simulate_cvd(image, name) - exact).max()
        ours = partial(perceptdocs.simulate_cvd, image, name)
        theirs = partial(peer.simulate_cvd, image, simulate.Deficiency[name.upper()], 1.0)
        costs = side_by_side(partial(call, ours), partial(call, theirs), 9)
        yield row(f"`simulate_cvd`, {name}, 1920 × 1080", "DaltonLens", costs, 1 / 5, f"; within {error:.2f}/255")


def smooth_field(rows: int, columns: int) -> np.ndarray:
    y, x = np.indices((rows, columns))
    return np.clip(0.5 + 0.25 * np.sin(x / 17) + 0.2 * np.cos(y / 11 + x / 40) + RNG.normal(0, 0.02, x.shape), 0, 1)


def heatmaps(scratch: Path, _: Path | None) -> TableLines:
    from matplotlib.collections import LineCollection
    from matplotlib.figure import Figure

    values, cell = smooth_field(168, 360), 10

    def ours() -> None:
        tiled_png(perceptdocs.rotated_lines(values, cell_px=cell))

    def theirs() -> None:
        figure = Figure((3.6 * cell, 1.68 * cell), 100)
        axes = figure.add_axes((0, 0, 1, 1))
        axes.set_axis_off()
        axes.pcolormesh(values)
        centers = np.indices(values.shape)[::-1].reshape(2, -1).T + 0.5
        turns = values.ravel() * np.pi / 2
        arms = 0.425 * np.column_stack([np.cos(turns), np.sin(turns)])
        inks = np.repeat((values.ravel() < 0.46)[:, None], 3, axis=1).astype(float)
        axes.add_collection(
            LineCollection(np.stack([centers - arms, centers + arms], axis=1), colors=inks, linewidths=0.9)
        )
        figure.savefig(io.BytesIO(), format="png")

    costs = side_by_side(partial(call, ours), partial(call, theirs), 5)
    yield row("Rotated-line PNG, 360 × 168 cells", "matplotlib", costs, 1 / 5)
    for name, shape in (("usual", (168, 360)), ("large", (531, 1139))):
        np.savetxt(scratch / f"{name}.csv", smooth_field(*shape), "%.3f", ",")
    runs = [
        partial(process, [*COMMAND, "heatmap", scratch / f"{name}.csv", "-o", scratch / "out.png"])
        for name in ("large", "usual")
    ]
    yield growth("heatmap cells", side_by_side(*runs, 3))


def scatter(count: int, mark: str = "circle") -> dict:
    rows = [{"x": x, "y": y, "g": index % 3} for index, (x, y) in enumerate(RNG.random((count, 2)).round(4).tolist())]
    encoding = {axis: {"field": axis, "type": "quantitative"} for axis in "xy"} | {"color": {"field": "g"}}
    return {"data": {"values": rows}, "mark": mark, "encoding": encoding}


SCENEGRAPHS = """
import contextlib, json, pathlib, vl_convert
for path in sorted(pathlib.Path().glob("*.json")):
    with contextlib.suppress(ValueError):
        vl_convert.vegalite_to_scenegraph(path.read_text(encoding="utf-8"), allowed_base_urls=[])
"""


def specs(scratch: Path, folder: Path | None) -> TableLines:
    if folder is None:
        (folder := scratch / "specs").mkdir()
        for index in range(120):
            (folder / f"{index}.vl.json").write_text(
                json.dumps(scatter(30 + 5 * index, ("circle", "line", "bar")[index % 3]))
            )
    # vl-convert cannot read local files, so it gets its data inlined beforehand.
    (inlined := scratch / "inlined").mkdir()
    paths = sorted(folder.resolve().glob("*.json"))
    for path in paths:
        spec = json.loads(path.read_text(encoding="utf-8"))
        for data in [node["data"] for node in nodes(spec) if isinstance(node.get("data"), dict)]:
            if (source := folder / str(data.get("url"))).is_file():
                data["values"] = source.read_text(encoding="utf-8")
                data["format"] = {"type": Path(data.pop("url")).suffix[1:]} | data.get("format", {})
        (inlined / path.name).write_text(json.dumps(spec))
    ours = partial(process, [*COMMAND, "check", *paths], (0, 1, 2))
    costs = side_by_side(ours, partial(process, [sys.executable, "-c", SCENEGRAPHS], cwd=inlined), 3)
    cpu = f"; {costs[0].cpu_seconds / costs[1].cpu_seconds:.2f} times the CPU"
    yield row(f"`check` on {len(paths)} specs", "vl-convert's scenegraphs", costs, 1.5, cpu)


def marks(scratch: Path, _: Path | None) -> TableLines:
    import svgelements
    from matplotlib.figure import Figure

    axes = Figure().subplots()
    for _ in range(4):
        axes.scatter(*RNG.random((2, 2500)))
    axes.figure.savefig(path := scratch / "markers.svg")
    runs = [partial(call, partial(work, str(path))) for work in (perceptdocs.check, svgelements.SVG.parse)]
    yield row("`check` on an SVG of 10,000 markers", "svgelements, parsing only", side_by_side(*runs, 5), 1 / 3)
    for count in (50_000, 5000):
        (scratch / f"{count}.json").write_text(json.dumps(scatter(count)))
    runs = [partial(process, [*COMMAND, "check", scratch / f"{count}.json"], (0, 1)) for count in (50_000, 5000)]
    yield growth("marks in a chart", side_by_side(*runs, 3))


RENDER_PAGES = """
import sys, pypdfium2
for page in pypdfium2.PdfDocument(sys.argv[1]):
    page.render(4 / 3)
"""


def pdfs(scratch: Path, _: Path | None) -> TableLines:
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    for count in (40, 400):
        with PdfPages(scratch / f"{count}.pdf") as document:
            for page in range(count):
                axes = Figure((13 + 1 / 3, 7.5)).subplots()
                for index, name in enumerate(("North", "South", "East")):
                    if page % 3 == 0:
                        axes.plot(RNG.normal(size=50).cumsum(), label=name)
                    elif page % 3 == 1:
                        axes.bar(np.arange(8) + index / 4, RNG.random(8), 0.25, label=name)
                    else:
                        axes.scatter(*RNG.random((2, 100)), label=name)
                axes.set(title="Orders by region", xlabel="Week", ylabel="Orders")
                axes.grid()
                axes.legend(loc="upper left")
                document.savefig(axes.figure)
    usual, long = (partial(process, [*COMMAND, "check", scratch / f"{count}.pdf"], (0, 1)) for count in (40, 400))
    costs = side_by_side(usual, partial(process, [sys.executable, "-c", RENDER_PAGES, scratch / "40.pdf"]), 41)
    yield row("`check` on a PDF of 40 charts", "pdfium, rendering only", costs, 4, f"; {costs[0].megabytes:.0f} MB")
    yield growth("pages of a PDF", side_by_side(long, usual, 3))


ONE_SCENEGRAPH = "import sys, vl_convert; vl_convert.vegalite_to_scenegraph(open(sys.argv[1]).read())"


def single(scratch: Path, _: Path | None) -> TableLines:
    import vl_convert

    spec, svg, png = ROOT / "examples/orders.vl.json", scratch / "orders.svg", scratch / "orders.png"
    svg.write_text(vl_convert.vegalite_to_svg(spec.read_text(encoding="utf-8")), encoding="utf-8")
    png.write_bytes(vl_convert.vegalite_to_png(spec.read_text(encoding="utf-8"), scale=2))
    for work, path, peer, arguments, target in (
        ("one spec", spec, "vl-convert's scenegraph", [ONE_SCENEGRAPH, spec], 1.8),
        ("one small SVG", svg, "`import numpy`", ["import numpy"], 4),
        ("one PNG", png, "`import numpy`", ["import numpy"], 10),
    ):
        ours = partial(process, [*COMMAND, "check", path], (0, 1))
        costs = side_by_side(ours, partial(process, [sys.executable, "-c", *arguments]), 41)
        yield row(f"`check` on {work}", peer, costs, target)


def limits(*_: Path | None) -> TableLines:
    runs = [partial(process, command) for command in ([*COMMAND, "limits"], [sys.executable, "-c", "import numpy"])]
    yield row("`perceptdocs limits`", "`import numpy`", side_by_side(*runs, 15), 3)


def main() -> None:
    groups = {group.__name__: group for group in (builds, simulation, heatmaps, single, specs, marks, pdfs, limits)}
    parser = argparse.ArgumentParser(description="Measures each piece of work beside its peer.")
    parser.add_argument("folder", nargs="?", type=Path, help="Vega-Lite specs to check; made up if left out")
    parser.add_argument("--only", nargs="+", choices=groups, default=list(groups))
    given = parser.parse_args()
    compileall.compile_dir(ROOT / "perceptdocs", quiet=1)  # as installing does, and as the peers are
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Peer | Ours | Theirs | Result | Target |\n|---|---|---|---|---|---|")
    for name in given.only:
        with tempfile.TemporaryDirectory() as scratch:
            for line in groups[name](Path(scratch), given.folder):
                print(line, flush=True)


if __name__ == "__main__":
    main()
