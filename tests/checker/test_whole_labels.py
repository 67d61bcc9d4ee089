from pathlib import Path

import pytest
from charts import findings, svg, verdict
from matplotlib import rc_context
from matplotlib.figure import Figure
from pdfs import LINE, labels, pdf

from perceptdocs.checker.model.drawing import Page, Shape, Text
from perceptdocs.checker.model.source import Place, ReadOptions, Source
from perceptdocs.checker.readers.formats import read
from perceptdocs.checker.readers.spelling import spelled, without_tex
from perceptdocs.checker.run.graphics import NativeGraphics

PX = 96 / 72
FONTS = {"F": "Helvetica", "Z": "ZapfDingbats", "T": "Times-Italic"}
RESOURCES = "/Font << {} >>".format(
    " ".join(
        f"/{key} << /Type /Font /Subtype /Type1 /BaseFont /{name} {'/Encoding /WinAnsiEncoding' * (key != 'Z')} >>"
        for key, name in FONTS.items()
    )
)


@pytest.fixture
def page(tmp_path):
    return lambda content: pdf(tmp_path / "chart.pdf", content, resources=RESOURCES)


def items(path, kind):
    drawing = read(Source("a", Path(), path, place=Place("page", 1)), ReadOptions(), NativeGraphics())
    return [item for item in (drawing.whole if isinstance(drawing, Page) else drawing).items if isinstance(item, kind)]


def read_labels(path):
    """Each label's words and size, and the size of its smallest letters, in points."""
    return {
        (t.label or t.words, round(t.size / PX, 1), round(t.size * t.script_share / PX, 1)) for t in items(path, Text)
    }


def at(x, y, points, words, font="F"):
    return f"BT /{font} {points} Tf {x} {y} Td ({words}) Tj ET "


def line(*parts):
    return f"BT /F 12 Tf 100 100 Td {' '.join(parts)} ET "


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (line("(10) Tj /F 7 Tf 5 Ts (-3) Tj"), [("10⁻³", 12, 7)]),
        (line("(CO) Tj /F 7 Tf -3 Ts (2) Tj /F 12 Tf 0 Ts ( level) Tj"), [("CO₂ level", 12, 7)]),
        (line("(Sales) Tj 0 0 1 rg /F 6 Tf 5 Ts (a) Tj"), [("Salesa", 12, 6)]),
        (line("(S) Tj /F 9 Tf (ALES) Tj"), [("SALES", 12, 9)]),
        (line("(A ) Tj 1 0 0 rg (red) Tj 0 g ( word) Tj"), [("A red word", 12, 12)]),
        (line("[(H) (\\250) 445 (auser)] TJ"), [("Häuser", 12, 12)]),
        (line("4 Tc (NET SALES) Tj"), [("NET SALES", 12, 12)]),
        (line(*(f"({letter}) Tj" for letter in "Net sales")), [("Net sales", 12, 12)]),
        (at(100, 100, 12, "Bold") + at(100.3, 100, 12, "Bold"), [("Bold", 12, 12)]),
        (at(100, 100, 12, "y =") + at(121, 105, 8, "a") + at(121, 96, 8, "b"), [("y = a b", 12, 8)]),
        (at(100, 100, 12, "max") + at(108, 91, 8, "k"), [("max k", 12, 8)]),
        (at(88, 101, 6, "\\225") + at(100, 100, 12, "Point"), [("Point", 12, 12)]),
        (at(85, 101, 6, "n", "Z") + at(100, 100, 12, "Point"), [("Point", 12, 12)]),
        (at(88, 101, 6, "1") + at(100, 100, 12, "Point"), [("1 Point", 12, 6)]),
        (at(100, 100, 12, "Sales") + at(100, 91, 6, "in euros"), [("Sales", 12, 12), ("in euros", 6, 6)]),
        (at(100, 100, 12, "Net ") + at(140, 100, 12, "sales"), [("Net sales", 12, 12)]),
        (at(100, 100, 12, "Net") + at(140, 100, 12, "sales"), [("Net", 12, 12), ("sales", 12, 12)]),
        (line("(Steps a b c d are the ones to take) Tj"), [("Steps a b c d are the ones to take", 12, 12)]),
        (line("/F 16 Tf (\\() Tj /F 12 Tf (kg) Tj"), [("(kg", 12, 12), ("(kg", 16, 12)]),
        (at(100, 100, 12, "10") + at(125, 100, 12, "20"), [("10", 12, 12), ("20", 12, 12)]),
        (line("/T 12 Tf (jiffy, fjord of Qj) Tj"), [("jiffy, fjord of Qj", 12, 12)]),
    ],
    ids=lambda value: value[0][0] if isinstance(value, list) else "",
)
def test_a_pdfs_pieces_make_whole_labels(page, content, expected):
    assert read_labels(page(content)) == set(expected)


@pytest.mark.parametrize("remark", ["(from the last census) Tj", " ".join(f"({c}) Tj" for c in "from the last census")])
def test_small_words_after_large_ones_keep_their_own_size(page, remark):
    assert sorted(size for _, size, _ in read_labels(page(line("(Sales ) Tj /F 6 Tf", remark)))) == [6, 12]


