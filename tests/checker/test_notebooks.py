import base64
import io
import json

import altair as alt
import pytest
from charts import ORANGE_GREEN, figure, font_size, plot, verdict, verdicts
from support import run

import perceptdocs

TWINS = plot("line", ORANGE_GREEN) | {"$schema": "https://vega.github.io/schema/vega-lite/v6.json"}
WIDGET = "application/vnd.jupyter.widget-view+json"


def saved(kind, **options):
    figure(ORANGE_GREEN).savefig(buffer := io.BytesIO(), format=kind, **options)
    return (
        buffer.getvalue().decode().splitlines(True) if kind == "svg" else base64.encodebytes(buffer.getvalue()).decode()
    )


def cell(*forms, source="", **notes):
    outputs = [{"output_type": "display_data", "data": data, "metadata": notes} for data in forms]
    return {"cell_type": "code", "source": source, "outputs": outputs}


def notebook(folder, *cells, **notes):
    (folder / "a.ipynb").write_text(json.dumps({"nbformat": 4, "metadata": notes, "cells": cells}))
    return folder / "a.ipynb"


def test_each_saved_chart_is_named_by_its_cell_and_nothing_is_run(tmp_path):
    chart, forms = alt.Chart.from_dict(TWINS), []
    for renderer in ("default", "mimetype", "colab", "svg"):
        with alt.renderers.enable(renderer):
            forms.append(chart._repr_mimebundle_())
    forms = [data[0] if isinstance(data, tuple) else data for data in forms]
    forms += [{"image/svg+xml": saved("svg")}, {"application/pdf": saved("pdf")}, {WIDGET: {"model_id": "m"}}]
    path = notebook(
        tmp_path,
        {"cell_type": "markdown", "source": "# Orders"},
        cell({"text/html": "<table></table>"}, source=f"open({str(tmp_path / 'ran')!r}, 'w')"),
        *map(cell, forms),
        cell({"image/png": saved("png")}, {"image/png": saved("png")}),
        widgets={"application/vnd.jupyter.widget-state+json": {"state": {"m": {"state": {"spec": TWINS}}}}},
    )
    charts = perceptdocs.check(path)["charts"]
    assert [(c["cell"], c.get("figure")) for c in charts] == [*((n, None) for n in range(3, 10)), (10, 1), (10, 2)]
    assert {verdicts(chart)["color-distinct"] for chart in charts} == {"error"}
    assert "a.ipynb, cell 10, figure 2\n" in run("check", ".", "--all", cwd=tmp_path, status=1).stdout
    assert not (tmp_path / "ran").exists()


def test_a_figure_saved_at_twice_the_scale_is_judged_as_shown(tmp_path):
    path = notebook(tmp_path, cell({"image/png": saved("png", dpi=192)}, **{"image/png": {"width": 576}}))
    assert font_size(path, display="tv") == pytest.approx(16, rel=0.08)
    assert "576 CSS px wide, as the notebook says" in perceptdocs.check(path)["charts"][0]["notes"][0]


def test_what_cannot_be_read_is_named_and_the_rest_is_checked(tmp_path):
    path = notebook(
        tmp_path,
        cell({"application/vnd.plotly.v1+json": {"data": []}}),
        cell({WIDGET: {"model_id": "gone"}, "text/plain": "JupyterChart(spec=...)"}),
        cell({"image/png": saved("png")[:400] + "=="}),
        cell({"application/vnd.vegalite.v5+json": TWINS}),
    )
    plotly, widget, cut, whole = perceptdocs.check(path)["charts"]
    assert all("A script draws it" in chart["notes"][0] and not chart["findings"] for chart in (plotly, widget))
    assert cut["error"].startswith(f"{path}, cell 3: is not a whole PNG picture")
    assert verdicts(whole)["color-distinct"] == "error"


def test_a_notebook_with_no_outputs_is_not_a_pass(tmp_path):
    assert "Run the notebook, and save it" in run("check", notebook(tmp_path, cell()), status=2).stderr
    with pytest.raises(ValueError, match=r"a\.ipynb, cell 2: its saved output is damaged"):
        perceptdocs.check(notebook(tmp_path, cell(), {"outputs": [7]}))


