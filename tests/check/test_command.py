import json
import re
import shlex

import jsonschema
import pytest
import yaml
from charts import ORANGE_GREEN, failures, heatmap, plot, svg
from support import ROOT, run

import perceptdocs

HOSTILE = "&lt;script&gt;{{7*7}}\u009b31m\n::error::%0A"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "good.vl.json").write_text(json.dumps(plot()))
    (tmp_path / "bad.json").write_text(json.dumps(plot("line", ORANGE_GREEN)))
    (tmp_path / "rows.json").write_text('[{"x": 1}]')
    return tmp_path


def test_exit_statuses(folder):
    run("check", "good.vl.json", cwd=folder)
    run("check", "good.vl.json", "--strict", cwd=folder, status=1)
    run("check", "good.vl.json", "--strict", "--ignore", "text-legible", cwd=folder)
    assert "protanopia" in run("check", "bad.json", cwd=folder, status=1).stdout
    assert "choose from" in run("check", "bad.json", "--ignore", "colour", cwd=folder, status=2).stderr


def test_a_folder_with_one_broken_file(site, folder):
    (folder / "broken.svg").write_text("<svg")
    done = run("check", ".", "--format", "json", "--site-url", "https://example.org/docs", cwd=folder, status=2)
    report = json.loads(done.stdout)
    jsonschema.validate(report, json.loads((site / "check.schema.json").read_text()))
    assert [(c["path"], bool(c["findings"])) for c in report["charts"]] == [
        ("bad.json", True),
        ("broken.svg", False),
        ("good.vl.json", True),
    ]
    assert report["charts"][0]["findings"][0]["help_url"] == "https://example.org/docs/guidelines/color-distinct/"
    assert "[3/3]" in done.stderr
    assert "broken.svg: line 1" in done.stderr


def test_a_charts_text_stays_text(tmp_path):
    (tmp_path / "a,b.svg").write_text(svg(f'<text y="20" font-size="3">{HOSTILE}</text>'), encoding="utf-8")
    text, github, html = (
        run("check", "a,b.svg", "--format", style, cwd=tmp_path, status=1).stdout
        for style in ("text", "github", "html")
    )
    assert "<script>{{7*7}}" in text
    assert "\u009b" not in text + github
    assert [line.split("::")[1] for line in github.splitlines()[:-1]] == [
        "error file=a%2Cb.svg,title=text-legible",
        "notice file=a%2Cb.svg,title=notes",
    ]
    assert "%250A" in github
    assert "&lt;script&gt;{{7*7}}" in html
    assert "<script" not in html
    assert all(link.startswith("data:") for link in re.findall(r'(?:src|href)="([^"]*)', html))


FIXABLE = {
    "hall": (plot("point", count=3, title="Title", config={"axisX": {"labelFontSize": 8}}), "lecture-hall"),
    "colors": (plot("line", ORANGE_GREEN), "desktop"),
    "layers": ({"layer": [plot({"type": "line", "color": paint}) for paint in ORANGE_GREEN]}, "desktop"),
    "ramp": (heatmap({"scheme": "redyellowgreen"}), "meeting-room"),
    "marks": (plot("circle", count=3, encoding={"size": {"value": 3}}), "desktop"),
    "line": (plot({"type": "line", "color": "#fdfdfd", "opacity": 0.5, "strokeWidth": 0.3}), "desktop"),
    "gray-lines": (plot("line", count=6), "e-reader"),
    "gray-points": (plot("circle", count=5), "e-reader"),
    "many-lines": (plot("line", count=7), "desktop"),
    "guides": (plot(background="#222", config={"axis": {"gridColor": "#232323"}}), "phone"),
}


@pytest.mark.parametrize("name", FIXABLE)
def test_fix_mends_what_it_claims(tmp_path, name):
    spec, display = FIXABLE[name]
    (tmp_path / "in.json").write_text(json.dumps(spec))
    assert failures(spec, "error", display=display)
    done = run("check", "in.json", "--display", display, "--fix", "-o", "out.json", cwd=tmp_path)
    assert "Could not fix" not in done.stderr
    assert failures(tmp_path / "out.json", display=display) == []
    assert json.loads((tmp_path / "in.json").read_text()) == spec
    assert json.loads((tmp_path / "out.json").read_text()).get("data") == spec.get("data")


def test_fix_says_what_it_could_not_and_keeps_data_reachable(tmp_path):
    spec = plot(count=10)
    (tmp_path / "rows.json").write_text(json.dumps(spec["data"]["values"]))
    (tmp_path / "in.json").write_text(json.dumps(spec | {"data": {"url": "rows.json"}}))
    done = run("check", "in.json", "--fix", "-o", "fixed/out.json", cwd=tmp_path, status=1)
    assert "Fixed: text-legible.\nCould not fix: color-distinct." in done.stderr
    assert "color-distinct" in run("check", "fixed/out.json", cwd=tmp_path, status=1).stdout
    for taken in ("in.json", "rows.json"):
        assert "also an input" in run("check", "in.json", "--fix", "-o", taken, cwd=tmp_path, status=2).stderr
        assert "also an input" in run("check", "in.json", "-o", taken, cwd=tmp_path, status=2).stderr


def test_the_pre_commit_hook_runs(folder):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    (name,) = [path.name for path in folder.iterdir() if re.search(hook["files"], path.name)]
    assert "0 errors" in run(*shlex.split(hook["entry"])[1:], name, cwd=folder).stdout


def test_the_function_is_not_hidden_by_its_subpackage():
    from perceptdocs import check
    from perceptdocs.check.api import check as function

    assert check is function is perceptdocs.check


def test_the_manuals_worked_example_is_real_output():
    page = (ROOT / "site_src/manual/check.md").read_text(encoding="utf-8")
    typed, printed = page.split("```console\n$ ")[1].split("```")[0].split("\n", 1)
    assert run(*shlex.split(typed)[1:], status=1).stdout == printed


def test_fix_keeps_encodings_proportions_and_the_screen(tmp_path):
    selected = {"condition": {"test": "datum.x > 4", "value": 200}, "value": 50}
    words = plot("text", ["#ffdd00", "#0072b2"], encoding={"text": {"field": "g"}})
    spec = {
        "hconcat": [plot("circle", count=2, encoding={"size": selected}), words],
        "resolve": {"scale": {"color": "independent"}},
    }
    (tmp_path / "in.json").write_text(json.dumps(spec))
    done = run("check", "in.json", "--display", "meeting-room", "--fix", "-o", "out.json", cwd=tmp_path, status=1)
    points, texts = (view["encoding"] for view in json.loads((tmp_path / "out.json").read_text())["hconcat"])
    assert points["size"]["condition"]["value"] == 4 * points["size"]["value"] > 200
    assert texts["color"] == words["encoding"]["color"]
    assert "Could not fix: text-legible" in done.stderr
    assert "larger than the screen" not in done.stdout
