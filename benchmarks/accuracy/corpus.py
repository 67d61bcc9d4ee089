"""A gathered folder, held against the list of the files that were labelled."""

import csv
import hashlib
from dataclasses import dataclass
from pathlib import Path

from perceptdocs.errors import InputError

LABELS = Path(__file__).with_name("labels")


@dataclass(frozen=True)
class Corpus:
    labels: Path
    """The folder of `files.tsv`, and of what is known about the files that it lists."""
    files: dict[str, Path]
    """By name, each listed file that was gathered and is the very one that was labelled."""
    faults: list[str]
    """A line for each listed file that is missing or differs."""

    def rows(self, table: str) -> list[dict[str, str]]:
        """The rows of a table of labels, without those about files that were not gathered."""
        return [row for row in _read_table(self.labels / table) if row["file"] in self.files]


def open_corpus(folder: Path, labels: Path) -> Corpus:
    if not folder.is_dir():
        raise InputError(f"{folder}: is not a folder")
    files, faults = {}, []
    for row in _read_table(labels / "files.tsv"):
        path, origin = folder / row["file"], f"{row['path']} in {row['repo']} at {row['commit']}"
        if not path.is_file():
            faults.append(f"{path}: is missing; it is {origin}")
        elif hashlib.sha256(path.read_bytes()).hexdigest() != row["sha256"]:
            faults.append(f"{path}: differs from {origin}")
        else:
            files[row["file"]] = path.absolute()
    return Corpus(labels, files, faults)


def _read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))
