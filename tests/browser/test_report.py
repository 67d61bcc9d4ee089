"""The HTML report, and PDFs as Chromium prints them."""

import pytest
from charts import ORANGE_GREEN, svg, verdict, verdicts
from support import ROOT, run, violations

import perceptdocs

SAMPLES = ROOT / "tests/checker/samples"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "paper.html"
    run("check", SAMPLES / "paper.pdf", "--display", "print", "--format", "html", "-o", path, status=1)
    return path


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (320, "dark")])
def test_the_report_of_a_paper_is_one_accessible_file_that_opens_with_the_worst(visit, report, width, scheme):
    page = visit(report.as_uri(), width, color_scheme=scheme)
    assert [path.name for path in report.parent.iterdir()] == ["paper.html"]
    assert page.locator("h2").first.inner_text() == "What to change first"
    links = page.locator("nav a")
    names = [text.strip() for text in links.all_inner_texts()]
    assert (sorted(names[:2]), names[2:]) == (["Page 2, figure 1", "Page 4"], ["Page 2, figure 2", "Page 3"])
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 100)")
    assert page.locator("nav img").count() == 4
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    links.nth(2).click()
    section = page.locator("section:target")
    assert section.locator("h2").inner_text() == "Page 2, figure 2"
    assert section.locator("g.warning text").all_text_contents() == ["1"]  # its labels, outlined together
    assert section.locator("li").first.inner_text().split("\n")[0].endswith("(15), too small")
    assert "At 80, from 40 cm" in section.locator("figcaption").nth(1).inner_text()
    assert violations(page) == ""


@pytest.mark.parametrize("name", ["d3_line", "plotly_line", "plotly_scatter", "gg_line", "sns_line"])
def test_a_chart_in_a_printed_page_gets_the_verdicts_of_its_svg(visit, tmp_path, name):
    prose = "<p>" + "Orders rose in every region over the year, though not at one rate. " * 6
    table = "<table border=1>" + "<tr><td>North<td>52<td>58<td>55" * 4 + "</table><hr>"
    chart = (SAMPLES / f"{name}.svg").read_text(encoding="utf-8")
    (tmp_path / "a.html").write_text(
        f"<meta charset=utf-8>{prose}{chart[chart.index('<svg') :]}{prose}{table}", "utf-8"
    )
    visit((tmp_path / "a.html").as_uri()).pdf(path=tmp_path / "a.pdf", format="A3", print_background=True)
    (found,) = perceptdocs.check(tmp_path / "a.pdf")["charts"]
    assert verdicts(found) == verdicts(perceptdocs.check(SAMPLES / f"{name}.svg")["charts"][0])


@pytest.mark.parametrize("cap", ["butt", "round"])
@pytest.mark.parametrize("dashes", ["8 4", "2 5", "9 5 2 5", "none"])
def test_a_dashed_curve_that_was_printed_as_its_dashes_is_still_a_second_channel(visit, tmp_path, dashes, cap):
    lines = "".join(
        f'<path d="M20 {y} l70 30 l90 -50 q60 -40 140 20 M340 {y}" fill="none" stroke="{paint}" stroke-width="2" '
        f'stroke-linecap="{cap}" stroke-dasharray="{own}"/>'
        for y, paint, own in zip((90, 190), ORANGE_GREEN, ("none", dashes), strict=True)
    )
    (tmp_path / "a.html").write_text("<body style='margin: 0'>" + svg(lines))
    visit((tmp_path / "a.html").as_uri()).pdf(path=tmp_path / "a.pdf", width="400px", height="310px")
    assert verdict(tmp_path / "a.pdf", "color-distinct") == ("error" if dashes == "none" else "pass")


def test_tables_lists_and_forms_in_a_printed_page_are_not_charts(visit, tmp_path):
    rows = "".join(f"<tr><td>{n}<td>{7 * n * n}<td>{90 - n}.5<td>{'✓' * (n % 2)}" for n in range(1, 9))
    table = f"<table><tr><th>Shop<th>2022<th>2023<th>2024{rows}</table>"
    styles = [
        "td, th { border: 1px solid }",
        "tr { border-bottom: 1px solid }",
        "tr:nth-child(odd) { background: #dde8f6 } th { background: navy; color: white }",
        "table { border-collapse: separate; border-spacing: 6px } td { background: #cfe8cf; border-radius: 4px }",
    ]
    parts = [f"<div id=t{n}><style>#t{n} {{ {style} }}</style>{table}</div>" for n, style in enumerate(styles)]
    parts.append(
        "<ol style='background: #eee; border: 1px solid; line-height: 3'>" + "<li>Count the orders" * 6 + "</ol>"
    )
    parts.append("<ul>" + "<li>North<ul><li>Shops<ul><li>Orders</ul></ul>" * 4 + "</ul>")
    parts.append("<fieldset>" + "<p><label>Name <input size=40></label> <input type=checkbox> Yes" * 6 + "</fieldset>")
    style = "table { border-collapse: collapse; width: 80% } td, th { padding: 4px } section { break-after: page }"
    pages = "".join(f"<section>{part}</section>" for part in parts)
    (tmp_path / "a.html").write_text(f"<meta charset=utf-8><style>{style}</style>{pages}", encoding="utf-8")
    visit((tmp_path / "a.html").as_uri()).pdf(path=tmp_path / "a.pdf", format="A4", print_background=True)
    assert [chart.get("page") for chart in perceptdocs.check(tmp_path / "a.pdf")["charts"]] == [None]
