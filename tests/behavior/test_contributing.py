"""What the page on contributing says, done to a copy of the project."""

import compileall
import json
import re
import subprocess
import sys
import zipfile

from support import contents, differing_files, run
from team_project import build_options


def test_edited_data_reaches_every_output(site, edited, tmp_path):
    new = edited / "site"

    def changed(name, old_text, new_text):
        before, after = ((folder / name).read_text(encoding="utf-8") for folder in (site, new))
        return old_text in before and new_text not in before and new_text in after

    assert changed("guidelines/detail-visible/index.html", "the 80s need 4.4%", "the 80s need 8%")
    assert changed("displays/index.html", ">93.2<", ">116.4<")
    assert changed("charts/sensitivity-curves.vl.json", '"sensitivity":22.91', '"sensitivity":12.5')
    assert changed("tables/sizes.csv", "meeting-room,1,93.1", "meeting-room,1,116.4")
    assert changed("v1/rules.json", "55.85,22.91", "55.85,12.5")
    assert differing_files(site / "charts", new / "charts").count("predicted-against-measured.csv") == 1
    bundle = json.loads((new / "rules.json").read_text(encoding="utf-8"))
    bundle["rules"] = [rule for rule in bundle["rules"] if rule["id"] != "text-short"]  # it alone would need a step
    (tmp_path / "rules.json").write_text(json.dumps(bundle))
    report = run("diff", site / "rules.json", tmp_path / "rules.json").stdout
    assert "text-short" not in report
    assert "age 80 at 8 cpd` went from `22.91` to `12.5`" in report
    assert "In `meeting-room`, `distance_cm` went from `400` to `500`" in report
    assert re.search(r"needs a \*\*minor\*\*.*not enough", report)


def test_three_things_make_a_rule(edited):
    site = edited / "site"
    for page in ("glossary", "cheat-sheet", "guidelines"):
        assert "text-short/" in (site / page / "index.html").read_text(encoding="utf-8")
    assert "No label has more than 12 letters." in (site / "rules.json").read_text(encoding="utf-8")
    assert "Move the explanation" in run("explain", "text-short", project=edited).stdout
    charts = [site / f"charts/text-short-{outcome}.vl.json" for outcome in ("fail", "pass")]
    report = json.loads(run("check", *charts, "--format", "json", project=edited, status=None).stdout)
    found = [f["outcome"] for chart in report["charts"] for f in chart["findings"] if f["rule"] == "text-short"]
    assert found == ["fail", "pass"]


def test_the_wheel_builds_the_same_site_anywhere_and_stays_untouched(edited, tmp_path):
    """The first build had a cache from before the edits, so this also shows that none of it was stale."""
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=edited, check=True)
    installed, elsewhere = tmp_path / "installed", tmp_path / "elsewhere"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(installed)
    elsewhere.mkdir()
    compileall.compile_dir(installed, quiet=1)  # as pip does
    before = contents(installed)
    # No cache, another folder, another date and another hash seed: the bytes must not change.
    other = {
        "PERCEPTDOCS_CACHE": tmp_path / "cache",
        "SOURCE_DATE_EPOCH": 10**9,
        "TZ": "Asia/Tokyo",
        "PYTHONHASHSEED": 7,
    }
    options = ("--out", "out", *build_options(edited))
    run("build", *options, cwd=elsewhere, project=installed, PYTHONDONTWRITEBYTECODE=1, **other)
    assert contents(installed) == before
    assert [path.name for path in elsewhere.iterdir()] == ["out"]
    assert differing_files(elsewhere / "out", edited / "site") == []
