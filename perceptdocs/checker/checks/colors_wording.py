"""The verdicts of color-distinct, in words."""

from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.checks.colors_measuring import gravest, lost_visions, worst_vision
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.model.verdict import Status, Verdict
from perceptdocs.data.catalog import value
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_difference import VISIONS, Mark
from perceptdocs.rules import reach
from perceptdocs.rules.palette import Pair
from perceptdocs.rules.wording import down, listed

EVERYONE = "all readers"
_MOST_NAMED, _MOST_ASKED = 3, 8  # of the worst pairs: those that a message names, and those that say who is affected
_PLAINLY = {
    VISIONS[key]: f"{word}-blindness ({VISIONS[key]})"
    for key, word in (("protan", "red"), ("deutan", "green"), ("tritan", "blue"))
}


def _named(pair: Pair, paints: list[Rgb]) -> str:
    first, second = color.to_hex(paints[pair.first]), color.to_hex(paints[pair.second])
    return f"two uses of {first}" if first == second else f"{first} and {second}"


def _measured(status: Status, message: str, pair: Pair, elements: list[Element], mark: Mark) -> Verdict:
    unit = "noticeable differences"
    return Verdict(status, message, elements, pair.score, pair.required, unit, extrapolated=mark.is_held)


def passing_verdict(pair: Pair, paints: list[Rgb], elements: list[Element], mark: Mark) -> Verdict:
    message = f"The closest pair, {_named(pair, paints)}, is {down(pair.score, 2)} noticeable differences apart"
    ending = "." if pair.grade == "pass" else ", but a second channel repeats it."
    return _measured("pass", message + ending, pair, elements, mark)


def failing_verdict(case: Case, failing: list[Pair], paints: list[Rgb], elements: list[Element], mark: Mark) -> Verdict:
    """The message is about the worst of the failing pairs, and the shares about all."""
    pairs, least = gravest(failing), value("color-distinct.min_score")
    worst, readers = pairs[0], [worst_vision(case, pair, paints, mark) for pair in pairs[:_MOST_ASKED]]
    message = "In grey" if case.viewing.display.gray_only else f"With {_PLAINLY.get(readers[0], readers[0])}"
    how = "look alike" if worst.score < least else "are hard to tell apart"
    message += f", {_named(worst, paints)} {how}."
    asides = ["" if case.viewing.display.gray_only else f" ({who})" for who in readers[1:]]
    if others := [_named(pair, paints) + aside for pair, aside in zip(pairs[1:_MOST_NAMED], asides, strict=False)]:
        unnamed = len(pairs) - _MOST_NAMED
        message += f" Also {'; '.join(others)}" + (f"; and {unnamed} more." if unnamed > 0 else ".")
    alike, close = lost_visions(case, failing, paints, mark)
    lost = alike or close
    if "normal" not in lost and (share := reach.vision_words(lost)):
        message += f" {share}"
    verdict = _measured(worst.grade, message, worst, elements, mark)
    verdict.reach = reach.color_reach(alike, close) if lost else None
    verdict.affects = EVERYONE if VISIONS["normal"] in readers else f"readers with {listed(readers, last='or')}"
    return verdict
