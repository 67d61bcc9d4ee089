"""A small process that outlives ours, however that ends, to stop our children and remove our scratch folders.

The system closes the janitor's input when our process ends, even by SIGKILL, so no signal handler is needed.
This file is run as a script, without the package, and imports little so that it starts quickly.
"""

import marshal
import os
import signal
import sys
import time
from contextlib import suppress

_REMOVAL_TRIES, _REMOVAL_PAUSE_S = 20, 0.05


def kill_group(leader: int) -> None:
    """Kills a process, with all that it has started."""
    with suppress(OSError):
        if sys.platform == "win32":
            import subprocess

            subprocess.run(["taskkill", "/F", "/T", "/PID", str(leader)], capture_output=True)
        else:
            os.killpg(leader, signal.SIGKILL)


def remove_folder(folder: str) -> None:
    """Tries more than once, as a program that was just killed may still be writing there."""
    import shutil

    for _ in range(_REMOVAL_TRIES):
        shutil.rmtree(folder, ignore_errors=True)
        if not os.path.lexists(folder):
            return
        time.sleep(_REMOVAL_PAUSE_S)


def _main() -> None:
    for name in {"SIGINT", "SIGTERM", "SIGHUP"} & set(dir(signal)):  # a service manager signals every process
        signal.signal(getattr(signal, name), signal.SIG_IGN)
    leaders, folders = [], []
    with suppress(EOFError):
        while True:  # each message replaces the last
            leaders, folders = marshal.load(sys.stdin.buffer)
    for leader in leaders:
        kill_group(leader)
    for folder in folders:
        remove_folder(folder)


if __name__ == "__main__":
    _main()
