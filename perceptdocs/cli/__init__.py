"""The `perceptdocs` command: its entry point, and how bad input ends it."""

import io
import sys

from perceptdocs.checker.run.head_start import limit_blas_threads
from perceptdocs.errors import InputError

__all__ = ["main"]


def main() -> None:
    limit_blas_threads()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")  # a redirected Windows console is not UTF-8
    from perceptdocs.cli.commands import commands, note

    try:
        commands(prog_name="perceptdocs")
    except (InputError, OSError) as error:
        note(f"perceptdocs: {error}")
        sys.exit(2)
