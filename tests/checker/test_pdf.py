import json
import random
import zlib
from pathlib import Path

import jsonschema
import numpy as np
import pypdfium2
import pytest
from charts import ORANGE_GREEN, figure, findings, font_size, verdict, verdicts
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import patheffects, rc_context
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from oracle import line_multiple
from pdfs import LINE, form, grid, labels, pdf, stream
from real_tools import rscript
from support import decode_srgb, run

import perceptdocs
from perceptdocs.checker.model.source import page_ranges, ranges_text

PAPER = Path(__file__).parent / "samples" / "paper.pdf"
PX = 96 / 72


@pytest.fixture
def path(tmp_path):
    return tmp_path / "chart.pdf"


def test_sizes_multiply_through_nested_forms(path):
    inner = form(labels(20), "/Matrix [.5 0 0 .5 0 40]")
    outer = form("q .8 0 0 .8 0 0 cm /Inner Do Q", resources="/XObject << /Inner 3 0 R >>")
    pdf(path, LINE + ".75 0 0 .75 0 0 cm /Outer Do", objects=[inner, outer], resources="/XObject << /Outer 4 0 R >>")
    assert font_size(path) == pytest.approx(20 * 0.5 * 0.8 * 0.75 * PX)


def test_a_groups_opacity_multiplies_its_members(path):
    faint = form(
        grid("/Own gs 0 G .75 w"), "/Group << /S /Transparency >>", "/ExtGState << /Own << /CA .15 /ca .15 >> >>"
    )
    resources = "/XObject << /Grid 3 0 R >> /ExtGState << /All << /CA .2 /ca .2 >> >>"
    pdf(path, "q /All gs /Grid Do Q " + LINE + labels(), objects=[faint], resources=resources)
    (finding,) = findings(path, "grid-strength")
    assert (finding["severity"], finding["count"]) == ("error", 5)
    assert finding["measured"] == pytest.approx(line_multiple(1, decode_srgb(255 * 0.97), "desktop", 80), rel=0.08)


TINY = "BT /F 2 Tf 150 30 Td (Too small) Tj ET"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (TINY, "error"),
        (f"q 0 100 300 100 re W n {TINY} Q", "pass"),
        (f"q 0 0 m 0 200 l 300 200 l h W n {TINY} Q", "pass"),
        (f"{TINY} 1 g 140 20 60 20 re f", "pass"),
        (f"3 Tr {TINY}", "pass"),
        (f"/OC /Off BDC {TINY} EMC", "pass"),
        (f"/Masked gs {TINY}", "pass"),
    ],
    ids=["shown", "clipped", "clipped-at-a-slant", "covered", "invisible", "hidden-layer", "soft-mask"],
)
def test_only_what_shows_is_judged(path, content, expected):
    mask = form("1 g 0 100 300 100 re f", "/Group << /S /Transparency /CS /DeviceGray >>")
    pdf(
        path,
        LINE + labels() + content,
        objects=["<< /Type /OCG /Name (Notes) >>", mask],
        resources="/Properties << /Off 3 0 R >> /ExtGState << /Masked << /SMask << /S /Luminosity /G 4 0 R >> >> >>",
        catalog="/OCProperties << /OCGs [3 0 R] /D << /OFF [3 0 R] >> >>",
    )
    assert verdict(path, "text-legible") == expected


@pytest.mark.parametrize(
    ("turn", "box", "matrix"),
    [
        (0, "100 50 400 250", "1 0 0 1 100 50"),
        (90, "0 0 200 300", "0 1 -1 0 200 0"),
        (180, "0 0 300 200", "-1 0 0 -1 300 200"),
        (270, "10 20 210 320", "0 -1 1 0 10 320"),
    ],
)
def test_a_turned_or_cropped_page_is_the_same_chart(path, turn, box, matrix):
    content = grid() + LINE + "0.8 g " + labels(6)
    expected = perceptdocs.check(pdf(path, content))
    assert verdicts(expected["charts"][0])["text-legible"] == "error"
    page = f"/MediaBox [0 0 500 500] /CropBox [{box}] /Rotate {turn}"
    (found,) = perceptdocs.check(pdf(path, f"{matrix} cm {content}", page=page))["charts"]
    assert [(f["message"], f["count"]) for f in found["findings"]] == [
        (f["message"], f["count"]) for f in expected["charts"][0]["findings"]
    ]


