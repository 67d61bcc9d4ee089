import json
import os
import re
import shlex
import subprocess
import sys
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import altair as alt
import jsonschema
import markdown
import pytest
import yaml
from charts import ORANGE_GREEN, failures, heatmap, plot, svg
from PIL import Image, ImageDraw
from support import ROOT, RULE_IDS, run

import perceptdocs

HOSTILE = "&lt;script&gt;{{7*7}}\u009b31m\n::error::%0A"

STYLES = ("text", "github", "html")
NO_ROWS = plot(transform=[{"filter": "false"}])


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


@pytest.mark.parametrize("style", STYLES)
def test_doubts_are_counted_by_cause_and_are_not_clean(tmp_path, style):
    picture = Image.new("RGB", (300, 200), "white")
    for left, paint in ((40, "#0072b2"), (170, "#e69f00")):
        ImageDraw.Draw(picture).rectangle((left, 40, left + 90, 180), paint)
    for name in ("a.png", "b.png"):
        picture.save(tmp_path / name)
    (chart,) = perceptdocs.check(tmp_path / "a.png")["charts"]
    causes = [finding["message"] for finding in chart["findings"] if finding["outcome"] == "cannot-tell"]
    assert len(causes) > len(set(causes))
    report = run("check", "a.png", "b.png", "--strict", "--format", style, cwd=tmp_path).stdout
    assert f"0 errors, 0 warnings and {2 * len(set(causes))} cannot-tell in 2 charts (" in report
    assert "no errors or warnings" not in report.lower()


def test_a_chart_judged_in_full_is_called_clean(folder):
    report = run("check", "good.vl.json", "--ignore", "text-legible", cwd=folder).stdout
    assert report.startswith("good.vl.json: no errors or warnings\n")
    assert "\n0 errors and 0 warnings in 1 chart (" in report


@pytest.mark.parametrize(
    ("style", "if_named", "if_found"),
    [
        ("text", "none.json: not judged\n  note    ", "none.json: not judged\n  note    "),
        ("github", "::error file=none.json,title=not judged::", "::notice file=none.json,title=not judged::"),
        ("html", '"error">Not judged.</strong></p>\n<p>', "<strong>Not judged.</strong></p>\n<p>"),
    ],
    ids=STYLES,
)
def test_nothing_judged_fails_a_named_file_and_is_listed_in_a_folder(folder, style, if_named, if_found):
    (folder / "bad.json").unlink()
    (folder / "none.json").write_text(json.dumps(NO_ROWS))
    named = run("check", "none.json", "--format", style, cwd=folder, status=2)
    assert "none.json: nothing could be judged. The chart draws no data" in named.stderr
    assert if_named + "The chart draws no data" in named.stdout
    assert "No verdict and 1 cannot-tell; 1 not judged" in named.stdout
    assert not re.search("(no|0) errors", named.stdout.lower())
    found = run("check", ".", "--format", style, cwd=folder)
    assert if_found + "The chart draws no data" in found.stdout
    assert "1 cannot-tell in 1 chart; 1 not judged" in found.stdout
    assert "perceptdocs:" not in found.stderr


def test_a_chart_that_was_not_judged_keeps_its_json(folder):
    (folder / "none.json").write_text(json.dumps(NO_ROWS))
    done = run("check", ".", "none.json", "--format", "json", cwd=folder, status=2)
    (returned,) = perceptdocs.check(NO_ROWS)["charts"]
    assert json.loads(done.stdout)["charts"][-1] == returned | {"path": "none.json"}
    assert returned["error"] is None
    assert "cannot-tell" in {finding["outcome"] for finding in returned["findings"]}


def test_ignoring_rules_neither_causes_nor_hides_a_chart_not_judged(folder):
    (folder / "none.json").write_text(json.dumps(NO_ROWS))
    for ignored in (RULE_IDS, set(RULE_IDS) - {"rotated-line-cell"}):
        done = run("check", "bad.json", "--ignore", ",".join(ignored), cwd=folder)
        assert "bad.json: only ignored rules could judge it" in done.stdout
    run("check", "none.json", "--ignore", "text-legible", cwd=folder, status=2)


def test_fix_writes_nothing_for_a_spec_that_was_not_judged(tmp_path):
    (tmp_path / "in.json").write_text(json.dumps(NO_ROWS))
    done = run("check", "in.json", "--fix", "-o", "out.json", cwd=tmp_path, status=2)
    assert "in.json: nothing could be judged, so out.json was not written. The chart draws no data" in done.stderr
    assert not (tmp_path / "out.json").exists()


@pytest.mark.parametrize("style", STYLES)
def test_the_wcag_note_stands_once_for_a_run(tmp_path, style):
    for paint in ("cccccc", "dddddd", "949494"):
        (tmp_path / f"{paint}.json").write_text(json.dumps(plot(config={"axis": {"gridColor": f"#{paint}"}})))
    report = run("check", ".", "--format", style, cwd=tmp_path).stdout
    assert report.count("WCAG") == 1
    assert "is not met by the gridlines of 2 charts (lowest 1.35:1)" in report
    assert "is met by the gridlines (3.03:1)" in run("check", "949494.json", "--format", style, cwd=tmp_path).stdout


