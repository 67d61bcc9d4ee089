"""`check --show-roles`, as its reader uses it."""

import pytest
from charts import figure, grid_lines, svg
from support import ROOT, run, violations

LINE = '<polyline id="rain" points="30,170 100,60 180,110 370,30" fill="none" stroke="#0072b2" stroke-width="2"/>'
MARKUP = "&lt;img src=x onerror=alert(1)&gt;"


def opened(visit, folder, *files, width=1280, status=None, **options):
    run("check", *files, "--show-roles", "-o", folder / "roles.html", cwd=folder, status=status)
    return visit((folder / "roles.html").as_uri(), width, **options)


def test_each_group_says_why_and_can_be_seen_alone(visit, tmp_path):
    (tmp_path / "a.svg").write_text(svg(grid_lines('stroke="#ccc"') + LINE + f'<text x="30" y="20">{MARKUP}</text>'))
    page = opened(visit, tmp_path, "a.svg", status=0)
    grid, data, label = (
        page.locator("fieldset > div", has_text=t) for t in ("Grid: 5 lines", "Data: 1 line", "Labels")
    )
    assert "recognize/vector/grids.py: find_parallels" in grid.inner_text()
    assert "<polyline> no. 1, id “rain”" in data.inner_text()
    assert "<img src=x onerror=alert(1)>" in label.inner_text()
    assert page.locator("img").count() == 1

    def outlined():
        return page.evaluate("[...document.querySelectorAll('path')].filter((p) => p.getClientRects().length).length")

    assert outlined() == 7
    grid.get_by_role("radio").check()
    assert outlined() == 5
    picture, line = page.locator("img").bounding_box(), page.locator("g.grid path").nth(2).bounding_box()
    zoom = picture["width"] / 400
    assert (line["y"] + line["height"] / 2 - picture["y"]) / zoom == pytest.approx(150, abs=0.5)
    assert line["width"] / zoom == pytest.approx(360, abs=6)
    page.mouse.click(line["x"] + 20, line["y"] + line["height"] / 2)
    assert "Grid: 5 lines" in page.locator(":target").inner_text()
    page.get_by_label("Nothing").check()
    assert outlined() == 0


@pytest.mark.parametrize(("width", "scheme"), [(360, "dark"), (1280, "light")])
def test_every_kind_of_file_is_explained_and_the_page_passes_axe(visit, tmp_path, width, scheme):
    figure().savefig(tmp_path / "a.png")
    (tmp_path / "broken.svg").write_text("<svg")
    files = ("a.png", "broken.svg", ROOT / "examples/orders.vl.json", ROOT / "tests/checker/samples/paper.pdf")
    page = opened(visit, tmp_path, *files, width=width, status=2, color_scheme=scheme)
    said = page.locator("main").inner_text()
    for words in (
        "recognize/picture/",
        "Not read.",
        "The file names it as “gridlines”.",
        "recognize/page/",
    ):
        assert words in said
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert violations(page) == ""


def test_it_replaces_only_our_own_page_and_goes_with_no_other_output(tmp_path):
    (chart := tmp_path / "a.svg").write_text(svg(LINE))
    for _ in range(2):
        run("check", chart, "--show-roles", "-o", tmp_path / "roles.html")
    (own := tmp_path / "index.html").write_text("<!doctype html><title>Mine</title>")
    assert "would be lost" in run("check", chart, "--show-roles", "-o", own, status=2).stderr
    assert "cannot go with" in run("check", chart, "--show-roles", "--format", "json", status=2).stderr