@pytest.mark.parametrize(("ink", "expected"), [("0 0 0 1", "pass"), ("0 0 1 0", "error"), ("0 0 0 .15", "error")])
def test_cmyk(path, ink, expected):
    assert verdict(pdf(path, f"{LINE} {ink} k {labels()}"), "text-legible") == expected


@pytest.mark.parametrize(
    ("style", "tolerance"),
    [
        ({"pdf.fonttype": 3}, 0.001),
        ({"pdf.fonttype": 42}, 0.001),
        ({"pdf.use14corefonts": True}, 0.001),
        ({"path.effects": [patheffects.Normal()]}, 0.12),
    ],
    ids=["type-3", "truetype", "not-embedded", "outlines"],
)
def test_any_kind_of_font(path, style, tolerance):
    with rc_context(style):
        figure(ORANGE_GREEN, **style, **{"font.size": 6}).savefig(path)
    assert font_size(path) == pytest.approx(6 * PX, rel=tolerance)
    assert verdict(path, "color-distinct") == "error"


def test_a_bitmap_font_is_measured_by_its_letters(path):
    """As dvips writes one: its size is given as a tenth of a point, and its letters are 43 units tall."""
    font = (
        "<< /Type /Font /Subtype /Type3 /FontBBox [0 0 30 43] /FontMatrix [1 0 0 1 0 0] /FirstChar 48 /LastChar 52 "
        "/Widths [36 36 36 36 36] /Encoding << /Differences [48 /a /a /a /a /a] >> /CharProcs << /a 4 0 R >> >>"
    )
    glyph = stream("36 0 0 0 30 43 d1 0 0 8 43 re 0 35 30 8 re f")
    text = stream(labels(0.1, "T"), "/Subtype /Form /BBox [0 0 300 200] /Resources << /Font << /T 3 0 R >> >>")
    pdf(path, LINE + "/Text Do", objects=[font, glyph, text], resources="/XObject << /Text 5 0 R >>")
    assert font_size(path) == pytest.approx(4.3 / 0.72 * PX, rel=0.05)  # capitals are about 0.72 em


def test_ggplot2_through_both_of_its_devices(tmp_path):
    code = """
    library(ggplot2)
    rows <- data.frame(x = 1:4, y = c(1, 3, 2, 4, 2, 1, 3, 2), Region = rep(c("North", "South"), each = 4))
    chart <- ggplot(rows, aes(x, y, colour = Region)) + geom_line(linewidth = 1) +
      scale_colour_manual(values = c("#ff7f0e", "#2ca02c")) + theme_gray(10)
    ggsave("plain.pdf", chart, width = 6, height = 4)
    ggsave("cairo.pdf", chart, width = 6, height = 4, device = cairo_pdf)
    ggsave("chart.svg", chart, width = 6, height = 4)
    """
    rscript(tmp_path, code)
    (expected,) = perceptdocs.check(tmp_path / "chart.svg")["charts"]
    assert verdicts(expected)["color-distinct"] == "error"
    for name in ("plain.pdf", "cairo.pdf"):
        assert verdicts(perceptdocs.check(tmp_path / name)["charts"][0]) == verdicts(expected)
        assert font_size(tmp_path / name) == pytest.approx(8 * PX, rel=0.01)  # its axes have 0.8 of the base size


def test_a_papers_figures_are_found_and_its_text_and_table_are_not(site):
    report = perceptdocs.check(PAPER, "print")
    jsonschema.validate(report, json.loads((site / "check.schema.json").read_text()))
    failing = {
        (chart["page"], chart.get("figure")): {f["rule"] for f in chart["findings"] if f["outcome"] == "fail"}
        for chart in report["charts"]
    }
    assert failing == {
        (2, 1): {"color-distinct"},
        (2, 2): {"text-legible"},
        (3, None): {"grid-strength"},
        (4, None): {"color-distinct"},
    }
    whole, shrunk, _, picture = report["charts"]
    assert shrunk["findings"][0]["message"].startswith("Text of 4 pt")
    assert "Placed at 40% of its own size, so in its source multiply these sizes by 2.5." in shrunk["notes"]
    assert whole["notes"] == ["Taken at its own size, 8.27 in wide. Pass --width if it is scaled."]
    assert "It is a picture" in picture["notes"][1]
    assert picture["notes"][-1] == "No chart was found on page 1."