def test_a_subclass_of_an_altair_chart_is_checked():
    class HouseChart(alt.Chart):
        pass

    own, plain = (
        kind(alt.Data(values=plot()["data"]["values"])).mark_line().encode(x="x:Q", y="y:Q")
        for kind in (HouseChart, alt.Chart)
    )
    assert type(own) is HouseChart
    assert perceptdocs.check(own) == perceptdocs.check(plain)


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
    text, github, html = (run("check", "a,b.svg", "--format", style, cwd=tmp_path, status=1).stdout for style in STYLES)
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
    assert "text-legible.\nCould not fix: color-distinct." in done.stderr
    assert "color-distinct" in run("check", "fixed/out.json", cwd=tmp_path, status=1).stdout
    for taken in ("in.json", "rows.json"):
        assert "also an input" in run("check", "in.json", "--fix", "-o", taken, cwd=tmp_path, status=2).stderr
    for taken, cause in (("in.json", "also an input"), ("rows.json", "is not a report, and would be lost")):
        assert cause in run("check", "in.json", "-o", taken, cwd=tmp_path, status=2).stderr


def test_the_pre_commit_hook_runs(folder):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    (name,) = [path.name for path in folder.iterdir() if re.search(hook["files"], path.name)]
    assert "0 errors" in run(*shlex.split(hook["entry"])[1:], name, cwd=folder).stdout
    endings = ["svg", "pdf", "pptx", "odp", "ipynb", "png", "jpg", "jpeg", "webp", "tif", "avif", "ppsx", "docx", "odt"]
    assert [end for end in [*endings, "html", "py"] if re.search(hook["files"], f"a.{end}")] == endings


def test_the_manuals_hook_stops_a_commit_under_pre_commit(tmp_path):
    page = (ROOT / "site_src/manual/check.md").read_text(encoding="utf-8")
    (tmp_path / ".pre-commit-config.yaml").write_text(page.split("```yaml\n")[1].split("```")[0])
    (tmp_path / "charts").mkdir()
    (tmp_path / "logo.svg").write_text("no chart")
    own = {"PRE_COMMIT_HOME": str(tmp_path / ".git/hooks-cache"), "GIT_CONFIG_GLOBAL": os.devnull}
    own["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    shell = partial(subprocess.run, cwd=tmp_path, env=os.environ | own, capture_output=True, encoding="utf-8")
    shell(["git", "init"], check=True)
    shell([sys.executable, "-m", "pre_commit", "install"], check=True)
    for size, status, said in ((3, 1, "error   text-legible"), (20, 0, "Passed")):
        (tmp_path / "charts/a.svg").write_text(svg(f'<text x="20" y="50" font-size="{size}">Sales</text>'))
        shell(["git", "add", "."], check=True)
        done = shell(["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "Chart"])
        assert (done.returncode, said in done.stderr, "WARNING" in done.stderr) == (status, True, False), done.stderr


def test_the_function_is_not_hidden_by_its_subpackage():
    from perceptdocs import check
    from perceptdocs.checker.api import check as function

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


def test_github_gets_the_worst_first_and_all_in_the_steps_summary(tmp_path, monkeypatch):
    sizes = [10, 4, 5.5, 2, 3, 4.5, 1.5, 5, 2.5, 3.5, 1, 1.25]
    for number, size in enumerate(sizes):
        words = f"&lt;/pre&gt;&lt;b&gt;*{size}*"
        (tmp_path / f"{number:02}.svg").write_text(svg(f'<text x="20" y="50" font-size="{size}">{words}</text>'))
    (summary := tmp_path / "summary.md").write_text("Earlier")
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(summary))
    run("check", ".", cwd=tmp_path, status=1)
    assert summary.read_text() == "Earlier"
    log = run("check", ".", "--format", "github", cwd=tmp_path, status=1).stdout
    assert [sizes[int(n)] for n in re.findall(r"file=(\d+).svg,title=text-legible", log)] == sorted(sizes)
    levels = re.findall(r"(?m)^::(\w+)", log)
    assert levels == sorted(levels, key=["error", "warning", "notice"].index)
    page = ElementTree.fromstring(f"<a>{markdown.markdown(summary.read_text(encoding='utf-8'))}</a>")
    assert [node.tag for node in page.iter()] == ["a", "p", "h3", "pre"]
    assert re.findall(r"</pre><b>\*([\d.]+)\*", page[2].text) == list(map(str, sorted(sizes)))
    summary.write_text(" " * 999_000)
    run("check", ".", "--format", "github", cwd=tmp_path, status=1)
    assert "no room for the other" in summary.read_text(encoding="utf-8")
    assert summary.stat().st_size < 2**20


def test_a_spec_is_not_written_under_the_name_of_a_page(tmp_path):
    said = run("check", ROOT / "examples/orders.vl.json", "--fix", "-o", tmp_path / "fix.html", status=2).stderr
    assert "names the corrected spec" in said
    assert not list(tmp_path.iterdir())
