import re

import pytest
from charts import verdicts
from pdfs import pdf
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.util import Pt

import perceptdocs

TITLE = "BT /F 36 Tf 60 470 Td (Orders rose) Tj ET "


def at(y, words, ink="0 g"):
    return f"{ink} BT /F 24 Tf 60 {y} Td ({words}) Tj ET "


def judged(tmp_path, content, maker="PowerPoint"):
    slide = {"objects": [f"<< /Creator ({maker}) >>"], "trailer": "/Info 3 0 R", "page": "/MediaBox [0 0 720 540]"}
    (text,) = perceptdocs.check(pdf(tmp_path / "talk.pdf", TITLE + content, **slide))["charts"]
    assert text["kind"] == "text"
    return verdicts(text)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (at(300, "gypsy jumping") + at(281, "Highly liked"), "pass"),
        (at(300, "gypsy jumping") + at(294, "Highly liked"), "error"),
        (f"q 0 299 720 99 re W n {at(300, 'gypsy jumping')} Q", "pass"),
        (f"q 0 308 720 99 re W n {at(300, 'gypsy jumping')} Q", "error"),
        (at(300, "North, south and so on...") + at(260, "Loading..."), "pass"),
        (at(300, "Shown at first, and then covered") + "1 0 0 rg 200 280 300 60 re f", "warning"),
    ],
    ids=["tight", "overprinted", "shaved", "cut", "ellipsis", "covered"],
)
def test_what_is_a_fault_in_running_text(tmp_path, content, expected):
    assert judged(tmp_path, content)["text-clear"] == expected


@pytest.mark.parametrize(
    ("gray", "maker", "expected"),
    [(1, "PowerPoint", "pass"), (0.92, "PowerPoint", "error"), (0.85, "LaTeX with Beamer class", "pass")],
)
def test_text_that_is_not_meant_to_show_is_not_pale(tmp_path, gray, maker, expected):
    assert judged(tmp_path, at(300, "Now") + at(260, "Later", f"{gray} g"), maker)["text-legible"] == expected


@pytest.mark.usefixtures("system_fonts")
def test_a_missing_fonts_faults_are_not_the_authors(tmp_path):
    """Arial has a stand-in of the same widths. The paragraph runs on to a black bar, and a line off the slide."""
    deck = Presentation()
    for font in ("Arial", "No Such Font"):
        shapes = deck.slides.add_slide(deck.slide_layouts[6]).shapes
        (bar := shapes.add_shape(1, 0, Pt(295), Pt(720), Pt(40))).fill.solid()
        bar.fill.fore_color.rgb = RGBColor(20, 20, 20)
        for x, y, words in ((60, 200, "One\nTwo\nThree\nFour"), (600, 130, "Far too long for the slide")):
            frame = shapes.add_textbox(Pt(x), Pt(y), Pt(400), Pt(130)).text_frame
            frame.text, frame.word_wrap = words, True
            for paragraph in frame.paragraphs:
                paragraph.runs[0].font.name, paragraph.runs[0].font.size = font, Pt(26)
    deck.save(tmp_path / "talk.pptx")
    own, replaced = perceptdocs.check(tmp_path / "talk.pptx")["charts"]
    assert verdicts(own) == {"text-clear": "error", "text-legible": "error"}
    assert verdicts(replaced) == {"text-clear": "warning", "text-legible": "cannot-tell"}
    assert [finding["cause"] for finding in replaced["findings"] if "cause" in finding] == ["stand-in-font"]
    notes = " ".join(own["notes"] + replaced["notes"])
    missing = re.search(r"A font that is not installed here \((.*?)\) was drawn as", notes)[1]
    assert ("No Such Font" in missing, "Arial" in missing, "+m" in missing) == (True, False, False)
