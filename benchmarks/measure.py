"""Timing and memory, for a call or for a whole tree of processes."""

import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    seconds: float
    megabytes: float = 0.0
    cpu_seconds: float = 0.0


def call(work: Callable[[], object]) -> Cost:
    start = time.perf_counter()
    work()
    return Cost(time.perf_counter() - start)


def process(command: Sequence[object], statuses: Sequence[int] = (0,), **options: object) -> Cost:
    """Memory is the peak of the summed resident sizes, sampled ten times a second."""
    start, before = time.perf_counter(), psutil.Process().cpu_times()
    running = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, **options)
    peak, done = 0, threading.Event()

    def sample() -> None:
        nonlocal peak
        while not done.wait(0.1):
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (running, *running.children(recursive=True))))

    threading.Thread(target=sample, daemon=True).start()
    errors = running.communicate()[1]
    seconds, after = time.perf_counter() - start, psutil.Process().cpu_times()
    done.set()
    if running.returncode not in statuses:
        raise SystemExit(f"{command} failed:\n{errors.decode()}")
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Cost(seconds, peak / 2**20, cpu)


def side_by_side(ours: Callable[[], Cost], peer: Callable[[], Cost], rounds: int) -> list[Cost]:
    """Medians. The two take turns, so that a busy moment falls on both."""
    runs = [(ours(), peer()) for _ in range(rounds)]
    return [Cost(*map(statistics.median, zip(*side, strict=True))) for side in zip(*runs, strict=True)]
