"""perceptdocs.toml and [tool.perceptdocs]."""

import json
import os
from pathlib import PurePosixPath

import pytest
from charts import svg
from support import ROOT, run

from perceptdocs.cli.config import _matches

CHART = svg('<text x="20" y="50" font-size="12">Sales</text>')
MANUAL = (ROOT / "site_src/manual/configuration.md").read_text(encoding="utf-8").split("```toml\n")[1].split("```")[0]


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def setup(folder, *flags):
    viewing = json.loads(run("limits", "--format", "json", *flags, cwd=folder).stdout)["viewing"]
    return viewing["display"], viewing["distance_cm"], viewing["age"]


@pytest.mark.parametrize("name", ["perceptdocs.toml", "pyproject.toml"])
def test_the_manuals_file_gives_each_path_its_setup(tmp_path, name):
    shared = "[tool.perceptdocs]\n" + MANUAL.replace("[[overrides", "[[tool.perceptdocs.overrides")
    charts = dict.fromkeys(["a.svg", "paper/b.svg", "talks/2026/c.svg"], CHART)
    write(tmp_path, charts | {name: MANUAL if name == "perceptdocs.toml" else shared})
    report = json.loads(run("check", ".", "--format", "json", cwd=tmp_path).stdout)
    found = [(c["viewing"]["display"], c["viewing"]["age"], c["canvas"]["unit"], c["config"]) for c in report["charts"]]
    assert found == [("laptop", 70, "px", name), ("print", 70, "px", name), ("lecture-hall", 70, "pt", name)]
    assert "color-order" not in str(report)
    text = run("check", ".", cwd=tmp_path).stdout
    assert "b.svg (print, 40 cm, readers up to 70, in grey)" in text
    assert text.endswith(f"Settings from {name}.\n")
    assert setup(tmp_path / "talks") == ("lecture-hall", 1500, 70)


def test_the_nearest_file_is_used_alone(tmp_path):
    write(
        tmp_path,
        {
            "perceptdocs.toml": 'display = "tv"\nage = 50',
            "pyproject.toml": '[tool.perceptdocs]\ndisplay = "watch"',
            "other/pyproject.toml": "[project\nbroken",
            "own/.perceptdocs.toml": 'display = "phone"',
            "own/perceptdocs.toml": 'display = "watch"',
            "own/deep/a.svg": CHART,
        },
    )
    assert setup(tmp_path / "other") == ("tv", 263, 50)
    assert setup(tmp_path / "own/deep") == ("phone", 32.2, 80)
    assert setup(tmp_path, "--isolated") == ("desktop", 60, 80)
    assert setup(tmp_path, "--config", "own/perceptdocs.toml") == ("watch", 28, 80)
    done = run("check", "own/deep/a.svg", cwd=tmp_path)
    assert f"(phone, 32.2 cm, readers up to 80). Settings from own{os.sep}.perceptdocs.toml." in done.stdout
    assert run("limits", cwd=tmp_path / "other").stderr == f"Settings from ..{os.sep}perceptdocs.toml.\n"


def test_flags_win(tmp_path):
    text = 'display = "tv"\ndistance = "8 feet"\nage = 50\nstrict = true\nignore = ["text-clear"]'
    write(tmp_path, {"perceptdocs.toml": text, "a.svg": CHART})
    assert setup(tmp_path, "--age", 60) == ("tv", 243.84, 60)
    assert setup(tmp_path, "--display", "phone") == ("phone", 32.2, 50)
    flags = ("check", "a.svg", "--display", "desktop", "--age", 80, "--ignore", "mark-size", "--format", "json")
    run(*flags, cwd=tmp_path, status=1)
    rules = {f["rule"] for f in json.loads(run(*flags, "--no-strict", cwd=tmp_path).stdout)["charts"][0]["findings"]}
    assert rules & {"text-clear", "mark-size", "text-legible"} == {"text-legible"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_finds_its_table_from_its_own_folder(tmp_path, encoding):
    text = "displays = 'data\\ours.csv'\r\ndisplay = \"Café\"\r\n"
    rows = "name,width_px,height_px,diagonal_in,distance_cm\nCafé,1920,1080,55,300\n"
    write(tmp_path, {"perceptdocs.toml": text.encode(encoding), "data/ours.csv": rows})
    assert setup(tmp_path / "data") == ("café", 300, 80)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age = 70\ngreyscale = true", "line 2: unknown key 'greyscale'; did you mean 'grayscale'?"),
        ('[[override]]\nfiles = ["a"]', "line 1: unknown key 'override'; did you mean 'overrides'?"),
        ('age = 7\n[[overrides]]\nfiles = "*"\nage = 900', "line 4: the age is 900"),
        ('[[overrides]]\nfiles = "x"\n[[overrides]]\nage = 9', "line 3: this override needs files"),
        ('[overrides]\nfiles = "x"', "line 1: each override is a table headed [[overrides]]"),
        ('age = "70"', "line 1: age is '70'; it must be a number"),
        ("distance = 60", "line 1: distance is 60; it must be a length with its unit"),
        ('\ncanvas = "6x4in"', "line 2: the canvas '6x4in' gives two sizes"),
        ('display = "lecture hal"', "line 1: unknown display 'lecture hal'; did you mean 'lecture-hall'?"),
        ('ignore = ["text-legibel"]', "line 1: unknown rule 'text-legibel'; did you mean 'text-legible'?"),
        ("allow-remote = true", "line 1: unknown key 'allow-remote'"),
        ("display = “tv”", "Use straight quotes."),
        ("display = tv\n", "Text needs quotes."),
    ],
)
def test_a_fault_names_the_file_the_line_and_the_cause(tmp_path, text, message):
    write(tmp_path, {"perceptdocs.toml": text, "a.svg": CHART})
    said = run("check", "a.svg", cwd=tmp_path, status=2).stderr
    assert said.startswith("perceptdocs: perceptdocs.toml")
    assert message in said


def test_the_file_is_never_overwritten(tmp_path):
    write(tmp_path, {"perceptdocs.toml": "age = 70"})
    run("theme", "--for", "css", "-o", "perceptdocs.toml", cwd=tmp_path, status=2)
    assert (tmp_path / "perceptdocs.toml").read_text() == "age = 70"


@pytest.mark.parametrize(
    ("glob", "expected"),
    [(glob, True) for glob in ("talks", "talks/", "./talks/**", "*.svg", "a.svg", "2026", "talks\\2026", "**/a.svg")]
    + [(glob, False) for glob in ("talk", "*.png", "2026/a.svg", "/a.svg", "paper/**")],
)
def test_patterns(glob, expected):
    assert _matches(PurePosixPath("talks/2026/a.svg"), glob) == expected
