"""text-legible."""

from collections import defaultdict
from collections.abc import Iterator

from perceptdocs.check.checks.verdict import Case, Status, Verdict, limits_on, severity
from perceptdocs.check.roles.scene import Element, over
from perceptdocs.data.catalog import value
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.wording import down, up

_HALO_PX = 1.5


def text_legible(case: Case) -> Iterator[Verdict]:
    texts = [element for layer in case.scene.layers if layer.kind == "text" for element in layer.elements]
    if texts:
        yield from _sizes(case, texts)
        # Emoji bring their own colours.
        yield from _contrasts(case, [text for text in texts if min(text.text, default="") < "\u2600"])


def _sizes(case: Case, texts: list[Element]) -> Iterator[Verdict]:
    floor, advised = case.limits["text"]["min_font_css_px"], case.limits["text"]["font_css_px"]
    by_status: dict[Status, list[Element]] = defaultdict(list)
    for text in texts:
        by_status[severity(text.size, floor, advised)].append(text)
    for status, group in by_status.items():
        smallest = min(group, key=lambda text: text.size)
        needs = {
            "error": f"is unreadable: letters need {up(floor)} px to be named, and {up(advised)} px to be read easily",
            "warning": f"is hard to read: it needs {up(advised)} px",
            "pass": "is large enough",
        }
        yield Verdict(
            status,
            f"Text of {down(smallest.size)} px, such as “{smallest.text[:40]}”, {needs[status]}.",
            group,
            smallest.size,
            floor if status == "error" else advised,
            "CSS px",
            f"Set the font size to at least {case.own_units(advised)}.",
            extrapolated="acuity" in case.limits["extrapolated"],
            remedy=("font-size", advised / case.scene.css_px_per_unit),
        )


def _ground(text: Element) -> Rgb:
    ground = text.backdrop or text.ground
    has_halo = text.outline and text.outline_width >= _HALO_PX and text.outline != text.paint
    return over(text.outline, ground) if text.outline and has_halo else ground


def _contrasts(case: Case, texts: list[Element]) -> Iterator[Verdict]:
    floor, advised = value("text-legible.min_ratio"), value("text-legible.wcag_text_ratio")
    by_status: dict[Status, list[tuple[float, Element]]] = defaultdict(list)
    for text in texts:
        ground = _ground(text)
        ink = over(text.paint, ground) if text.paint else ground
        nominal = color.wcag_ratio(ink, ground)
        in_room = min(nominal, case.viewing.screen_ratio(ink, ground))
        is_large = text.size >= value("text-legible.wcag_large_css_px")
        status = "error" if in_room < floor else severity(nominal, floor, floor if is_large else advised)
        if status != "pass" and (text.backdrop is None or text.paint is None):
            status = "cannot-tell"
        elif status == "error" and "selection" in text.layer.channels:
            status = "warning"  # dimmed until the reader points at it
        by_status[status].append((in_room if status == "error" else nominal, text))
    for status, group in by_status.items():
        ratio, worst = min(group, key=lambda item: item[0])
        elements, ground = [text for _, text in group], _ground(worst)
        if status == "cannot-tell" or worst.paint is None:
            yield Verdict("cannot-tell", "The text is in, or on, a gradient, an image or a map.", elements)
            continue
        required, limits = floor if status == "error" else advised, limits_on(case.viewing, ground)
        yield Verdict(
            status,
            f"Text in {color.to_hex(over(worst.paint, ground))} on {color.to_hex(ground)}, "
            f"such as “{worst.text[:40]}”, has a contrast of {down(ratio, 2)}:1"
            + ("." if status == "pass" else f"; it needs {required}:1."),
            elements,
            ratio,
            required,
            "contrast ratio",
            UNMET["text"].message
            if "text" in limits["unmet"]
            else f"On that background use {limits['text']['faintest_color']}, or a colour nearer {limits['ink']}.",
            affects="all readers",
            remedy=("text-color", limits["ink"]),
        )
