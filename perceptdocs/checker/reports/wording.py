"""What the reports for people say, whatever their format."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from perceptdocs.checker.model.report_types import ChartReport, Finding
from perceptdocs.checker.model.result import Result, share_setup
from perceptdocs.checker.model.scene import UNSORTED
from perceptdocs.checker.model.source import places_text
from perceptdocs.rules.viewing import Viewing
from perceptdocs.rules.wording import distance, down, listed, printable

MARK = "†"
EXTRAPOLATED = f"{MARK} Extrapolated beyond the studies."
OTHER_LABELS = f"other {UNSORTED}"
IN_PART = "judged in part, and that part passes"
_FLAWS = {
    "detail-visible": "hard to see",
    "mark-size": "too small",
    "color-distinct": "hard to tell apart",
    "color-order": "in colours with no clear order",
    "rotated-line-cell": "in cells that are too small",
    "salience-balance": "with colour and size out of balance",
    "orientation-levels": "at angles that are too close",
    "text-clear": "cut off, covered or colliding",
    "data-clear": "hidden or piled up",
}
_ADDRESS = re.compile(r"(?:https?:)?//\S+|(?<=the data file )\S+|(?<=not found at ).+")


def failures(chart: ChartReport) -> list[Finding]:
    return [finding for finding in chart["findings"] if finding["severity"]]


def doubts(chart: ChartReport) -> dict[str, list[str]]:
    """Each cause of a `cannot-tell`, with the rules that it holds up."""
    causes: dict[str, list[str]] = {}
    for finding in chart["findings"]:
        if finding["outcome"] == "cannot-tell":
            causes.setdefault(finding["message"], []).append(finding["rule"])
    return causes


def counts(results: Sequence[Result]) -> Counter[str]:
    found = Counter(str(finding["severity"]) for result in results for finding in failures(result.report))
    found["cannot-tell"] = sum(len(doubts(result.report)) for result in results)
    found["unread"] = sum(bool(result.report["error"]) for result in results)
    found["unjudged"] = sum(bool(result.unjudged) for result in results)
    return found


def refusals(results: Sequence[Result]) -> list[tuple[Result, str]]:
    """Each refusal, with the first result that has it. Those of one file that differ only in an address are one."""
    alike: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        if result.refusal:
            cause = _ADDRESS.sub("", result.refusal.removeprefix(result.name))
            alike.setdefault((result.report["path"], cause), []).append(result)
    lines = []
    for first, *others in alike.values():
        where = f", in {places_text([other.place for other in others])}" if others and first.place.number else ""
        more = f". The same goes for {plural(len(others), 'more chart')}{where}."
        lines.append((first, str(first.refusal).removesuffix(".") + more if others else str(first.refusal)))
    return lines


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def setup_of(result: Result) -> str:
    viewing = result.options.viewing
    gray = ", in grey" * viewing.display.gray_only
    return f"{viewing.display.id}, {distance(viewing.distance_cm)}, readers up to {viewing.age:g}{gray}"


def readers_of(viewing: Viewing) -> str:
    return f"readers of {viewing.age:g} at {distance(viewing.distance_cm)}"


def extent(results: Sequence[Result]) -> str:
    """What was judged, such as "9 charts and the text of 20 slides"."""
    judged = [result for result in results if not (result.report["error"] or result.unjudged)]
    texts = Counter(r.place.kind if r.place.number else "dashboard" for r in judged if r.is_text)
    charts = len(judged) - texts.total()
    parts = [f"the text of {listed(plural(count, kind) for kind, count in texts.items())}"] * bool(texts)
    return " and ".join([plural(charts, "chart")] * bool(charts) + parts)


def summary(results: Sequence[Result]) -> str:
    found, judged = counts(results), any(result.has_verdict for result in results)
    tally = [plural(found["error"], "error"), plural(found["warning"], "warning")] if judged else ["No verdict"]
    if found["cannot-tell"]:
        tally.append(f"{found['cannot-tell']:,} cannot-tell")
    left_out = {"could not be checked": found["unread"], "not judged": found["unjudged"]}
    configs = listed(result.options.config for result in results if result.options.config)
    return printable(
        " in ".join(filter(None, (listed(tally), extent(results))))
        + "".join(f"; {count:,} {what}" for what, count in left_out.items() if count)
        + f" ({setup_of(results[0]) if share_setup(results) else 'each in its own setup'})."
        + f" Settings from {configs}." * bool(configs)
    )


def wcag_note(results: Sequence[Result]) -> str | None:
    """The run's one note on gridlines. Nearly every good grid misses the criterion, so more would be noise."""
    grids = ([finding["wcag"] for finding in result.report["findings"] if "wcag" in finding] for result in results)
    faintest = [min(own, key=lambda grid: grid["ratio"]) for own in grids if own]
    if not faintest:
        return None
    worst, unmet = min(faintest, key=lambda grid: grid["ratio"]), sum(not grid["met"] for grid in faintest)
    ratio = f"{down(worst['ratio'], 2)}:1"
    which = f"of {plural(unmet or len(faintest), 'chart')} (lowest {ratio})" if len(results) > 1 else f"({ratio})"
    return (
        f"WCAG 1.4.11 is {'not met' if unmet else 'met'} by the gridlines {which}. "
        f"It asks for {worst['required']}:1 where they are needed to read values."
    )


