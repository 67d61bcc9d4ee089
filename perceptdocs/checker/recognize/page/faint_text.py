"""Faint text on a slide that is not the author's fault: it is not meant to show, or not yet, or was laid out by us."""

from collections.abc import Iterator, Sequence

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.scene import Element, Scene, over
from perceptdocs.checker.recognize.claims import claim
from perceptdocs.data.catalog import value
from perceptdocs.models import color

_DIMMED_STEP = 0.21  # Beamer leaves 15% of the ink of covered text, and 20% of that of other sections' names
_FURTHEST_LINE_EM = 1.0  # of blank between the lines of one paragraph, or of one list
_SPILLED_RATIO = 2  # a line with so many times less contrast than most of its paragraph has run off its background
_SPILLED = Doubt(
    "stand-in-font", "Text in a font that is not installed here ran off its background. Check a PDF that you export."
)


def leave_out_faint_text(scene: Scene, dims_text: bool) -> None:
    """`dims_text` says whether the slide's maker dims what is to come, as Beamer does."""
    texts = sorted((text for text in scene.texts() if text.ink_step is not None), key=lambda text: text.index)
    spilled = [line for paragraph in _paragraphs(texts) for line in _spilled(paragraph)]
    found = claim(spilled, "left-out", "It is in a stand-in font, and ran off its paragraph's background.", _spilled)
    if dims_text:
        why = "It is dimmed, as Beamer dims what is not the subject yet."
        found |= claim(
            (text for text in texts if (text.ink_step or 0) < _DIMMED_STEP), "left-out", why, leave_out_faint_text
        )
    why = "It has the colour of what is behind it, and so only takes up room."
    found |= claim((text for text in texts if text.is_invisible), "left-out", why, leave_out_faint_text)
    for text, own in found.items():
        text.claims = [own, *text.claims]
    for layer in scene.layers:
        layer.elements = [element for element in layer.elements if element not in found]
    scene.layers = [layer for layer in scene.layers if layer.elements]
    scene.left_out += found
    if unseen := [text for text in found if text.is_invisible and not dims_text]:
        scene.drawing.notes.append(f"Text such as {unseen[0].quoted} has the colour behind it, and was left out.")
    if spilled:
        scene.unknown["text-legible"] = _SPILLED


def _paragraphs(texts: Sequence[Element]) -> list[list[Element]]:
    """Lines of one ink in a stand-in font, which follow each other in the order and down the slide."""
    found: dict[object, list[list[Element]]] = {}
    for text in (text for text in texts if text.lettering and text.lettering.stand_in_font):
        own = found.setdefault(text.paint, [[]])
        last = own[-1][-1].box if own[-1] else text.box
        is_next = last[1] - text.size < text.box[1] < last[3] + _FURTHEST_LINE_EM * text.size
        if not (is_next and text.box[0] < last[2] + text.size and last[0] < text.box[2]):
            own.append([])
        own[-1].append(text)
    return [paragraph for own in found.values() for paragraph in own if paragraph]


def _spilled(paragraph: Sequence[Element]) -> Iterator[Element]:
    ratios = {t: color.wcag_ratio(over(t.paint, t.backdrop), t.backdrop) for t in paragraph if t.paint and t.backdrop}
    usual, safe = sorted(ratios.values())[len(ratios) // 2], value("text-legible.min_ratio")
    return (text for text, ratio in ratios.items() if _SPILLED_RATIO * ratio < usual and ratio < safe)
