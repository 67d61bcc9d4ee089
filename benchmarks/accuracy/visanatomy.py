"""VisAnatomy's charts (Chen et al. 2025), with the roles that its authors gave their nodes."""

import json
from pathlib import Path
from typing import NamedTuple

from benchmarks.accuracy.corpus import Corpus


class LabeledChart(NamedTuple):
    path: Path
    nodes: dict[str, list[str]]
    """The ids of the nodes that have each label, such as `grid`. The id `line7` is the file's eighth <line>."""

    @property
    def name(self) -> str:
        """The type of chart and a number, such as `LineGraph18`."""
        return self.path.stem


def labeled_charts(corpus: Corpus) -> list[LabeledChart]:
    nodes = json.loads((corpus.labels / "roles.json").read_text(encoding="utf-8"))
    return [LabeledChart(path, nodes[path.stem]) for path in corpus.files.values()]
