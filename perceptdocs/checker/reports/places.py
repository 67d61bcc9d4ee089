"""Where in a run something is, in words."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import zip_longest

from perceptdocs.checker.model.report_types import Finding
from perceptdocs.checker.model.result import Result, share_setup
from perceptdocs.checker.model.source import places_text, ranges_text
from perceptdocs.checker.reports.wording import panel_words, plural, setup_of
from perceptdocs.rules.wording import listed

_MOST_SINGLED = 3  # so few places are each named down to the figure and the panel, and more by their pages
_MOST_FILES = 5  # more are counted, as a folder may hold hundreds


class Places:
    """Names places as briefly as a run allows: its file only if it has several, and its setup likewise."""

    def __init__(self, results: Sequence[Result]) -> None:
        self.is_one_file = len({result.report["path"] for result in results}) == 1
        self.is_one_setup = share_setup(results)
        self._figures = _figures_by_page(results)

    def one(self, result: Result, finding: Finding | None = None) -> str:
        name = (self.is_one_file and result.part) or result.name
        return ", ".join(filter(None, (name, finding and panel_words(finding)))) + self.setup_words(result)

    def several(self, results: Sequence[Result], findings: Sequence[Finding] = ()) -> str:
        """`findings`, if given, are one for each result."""
        by_file: dict[str, list[Result]] = defaultdict(list)
        for result in results:
            by_file[result.report["path"]].append(result)
        singled = list(dict.fromkeys(self.one(*pair) for pair in zip_longest(results, findings)))
        has_detail = any(own != self._figures[page] for page, own in _figures_by_page(results).items())
        has_detail |= any(finding.get("panel") for finding in findings)
        if has_detail and len(singled) <= _MOST_SINGLED:
            return "; ".join(singled)
        files = [self._in_file(own) for own in by_file.values()]
        if len(files) > _MOST_FILES:
            files[_MOST_FILES - 1 :] = [plural(len(files) - _MOST_FILES + 1, "more file")]
        return "; ".join(files) if any(r.place.number for r in results) else listed(files, _MOST_FILES)

    def located(self, results: Sequence[Result], findings: Sequence[Finding] = ()) -> str:
        """The places with their preposition, such as "on 4 slides (3-5, 9)" or "in sales.svg"."""
        place, numbers = results[0].place, sorted({result.place.number for result in results})
        word = "on" if self.is_one_file and place.number and place.kind != "cell" else "in"
        if self.is_one_file and len(numbers) > _MOST_SINGLED:
            return f"{word} {plural(len(numbers), place.kind)} ({ranges_text(numbers)})"
        return f"{word} {self.several(results, findings)}"

    def _in_file(self, results: list[Result]) -> str:
        first, places = results[0], [result.place for result in results if result.place.number]
        within = places_text(places) if places else _parts_of_picture(results) if self.is_one_file else ""
        parts = filter(None, (first.report["path"] * (not (self.is_one_file and within)), within))
        return ", ".join(parts) + self.setup_words(first)

    def setup_words(self, result: Result) -> str:
        return "" if self.is_one_setup else f" ({setup_of(result)})"


def _parts_of_picture(results: Sequence[Result]) -> str:
    """Places in a file that has no pages, such as "figures 1-3 and the text"."""
    numbers = sorted({result.place.figure for result in results} - {0})
    figures = [f"figure{'s' * (len(numbers) > 1)} {ranges_text(numbers)}"] * bool(numbers)
    return listed(figures + ["the text"] * any(result.is_text for result in results))


def _figures_by_page(results: Sequence[Result]) -> dict[tuple[str, int], set[int]]:
    found: dict[tuple[str, int], set[int]] = defaultdict(set)
    for result in results:
        if result.place.figure:
            found[result.report["path"], result.place.number].add(result.place.figure)
    return found
