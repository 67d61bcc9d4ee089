import json
import runpy
import shutil
import subprocess
import sys
from functools import cache

import jsonschema
import pytest
import yaml
from support import ROOT, RULE_IDS, assert_same_limits, manual_example, run

import perceptdocs
from perceptdocs.rules import diff

WORKFLOW = ROOT / ".github/workflows/site.yml"


@cache
def _today():
    return json.dumps(runpy.run_path(str(ROOT / "scripts/record_release.py"))["record"]())


def today():
    return json.loads(_today())


@pytest.mark.parametrize("path", sorted((ROOT / "tests/released").glob("*.json")), ids=lambda path: path.stem)
def test_the_bundle_keeps_its_promise(path):
    released, bundle = json.loads(path.read_text()), today()
    assert diff.is_versioned(released, bundle), diff.markdown(released, bundle)
    assert [change.place for change in diff.changes(released, bundle) if change.step == "major"] == []


def test_the_diff_from_the_first_release_says_why_and_by_how_much(site):
    report = run("diff", ROOT / "tests/released/1.0.0.json", site / "rules.json").stdout
    assert "needs a **minor** version step. `rules_version` was 1.0.0 and is 1.2.0, which is enough" in report
    assert report.index("## Why\n\n- Detection is now pooled") < report.index("## Results")
    assert "`min_mark_css_px.hue` went from `9.27141` to `13.6" in report
    for rule in ("color-order", "text-clear"):
        assert f"`{rule}` was added" in report
        assert f"- The new rule {rule} " in report.replace("\\", "")
    later = run("diff", ROOT / "tests/released/1.1.0.json", site / "rules.json").stdout
    assert "## Why\n\n- Limits and findings now give the share" in later
    assert "Detection is now pooled" not in later
    assert "## Why" not in diff.markdown(today(), today() | {"rules": []})


def test_reasons_in_a_bundle_stay_text():
    reasons = {"9.0.0": ["<b>[x](y)</b>\n# `z`"], "soon": ["no"], "9.1.0": 5}
    report = diff.markdown(today(), today() | {"reasons": reasons})
    assert "## Why\n\n- \\<b\\>\\[x\\]\\(y\\)\\<\\/b\\> \\# \\`z\\`\n\n" in report


@pytest.mark.parametrize("version", ["1.0.0", "1.1.0"])
def test_each_schema_accepts_the_other_versions_bundle(site, version):
    released = ROOT / "tests/released" / version
    for schema, bundle in ((site, released), (released, site)):
        jsonschema.validate(
            *(json.loads(path.read_text("utf-8")) for path in (bundle / "rules.json", schema / "rules.schema.json"))
        )


def margin(bundle):
    return bundle["rules"][0]["parameters"]["margin"]


@pytest.mark.parametrize(
    ("change", "step", "words"),
    [
        (lambda b: b["rules"].reverse(), "none", "Nothing changed"),
        (lambda b: b["rules"][0].update(title="New"), "patch", "`title` went from"),
        (
            lambda b: margin(b).update(value=2.5),
            "minor",
            "threshold `margin` of `detail-visible` went from `2` to `2.5`",
        ),
        (lambda b: b["displays"].append({"id": "<b>`|"}), "minor", "`<b>'|` was added"),
        (lambda b: margin(b).update(unit="dB"), "major", "`margin: unit` went from `ratio` to `dB`"),
        (lambda b: margin(b).update(value="2"), "major", "margin"),
        (lambda b: b["rules"].pop(RULE_IDS.index("text-legible")), "major", "**Breaking:** `text-legible` was removed"),
        (
            lambda b: next(d for d in b["displays"] if d["id"] == "desktop")["limits"]["80"]["grid"].pop("alpha"),
            "major",
            "alpha` was removed",
        ),
        (lambda b: b.pop("schema_version"), "major", "`schema_version` was removed"),
    ],
)
def test_diff_names_the_change_and_its_step(change, step, words):
    old, new = today() | {"rules_version": "1.4.2"}, today() | {"rules_version": "1.4.2"}
    change(new)
    assert diff.needed_step(diff.changes(old, new)) == step
    assert words in diff.markdown(old, new)
    enough = [diff.is_versioned(old, new | {"rules_version": v}) for v in ("1.4.2", "1.4.3", "1.10.0", "2.0.0")]
    assert enough.index(True) == ["none", "patch", "minor", "major"].index(step)


def test_the_workflow_is_valid_and_its_summary_step_works(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.github-workflows", WORKFLOW], check=True
    )
    workflow = yaml.safe_load(WORKFLOW.read_text())
    writers = [name for name, job in workflow["jobs"].items() if "write" in job.get("permissions", {}).values()]
    assert (workflow["permissions"], writers) == ({"contents": "read"}, ["publish"])
    step = workflow["jobs"]["diff"]["steps"][-1]["run"].replace(
        ".venv/bin/perceptdocs", f'"{sys.executable}" -m perceptdocs'
    )
    for folder, bundle in (("base/site", today()), ("site", today() | {"rules": []})):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "rules.json").write_text(json.dumps(bundle))
    run("diff", "base/site/rules.json", "site/rules.json", cwd=tmp_path, status=1)
    summary = {"GITHUB_STEP_SUMMARY": "summary.md", "PYTHONPATH": str(ROOT)}
    assert subprocess.run(step, shell=True, cwd=tmp_path, env=summary).returncode == 0
    assert "**major**" in (tmp_path / "summary.md").read_text()
    (tmp_path / "site/rules.json").write_text("[]")
    assert subprocess.run(step, shell=True, cwd=tmp_path, env=summary).returncode != 0


def test_the_published_cases_are_what_python_gives(site):
    cases = [
        case
        for case in json.loads((site / "v1/rules.cases.json").read_text())["cases"]
        if isinstance(case["input"]["display"], str)
    ]
    assert {key for case in cases for key in case["input"]} >= {"canvas", "width", "grayscale"}
    assert {case["expected"]["canvas"]["unit"] for case in cases} == {"px", "pt"}
    for case in cases:
        assert_same_limits(perceptdocs.limits(**case["input"]), case["expected"])


def test_the_manuals_python_example(site):
    done = subprocess.run(
        [sys.executable, "-I", "-c", manual_example("python")], cwd=site, capture_output=True, text=True
    )
    assert done.stdout.split() == ["11.9", "9.3"], done.stderr


@pytest.mark.skipif(not shutil.which("jq"), reason="jq is not installed")
def test_the_manuals_jq_example(site):
    assert subprocess.check_output(manual_example("sh"), shell=True, cwd=site, text=True).split() == ["#cccccc", "4"]


def test_the_public_surface():
    assert " ".join(dir(perceptdocs)) == (
        "check contrast_threshold gabor heatmap limits rotated_lines simulate_cvd theme visible_band"
    )
    assert all(getattr(perceptdocs, name).__doc__ for name in perceptdocs.__all__)
