"""The `perceptdocs` command: what must happen before anything slow is loaded, and after any fault."""

import io
import sys

from perceptdocs.errors import InputError

__all__ = ["main"]


def main() -> None:
    if sys.argv[1:2] == ["check"]:
        from perceptdocs.checker.run import head_start

        head_start.limit_blas_threads()
        head_start.start_vega_early(sys.argv[1:])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")  # a redirected Windows console is not UTF-8
    from perceptdocs.cli.commands import commands, note

    try:
        commands(prog_name="perceptdocs")
    except (InputError, OSError) as error:
        note(f"perceptdocs: {error}")
        sys.exit(2)
