"""Print the small record of today's bundle that the tests hold later bundles to.

.venv/bin/python scripts/record_release.py > tests/released/1.1.0.json
"""

import json

from perceptdocs.data.displays import presets
from perceptdocs.rules.bundle import make_bundle


def record() -> dict:
    """Every key and input, but the computed limits of only two displays, at one age."""
    bundle = json.loads(json.dumps(make_bundle(presets())))
    for display in bundle["displays"]:
        kept = display["id"] in ("desktop", "lecture-hall")
        display["limits"] = {age: limits if kept and age == "80" else {} for age, limits in display["limits"].items()}
    return bundle


if __name__ == "__main__":
    print(json.dumps(record(), separators=(",", ":")))
