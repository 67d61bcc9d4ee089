"""Serves the site on this machine, and rebuilds it when a source changes."""

import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from mimetypes import MimeTypes
from os import PathLike
from pathlib import Path
from typing import Any

from perceptdocs.data.files import Stamp, stamp_of
from perceptdocs.errors import InputError
from perceptdocs.site import sources
from perceptdocs.site.compute import PACKAGE

_TYPES = MimeTypes().types_map[True] | {".js": "text/javascript", ".webp": "image/webp", ".woff2": "font/woff2"}


class QuietHandler(SimpleHTTPRequestHandler):
    def guess_type(self, path: str | PathLike[str]) -> str:
        """A file's type by Python's own table. The system's may call a script plain text, which no browser runs."""
        return _TYPES.get(Path(path).suffix.lower(), "application/octet-stream")

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        pass


def _snapshot(extra: list[Path]) -> dict[Path, Stamp]:
    folders = (PACKAGE, sources.PROSE, sources.TEMPLATES, sources.STATIC)
    paths = [sources.CONFIG, *extra, *(path for folder in folders for path in folder.rglob("[!.]*.*"))]
    return {path: stamp_of(path) for path in paths if "__pycache__" not in path.parts}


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
