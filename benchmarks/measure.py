"""Timing and memory, for a call or for a whole tree of processes."""

import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import psutil


class Cost(NamedTuple):
    seconds: float
    megabytes: float = 0.0
    cpu_seconds: float = 0.0


def call(work: Callable[[], object]) -> Cost:
    start = time.perf_counter()
    work()
    return Cost(time.perf_counter() - start)


def process(command: Sequence[object], statuses: Sequence[int] = (0,), **options: Any) -> Cost:
    start, before = time.perf_counter(), psutil.Process().cpu_times()
    done = subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, **options)
    seconds, after = time.perf_counter() - start, psutil.Process().cpu_times()
    if done.returncode not in statuses:
        raise SystemExit(f"{command} failed:\n{done.stderr.decode()}")
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Cost(seconds, cpu_seconds=cpu)


def _peak_megabytes(work: Callable[[], Cost]) -> float:
    """The peak of the summed resident sizes of the processes that the work starts, sampled twenty times a second."""
    peak, done = 0, threading.Event()
    earlier = set(psutil.Process().children(recursive=True))  # such as the idle workers of another row

    def sample() -> None:
        nonlocal peak
        while not done.wait(0.05):
            with suppress(psutil.Error):
                own = set(psutil.Process().children(recursive=True)) - earlier
                peak = max(peak, sum(each.memory_info().rss for each in own))

    threading.Thread(target=sample, daemon=True).start()
    work()
    done.set()
    return peak / 2**20


def side_by_side(ours: Callable[[], Cost], peer: Callable[[], Cost], rounds: int) -> list[Cost]:
    """Our median cost and the peer's. The two take turns, so that a busy moment falls on both.

    Memory has a round of its own: sampling it would slow only the side that uses every core.
    """
    peaks = _peak_megabytes(ours), _peak_megabytes(peer)
    runs = [(ours(), peer()) for _ in range(rounds)]
    medians = (Cost(*map(statistics.median, zip(*side, strict=True))) for side in zip(*runs, strict=True))
    return [cost._replace(megabytes=peak) for cost, peak in zip(medians, peaks, strict=True)]
