"""What was written against the first release, or stored with it. The records were made by its own code."""

import csv
import json
from pathlib import Path

import pytest
from interface import STORED, interface
from support import ROOT, run

import perceptdocs
from perceptdocs.data.displays import load_displays

COMPUTED = ("device_px_per_deg", "css_px_per_deg", "finest_cpd", "reachable_contrast", "limits")

# Settings of other tools, which themes no longer touch, because a theme must leave a chart's own choices alone.
LEFT_TO_THE_CHART = """
.config.axis.labelSeparation .config.axis.ticks .config.axisX .config.axisX.grid .config.axisX.labelAngle
.config.axisX.labelOverlap .config.axisY .config.axisY.domain .config.circle.filled .config.legend.gradientLength
.config.legend.orient .config.legend.titleOrient .config.point.filled .config.range.heatmap
.config.range.heatmap.scheme .config.scale.maxSize .config.square.filled .config.view.discreteWidth
.axes.spines.left .legend.framealpha .xtick.bottom .ytick.left
"""


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/released/*/interface.json")), ids=lambda p: p.parent.name)
def test_its_calls_flags_statuses_and_keys_still_work(tmp_path, monkeypatch, path):
    monkeypatch.chdir(tmp_path)
    today = interface(lambda *arguments: run(*arguments, cwd=Path.cwd(), status=None))
    left = {key.lstrip(".") for key in LEFT_TO_THE_CHART.split()}
    for use, facts in json.loads(path.read_text()).items():
        lost = set(facts) - today[use]
        assert {f for f in lost if not (use.startswith("theme") and f.split(":")[0].lstrip(".") in left)} == set(), use


def test_its_display_table_opens_whole():
    for name, diagonal_px, inches, cm in (("control-room-wall", 4405.8, 98, 450), ("ticket-kiosk", 2202.9, 21.5, 55)):
        viewing = perceptdocs.limits(name, displays=STORED / "displays.csv")["viewing"]
        assert viewing["distance_cm"] == cm
        assert viewing["device_px_per_deg"] == pytest.approx(diagonal_px / (2.54 * inches) * cm * 0.0174533, rel=1e-4)


def test_every_column_of_its_displays_is_still_read(tmp_path):
    old = json.loads((STORED / "rules.json").read_text(encoding="utf-8"))["displays"]
    columns = [column for column in old[0] if column not in COMPUTED]
    with (tmp_path / "all.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [row | {"id": f"old-{row['id']}"} for row in old]
        (writer := csv.DictWriter(file, columns, extrasaction="ignore")).writeheader()
        writer.writerows(rows)
    read = load_displays(tmp_path / "all.csv")
    assert len(columns) == 12
    for row in rows:
        assert {column: getattr(read[row["id"]], column) for column in columns} == {c: row[c] for c in columns}


def test_its_bundle_opens_and_has_lost_nothing(site):
    report = run("diff", STORED / "rules.json", site / "v1/rules.json").stdout
    assert "needs a **minor** version step" in report
    assert "Breaking" not in report
