"""Draws the figure of the manual's page "A figure for a paper", as it stands and with its theme. Needs matplotlib.

python scripts/draw_example_figure.py [FOLDER]
"""

import os
import sys
from pathlib import Path

import matplotlib.pyplot as plt

import perceptdocs

ROOT = Path(__file__).parents[1]
folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "perceptdocs/data"
script = (ROOT / "site_src/manual/paper.md").read_text(encoding="utf-8").split("```python\n")[1].split("```")[0]
theme = perceptdocs.theme("matplotlib", "print", canvas="6.4in", width="85mm", grayscale=True)
os.environ["SOURCE_DATE_EPOCH"] = "0"
for name, style in (("figure", {}), ("figure_fixed", theme)):
    with plt.style.context(["default", style, {"svg.hashsalt": name}]):
        exec(script.replace('"figure.svg"', "path"), {"path": folder / f"example_{name}.svg"})
