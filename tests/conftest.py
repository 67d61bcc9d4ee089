import compileall
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before NumPy loads: the tests fill the cores themselves

import chromium
import pytest
import team_project
from hypothesis import settings
from support import NO_FONTS, ROOT, in_turn, run, with_system_fonts

os.environ.setdefault("PERCEPTDOCS_CACHE", str(ROOT / ".cache" / "figures"))
os.environ.pop("GITHUB_STEP_SUMMARY", None)  # or the tests' reports would be added to that of their own run
os.environ.setdefault("FONTCONFIG_FILE", NO_FONTS)
settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")

# The files that --quick runs, apart from their tests that need a built site.
QUICK = ("published/", "behavior/test_config", "behavior/test_models", "behavior/test_promises")
QUICK += ("behavior/test_properties", "behavior/test_tables", "behavior/test_units", "behavior/test_serve")
QUICK += ("checker/test_new_format", "checker/test_readers", "checker/test_verdicts", "checker/test_notebooks")
QUICK += ("behavior/test_names", "fuzz/test_found")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="Only the tests that need no site, browser, R or Office.")


def pytest_configure(config):
    if not hasattr(config, "workerinput"):  # once, and not in each of the processes that tests start
        compileall.compile_dir(ROOT / "perceptdocs", quiet=1)


def pytest_ignore_collect(collection_path, config):
    if config.getoption("--quick") and collection_path.name.startswith("test_"):
        return not collection_path.relative_to(ROOT / "tests").as_posix().startswith(QUICK) or None
    return None


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        items[:] = [item for item in items if "site" not in item.fixturenames]


def pytest_xdist_auto_num_workers(config):
    """One test process for each core. Another would fill the waits, but its browser and workers cost more."""
    return 0 if config.option.keyword or config.option.usepdb else min(os.cpu_count() or 1, 4)


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory, worker_id):
    """A folder for what one test process makes for all of them."""
    own = tmp_path_factory.getbasetemp()
    return own if worker_id == "master" else own.parent


@pytest.fixture(scope="session")
def site(shared_folder):
    """The built site, in a folder that tests serve as a sub-path."""
    out = shared_folder / "served" / "docs" / "perception"
    with in_turn("site"):
        if not out.exists():
            run("build", "--out", out)
    return out


@pytest.fixture(scope="session")
def edited(site):
    """A team's project, with its site built from the cache that ours left."""
    project = site.parents[1] / "edited"
    with in_turn("edited"):
        if not project.exists():
            team_project.make(project)
    return project


@pytest.fixture
def system_fonts():
    with with_system_fonts():
        yield


def pytest_sessionfinish():
    chromium.running.close()


def pytest_terminal_summary(terminalreporter):
    if any("Chromium" in str(report.longrepr) for report in terminalreporter.stats.get("skipped", [])):
        terminalreporter.write_sep(
            "!", "BROWSER TESTS SKIPPED: no Chromium. Set PERCEPTDOCS_CHROMIUM.", red=True, bold=True
        )
