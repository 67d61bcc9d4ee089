"""Damaged input ends in a verdict or a clear error, within caps on time and memory.

For a long run, name more seeds: PERCEPTDOCS_FUZZ=0-5000 python build.py --test tests/fuzz
"""

import os
import random
import signal
import sys
import traceback
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from fuzz.targets import MOST_SECONDS, TARGETS

from perceptdocs.errors import InputError

QUICK = {"svgs": 25, "css": 15, "pdfs": 15, "pictures": 10, "displays": 40, "fields": 40}


@contextmanager
def capped():
    """For the readers that run in this process. The checker's workers have caps of their own."""
    if sys.platform != "linux":
        yield
        return
    import resource

    def give_up(*_):
        pytest.fail("it hangs")  # which no reader can catch

    before = resource.getrlimit(resource.RLIMIT_DATA)
    held = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_DATA, (held + 4 * 2**30, before[1]))
    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, MOST_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        resource.setrlimit(resource.RLIMIT_DATA, before)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", TARGETS)
def test_damaged_input_ends_in_a_verdict_or_a_clear_error(tmp_path, name):
    first, last = map(int, os.environ.get("PERCEPTDOCS_FUZZ", f"0-{QUICK.get(name, 300)}").split("-"))
    faults, answered = [], 0
    for seed in range(first, last):
        path = tmp_path / f"{name}-{seed}"
        try:
            with capped(), suppress(InputError):
                TARGETS[name](random.Random(seed), path)
                answered += 1
            path.unlink(missing_ok=True)
        except (Exception, pytest.fail.Exception) as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            faults.append(f"{path}: {error!r:.300} at {Path(place.filename).name}:{place.lineno}")
    assert not faults, "\n".join(faults)
    assert answered > (last - first) / 10, "the damage is too coarse to reach the reader"