def test_pages_are_chosen_and_named_in_every_report():
    assert [chart["page"] for chart in perceptdocs.check(PAPER, pages=[4, 3, 3])["charts"]] == [3, 4]
    for style in ("text", "github"):
        out = run("check", PAPER, "--pages", "2", "--display", "print", "--format", style, status=1).stdout
        assert "page 2, figure 1" in out.lower()
        assert "page 3" not in out.lower()
        assert out.count("Taken at its own size") == 1
    for pages, cause in [("1", "No chart was found on its chosen pages"), ("9-", "no page 9; the last is 4")]:
        assert cause in run("check", PAPER, "--pages", pages, status=2).stderr
    for pages in ("0", "3-1", "a", "", "1,,2"):
        with pytest.raises(ValueError, match="such as 1,3-5"):
            perceptdocs.check(PAPER, pages=pages)


@given(st.sets(st.integers(1, 40), min_size=1))
def test_a_list_of_pages_can_be_given_back(numbers):
    assert [n for pages in page_ranges(ranges_text(sorted(numbers))) for n in pages] == sorted(numbers)


def test_a_deck_fills_the_display_and_a_long_one_shows_progress(path):
    slide = figure(size=(10, 5.625))
    slide.set_layout_engine(None)  # it is laid out now
    with PdfPages(path) as document:
        for _ in range(10):
            document.savefig(slide)
    done = run("check", path, "--display", "lecture-hall", "--format", "json")
    charts = json.loads(done.stdout)["charts"]
    assert [chart["page"] for chart in charts] == list(range(1, 11))
    (text,) = [finding for finding in charts[0]["findings"] if finding["rule"] == "text-legible"]
    assert text["measured"] == pytest.approx(12 * 1920 / 720)
    assert "10 of 10 pages" in done.stderr


def test_a_posters_charts_are_judged_each_by_itself(path, tmp_path):
    poster = pypdfium2.PdfDocument.new()
    sheet = poster.new_page(2384, 3370)
    for colors, y in ((ORANGE_GREEN, 2000), (["#0072b2", "#e69f00"], 400)):
        figure(colors).savefig(tmp_path / "part.pdf")
        part = pypdfium2.PdfDocument((tmp_path / "part.pdf").read_bytes()).page_as_xobject(0, poster).as_pageobject()
        part.transform(pypdfium2.PdfMatrix().scale(3, 3).translate(500, y))
        sheet.insert_obj(part)
    sheet.gen_content()
    poster.save(path)
    charts = perceptdocs.check(path)["charts"]
    assert [(chart["figure"], verdicts(chart)["color-distinct"]) for chart in charts] == [(1, "error"), (2, "pass")]


def test_bad_files_get_their_own_error_and_the_rest_are_reported(tmp_path):
    good = pdf(tmp_path / "good.pdf", LINE + labels()).read_bytes()
    lock = f"<< /Filter /Standard /V 1 /R 2 /P -4 /O <{'ab' * 32}> /U <{'cd' * 32}> >>"
    pdf(tmp_path / "locked.pdf", LINE, objects=[lock], trailer="/Encrypt 3 0 R /ID [<00> <00>]")
    pdf(tmp_path / "long.pdf", *[LINE + labels()] * 2001)
    pdf(tmp_path / "none.pdf")
    (tmp_path / "cut.pdf").write_bytes(good[:-200])
    (tmp_path / "empty.pdf").touch()
    (tmp_path / "junk.pdf").write_bytes(b"%PDF-1.4\nnothing\n%%EOF")
    with (tmp_path / "huge.pdf").open("wb") as file:
        file.write(good)
        file.truncate(501 * 2**20)
    causes = {"locked": "is encrypted", "cut": "is cut off", "empty": "is empty", "junk": "damaged"}
    causes |= {"long": "has 2,001 pages, and the limit is 2,000", "none": "no pages", "huge": "500 MB"}
    report = json.loads(run("check", ".", "--format", "json", cwd=tmp_path, status=2).stdout)
    charts = {Path(chart["path"]).stem: chart for chart in report["charts"]}
    assert verdicts(charts["good"])["text-legible"] == "pass"
    for name, cause in causes.items():
        assert charts[name]["error"].startswith(f"{name}.pdf: ")
        assert cause in charts[name]["error"]
    for name in ("locked", "none"):  # in one worker, one after the other
        with pytest.raises(ValueError, match=causes[name]):
            perceptdocs.check(tmp_path / f"{name}.pdf")
    assert verdict(tmp_path / "long.pdf", "text-legible", pages=2001) == "pass"


