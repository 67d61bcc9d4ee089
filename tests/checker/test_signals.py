"""However a check is ended, no process and no copy of the user's data stays behind."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from charts import plot, svg
from pptx import Presentation
from support import command, environment

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are looked up in /proc")

# Vega would work on this for many minutes, and holds Python's lock meanwhile.
ENDLESS = plot(
    data={"sequence": {"start": 0, "stop": 1e5, "as": "x"}},
    transform=[{"density": "x", "steps": 10**6, "bandwidth": 1, "as": ["x", "y"]}],
)
LABEL = svg('<text x="20" y="50" font-size="20">Sales</text>')
CALL = "import sys, perceptdocs; perceptdocs.check(sys.argv[1], timeout_s=9999)"
CALLERS = {
    "command": lambda name: command("check", name, "--timeout", 9999),
    "function": lambda name: [sys.executable, "-c", CALL, name],
}
ENDS = [(signal.SIGINT, os.killpg), (signal.SIGTERM, os.kill), (signal.SIGHUP, os.killpg), (signal.SIGKILL, os.killpg)]


def status_of(pid):
    """The fields of /proc/PID/stat from the state on, or none if the process has ended."""
    with suppress(OSError):
        if (fields := Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split())[0] not in "ZX":
            return fields
    return []


def descendants(pid):
    parents = {
        int(path.name): int(found[1]) for path in Path("/proc").glob("[0-9]*") if (found := status_of(path.name))
    }
    family = {pid}
    while more := {child for child, parent in parents.items() if parent in family} - family:
        family |= more
    return family - {pid}


def seconds_worked(pid):
    return sum(map(int, status_of(pid)[11:13])) / os.sysconf("SC_CLK_TCK")


def name_of(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/comm").read_text().strip()


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextmanager
def started(arguments, folder, **variables):
    def as_in_a_terminal():  # a test run in the background ignores these
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    (folder / "scratch").mkdir()
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    variables = environment(TMPDIR=folder / "scratch", **variables)
    options = {"cwd": folder, "env": variables, "text": True, "start_new_session": True, "preexec_fn": as_in_a_terminal}
    with subprocess.Popen(arguments, **pipes, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def assert_nothing_is_left(process, folder, number, send, is_orderly):
    family = descendants(process.pid)
    assert family
    send(process.pid, number)
    try:
        assert process.wait(90) != 0
        if not is_orderly:
            wait_until(lambda: not any(map(status_of, family)))
        assert list((folder / "scratch").iterdir()) == []
        wait_until(lambda: not any(map(status_of, family)))  # a killed process takes a moment to go
    finally:
        for pid in filter(status_of, family):
            os.kill(pid, signal.SIGKILL)


@pytest.fixture
def deck(tmp_path):
    made = Presentation()
    for _ in range(30):
        made.slides.add_slide(made.slide_layouts[0])
    made.save(tmp_path / "talk.pptx")
    return "talk.pptx"


@pytest.mark.parametrize("caller", CALLERS)
@pytest.mark.parametrize(("number", "send"), ENDS, ids=[number.name for number, _ in ENDS])
def test_while_a_deck_is_converted(tmp_path, deck, caller, number, send):
    (tmp_path / "soffice").write_text(f"#!/bin/sh\ntrap '' INT TERM HUP\nsleep 9999 &\n: > {tmp_path}/begun\nwait\n")
    (tmp_path / "soffice").chmod(0o755)
    with started(CALLERS[caller](deck), tmp_path, PATH=f"{tmp_path}:{os.environ['PATH']}") as process:
        wait_until((tmp_path / "begun").exists)
        assert list(tmp_path.glob("scratch/*/deck.pptx"))
        is_orderly = number == signal.SIGINT or (caller == "command" and number != signal.SIGKILL)
        assert_nothing_is_left(process, tmp_path, number, send, is_orderly)
        if is_orderly and caller == "command":
            assert process.wait() == 128 + number


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.usefixtures("system_fonts")
def test_libreoffice_itself_goes_with_a_command_that_is_killed(tmp_path, deck):
    with started(CALLERS["command"](deck), tmp_path) as process:
        wait_until(lambda: "soffice.bin" in map(name_of, descendants(process.pid)))
        assert_nothing_is_left(process, tmp_path, signal.SIGKILL, os.kill, is_orderly=False)


@pytest.mark.parametrize(
    ("caller", "number"),
    [("command", signal.SIGINT), ("command", signal.SIGKILL), ("function", signal.SIGTERM)],
    ids=lambda item: getattr(item, "name", item),
)
def test_while_a_worker_draws_what_came_through_a_pipe(tmp_path, caller, number):
    with started(CALLERS[caller]("/dev/stdin"), tmp_path) as process:
        process.stdin.write(json.dumps(ENDLESS))
        process.stdin.close()
        wait_until(lambda: any(seconds_worked(pid) > 2 for pid in descendants(process.pid)))
        assert list(tmp_path.glob("scratch/*/input"))
        assert_nothing_is_left(process, tmp_path, number, os.kill, is_orderly=number == signal.SIGINT)


KERNEL = f"""
import os, signal, sys, perceptdocs
handlers = [signal.getsignal(number) for number in signal.valid_signals()]
first = perceptdocs.check({LABEL!r})
try:
    print(flush=True)
    while True:
        perceptdocs.check({ENDLESS!r}, timeout_s=9999) if sys.argv[1] == "busy" else signal.pause()
except KeyboardInterrupt:
    print(perceptdocs.check({LABEL!r}) == first, handlers == [signal.getsignal(n) for n in signal.valid_signals()])
"""


@pytest.mark.parametrize("state", ["idle", "busy", "bereft"])
def test_a_notebook_goes_on_after_its_stop_button(tmp_path, state):
    with started([sys.executable, "-c", KERNEL, state], tmp_path) as process:
        process.stdout.readline()
        family = descendants(process.pid)
        if state == "busy":
            wait_until(lambda: any(seconds_worked(pid) > 2 for pid in family))
        else:
            wait_until(lambda: status_of(process.pid)[0] == "S")
        for pid in family if state == "bereft" else ():  # as when memory ran short
            os.kill(pid, signal.SIGKILL)
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=90) == ("True True\n", "")
        assert not any(map(status_of, family))


def test_a_callers_forks_have_workers_of_their_own(tmp_path):
    script = f"""
import multiprocessing, perceptdocs
charts = [{LABEL!r}.replace('size="20"', f'size="{{size}}"') for size in range(4, 12)]
in_turn = list(map(perceptdocs.check, charts))
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(perceptdocs.check, charts, 1) == in_turn, perceptdocs.check(charts[0]) == in_turn[0])
"""
    with started([sys.executable, "-W", "ignore", "-c", script], tmp_path) as process:
        assert process.communicate(timeout=90) == ("True True\n", "")
