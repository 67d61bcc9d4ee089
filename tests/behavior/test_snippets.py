"""Each guideline's code is run in its own tool. The chart that it draws must then pass that rule."""

import html
import json
import re

import altair as alt
import chromium
import jsonschema
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import plotly.express
import plotly.graph_objects as go
import plotly.io
import pytest
from charts import verdict
from real_tools import export_plotly, rscript
from support import RULE_IDS

import perceptdocs

CHANCE = np.random.default_rng(1)
LINES = pd.DataFrame([{"x": x, "y": 3 * n + x % 3, "group": g} for n, g in enumerate("ABC") for x in range(1, 9)])
CELLS = pd.DataFrame(
    [{"x": x, "y": y, "value": x + y, "share": (x + y - 2) / 20} for y in range(1, 11) for x in range(1, 13)]
)
SHUFFLED = CELLS.assign(
    share=CHANCE.random(len(CELLS)), a=CHANCE.integers(0, 3, len(CELLS)), b=CHANCE.integers(0, 3, len(CELLS))
)
CITIES = pd.DataFrame({"city": [f"San Fernando del Valle {n}" for n in range(9)], "rain": range(1, 10)})
DATA = (
    dict.fromkeys(RULE_IDS, LINES) | dict.fromkeys(("color-order", "rotated-line-cell"), CELLS) | {"text-clear": CITIES}
)
DATA |= {"orientation-levels": SHUFFLED, "salience-balance": SHUFFLED[(SHUFFLED.x < 7) & (SHUFFLED.y < 6)]}
# Only a spec tells the checker that two channels are data, and a picture shows it no cells.
UNJUDGED = {(tool, "salience-balance") for tool in ("matplotlib", "ggplot2", "plotly")} | {
    ("matplotlib", "rotated-line-cell")
}


def text_of(markup):
    return html.unescape(re.sub("<[^>]+>", "", markup))


def snippet(site, rule, tool):
    page = (site / "guidelines" / rule / "index.html").read_text(encoding="utf-8")
    assert page.count("<pre") == 5, "a snippet that no test runs"
    return text_of(re.search(rf'(?s)id="panel-{tool}".*?<pre[^>]*>(.*?)</pre>', page)[1])


def assert_passes(chart, rule, tool):
    found = verdict(chart, rule, equal_weight=True)
    assert found == "pass" or ((tool, rule) in UNJUDGED and found in ("not-applicable", "cannot-tell")), (rule, found)


def merged(base, more):
    return base | {
        k: merged(base[k], v) if isinstance(v, dict) and isinstance(base.get(k), dict) else v for k, v in more.items()
    }


@pytest.mark.parametrize("rule", RULE_IDS)
def test_vega_lite(site, rule):
    kind = "ordinal" if rule == "color-order" else "quantitative"
    base = {
        "mark": "rect" if rule == "color-order" else "line",
        "encoding": {a: {"field": a, "type": kind} for a in "xy"},
    }
    if DATA[rule] is LINES:
        base["encoding"]["color"] = {"field": "group"}
    base = {} if rule in ("text-clear", "rotated-line-cell") else base
    spec = merged(base, json.loads(snippet(site, rule, "vega-lite"))) | {
        "data": {"values": DATA[rule].to_dict("records")}
    }
    jsonschema.Draft7Validator(alt.vegalite.v6.schema.load_schema()).validate(spec)
    assert_passes(spec, rule, "vega-lite")


@pytest.mark.parametrize("rule", RULE_IDS)
def test_matplotlib(site, rule):
    code, df = snippet(site, rule, "matplotlib"), DATA[rule]
    names = {
        "plt": plt,
        "np": np,
        "perceptdocs": perceptdocs,
        "df": df,
        "values": CELLS.share.to_numpy().reshape(10, 12),
    }
    names["colors"] = [f"C{n // 8}" for n in range(len(LINES))]
    with plt.rc_context({"backend": "agg"}):
        exec(("fig, ax = plt.subplots()\n" if code.startswith(("ax.", "colors")) else "") + code, names)
        if df is LINES and not plt.gca().has_data():
            for group, rows in df.groupby("group"):
                plt.plot(rows.x, rows.y, label=group)
        if rule == "orientation-levels":  # the checker does not know arrows
            assert set(plt.gca().collections[0].angles) == {0, 45, 90}
        else:
            assert_passes(plt.gcf(), rule, "matplotlib")
        plt.close("all")


def test_ggplot2(site, tmp_path):
    script = "library(ggplot2)\n"
    for rule in RULE_IDS:
        DATA[rule].to_csv(tmp_path / f"{rule}.csv")
        code = snippet(site, rule, "ggplot2")
        script += f'df <- read.csv("{rule}.csv")\nchart <- ggplot(df, aes(x, y, colour = group)) + geom_line()\n'
        saved = (
            f'file.rename("heatmap.svg", "{rule}.svg")'
            if "ggsave" in code
            else f'ggsave("{rule}.svg", made, width = 6, height = 4)'
        )
        script += f"made <- {{\n{code}\n}}\n{saved}\n"
    rscript(tmp_path, script)
    for rule in RULE_IDS:
        assert_passes(tmp_path / f"{rule}.svg", rule, "ggplot2")


def test_plotly(site, tmp_path):
    figures = {}
    for rule in RULE_IDS:
        draw = plotly.express.scatter if rule == "mark-size" else plotly.express.line
        names = {
            "go": go,
            "express": plotly.express,
            "np": np,
            "df": DATA[rule],
            "fig": draw(LINES, "x", "y", color="group"),
        }
        exec(snippet(site, rule, "plotly"), names | {"values": CELLS.share.to_numpy().reshape(10, 12)}, names)
        figures[tmp_path / f"{rule}.svg"] = names["fig"]
    export_plotly(figures)
    for rule in RULE_IDS:
        assert_passes(tmp_path / f"{rule}.svg", rule, "plotly")


def test_a_browser_takes_every_css_declaration(site):
    kept = """(css) => {
        const sheet = new CSSStyleSheet();
        sheet.replaceSync(css.replaceAll("var(--share)", "0.5"));
        return [...sheet.cssRules].map(({ style }) => style.cssText).join("").split(";").length - 1;
    }"""
    with chromium.browser().new_page(offline=True) as page:
        for rule in RULE_IDS:
            css = snippet(site, rule, "css")
            assert page.evaluate(kept, css) == css.count(";") > 0, rule


def test_the_theme_pages_lines_load_its_files(site, tmp_path, monkeypatch):
    page = (site / "tools/themes/index.html").read_text(encoding="utf-8")
    usage = {tool: text_of(code) for tool, code in re.findall(r'(?s)data-usage="([\w-]+)">(.*?)</pre>', page)}
    for address, name in re.findall(r'href="\.\./\.\./(themes/[^"]+)" download="([^"]+)"', page):
        (tmp_path / name).write_bytes((site / address).read_bytes())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plotly.io.templates, "default", plotly.io.templates.default)
    with plt.rc_context(), alt.theme.enable("default"):
        for tool in usage.keys() - {"ggplot2"}:
            exec(usage[tool], {"json": json, "alt": alt, "plt": plt, "pio": plotly.io})
        assert plt.rcParams["font.size"] == 14 * 0.75
        assert alt.Chart(LINES).mark_line().to_dict()["config"]["axis"]["labelFontSize"] == 14
        assert go.Figure().layout.template.layout.font.size == 14
    rscript(tmp_path, usage["ggplot2"])
    assert verdict(tmp_path / "chart.pdf", "text-legible") == "pass"
