"""`check --watch`, as a person who saves files sees it."""

import json
import queue
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest
from charts import svg
from support import command, environment, run

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Ctrl+C cannot be sent to one process")


def label(size):
    return svg(f'<text x="20" y="50" font-size="{size}">Sales</text>')


@contextmanager
def watching(folder, *arguments):
    """Yields a function that returns what is said up to the next wait."""
    process = subprocess.Popen(
        command("check", "--watch", *arguments),
        cwd=folder,
        env=environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a test run in the background ignores it
    )
    lines = queue.Queue()
    threading.Thread(target=lambda: [lines.put(line) for line in process.stdout], daemon=True).start()
    try:
        yield lambda: "".join(iter(lambda: lines.get(timeout=60), "Watching for changes. Ctrl+C stops.\n"))
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    finally:
        process.kill()


def save(path, text):
    """As editors do."""
    (scratch := path.with_name(".saving")).write_text(text)
    scratch.replace(path)


def test_each_save_is_reported_and_nothing_stops_it(tmp_path):
    save(tmp_path / "a.svg", label(20))
    save(tmp_path / "b.svg", label(20))
    with watching(tmp_path, ".") as said:
        assert "0 errors, 0 warnings" in said()
        save(tmp_path / "a.svg", label(3))
        text = said()
        assert "error   text-legible" in text
        assert "b.svg" not in text
        assert "In all: 1 error, 0 warnings and 2 cannot-tell in 2 charts" in text
        save(tmp_path / "a.svg", "<svg")
        assert "a.svg: line 1, column 1: not valid XML" in said()
        (tmp_path / "a.svg").unlink()
        assert "in 1 chart " in said()
        save(tmp_path / "c.svg", label(20))
        assert "c.svg: judged in part" in said()
        save(tmp_path / "perceptdocs.toml", "display = hall")
        assert "perceptdocs.toml: is not valid TOML" in said()
        save(tmp_path / "perceptdocs.toml", 'display = "lecture-hall"')
        assert "2 errors, 0 warnings and 2 cannot-tell in 2 charts (lecture-hall" in said()


def test_a_specs_data_is_watched_and_the_report_file_follows(tmp_path):
    encoding = {"x": {"field": "name"}, "y": {"field": "n", "type": "quantitative"}}
    save(tmp_path / "a.vl.json", json.dumps({"data": {"url": "d.json"}, "mark": "bar", "encoding": encoding}))
    save(tmp_path / "d.json", '[{"name": "A", "n": 1}]')
    with watching(tmp_path, "a.vl.json", "--format", "json", "-o", "report.json") as said:
        said()
        for rows, words in (
            ("[{", "not complete JSON"),
            ("[]", "draws no data"),
            ('[{"name": "Bee", "n": 1}]', "201cB"),
        ):
            assert words not in (tmp_path / "report.json").read_text()
            save(tmp_path / "d.json", rows)
            said()
            assert words in (tmp_path / "report.json").read_text()
    assert (tmp_path / "report.json").read_text() == run("check", "a.vl.json", "--format", "json", cwd=tmp_path).stdout


def test_what_cannot_be_watched_is_refused(tmp_path):
    assert "cannot go with --watch" in run("check", "a.json", "--watch", "--fix", cwd=tmp_path, status=2).stderr
    assert "unknown display" in run("check", "a.svg", "--watch", "--display", "x", cwd=tmp_path, status=2).stderr
