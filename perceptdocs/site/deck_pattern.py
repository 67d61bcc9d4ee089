"""The PowerPoint deck with gaps for its sizes and colours, which static/js/themes/powerpoint.js fills in.

We make it twice, once with tiny sizes and once with tell-tale ones. Where the two differ there is a gap,
and the first says how small the deck lets that size get.
"""

import base64
import re
from dataclasses import replace
from typing import Any

from perceptdocs.rules.canvas import Canvas
from perceptdocs.rules.themes import Design
from perceptdocs.rules.themes.deck_seal import BLANK_SEAL, parts_of, unsealed
from perceptdocs.rules.themes.powerpoint import deck

_NUMBER = re.compile(r'(?<=")(\d+)(?=")')
_TELL_TALES = {"label-size": 47, "line-width": 7, "grid-width": 5, "mark-size": 33}
_GAPS = {"4700": "label", "88900": "line", "63500": "grid", "33": "mark"}
_GAPS |= {"5000": "sentence", "5600": "bullet", "7000": "title", "8000": "sentence", "9000": "bullet", "11200": "title"}
_TALLEST_TITLE_PT = 75  # a taller one is left out
_SENTENCES = {"titled": (0.01, 50), "untitled": (54, 80)}
_COLORS = ("text", "background", "axis", "grid", *(f"series{index}" for index in range(6)))
_PLAIN_SERIES = (1, 2, 3)


def deck_pattern(design: Design, slide_pt: float) -> dict[str, Any]:
    """The pattern has a deck with titles and one without, for each count of undashed series. Each lists its parts."""
    paints = {name: f"#abcde{index}" for index, name in enumerate(_COLORS)}
    design = replace(design, about="{{about}}", colors=paints, cycle=list(paints.values())[4:], gray_only=False)
    design = replace(design, has_grid=True, canvas=Canvas("pt", 1, slide_pt))
    parts: dict[tuple[str, str], int] = {}

    def files(plain: int, sentence: float, is_tiny: bool) -> dict[str, bytes]:
        sizes = (dict.fromkeys(_TELL_TALES, 0.01) if is_tiny else _TELL_TALES) | {"sentence-size": sentence}
        return unsealed(parts_of(deck(replace(design, sizes=sizes, by_color_alone=plain))))

    def text_of(name: str, tiny: bytes, telling: bytes) -> str:
        if name.endswith(".xlsx"):
            return base64.b64encode(telling).decode()
        pieces = zip(_NUMBER.split(tiny.decode()), _NUMBER.split(telling.decode()), strict=True)
        text = "".join(own if own == least else f"{{{{{_GAPS[own]} {least}}}}}" for least, own in pieces)
        return re.sub(r'"ABCDE(\d)"', lambda match: f'"{{{{{_COLORS[int(match[1])]}-color}}}}"', text)

    def numbered(plain: int, least: float, sentence: float) -> list[int]:
        tiny, telling = files(plain, least, True), files(plain, sentence, False)
        return [parts.setdefault((name, text_of(name, tiny[name], telling[name])), len(parts)) for name in telling]

    decks = {f"{kind}-{plain}": numbered(plain, *ends) for kind, ends in _SENTENCES.items() for plain in _PLAIN_SERIES}
    return {"decks": decks, "parts": list(parts), "tallest_title_pt": _TALLEST_TITLE_PT, "blank_seal": BLANK_SEAL}
