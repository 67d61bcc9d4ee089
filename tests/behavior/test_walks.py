"""The manual's two walks do what they say."""

import html
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from real_tools import missing
from support import ROOT, environment, run


def blocks(site, name):
    page = (site / "manual" / name / "index.html").read_text(encoding="utf-8")
    return [html.unescape(re.sub("<[^>]+>", "", code)) for code in re.findall(r"(?s)<pre[^>]*>(.*?)</pre>", page)]


@pytest.mark.usefixtures("system_fonts")
@pytest.mark.parametrize("name", ["talk", "paper"])
def test_the_commands_print_what_the_page_shows_and_end_in_a_pass(site, tmp_path, name):
    folder, statuses = shutil.copytree(site / "walks", tmp_path / "walks"), []
    if name == "paper":  # drawn afresh, by the page's script and today's theme
        subprocess.run([sys.executable, ROOT / "scripts/draw_example_figure.py", folder], env=environment(), check=True)
        for drawn in folder.glob("example_*"):
            drawn.replace(folder / drawn.name.removeprefix("example_").replace("_", "-"))
    for block in blocks(site, name):
        typed, _, printed = block.partition("\n")
        if typed.startswith("display ="):
            (folder / "perceptdocs.toml").write_text(block)
        elif typed.startswith("perceptdocs check paper.pdf"):
            shutil.copy(ROOT / "tests/checker/samples/paper.pdf", folder)
            assert "page 2, figure 1" in run(*shlex.split(typed)[1:], cwd=folder, status=1).stdout
        elif typed.startswith("perceptdocs"):
            if "check talk.pptx" in typed and not shutil.which("soffice"):
                missing("LibreOffice Impress")
            if "check talk.pptx" in typed:  # the speaker's own, made from the starter
                shutil.copy(folder / "starter.pptx", folder / "talk.pptx")
            run(*shlex.split(typed)[1:], cwd=folder)
            assert (folder / typed.split()[-1]).stat().st_size > 500
        elif typed.startswith("$"):
            statuses.append(int("  error " in printed))
            last = printed
            assert run(*shlex.split(typed)[2:], cwd=folder, status=statuses[-1]).stdout == printed
    assert statuses[0] == 1
    assert ": no errors or warnings" in last
