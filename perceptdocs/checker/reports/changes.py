"""The failures of a run, gathered by the change that mends them, and ranked by the readers that each change wins."""

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from perceptdocs.checker.checks.case import limits_on
from perceptdocs.checker.model.report_types import Finding
from perceptdocs.checker.model.result import FixWording, Result
from perceptdocs.models.color import WHITE
from perceptdocs.rules.reach import label_reach

_MINIMUM = re.compile(r"(?<=at least )\d+(?:\.\d+)?")
_NEAR_MINIMUM = 1.25  # the larger of two minimums serves both, but is no small change if it is over so many times more
_MANY_READERS = 0.1  # a change that wins this share goes before those with no share known, and a lesser one after


class Failure(NamedTuple):
    result: Result
    position: int
    """Among the result's findings."""

    @property
    def finding(self) -> Finding:
        return self.result.report["findings"][self.position]

    @property
    def font_sizes(self) -> dict[str, tuple[float, float]]:
        return self.result.font_sizes[self.position]

    @property
    def fix_wording(self) -> FixWording:
        return self.result.fix_wordings[self.position]

    @property
    def shortfall(self) -> float:
        """The factor by which it misses its limit, on whichever side that lies."""
        measured, required = self.finding["measured"], self.finding["required"]
        if measured is None or required is None:
            return 1.0
        low, high = sorted((abs(measured), abs(required)))
        return high / low if low else math.inf if high else 1.0

    @property
    def readers_won(self) -> float | None:
        """The share who would read it easily once it is mended, and do not now. None where there are no data."""
        if not (reach := self.finding.get("reach")):
            return None
        viewing = self.result.options.viewing
        advised = label_reach(viewing, limits_on(viewing, WHITE)["text"]["font_css_px"]) if self.font_sizes else None
        return max(0.0, (advised["easily"] if advised else 1) - reach["easily"])


class SharedFix(NamedTuple):
    """One fix, with all the failures that it mends."""

    fix: str
    failures: list[Failure]
    """The worst first."""

    @property
    def finding(self) -> Finding:
        return self.failures[0].finding


class Fault(NamedTuple):
    """What is wrong in one way, such as pale text. It takes several changes if no one fix is right for all of it."""

    changes: list[SharedFix]
    """That of the worst failure first."""

    @property
    def failures(self) -> list[Failure]:
        return sorted((failure for change in self.changes for failure in change.failures), key=_badness)


def gravest(failures: Sequence[Failure]) -> list[Failure]:
    """Of failures that stand worst first, those that are as severe as the first."""
    return [failure for failure in failures if failure.finding["severity"] == failures[0].finding["severity"]]


def failures_of(results: Sequence[Result]) -> list[Failure]:
    return [
        Failure(result, position)
        for result in results
        for position, finding in enumerate(result.report["findings"])
        if finding["severity"]
    ]


def changes_for(results: Sequence[Result]) -> list[SharedFix]:
    """Failures of one rule are one change if their fixes are the same, or differ only a little in a minimum."""
    alike: dict[Hashable, list[Failure]] = defaultdict(list)
    for failure in failures_of(results):
        finding, viewing = failure.finding, failure.result.options.viewing
        alike[finding["rule"], finding["unit"], _MINIMUM.sub("", failure.fix_wording.general_fix, 1), viewing].append(
            failure
        )
    groups: list[list[Failure]] = []
    for failures in alike.values():
        largest = math.inf
        for failure in sorted(failures, key=_minimum, reverse=True):
            if _minimum(failure) * _NEAR_MINIMUM < largest:
                largest = _minimum(failure)
                groups.append([])
            groups[-1].append(failure)
    changes = (SharedFix(_fix_for(group), sorted(group, key=_badness)) for group in groups)
    return sorted(changes, key=lambda change: _rank(change.failures))


def _fix_for(failures: Sequence[Failure]) -> str:
    """The fix of the first, which asks the most. It keeps its particulars only if they are true of all."""
    is_one = len({_MINIMUM.sub("", failure.finding["fix"] or "", 1) for failure in failures}) == 1
    return (failures[0].finding["fix"] or "") if is_one else failures[0].fix_wording.general_fix


def listing_of(result: Result) -> list[SharedFix]:
    """One chart's failures, errors first and each with its fix. A warning may share the fix before it."""
    pairs = [(change.fix, failure) for change in changes_for([result]) for failure in change.failures]
    listing: list[SharedFix] = []
    for fix, failure in sorted(pairs, key=lambda pair: pair[1].finding["severity"] != "error"):
        if listing and listing[-1].fix == fix and failure.finding["severity"] != "error":
            listing[-1].failures.append(failure)
        else:
            listing.append(SharedFix(fix, [failure]))
    return listing


def faults_of(changes: Sequence[SharedFix]) -> list[Fault]:
    alike: dict[Hashable, list[SharedFix]] = defaultdict(list)
    for change in changes:
        finding, chart = change.finding, change.failures[0].result.report
        # Small or pale text is one cause however grave. Under other rules, a warning is about other marks or colours.
        severity = None if finding["rule"] == "text-legible" else finding["severity"]
        alike[finding["rule"], finding["unit"], severity, chart["canvas"]["unit"]].append(change)
    for own in alike.values():
        worst = min(range(len(own)), key=lambda index: _badness(own[index].failures[0]))
        own.insert(0, own.pop(worst))
    return sorted(map(Fault, alike.values()), key=lambda fault: _rank(fault.failures))


def _badness(failure: Failure) -> tuple[bool, float]:
    return failure.finding["severity"] != "error", -failure.shortfall


def _minimum(failure: Failure) -> float:
    found = _MINIMUM.search(failure.fix_wording.general_fix)
    return float(found[0]) if found else 0.0


def _rank(failures: Sequence[Failure]) -> tuple[bool, int, float, int]:
    """Errors first. Then many readers, an unknown share, and few readers; and within those, summed over the places."""
    worst = gravest(failures)
    shares = [share for failure in worst if (share := failure.readers_won) is not None]
    tier = 1 if not shares else 0 if max(shares) >= _MANY_READERS else 2
    return worst[0].finding["severity"] != "error", tier, -sum(shares), -len({id(failure.result) for failure in worst})
