"""color-order."""

from collections.abc import Iterator, Sequence

from perceptdocs.checker.checks.case import Case, judges
from perceptdocs.checker.checks.color_scales import Use, uses
from perceptdocs.checker.checks.schemes import advise_scheme
from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.scene import MOST_CATEGORIES
from perceptdocs.checker.model.verdict import Verdict, cannot_tell
from perceptdocs.checker.recognize.ramps import chained
from perceptdocs.data.catalog import value
from perceptdocs.models import color
from perceptdocs.models.color import Rgb
from perceptdocs.models.color_order import Order, order_of
from perceptdocs.rules.wording import down, listed, up

_FEWEST_ORDERED = 3  # two colours are in order whatever they are
_FEWEST_STEPS = 4  # regions in fewer colours are series, and not the classes of a scale
_NO_ORDER = Doubt(
    "unknown-order",
    "Nothing says whether the colours have an order, or which. If they stand for values, add a colour bar.",
)


@judges("color-order")
def color_order(case: Case) -> Iterator[Verdict]:
    for use in uses(case.scene):
        if use.scale.kind != "categorical" and len(use.scale.colors or use.series) >= _FEWEST_ORDERED:
            yield _judge(case, use)
        elif _may_be_steps(use):
            yield cannot_tell(_NO_ORDER, use.elements)


def _may_be_steps(use: Use) -> bool:
    """Whether regions, such as filled contours, have colours that neither the file nor a legend explains."""
    is_unexplained = not (use.scale.colors or use.scale.has_legend or use.scale.repeated_by)
    regions = [element for element in use.elements if element.layer.kind == "area" and element.form != "square"]
    return is_unexplained and len({element.paint for element in regions}) >= _FEWEST_STEPS


def _judge(case: Case, use: Use) -> Verdict:
    paints = use.scale.colors or chained(list(use.series))
    # Data may cover only part of a scale, so the colours drawn do not show where its middle is.
    order = order_of(paints, use.scale.middle if use.scale.colors else None) if paints else None
    if order is None or not (use.scale.colors or order.course == "one-way" or len(paints) > MOST_CATEGORIES):
        return cannot_tell(_NO_ORDER, use.elements)
    verdict = Verdict("pass" if order.is_sound else "warning", _account(order, paints), use.elements)
    if order.course == "flat":
        verdict.measured, verdict.required = order.span, value("color-order.least_span")
    elif order.course != "diverging":
        verdict.measured, verdict.required = order.step_back, value("color-order.ignored_reversal")
    verdict.unit = None if verdict.measured is None else "CIELAB lightness"
    verdict.affects = "all readers"
    if not order.is_sound:
        advise_scheme(case, verdict, use, paints)
    return verdict


def _account(order: Order, paints: Sequence[Rgb]) -> str:
    scale = f"The scale from {color.to_hex(paints[0])} to {color.to_hex(paints[-1])}"
    turns = listed(color.to_hex(paints[turn]) for turn in order.turns)
    misleads = f"Lightness runs back by {up(order.step_back, 0)} of 100, so a lighter colour can mean more or less."
    return {
        "one-way": f"{scale} runs one way in lightness.",
        "diverging": f"{scale} has two arms, and turns once, at {turns}.",
        "flat": f"{scale} changes in hue, but spans only {down(order.span)} of 100 in lightness, so it has no order.",
        "rainbow": f"{scale} is a rainbow that turns at {turns}. {misleads}",
        "off-center": f"{scale} turns at {turns}, away from its middle. {misleads}",
        "wandering": f"{scale} turns {len(order.turns)} times, at {turns}. {misleads}",
    }[order.course]
