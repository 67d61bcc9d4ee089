"""Runs `perceptdocs check` as a user does, so that any release can be scored."""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from perceptdocs.checker.model.report_types import ChartReport, Finding
from perceptdocs.errors import InputError

THIS_CHECKOUT = (sys.executable, "-m", "perceptdocs")


def check(command: Sequence[str], files: Sequence[Path], *options: str) -> list[ChartReport]:
    arguments = [*command, "check", *map(str, files), *options, "--format", "json"]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", check=False)
    try:
        charts: list[ChartReport] = json.loads(done.stdout)["charts"]
    except ValueError as error:
        raise InputError(f"{' '.join(command)} gave no report on {files[0]}:\n{done.stderr}") from error
    return charts


def findings_of(charts: Sequence[ChartReport]) -> list[Finding]:
    return [finding for chart in charts for finding in chart["findings"]]


def failures(findings: Sequence[Finding], rule: str) -> list[Finding]:
    return [finding for finding in findings if finding["rule"] == rule and finding["outcome"] == "fail"]
