import os

import pytest
from hypothesis import settings
from support import ROOT, run

os.environ.setdefault("PERCEPTDOCS_CACHE", str(ROOT / ".cache" / "figures"))
settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The built site, in a folder that tests serve as a sub-path."""
    out = tmp_path_factory.mktemp("served") / "docs" / "perception"
    run("build", "--out", out)
    return out


def pytest_terminal_summary(terminalreporter):
    if any("Chromium" in str(report.longrepr) for report in terminalreporter.stats.get("skipped", [])):
        terminalreporter.write_sep(
            "!", "BROWSER TESTS SKIPPED: no Chromium. Set PERCEPTDOCS_CHROMIUM.", red=True, bold=True
        )
