"""text-legible."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from perceptdocs.checker.checks.case import ON_MISSING_IMAGE, Case, judges, limits_on
from perceptdocs.checker.checks.recoloring import nearest_text_color
from perceptdocs.checker.model.remedy import EnlargeText, RecolorText
from perceptdocs.checker.model.scene import Element, over
from perceptdocs.checker.model.sizing import Sheet
from perceptdocs.checker.model.verdict import Status, Verdict, cannot_tell, is_under, severity
from perceptdocs.data.catalog import design, value
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.rules import reach
from perceptdocs.rules.caveats import UNMET
from perceptdocs.rules.text_contrast import least_ratio, wcag_ratio_for
from perceptdocs.rules.wording import down, up

_HALO_PX = design("labels")["halo_px"]  # an outline this wide beneath letters is all that they are seen against
_OUTLINE_PX = 0.5  # a thinner outline does not help to tell letters from their ground
_ESTIMATE_ERROR = 1.15  # a font size that was estimated from outlines may be so many times too small
_SAME_SIZE = 1.001  # sizes that differ by less were only rounded
_TELLING_LETTERS = 3  # a shorter label may stand in many places
_SAME_COLOR = 0.06  # in each channel: estimates of one colour differ by less, and colours that an author tells by more
_MOST_PAIRS = 6  # of ink and ground, to report one by one; the labels of a heatmap have more
_SIZE_WORDS = {"error": "too small", "warning": "small", "pass": "large enough"}


@judges("text-legible")
def text_legible(case: Case) -> Iterator[Verdict]:
    if texts := [text for text in case.scene.texts() if not _is_icon(text.text)]:
        yield from _sizes(case, texts)
        yield from _contrasts(case, [text for text in texts if not _is_emoji(text.text)])


def _is_icon(words: str) -> bool:
    """Icon fonts put their pictures in Unicode's private area."""
    return bool(re.fullmatch(r"\s*([\ue000-\uf8ff]\s*)+", words))


def _is_emoji(words: str) -> bool:
    """Emoji bring their own colours, so their fill says nothing."""
    return bool(re.fullmatch(r"([\U0001f000-\U0001faff\u200d\s]|.\ufe0f|[\u2600-\u27bf](?<![★☆✓✔✕✗]))+", words))


def _example(texts: list[Element]) -> str:
    """The text that is easiest to find again. A lone digit is not."""
    text = max(texts, key=lambda text: min(len(text.text.strip()), _TELLING_LETTERS))
    return text.quoted if text.text.strip() or not text.naming else f"a label {text.naming.where}"


def _sizes(case: Case, texts: list[Element]) -> Iterator[Verdict]:
    floor, advised = case.limits["text"]["min_font_css_px"], case.limits["text"]["font_css_px"]
    needed, typed = case.canvas.needed(advised), case.own_units(advised)
    groups: dict[tuple[Status, bool], list[Element]] = defaultdict(list)
    for text in texts:
        doubt = _ESTIMATE_ERROR if text.lettering and text.lettering.is_estimate else 1
        groups[severity(text.size, floor / doubt, advised), text.lettering is None].append(text)
    for (status, is_pictured), group in groups.items():
        smallest = min(group, key=lambda text: text.size)
        example = _example([text for text in group if text.size <= smallest.size * _SAME_SIZE])
        # The shares are for dark letters, so we have none for pale ones.
        is_pale = smallest.backdrop is not None and _contrast(case, smallest).status == "error"
        shares = None if is_pale else reach.label_reach(case.viewing, smallest.size)
        is_screen = not case.viewing.display.paper
        is_coarse = is_under(smallest.size, reach.drawable_font_css_px(case.viewing))
        is_pasted = is_pictured and isinstance(case.scene.drawing.sizing, Sheet)
        fix = f"Set the font size to at least {typed}."
        if is_pictured:  # a picture has no font size to set
            times = up(advised / smallest.size)
            fix = f"Export the picture again with text at least {times} times as large ({typed}), or show it larger."
        yield Verdict(
            status,
            f"Text of {case.canvas.measured(smallest.size)}{' in a picture' * is_pasted}, "
            f"such as {example}, is {_SIZE_WORDS[status]}"
            + (f": {reach.reach_words(shares, reach.audience(case.viewing))}." if shares else ".")
            + " The screen has too few pixels for it, which may lose readers." * (is_coarse and is_screen)
            + f" It needs {needed}." * (status != "pass" and needed != typed),
            group,
            smallest.size,
            floor if status == "error" else advised,
            "CSS px",
            fix,
            extrapolated="acuity" in case.limits["extrapolated"],
            remedy=EnlargeText(case.drawn_px(advised)),
            reach=shares,
        )


def _colors(text: Element) -> tuple[Rgb, Rgb]:
    """The ink and the ground that the letters are best told by."""
    ground = text.backdrop or text.ground
    pairs = [(over(text.paint, ground) if text.paint else ground, ground)]
    if text.outline and text.paint and text.outline_width >= _OUTLINE_PX and text.outline != text.paint:
        edge = over(text.outline, ground)
        has_halo = text.outline_width >= _HALO_PX and text.outline_is_under
        pairs = [*pairs * (not has_halo), (over(text.paint, edge), edge)]
    return max(pairs, key=lambda pair: color.wcag_ratio(*pair)) if len(pairs) > 1 else pairs[0]


class _Contrast(NamedTuple):
    status: Status
    ratio: float
    required: float
    why: str
    """The end of the message."""
    affects: str | None = None


def _is_bold(text: Element) -> bool:
    return text.lettering is not None and text.lettering.is_bold


