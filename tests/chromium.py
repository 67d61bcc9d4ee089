"""Finds a Chromium for the browser tests, or gets one."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from support import ROOT

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
os.environ.setdefault("PLAYWRIGHT_BROWSERS_PATH", str(ROOT / ".cache" / "browsers"))


def _on_path():
    return next(filter(None, map(shutil.which, NAMES)), None)


def find(playwright):
    if chosen := os.environ.get("PERCEPTDOCS_CHROMIUM"):
        return shutil.which(chosen)
    downloaded = Path(playwright.chromium.executable_path)
    if not _on_path() and not downloaded.exists() and Path("/etc/debian_version").exists() and os.geteuid() == 0:
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for arguments in (["update"], ["install", "-y", "chromium", "fonts-liberation"]):
            subprocess.run(["apt-get", "-qq", *arguments], env=quiet, check=False)
    if not _on_path() and not downloaded.exists():
        subprocess.run([sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"], check=False)
    return _on_path() or (str(downloaded) if downloaded.exists() else None)