def standing(result: Result) -> str:
    """The words for a chart with no failure. It is called clean only if all of it was judged."""
    if not result.has_verdict:
        return "not judged" if result.unjudged else "only ignored rules could judge it"
    return IN_PART if doubts(result.report) else "no errors or warnings"


def cannot_tell(rules: Sequence[str], cause: str, where: str = "", charts: int = 1) -> str:
    """The summary counts a cause once for each chart, however many rules it holds up, so this says what it adds."""
    counted = f", counted as {charts:,} cannot-tell" * (len(rules) > 1 or charts > 1)
    return f"Cannot tell {listed(rules, 8)}{where}{counted}: {cause}"


def asides(results: Sequence[Result]) -> list[list[str]]:
    """Each chart's notes and doubts, for annotations. What holds for all the charts of a file is said once."""
    found, said = [], set[tuple[str, str]]()
    judged = [result.report for result in results if result.report["findings"]]
    charts = Counter(chart["path"] for chart in judged)
    uses = Counter((chart["path"], note) for chart in judged for note in set(chart["notes"]))
    for result in results:
        chart = result.report
        unknown = [cannot_tell(names, cause) for cause, names in doubts(chart).items()]
        notes = [note for note in chart["notes"] if (chart["path"], note) not in said]
        said.update(key for note in notes if uses[key := (chart["path"], note)] == charts[chart["path"]])
        own = [result.unjudged, *notes * bool(result.place.number)] if result.unjudged else [*unknown, *notes]
        found.append(list(dict.fromkeys(own)))
    return found


def worst_first(results: Sequence[Result]) -> list[int]:
    """The indices of the results, from the worst."""

    def badness(index: int) -> list[int]:
        found = counts([results[index]])
        return [-found[kind] for kind in ("error", "unread", "warning", "unjudged", "cannot-tell")]

    return sorted(range(len(results)), key=badness)


def tally_of(findings: Sequence[Finding]) -> str:
    found = Counter(finding["severity"] for finding in findings)
    return listed(plural(found[kind], kind) for kind in ("error", "warning") if found[kind])


def tally(result: Result) -> str:
    return "not checked" if result.report["error"] else tally_of(result.report["findings"]) or standing(result)


def names_listed(names: Iterable[str]) -> str:
    """The names of things, with labels of no known sort last."""
    unique = dict.fromkeys(UNSORTED if name == OTHER_LABELS else name for name in names)
    rest = OTHER_LABELS if any(name.endswith(f" {UNSORTED}") for name in unique) else UNSORTED
    return listed([name for name in unique if name != UNSORTED] + [rest] * (UNSORTED in unique))


def panel_words(finding: Finding) -> str:
    panel = finding.get("panel")
    return f"panel{'s' * (' and ' in panel)} {panel}" if panel else ""


def subject(finding: Finding) -> str:
    count = f" ({finding['count']:,})" if finding["count"] > 1 else ""
    return finding["element"] + count + (f" in {panel}" if (panel := panel_words(finding)) else "")


def flaw(finding: Finding) -> str:
    """What is wrong, in a few words for a heading."""
    if finding["rule"] == "text-legible":
        return "too small" if finding["unit"] == "CSS px" else "with too little contrast"
    if finding["rule"] == "grid-strength":
        return "too strong" if (finding["measured"] or 0) > (finding["required"] or 0) else "too faint"
    return _FLAWS.get(finding["rule"], f"failing {finding['rule']}")


def explanation(finding: Finding, result: Result) -> str:
    """The message, and whom it affects, unless the summary or the message itself says so."""
    affects, message = finding["affects"] or "", finding["message"]
    visions = re.split(", | or ", affects.removeprefix("readers with "))
    is_said = affects == readers_of(result.options.viewing) or all(vision in message for vision in visions)
    return message + f" Affects {affects}." * (not is_said) + MARK * finding["extrapolated"]


def is_extrapolated(results: Sequence[Result]) -> bool:
    return any(finding["extrapolated"] for result in results for finding in failures(result.report))
