import queue
import re
import subprocess
import threading
import urllib.request

import pytest
from support import command, copy_with_two_pages, edit, environment, run


@pytest.fixture
def project(tmp_path):
    return copy_with_two_pages(tmp_path / "project")


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("perceptdocs/data/contrast_sensitivity.csv", "55.85", "5x.85", "not a number"),
        ("perceptdocs/data/contrast_sensitivity.csv", "55.85", "-55.85", "must be from"),
        ("perceptdocs/data/contrast_sensitivity.csv", "80,4,", "80,2,", "already have a row"),
        ("perceptdocs/data/displays.csv", "1920,1080,24", "1920,1080,0", "diagonal_in"),
        (
            "perceptdocs/data/rules.toml",
            "[mark-size.parameters.accuracy_cutoff]",
            '[mark-size.parameters.accuracy_cutoff]\nvalue = 1\nunit = "x"\nbasis = "derived"\n[x]',
            "has no source",
        ),
        ("site_src/glossary.md", "# Glossary", "", "has no title"),
        ("site_src/glossary.md", "# Glossary", "```sh\n# a comment\n```", "has no title"),
        ("site_src/glossary.md", "Opacity", "{{ nothing }}", "'nothing' is undefined"),
        ("site_src/glossary.md", "Opacity", "{{ live('grid.shade') }}", "there is no 'shade'"),
        ("templates/macros/numbers.html", "{% macro rule() %}", "{% macro rule( %}", "expected token"),
    ],
)
def test_a_broken_source_names_file_line_and_cause(site, project, name, old, new, cause):
    line = edit(project / name, old, new)
    error = run("build", project=project, status=2).stderr
    assert f"{project / name}, line {line}" in error
    assert cause in error
    assert not (project / "site").exists()


def test_a_broken_link_stops_the_build(site, project):
    edit(project / "site_src/glossary.md", "Opacity", "[Opacity](index.md#nowhere)")
    assert re.search("glossary.md.*nowhere", run("build", project=project, status=2).stderr)


def test_serve_rebuilds_and_survives_a_broken_edit(site, project):
    server = subprocess.Popen(
        command("build", "--serve", "--port", 0),
        cwd=project,
        env=environment(project),
        stderr=subprocess.PIPE,
        text=True,
    )
    lines = queue.Queue()
    threading.Thread(target=lambda: [lines.put(line) for line in server.stderr], daemon=True).start()

    def page_after(message):
        while message not in (line := lines.get(timeout=180)):
            pass
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        return direct.open(re.search(r"http://\S+", line)[0] + "glossary/").read().decode()

    try:
        assert "Opacity" in page_after("Serving")
        edit(project / "site_src/glossary.md", "Opacity", "{{ broken }}")
        assert "Opacity" in page_after("failed")
        edit(project / "site_src/glossary.md", "{{ broken }}", "Cloudiness")
        assert "Cloudiness" in page_after("Serving")
    finally:
        server.kill()
        server.wait()
