"""How many real charts, as they were published, get an error or a cannot-tell."""

from collections import Counter
from collections.abc import Sequence

from benchmarks.accuracy.command import check
from benchmarks.accuracy.corpus import Corpus


def score_unedited(corpus: Corpus, command: Sequence[str]) -> dict[str, list[int]]:
    """For each kind of outcome, the charts that have it and all of them. No label says which errors are true."""
    charts = check(command, list(corpus.files.values()))
    counts = dict.fromkeys(("error", "cannot-tell", "error or cannot-tell", "not checked"), 0)
    grounds = Counter[str]()
    for chart in charts:
        errors = {f"error under {f['rule']}" for f in chart["findings"] if f["severity"] == "error"}
        # Early releases name no cause.
        doubts = {
            f"cannot-tell, {f.get('cause', f['rule'])}" for f in chart["findings"] if f["outcome"] == "cannot-tell"
        }
        grounds.update(sorted(errors | doubts))
        for name, applies in zip(counts, (errors, doubts, errors | doubts, chart["error"]), strict=True):
            counts[name] += bool(applies)
    for name, count in (*counts.items(), *grounds.most_common()):
        print(f"{name}: {count} of {len(charts)}, {count / len(charts):.0%}")
    return {name: [count, len(charts)] for name, count in counts.items()}