def test_a_page_that_never_ends_is_stopped_and_the_others_are_reported(path):
    endless = stream(zlib.compress(b"0 0 m 9 9 l 5 7 l S " * 3_000_000, 1), "/Filter /FlateDecode")
    charts = perceptdocs.check(pdf(path, endless, LINE + labels()), timeout_s=2)["charts"]
    assert charts[0]["error"].startswith(f"{path}, page 1: ")
    assert "limit of" in charts[0]["error"]
    assert verdicts(charts[1])["text-legible"] == "pass"


def test_a_crash_in_the_library_is_that_pages_error(tmp_path):
    (tmp_path / "hooks").mkdir()
    (tmp_path / "hooks/sitecustomize.py").write_text(
        "import os, signal, pypdfium2\n"
        "load = pypdfium2.PdfDocument.get_page\n"
        "pypdfium2.PdfDocument.get_page = lambda d, n: os.kill(os.getpid(), signal.SIGSEGV) if n else load(d, n)\n"
    )
    pdf(tmp_path / "a.pdf", *[LINE + labels()] * 9)
    pdf(tmp_path / "b.pdf", LINE + labels())
    done = run("check", "a.pdf", "b.pdf", "--format", "json", cwd=tmp_path, status=2, PYTHONPATH=tmp_path / "hooks")
    first, *crashed, rest, other = json.loads(done.stdout)["charts"]
    assert verdicts(first) == verdicts(other) != {}
    assert [chart["error"][:35] for chart in crashed] == [f"a.pdf, page {n}: stopped the renderer" for n in (2, 3, 4)]
    assert rest["error"] == "a.pdf, page 5: this and the rest were left, after 3 such failures"


def test_damaged_content_is_never_our_fault(path):
    words, chance = (grid() + LINE + labels()).split(), random.Random(1)
    odd = ["0", "-1", "99999999", "0.000001", "q", "Q", "W", "n", "re", "f", "cm", "Tj", "[]", "h", "()"]
    pages = [" ".join(chance.choice(odd) if chance.random() < 0.05 else word for word in words) for _ in range(60)]
    charts = perceptdocs.check(pdf(path, *pages))["charts"]
    assert len(charts) > 20
    assert [chart["error"] for chart in charts if chart["error"]] == []


def test_text_stays_text_and_fix_wants_a_spec(path, tmp_path):
    pdf(path, LINE + "BT /F 3 Tf 20 20 Td (<script>{{7*7}}) Tj ET")
    html = run("check", path, "--format", "html", status=1).stdout
    assert "&lt;script&gt;{{7*7}}" in html
    assert "<script" not in html
    assert "Vega-Lite" in run("check", path, "--fix", "-o", tmp_path / "out.json", status=2).stderr


@pytest.mark.parametrize("kind", ["boxes", "ranges", "dots", "far-bars"])
def test_a_chart_with_no_curve_and_no_common_baseline_is_found_on_a_sheet(path, kind):
    axes = Figure((8.27, 11.69)).add_axes((0.2, 0.5, 0.6, 0.2))
    if kind == "boxes":
        axes.boxplot([[1, 2, 4, 7], [3, 4, 5, 8], [2, 5, 6, 9]])
    elif kind == "ranges":
        axes.barh(["North", "South", "East"], [3, 3, 3], left=[1, 4, 2])
    elif kind == "dots":
        axes.plot([1, 5, 2, 8, 3, 7], [4, 2, 7, 5, 1, 9], "o", ms=2)
    else:
        axes.bar_label(axes.barh(range(4), [3, 5, 4, 8], 0.3))
        axes.axis("off")
    axes.figure.savefig(path)
    assert verdict(path, "detail-visible") == "pass"


@pytest.mark.parametrize(("markers", "expected"), [("^^", "error"), ("^v", "pass"), ("os", "pass")])
def test_each_copy_of_a_marker_keeps_its_own_colour_and_shape(path, markers, expected):
    axes, chance = Figure().subplots(), np.random.default_rng(0)
    for paint, marker, name in zip(ORANGE_GREEN, markers, ("North", "South"), strict=True):
        axes.plot(*chance.random((2, 30)), marker, c=paint, ms=11, label=name)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    axes.figure.savefig(path, bbox_inches="tight")
    assert verdict(path, "color-distinct") == expected
    assert findings(path, "detail-visible")[0]["count"] == findings(axes.figure, "detail-visible")[0]["count"]


def test_a_file_that_was_saved_again_is_read_again(path):
    assert [font_size(pdf(path, LINE + labels(points))) for points in (3, 6)] == pytest.approx([3 * PX, 6 * PX])
