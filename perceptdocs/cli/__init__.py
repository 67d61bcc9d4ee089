"""The `perceptdocs` command: what must happen before anything slow is loaded, and after any fault."""

import io
import os
import sys
from itertools import pairwise

from perceptdocs.errors import InputError

__all__ = ["main"]


def _prepare_to_check(arguments: list[str]) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers fill the cores, and start sooner without threads
    named = (word for before, word in pairwise(arguments) if before not in ("-o", "--output"))
    if any(word.lower().endswith((".json", ".html")) for word in named):  # Vega takes longest of all to start
        from perceptdocs.checker.run.pool import start_early

        start_early()


def main() -> None:
    if sys.argv[1:2] == ["check"]:
        _prepare_to_check(sys.argv[1:])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")  # a redirected Windows console is not UTF-8
    from perceptdocs.cli.commands import commands, note

    try:
        commands(prog_name="perceptdocs")
    except (InputError, OSError) as error:
        note(f"perceptdocs: {error}")
        sys.exit(2)
