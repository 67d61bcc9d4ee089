"""What a report on several charts opens with: each change, each note and each doubt once, with its places."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from perceptdocs.checker.model.result import Result
from perceptdocs.checker.model.scene import UNSORTED
from perceptdocs.checker.reports import wording
from perceptdocs.checker.reports.changes import Failure, Fault, SharedFix, changes_for, faults_of, gravest
from perceptdocs.checker.reports.places import Places
from perceptdocs.rules.wording import down, listed

RANKING = "Ranked by severity, then by the share of readers won, where known, then by places."
_MOST_SORTS, _FEW_SORTS = 6, 2  # of text: to give a line each, and to name in passing
_MOST_EXAMPLES = 4  # to link to; the overview has the rest
_MOST_FIXES = 3  # to show for one fault
# A note that names its places, or a missing font, is about its file, whichever chart carries it.
_ON_FILE = re.compile(r"\b(slide|page|cell)s? \d|^A font that is not installed")


class Remark(NamedTuple):
    """A note, or a cause of doubt, and the charts that have it."""

    text: str
    rules: list[str]
    """Those that a doubt holds up. Empty for a note."""
    results: list[Result]


class Digest:
    def __init__(self, results: Sequence[Result]) -> None:
        self.results = [result for result in results if not result.report["error"]]
        self.places, self.faults = Places(results), faults_of(changes_for(results))
        self._order = {id(result): index for index, result in enumerate(results)}
        self.remarks = _remarks(self.results)
        self._shared = {remark.text for remark in self.remarks if len(remark.results) > 1}

    def index_of(self, result: Result) -> int:
        return self._order[id(result)]

    def heading(self, result: Result) -> str:
        name = self.places.one(result)
        return name.capitalize() if self.places.is_one_file and result.part else name

    def examples(self, fault: Fault) -> tuple[list[Result], int]:
        """The charts in which to look at a fault, from the worst, and how many more have it."""
        charts = list({id(failure.result): failure.result for failure in fault.failures}.values())
        return charts[:_MOST_EXAMPLES], len(charts[_MOST_EXAMPLES:])

    def in_order(self, failures: Sequence[Failure]) -> list[Failure]:
        return sorted(failures, key=lambda failure: self.index_of(failure.result))

    def located(self, failures: Sequence[Failure]) -> str:
        failures = self.in_order(failures)
        return self.places.located([each.result for each in failures], [each.finding for each in failures])

    def subject(self, fault: Fault) -> str:
        """What is at fault, how, and where."""
        failures = gravest(fault.failures)
        names = (name for failure in failures for name in re.split(", | and ", failure.finding["element"]))
        what = wording.names_listed(name for name in names if not name.endswith(" more"))
        what += f", {listed((wording.flaw(failure.finding) for failure in failures), last='or')},"
        if failures[0].finding["rule"] == "text-legible":
            what = "small text" if failures[0].font_sizes else "text with too little contrast"
        return f"{what} {self.located(failures)}"

    def account(self, fault: Fault) -> Iterator[str]:
        """What is wrong, in sentences that each start a line."""
        failures = gravest(everything := fault.failures)
        worst, lesser = failures[0], everything[len(failures) :]
        if _is_by_sort(failures):
            yield from self._sizes_by_sort(failures)
        explanation = wording.explanation(worst.finding, worst.result)
        is_told = len(failures) == 1 or all(
            each.finding["message"] == worst.finding["message"] and not each.finding.get("panel") for each in failures
        )
        yield explanation if is_told else f"Worst {self.located([worst])}: {explanation}"
        if lesser:
            sorts = Counter(sort for failure in lesser for sort in failure.font_sizes).most_common()
            named = listed([sort for sort, _ in sorts[:_FEW_SORTS]] + ["other text"] * (len(sorts) > _FEW_SORTS))
            sizes = f", for {named} of {_span(lesser)}," if sorts else ""
            yield f"Also {wording.plural(len(lesser), 'warning')}{sizes} {self.located(lesser)}."

    def fix(self, change: SharedFix, fault: Fault) -> tuple[str, str]:
        """A label, which says for what and where if the fault needs other fixes too, and the fix."""
        if len(fault.changes) == 1:
            return "Fix:", change.fix
        example, count = change.failures[0].fix_wording.example, sum(each.finding["count"] for each in change.failures)
        what = f" for {example}" + f" and {count - 1:,} more" * (count > 1) if example else ""
        return f"Fix{what} {self.located(change.failures)}:", change.fix

    def _sizes_by_sort(self, failures: Sequence[Failure]) -> Iterator[str]:
        by_sort: dict[str, list[Failure]] = defaultdict(list)
        for failure in self.in_order(failures):
            for sort in failure.font_sizes:
                by_sort[sort].append(failure)
        sorts = sorted(by_sort, key=lambda sort: (sort == UNSORTED, -len(by_sort[sort])))
        lines = [[sort] for sort in sorts]
        if len(lines) > _MOST_SORTS:
            lines[_MOST_SORTS - 1 :] = [sorts[_MOST_SORTS - 1 :]]
        for line in lines:
            own = [failure for sort in line for failure in by_sort[sort]]
            name = listed(
                (wording.OTHER_LABELS if sort == UNSORTED and len(sorts) > 1 else sort for sort in line), len(line)
            )
            verb = "are" if len(line) > 1 or name.endswith("s") else "is"
            where = self.places.located([failure.result for failure in own])
            yield f"{name.capitalize()} {verb} {_span(own, line)} {where}."

    def rest(self, changes: Sequence[SharedFix]) -> Iterator[tuple[str, str]]:
        """Changes that get no entry of their own, counted by rule: each with its worst severity."""
        by_rule: dict[str, list[Failure]] = defaultdict(list)
        for change in changes:
            by_rule[change.finding["rule"]] += change.failures
        for rule, failures in sorted(by_rule.items(), key=lambda item: item[1][0].finding["severity"] != "error"):
            count = wording.tally_of([failure.finding for failure in failures])
            yield str(failures[0].finding["severity"]), f"{rule}: {count} {self.located(failures)}"

    def standings(self) -> Iterator[str]:
        """The files and pages on which nothing fails."""
        by_page: dict[tuple[str, int], list[Result]] = defaultdict(list)
        for result in self.results:
            by_page[result.report["path"], result.place.number].append(result)
        by_standing: dict[str, list[Result]] = defaultdict(list)
        for own in by_page.values():
            if not any(wording.failures(result.report) for result in own):
                judged = [result for result in own if not result.unjudged]
                if standings := {wording.standing(result) for result in judged}:
                    is_whole = len(standings) == 1 and len(judged) == len(own)
                    by_standing[standings.pop() if is_whole else wording.IN_PART] += judged
        yield from (f"{self.places.several(own)}: {standing}" for standing, own in by_standing.items())

    def unjudged(self) -> list[Remark]:
        by_cause: dict[str, list[Result]] = defaultdict(list)
        for result in self.results:
            if result.unjudged:
                by_cause[result.unjudged].append(result)
        return [Remark(cause, [], own) for cause, own in by_cause.items()]

    def said(self, remark: Remark) -> str:
        """A remark with its places, unless it holds for the whole run or names them itself."""
        is_general = len(remark.results) == sum(not result.unjudged for result in self.results)
        if remark.rules:
            where = "" if is_general else f" {self.places.located(remark.results)}"
            return wording.cannot_tell(remark.rules, remark.text, where, len(remark.results))
        if _ON_FILE.search(remark.text):
            paths = (result.report["path"] for result in remark.results)
            return remark.text if self.places.is_one_file else f"{listed(paths)}: {remark.text}"
        # The text of a dashboard is spread over its whole picture, so a note on it is about the file.
        if is_general or (self.places.is_one_file and all(result.part == "text" for result in remark.results)):
            return remark.text
        where = self.places.located(remark.results)
        return f"{where[0].upper()}{where[1:]}: {remark.text}"

    def shared_remarks(self, unlisted: Sequence[Result] = ()) -> list[str]:
        """The remarks that several charts have, and those of charts that get no entry of their own."""
        texts = self._shared | {remark.text for remark in _remarks(unlisted)}
        return [self.said(remark) for remark in self.remarks if remark.text in texts]

    def own_remarks(self, result: Result) -> list[str]:
        """Why a chart was not judged, and the notes and doubts that no other chart has."""
        own = (remark for remark in _remarks([result]) if remark.text not in self._shared)
        said = [wording.cannot_tell(remark.rules, remark.text) if remark.rules else remark.text for remark in own]
        return [result.unjudged, *said] if result.unjudged else said


def first_changes(fault: Fault) -> list[SharedFix]:
    """The changes that a fault's entry shows. A last one takes no more room than saying that it was left out."""
    return fault.changes if len(fault.changes) <= _MOST_FIXES + 1 else fault.changes[:_MOST_FIXES]


