"""What is drawn over a PDF's page: stamps, typed notes, ink, highlights and form fields."""

import pypdfium2
from pypdfium2 import raw

from perceptdocs.checker.model.geometry import Box

# A viewer draws its own sign for these, or nothing.
_NO_CONTENT = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_FILEATTACHMENT)
# With no saved appearance, each viewer draws these in its own way. The other kinds only mark text, or take input.
_DRAWN_BY_VIEWER = (
    *(raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_LINE),
    *(raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_CIRCLE, raw.FPDF_ANNOT_POLYGON, raw.FPDF_ANNOT_POLYLINE),
)
_UNSHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_NO_APPEARANCE_BYTES = 2  # pdfium counts the end of an empty string


def annotated_page(document: pypdfium2.PdfDocument, index: int) -> tuple[pypdfium2.PdfPage, list[Box]]:
    """The page with its annotations drawn into it, and the boxes of those that cannot be, in the page's own space."""
    page, unread, has_drawn = document[index], [], False
    for number in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, number)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        if kind in _NO_CONTENT or raw.FPDFAnnot_GetFlags(annotation) & _UNSHOWN:
            raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
        elif raw.FPDFAnnot_GetAP(annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, None, 0) > _NO_APPEARANCE_BYTES:
            has_drawn = True
        elif kind in _DRAWN_BY_VIEWER and raw.FPDFAnnot_GetRect(annotation, box := raw.FS_RECTF()):
            unread.append((box.left, box.bottom, box.right, box.top))
        raw.FPDFPage_CloseAnnot(annotation)
    if has_drawn:
        # Flattening overlooks a size that the page inherits.
        page.set_mediabox(*(size := page.get_bbox()))
        page.set_cropbox(*size)
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
        page.close()
        page = document[index]
    return page, unread
