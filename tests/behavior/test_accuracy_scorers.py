"""The scorers of benchmarks/accuracy, each on a tiny folder whose right score is known."""

import hashlib
import json
import subprocess
import sys

import chromium
import pytest
from support import ROOT, environment

from benchmarks.accuracy.corpus import open_corpus
from benchmarks.accuracy.planting import plant
from benchmarks.accuracy.visanatomy import labeled_charts

HEIGHTS = (60, 110, 160, 210)
GRID, BARS = [f"line{n}" for n in range(4)], [f"rect{n}" for n in range(3)]
NODES = {
    "grid": GRID,
    "marks": BARS,
    "axis_labels": [f"text{n}" for n in range(4)],
    "legend_marks": [],
}


def bar_chart(font_px=16):
    parts = [f'<line x1="60" x2="380" y1="{y}" y2="{y}" stroke="#ccc"/>' for y in HEIGHTS]
    parts += [f'<rect x="{x}" y="{260 - x / 2}" width="50" height="{x / 2}" fill="#0072b2"/>' for x in (90, 190, 290)]
    parts += [f'<text x="20" y="{y + 5}" font-size="{font_px}">{260 - y}</text>' for y in HEIGHTS]
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="400" height="300">{"".join(parts)}</svg>'


def gather(folder, charts, nodes=NODES):
    """The folder holds its own labels."""
    rows = ["file\trepo\tcommit\tpath\toptions\tsha256"]
    for name, svg in charts.items():
        (folder / f"{name}.svg").write_text(svg)
        rows.append(f"{name}.svg\tan/owner\tabc123\tcharts/{name}.svg\t\t{hashlib.sha256(svg.encode()).hexdigest()}")
    (folder / "files.tsv").write_text("\n".join(rows) + "\n")
    (folder / "roles.json").write_text(json.dumps(dict.fromkeys(charts, nodes)))


def run_scorer(name, folder, *options, status=0):
    arguments = [sys.executable, "-m", "benchmarks.accuracy", name, folder, "--labels", folder, *options]
    done = subprocess.run(arguments, cwd=ROOT, env=environment(), capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stderr
    return done


def score_of(done):
    return json.loads(done.stdout.splitlines()[-1])


def test_roles_counts_a_node_whose_label_is_not_its_role(tmp_path):
    gather(tmp_path, {"Bars1": bar_chart()}, NODES | {"grid": GRID[:3], "marks": [*BARS, GRID[3]]})
    score = score_of(done := run_scorer("roles", tmp_path))
    assert {label: (own["precision"], own["recall"]) for label, own in score.items()} == {
        "grid": (3 / 4, 1),
        "marks": (1, 3 / 4),
        "legend_marks": (None, None),
    }
    assert "Bars1: 3 right, 1 taken for grid" in done.stdout


def test_unedited_counts_charts_with_errors_and_with_doubts(tmp_path):
    linked = bar_chart().replace("</svg>", '<use href="other.svg#more"/></svg>')
    gather(tmp_path, {"Sound1": bar_chart(), "Tiny1": bar_chart(font_px=3), "Linked1": linked})
    assert score_of(run_scorer("unedited", tmp_path)) == {
        "error": [1, 3],
        "cannot-tell": [1, 3],
        "error or cannot-tell": [2, 3],
        "not checked": [0, 3],
    }


def test_documents_holds_reports_against_counts_and_verdicts(tmp_path):
    gather(tmp_path, {"tiny": bar_chart(font_px=3)})
    (tmp_path / "charts.tsv").write_text("file\tpage\tcharts\ntiny.svg\t1\t2\n")
    verdicts = ["text-legible\tfail", "text-legible\tno-fail", "grid-strength\tno-fail"]
    (tmp_path / "verdicts.tsv").write_text(
        "file\tpage\trule\tverdict\twhy\n" + "".join(f"tiny.svg\t1\t{verdict}\t\n" for verdict in verdicts)
    )
    assert score_of(run_scorer("documents", tmp_path)) == {
        "found": [1, 2],
        "really charts": [1, 1],
        "true faults kept": [1, 1],
        "false faults gone": [1, 2],
    }


def test_planted_faults_are_found_and_a_missed_one_is_named(tmp_path):
    gather(tmp_path, {"Bars1": bar_chart(), "Bars2": bar_chart()})
    (planted := tmp_path / "planted").mkdir()
    plant(chromium.browser(), labeled_charts(open_corpus(tmp_path, tmp_path)), 1, planted)
    cases = ["good-grid", "heavy-grid", "pale-labels", "tiny-labels"]
    for ending in ("svg", "pdf", "png"):
        assert sorted(path.name.split(".")[0] for path in planted.glob(f"*.{ending}")) == cases
    (planted / "heavy-grid.Unedited1.svg").write_text(bar_chart())
    assert score_of(done := run_scorer("planted", tmp_path, "--keep", planted)) == {"svg": [4, 5]}
    assert "1/2 Unedited1" in done.stdout


def test_files_that_are_missing_or_differ_are_named_and_never_scored(tmp_path):
    gather(tmp_path, dict.fromkeys(("Same1", "Gone1", "Other1"), bar_chart()))
    (tmp_path / "Gone1.svg").unlink()
    (tmp_path / "Other1.svg").write_text(bar_chart(font_px=15))
    refused = run_scorer("roles", tmp_path, status=2)
    assert "Gone1.svg: is missing; it is charts/Gone1.svg in an/owner at abc123" in refused.stderr
    assert "Other1.svg: differs" in refused.stderr
    assert ("Same1" in refused.stderr, refused.stdout) == (False, "")
    assert score_of(run_scorer("roles", tmp_path, "--partial"))["grid"]["nodes"] == len(GRID)


@pytest.mark.parametrize("table", ["charts.tsv", "verdicts.tsv"])
def test_every_label_of_a_document_is_about_a_listed_file(table):
    def files(name):
        lines = (ROOT / "benchmarks/accuracy/labels/documents" / name).read_text(encoding="utf-8").splitlines()
        return {line.split("\t")[0] for line in lines}

    assert files(table) <= files("files.tsv")
