"""Puts a finished site in place in one step, so that the folder always holds a whole site."""

import ctypes
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from perceptdocs.errors import InputError

MANIFEST = ".perceptdocs-files"


def check_target(out: Path, inputs: list[Path]) -> None:
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: is a file, not a folder")
    if out.exists() and any(out.iterdir()) and not (out / MANIFEST).is_file():
        raise InputError(f"{out}: holds files that perceptdocs did not create; choose a new or empty folder")
    if Path.cwd().is_relative_to(out):
        raise InputError(f"{out}: is the working folder, which cannot be replaced; name a folder inside it")
    for path in inputs:
        if path.resolve().is_relative_to(out) or out.is_relative_to(path.resolve()):
            raise InputError(f"{out}: overlaps the input {path}; keep the two apart")


@contextmanager
def lock(path: Path) -> Iterator[None]:
    """A lock among processes. It is released if its holder dies, and leaves no file beside the user's site."""
    if sys.platform == "win32":
        while True:
            with suppress(FileExistsError):
                handle = os.open(path, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
                break
            time.sleep(0.2)
        with os.fdopen(handle):
            yield
        return
    import fcntl

    while True:
        with path.open("a") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            if os.fstat(file.fileno()).st_nlink:  # else the last holder removed it while we waited
                try:
                    yield
                finally:
                    path.unlink()
                return


@contextmanager
def workspace(out: Path) -> Iterator[Path]:
    """A scratch folder beside `out`, on the same disk. Builds of one target take turns."""
    out.parent.mkdir(parents=True, exist_ok=True)
    prefix = f".{out.name}.perceptdocs-"
    with lock(out.with_name(f"{prefix}lock")):
        for stale in [path for path in out.parent.iterdir() if path.name.startswith(prefix) and path.is_dir()]:
            if (stale / "previous").is_dir() and not out.exists():  # killed between the two renames
                (stale / "previous").rename(out)
            shutil.rmtree(stale, ignore_errors=True)
        with tempfile.TemporaryDirectory(prefix=prefix, dir=out.parent) as folder:
            yield Path(folder)


def _listing(folder: Path) -> list[str]:
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_symlink() or not p.is_dir())


def publish(site: Path, out: Path) -> None:
    """Puts the site in the place of `out`. Files that someone added there, such as a CNAME, are carried over."""
    made = _listing(site)
    (site / MANIFEST).write_text("\n".join(made) + "\n", encoding="utf-8")
    if not out.exists():
        site.rename(out)
        return
    shutil.copymode(out, site)
    ours = {MANIFEST, *made}
    with suppress(FileNotFoundError):
        ours.update((out / MANIFEST).read_text(encoding="utf-8").splitlines())
    for name in set(_listing(out)) - ours:
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(out / name, site / name, follow_symlinks=False)
    if not _exchange(site, out):
        previous = out.rename(site.with_name("previous"))
        try:
            site.rename(out)
        except BaseException:
            previous.rename(out)
            raise


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders atomically, where the system can."""
    if sys.platform != "linux":
        return False
    working_folder, exchange_flag = -100, 2  # AT_FDCWD, RENAME_EXCHANGE
    rename = getattr(ctypes.CDLL(None), "renameat2", None)
    return (
        rename is not None and rename(working_folder, bytes(first), working_folder, bytes(second), exchange_flag) == 0
    )
