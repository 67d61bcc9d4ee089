"""The search for a harmless repair: try each finding's remedy, and keep it only if it helps. It knows no format."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from perceptdocs.checker.model.remedy import (
    BringForward,
    ClearAxes,
    EnlargePoints,
    EnlargeText,
    RecolorText,
    Remedy,
    RestyleGrid,
    SpreadLabels,
    StrengthenMarks,
    Target,
    ThinPoints,
    UncutLabels,
    UnshortenLabels,
)
from perceptdocs.checker.model.result import Result
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.repairs.harm import Harm, harms

AnyChart = TypeVar("AnyChart")

_MOST_STEPS = 4  # for one remedy: it may need a stronger second step, and larger text needs room
_MOST_REMEDIES = 24  # each costs up to that many drawings
# Sizes come first, since they decide how much room labels need and which colours can be told apart.
_FIRST = (EnlargeText, UnshortenLabels, SpreadLabels, UncutLabels, EnlargePoints, RestyleGrid, StrengthenMarks)


class Mender(Protocol[AnyChart]):
    """All that a format adds: how a remedy is carried out."""

    def can_grow(self, chart: AnyChart) -> bool:
        """Whether the whole chart may become larger. If not, larger labels may take some room from its plot."""

    def carried_out(self, chart: AnyChart, scene: Scene, remedies: Sequence[Remedy], insist: bool) -> AnyChart | None:
        """A changed copy, or None if nothing would change. `insist` is set once gentler edits have been tried."""


@dataclass
class Candidate(Generic[AnyChart]):
    chart: AnyChart
    result: Result
    """From a check with `keeps_scene`."""

    @property
    def scene(self) -> Scene:
        assert self.result.scene
        return self.result.scene


def mend(
    original: Candidate[AnyChart], mender: Mender[AnyChart], examine: Callable[[AnyChart], Result]
) -> tuple[Candidate[AnyChart], list[str]]:
    """The best version, and an account of it. Remedies are tried one by one, so a harmful one costs no other.

    `examine` checks a candidate with `keeps_scene`, and under whatever time limit its caller has.
    """
    best, tried, refused = original, list[Remedy](), list[str]()
    can_grow, lightened_before = mender.can_grow(original.chart), set[str]()
    while len(tried) < _MOST_REMEDIES and (left := [r for r in _remedies(best.result) if r not in tried]):
        tried.append(remedy := left[0])
        start = trial = best
        steps, found = [remedy], list[Harm]()
        for step in range(_MOST_STEPS):
            distinct = {(_aim(each), each.target.origins): each for each in steps}
            chart = mender.carried_out(trial.chart, trial.scene, list(distinct.values()), insist=step > 0)
            if chart is None or not (result := examine(chart)).scene:
                break
            trial = Candidate(chart, result)
            lightened = lightened_before | _lightened(remedy)
            found = [*harms(original.scene, trial.scene, can_grow, lightened), *_new_failures(start.result, result)]
            if not found and _badness(result) < _badness(best.result):
                best, lightened_before = trial, lightened
            steps = [harm.cure for harm in found if harm.cure]
            steps += [again for again in _remedies(result) if _aim(again) == _aim(remedy)]
        refused += [harm.what for harm in found if best is start]
    return best, list(_account(original.result, best.result, refused))


def _lightened(remedy: Remedy) -> set[str]:
    """The names of the marks that a remedy is meant to make smaller or fainter."""
    if isinstance(remedy, BringForward):
        return set(remedy.cover.mark_names)
    return set(remedy.target.mark_names) if isinstance(remedy, ThinPoints) else set()


def _aim(remedy: Remedy) -> tuple[object, ...]:
    """What stays the same when a remedy is proposed again with new amounts."""
    target = remedy.target
    return type(remedy), target.axis if isinstance(remedy, SpreadLabels) else (target.has_data, target.mark_names)


def _remedies(result: Result) -> list[Remedy]:
    found = [remedy for remedies in result.remedies for remedy in remedies]
    return sorted(found, key=lambda remedy: (*_FIRST, type(remedy)).index(type(remedy)))


def _new_failures(before: Result, after: Result) -> Iterator[Harm]:
    errors, failing = _failing(before, "error"), _failing(before, "error", "warning")
    spoiled = _spoiled(after) - _spoiled(before)
    for finding, remedies in zip(after.report["findings"], after.remedies, strict=True):
        rule, severity = finding["rule"], finding["severity"]
        if severity and (rule not in (errors if severity == "error" else failing) or _label_fault(remedies) in spoiled):
            yield from [Harm(f"break {rule}", cure) for cure in remedies] or [Harm(f"break {rule}")]
            if rule == "text-legible":  # larger marks may now lie behind an axis's labels
                yield Harm(f"break {rule}", ClearAxes(target=Target(frozenset({"axis"}))))


def _label_fault(remedies: Sequence[Remedy]) -> str | type[Remedy] | None:
    """What is wrong with a finding's labels: they collide, are cut or shortened, or need a darker or a lighter ink."""
    match remedies:
        case [RecolorText(color), *_]:
            return color
        case [SpreadLabels() | UncutLabels() | UnshortenLabels() as remedy, *_]:
            return type(remedy)
    return None


def _spoiled(result: Result) -> Counter[object]:
    """How many labels have each fault. A rule that fails already must not fail for more of them."""
    found = Counter[object]()
    for finding, remedies in zip(result.report["findings"], result.remedies, strict=True):
        if fault := _label_fault(remedies):
            found[fault] += finding["count"]
    return found


def _failing(result: Result, *severities: str) -> list[str]:
    return [finding["rule"] for finding in result.report["findings"] if finding["severity"] in severities]


def _badness(result: Result) -> list[tuple[int, int]]:
    """For errors and then warnings: how many findings, and how many elements."""
    findings = result.report["findings"]
    counts = ([f["count"] for f in findings if f["severity"] == severity] for severity in ("error", "warning"))
    return [(len(group), sum(group)) for group in counts]


def _account(before: Result, after: Result, refused: list[str]) -> Iterator[str]:
    remaining = dict.fromkeys(_failing(after, "error", "warning"))
    if mended := [rule for rule in dict.fromkeys(_failing(before, "error", "warning")) if rule not in remaining]:
        yield f"Fixed: {', '.join(mended)}."
    if remaining:
        yield f"Could not fix: {', '.join(remaining)}. The report says what to change by hand."
    if remaining and refused:
        yield f"Changes were left out that would {' or '.join(dict.fromkeys(refused))}."
    if not mended and not remaining:
        yield "Nothing needed fixing."