@pytest.mark.parametrize("options", [{}, {"inline": True}, {"fullhtml": False}, {"requirejs": True}], ids=str)
def test_a_page_that_altair_saved(tmp_path, request, monkeypatch, options):
    if options.get("inline"):  # bundling Vega takes seconds, and the site has done it
        bundle = (request.getfixturevalue("site") / "js/vega.js").read_text(encoding="utf-8")
        monkeypatch.setattr("vl_convert.javascript_bundle", lambda vl_version: bundle)
    chart = alt.Chart.from_dict(TWINS).properties(title='"};</script>')
    (tmp_path / "a.html").write_text(chart.to_html(**options), encoding="utf-8")
    assert (
        perceptdocs.check(tmp_path / "a.html")["charts"][0] | {"path": "<chart>"}
        == perceptdocs.check(chart)["charts"][0]
    )


def test_a_pages_theme_counts_and_its_other_pictures_are_mentioned(tmp_path):
    chart = alt.Chart.from_dict(plot({"type": "line", "color": "#343434"}))
    chart.save(tmp_path / "dark.html", embed_options={"theme": "dark"})  # whose background is #333
    assert verdict(tmp_path / "dark.html", "detail-visible") == "error"
    (tmp_path / "two.html").write_text(chart.to_html() + '<img src="a.png">' + chart.to_html(fullhtml=False))
    first, second = perceptdocs.check(tmp_path / "two.html")["charts"]
    assert (verdicts(first)["detail-visible"], second["figure"]) == ("pass", 2)
    assert "print it to a PDF" in first["notes"][-1]


def test_pictures_in_html_and_in_markdown_are_judged_and_icons_are_not(tmp_path):
    inline = "".join(saved("svg")).partition("<svg")[2].replace('xmlns="http://www.w3.org/2000/svg"', "")
    address = "data:image/png;base64," + saved("png", dpi=192).replace("\n", "")
    icons = '<button><svg height="24px" viewBox="0 -960 960 960"><path d="M1 1h9v9z"/></svg></button>'
    icons += f'<svg class="icon"><use href="#a"/></svg><img style="width:25px" src="{address}">'
    icons += "<script>let a = '<svg width=\"400\"></svg>'</script>"
    path = notebook(
        tmp_path,
        cell({"text/html": f"<div>{icons}<svg{inline}</div>"}),
        cell({"text/html": ["<p>", f"<IMG alt='a > b' SRC='{address}' width=576>"]}),
        {"cell_type": "markdown", "source": "![](attachment:a)", "attachments": {"a": {"image/png": saved("png")}}},
        {
            "cell_type": "markdown",
            "source": [f"![Orders]({address})", '`<svg width="400"></svg>` <img src="badge.svg">'],
        },
        cell({"text/html": f"<table></table>{icons}"}),
        cell({"text/html": '<img src="orders.png">'}),
    )
    *charts, linked = perceptdocs.check(path)["charts"]
    assert [(chart["cell"], verdicts(chart)["color-distinct"]) for chart in charts] == [
        (n, "error") for n in range(1, 5)
    ]
    assert "576 CSS px wide" in charts[1]["notes"][0]
    assert (linked["cell"], linked["notes"][0][:29]) == (6, "A linked picture was left out")


def test_html_that_is_no_chart_fails_no_run(tmp_path):
    path = notebook(tmp_path, cell({"text/html": "<svg width=400><br></svg>"}), cell({"image/png": saved("png")}))
    assert "cell 1: not judged" in run("check", path, "--ignore", "color-distinct").stdout


@pytest.mark.parametrize("damaged", [7, {"data": {"image/png": "iVBORw0KG"}}, {"data": {"text/html": 7}}], ids=str)
def test_a_damaged_output_costs_only_itself(tmp_path, damaged):
    both = cell({"image/png": saved("png")})
    both["outputs"].insert(0, damaged)
    path = notebook(tmp_path, both, None)
    bad, good, no_cell = perceptdocs.check(path)["charts"]
    assert bad["error"].startswith(f"{path}, cell 1, figure 1: its saved output is damaged")
    assert no_cell["error"].startswith(f"{path}, cell 2: ")
    assert verdicts(good)["color-distinct"] == "error"


def test_one_cause_in_many_cells_is_said_once(tmp_path):
    specs = [TWINS | {"data": {"url": f"https://example.invalid/{number}.csv"}} for number in range(24)]
    notebook(tmp_path, *(cell({"application/vnd.vegalite.v5+json": spec}) for spec in specs), {"outputs": [7]})
    done = run("check", "a.ipynb", "--format", "github", cwd=tmp_path, status=2)
    for said in (done.stdout, done.stderr):
        assert (said.count("--allow-remote"), said.count("is damaged")) == (1, 1)
        assert "The same goes for 23 more charts, in cells 2-24." in said
