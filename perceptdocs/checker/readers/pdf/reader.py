"""PDF: its pages, whether they are slides, and the drawings that can be cut from one."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Literal

import pypdfium2

from perceptdocs.checker.model.bounds import MAX_DOCUMENT_BYTES
from perceptdocs.checker.model.drawing import Drawing, Group, Item, Origin, Page, Shape, Statement, Text, copy_of
from perceptdocs.checker.model.geometry import Box, corners_of, overlap, shifted
from perceptdocs.checker.model.sizing import PX_PER_POINT, Sheet
from perceptdocs.checker.model.source import Parts, Place, ReadOptions, Source, chosen_pages
from perceptdocs.checker.readers.pdf.painter import Drawn, PdfPainter
from perceptdocs.checker.readers.pdf.walk import drawn_on
from perceptdocs.errors import InputError
from perceptdocs.models.arrays import Bytes

_SLIDE_MAKERS = re.compile(r"impress|powerpoint|keynote|beamer|google slides|reveal\.js|marp|slidev|touying", re.I)
_SLIDE_SHAPES = (16 / 9, 16 / 10, 4 / 3)
_SHAPE_SLACK = 0.01  # sizes in whole points or millimetres miss a shape by less
_SLIDES_PT = (
    (720, 405),
    (720, 540),
    (960, 540),
    (1440, 810),
    (1920, 1080),
    (1024, 768),
    (362.8, 272.1),
    (453.5, 255.1),
)
_PAPERS_PT = ((420, 595), (499, 709), (595, 842), (595, 792), (612, 792), (612, 1008), (792, 1224), (842, 1191))
_SIZE_SLACK = 0.008  # of the long side: a paper's or a slide's size is rounded by less
_NARROWEST_SLIDE_PT = 700  # a narrower page from a slide program was cut down to one figure
_SMALLEST_POSTER_PT = 1160  # a little under the short side of A2; no figure is as large
_PLACED_SHARE = 0.8  # of a figure's items: a form with so many is the figure as TeX placed it
_OWN_SIZE_SLACK = 0.03  # a figure placed nearer to its own size needs no note
_TAIL_BYTES = 2**20  # a whole file's last %%EOF lies within this of its end
_OVERVIEW_PX, _LARGEST_PICTURE_PX, _SHARPEST_PX = 800, 2000, 4000
_PAGES_TRIED = 4  # for a footer; each takes time to read
_LARGEST_KEPT_BYTES = 4 * 2**20
_kept_open = lru_cache(1)(pypdfium2.PdfDocument)  # so that its pages share their fonts
_PAPER = Group(stated=Statement("paper", "background", "area"))


def read_pdf(source: Source, options: ReadOptions) -> Page | Parts:
    kind, number, _ = source.place
    if not number and source.path:
        _check_whole(source.path)
    try:
        if source.path and source.path.stat().st_size > _LARGEST_KEPT_BYTES:
            document = pypdfium2.PdfDocument(source.path)
        else:
            document = _kept_open(source.path.read_bytes() if source.path else source.content)
        if not number:
            chosen = chosen_pages(len(document), kind, options.pages)
            none = (
                f"No chart was found on its {'chosen ' * bool(options.pages)}{kind}s; text and tables are not charts."
            )
            return Parts([replace(source, place=Place(kind, n)) for n in chosen], none)
        return _PageReader(document, source.place, options).page()
    except pypdfium2.PdfiumError as error:
        is_locked = error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)
        # For a file with no pages, pdfium repeats the code of the last file that failed.
        if is_locked and b"/Encrypt" in (source.path.read_bytes() if source.path else source.content):
            raise InputError("is encrypted. Save a copy with no password, and check that") from error
        raise InputError("is damaged" if number else "is a PDF that is damaged, or has no pages") from error


def _check_whole(path: Path) -> None:
    """Refuses a file that was cut off. pdfium would show what is left of it, without a word."""
    if (size := path.stat().st_size) > MAX_DOCUMENT_BYTES:
        raise InputError(f"is larger than the limit of {MAX_DOCUMENT_BYTES >> 20} MB")
    with path.open("rb") as file:
        file.seek(max(size - _TAIL_BYTES, 0))
        _, end, rest = file.read().rpartition(b"%%EOF")
    if not end or re.search(rb"\d obj\b", rest):
        raise InputError("is a PDF that is cut off: its end is missing. Download or export it again")


@lru_cache(_PAGES_TRIED)
def _text_of(document: pypdfium2.PdfDocument, index: int) -> str:
    try:
        return str(document[index].get_textpage().get_text_range())
    except pypdfium2.PdfiumError:  # that page reports its own damage
        return ""


def _is_among(size: Sequence[float], known: Sequence[tuple[float, float]]) -> bool:
    return any(math.dist(size, other) < _SIZE_SLACK * max(other) for other in known)


class _PageReader:
    def __init__(self, document: pypdfium2.PdfDocument, place: Place, options: ReadOptions) -> None:
        self.document, self.place, self.options = document, place, options
        page = document[0 if place.kind == "cell" else place.number - 1]
        self.points: tuple[float, float] = page.get_size()
        self.box = (0.0, 0.0, self.points[0] * PX_PER_POINT, self.points[1] * PX_PER_POINT)
        self.maker = " ".join(map(document.get_metadata_value, ("Creator", "Producer")))
        self.sheet = Sheet(self.points[0], self.points[1], self._is_slide())
        self.painter = PdfPainter(page)
        self.drawn = drawn_on(document, page, self.painter)
        if options.background is None:  # a viewer and a printer both put it on white
            paper = Shape(self.box, (1, 1, 1, 1), None, 0, _PAPER, outline=((corners_of(self.box), True),))
            paper.origin = Origin("the paper")
            self.drawn.insert(0, Drawn(paper, []))

    def _is_slide(self) -> Literal["yes", "if projected", "no"]:
        (width, height), has_others = self.points, len(self.document) > 1
        has_slide_size = _is_among(self.points, _SLIDES_PT)
        if self.place.kind == "slide" or _SLIDE_MAKERS.search(self.maker):
            # People also draw one figure in a slide program, on a slide cut down to its size.
            return "yes" if has_others or has_slide_size or width >= _NARROWEST_SLIDE_PT else "if projected"
        is_shaped = any(math.isclose(width / height, shape, rel_tol=_SHAPE_SLACK) for shape in _SLIDE_SHAPES)
        return "no" if not has_others else "yes" if has_slide_size else "if projected" if is_shaped else "no"

    def page(self) -> Page:
        is_sheet = (
            self.sheet.is_slide == "yes" and (len(self.document) > 1 or self.points[0] >= _NARROWEST_SLIDE_PT)
        ) or (_is_among(sorted(self.points), _PAPERS_PT) or min(self.points) > _SMALLEST_POSTER_PT)
        whole = self.part(self.box, range(len(self.drawn)), {})
        is_shown_whole = is_sheet and (self.sheet.is_slide == "yes" or min(self.points) > _SMALLEST_POSTER_PT)
        return Page(whole, self.part, self.pixels, is_sheet, len(self.document) == 1, is_shown_whole, self._other_pages)

    def _other_pages(self) -> list[str]:
        count = len(self.document)
        tried = {count * n // (_PAGES_TRIED + 1) for n in range(1, _PAGES_TRIED + 1)} - {self.place.number - 1}
        return [_text_of(self.document, index) for index in sorted(tried)]

    def part(self, box: Box, members: Sequence[int], backgrounds: Mapping[int, Group]) -> Drawing:
        indices = sorted({*members, *backgrounds})
        drawn = [self.drawn[index] for index in indices]
        items = [_moved(entry.item, box, backgrounds.get(index)) for index, entry in zip(indices, drawn, strict=True)]

        drawing = self._drawing(box, _LARGEST_PICTURE_PX / max(box[2] - box[0], box[3] - box[1]))
        drawing.render, drawing.items = partial(self.painter.render, drawn, box[:2]), items
        drawing.notes += self._placing([self.drawn[index] for index in members])
        return drawing

    def _placing(self, drawn: Sequence[Drawn]) -> list[str]:
        """A note on how far a figure was shrunk. TeX puts each in a form of its own, whose scale tells."""
        own = drawn if re.search("TeX|dvipdf", self.maker) else ()
        forms = Counter(entry.objects[0] for entry in own if len(entry.objects) > 1 and entry.item.group.parent)
        if not forms or max(forms.values()) < _PLACED_SHARE * len(drawn):
            return []
        scale = self.painter.scale_of(forms.most_common(1)[0][0])
        if not scale or math.isclose(scale, 1, rel_tol=_OWN_SIZE_SLACK):
            return []
        return [f"Placed at {scale:.0%} of its own size, so in its source multiply these sizes by {1 / scale:.2g}."]

    def pixels(self, index: int) -> Drawing:
        item, size = self.drawn[index].item, self.drawn[index].pixels
        box = overlap(item.box, item.clip)
        sides = (item.box[2] - item.box[0], item.box[3] - item.box[1])
        across, down = (
            min(count, _SHARPEST_PX * count / max(size)) / side for count, side in zip(size, sides, strict=True)
        )
        drawing = self._drawing(box, 1)
        # What lies on the picture is left out, as its size would be measured in the picture's coarse pixels.
        drawing.picture = partial(self.painter.picture, box, across, down, self.drawn[: index + 1])
        drawing.notes.append(
            "It is a picture, so its sizes and colours are estimates. A vector figure is measured exactly."
        )
        return drawing

    def _drawing(self, box: Box, zoom: float) -> Drawing:
        width = box[2] - box[0]
        drawing = Drawing(width, box[3] - box[1], partial(self.painter.picture, box, zoom, zoom))
        drawing.sizing, drawing.background = self.sheet, self.options.background
        drawing.surroundings = None if box == self.box else partial(self._surroundings, box)
        return drawing

    def _surroundings(self, box: Box) -> tuple[Bytes, Box]:
        _, _, width, height = self.box
        zoom = _OVERVIEW_PX / max(width, height)
        return self.painter.picture(self.box, zoom, zoom), (
            box[0] / width,
            box[1] / height,
            box[2] / width,
            box[3] / height,
        )


def _moved(item: Item, box: Box, background: Group | None) -> Item:
    """The item, measured from the corner of the box."""
    x, y = -box[0], -box[1]
    if not (x or y or background):
        return item
    item = copy_of(item)
    item.box, item.clip = shifted(item.box, x, y), shifted(item.clip, x, y)
    if isinstance(item, Text):
        item.letters = [[(u + x, v + y) for u, v in letter] for letter in item.letters]
    elif isinstance(item, Shape):
        item.offset = (item.offset[0] + x, item.offset[1] + y)
    if background:
        item.group, item.clip = background, overlap(item.clip, shifted(box, x, y))
    return item
