"""The third step: the rules' verdicts on a scene, for one setup. Only this step knows the readers' eyes."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

from perceptdocs.checker.checks import CHECKS
from perceptdocs.checker.checks.case import Case
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.model.verdict import Verdict, cannot_tell
from perceptdocs.checker.showing import showing_of
from perceptdocs.data.catalog import rules, rules_that_need

_ORDER = ("error", "warning", "cannot-tell", "pass", "not-applicable")


class Judgement(NamedTuple):
    case: Case
    """The chart as it is shown, which is what the verdicts are about, with its setup."""
    verdicts: list[tuple[str, Verdict]]
    """Each verdict with its rule, worst first."""


def judge(scene: Scene, options: Options) -> Judgement:
    """The scene is left as it is, so it can be judged again for another setup."""
    showing = showing_of(scene.drawing.sizing, scene.width, options)
    case = Case(scene.shown(showing.zoom, 1 / options.viewing.display.device_pixel_ratio), showing, options)
    applied = rules_that_need("text") if scene.kind == "text" else rules()
    found = [(rule, verdict) for rule in applied if rule not in options.ignore for verdict in _verdicts(rule, case)]
    return Judgement(case, sorted(found, key=lambda pair: _ORDER.index(pair[1].status)))


def _verdicts(rule: str, case: Case) -> list[Verdict]:
    """A rule's failures and doubts; or, if it has none, its one narrowest pass."""
    verdicts = list(CHECKS[rule](case))
    if case.scene.at_best and any(verdict.status == "error" and verdict.elements for verdict in verdicts):
        _soften(verdicts, list(CHECKS[rule](replace(case, scene=case.scene.at_best))))
    unsettled = _by_fault([verdict for verdict in verdicts if verdict.status not in ("pass", "not-applicable")])
    if (doubt := case.scene.unknown.get(rule)) and not any(v.status == "not-applicable" for v in verdicts):
        return [verdict for verdict in unsettled if verdict.status != "cannot-tell"] + [cannot_tell(doubt)]
    if unsettled:
        return unsettled
    if rule == "grid-strength" and verdicts:  # each grid has its own WCAG verdict
        return verdicts
    nothing = Verdict("not-applicable", "The chart has nothing that this rule covers.")
    return [min(verdicts, key=lambda verdict: (verdict.measured or 0) / (verdict.required or 1), default=nothing)]


def _soften(verdicts: list[Verdict], at_best: list[Verdict]) -> None:
    """An estimate is an error only if it still is one at its most favourable."""
    for verdict in (verdict for verdict in verdicts if verdict.status == "error"):
        sure = {
            e.box for other in at_best if other.status == "error" and other.unit == verdict.unit for e in other.elements
        }
        if sure.isdisjoint(element.box for element in verdict.elements):
            verdict.status = "warning"
            verdict.message += " That is an estimate from pixels, and too close to call an error."


def _by_fault(verdicts: list[Verdict]) -> list[Verdict]:
    """The first verdict on each fault speaks for the others, such as a line for its markers."""
    found: dict[Hashable, Verdict] = {}
    for verdict in verdicts:
        first = found.setdefault((verdict.status, verdict.fault or verdict.message), verdict)
        if first is not verdict:
            first.elements = [*first.elements, *verdict.elements]
    return list(found.values())