def _wcag_ratio(case: Case, text: Element) -> float:
    return wcag_ratio_for(case.viewing, text.size, _is_bold(text))


def _contrast(case: Case, text: Element) -> _Contrast:
    ink, ground = _colors(text)
    nominal = color.wcag_ratio(ink, ground)
    in_room = min(nominal, case.viewing.screen_ratio(ink, ground))
    least, wcag = least_ratio(case.viewing, text.size, _is_bold(text)), _wcag_ratio(case, text)
    washed = " in this light" * (down(in_room, 1) != down(nominal, 1))
    if in_room < least:
        is_dimmed = "selection" in text.layer.channels  # until the reader points at it
        why = f"{washed}; at its size, under {up(least, 2)}:1 is too pale"
        return _Contrast("warning" if is_dimmed else "error", in_room, least, why)
    if is_under(nominal, wcag):
        looks_small = text.size >= value("text-legible.wcag_large_css_px") and wcag > value("text-legible.min_ratio")
        why = (
            f"; WCAG 1.4.3 asks for {wcag}:1" + ", unless text is large, which at this distance it is not" * looks_small
        )
        return _Contrast("warning", nominal, wcag, why, "readers with low vision")
    if in_room < (safe := value("text-legible.min_ratio")):
        return _Contrast("warning", in_room, safe, f"{washed}; we advise {safe}:1")
    return _Contrast("pass", nominal, wcag, "")


def _contrasts(case: Case, texts: list[Element]) -> Iterator[Verdict]:
    found = {text: _contrast(case, text) for text in texts if text.backdrop is not None and text.paint is not None}
    if unknown := [text for text in texts if text not in found]:
        yield cannot_tell(ON_MISSING_IMAGE, unknown)
    by_status: dict[Status, list[Element]] = defaultdict(list)
    for text in sorted(found, key=lambda text: found[text].ratio / found[text].required):
        by_status[found[text].status].append(text)
    passing = by_status["pass"]
    failing = _mended_alike(by_status["error"])
    failing += _mended_alike(_not_taken_in(by_status["warning"], failing))
    for group in filter(None, (*failing, passing)):
        worst, (ink, ground) = found[group[0]], _colors(group[0])
        example = _example([text for text in group if found[text] == worst])
        yield Verdict(
            worst.status,
            f"Text in {color.to_hex(ink)} on {color.to_hex(ground)}, "
            f"such as {example}, has a contrast of {down(worst.ratio, 2)}:1{worst.why}.",
            group,
            worst.ratio,
            worst.required,
            "contrast ratio",
            None if group is passing else _recoloring(case, group),
            affects=worst.affects,
            remedy=RecolorText(color.to_hex(color.ink_for(ground))),
            example=example,
        )


def _is_alike(first: Rgb, second: Rgb) -> bool:
    return all(abs(ours - theirs) < _SAME_COLOR for ours, theirs in zip(first, second, strict=True))


def _look_alike(first: Element, second: Element) -> bool:
    """Whether two texts have one ink and one ground, but for rounding or a step along a gradient."""
    (ink, ground), (other_ink, other_ground) = _colors(first), _colors(second)
    is_near = _is_alike(ink, other_ink) and _is_alike(ground, other_ground)
    return is_near and color.ink_for(ground) == color.ink_for(other_ground)


def _mended_alike(texts: list[Element]) -> list[list[Element]]:
    """Groups that one colour can mend: each ink on each ground or, of very many, those on light and on dark grounds.

    The texts come in the order of their contrast, so a group's last one leads it on along a gradient.
    """
    by_pair: list[list[Element]] = []
    by_shade: dict[Rgb, list[Element]] = defaultdict(list)
    for text in texts:
        by_shade[color.ink_for(_colors(text)[1])].append(text)
        if len(by_pair) > _MOST_PAIRS:
            continue
        if group := next((own for own in by_pair if _look_alike(own[0], text) or _look_alike(own[-1], text)), None):
            group.append(text)
        else:
            by_pair.append([text])
    return by_pair if len(by_pair) <= _MOST_PAIRS else list(by_shade.values())


def _not_taken_in(warned: list[Element], errors: list[list[Element]]) -> list[Element]:
    """A warning in the colours of an error joins that group, as one change mends both. These are the others."""
    ends, others = [(end, group) for group in errors for end in (group[0], group[-1])], list[Element]()
    for text in warned:
        next((group for end, group in ends if _look_alike(end, text)), others).append(text)
    return others


def _recoloring(case: Case, texts: list[Element]) -> str:
    """The least change of colour that mends all of these texts."""
    ratios: dict[Rgb, float] = defaultdict(float)
    for text in texts:
        _, ground = _colors(text)
        ratios[ground] = max(ratios[ground], _wcag_ratio(case, text))
    ink, ground = _colors(texts[0])
    is_one_ink = all(_is_alike(_colors(text)[0], ink) for text in texts)
    better = nearest_text_color(case.viewing, ink if is_one_ink else (0.5, 0.5, 0.5), ratios)
    if better is None:
        is_hopeless = "text" in limits_on(case.viewing, ground)["unmet"]
        return UNMET["text"].message if is_hopeless else "No one colour is safe on all its backgrounds. Change those."
    is_one_ground = all(_is_alike(other, ground) for other in ratios)
    grounds = color.to_hex(ground) + " and its other backgrounds" * (not is_one_ground)
    solid = "solid " * any(text.paint is not None and text.paint[3] < 1 for text in texts)
    return f"Use {solid}{color.to_hex(better)} on {grounds}" + (
        "." if ground == case.page else ", or change what is behind the text."
    )
