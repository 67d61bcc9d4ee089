"""Helpers shared by the tests."""

import base64
import io
import json
import logging
import os
import shutil
import subprocess
import sys
import threading
from contextlib import chdir, contextmanager
from http.server import ThreadingHTTPServer
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

from perceptdocs.cli import main
from perceptdocs.data.catalog import rules
from perceptdocs.site.publishing import lock

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "tests" / "reference"
RULE_IDS = list(rules())
NO_FONTS = str(ROOT / "tests" / "no-fonts.conf")


def command(*arguments):
    return [sys.executable, "-m", "perceptdocs", *map(str, arguments)]


def environment(project=ROOT, **extra):
    return os.environ | {"PYTHONPATH": str(project)} | {key: str(value) for key, value in extra.items()}


def with_system_fonts():
    """The environment with the system's fonts, for a program that has none of its own."""
    return patch.dict(os.environ, {key: value for key, value in os.environ.items() if value != NO_FONTS}, clear=True)


def run(*arguments, cwd=None, project=ROOT, status=0, **extra):
    """Runs the command, in a process of its own if it builds or is given another project or environment."""
    if extra or project != ROOT or arguments[0] == "build":
        settings = {"cwd": cwd or project, "env": environment(project, **extra)}
        done = subprocess.run(command(*arguments), capture_output=True, encoding="utf-8", **settings)
    else:
        done = _run_here([str(argument) for argument in arguments], cwd or project)
    assert "Traceback" not in done.stderr, done.stderr
    assert status in (None, done.returncode), done.stdout + done.stderr
    return done


def _run_here(arguments, cwd):
    """Runs the command in this process, whose workers are warm. Notes go to standard error, as where no one logs."""
    with (
        CliRunner().isolation() as (out, errors, _),
        chdir(cwd),
        patch.object(sys, "argv", ["perceptdocs", *arguments]),
        patch.object(logging.root, "handlers", []),
    ):
        with pytest.raises(SystemExit) as end:
            main()
        sys.stdout.flush()
        sys.stderr.flush()
        said = [stream.getvalue().decode().replace(os.linesep, "\n") for stream in (out, errors)]
    return subprocess.CompletedProcess(arguments, end.value.code, *said)


def in_turn(name):
    """A lock at which the processes of a test run take turns."""
    (ROOT / ".cache").mkdir(exist_ok=True)
    return lock(ROOT / ".cache" / f"{name}.lock")


def made_once(folder, last_file, write):
    """A folder that the first process to need it fills."""
    with in_turn(folder.name):
        if not (folder / last_file).exists():
            folder.mkdir(exist_ok=True)
            write(folder)
    return folder


def copy_project(target):
    target.mkdir()
    for name in ("perceptdocs", "site_src", "templates", "static"):
        shutil.copytree(ROOT / name, target / name)
    for name in ("mkdocs.yml", "NOTICES.md"):
        shutil.copy(ROOT / name, target)
    return target


def copy_with_two_pages(target):
    """A small project, for tests of how a build behaves. Most of a cached build's time goes on its prose."""
    copy_project(target)
    for path in (target / "site_src").rglob("*.md"):
        path.unlink()
    (target / "site_src/index.md").write_text("# Home\n")
    (target / "site_src/glossary.md").write_text("# Glossary\n\nOpacity\n")
    settings = (target / "mkdocs.yml").read_text(encoding="utf-8").partition("nav:")[0]
    (target / "mkdocs.yml").write_text(settings, encoding="utf-8")
    return target


def edit(path, old, new):
    """Replace text, and return the line on which it stood."""
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    return text[: text.index(old)].count("\n") + 1


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@contextmanager
def loopback_server(handler):
    server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}"
    finally:
        server.shutdown()
        server.server_close()


def decode_srgb(codes):
    """IEC 61966-2-1, written apart from the code under test."""
    encoded = np.asarray(codes, dtype=float) / 255
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def measure_gabor(codes):
    """Contrast and cycles per image of upright stripes, by a least-squares fit with a free envelope."""
    from scipy.optimize import curve_fit

    light = decode_srgb(codes)
    side = len(light)
    y, x = ((axis - (side - 1) / 2) / side for axis in np.indices(light.shape, sparse=True))
    peak = np.abs(np.fft.rfft((light - light.mean()).sum(axis=0), 16 * side)).argmax() / 16

    def model(_, mean, sine, cosine, cycles, sigma):
        wave = sine * np.sin(2 * np.pi * cycles * x) + cosine * np.cos(2 * np.pi * cycles * x)
        return (mean * (1 + wave * np.exp(-(x**2) / (2 * sigma**2)) * np.exp(-(y**2) / (2 * sigma**2)))).ravel()

    (_, sine, cosine, cycles, _), _ = curve_fit(model, None, light.ravel(), [light.mean(), 0.01, 0.01, peak, 0.2])
    return np.hypot(sine, cosine), cycles


def canvas_pixels(canvas):
    address = canvas.evaluate("canvas => canvas.toDataURL()")
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))).convert("RGB"))


def texts(page, selector):
    """The text of each match, by the browser's own search. Playwright's is slow on a page with thousands of marks."""
    return page.evaluate("(css) => [...document.querySelectorAll(css)].map((node) => node.textContent)", selector)


def wait_for_text(page, selector, text):
    """Waits for work of a second or more, after which `expect` would look only once a second."""
    says = "([css, text]) => document.querySelector(css)?.textContent.includes(text)"
    page.wait_for_function(says, arg=[selector, text], polling=25, timeout=90_000)


def assert_same_limits(found, expected):
    """Numbers must agree to a relative 1e-6, and everything else exactly."""
    assert found.keys() == expected.keys()
    for key, wanted in expected.items():
        if isinstance(wanted, dict):
            assert_same_limits(found[key], wanted)
        else:
            assert found[key] == (pytest.approx(wanted, rel=1e-6) if isinstance(wanted, float) else wanted), key


def differing_files(first, second):
    ours, theirs = contents(first), contents(second)
    return sorted(name for name in ours | theirs if ours.get(name) != theirs.get(name))


def manual_example(language):
    page = (ROOT / "site_src/manual/bundle.md").read_text(encoding="utf-8")
    return page.split(f"```{language}\n")[1].split("```")[0]


def evaluate_json(page, function, argument=None):
    """Calls a function in the page through JSON. Playwright's own way to carry many numbers is very slow."""
    # JSON would turn a NaN into null, and drop what is undefined.
    exact = "(key, item) => (item === undefined || (typeof item === 'number' && !isFinite(item)) ? `${item}` : item)"
    wrapped = f"async (text) => JSON.stringify(await ({function})(JSON.parse(text)), {exact})"
    return json.loads(page.evaluate(wrapped, json.dumps(argument)))


def violations(page, part=None):
    """What axe finds, by all of its rules that are not experimental. Best practices are among them."""
    from axe_playwright_python.base import AXE_SCRIPT

    if not page.evaluate("'axe' in window"):
        session = page.context.new_cdp_session(page)
        assert "exceptionDetails" not in session.send("Runtime.evaluate", {"expression": AXE_SCRIPT})
        session.detach()
    return page.evaluate(
        """async (part) => {
            const rules = { "target-size": { enabled: true } };
            const options = { rules, resultTypes: ["violations"], selectors: false };
            const { violations } = await axe.run(part ?? document, options);
            const said = ({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`);
            return violations.flatMap(said).join("\\n");
        }""",
        part,
    )