def _remarks(results: Sequence[Result]) -> list[Remark]:
    """Doubts, then notes on a file, then the other notes: each from the most widespread."""
    found: dict[str, Remark] = {}
    for result in results:
        own = {} if result.unjudged else wording.doubts(result.report)
        notes = result.report["notes"] if result.place.number or not result.unjudged else []
        own |= {note: [] for note in notes if note != result.unjudged}
        for text, rules in own.items():
            remark = found.setdefault(text, Remark(text, [], []))
            remark.rules.extend(rule for rule in rules if rule not in remark.rules)
            remark.results.append(result)
    return sorted(found.values(), key=lambda r: (not r.rules, not _ON_FILE.search(r.text), -len(r.results)))


def _is_by_sort(failures: Sequence[Failure]) -> bool:
    return bool(failures[0].font_sizes) and len(failures) > 1


def _span(failures: Sequence[Failure], sorts: Sequence[str] = ()) -> str:
    """The sizes of these sorts of text, or of all, such as "10 to 12 pt"."""
    sizes = [
        size * failure.result.report["canvas"]["units_per_css_px"]
        for failure in failures
        for sort, ends in failure.font_sizes.items()
        if sort in sorts or not sorts
        for size in ends
    ]
    ends = dict.fromkeys(down(size) for size in (min(sizes), max(sizes)))
    return f"{' to '.join(ends)} {failures[0].result.report['canvas']['unit']}"
