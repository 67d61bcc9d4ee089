"""Standard input, standard output and pipes, in place of files."""

import io
import json
import os
import subprocess
import threading

import pytest
from charts import ORANGE_GREEN, figure, plot, verdicts
from PIL import Image
from pptx import Presentation
from pptx.util import Pt
from support import command, environment, run

import perceptdocs

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows has no /dev and no named pipes")


def saved(kind):
    if kind == "spec":
        return json.dumps(plot("line", ORANGE_GREEN)).encode()
    file = io.BytesIO()
    if kind == "pptx":
        deck = Presentation()
        deck.slides.add_slide(deck.slide_layouts[6]).shapes.add_picture(io.BytesIO(saved("png")), 0, 0, Pt(600))
        deck.save(file)
    else:
        figure(ORANGE_GREEN).savefig(file, format=kind)
    return file.getvalue()


def piped(folder, *arguments, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run(command(*arguments), cwd=folder, env=environment(TMPDIR=folder), timeout=120, **streams)


@pytest.mark.usefixtures("system_fonts")
@pytest.mark.parametrize(("kind", "name"), [("svg", "/dev/stdin"), ("pdf", "-"), ("pptx", "-"), ("tif", "/dev/fd/0")])
def test_standard_input_is_read_in_any_format(tmp_path, kind, name):
    done = piped(tmp_path, "check", name, "--format", "json", "-o", "/dev/stdout", input=saved(kind))
    (chart,) = json.loads(done.stdout)["charts"]
    assert (chart["path"], verdicts(chart)["color-distinct"]) == (name.replace("-", "<stdin>"), "error")
    assert list(tmp_path.iterdir()) == []


def test_a_redirected_file_is_read_and_is_still_an_input(tmp_path):
    (spec := tmp_path / "a.json").write_bytes(saved("spec"))
    with spec.open() as file:
        assert b"color-distinct" in piped(tmp_path, "check", "/dev/stdin", stdin=file).stdout
        assert b"also an input" in piped(tmp_path, "check", "-", "--fix", "-o", spec, stdin=file).stderr


def test_fix_works_as_a_filter_with_data_in_the_working_folder(tmp_path):
    spec = plot("line", ORANGE_GREEN)
    (tmp_path / "rows.json").write_text(json.dumps(spec["data"]["values"]))
    spec["data"] = {"url": "rows.json"}
    done = piped(tmp_path, "check", "-", "--fix", "-o", "/dev/stdout", input=json.dumps(spec).encode())
    assert (done.returncode, json.loads(done.stdout)["data"]) == (0, {"url": "rows.json"})
    assert b"0 errors" in done.stderr


def test_named_pipes_are_read_and_written_but_not_opened_unasked(tmp_path):
    source, target, heard = tmp_path / "in.pdf", tmp_path / "out.json", []
    os.mkfifo(source)
    os.mkfifo(target)
    threading.Thread(target=source.write_bytes, args=[saved("pdf")], daemon=True).start()
    (listening := threading.Thread(target=lambda: heard.append(target.read_text()), daemon=True)).start()
    run("check", source, "-o", target, status=1)
    listening.join(60)
    assert verdicts(json.loads(heard[0])["charts"][0])["color-distinct"] == "error"
    threading.Thread(target=source.write_bytes, args=[saved("pdf")[:-99]], daemon=True).start()
    with pytest.raises(ValueError, match=r"in\.pdf: is a PDF that is cut off"):
        perceptdocs.check(source)
    assert "no charts in it" in run("check", tmp_path, status=2).stderr
    assert "cannot go with --watch" in run("check", source, "--watch", status=2).stderr


def test_standard_output_that_is_a_file_is_added_to(tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    with log.open("a") as file:
        piped(tmp_path, "theme", "--for", "css", "-o", "/dev/stdout", stdout=file)
    assert log.read_text() == "earlier\n" + perceptdocs.theme("css")


def test_a_heatmap_from_a_pipe_to_a_pipe(tmp_path):
    done = piped(tmp_path, "heatmap", "-", "-o", "-", "--format", "png", input=b"1,2\n3,4\n")
    assert Image.open(io.BytesIO(done.stdout)).format == "PNG"
    assert list(tmp_path.iterdir()) == []
