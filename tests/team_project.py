"""A team's copy of the project: other data, one more rule, and displays of its own. One build serves all its tests."""

import csv
import re
import shutil

from support import ROOT, copy_project, edit, run

NAME = "=1+1 {{ 7*7 }} <script>alert(1)</script> | *a* [b](c) `d` {% raw %} é"


def add_rule(project):
    page = (ROOT / "site_src/manual/contributing.md").read_text(encoding="utf-8")
    blocks = re.findall(r"(?s)```(?:toml|python)\n(.*?)```", page)
    for name, block in zip(
        ("data/rules.toml", "checker/checks/text.py", "figures/charts/examples.py"), blocks, strict=True
    ):
        with (project / "perceptdocs" / name).open("a", encoding="utf-8") as file:
            file.write(f"\n{block}")
    prose = (project / "site_src/guidelines/text-clear.md").read_text(encoding="utf-8")
    prose = re.sub(r"text-clear\.\w+_em", "text-short.most_letters", prose).replace("text-clear", "text-short")
    (project / "site_src/guidelines/text-short.md").write_text(prose, encoding="utf-8")


def build_options(project):
    return "--displays", project / "ours.csv", "--site-url", "http://127.0.0.1/docs/perception/ours/"


def make(project):
    copy_project(project)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, project)
    edit(project / "perceptdocs/data/contrast_sensitivity.csv", "80,8,22.91", "80,8,12.5")
    edit(project / "perceptdocs/data/contrast_sensitivity.csv", "20,2,187.50", "20,2,170")
    edit(project / "perceptdocs/data/displays.csv", "1920,1080,65,400", "1920,1080,65,500")
    add_rule(project)
    with (project / "ours.csv").open("w", encoding="utf-8", newline="") as file:
        header = ["id", "name", "width_px", "height_px", "diagonal_in", "distance_cm", "source"]
        csv.writer(file).writerows(
            [header, ["desktop", NAME, 800, 600, 9, 40, NAME], ['../"x<', NAME, 3840, 2160, 98, 450, ""]]
        )
    run("build", *build_options(project), project=project)
