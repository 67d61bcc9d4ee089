import pytest
from charts import findings, font_size, grid_lines, svg, verdict
from pdfs import LINE, form, labels, pdf, stream

from perceptdocs.checker.model.drawing import Shape
from perceptdocs.checker.model.source import Place, ReadOptions, Source
from perceptdocs.checker.readers.pdf.reader import read_pdf

PX = 96 / 72
GRAY = "/ColorSpace /DeviceGray"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "chart.pdf"


def annotated(path, entries):
    page = f"/MediaBox [0 0 300 200] /Annots [<< /Type /Annot /Rect [150 20 250 30] {entries} >>]"
    note = form("BT /F 3 Tf 1 2 Td (Note) Tj ET", "/BBox [0 0 100 10]")
    return pdf(path, LINE + labels(), objects=[note], page=page)


@pytest.mark.parametrize(
    ("entries", "points"),
    [
        ("/Subtype /FreeText /AP << /N 3 0 R >>", 3),
        ("/Subtype /Stamp /AP << /N 3 0 R >>", 3),
        ("/Subtype /FreeText /F 2 /AP << /N 3 0 R >>", 12),
        ("/Subtype /Popup /AP << /N 3 0 R >>", 12),
        ("/Subtype /Link /Border [0 0 1]", 12),
    ],
)
def test_what_an_annotation_draws_is_read(path, entries, points):
    assert font_size(annotated(path, entries)) == pytest.approx(points * PX)
    assert font_size(path) == pytest.approx(points * PX)  # from the document that was kept open


def test_an_annotation_with_no_appearance_is_a_doubt(path):
    (finding,) = findings(annotated(path, "/Subtype /FreeText /Contents (Note)"), "text-legible")
    assert finding["cause"] == "unread-annotation"


@pytest.mark.parametrize(("ink", "expected"), [("1 1 0", "pass"), (".1 .1 .1", "error")])
def test_a_multiplied_highlight_hides_nothing_unless_it_is_dark(path, ink, expected):
    content = f"{LINE}{labels()} /Marker gs {ink} rg 5 30 30 150 re f"
    pdf(path, content, resources="/ExtGState << /Marker << /BM /Multiply >> >>")
    assert (verdict(path, "text-clear"), verdict(path, "text-legible")) == ("pass", expected)


@pytest.mark.parametrize(
    "title",
    [
        "/Pattern cs /Fade scn BT /F 20 Tf 90 20 Td (Orders) Tj ET",
        "BT 7 Tr /F 20 Tf 90 20 Td (Orders) Tj ET /Fade sh",
    ],
    ids=["filled", "clipping"],
)
@pytest.mark.parametrize(("gray", "expected"), [(0.1, "pass"), (0.9, "error")])
def test_letters_with_a_gradient_have_its_colour(path, title, gray, expected):
    ramp = f"/Function << /FunctionType 2 /N 1 /Domain [0 1] /C0 [{gray - 0.05}] /C1 [{gray + 0.05}] >>"
    shading = f"<< /ShadingType 2 /ColorSpace /DeviceGray /Coords [90 0 150 0] /Extend [true true] {ramp} >>"
    resources = "/Shading << /Fade 3 0 R >> /Pattern << /Fade << /PatternType 2 /Shading 3 0 R >> >>"
    pdf(path, f"{LINE}{labels()} q {title} Q", objects=[shading], resources=resources)
    assert verdict(path, "text-legible") == expected
    assert sum(f["count"] for f in findings(path, "text-legible") if f["severity"]) == (expected == "error")


@pytest.mark.parametrize(("across", "down"), [(0.02, 1), (1, 0.02), (50, 0.75)])
def test_a_level_line_is_as_wide_as_the_scaling_across_it(path, across, down):
    def strength(chart):
        return [(f["severity"], f["measured"] and round(f["measured"], 2)) for f in findings(chart, "grid-strength")]

    def in_pdf(x, y, width):
        lines = "".join(f"{40 / x} {n / y} m {290 / x} {n / y} l S " for n in range(40, 200, 35))
        return strength(pdf(path, f"q {x} 0 0 {y} 0 0 cm .7 G {width} w {lines} Q {LINE}{labels()}"))

    assert in_pdf(across, down, 1) == in_pdf(1, 1, down)
    lines = "".join(f'<path d="M{20 / across} {y / down}H{380 / across}"/>' for y in range(50, 300, 50))
    squeezed = f'<g transform="scale({across} {down})" stroke="#bbb">{lines}</g>'
    assert strength(svg(squeezed)) == strength(svg(grid_lines(f'stroke="#bbb" stroke-width="{down}"')))


def shapes_in(path):
    _paper, *items = read_pdf(Source("a", path.parent, path, place=Place("page", 1)), ReadOptions()).whole.items
    return sum(isinstance(item, Shape) for item in items)


def test_a_soft_shadow_is_no_backdrop_and_a_plate_is(path):
    def shaded(alphas):
        mask = stream(alphas, f"/Subtype /Image /Width 1 /Height {len(alphas)} /BitsPerComponent 8 {GRAY}")
        black = stream(b"\0", f"/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 {GRAY} /SMask 3 0 R")
        content = "q 70 0 0 24 86 15 cm /Shadow Do Q BT /F 20 Tf 90 20 Td (Orders) Tj ET"
        pdf(path, content, objects=[mask, black], resources="/XObject << /Shadow 4 0 R >>")
        return shapes_in(path)

    assert (shaded(bytes([0, 0, 0, 230, 230, 230, 0, 0])), shaded(bytes([90] * 8))) == (0, 1)


def test_libreoffices_bands_are_one_gradient(path):
    bands = "".join(f"{n / 40} {n / 40} .6 rg 90 {20 + 5 * n} 60 5 re f " for n in range(20))
    counts = []
    for maker in ("LibreOffice 7.4", "Matplotlib"):  # whose colour bars are drawn alike
        pdf(path, f"q 100 20 40 100 re W n {bands} Q", objects=[f"<< /Producer ({maker}) >>"], trailer="/Info 3 0 R")
        counts.append(shapes_in(path))
    assert counts == [1, 20]
