"""text-legible."""

import re
from collections import defaultdict
from collections.abc import Iterator

from perceptdocs.check.checks.verdict import ON_MISSING_IMAGE, Case, Status, Verdict, judges, limits_on, severity
from perceptdocs.check.roles.scene import Element, over
from perceptdocs.data.catalog import design, value
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.wording import down

_HALO_PX, _OUTLINE_PX = design("labels")["halo_px"], 0.5
_ESTIMATE_ERROR = 1.15


@judges("text-legible")
def text_legible(case: Case) -> Iterator[Verdict]:
    if texts := [text for text in case.scene.texts() if not _is_icon(text.text)]:
        yield from _sizes(case, texts)
        yield from _contrasts(case, [text for text in texts if not _is_emoji(text.text)])


def _is_icon(words: str) -> bool:
    """Icon fonts put their pictures in Unicode's private area."""
    return bool(re.fullmatch(r"\s*([\ue000-\uf8ff]\s*)+", words))


def _is_emoji(words: str) -> bool:
    """Those bring their own colours."""
    return bool(re.fullmatch(r"([\U0001f000-\U0001faff\u200d\s]|.\ufe0f|[\u2600-\u27bf](?<![★☆✓✔✕✗]))+", words))


def _sizes(case: Case, texts: list[Element]) -> Iterator[Verdict]:
    floor, advised = case.limits["text"]["min_font_css_px"], case.limits["text"]["font_css_px"]
    by_status: dict[Status, list[Element]] = defaultdict(list)
    for text in texts:
        doubt = _ESTIMATE_ERROR if text.lettering and text.lettering.is_estimate else 1
        by_status[severity(text.size, floor / doubt, advised)].append(text)
    for status, group in by_status.items():
        smallest = min(group, key=lambda text: text.size)
        least, easy = map(case.canvas.needed, (floor, advised))
        needs = {
            "error": f"is unreadable: letters need {least} to be named, and {easy} to be read easily",
            "warning": f"is hard to read: it needs {easy}",
            "pass": "is large enough",
        }
        yield Verdict(
            status,
            f"Text of {case.canvas.measured(smallest.size)}, such as {smallest.quoted}, {needs[status]}.",
            group,
            smallest.size,
            floor if status == "error" else advised,
            "CSS px",
            f"Set the font size to at least {case.own_units(advised)}.",
            extrapolated="acuity" in case.limits["extrapolated"],
            remedy=("font-size", advised / case.scene.css_px_per_unit),
        )


def _colors(text: Element) -> tuple[Rgb, Rgb]:
    """The ink and the ground that the letters are best told by."""
    ground = text.backdrop or text.ground
    pairs = [(over(text.paint, ground) if text.paint else ground, ground)]
    if text.outline and text.paint and text.outline_width >= _OUTLINE_PX and text.outline != text.paint:
        edge = over(text.outline, ground)
        has_halo = text.outline_width >= _HALO_PX and text.lettering is not None and text.lettering.stroke_is_under
        pairs = [*pairs * (not has_halo), (over(text.paint, edge), edge)]
    return max(pairs, key=lambda pair: color.wcag_ratio(*pair)) if len(pairs) > 1 else pairs[0]


def _contrasts(case: Case, texts: list[Element]) -> Iterator[Verdict]:
    floor, advised = value("text-legible.min_ratio"), value("text-legible.wcag_text_ratio")
    by_status: dict[Status, list[tuple[float, Element]]] = defaultdict(list)
    for text in texts:
        ink, ground = _colors(text)
        nominal = color.wcag_ratio(ink, ground)
        in_room = min(nominal, case.viewing.screen_ratio(ink, ground))
        is_large = text.size >= value("text-legible.wcag_large_css_px")
        status = "error" if in_room < floor else severity(nominal, floor, floor if is_large else advised)
        if text.backdrop is None or text.paint is None:
            status = "cannot-tell"
        elif status == "error" and "selection" in text.layer.channels:
            status = "warning"  # dimmed until the reader points at it
        by_status[status].append((in_room if status == "error" else nominal, text))
    for status, group in by_status.items():
        ratio, worst = min(group, key=lambda item: item[0])
        elements, (ink, ground) = [text for _, text in group], _colors(worst)
        if status == "cannot-tell":
            yield Verdict("cannot-tell", ON_MISSING_IMAGE, elements)
            continue
        required, limits = floor if status == "error" else advised, limits_on(case.viewing, ground)
        yield Verdict(
            status,
            f"Text in {color.to_hex(ink)} on {color.to_hex(ground)}, "
            f"such as {worst.quoted}, has a contrast of {down(ratio, 2)}:1"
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