@pytest.mark.parametrize(
    ("ending", "style"),
    [("pdf", {"pdf.fonttype": 3}), ("pdf", {"pdf.fonttype": 42}), ("svg", {}), ("svg", {"svg.fonttype": "none"})],
)
def test_matplotlibs_formulas(tmp_path, ending, style):
    figure = Figure((4, 3))
    for y, formula in enumerate(("$10^{-3}$", r"$y = \frac{a}{b}$", r"$\sum_{i=1}^{n} x_i$", r"$\hat{\beta}_1$")):
        figure.text(0.3, 0.1 + y / 4.5, formula, size=20)
    with rc_context(style):
        figure.savefig(path := tmp_path / f"chart.{ending}")
    found = read_labels(path)
    assert {size for _, size, _ in found} == {20}
    assert len({words for words, _, _ in found}) == 4
    assert ("10⁻³", 20, 14) in found  # matplotlib shrinks a script to 0.7


def test_an_svgs_scripts(tmp_path):
    spans = '<text x="9" y="30" font-size="16">km<tspan dy="-6" font-size="8">2</tspan></text>'
    apart = '<text x="9" y="90" font-size="16" font-family="Arial">88</text><text x="27" y="94" font-size="8">2</text>'
    (path := tmp_path / "chart.svg").write_text(svg(spans + apart))
    assert read_labels(path) == {("km²", 12, 6), ("88₂", 12, 6)}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("e\x0ecient \x0ct", "efficient fit"),
        ("o\ufb03ce", "office"),
        ("Erd˝os", "Erdős"),
        ("it´s", "it´s"),
        ("\U0001d465 = 1", "x = 1"),
        ("X \ufffd 0", "X 0"),
        ("\x01\x02-\x03", ""),
        ("\uf113 Code", "Code"),
    ],
)
def test_words_are_spelled_as_typed(given, expected):
    assert spelled(given) == expected


def test_tex_is_taken_out_of_a_caption_and_money_is_not():
    assert without_tex(r"Area ($\mu\mathrm{m}^2$)") == "Area (μm²)"
    assert (without_tex("$5"), without_tex(r"\$5 to \$6")) == ("$5", "$5 to $6")


@pytest.mark.parametrize(("mode", "is_hollow"), [(0, False), (1, True)])
def test_dingbats_are_points_also_in_a_legend(page, mode, is_hollow):
    points = "".join(at(60 + 30 * n, 50 + 17 * n, 10, "l", "Z") for n in range(5))
    path = page(f"{mode} Tr {points}{at(200, 30, 10, 'l', 'Z')} 0 Tr {at(212, 30, 10, 'North')}")
    assert [text.words for text in items(path, Text)] == ["North"]
    _, *discs = items(path, Shape)
    assert [disc.fill is None for disc in discs] == [is_hollow] * 6
    # Adobe's metrics give the disc a71 the box 35 -14 757 708.
    assert discs[0].box == pytest.approx([PX * side for side in (60.35, 150 - 7.08, 67.57, 150.14)], abs=0.4)


@pytest.mark.parametrize(("back", "expected"), [(-1000, "pass"), (100, "pass"), (700, "error"), (900, "error")])
@pytest.mark.parametrize("names", [("1000", "1500", "2000"), ("March", "April", "August")])
def test_labels_that_overprint_within_one_run(page, names, back, expected):
    ticks = f" {back} ".join(f"({name})" for name in names)
    assert verdict(page(f"{LINE}{labels()} BT /F 12 Tf 60 20 Td [{ticks}] TJ ET"), "text-clear") == expected


@pytest.mark.parametrize(
    "content",
    [
        f".7 g {at(101, 19, 12, 'Shadow')} 0 g {at(100, 20, 12, 'Shadow')}",
        "".join(at(100 + 8 * n + x, 20, 12, letter) for n, letter in enumerate("BASE") for x in (0, 0.4)),
        f"1 g {at(100, 20, 12, 'Unseen')} 0 g {at(104, 20, 12, 'Shown')}",
        at(100, 20, 12, "a = b") + at(112, 20, 12, "/"),
        at(100, 20, 12, "struck") + "100 22.5 32 1.4 re f",
    ],
    ids=["shadow", "double-strike", "invisible", "struck-sign", "struck-out"],
)
def test_what_is_no_collision(page, content):
    assert verdict(page(LINE + labels() + content), "text-clear") == "pass"


@pytest.mark.parametrize(
    ("names", "title", "count"),
    [
        (["Subscr...", "Renew...", "Fees"], "Sales", 2),
        (["Subscriptio…", "Renewals", "Fees"], "Sales", 1),
        (["Subscriptions", "Renewals", "Fees"], "Loading...", 0),
        (["Subscriptions", "Renewals", "etc..."], "Loading…", 0),
        (["x1, x2, ...", "y1, y2, ...", "z"], "Sales", 0),
    ],
)
def test_an_ellipsis_ends_a_label_that_was_cut_and_not_a_title(names, title, count):
    body = "".join(f'<text x="20" y="{80 + 40 * n}" font-size="14">{name}</text>' for n, name in enumerate(names))
    (finding,) = findings(svg(f'{body}<text x="150" y="30" font-size="20">{title}</text>'), "text-clear")
    assert (finding["count"] if finding["severity"] else 0) == count
