"""Draws charts in R, Plotly and LibreOffice. Each function takes themes by name, and gives SVG files by name and kind.

A theme of None stands for the tool's own defaults.
"""

import os
import shutil
import subprocess
from functools import cache
from pathlib import Path
from unittest.mock import patch

import chromium
import plotly
import plotly.graph_objects as go
import pytest
from support import with_system_fonts

KINDS = ("line", "bar", "scatter")
ORDERS = {"North": [52, 58, 55, 66], "South": [37, 35, 43, 48], "East": [21, 25, 24, 33], "West": [6, 12, 9, 16]}
QUARTERS, VISITS = ["Q1", "Q2", "Q3", "Q4"], [20, 40, 60, 80]

# For a few seconds of work, compiling code and collecting garbage cost more than they save.
_BRIEF_R = {"R_ENABLE_JIT": "0", "R_NSIZE": "4M", "R_VSIZE": "128M"}
_NO_FIRST_START = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/Product"><prop oor:name="ooSetupLastVersion"><value>999.0</value></prop></item>
</oor:items>"""
_R = """
library(ggplot2)
orders <- read.csv("orders.csv")
# Each theme sets all that the one before it did, so one process serves them all. The defaults come first.
for (name in commandArgs(TRUE)) {
  save <- function(file, plot) ggsave(file, plot, width = 7, height = 5)
  if (file.exists(paste0(name, ".R"))) { source(paste0(name, ".R")); save <- ggsave_perceptdocs }
  base <- ggplot(orders, aes(Quarter, Orders, group = Region)) + ggtitle("Orders by region")
  lines <- aes(colour = Region)
  points <- aes(Visits, colour = Region)
  if (grepl("gray", name)) {
    lines <- aes(colour = Region, linetype = Region)
    points <- aes(Visits, colour = Region, shape = Region)
  }
  save(paste0(name, "-line.svg"), base + geom_line(lines))
  save(paste0(name, "-bar.svg"), base + geom_col(aes(fill = Region), position = "dodge"))
  save(paste0(name, "-scatter.svg"), ggplot(orders, aes(Visits, Orders)) + geom_point(points))
}
"""


def missing(what):
    (pytest.fail if os.environ.get("PERCEPTDOCS_REQUIRE_TOOLS") == "1" else pytest.skip)(f"This test needs {what}")


def _run(folder, *command):
    with with_system_fonts(), patch.dict(os.environ, _BRIEF_R):
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def _files(folder, names):
    return {name: {kind: folder / f"{name}-{kind}.svg" for kind in KINDS} for name in names}


@cache
def _has_r():
    ask = "quit(status = !(nzchar(system.file(package = 'svglite')) && packageVersion('ggplot2') >= '3.4'))"
    return shutil.which("Rscript") and not subprocess.run(["Rscript", "-e", ask], capture_output=True).returncode


def rscript(folder, code, *arguments):
    """What the code prints. Any warning of R's is an error."""
    if not _has_r():
        missing("R, with svglite and ggplot2 3.4 or newer")
    (folder / "draw.r").write_text(f"options(warn = 2)\n{code}")
    return _run(folder, "Rscript", "draw.r", *arguments).stdout


def draw_ggplot2(folder, themes):
    rows = (
        f"{region},{quarter},{visits},{count}\n"
        for region, counts in ORDERS.items()
        for quarter, visits, count in zip(QUARTERS, VISITS, counts, strict=True)
    )
    (folder / "orders.csv").write_text("Region,Quarter,Visits,Orders\n" + "".join(rows))
    for name, theme in themes.items():
        if theme:
            (folder / f"{name}.R").write_text(theme, encoding="utf-8")
    rscript(folder, _R, *sorted(themes, key=lambda name: themes[name] is not None))
    return _files(folder, themes)


def _plotly_figure(kind, theme):
    """Through plotly.py, which refuses any key or value that Plotly does not know."""
    figure = go.Figure(layout={"template": theme or "plotly", "title": "Orders by region"})
    for name, counts in ORDERS.items():
        if kind == "bar":
            figure.add_bar(x=QUARTERS, y=counts, name=name)
        else:
            across, mode = (QUARTERS, "lines") if kind == "line" else (VISITS, "markers")
            figure.add_scatter(x=across, y=counts, name=name, mode=mode)
    return figure.update_layout(xaxis_title="Visits" if kind == "scatter" else "Quarter", yaxis_title="Orders")


def export_plotly(figures):
    """Takes figures by the path of their SVG."""
    export = """async text => {
        const address = await Plotly.toImage(JSON.parse(text), {format: "svg", width: null, height: null});
        return decodeURIComponent(address.slice(address.indexOf(",") + 1));
    }"""
    with chromium.browser().new_page(offline=True) as page:
        script = Path(plotly.__file__).with_name("package_data") / "plotly.min.js"
        blank = next(iter(figures)).with_name("plotly.html")
        blank.write_text(f'<!doctype html><meta charset="utf-8"><script src="{script.as_uri()}"></script>')
        page.goto(blank.as_uri())
        for file, figure in figures.items():
            file.write_text(page.evaluate(export, figure.to_json()), encoding="utf-8")


def draw_plotly(folder, themes):
    files = _files(folder, themes)
    export_plotly({files[name][kind]: _plotly_figure(kind, themes[name]) for name in themes for kind in KINDS})
    return files


def convert_decks(folder, ending, *names):
    if not shutil.which("soffice"):
        missing("LibreOffice Impress")
    (folder / "profile/user").mkdir(parents=True, exist_ok=True)
    (folder / "profile/user/registrymodifications.xcu").write_text(_NO_FIRST_START)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    _run(folder, "soffice", profile, "--headless", "--convert-to", ending, *names)
    if not any(folder.glob(f"*.{ending}")):
        missing("LibreOffice Impress and Writer; this LibreOffice converted no file")


def draw_powerpoint(folder, decks):
    """A deck has a slide of each kind."""
    if not shutil.which("pdftocairo"):
        missing("pdftocairo")
    for name, deck in decks.items():
        (folder / f"{name}.pptx").write_bytes(deck)
    convert_decks(folder, "pdf", *(f"{name}.pptx" for name in decks))
    for name in decks:
        for page, kind in enumerate(KINDS, 1):
            _run(folder, "pdftocairo", "-svg", "-f", str(page), "-l", str(page), f"{name}.pdf", f"{name}-{kind}.svg")
    return _files(folder, decks)
