"""The report for a terminal. One chart gets its findings; several get the changes that matter most."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from perceptdocs.checker.model.result import Result
from perceptdocs.checker.reports import wording
from perceptdocs.checker.reports.changes import Fault, listing_of
from perceptdocs.checker.reports.digest import RANKING, Digest, first_changes
from perceptdocs.rules.wording import printable

_WIDTH, _INDENT = 86, 10
# Lines for each part of the opening, so that a long deck's report fits on a screen or two. What is over is counted.
_CHANGE_LINES, _UNJUDGED_LINES, _REMARK_LINES = 40, 12, 6
_REPORT_LINES = 52  # before the closing lines; the notes may take what the other parts leave of these
_MOST_FAULTS = 9
Block = list[str]


def wrapped(text: str, label: str = "", indent: int = _INDENT) -> list[str]:
    return textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent=label.ljust(indent),
        subsequent_indent=" " * indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def text_report(results: Sequence[Result]) -> str:
    digest, lists_all = Digest(results), results[0].options.lists_all
    is_several = len(digest.results) > 1
    blocks = list(_opening(digest, lists_all)) if is_several else []
    if lists_all or not is_several:
        blocks += [_chart(result, digest) for result in digest.results]
        blocks.append([line for remark in digest.shared_remarks() for line in wrapped(remark, "  note")])
    else:
        blocks += _asides(digest, _REPORT_LINES - sum(len(block) + 1 for block in blocks))
    is_marked = wording.is_extrapolated(results) and any(wording.MARK in line for block in blocks for line in block)
    blocks.append([wording.EXTRAPOLATED] * is_marked + wrapped(wording.wcag_note(results) or "", indent=0))
    return "".join("\n".join(block) + "\n\n" for block in blocks if block) + wording.summary(results) + "\n"


def _within(blocks: Iterable[Block], lines: int) -> list[Block]:
    """The first blocks that fit in so many lines, and at least one."""
    kept: list[Block] = []
    for block in blocks:
        if (lines := lines - len(block)) < 0 and kept:
            break
        kept.append(block)
    return kept


def _chart(result: Result, digest: Digest) -> Block:
    changes, title = listing_of(result), result.name + digest.places.setup_words(result)
    lines = [printable(title) + ("" if changes else f": {wording.standing(result)}")]
    for change in changes:
        fix = f"Fix: {change.fix} See {change.finding['help_url']}"
        for finding in (failure.finding for failure in change.failures):
            lines += wrapped(f"{finding['rule']}: {wording.subject(finding)}", f"  {finding['severity']}")
            lines += wrapped(wording.explanation(finding, result))
            lines += wrapped(fix if finding is change.finding else "The same fix mends it.")
    return lines + [line for remark in digest.own_remarks(result) for line in wrapped(remark, "  note")]


def _opening(digest: Digest, lists_all: bool) -> Iterator[Block]:
    title = f"{digest.results[0].report['path']}: " * digest.places.is_one_file
    if not digest.faults:
        yield [printable((title + wording.extent(digest.results)).removesuffix(": "))] * (bool(title) and not lists_all)
        return
    heading = title + "what to change first" if title else "What to change first"
    yield [printable(heading), *wrapped(RANKING, indent=0)]
    faults = digest.faults
    shown = _within((_entry(n, fault, digest) for n, fault in enumerate(faults[:_MOST_FAULTS], 1)), _CHANGE_LINES)
    yield [line for entry in shown for line in entry]
    rest = [change for fault in faults[len(shown) :] for change in fault.changes]
    if rest and not lists_all:
        counted = (line for severity, text in digest.rest(rest) for line in wrapped(text, f"  {severity}"))
        yield [f"{wording.plural(len(rest), 'more change')}, which --all lists:", *counted]


def _entry(number: int, fault: Fault, digest: Digest) -> Block:
    finding = fault.changes[0].finding
    fixes = [" ".join(digest.fix(change, fault)) for change in first_changes(fault)]
    if left := len(fault.changes) - len(fixes):
        fixes.append(f"And {left:,} more changes of this kind, which --all lists.")
    fixes[-1] += f" See {finding['help_url']}"
    heading = wrapped(f"{finding['rule']}: {digest.subject(fault)}", f"{number} {finding['severity']}")
    return heading + [line for sentence in (*digest.account(fault), *fixes) for line in wrapped(sentence)]


def _asides(digest: Digest, spare_lines: int) -> list[Block]:
    """What passes, what was not judged, and what was assumed."""
    lines = [line for standing in digest.standings() for line in wrapped(standing, indent=0)]
    unjudged = [
        [*wrapped(f"{digest.places.several(remark.results)}: not judged", indent=0), *wrapped(remark.text, "  note")]
        for remark in digest.unjudged()
    ]
    remarks = [wrapped(digest.said(remark), "  note") for remark in digest.remarks]
    shown_unjudged = _within(unjudged, _UNJUDGED_LINES) if digest.places.is_one_file else unjudged
    room = max(_REMARK_LINES, spare_lines - len(lines) - sum(map(len, shown_unjudged)))
    shown_remarks = _within(remarks, room)
    if left := len(remarks) + len(unjudged) - len(shown_remarks) - len(shown_unjudged):
        shown_remarks.append(wrapped(f"{wording.plural(left, 'more note')}, which --all lists.", "  note"))
    return [[*chain(*shown_unjudged), *lines], list(chain(*shown_remarks))]
