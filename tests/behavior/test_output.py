import errno
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import ROOT, command, contents, copy_with_two_pages, differing_files, environment, run

from perceptdocs.site import build_cache, publishing
from perceptdocs.site.build import build
from perceptdocs.site.chapter_output import ChapterOutput


@pytest.fixture
def out(tmp_path):
    """An earlier site, with a file that its owner added."""
    folder = tmp_path / "site"
    folder.mkdir()
    for name, text in {publishing.MANIFEST: "old.html\n", "old.html": "old", "CNAME": "example.org"}.items():
        (folder / name).write_text(text)
    return folder


def start(project, out):
    settings = {"cwd": project, "env": environment(project), "stderr": subprocess.DEVNULL}
    return subprocess.Popen(command("build", "--out", out), **settings)


def test_a_killed_build_leaves_the_site_whole_and_the_next_tidies_up(site, out):
    before, running = contents(out), start(ROOT, out)
    while running.poll() is None and not list(out.parent.glob(".*/site")):  # MkDocs has started to write
        time.sleep(0.005)
    running.kill()
    assert running.wait() != 0
    assert contents(out) == before
    run("build", "--out", out)
    assert differing_files(out, site) == ["CNAME"]
    assert list(out.parent.iterdir()) == [out]


def test_builds_at_once(site, tmp_path, tmp_path_factory):
    project = copy_with_two_pages(tmp_path_factory.mktemp("small") / "project")
    run("build", project=project)
    assert [running.wait() for running in [start(project, tmp_path / "site") for _ in range(3)]] == [0, 0, 0]
    assert differing_files(tmp_path / "site", project / "site") == []
    assert [path.name for path in tmp_path.iterdir()] == ["site"]


@pytest.mark.parametrize(("code", "cause"), [(errno.ENOSPC, "No space left"), (errno.EROFS, "Read-only")])
def test_a_disk_that_refuses(site, out, monkeypatch, code, cause):
    before, write = contents(out), Path.write_bytes

    def refuse(path, content):
        if path.suffix == ".png":
            raise OSError(code, f"{cause} on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", refuse)
    with pytest.raises(ValueError, match=f"cannot be written: {cause}"):
        build(out, None, None, lambda _: None)
    assert contents(out) == before


def test_without_an_atomic_swap_an_interrupted_rename_is_undone(out, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    before, stale = contents(out), out.with_name(".site.perceptdocs-killed")
    stale.mkdir()
    out.rename(stale / "previous")
    with publishing.workspace(out) as folder:
        assert contents(out) == before
        (folder / "site").mkdir()
        (folder / "site" / "new.html").write_text("new")
        publishing.publish(folder / "site", out)
    assert sorted(contents(out)) == [publishing.MANIFEST, "CNAME", "new.html"]


def test_other_folders_and_inputs_are_never_replaced(out, tmp_path):
    (out / "displays.csv").write_bytes((ROOT / "examples/displays.csv").read_bytes())
    before = contents(tmp_path)
    assert "did not create" in run("build", "--out", tmp_path, status=2).stderr
    assert "is a file" in run("build", "--out", out / "CNAME", status=2).stderr
    assert "overlaps the input" in run("build", "--out", out, "--displays", out / "displays.csv", status=2).stderr
    assert "overlaps the input" in run("build", "--out", ROOT / "static" / "site", status=2).stderr
    assert contents(tmp_path) == before


def test_any_damage_to_a_cache_entry_makes_it_again(tmp_path, monkeypatch):
    monkeypatch.setenv("PERCEPTDOCS_CACHE", str(tmp_path))
    good = ChapterOutput({"a.png": b"pixels"}, {"count": 3})
    build_cache.cached("key", lambda: good)
    assert build_cache.cached("key", pytest.fail) == good
    entry = tmp_path / "key.zip"
    whole = entry.read_bytes()
    flipped = [whole[:at] + bytes([whole[at] ^ 0x15]) + whole[at + 1 :] for at in range(len(whole))]
    for damaged in [b"", whole[: len(whole) // 2], *flipped]:
        entry.write_bytes(damaged)
        assert build_cache.cached("key", lambda: good) == good
    assert build_cache.load("key") == good


def test_a_new_site_keeps_its_folders_mode(out):
    out.chmod(0o750)
    with publishing.workspace(out) as folder:
        (folder / "site").mkdir()
        publishing.publish(folder / "site", out)
    assert out.stat().st_mode & 0o777 == 0o750
