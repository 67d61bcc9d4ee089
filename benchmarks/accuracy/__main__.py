"""The scorers' command line. Each prints what went wrong, and then its score as one line of JSON."""

import argparse
import json
import sys
from pathlib import Path

from benchmarks.accuracy import documents, planted, roles, unedited
from benchmarks.accuracy.command import THIS_CHECKOUT
from benchmarks.accuracy.corpus import LABELS, Corpus, open_corpus
from perceptdocs.errors import InputError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__)
    scorers = parser.add_subparsers(dest="scorer", required=True)
    for module in (planted, roles, unedited, documents):
        name, about = module.__name__.rpartition(".")[2], (module.__doc__ or "").partition("\n")[0]
        own = scorers.add_parser(name, help=about, description=about)
        labels = LABELS / ("documents" if module is documents else "visanatomy")
        own.add_argument("folder", type=Path, help="the gathered files")
        own.add_argument("--labels", type=Path, default=labels, help="a folder of other labels, with their files.tsv")
        own.add_argument("--partial", action="store_true", help="go on without the files that are missing or differ")
        if module is not roles:
            own.add_argument("--command", nargs=1, default=THIS_CHECKOUT, help="another perceptdocs to score")
        if module is planted:
            own.add_argument("--as", dest="formats", nargs="+", choices=planted.FORMATS, default=["svg"])
            own.add_argument("--most", type=int, default=40, help="charts for each case")
            own.add_argument("--keep", type=Path, help="a folder to save the edited charts in, or to reuse")
    return parser


def _gathered(folder: Path, labels: Path, is_partial: bool) -> Corpus:
    corpus = open_corpus(folder, labels)
    for fault in corpus.faults:
        print(fault, file=sys.stderr)
    if not corpus.files:
        raise InputError(f"{folder}: has none of the listed files; benchmarks/README.md says how to gather them")
    if corpus.faults and not is_partial:
        count = f"{len(corpus.faults)} of {len(corpus.faults) + len(corpus.files)}"
        raise InputError(f"{folder}: {count} files are missing or differ; gather them, or pass --partial")
    return corpus


def _score(given: argparse.Namespace) -> object:
    corpus = _gathered(given.folder, given.labels, given.partial)
    if given.scorer == "planted":
        return planted.score_planted(corpus, given.command, given.formats, given.most, given.keep)
    if given.scorer == "roles":
        return roles.score_roles(corpus)
    if given.scorer == "unedited":
        return unedited.score_unedited(corpus, given.command)
    return documents.score_documents(corpus, given.command)


if __name__ == "__main__":
    try:
        print(json.dumps(_score(_parser().parse_args())))
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        sys.exit(2)
