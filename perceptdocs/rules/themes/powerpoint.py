"""A PowerPoint deck to start from: its theme, its master and its layouts."""

import io
import re
import zipfile
from dataclasses import replace
from typing import Any

from pptx import Presentation
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.util import Inches

from perceptdocs.data.catalog import value
from perceptdocs.errors import InputError
from perceptdocs.rules.canvas import Canvas
from perceptdocs.rules.themes.deck_seal import BLANK_SEAL, DeckParts, parts_of, sealed
from perceptdocs.rules.themes.design import SLIDE_ASPECT, Design
from perceptdocs.rules.themes.powerpoint_charts import CHARTS, add_chart
from perceptdocs.rules.themes.powerpoint_text import levels_of, set_text

_SIDE_RANGE_IN = (1, 56)
_TITLE_ONLY, _BLANK = 5, 6
_LEFTOVERS = (RELATIONSHIP_TYPE.THUMBNAIL, RELATIONSHIP_TYPE.EXTENDED_PROPERTIES, RELATIONSHIP_TYPE.PRINTER_SETTINGS)


def deck(design: Design) -> bytes:
    if not design.canvas.width:
        slide_pt = value("setup.slide_width_pt")
        design = replace(design, canvas=Canvas("pt", slide_pt / design.screen[0], slide_pt))
    width_in, (least, most) = design.inches()[0], _SIDE_RANGE_IN
    if not least / SLIDE_ASPECT <= width_in <= most:
        raise InputError(
            f"the canvas is {width_in:.3g} in; a slide must be from {least / SLIDE_ASPECT:.2f} to {most} in"
        )
    slides: Any = Presentation()
    _resize(slides, Inches(width_in), Inches(width_in * SLIDE_ASPECT))
    set_text(slides, levels := levels_of(design))
    slides.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME)._blob = _theme(design).encode()
    heading = slides.slide_master.placeholders[0]
    # A canvas too low for a slide's title is a figure, which gets its caption elsewhere.
    has_title = 1.2 * levels.title <= heading.height.pt
    top, margin = heading.top + heading.height if has_title else heading.top, heading.left
    box = (margin, top, slides.slide_width - 2 * margin, slides.slide_height - top - heading.top)
    for kind, title in CHARTS.items():
        slide = slides.slides.add_slide(slides.slide_layouts[_TITLE_ONLY if has_title else _BLANK])
        if has_title:
            slide.shapes.title.text = title
        add_chart(slide, kind, box, design)
    _describe(slides, design)
    saved = io.BytesIO()
    slides.save(saved)
    return _packed(sealed(_timeless(saved.getvalue())))


def _resize(slides: Any, width: int, height: int) -> None:
    """Stretches the master and its layouts, which python-pptx makes 4:3."""
    across, down = width / slides.slide_width, height / slides.slide_height
    for page in (slides.slide_master, *slides.slide_layouts):
        for node in page.element.xpath(".//p:sp//a:off | .//p:sp//a:ext[@cx]"):
            for name, length in node.items():
                node.set(name, str(round(int(length) * (across if name.endswith("x") else down))))
    slides.slide_width, slides.slide_height = width, height
    del slides.element.sldSz.attrib["type"]


def _theme(design: Design) -> str:
    """The theme's XML, written afresh because python-pptx's own gives every new shape a gradient and a shadow."""
    colors = design.colors
    named = {"dk1": colors["text"], "lt1": colors["background"], "dk2": colors["axis"], "lt2": colors["grid"]}
    named |= {f"accent{index}": paint for index, paint in enumerate(design.cycle[:6], 1)}
    named |= {"hlink": colors["text"], "folHlink": colors["axis"]}
    scheme = "".join(f'<a:{name}><a:srgbClr val="{paint[1:].upper()}"/></a:{name}>' for name, paint in named.items())
    font = '<a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/>'
    fill = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>'
    widths = (design.pt["grid-width"], design.pt["line-width"], design.pt["line-width"])
    lines = "".join(f'<a:ln w="{round(12700 * width)}">{fill}</a:ln>' for width in widths)
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        '<a:theme xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" name="perceptdocs"><a:themeElements>'
        f'<a:clrScheme name="perceptdocs">{scheme}</a:clrScheme>'
        f'<a:fontScheme name="perceptdocs"><a:majorFont>{font}</a:majorFont><a:minorFont>{font}</a:minorFont>'
        f'</a:fontScheme><a:fmtScheme name="perceptdocs"><a:fillStyleLst>{3 * fill}</a:fillStyleLst>'
        f"<a:lnStyleLst>{lines}</a:lnStyleLst>"
        f"<a:effectStyleLst>{3 * '<a:effectStyle><a:effectLst/></a:effectStyle>'}</a:effectStyleLst>"
        f"<a:bgFillStyleLst>{3 * fill}</a:bgFillStyleLst></a:fmtScheme></a:themeElements></a:theme>"
    )


def _describe(slides: Any, design: Design) -> None:
    """Sets the deck's properties, in place of what python-pptx's template says of itself."""
    slides.core_properties.last_modified_by = "perceptdocs"
    slides.core_properties.identifier = BLANK_SEAL
    slides.core_properties.comments = design.about[:255]  # the most that it takes
    for owner in (slides.part, slides.part.package):
        for key in [key for key, link in owner._rels.items() if link.reltype in _LEFTOVERS]:
            owner._rels.pop(key)


def _timeless(package: bytes) -> DeckParts:
    """A package's parts without their dates, which are in the properties and in the workbook behind each chart."""
    parts = parts_of(package)
    for name, content in parts.items():
        if name.endswith(".xlsx"):
            parts[name] = _packed(_timeless(content))
        elif name == "docProps/core.xml":
            parts[name] = re.sub(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>", b"", content)
    return parts


def _packed(parts: DeckParts) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as target:
        for name, content in parts.items():
            entry = zipfile.ZipInfo(name)  # with no date
            entry.create_system = 0
            target.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
