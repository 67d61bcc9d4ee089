"""One Chromium for all the tests of a process: found, or else installed."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import pytest
from support import ROOT, in_turn, with_system_fonts

# The headless shell draws the same pages with much less work.
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
os.environ.setdefault("PLAYWRIGHT_BROWSERS_PATH", str(ROOT / ".cache" / "browsers"))
running = ExitStack()


def _on_path():
    return next(filter(None, map(shutil.which, NAMES)), None)


def _find(playwright):
    if chosen := os.environ.get("PERCEPTDOCS_CHROMIUM"):
        return shutil.which(chosen)
    downloaded = Path(playwright.chromium.executable_path)
    if not _on_path() and not downloaded.exists() and Path("/etc/debian_version").exists() and os.geteuid() == 0:
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for arguments in (["update"], ["install", "-y", "--no-install-recommends", NAMES[0], "fonts-liberation"]):
            subprocess.run(["apt-get", "-qq", *arguments], env=quiet, check=False)
    if not _on_path() and not downloaded.exists():
        subprocess.run([sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"], check=False)
    return _on_path() or (str(downloaded) if downloaded.exists() else None)


@cache
def _launched():
    """The browser, or why there is none."""
    from playwright.sync_api import Error, sync_playwright

    with with_system_fonts(), in_turn("chromium"):
        playwright = running.enter_context(sync_playwright())
        path = _find(playwright)
    if not path:
        return "No Chromium was found, and none could be installed"
    try:
        return running.enter_context(playwright.chromium.launch(executable_path=path, args=OFFLINE))
    except Error as error:
        return f"Chromium at {path} does not start: {error}"


def browser():
    if isinstance(found := _launched(), str):
        is_required = os.environ.get("CI", "").lower() == "true" or os.environ.get("PERCEPTDOCS_REQUIRE_TOOLS") == "1"
        (pytest.fail if is_required else pytest.skip)(found)
    return found
