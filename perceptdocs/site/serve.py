"""Serves the site on this machine, and rebuilds it when a source changes."""

import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from perceptdocs.errors import InputError
from perceptdocs.site import sources
from perceptdocs.site.compute import PACKAGE


class QuietHandler(SimpleHTTPRequestHandler):
    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        pass


def _snapshot(extra: list[Path]) -> dict[Path, int]:
    folders = (PACKAGE, sources.PROSE, sources.TEMPLATES, sources.STATIC)
    times = {}
    for path in [sources.CONFIG, *extra, *(path for folder in folders for path in folder.rglob("[!.]*.*"))]:
        with suppress(OSError):  # editors save by replacing the file
            if "__pycache__" not in path.parts:
                times[path] = path.stat().st_mtime_ns
    return times


def serve(out: Path, displays_file: Path | None, port: int, report: Callable[[str], None]) -> None:
    try:
        server = ThreadingHTTPServer(("127.0.0.1", port), partial(QuietHandler, directory=str(out.resolve())))
    except OSError as error:
        raise InputError(f"port {port}: {error.strerror}; choose another with --port") from error
    threading.Thread(target=server.serve_forever, daemon=True).start()
    extra = [displays_file] if displays_file else []
    # A new process each time, so that changed code counts too.
    command = [sys.executable, "-m", "perceptdocs", "build", f"--out={out}", *(f"--displays={path}" for path in extra)]
    seen = None
    with suppress(KeyboardInterrupt):
        while True:
            if (current := _snapshot(extra)) != seen:
                seen = current
                failed = subprocess.run(command, check=False).returncode
                state = "The build failed; still serving" if failed else "Serving"
                report(f"{state} http://127.0.0.1:{server.server_port}/ and watching for changes. Ctrl+C stops.")
            time.sleep(0.4)
