"""What -o may replace, and what it keeps of the file that was there."""

import io
import json
import os
import stat

import pytest
from charts import plot, svg
from PIL import Image
from support import contents, run

LABEL = svg('<text x="20" y="50" font-size="20">Sales</text>')
Image.new("RGB", (9, 9)).save(_picture := io.BytesIO(), "JPEG")
LARGE = plot(config={"axis": {"labelFontSize": 16, "titleFontSize": 16}, "legend": {"disable": True}})
OTHERS = {
    "other.svg": LABEL,
    "chart.vl.json": json.dumps(plot()),
    "rows.json": '[{"x": 1}]',
    "package.json": '{"name": "app"}',
    "figure.json": '{"data": [{"y": [1]}], "layout": {}}',
    "commented.json": '// settings\n{"a": 1}',
    "index.html": "<!doctype html><title>Home</title>",
    "rain.csv": "x,y\n1,2\n",
    "README.md": "# Charts\n",
    "Makefile": "all:\n",
    "analysis.R": "library(ggplot2)\n",
    "style.css": "p { margin: 0 }",
    "photo.png": _picture.getvalue(),
    "paper.txt": b"%PDF-1.7\n",
    "wide.txt": LABEL.encode("utf-16"),
}
THEMES = {"vega-lite": "json", "matplotlib": "mplstyle", "css": "css", "tokens": "json", "ggplot2": "R"}
THEMES |= {"plotly": "json", "powerpoint": "pptx"}
# Each command, the name that it is given, and the files above that are of its own kind.
WRITERS = [
    *((f"check in.svg --format {style}", "report", ()) for style in ("text", "json", "github", "html")),
    *((f"theme --for {target}", f"theme.{ending}", ()) for target, ending in THEMES.items()),
    ("check in.json --fix", "fixed.vl.json", ["chart.vl.json"]),
    ("heatmap in.csv --format png", "map.png", ()),
    ("heatmap in.csv --format svg", "map.svg", ["other.svg", "wide.txt"]),
    ("heatmap in.csv --format vega-lite", "map.vl.json", ["chart.vl.json"]),
]


@pytest.fixture
def folder(tmp_path):
    for name, content in (OTHERS | {"in.svg": LABEL, "in.json": json.dumps(LARGE), "in.csv": "1,2\n3,4\n"}).items():
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path


@pytest.mark.parametrize(("line", "own", "alike"), WRITERS, ids=[line for line, *_ in WRITERS])
def test_only_a_file_of_the_same_kind_is_replaced(folder, line, own, alike):
    before = contents(folder)
    for name in OTHERS.keys() - alike:
        assert f"perceptdocs: {name}: " in run(*line.split(), "-o", name, cwd=folder, status=2).stderr
    assert "does not suit" in run(*line.split(), "-o", "new.pdf", cwd=folder, status=2).stderr
    assert contents(folder) == before
    run(*line.split(), "-o", own, cwd=folder)
    first = (folder / own).read_bytes()
    run(*line.split(), "-o", own, "--display", "laptop", cwd=folder)
    assert (folder / own).read_bytes() != first


def test_an_earlier_report_is_replaced_whatever_its_style_and_name(folder):
    for style in ("text", "html", "json", "github", "text"):
        (folder / "old.svg").write_text(run("check", "in.svg", "--format", style, cwd=folder).stdout, encoding="utf-16")
        run("check", "in.svg", "-o", "old.svg", cwd=folder)
        assert (folder / "old.svg").read_text().startswith("in.svg: ")


def test_the_ending_chooses_the_style_unless_it_is_given(folder):
    for name, more, start in [
        ("a.HTML", (), "<!doctype html>"),
        ("a.json", (), "{"),
        ("a.md", (), "in.svg"),
        ("b.html", ("--format", "text"), "in.svg"),
    ]:
        run("check", "in.svg", "-o", name, *more, cwd=folder)
        assert (folder / name).read_text(encoding="utf-8").startswith(start)
    assert run("check", "in.json", "--fix", "-o", "b.json", cwd=folder).stdout.startswith("b.json")


def test_a_report_in_the_folder_that_it_is_about_is_no_chart(tmp_path):
    (tmp_path / "a.svg").write_text(LABEL)
    for name in ("report.html", "report.json") * 2:
        assert "in 1 chart " in run("check", ".", "-o", name, cwd=tmp_path).stderr


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_the_mode_is_kept_and_a_link_is_followed(folder, mode):
    (folder / "report.txt").write_text("old")
    (folder / "report.txt").chmod(mode)
    (folder / "latest").symlink_to("report.txt")
    (folder / "trap.txt").symlink_to("rain.csv")
    run("check", "in.svg", "-o", "latest", cwd=folder)
    assert (folder / "latest").is_symlink()
    assert (folder / "report.txt").read_text().startswith("in.svg")
    assert stat.S_IMODE((folder / "report.txt").stat().st_mode) == mode
    run("check", "in.svg", "-o", "trap.txt", cwd=folder, status=2)
    run("check", "in.svg", "-o", "new.txt", cwd=folder)
    assert (folder / "new.txt").stat().st_mode == (folder / "in.svg").stat().st_mode
