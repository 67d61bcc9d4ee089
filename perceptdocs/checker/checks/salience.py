"""salience-balance."""

from collections.abc import Iterator

import numpy as np

from perceptdocs.checker.checks.case import Case, judges
from perceptdocs.checker.checks.color_scales import shown_labs
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.data.catalog import value
from perceptdocs.models import berg
from perceptdocs.rules.wording import near, up


@judges("salience-balance")
def salience_balance(case: Case) -> Iterator[Verdict]:
    if not case.options.equal_weight:
        yield Verdict("not-applicable", "It applies only with --equal-weight.")
        return
    tolerance = value("salience-balance.tolerance")
    size_step = value("salience-balance.size_step") * value("salience-balance.balanced_size_factor")
    for layer in case.scene.data("point"):
        labs, sizes = shown_labs(layer.elements), [element.size for element in layer.elements]
        color_span = float(np.linalg.norm(labs[:, None] - labs, axis=2).max())
        size_steps = (max(sizes) - min(sizes)) / ((max(sizes) + min(sizes)) / 2) / size_step
        if not ({"color", "size"} <= layer.channels and color_span and size_steps):
            continue
        ratio = color_span / berg.color_step_lab() / size_steps
        leader, lead = ("Colour", ratio) if ratio > 1 else ("Size", 1 / ratio)
        yield Verdict(
            "warning" if lead > tolerance else "pass",
            f"{leader} spans {up(lead)} times as many matched steps as {'size' if ratio > 1 else 'colour'}.",
            layer.elements,
            lead,
            tolerance,
            "ratio",
            f"To match these sizes, let the colours span about {near(color_span / ratio, 0)} CIELAB units "
            f"instead of {near(color_span, 0)}.",
            affects="readers who search by both",
            extrapolated=True,
        )
