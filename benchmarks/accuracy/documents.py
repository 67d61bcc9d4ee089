"""Holds the reports on real papers, decks and posters against model-labelled facts about their pages.

charts.tsv has the number of charts on each page. A figure of several panels is one, and each chart of a dashboard is
its own. verdicts.tsv has the rules that must fail on a page, and those that must not fail on its charts.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from benchmarks.accuracy.command import check, failures, findings_of
from benchmarks.accuracy.corpus import Corpus
from perceptdocs.checker.model.report_types import ChartReport

_SCORES = ("found", "really charts", "true faults kept", "false faults gone")
_TIMEOUT_S = 300  # a slow machine should not lower the score
_ByPage = dict[tuple[str, str], list[ChartReport]]


class _Points(NamedTuple):
    score: str
    right: int
    total: int
    about: str


def score_documents(corpus: Corpus, command: Sequence[str]) -> dict[str, list[int]]:
    """For each score, how many were right and of how many."""
    reports = _reports_by_page(corpus, command)
    earned = [*_for_counts(corpus, reports), *_for_verdicts(corpus, reports)]
    for points in earned:
        if points.right < points.total:
            print(f"{points.score}: {points.right} of {points.total} on {points.about}")
    by_score = {score: [points for points in earned if points.score == score] for score in _SCORES}
    return {score: [sum(p.right for p in own), sum(p.total for p in own)] for score, own in by_score.items()}


def _reports_by_page(corpus: Corpus, command: Sequence[str]) -> _ByPage:
    reports: _ByPage = defaultdict(list)
    for row in corpus.rows("files.tsv"):
        for report in check(command, [corpus.files[row["file"]]], *row["options"].split(), f"--timeout={_TIMEOUT_S}"):
            if report["error"]:
                print(f"{row['file']} was not checked in full: {report['error']}")
            else:
                reports[row["file"], str(report.get("page", report.get("cell", 1)))].append(report)
    return reports


def _charts_among(reports: Sequence[ChartReport]) -> list[ChartReport]:
    """A report may be on the rest of a slide's text instead."""
    return [report for report in reports if report.get("kind", "chart") == "chart"]


def _for_counts(corpus: Corpus, reports: _ByPage) -> Iterator[_Points]:
    for row in corpus.rows("charts.tsv"):
        present, reported = int(row["charts"]), len(_charts_among(reports[row["file"], row["page"]]))
        for score, total in (("found", present), ("really charts", reported)):
            yield _Points(score, min(present, reported), total, f"{row['file']}, page {row['page']}")


def _for_verdicts(corpus: Corpus, reports: _ByPage) -> Iterator[_Points]:
    for row in corpus.rows("verdicts.tsv"):
        on_page, must_fail = reports[row["file"], row["page"]], row["verdict"] == "fail"
        findings = findings_of(on_page if must_fail else _charts_among(on_page))
        is_right = bool(findings) and bool(failures(findings, row["rule"])) == must_fail
        about = ", ".join(filter(None, (row["file"], f"page {row['page']}", row["rule"], row["why"])))
        yield _Points("true faults kept" if must_fail else "false faults gone", int(is_right), 1, about)
