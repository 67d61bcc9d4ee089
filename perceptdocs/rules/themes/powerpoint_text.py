"""The deck's levels of text. static/js/themes/powerpoint.js works out the same sizes."""

import math
from typing import Any, NamedTuple

from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from perceptdocs.data import catalog
from perceptdocs.data.catalog import value
from perceptdocs.rules.themes.design import Design

_STYLE = catalog.design("themes")
_LARGEST_PT = 4000  # all that the format allows
_FOOTERS = "p:sp[.//p:ph[@type='dt' or @type='ftr' or @type='sldNum']]"
_TITLE_SLIDE, _WITH_CAPTIONS = 0, (7, 8)


class TextLevels(NamedTuple):
    """Font sizes in whole points."""

    title: int
    bullet: int
    sentence: int
    """The second level of bullets."""
    detail: int
    """The third and deeper levels of bullets."""
    label: int


# The least sizes on a full slide. Near readers need less, but it would look empty, and is often shown in a window.
_SMALLEST = TextLevels(28, 20, 18, 16, 12)


def slide_share(design: Design) -> float:
    """The canvas's width as a share of a slide's, at most 1. The least sizes shrink by it."""
    return float(min(1, 72 * design.inches()[0] / value("setup.slide_width_pt")))


def levels_of(design: Design) -> TextLevels:
    label, sentence = design.pt["label-size"], design.pt["sentence-size"]
    title, bullet = (round(_STYLE[f"slide_{part}_ratio"] * sentence) for part in ("title", "bullet"))
    share = slide_share(design)
    sizes = zip((title, bullet, sentence, label, label), _SMALLEST, strict=True)
    return TextLevels(*(min(_LARGEST_PT, math.ceil(max(size, share * least))) for size, least in sizes))


def set_text(slides: Any, levels: TextLevels) -> None:
    """Sets the sizes in the master, so that every layout follows it."""
    master = slides.slide_master.element

    def resize(page: Any, path: str, size_pt: int) -> None:
        for style in page.xpath(f"{path}//a:defRPr"):
            style.set("sz", str(100 * size_pt))

    for page in (master, *(layout.element for layout in slides.slide_layouts)):
        # A tint fades the text, and autofit would shrink it again.
        for node in page.xpath(".//a:defRPr//a:tint | .//a:normAutofit"):
            node.getparent().remove(node)
        for style in page.xpath(".//p:sp//a:defRPr[@sz]"):
            del style.attrib["sz"]
    resize(slides.element, "p:defaultTextStyle", levels.detail)
    resize(master, "p:txStyles/p:otherStyle", levels.detail)
    resize(master, f".//{_FOOTERS}", levels.label)
    resize(master, "p:txStyles/p:titleStyle", levels.title)
    resize(master, "p:txStyles/p:bodyStyle", levels.detail)
    resize(master, "p:txStyles/p:bodyStyle/a:lvl2pPr", levels.sentence)
    resize(master, "p:txStyles/p:bodyStyle/a:lvl1pPr", levels.bullet)
    for layout in (slides.slide_layouts[index].element for index in _WITH_CAPTIONS):  # their boxes are small
        resize(layout, ".//p:sp[.//p:ph[@type='title']]", levels.sentence)
        resize(layout, ".//p:sp[.//p:ph[@type='body']]", levels.detail)
    _style_titles(slides)


def _style_titles(slides: Any) -> None:
    """Makes titles bold, flush left and closely set, so that a sentence fits on two lines."""
    master = slides.slide_master.element
    (style,) = master.xpath("p:txStyles/p:titleStyle/a:lvl1pPr")
    style.set("algn", "l")
    style.insert(0, parse_xml(f'<a:lnSpc {nsdecls("a")}><a:spcPct val="90000"/></a:lnSpc>'))
    master.xpath("p:txStyles/p:titleStyle//a:defRPr")[0].set("b", "1")
    master.xpath(".//p:sp[.//p:ph[@type='title']]//a:bodyPr")[0].attrib.update({"tIns": "0", "bIns": "0"})
    (own,) = slides.slide_layouts[_TITLE_SLIDE].element.xpath(".//p:sp[.//p:ph[@type='ctrTitle']]//a:lstStyle")
    own.append(parse_xml(f'<a:lvl1pPr {nsdecls("a")} algn="ctr"/>'))
