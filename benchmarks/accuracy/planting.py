"""Has Chromium plant each case in real charts, and save every edited chart as SVG, PDF and PNG."""

import hashlib
import io
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Error, Page, ViewportSize, sync_playwright

from benchmarks.accuracy.cases import CASES
from benchmarks.accuracy.visanatomy import LabeledChart
from perceptdocs.errors import InputError

_SCRIPT = Path(__file__).with_name("plant.js").read_text(encoding="utf-8")
_PLANT = f"(given) => {{ {_SCRIPT}\n return plant(...given); }}"
_EMPTY_PAGE = """<meta http-equiv="Content-Security-Policy" content="script-src 'none'"><body style="margin:0">"""
_LARGEST_CHART: ViewportSize = {"width": 1300, "height": 1000}
_MOST_COLORS_IF_BLANK = 8  # the smoothed edges of anything drawn make more


@contextmanager
def launched_chromium() -> Iterator[Browser]:
    """The browser that PERCEPTDOCS_CHROMIUM names, or `chromium`, or else Playwright's own."""
    path = os.environ.get("PERCEPTDOCS_CHROMIUM", "")
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which(path or "chromium") or path or None)
        except Error as error:
            raise InputError(f"Chromium does not start. Set PERCEPTDOCS_CHROMIUM to its path.\n{error}") from error
        yield browser


def plant(browser: Browser, charts: Sequence[LabeledChart], most: int, folder: Path) -> None:
    """Writes `CASE.CHART.svg` and so on, for at most so many charts to a case."""
    # By name, the first few charts would all be of one type.
    shuffled = sorted(charts, key=lambda chart: hashlib.md5(chart.name.encode()).digest())
    with browser.new_page(viewport=_LARGEST_CHART) as page:
        page.route("**/*", lambda route: route.abort())  # the charts are strangers' files
        page.set_content(_EMPTY_PAGE)
        for name, case in CASES.items():
            count = 0
            for chart in filter(case.suits, shuffled):
                if count < most and _save_edited(page, chart, name, folder):
                    count += 1


def _save_edited(page: Page, chart: LabeledChart, case: str, folder: Path) -> bool:
    source = chart.path.read_text(encoding="utf-8", errors="replace")
    if not (edited := page.evaluate(_PLANT, [source, chart.nodes, case])):
        return False
    width, height = edited["width"], edited["height"]
    png = page.screenshot(clip={"x": 0, "y": 0, "width": width, "height": height})
    if not _is_drawn_on_white(png):
        return False
    stem = f"{case}.{chart.name}"
    (folder / f"{stem}.svg").write_text(edited["svg"], encoding="utf-8")
    (folder / f"{stem}.png").write_bytes(png)
    pdf = page.pdf(width=f"{width + 1}px", height=f"{height + 1}px", print_background=True, page_ranges="1")
    (folder / f"{stem}.pdf").write_bytes(pdf)
    return True


def _is_drawn_on_white(png: bytes) -> bool:
    """The planted colours are faults, or sound, only against white."""
    counts = Image.open(io.BytesIO(png)).convert("RGB").getcolors(2**24) or []
    return len(counts) > _MOST_COLORS_IF_BLANK and max(counts)[1] == (255, 255, 255)
