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
    assert "a.ipynb, cell 10, figure 2\n" in run("check", ".", cwd=tmp_path, status=1).stdout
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
    assert cut["error"] == f"{path}, cell 3: is not a whole PNG, JPEG or WebP picture"
    assert verdicts(whole)["color-distinct"] == "error"


def test_a_notebook_with_no_outputs_is_not_a_pass(tmp_path):
    assert "Run the notebook, and save it" in run("check", notebook(tmp_path, cell()), status=2).stderr
    with pytest.raises(ValueError, match=r"a\.ipynb: cell 2: its saved outputs are damaged"):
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
