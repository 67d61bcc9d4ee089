"""The part of color-distinct about series of one colour, which only their dashes tell apart."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.checks.colors_wording import EVERYONE
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.checker.recognize.second_channels import is_filled_in
from perceptdocs.models import color
from perceptdocs.models.color import Rgba

_FIX = "Give each series its own colour or a direct label, or smooth the lines until their dashes show."


def lost_dashes(case: Case) -> Iterator[Verdict]:
    """Lines that a legend tells by dash alone, but that dense data makes solid."""
    keys = [key for layer in case.scene.layers if layer.role == "legend" for key in layer.elements if key.is_stroke]
    if case.scene.is_traced or len(keys) < 2:
        return
    alike: dict[tuple[Rgba, Hashable], list[Element]] = defaultdict(list)
    for line in (line for layer in case.scene.data("line") for line in layer.elements if line.angle_deg is None):
        if line.paint:
            alike[line.paint, (line.panel, round(line.thickness, 1))].append(line)
    for (paint, _), lines in alike.items():
        solid = [line for line in lines if line.ink_share == 1 or is_filled_in(line)] if len(lines) > 1 else []
        if len({line.form for line in solid}) > 1:
            message = f"Only dashes tell the lines of {color.to_hex(paint[:3])} apart, and dense data fills them in."
            yield Verdict("error", message, solid, fix=_FIX, affects=EVERYONE, fault="dashes")
