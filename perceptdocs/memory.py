"""Memory settings for the processes that perceptdocs owns. A caller's own process is left as it is."""

import atexit
import ctypes
import gc
from contextlib import suppress

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def collect_seldom() -> None:
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # or Python searches all that is loaded for garbage before it ends


def keep_freed() -> None:
    """Otherwise glibc hands each picture back to the system, and getting it again costs more than drawing it."""
    with suppress(AttributeError, OSError, TypeError):
        for setting, size in ((_M_TRIM_THRESHOLD, 128 * 2**20), (_M_MMAP_THRESHOLD, 32 * 2**20)):
            ctypes.CDLL(None).mallopt(setting, size)
